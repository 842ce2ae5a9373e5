import type { Judged } from '../router/router.js';
import type { Finding } from '../wire/finding.js';
import { isStandIn, withOneStandInNote } from '../wire/stand-ins.js';
import type { TreeNode } from '../wire/tree.js';
import { spelled } from './ascii.js';
import type { Clock } from './clock.js';
import { Encoded } from './encoded.js';
import { folded, foldedLines } from './fit.js';
import { describeContent, describeEnvelope, timeOf, typeOf } from './headline.js';
import type { Output } from './output.js';
import { MARKS } from './palette.js';
import type { Screen } from './screen.js';

export interface TreeOptions {
  /** For a full tree, which also keeps every note under its own field. */
  offsets?: boolean;
  bytes?: boolean;
  clock?: Clock;
}

const BYTES_PER_ROW = 8;
/** A screen that is narrower has half as many bytes in a row. */
const WIDTH_FOR_FULL_ROWS = 100;
/** With fewer columns beside the gutter, a level takes two of them and not three. */
const ROOM_FOR_LONG_TIPS = 54;
const HEADLINE_INDENT = 8;
const NONE: never[] = [];
const [COLON, SPACE, NEWLINE] = Buffer.from(': \n');

type Tips = readonly [middle: string, last: string, belowMiddle: string, belowLast: string];
const LONG_TIPS: Tips = ['├─ ', '└─ ', '│  ', '   '];
const SHORT_TIPS: Tips = ['├ ', '└ ', '│ ', '  '];

/** The lines that lead to a node's children. They recur in every tree, so each is made, painted and encoded once. */
class Branches {
  readonly middle: Encoded;
  readonly last: Encoded;
  /** For a second line under the middle or the last child. */
  readonly belowMiddle: string;
  readonly belowLast: string;
  readonly width: number;
  private readonly deeper: [Branches | undefined, Branches | undefined] = [undefined, undefined];

  constructor(
    private readonly trunk: string,
    private readonly tips: Tips,
    private readonly screen: Screen,
  ) {
    const [middle, last, belowMiddle, belowLast] = tips.map((tip) => screen.faint(spelled(trunk + tip, screen)));
    [this.middle, this.last] = [new Encoded(middle), new Encoded(last)];
    [this.belowMiddle, this.belowLast] = [belowMiddle, belowLast];
    this.width = trunk.length + tips[0].length;
  }

  below(isLast: boolean): string {
    return isLast ? this.belowLast : this.belowMiddle;
  }

  under(isLast: boolean): Branches {
    const index = isLast ? 1 : 0;
    this.deeper[index] ??= new Branches(this.trunk + this.tips[2 + index], this.tips, this.screen);
    return this.deeper[index];
  }
}

function bytesBetween(message: Buffer, start: number, end: number): string[] {
  return message.toString('hex', start, end).match(/../g) ?? [];
}

/** The bytes on a node's own line: those before its first field. */
function leadingBytes({ offset, length, children, style }: TreeNode, message: Buffer): string[] {
  return bytesBetween(message, offset, children && style !== 'bits' ? children[0].offset : offset + length);
}

export class TreeWriter {
  /** Nothing is wrapped or spelled anew, so the parts of a line go straight to the output. */
  private readonly isDirect: boolean;
  private readonly bytesPerRow: number;
  private readonly blankGutter: string;
  private readonly root: Branches;

  constructor(
    private readonly output: Output,
    private readonly screen: Screen,
    private readonly options: TreeOptions,
  ) {
    const { width = Number.POSITIVE_INFINITY, isAscii } = this.screen;
    this.isDirect = this.screen.width === undefined && !isAscii;
    this.bytesPerRow = width < WIDTH_FOR_FULL_ROWS ? BYTES_PER_ROW / 2 : BYTES_PER_ROW;
    this.blankGutter = this.gutter(undefined, NONE);
    const tips = width - this.blankGutter.length < ROOM_FOR_LONG_TIPS ? SHORT_TIPS : LONG_TIPS;
    this.root = new Branches('', tips, this.screen);
  }

  message(sourced: Judged): void {
    const { record, tree, bytes } = sourced;
    const { output, screen } = this;
    const content =
      record.kind === 'notice'
        ? `about the ${record.line === undefined ? 'capture' : 'text'}`
        : describeContent(sourced, screen);
    const envelope = screen.faint(describeEnvelope(record, timeOf(sourced, this.options.clock, true)));
    const headline = `${screen.strong(typeOf(record))}${content && `  ${content}`}`;
    output.part(
      this.isDirect
        ? `${envelope}\n${headline}\n`
        : folded(envelope, HEADLINE_INDENT, screen) + folded(headline, HEADLINE_INDENT, screen),
    );
    if (tree !== undefined) {
      if (this.options.bytes) this.moreRows(leadingBytes(tree, bytes), '');
      const mergesNotes = !this.options.offsets && record.findings.some(isStandIn);
      this.fields(mergesNotes ? withOneStandInNote(tree) : tree, bytes);
    }
    output.text('\n');
  }

  /** The lines below a node. */
  fields({ offset, length, children = NONE, findings, style }: TreeNode, message: Buffer, branches = this.root): void {
    const { output, bytesPerRow } = this;
    const showsBytes = this.options.bytes && style !== 'bits';
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      const isLast = i === children.length - 1 && findings === undefined;
      const hasMore = child.children !== undefined || child.findings !== undefined;
      const bytes = showsBytes ? leadingBytes(child, message) : NONE;
      if (this.blankGutter !== '')
        output.part(this.gutter(style === 'bits' ? undefined : child.offset, bytes.slice(0, bytesPerRow)));
      output.encoded(isLast ? branches.last : branches.middle);
      const rest = this.isDirect ? this.describe(child) : this.describeFitted(child, branches, isLast);
      if (bytes.length > bytesPerRow || rest.length > 0)
        this.moreRows(bytes.slice(bytesPerRow), branches.under(isLast).below(!hasMore), rest);
      if (hasMore) this.fields(child, message, branches.under(isLast));
      // Bytes that a brief tree has no line for keep their place, so that the column reads as the message.
      if (showsBytes)
        this.moreRows(
          bytesBetween(message, child.offset + child.length, children[i + 1]?.offset ?? offset + length),
          branches.below(isLast),
        );
    }
    if (findings !== undefined)
      for (const [i, finding] of findings.entries()) this.finding(finding, branches, i === findings.length - 1);
  }

  private describe({ label, value, meaning }: TreeNode): readonly string[] {
    const { output, screen } = this;
    output.part(label);
    if (value !== undefined) {
      output.byte(COLON);
      output.byte(SPACE);
      output.part(screen.value(value));
    }
    if (meaning !== undefined) {
      output.byte(SPACE);
      output.byte(SPACE);
      output.part(screen.faint(meaning));
    }
    output.byte(NEWLINE);
    return NONE;
  }

  /** Writes what fits on the line, and returns the rest, which starts where the text of a child would. */
  private describeFitted({ label, value, meaning }: TreeNode, branches: Branches, isLast: boolean): readonly string[] {
    const { screen, blankGutter } = this;
    const text = `${label}${value === undefined ? '' : `: ${screen.value(value)}`}${meaning === undefined ? '' : `  ${screen.faint(meaning)}`}`;
    const [start, indent] = [branches, branches.under(isLast)].map(({ width }) => blankGutter.length + width);
    const [first, ...rest] = foldedLines(text, start, indent, screen);
    this.output.part(`${first}\n`);
    return rest;
  }

  private finding({ severity, message, id, reference, advice }: Finding, branches: Branches, isLast: boolean): void {
    const { output, screen, blankGutter } = this;
    const mark = spelled(`${MARKS[severity]} `, screen);
    const below = blankGutter + branches.below(isLast) + ' '.repeat(mark.length);
    const start = blankGutter.length + branches.width;
    const indent = start + mark.length;
    const text = `${screen[severity](mark + message)}  ${screen.faint(`[${id}, ${reference}]`)}`;
    const lines = foldedLines(text, start, indent, screen);
    if (severity !== 'note') lines.push(...foldedLines(advice, indent, indent, screen));
    output.part(blankGutter);
    output.encoded(isLast ? branches.last : branches.middle);
    output.part(`${lines.join(`\n${below}`)}\n`);
  }

  /** Rows for the bytes and the text that do not fit on their field's line. */
  private moreRows(bytes: readonly string[], branches: string, texts: readonly string[] = NONE): void {
    for (let row = 0, at = 0; at < bytes.length || row < texts.length; row++, at += this.bytesPerRow) {
      const gutter = this.gutter(undefined, bytes.slice(at, at + this.bytesPerRow));
      this.output.part(`${(gutter + branches + (texts[row] ?? '')).trimEnd()}\n`);
    }
  }

  private gutter(offset: number | undefined, bytes: readonly string[]): string {
    const { offsets, bytes: showsBytes } = this.options;
    const position = offsets
      ? `${offset === undefined ? '    ' : this.screen.faint(offset.toString(16).padStart(4, '0'))}  `
      : '';
    return showsBytes ? position + bytes.join(' ').padEnd(this.bytesPerRow * 3 + 1) : position;
  }
}
