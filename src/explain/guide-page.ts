import type { Guide, GuideBlock } from '../protocols/guide.js';
import { spansOf } from './figure.js';
import { fieldRows } from './layout-page.js';
import { type Block, figure, type Page, paragraph, table } from './page.js';

function blocksOf(block: GuideBlock): Block[] {
  if (typeof block === 'string') return [paragraph(block)];
  if ('rows' in block) return [table(block.head, block.rows)];
  const { fields, header = [] } = block;
  return [
    figure([...header.map((label) => ({ label, bits: 8 })), ...fields.flatMap((each) => spansOf(each))]),
    table(['Field', 'Size', 'Meaning'], fields.flatMap(fieldRows)),
  ];
}

export const guidePage = ({ title, blocks }: Guide): Page => ({ title, blocks: blocks.flatMap(blocksOf) });
