import { addChild, type TreeNode } from '../wire/tree.js';
import { Output } from './output.js';
import type { Screen } from './screen.js';
import { BYTES_PER_ROW, TreeWriter } from './tree.js';

const GUTTER = BYTES_PER_ROW * 3 + 1;
const LEVEL = '├─ '.length;

/** Fits a tree that was drawn with its bytes for a pipe to a screen. Undefined if `text` is no such tree. */
export function redrawTree(text: string, screen: Screen): string | undefined {
  if (!/^[├└]/.test(text.slice(GUTTER))) return undefined;
  const root: TreeNode = { label: '', offset: 0, length: 0 };
  const open = [root];
  let hex = '';
  for (const line of text.split('\n')) {
    const tip = line.search(/[├└]/);
    if (tip >= 0) {
      open.length = (tip - GUTTER) / LEVEL + 1;
      open.push(addChild(open[open.length - 1], line.slice(tip + LEVEL), root.length, 0));
    }
    hex += line.slice(0, GUTTER).replaceAll(' ', '');
    for (const node of open) node.length = hex.length / 2 - node.offset;
  }
  let drawn = '';
  const output = new Output((bytes) => {
    drawn += bytes.toString();
  });
  new TreeWriter(output, screen, { bytes: true }).fields(root, Buffer.from(hex, 'hex'));
  output.flush();
  return drawn.trimEnd();
}
