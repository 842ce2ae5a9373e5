import { counted } from '../wire/text.js';
import { Backlog } from './backlog.js';
import type { ChunkParser } from './frame.js';
import { InputError } from './input-error.js';

export interface RecordFormat {
  noun: string;
  headerSize: number;
  /** The size of the record at `at`, at least `headerSize`. Throws `InputError` if it cannot be true. */
  lengthAt(bytes: Buffer, at: number): number;
  read(record: Buffer): void;
}

/** Cuts a file of records that each tell their own length. */
export class RecordSplitter implements ChunkParser {
  private readonly backlog = new Backlog();
  private needed = 0;

  constructor(private readonly format: RecordFormat) {}

  write(chunk: Buffer): void {
    const bytes = this.backlog.joined(chunk, this.needed);
    if (bytes === undefined) return;
    const { format } = this;
    let at = 0;
    for (;;) {
      this.needed = at + format.headerSize > bytes.length ? format.headerSize : format.lengthAt(bytes, at);
      if (at + this.needed > bytes.length) break;
      format.read(bytes.subarray(at, at + this.needed));
      at += this.needed;
    }
    this.backlog.append(bytes.subarray(at));
  }

  end(): void {
    if (this.backlog.length > 0)
      throw new InputError(
        `the file ends ${counted(this.backlog.length, 'byte')} into ${this.format.noun}: it was cut short`,
      );
  }
}
