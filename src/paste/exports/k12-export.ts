import { MAX_FRAME_SIZE } from '../../capture/frame.js';
import type { ExportReader, ExportSink, PacketPlace } from './exported.js';

const RULE = '+---------+---------------+----------+';
const HEADING = /^\s*(\d\d:\d\d:\d\d,\d{3},\d{3}) +(ETHER|HDLC)\s*$/;
const FIRST_ROW = /^\s*\|0 +\|/;
const WRAPPED_ROW = /^(?:[\da-f]{0,2}\|)*[\da-f]{0,2}$/i;
const LINK_TYPES = { ETHER: 1, HDLC: 104 };

/** Wireshark's "K12 text file": a time of day and a link type, then the frame between bars. */
export class K12Export implements ExportReader {
  private frame: { place: PacketPlace; linkType: number; row?: string } | undefined;

  constructor(private readonly sink: ExportSink) {}

  takes(text: string, line: number): boolean {
    const { frame } = this;
    if (frame && frame.row === undefined && FIRST_ROW.test(text)) {
      frame.row = text.replace(FIRST_ROW, '').trim();
      frame.place.line = line;
      return true;
    }
    if (frame?.row !== undefined && frame.row.length < 3 * MAX_FRAME_SIZE && text !== '' && WRAPPED_ROW.test(text)) {
      frame.row += text;
      return true;
    }
    if (frame && frame.row === undefined && text === '') return true;
    this.end();
    const heading = HEADING.exec(text);
    if (heading === null) return text === RULE;
    this.frame = { place: { line, clock: heading[1] }, linkType: LINK_TYPES[heading[2] as keyof typeof LINK_TYPES] };
    return true;
  }

  end(): void {
    const { frame } = this;
    this.frame = undefined;
    if (frame?.row === undefined) return;
    // Past a cell that is not one byte, nothing is sure to be in its place.
    const damage = `|${frame.row}|`.search(/\|(?![\da-f]{2}\|)/i);
    const bytes = Buffer.from(frame.row.slice(0, damage).replaceAll('|', ''), 'hex');
    this.sink.frame({ bytes, length: bytes.length, linkType: frame.linkType }, frame.place);
  }
}
