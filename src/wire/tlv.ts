import type { Values } from './field.js';
import type { Rule } from './finding.js';
import type { Input } from './input.js';
import { Layout, type LayoutSpec } from './layout.js';
import type { Codepoints, Reader } from './reader.js';

/** The page that `explain` and the reference give a TLV, beside what its layout tells. */
export interface Lesson {
  topic: string;
  aliases?: readonly string[];
  about: string;
  /** Where the source is wrong or silent, and how srdissect reads it. */
  errata?: readonly string[];
  /** A value for the encoder. */
  example: Values;
}

interface TlvFacts {
  code: number;
  /** The name under which the user can move the code. */
  codepoint?: string;
  /** Absent for a code that an RFC assigns. A movable code is a stand-in unless it says otherwise. */
  status?: 'early allocation' | 'stand-in';
  /** The key of an object that several TLVs fill together, and that stands in for their parent. */
  under?: string;
  /** The parent's key for the value. Without one, the fields go into the parent itself. */
  key?: string;
  /** The key holds a list. */
  many?: boolean;
  /** Only the first instance counts. */
  once?: boolean;
  /** Makes the object that the fields fill. */
  create?: (code: number) => Values;
  /** Whether an input is meant for this entry, where several share a key. */
  accepts?: (from: Input) => boolean;
  lesson?: Lesson;
}

export interface Tlv extends TlvFacts {
  layout: Layout;
}

export function tlv<Value>(spec: TlvFacts & LayoutSpec<Value>): Tlv {
  const { code, codepoint, under, key, many = false, once = false, create, accepts, lesson } = spec;
  const status = spec.status ?? (codepoint === undefined ? undefined : 'stand-in');
  return { code, codepoint, status, under, key, many, once, create, accepts, lesson, layout: Layout.of(spec) };
}

/** A TLV that no layout decoded. */
export interface RawTlv {
  code: number;
  name?: string;
  malformed?: true;
  raw: string;
}

export interface TlvSpaceSpec {
  /** What the documents call one of them: "sub-TLV". */
  noun: string;
  typeSize: 1 | 2;
  lengthSize: 1 | 2;
  /** Codes from here on have two octets of length. */
  longFrom?: number;
  /** Values are padded to a multiple of this; the length does not count the padding. */
  align?: number;
  entries: readonly Tlv[];
  /** Codes that are only named. */
  names?: Readonly<Record<number, string>>;
  rules: { overrun: Rule; length: Rule; repeated?: Rule };
  /** A repeat is ignored before its length is looked at, so it cannot be malformed. */
  excusesRepeats?: boolean;
  /** Judges a TLV with no entry. The reader is bounded to its value, which this may read. */
  onUnknown?: (reader: Reader, unknown: RawTlv, at: number) => void;
  /** Stores an undecoded TLV somewhere other than the parent's `unknown`; true if it did. */
  keep?: (parent: Values, unknown: RawTlv, entry: Tlv | undefined) => boolean;
}

/** One number space of TLVs. */
export class TlvSpace {
  readonly spec: TlvSpaceSpec;
  /** The entries of which only the first instance counts; at most 32. */
  readonly singles: readonly Tlv[];
  private resolvedFor: Codepoints | undefined = undefined;
  private resolved: (Tlv | undefined)[] = [];

  constructor(spec: TlvSpaceSpec) {
    const { noun, typeSize, lengthSize, longFrom, align, entries, names, rules, excusesRepeats, onUnknown, keep } =
      spec;
    this.spec = { noun, typeSize, lengthSize, longFrom, align, entries, names, rules, excusesRepeats, onUnknown, keep };
    this.singles = entries.filter(({ once }) => once);
  }

  lengthSizeOf(code: number): number {
    const { longFrom, lengthSize } = this.spec;
    return longFrom !== undefined && code >= longFrom ? 2 : lengthSize;
  }

  paddingAfter(length: number): number {
    const { align } = this.spec;
    return align === undefined ? 0 : (align - (length % align)) % align;
  }

  /** Entries by code. A moved entry displaces whatever had that code. */
  table(codepoints: Codepoints): readonly (Tlv | undefined)[] {
    if (codepoints !== this.resolvedFor) {
      this.resolvedFor = codepoints;
      this.resolved = new Array<Tlv | undefined>(256).fill(undefined);
      for (const entry of this.spec.entries) {
        const moved = codepoints.get(entry.codepoint ?? '');
        if (moved !== undefined) this.resolved[moved] = entry;
        else this.resolved[entry.code] ??= entry;
      }
    }
    return this.resolved;
  }
}
