import { defineField, type Field, type Part } from './field.js';
import type { Input } from './input.js';
import { uintAt, uintBytes } from './octets.js';
import type { Reader } from './reader.js';
import { layoutRules } from './rules.js';
import { hexNumber } from './text.js';
import { addChild, type TreeBuilder, type TreeNode } from './tree.js';

export interface Flag {
  letter: string;
  mask: number;
  /** What it says when set. */
  meaning: string;
  /** What it says when clear, or that it then says nothing. */
  whenClear: string;
  /** Why it counts for nothing, if the other bits say so. */
  overruled?: (value: number) => string | undefined;
  /** The bit is defined, but not for this layout. */
  ignored?: boolean;
  /** Whether an encoder sets it when the input lists no flags. */
  implied?: (from: Input) => boolean;
}

export function flag(
  letter: string,
  mask: number,
  meaning: string,
  whenClear: string,
  implied?: Flag['implied'],
): Flag {
  return { letter, mask, meaning, whenClear, implied };
}

const NOT_HERE = 'ignored: it does not apply to this type';
const IGNORED = { meaning: NOT_HERE, whenClear: NOT_HERE };
const WHEN_SET = 'When set: ';

/** Only a full tree has such nodes. */
export const isClearFlag = ({ value, help = '' }: TreeNode): boolean => value === '0' && help.startsWith(WHEN_SET);

export interface FlagsOptions {
  label?: string;
  /** In place of `flags`, where an object has several sets. */
  key?: string;
  /** Leading bits that belong to another field. */
  sharedBits?: number;
  /** Bits among them that hold a number, which another field reads. */
  numberMask?: number;
  /** The line of a folded group says what they say, so a brief tree hides them there. */
  areSummedUp?: boolean;
}

/** Flags, most significant first, as the keys `flags` and `unknownFlags`. */
export function flags(size: number, defined: readonly Flag[], options: FlagsOptions = {}): Field<never> {
  const { label = 'Flags', key = 'flags', sharedBits = 0, numberMask = 0, areSummedUp } = options;
  const unknownKey = `unknown${key[0].toUpperCase()}${key.slice(1)}`;
  const bits = size * 8 - sharedBits;
  const ownMask = (2 ** bits - 1) & ~numberMask;
  const unknownMask = ownMask & ~maskOf(defined);
  const ignoredMask = maskOf(defined.filter((each) => each.ignored));
  const help = 'Each bit has a meaning of its own. Unassigned bits are sent as zero and ignored.';

  function reportStray(reader: Reader, at: number, value: number, reference: string): void {
    if (value & unknownMask) {
      reader.report(
        layoutRules['unknown-flag'],
        at,
        size,
        `unassigned flag ${hexNumber((value & unknownMask) >>> 0, size)} is set`,
        reference,
      );
    }
    for (const { letter, mask } of defined) {
      if (value & mask & ignoredMask)
        reader.report(layoutRules['flag-ignored'], at, size, `flag ${letter} does not apply to this type`);
    }
  }

  function show(tree: TreeBuilder, at: number, value: number): void {
    const parent = tree.add(label, at, size, hexNumber(value, size), undefined, help);
    parent.style = 'bits';
    for (const each of defined) {
      const { meaning, whenClear } = each.ignored ? IGNORED : each;
      const why = each.overruled?.(value);
      const said = why ? `ignored, since ${why}` : value & each.mask ? meaning : whenClear;
      if (tree.full)
        addChild(parent, each.letter, at, size, value & each.mask ? '1' : '0', said, `${WHEN_SET}${meaning}.`);
      else if (value & each.mask) addChild(parent, each.letter, at, size, undefined, said);
    }
  }

  return defineField({
    label,
    help,
    size,
    parts: () => partsOf(defined, bits),
    read(reader, into, reference) {
      const { pos, tree } = reader;
      const value = (uintAt(reader.bytes, pos, size) & ownMask) >>> 0;
      reader.pos = pos + size;
      const letters = value === 0 ? [] : lettersOf(defined, value);
      // A store under a fixed name is several times faster.
      if (key === 'flags') into.flags = letters;
      else into[key] = letters;
      if (value & unknownMask) into[unknownKey] = (value & unknownMask) >>> 0;
      if (value & (unknownMask | ignoredMask)) reportStray(reader, pos, value, reference);
      if (tree !== undefined && (tree.full || (value !== 0 && (tree.shows || !areSummedUp)))) show(tree, pos, value);
    },
    write(from) {
      const letters = defined.map((each) => each.letter);
      const listedLetters = from
        .get(key)
        .items()
        .map((item) => item.oneOf(letters));
      const set = defined.filter((each) =>
        from.has(key) ? listedLetters.includes(each.letter) : each.implied?.(from),
      );
      return uintBytes(maskOf(set) | from.get(unknownKey).uint(bits, 0), size);
    },
  });
}

function lettersOf(defined: readonly Flag[], value: number): string[] {
  const letters: string[] = [];
  for (const each of defined) if (value & each.mask) letters.push(each.letter);
  return letters;
}

function maskOf(some: readonly Flag[]): number {
  return some.reduce((mask, each) => mask | each.mask, 0);
}

function partsOf(defined: readonly Flag[], bits: number): Part[] {
  const parts: Part[] = [];
  for (let bit = bits - 1; bit >= 0; bit--) {
    const match = defined.find((each) => each.mask === 1 << bit);
    const last = parts.at(-1);
    if (match) {
      const meaning = match.ignored ? 'does not apply to this type' : match.meaning;
      parts.push({ label: match.letter, bits: 1, help: `${hexNumber(match.mask, Math.ceil(bits / 8))}: ${meaning}.` });
    } else if (last && last.help === undefined) last.bits++;
    else parts.push({ label: 'Flags', bits: 1 });
  }
  return parts;
}
