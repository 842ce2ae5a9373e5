import { writePcapng } from '../capture/pcapng-writer.js';
import { type CapturedFrame, type Trace, traceOf } from '../net/trace.js';
import type { DissectedRecord } from '../pipeline/schema.js';
import { packetComment } from '../render/packet-comment.js';
import type { PlacedFinding } from '../router/schema.js';
import { counted } from '../wire/text.js';
import { LimitError } from './errors.js';

const MAX_EXCERPT_SIZE = 256 << 20;
/** What a kept frame costs beside its bytes. */
const FRAME_OVERHEAD = 100;

/** A second reading of the input makes its frames anew. */
const keyOf = ({ input, number }: CapturedFrame): string => `${input} ${number}`;

/** A line that is a finding gives only itself. Others may add what only the whole input shows to their messages' own. */
function commentsOn(record: DissectedRecord, row: object): string[] {
  if ('severity' in row) return [packetComment(row as PlacedFinding, record)];
  const later = (row === record ? [] : ((row as { findings?: PlacedFinding[] }).findings ?? [])).filter(
    ({ file, frame, id, message }) =>
      file === record.file &&
      frame === record.frame &&
      !record.findings.some((own) => own.id === id && own.message === message),
  );
  return [...record.findings.map((each) => packetComment(each, record)), ...later.map((each) => packetComment(each))];
}

/** The original frames behind some lines, with what it takes to read them, and the findings as comments. */
export class Excerpt {
  private frameless = 0;
  private readonly kept = new Map<string, { frame: CapturedFrame; comments?: Set<string> }>();
  /** Kept as lists, since the second OPEN may be yet to come. */
  private readonly openings = new Set<Trace['opening']>();
  private size = 0;

  readonly add = (row: object, records: readonly DissectedRecord[]): void => {
    for (const record of records) {
      const { frames = [], opening } = traceOf(record) ?? {};
      if (frames.length === 0) {
        this.frameless++;
        continue;
      }
      this.openings.add(opening);
      const entries = frames.map((frame) => this.keep(frame));
      // Wireshark shows a message on the frame that completes it.
      const last = entries.findLast(({ frame }) => frame.number === record.frame) ?? entries[entries.length - 1];
      for (const comment of commentsOn(record, row)) {
        last.comments ??= new Set();
        last.comments.add(comment);
      }
    }
  };

  get caveats(): string[] {
    const advice = 'srdissect --json FILE | srdissect craft - -o OUT makes packets of such messages';
    return this.frameless === 0
      ? []
      : [`${counted(this.frameless, 'message')} came in no captured frame, and cannot be in an excerpt; ${advice}`];
  }

  /** Undefined if there is no frame to write. */
  finish(filters: readonly string[]): { bytes: Buffer; frames: number; comments: number } | undefined {
    for (const opening of this.openings) for (const frame of opening ?? []) this.keep(frame);
    this.keepWhatReadersNeed();
    const frames = [...this.kept.values()]
      .map(({ frame, comments = [] }) => ({ ...frame, comments: [...comments] }))
      .sort((a, b) => a.input - b.input || a.number - b.number);
    if (frames.length === 0) return undefined;
    const chosen = filters.length > 0 ? ` for the filter ${filters.join(' and ')}` : '';
    const comment = `An excerpt made by srdissect${chosen}. TCP has gaps where frames were left out. A packet's ID is its number in the original.`;
    const comments = frames.reduce((sum, each) => sum + each.comments.length, 0);
    return { bytes: writePcapng(frames, comment), frames: frames.length, comments };
  }

  /**
   * Wireshark loses a message that follows the end of another, if it cannot find its marker, or if it has seen the
   * other's start and waits for its middle.
   */
  private keepWhatReadersNeed(): void {
    for (let before = -1; before < this.kept.size; ) {
      before = this.kept.size;
      for (const { frame } of this.kept.values()) {
        const { frames = [], isNeeded = false } = frame.continues ?? {};
        if (isNeeded || (frames.length > 0 && this.kept.has(keyOf(frames[0]))))
          for (const each of frames) this.keep(each);
      }
    }
  }

  private keep(frame: CapturedFrame): { frame: CapturedFrame; comments?: Set<string> } {
    const key = keyOf(frame);
    const known = this.kept.get(key);
    if (known) return known;
    this.size += frame.bytes.length + FRAME_OVERHEAD;
    if (this.size > MAX_EXCERPT_SIZE)
      throw new LimitError(
        `an excerpt holds at most ${MAX_EXCERPT_SIZE >> 20} MiB; choose fewer messages with -Y or -c`,
      );
    const entry = { frame };
    this.kept.set(key, entry);
    return entry;
  }
}
