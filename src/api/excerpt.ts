import { writePcapng } from '../capture/pcapng-writer.js';
import type { Moment } from '../net/moment.js';
import { type CapturedFrame, type Trace, traceOf } from '../net/trace.js';
import type { DissectedRecord } from '../pipeline/schema.js';
import { packetComment } from '../render/packet-comment.js';
import type { PlacedFinding } from '../router/schema.js';
import { counted } from '../wire/text.js';
import { LimitError } from './errors.js';
import type { Job } from './job.js';
import { framesNamedIn } from './named-frames.js';

const MAX_EXCERPT_SIZE = 256 << 20;
/** What a kept frame costs beside its bytes. */
const FRAME_OVERHEAD = 100;

type FramePlace = Pick<CapturedFrame, 'input' | 'number'>;

/** A second reading of the input makes its frames anew. */
const keyOf = ({ input, number }: FramePlace): string => `${input} ${number}`;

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

interface Kept {
  frame: CapturedFrame;
  comments?: Set<string>;
}

export interface Written {
  bytes: Buffer;
  frames: number;
  comments: number;
}

const MOST_LISTED = 10;

/** The original frames behind some lines, with what it takes to read them, and the findings as comments. */
export class Excerpt {
  /** The messages that came in no frame, such as those of a log or a dump. */
  frameless = 0;
  private readonly kept = new Map<string, Kept>();
  /** Kept as lists, since the second OPEN may be yet to come. */
  private readonly openings = new Set<Trace['opening']>();
  private readonly named = new Map<string, FramePlace>();
  private size = 0;

  constructor(private readonly inputNames: readonly string[]) {}

  readonly add = (row: object, records: readonly DissectedRecord[]): void => {
    const ownInputs = new Set<number>();
    for (const record of records) {
      const entries = this.keepAll(traceOf(record));
      // Wireshark shows a message on the frame that completes it.
      const last = entries.findLast(({ frame }) => frame.number === record.frame) ?? entries.at(-1);
      if (last === undefined) {
        this.frameless++;
        continue;
      }
      for (const comment of commentsOn(record, row)) last.comments = (last.comments ?? new Set()).add(comment);
      if (row !== record) ownInputs.add(last.frame.input);
    }
    for (const input of ownInputs) this.noteNamed(row, input);
  };

  /** Undefined if there is no frame to write. */
  async finish(job: Job, filters: readonly string[]): Promise<Written | undefined> {
    await this.fetchNamed(job);
    for (const opening of this.openings) for (const frame of opening ?? []) this.keep(frame);
    this.keepWhatReadersNeed(job);
    if (this.frameless > 0)
      job.remark(
        `${counted(this.frameless, 'message')} came in no captured frame, and cannot be in an excerpt; srdissect --json FILE | srdissect craft - -o OUT makes packets of such messages`,
      );
    const frames = [...this.kept.values()]
      .map(({ frame, comments = [] }) => ({ ...frame, comments: [...comments] }))
      .sort((a, b) => a.input - b.input || a.number - b.number);
    if (frames.length === 0) return undefined;
    const chosen = filters.length > 0 ? ` for the filter ${filters.join(' and ')}` : '';
    const comment = `An excerpt made by srdissect${chosen}. TCP has gaps where frames were left out. A packet's ID is its number in the original.`;
    const comments = frames.reduce((sum, each) => sum + each.comments.length, 0);
    return { bytes: writePcapng(frames, comment), frames: frames.length, comments };
  }

  private noteNamed(row: object, ownInput: number): void {
    for (const { number, file } of framesNamedIn(row, this.inputNames)) {
      const place = { input: file === undefined ? ownInput : this.inputNames.indexOf(file), number };
      this.named.set(keyOf(place), place);
    }
  }

  /** What a line says may rest on a frame that it only cites, such as a NOTIFICATION. Files are read again for those. */
  private async fetchNamed({ inputs, remark }: Job): Promise<void> {
    const missing = (): FramePlace[] => [...this.named].flatMap(([key, place]) => (this.kept.has(key) ? [] : place));
    const wanted = new Set(missing().map(keyOf));
    if (wanted.size === 0) return;
    const moments: Moment[] = [];
    const hear = (moment: Moment): void => {
      if (wanted.has(keyOf({ input: moment.input, number: moment.frame ?? 0 }))) moments.push(moment);
    };
    if (inputs.canRepeat) await inputs.read({ frame: hear, record: ({ moment }) => hear(moment) });
    for (const { trace } of moments) this.keepAll(trace);
    const numbers = missing().map(({ number }) => number);
    if (numbers.length > 0 && (!inputs.canRepeat || inputs.wasInterrupted))
      remark(
        `the excerpt lacks ${counted(numbers.length, 'frame')} that the lines cite (${numbers.slice(0, MOST_LISTED).join(', ')}); read the input from a file to get them`,
      );
  }

  /**
   * Wireshark loses a message that follows the end of another, if it cannot find its marker, or if it has seen the
   * other's start and waits for its middle.
   */
  private keepWhatReadersNeed({ remark }: Job): void {
    const own = this.kept.size;
    for (let before = -1; before < this.kept.size; ) {
      before = this.kept.size;
      for (const { frame } of this.kept.values()) {
        const { frames = [], isNeeded = false } = frame.continues ?? {};
        if (isNeeded || (frames.length > 0 && this.kept.has(keyOf(frames[0]))))
          for (const each of frames) this.keep(each);
      }
    }
    if (this.kept.size > own)
      remark(
        `the excerpt has ${counted(this.kept.size - own, 'earlier frame')} with other messages, without which Wireshark would not find the chosen ones`,
      );
    const stranded = [...this.kept.values()].find(({ frame }) => frame.continues?.frames.length === 0)?.frame;
    if (stranded)
      remark(
        `Wireshark may not find the messages in frame ${stranded.number}: no frame near it starts with a message. The comments still show`,
      );
  }

  private keepAll(trace: Trace | undefined): Kept[] {
    if (trace?.frames.length) this.openings.add(trace.opening);
    return trace?.frames.map((frame) => this.keep(frame)) ?? [];
  }

  private keep(frame: CapturedFrame): Kept {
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
