import { randomUUID } from 'node:crypto';
import {
  accessSync,
  type BigIntStats,
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { decompressorFor } from '../capture/decompress.js';
import { PCAP_MAGICS } from '../capture/pcap.js';
import { PCAPNG_MAGIC } from '../capture/pcapng.js';
import { isOwnPcapng } from '../capture/pcapng-writer.js';
import { describeSystemError } from '../pipeline/inputs/source.js';
import type { Context } from './context.js';
import { UsageError } from './usage-error.js';

const HEAD_SIZE = 1 << 20;
const magicOf = (head: Buffer): string => head.toString('hex', 0, 4);

/** Numbers and digests are hex too, but have no BGP marker and no multicast address of an IGP's frame. */
const isHexOfPackets = (text: string): boolean =>
  !/[^0-9a-f\r\n]/i.test(text) && /^(f{32}|0180c2|01005e|3333000000)/im.test(text);

/** What a file can hold, told by its first bytes. */
const CONTENTS = {
  pcap: { noun: 'a pcap capture', fits: (head) => PCAP_MAGICS.includes(magicOf(head)) },
  // `-w a.pcapng b.pcapng` may be the work of a glob, so only a capture of our own making is replaced.
  excerpt: { noun: 'an excerpt as srdissect made it', fits: isOwnPcapng },
  pcapng: { noun: 'a pcapng capture', fits: (head) => magicOf(head) === PCAPNG_MAGIC },
  compressed: { noun: 'compressed data', fits: (head) => decompressorFor(head) !== undefined },
  page: { noun: 'an HTML page', fits: (head) => /^\s*<(!doctype )?html\b/i.test(new TextDecoder().decode(head)) },
  hex: { noun: 'messages in bare hex', fits: (head) => isHexOfPackets(head.toString('latin1')) },
} satisfies Record<string, { noun: string; fits(head: Buffer, size: number): boolean }>;
type Content = keyof typeof CONTENTS;

/** With the number that tcpdump adds as it rotates, or the suffix of a compressor. */
const CAPTURE_NAME = /\.(pcap|pcapng|cap|mrt|bmp)\d*(\.(gz|zst|xz|bz2))?$/i;

function headOf(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const head = Buffer.allocUnsafe(HEAD_SIZE);
    return head.subarray(0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
}

function isSameFile(input: string, { dev, ino }: BigIntStats): boolean {
  try {
    const stats = input === '-' ? fstatSync(0, { bigint: true }) : statSync(input, { bigint: true });
    return stats.dev === dev && stats.ino === ino;
  } catch {
    // Reading the input will name the cause.
    return false;
  }
}

/** The file appears whole or not at all. */
function replace(path: string, bytes: Buffer, mode: number | undefined): void {
  const temporary = join(dirname(path), `.srdissect-${randomUUID()}.tmp`);
  try {
    writeFileSync(temporary, bytes, { mode });
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Where a command writes its product. It replaces neither an input nor another kind of file. A dash is standard output. */
export class Destination {
  /** Refuses at once, so that no input is read in vain. */
  constructor(
    private readonly context: Context,
    readonly path: string,
    private readonly content: Content,
  ) {
    if (path !== '-') this.attempt(() => this.refuseHarm());
  }

  /** `contents` is in words, such as "3 frames". */
  sayWritten(contents: string): void {
    if (this.path !== '-') this.context.say(`wrote ${contents} to ${this.path}`);
  }

  sayEmpty(): void {
    this.context.say(`${this.path === '-' ? `the ${this.content}` : this.path} was not written: it would be empty`);
  }

  write(bytes: Buffer): void {
    const { path } = this;
    if (path === '-') this.context.terminal.stdout(bytes);
    else
      this.attempt(() => {
        // A file may have appeared while the input was read.
        this.refuseHarm();
        const existing = statSync(path, { throwIfNoEntry: false });
        if (existing?.isFile()) replace(realpathSync(path), bytes, existing.mode);
        // A device, a pipe or a link to a file that is yet to be made must be written through, not replaced.
        else if (lstatSync(path, { throwIfNoEntry: false })) writeFileSync(path, bytes);
        else replace(path, bytes, undefined);
      });
  }

  private refuseHarm(): void {
    const { args } = this.context;
    const existing = statSync(this.path, { bigint: true, throwIfNoEntry: false });
    if (existing === undefined || existing.isCharacterDevice() || existing.isSocket()) return;
    if ([...args.operands, ...args.all('r'), ...args.all('codepoints')].some((input) => isSameFile(input, existing)))
      this.refuse('is an input');
    if (existing.isFIFO()) return;
    if (!existing.isFile()) this.refuse(existing.isDirectory() ? 'is a directory' : 'is a disk');
    this.refuseOtherContent(headOf(this.path), Number(existing.size));
    // Renaming over a file asks nothing of its own permissions.
    accessSync(this.path, constants.W_OK);
  }

  private refuseOtherContent(head: Buffer, size: number): void {
    const own = CONTENTS[this.content];
    if (head.length === 0) {
      // A capture that has only just been started is empty, and a glob finds it too.
      if (this.content === 'page' && CAPTURE_NAME.test(this.path)) this.refuse('is named like a capture');
    } else if (!own.fits(head, size)) {
      const held = Object.values(CONTENTS).find(({ fits }) => fits(head, size));
      this.refuse(`holds ${held ? `${held.noun}, not` : 'something other than'} ${own.noun}`);
    }
  }

  private refuse(why: string): never {
    throw new UsageError(`${this.path} ${why}, so it was left as it is; name another file for the output`);
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw error instanceof UsageError
        ? error
        : new UsageError(`cannot write ${this.path}: ${describeSystemError(error)}`);
    }
  }
}
