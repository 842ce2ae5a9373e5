import { captureRules } from '../../../capture/rules.js';
import { base64 } from '../../../paste/notations/strings.js';
import type { SiteReading } from '../../../paste/reading.js';
import { FRAGMENT_KINDS } from '../../../protocols/bgp/fragment-kinds.js';
import { findingOf } from '../../../wire/finding.js';
import { counted, listed } from '../../../wire/text.js';
import type { RecordOutlet } from '../../record-outlet.js';
import { UNNUMBERED } from '../stream-input.js';
import type { Find } from './find.js';

const MOST_HELD = 100;
const FEWEST_WORTH_A_NOTICE = 8;
const SHOWN_BYTES = 4096;
const ADVICE = 'If these bytes matter, give them alone, and say what they are with --as.';
const NOTHING_FITS = `they are no BGP message, which starts with sixteen bytes of ff, and no part of one whose lengths fit; say what they are with --as ${FRAGMENT_KINDS.join('|')}`;

interface Stray {
  lines: [first: number, last: number];
  bytes: Buffer;
  size: number;
  why: string;
  /** How surely it is what the user wanted read. */
  rank: number;
}

function describe({ size, lines: [first, last], why }: Stray): string {
  return `${counted(size, 'byte')} in ${first === last ? `line ${first}` : `lines ${first} to ${last}`}: ${why}`;
}

function whyAmbiguous(find: Find, { tape, rival }: SiteReading<Find>): string | undefined {
  if (rival)
    return `they fit both as ${tape.layout.notation.name} and as ${rival.name}; write them in hex, with two digits for each byte`;
  const candidates = find.kind === 'stray' ? find.candidates : undefined;
  return candidates && `they fit ${listed(candidates, 'and')} alike; say which with --as`;
}

/** Bytes that were not read. They get a notice, or a refusal if the text holds nothing else. */
export class Strays {
  private readonly held: Stray[] = [];
  private likeliest: Stray | undefined;

  constructor(private readonly outlet: RecordOutlet) {}

  get refusal(): string | undefined {
    return this.likeliest && `cannot read the ${describe(this.likeliest)}`;
  }

  /** `isRemnant`: it follows other bytes that could not be read to their end. */
  add(find: Find, reading: SiteReading<Find>, isRemnant: boolean): void {
    const { tape, pieces, isOffered } = reading;
    const { notation, lead } = tape.layout;
    const { start, end, bytes } = find;
    // Any long word is base64.
    if (!notation.isUniform && !(isOffered && (notation !== base64 || lead === ''))) return;
    const lines: Stray['lines'] = [tape.lineAt(start), tape.lineAt(end - 1)];
    const last = this.held.at(-1);
    if (isRemnant && last && lines[0] <= last.lines[1] + 2) {
      last.bytes = Buffer.concat([last.bytes, bytes], Math.min(SHOWN_BYTES, last.bytes.length + bytes.length));
      last.size += bytes.length;
      last.lines[1] = lines[1];
      return;
    }
    const ambiguity = isOffered ? whyAmbiguous(find, reading) : undefined;
    const beside = pieces.length > 1 ? (start > 0 ? 'they follow a message' : 'they come before a message') : undefined;
    const why = ambiguity ?? beside ?? (isRemnant ? 'they may be the rest of what comes before them' : NOTHING_FITS);
    const rank = ambiguity ? 2 : Number(isOffered);
    const stray = { lines, bytes: Buffer.from(bytes.subarray(0, SHOWN_BYTES)), size: bytes.length, why, rank };
    const { likeliest } = this;
    if (stray.size > 1 && (likeliest === undefined || (rank - likeliest.rank || stray.size - likeliest.size) > 0))
      this.likeliest = stray;
    // Tables of decimal numbers are no dump.
    const isData = isOffered && stray.size >= FEWEST_WORTH_A_NOTICE && /[a-f]/.test(stray.bytes.toString('hex'));
    const isPlain = notation.isUniform || stray.size >= 2 * FEWEST_WORTH_A_NOTICE;
    if ((ambiguity ?? beside ?? (isData && isPlain)) && this.held.length < MOST_HELD) this.held.push(stray);
  }

  /** `spare`: the last one may yet grow. */
  flush(spare = false): void {
    for (const stray of this.held.splice(0, this.held.length - Number(spare))) {
      const finding = { ...findingOf(captureRules['stream-resync'], `skipped ${describe(stray)}`), advice: ADVICE };
      const moment = { ...UNNUMBERED, line: stray.lines[0] };
      this.outlet.notice([finding], moment, {}, { skipped: stray.size, bytes: stray.bytes });
    }
  }
}
