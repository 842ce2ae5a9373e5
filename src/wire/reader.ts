import { type Finding, findingOf, type Rule } from './finding.js';
import { uintAt } from './octets.js';
import { TreeBuilder, type TreeDetail } from './tree.js';

/** Code points that the user has moved, by name. */
export type Codepoints = ReadonlyMap<string, number>;
export const NO_CODEPOINTS: Codepoints = new Map();

/** Gives a number its name, if it has one. */
export type Names = Readonly<Record<number, string>> | ((value: number) => string | undefined);

function nameIn(names: Names | undefined, value: number): string | undefined {
  return typeof names === 'function' ? names(value) : names?.[value];
}

export interface DecodeOptions {
  tree?: TreeDetail;
  codepoints?: Codepoints;
  /** False where distinguisher FF:FF:FF:FF is an ordinary one. */
  requests?: boolean;
}

/** A cursor over one message. Callers check `remaining` once, then read freely; nothing here throws. */
export class Reader {
  pos = 0;
  end: number;
  /** True inside something that was already reported as overrunning: its contents will overrun too. */
  clamped = false;
  /** The first place where a length does not fit, even if its finding is later dropped or demoted. */
  astray: number | undefined = undefined;
  readonly findings: Finding[] = [];
  readonly tree: TreeBuilder | undefined;
  readonly codepoints: Codepoints;

  constructor(
    readonly bytes: Buffer,
    readonly options: DecodeOptions,
    /** The bytes from here on only pad a cut input, and prove nothing. */
    private readonly given = bytes.length,
  ) {
    this.end = bytes.length;
    this.tree = options.tree === undefined ? undefined : new TreeBuilder(options.tree, bytes.length);
    this.codepoints = options.codepoints ?? NO_CODEPOINTS;
  }

  get remaining(): number {
    return this.end - this.pos;
  }

  /** Reads a type, length or count, which only a full tree shows. */
  framing(label: string, size: number, names?: Names): number {
    const value = uintAt(this.bytes, this.pos, size);
    if (this.tree?.full) this.tree.add(label, this.pos, size, String(value), nameIn(names, value));
    this.pos += size;
    return value;
  }

  /** Passes over bytes that only a full tree shows. */
  skip(label: string, size: number): void {
    if (this.tree?.full && size > 0) this.tree.add(label, this.pos, size, this.hex(this.pos, this.pos + size));
    this.pos += size;
  }

  /** Passes over bytes that the caller has decoded, and shows their value. */
  show(label: string, size: number, value?: string, meaning?: string, help?: string): void {
    if (this.tree?.shows) this.tree.add(label, this.pos, size, value, meaning, help);
    this.pos += size;
  }

  /** Shows what is left of the current bound as bytes, and returns it in hex. */
  rest(label: string, meaning?: string): string {
    const hex = this.hex(this.pos, this.end);
    if (hex !== '') this.tree?.add(label, this.pos, this.remaining, hex, meaning);
    this.pos = this.end;
    return hex;
  }

  hex(start: number, end: number): string {
    return this.bytes.toString('hex', start, end);
  }

  /** Bounds reading to the next `length` bytes, or to as many as there are. Pass the result to `leave`. */
  enter(length: number): number {
    const outerEnd = this.end;
    if (length < this.remaining) this.end = this.pos + length;
    return outerEnd;
  }

  /** Ends a bound. Bytes that nothing claimed are shown, never skipped. */
  leave(outerEnd: number): void {
    if (this.pos < this.end) this.rest('Undecoded bytes');
    this.end = outerEnd;
  }

  report(rule: Rule, offset: number, length: number, message: string, reference?: string): void {
    this.findings.push(findingOf(rule, message, offset, length, reference));
  }

  /** For a fault of length, as opposed to one of value. */
  reportMisfit(rule: Rule, offset: number, length: number, message: string, reference?: string): void {
    this.goAstray(offset);
    this.report(rule, offset, length, message, reference);
  }

  /** It takes the bytes before `shownBy` to see that the length at `offset` is wrong. */
  goAstray(offset: number, shownBy = this.pos): void {
    if (shownBy <= this.given) this.astray = Math.min(offset, this.astray ?? offset);
  }
}
