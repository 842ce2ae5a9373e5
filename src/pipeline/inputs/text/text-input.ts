import type { ChunkParser } from '../../../capture/frame.js';
import { InputError } from '../../../capture/input-error.js';
import { Passages } from '../../../paste/passages.js';
import { LineSplitter, type TextEncoding } from '../../../paste/text-lines.js';
import type { RecordOutlet } from '../../record-outlet.js';
import { ExportsInput } from '../exports-input.js';
import type { FrameDissector } from '../frame-dissector.js';
import { cutterFor } from './cutter.js';
import type { Find } from './find.js';
import { Reporter } from './reporter.js';

const HEX =
  /\b(?!\d\d:\d\d:\d\d(?!:))(?:0x[0-9a-f]+|(?=[a-f]*\d)[0-9a-f]{6,}|[0-9a-f]{12,}|(?:[0-9a-f]{2,4}[ ,:]){2}[0-9a-f]{2,4}|(?:[0-9a-f] +){7}[a-f])\b|\\x/i;

/** Text that holds bytes: a log, a dump, source code or an export of tshark. */
export class TextParser implements ChunkParser {
  private readonly lines: LineSplitter;
  private readonly exports: ExportsInput;
  private readonly passages: Passages<Find>;
  private readonly reporter: Reporter;
  private firstHexLine: number | undefined;

  constructor(encoding: TextEncoding, outlet: RecordOutlet, frames: FrameDissector) {
    this.exports = new ExportsInput(outlet, frames);
    this.reporter = new Reporter(outlet, frames);
    this.passages = new Passages(cutterFor(outlet.options), (reading) => this.reporter.report(reading));
    this.lines = new LineSplitter(encoding, (text, number) => this.line(text, number));
  }

  write(chunk: Buffer): void {
    this.lines.write(chunk);
  }

  pause(): void {
    this.passages.pause();
  }

  end(): void {
    this.lines.end();
    const { exports, reporter, firstHexLine } = this;
    this.passages.end();
    exports.end();
    if (exports.hasRead || reporter.finish()) return;
    throw new InputError(
      exports.refusal ??
        reporter.refusal ??
        (firstHexLine === undefined
          ? 'it is text with no hex in it, not a capture'
          : `its hex, from line ${firstHexLine} on, is too short or scattered to be BGP; give the bytes alone, and say what they are with --as`),
    );
  }

  private line(text: string, number: number): void {
    const { exports, passages, reporter } = this;
    const isTaken = exports.takes(text, number);
    // What a tree says of its frame holds until its dump is over.
    if (isTaken || exports.place?.number !== reporter.framePlace?.number) passages.end();
    reporter.framePlace = exports.place;
    if (isTaken) return;
    if (this.firstHexLine === undefined && HEX.test(text)) this.firstHexLine = number;
    passages.line(text, number);
  }
}
