import type { Dissection } from '../pipeline/dissection.js';
import type { Finding } from '../wire/finding.js';
import type { TreeNode } from '../wire/tree.js';
import { describeContent, describeEnvelope, typeOf } from './headline.js';
import { MARKS, type Palette } from './palette.js';

export interface TreeOptions {
  offsets?: boolean;
  bytes?: boolean;
}

const BYTES_PER_ROW = 8;

/** The lines that lead to a node's children. They recur in every tree, so each is made and painted once. */
class Branches {
  readonly middle: string;
  readonly last: string;
  /** For a second line under the middle or the last child. */
  readonly belowMiddle: string;
  readonly belowLast: string;
  private readonly deeper: [Branches | undefined, Branches | undefined] = [undefined, undefined];

  constructor(
    private readonly trunk: string,
    private readonly palette: Palette,
  ) {
    [this.middle, this.last, this.belowMiddle, this.belowLast] = ['├─ ', '└─ ', '│  ', '   '].map((tip) =>
      palette.faint([trunk, tip].join('')),
    );
  }

  under(isLast: boolean): Branches {
    const index = isLast ? 1 : 0;
    this.deeper[index] ??= new Branches(this.trunk + (isLast ? '   ' : '│  '), this.palette);
    return this.deeper[index];
  }
}

/** The bytes of a node that none of its children shows. */
function ownBytes({ offset, length, children, style }: TreeNode, message: Buffer): string[] {
  const isCovered = new Uint8Array(length);
  if (style !== 'bits')
    for (const child of children ?? []) isCovered.fill(1, child.offset - offset, child.offset - offset + child.length);
  return (message.toString('hex', offset, offset + length).match(/../g) ?? []).filter((_, index) => !isCovered[index]);
}

export class TreeRenderer {
  private readonly root: Branches;
  private readonly hasGutter: boolean;
  private readonly emptyGutter: string;

  constructor(
    private readonly palette: Palette,
    private readonly options: TreeOptions,
  ) {
    this.root = new Branches('', palette);
    this.hasGutter = options.offsets === true || options.bytes === true;
    this.emptyGutter = this.gutter(undefined, []);
  }

  render(dissection: Dissection): string {
    const { record, tree, bytes } = dissection;
    const { palette } = this;
    const content = record.kind === 'notice' ? 'about the capture' : describeContent(dissection, palette);
    const headline = `${palette.faint(describeEnvelope(record))}\n${palette.strong(typeOf(record))}${content && `  ${content}`}\n`;
    if (tree === undefined) return `${headline}\n`;
    const header = this.options.bytes ? this.rows(tree, bytes, '', '', false) : '';
    return `${headline}${header}${this.fields(tree, bytes)}\n`;
  }

  /** The lines below a node. */
  fields(node: TreeNode, message: Buffer, branches = this.root): string {
    const { children, findings } = node;
    let text = '';
    if (children !== undefined) {
      const lastIndex = findings === undefined ? children.length - 1 : -1;
      for (let i = 0; i < children.length; i++) {
        const child = children[i];
        const isLast = i === lastIndex;
        const line = (isLast ? branches.last : branches.middle) + this.describe(child);
        const hasMore = child.children !== undefined || child.findings !== undefined;
        if (!this.hasGutter) text += `${line}\n`;
        else
          text += this.rows(
            child,
            message,
            line,
            hasMore ? branches.under(isLast).belowMiddle : isLast ? '' : branches.belowMiddle,
            node.style === 'bits',
          );
        if (hasMore) text += this.fields(child, message, branches.under(isLast));
      }
    }
    if (findings !== undefined)
      for (const [i, finding] of findings.entries()) text += this.finding(finding, branches, i === findings.length - 1);
    return text;
  }

  private describe({ label, value, meaning }: TreeNode): string {
    const text = value === undefined ? label : `${label}: ${this.palette.value(value)}`;
    return meaning === undefined ? text : `${text}  ${this.palette.faint(meaning)}`;
  }

  private finding({ severity, message, id, reference, advice }: Finding, branches: Branches, isLast: boolean): string {
    const { palette, emptyGutter } = this;
    const line = `${emptyGutter}${isLast ? branches.last : branches.middle}${palette[severity](`${MARKS[severity]} ${message}`)}  ${palette.faint(`[${id}, ${reference}]`)}\n`;
    return severity === 'note'
      ? line
      : `${line}${emptyGutter}${isLast ? branches.belowLast : branches.belowMiddle}  ${advice}\n`;
  }

  /** A line with its offset and bytes on the left, and further rows for bytes that do not fit. */
  private rows(node: TreeNode, message: Buffer, line: string, continuation: string, isBitField: boolean): string {
    const bytes = this.options.bytes && !isBitField ? ownBytes(node, message) : [];
    if (line === '' && bytes.length === 0) return '';
    let text = `${(this.gutter(isBitField ? undefined : node.offset, bytes.slice(0, BYTES_PER_ROW)) + line).trimEnd()}\n`;
    for (let at = BYTES_PER_ROW; at < bytes.length; at += BYTES_PER_ROW) {
      text += `${(this.gutter(undefined, bytes.slice(at, at + BYTES_PER_ROW)) + continuation).trimEnd()}\n`;
    }
    return text;
  }

  private gutter(offset: number | undefined, bytes: string[]): string {
    const { offsets, bytes: showsBytes } = this.options;
    const position = offsets
      ? `${offset === undefined ? '    ' : this.palette.faint(offset.toString(16).padStart(4, '0'))}  `
      : '';
    return showsBytes ? position + bytes.join(' ').padEnd(BYTES_PER_ROW * 3 + 1) : position;
  }
}
