import type { Reader } from '../../wire/reader.js';
import { igpRules } from './rules.js';
import type { LabelRange } from './schema.js';

const FIRST_ORDINARY_LABEL = 16;
const LABEL_COUNT = 1 << 20;

export const BLOCK_TITLES = { srgb: 'SR Global Block', srlb: 'SR Local Block' };
export type BlockKey = keyof typeof BLOCK_TITLES;

/** Why routers ignore the whole block, if they do (RFC 8660 §2.3). */
export function blockFault(block: readonly LabelRange[]): string | undefined {
  const ranges = block.flatMap(({ base, range, ignored }) => (base === undefined || ignored ? [] : [{ base, range }]));
  let end = 0;
  for (const { base, range } of ranges.sort((a, b) => a.base - b.base)) {
    if (range === 0) return 'has a range of no labels';
    if (base < FIRST_ORDINARY_LABEL) return `covers the reserved label ${base}`;
    if (base + range > LABEL_COUNT) return `runs past the highest label, ${LABEL_COUNT - 1}`;
    if (base < end) return `has ranges that overlap at label ${base}`;
    end = base + range;
  }
  return undefined;
}

export function checkBlock(key: BlockKey, block: readonly LabelRange[] | undefined, reader: Reader, at: number): void {
  const fault = block && blockFault(block);
  if (fault) reader.report(igpRules['label-block-invalid'], at, reader.pos - at, `the ${BLOCK_TITLES[key]} ${fault}`);
}
