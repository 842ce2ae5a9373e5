import { captionOf } from './caption.js';
import { leadOf } from './lead.js';
import type { Line } from './line.js';
import type { Effort, Supply } from './next-row.js';
import {
  type Cutter,
  hasHeader,
  isFitting,
  isProven,
  isStray,
  lastRowOf,
  type Piece,
  type Setting,
  type SiteReading,
  WEIGHT_WITHOUT_HEADER,
} from './reading.js';
import { endsCleanly, type Manner, runAt } from './rows.js';
import { type Opening, type Site, siteIn } from './sites.js';
import { Tape } from './tape.js';

const FEWEST_IN_A_ROW = 8;
const MANNERS: readonly Manner[] = ['alike', 'counted', 'loose'];

const bytesOf = ({ tape, pieces }: SiteReading<Piece>): Buffer => tape.bytes.subarray(0, pieces[0].end);
const widthOf = ({ tape }: SiteReading<Piece>): number => tape.layout.first.end - tape.layout.first.start;

/** Words that look like the bytes after them are no data only before a header, or as offsets, or as their count. */
function explainsLead({ tape, pieces: [{ hasHeader, end }] }: SiteReading<Piece>): boolean {
  return (
    hasHeader === true ||
    tape.hasOffsets ||
    (end > 9 && tape.layout.first.wordSize > 2 && tape.layout.lead.endsWith(` ${end}`))
  );
}

function isBetter(reading: SiteReading<Piece>, best: SiteReading<Piece>): boolean {
  if (!isStray(reading)) return reading.score > best.score || isStray(best);
  return isStray(best) && reading.tape.layout.notation.handicap === 0 && widthOf(reading) > widthOf(best);
}

/** Reads each site of some lines in every way that it allows, and keeps the way that the protocol bears out best. */
export class Scan<P extends Piece> {
  private readonly readings: SiteReading<P>[] = [];
  private readonly supply: Supply;
  /** The first line that no bytes have been taken from. */
  private floor = 0;
  /** By line, where the stray bytes in it end. They may be a column of numbers beside real data. */
  private readonly strayEnds = new Map<number, number>();

  /** `skip`: how many bytes of the first row have been dealt with. */
  constructor(
    lines: readonly Line[],
    private readonly cut: Cutter<P>,
    effort: Effort,
    private skip: number,
  ) {
    this.supply = { lines, effort, taken: new Set() };
  }

  read(): SiteReading<P>[] {
    const { lines, taken } = this.supply;
    for (let index = 0; index < lines.length; index++)
      if (taken.has(index)) this.floor = index + 1;
      else this.readLine(index);
    return this.readings;
  }

  /** Of the sites that hold nothing, only the widest is kept. */
  private readLine(index: number): void {
    const { text } = this.supply.lines[index];
    let stray: SiteReading<P> | undefined;
    let column = this.strayEnds.get(index) ?? 0;
    for (let site = siteIn(text, column); site; site = siteIn(text, column)) {
      const reading = this.readSite(index, site);
      column = site.end;
      if (reading === undefined) continue;
      if (isStray(reading)) {
        if (stray === undefined || widthOf(reading) > widthOf(stray)) stray = reading;
        continue;
      }
      this.take(reading);
      this.floor = index + 1;
      const last = lastRowOf(reading);
      if (last.index > index) return;
      column = Math.max(last.run.end, site.start + 1);
    }
    if (stray && (this.floor <= index || (stray.isOffered && stray.pieces[0].end >= FEWEST_IN_A_ROW))) this.take(stray);
  }

  private take(reading: SiteReading<P>): void {
    const { tape, pieces } = reading;
    this.readings.push(reading);
    this.skip = 0;
    const { end } = pieces[pieces.length - 1];
    if (isStray(reading) && end < (tape.rowAt(end - 1) + 1) * FEWEST_IN_A_ROW)
      for (const { index, run } of tape.rows.slice(1, tape.rowAt(end - 1) + 1)) this.strayEnds.set(index, run.end);
    else for (const index of tape.linesUsed(end)) this.supply.taken.add(index);
  }

  private readSite(index: number, site: Site): SiteReading<P> | undefined {
    let best: SiteReading<P> | undefined;
    for (const manner of site.hasMarker ? MANNERS : MANNERS.slice(0, 1))
      for (const opening of site.openings()) {
        const reading = this.readAs(index, site, opening, manner);
        if (reading === undefined || (manner !== 'alike' && !isProven(reading))) continue;
        if (opening.isBold && !explainsLead(reading)) continue;
        if (isProven(reading) && reading.score >= (best?.score ?? 0)) return reading;
        if (best === undefined || isBetter(reading, best)) best = reading;
        else if (reading.score === best.score && isFitting(reading) && !bytesOf(reading).equals(bytesOf(best)))
          best.rival = opening.notation;
        if (this.supply.effort.left < 0) return best;
      }
    return best;
  }

  private readAs(index: number, site: Site, { notation, column }: Opening, manner: Manner): SiteReading<P> | undefined {
    const { supply, floor } = this;
    const { text, joints } = supply.lines[index];
    // Once rows are joined, the last byte of any of them could pass for a count.
    if (manner === 'counted' && joints.length > 0) return undefined;
    const first = runAt(text, column, { notation, manner });
    if (first === undefined) return undefined;
    // This notation gives up where another goes on.
    if (first.digits.length < 8 && first.end < site.end - 4) return undefined;
    supply.effort.left -= first.end - first.start;
    const layout = { notation, manner, first, lead: leadOf(text, first.start), hasRemarks: !endsCleanly(text, first) };
    const tape = new Tape(supply, index, layout);
    if (!tape.reach(1)) return undefined;
    const setting: Setting = {
      from: index === 0 && tape.reach(this.skip + 1) ? this.skip : 0,
      isOffered: site.isOffered,
      caption: () => captionOf(supply.lines, index, first, floor),
    };
    const pieces = this.cut(tape, setting);
    const weight = hasHeader({ pieces }) ? 1 : WEIGHT_WITHOUT_HEADER;
    const score = weight * pieces.reduce((sum, piece) => sum + piece.score, -notation.handicap);
    return { ...setting, tape, pieces, score };
  }
}
