import type { LabelRange } from '../protocols/igp/schema.js';

/** The ranges count in the order given (RFC 8660 §2.4). A block that routers ignore has none. */
export type LabelRanges = readonly LabelRange[];

function labelAt(block: LabelRanges, index: number): number | undefined {
  let rest = index;
  for (const { base, range } of block) {
    if (rest < range) return base === undefined ? undefined : base + rest;
    rest -= range;
  }
  return undefined;
}

export function indexOfLabel(block: LabelRanges, label: number): number | undefined {
  let before = 0;
  for (const { base, range } of block) {
    if (base !== undefined && label >= base && label < base + range) return before + label - base;
    before += range;
  }
  return undefined;
}

/** The label that a SID is, or those that its index gives in these blocks. */
export function labelsOf(
  { label, index = 0 }: { label?: number; index?: number },
  blocks: readonly LabelRanges[],
): number[] {
  return label === undefined ? blocks.flatMap((block) => labelAt(block, index) ?? []) : [label];
}
