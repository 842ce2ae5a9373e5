import type { ChunkParser } from '../capture/frame.js';
import { InputError } from '../capture/input-error.js';
import { grouped } from '../wire/text.js';

const MAX_LINE_LENGTH = 64 << 20;
export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** Undefined for what does not look like text. */
export function textEncodingOf(head: Buffer): TextEncoding | undefined {
  const mark = head.toString('hex', 0, 2);
  if (mark === 'fffe') return 'utf-16le';
  if (mark === 'feff') return 'utf-16be';
  const sample = head.subarray(0, 512);
  const zerosAt = (parity: number): number => sample.filter((byte, at) => at % 2 === parity && byte === 0).length;
  const encoding =
    zerosAt(1) > sample.length * 0.4 && zerosAt(0) === 0
      ? 'utf-16le'
      : zerosAt(0) > sample.length * 0.4 && zerosAt(1) === 0
        ? 'utf-16be'
        : 'utf-8';
  const text = new TextDecoder(encoding).decode(sample);
  // Logs copied from a terminal have a few escapes and backspaces, and legacy code pages a few bytes that are not UTF-8.
  const strange = text.replace(/\s/g, '').match(/[\p{Cc}\ufffd]/gu)?.length ?? 0;
  return strange <= text.length * 0.1 && !text.includes('\0\0') ? encoding : undefined;
}

/** Cuts text into lines, whatever ends them. */
export class LineSplitter implements ChunkParser {
  private readonly decoder: InstanceType<typeof TextDecoder>;
  private unfinished = '';

  constructor(
    encoding: TextEncoding,
    private readonly onLine: (line: string) => void,
  ) {
    this.decoder = new TextDecoder(encoding);
  }

  write(chunk: Buffer): void {
    const lines = this.decoder.decode(chunk, { stream: true }).split(/\r\n|[\n\r\u0085\u2028]/);
    lines[0] = this.unfinished + lines[0];
    this.unfinished = lines.pop() ?? '';
    for (const line of lines) this.onLine(line);
    if (this.unfinished.length > MAX_LINE_LENGTH)
      throw new InputError(`a line is longer than the limit of ${grouped(MAX_LINE_LENGTH)} characters`);
  }

  end(): void {
    this.onLine(this.unfinished + this.decoder.decode());
  }
}
