import { captureRules } from '../../../capture/rules.js';
import { sizeOf, type Tape } from '../../../paste/tape.js';
import {
  HEADER_SIZE,
  isPlausibleBgpHeader,
  LEAST_LENGTHS,
  MARKER_SIZE,
  MESSAGE_CODES,
} from '../../../protocols/bgp/header.js';
import { proveLengths } from '../../../protocols/bgp/length-proof.js';
import { bgpStream } from '../../../protocols/bgp/protocol.js';
import type { DissectOptions } from '../../../protocols/outlet.js';
import type { LengthProof, StreamProtocol } from '../../../protocols/protocol.js';
import { counted } from '../../../wire/text.js';
import { damageOf, holeDamage, holesBetween } from './damage.js';
import { EXACT_BONUS, type Find, type PasteDamage } from './find.js';
import { headerBetween, otherHeaderAt, startsMarker } from './headers.js';
import { withRepeats } from './repeats.js';
import { dropsBytes, endsInWord, firstSuspect, isRagged, sizesOfLines, spansLoss } from './suspects.js';

/** A message with more headers than this inside it was cut, and they are the messages after it. */
const MOST_INNER_HEADERS = 4;
const MOST_FOREIGN_ROWS = 4;

/** A message from its header on. */
export class PastedMessage {
  private readonly length: number;
  private readonly end: number;
  private readonly noun: string;

  constructor(
    private readonly tape: Tape,
    private readonly start: number,
    private readonly protocol: StreamProtocol,
    private readonly options: DissectOptions,
  ) {
    const { name, headerSize, lengthAt } = protocol;
    this.length = tape.reach(start + headerSize) ? lengthAt(tape.bytes, start) : headerSize;
    this.end = start + this.length;
    this.noun = `a ${name} message`;
  }

  read(): Find {
    const { tape, start, end, protocol } = this;
    const row = tape.rows[tape.rowAt(start)];
    // The commonest paste has nothing to be weighed against.
    if (
      row.end === end &&
      row.line.joints.length === 0 &&
      tape.layout.notation.handicap === 0 &&
      protocol === bgpStream &&
      this.isPlausible
    )
      return this.whole(tape.bytes.subarray(start, end), end, undefined);

    const [next, isCut] = this.nextHeader();
    const stop = Math.min(next ?? end, tape.length);
    const holes = holesBetween(tape, start, stop);
    if (holes.length > 0) {
      const isKnown = holes[0].start >= start + protocol.headerSize;
      const damage = holeDamage(tape, holes, this.noun, start, isKnown ? this.length : undefined);
      const { astray = damage.readable } = this.prove(start + damage.readable);
      const find = this.damaged(isKnown ? stop : holes[0].start + holes[0].size, damage, astray);
      // A reading that overlooks the hole may fit a little further by chance.
      return { ...find, score: find.score + (astray === damage.readable ? EXACT_BONUS / 2 : 0) };
    }
    if (isCut || tape.length < end) return this.readCut(stop);
    const foreign = this.unvouchedRow();
    if (foreign !== undefined) return this.readCut(Math.min(stop, foreign));
    return this.readWhole(next !== undefined) ?? this.readCut(stop);
  }

  /**
   * Where a row starts that is unlike the others and holds no length. Any hex could stand in for bytes that were lost
   * there: a hash, a date, a telephone number.
   */
  private unvouchedRow(): number | undefined {
    const { tape, start, end } = this;
    const rows = tape.rows.slice(tape.rowAt(start + HEADER_SIZE) + 1, tape.rowAt(end - 1) + 1);
    const foreign = rows.filter(({ isForeign }) => isForeign).sort((a, b) => sizeOf(a) - sizeOf(b));
    return foreign.slice(0, MOST_FOREIGN_ROWS).find((row) => {
      const altered = Buffer.from(tape.bytes.subarray(start, end));
      for (let at = row.start; at < Math.min(row.end, end); at++) altered[at - start] ^= 0xff;
      return this.prove(end, altered).astray === undefined;
    })?.start;
  }

  private get isPlausible(): boolean {
    return this.protocol !== bgpStream || isPlausibleBgpHeader(this.tape.bytes, this.start);
  }

  private prove(end: number, bytes = this.tape.bytes.subarray(this.start, end)): LengthProof {
    const unproven = { astray: undefined, trusted: bytes.length };
    if (bytes.length < this.protocol.headerSize) return unproven;
    if (this.protocol !== bgpStream) return this.protocol.proveLengths?.(bytes) ?? unproven;
    return this.isPlausible ? proveLengths(bytes, undefined, this.options) : { astray: MARKER_SIZE, trusted: 0 };
  }

  /** The first header within the message's length, and whether that surely is the next message rather than data. */
  private nextHeader(): [at: number | undefined, isSure: boolean] {
    const { tape, start, end } = this;
    const startsRow = (at: number): boolean => tape.rows[tape.rowAt(at)].start === at;
    if (this.protocol !== bgpStream) {
      for (let index = tape.rowAt(start) + 1; tape.reach(tape.rows[index - 1].end + 1); index++) {
        const row = tape.rows[index];
        if (row === undefined || row.start >= end) break;
        if (otherHeaderAt(tape, row.start) === this.protocol) return [row.start, true];
      }
      return [undefined, false];
    }
    const first = headerBetween(tape, start + MARKER_SIZE, end);
    if (first === undefined) return [first, false];
    if (startsRow(first) && tape.bytes[start + HEADER_SIZE - 1] !== MESSAGE_CODES.NOTIFICATION) return [first, true];
    let [at, count]: [number | undefined, number] = [first, 0];
    while (at !== undefined && count++ < MOST_INNER_HEADERS) at = headerBetween(tape, at + MARKER_SIZE, end);
    return [first, at !== undefined];
  }

  /** Where the bytes end that follow the message in its dump and are no other message. */
  private endOfSurplus(isSuspect: boolean): number {
    const { tape, start, end } = this;
    for (let index = tape.rowAt(end - 1); ; index++) {
      const [before, row] = [tape.rows[index - 1], tape.rows[index]];
      const from = Math.max(end, row.start);
      if (from < row.end && (startsMarker(tape, from, MARKER_SIZE / 2) || otherHeaderAt(tape, from))) return from;
      const header = from < row.end ? headerBetween(tape, from, row.end) : undefined;
      if (header !== undefined) return header;
      // Only a short row that was written so is a sign of the end.
      const isOpen = row.line.joints.length > 0 || /^,\s*\n/.test(tape.textAfter(row));
      const mayGoOn = row.start > start && (isSuspect || isOpen || sizeOf(row) === sizeOf(before));
      const next = mayGoOn && row.end - end < this.length && tape.reach(row.end + 1) && tape.rows[index + 1];
      if (!next || next.isPlaced || next.interruption) return row.end;
      // The body may be logged again.
      const body = tape.bytes.subarray(start + HEADER_SIZE, end);
      if (row.end === end && tape.bytes.subarray(next.start, next.end).equals(body)) return end;
    }
  }

  private readWhole(holdsHeader: boolean): Find | undefined {
    const { tape, start, end, length, noun } = this;
    const proof = this.prove(end);
    const stop = this.endOfSurplus(proof.astray !== undefined || isRagged(tape, start, end));
    const surplus = tape.bytes.subarray(end, stop);
    const isPadding = surplus.length < tape.layout.first.wordSize / 2 || surplus.every((octet) => octet === 0);
    if (holdsHeader && (proof.astray !== undefined || !isPadding)) return undefined;
    const bytes = tape.bytes.subarray(start, end);
    if (
      dropsBytes(tape, start, end) ||
      endsInWord(tape, end) ||
      spansLoss(tape, start, end) ||
      (proof.astray !== undefined && isRagged(tape, start, end))
    )
      return this.damaged(stop, damageOf(tape, { noun, start, size: stop - start, length, ...proof }), proof.astray);
    if (surplus.length === 0) return this.whole(bytes, end, proof.astray);

    const size = stop - start;
    const lines = sizesOfLines(tape, start, stop);
    const fillsWord = surplus.length < tape.layout.first.wordSize / 2 && this.isPlausible;
    // Offsets show that nothing was added, and a length below that of a header is no slip of the hand.
    const isAsSent =
      tape.hasOffsets || (lines.length === 1 && length === HEADER_SIZE && bytes[length - 1] in LEAST_LENGTHS);
    const mayBeLine =
      (!isPadding || lines[1] < 4) && lines.length > 1 && surplus.length >= lines[lines.length >> 1] / 2;
    const isInDoubt =
      mayBeLine || (proof.astray !== undefined && !fillsWord) || firstSuspect(tape, start, stop, surplus.length);
    if (isInDoubt && !isAsSent)
      return this.damaged(stop, damageOf(tape, { noun, start, size, length, ...proof }), proof.astray);
    const find = this.whole(bytes, isPadding ? stop : end, proof.astray);
    // What is left over unexplained must not make this reading better than one that shows its cause.
    const isExplained = tape.hasOffsets || surplus.every((octet) => octet === 0);
    return { ...find, score: isExplained ? find.score - 1 : (proof.astray ?? length) };
  }

  private readCut(stop: number): Find {
    const { tape, start, length, noun } = this;
    const size = stop - start;
    const filled = withRepeats(tape, start, stop, length, (bytes) => this.prove(stop, bytes).astray === undefined);
    if (filled) return this.whole(filled, stop, undefined);
    const proof = this.prove(stop);
    if (size >= this.protocol.headerSize)
      return this.damaged(stop, damageOf(tape, { noun, start, size, length, ...proof }), proof.astray);
    const message = `${noun} stops after ${counted(size, 'byte')} of its header, in line ${tape.lineAt(stop - 1)}`;
    return this.damaged(stop, { rule: captureRules['incomplete-message'], message, readable: size }, undefined);
  }

  private whole(bytes: Buffer, end: number, astray: number | undefined): Find {
    const { protocol, start } = this;
    const score = (astray ?? bytes.length) + (this.isPlausible ? EXACT_BONUS : 0);
    return {
      kind: 'message',
      protocol,
      start,
      end,
      bytes,
      hasHeader: true,
      standing: astray === undefined ? 'proven' : 'flawed',
      score,
    };
  }

  private damaged(end: number, damage: PasteDamage, astray: number | undefined): Find {
    const { protocol, start } = this;
    const bytes = this.tape.bytes.subarray(start, end);
    const score = astray ?? Math.min(bytes.length, this.length);
    return {
      kind: 'message',
      protocol,
      start,
      end,
      bytes,
      damage,
      hasHeader: true,
      isBroken: true,
      standing: 'flawed',
      score,
    };
  }
}
