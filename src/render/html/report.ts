import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { effectOf, rules } from '../../analysis/registry.js';
import type { Dissection } from '../../pipeline/dissection.js';
import { worstSeverity } from '../../wire/finding.js';
import { printable } from '../../wire/text.js';
import type { TreeNode } from '../../wire/tree.js';
import { describeContent, describeDirection, describeTime, typeOf } from '../headline.js';
import { PLAIN } from '../palette.js';
import type { FieldKind, PackedField, PageData, PageFinding, PageMessage } from './data.js';

export const MAX_PAGE_MESSAGES = 20_000;
export const MAX_PAGE_SIZE = 200 << 20;

const FRAMING_HELP: Record<string, string> = {
  Marker: 'Sixteen octets of 0xff, with which every BGP message starts.',
  Type: 'Says what this is, and so how the rest is laid out.',
  Length:
    'A size in octets. That of a message includes its header; that of an attribute or TLV counts the value alone.',
  'Attribute flags': '0x80 optional, 0x40 transitive, 0x20 partial, 0x10 two octets of length.',
};

/** Numbers the distinct items. */
class Interned<Item> {
  readonly items: Item[] = [];
  private readonly indexes = new Map<string, number>();

  indexOf(key: string, item: Item): number {
    const index = this.indexes.get(key) ?? this.items.push(item) - 1;
    this.indexes.set(key, index);
    return index;
  }
}

const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const asset = (name: string): string => readFileSync(createRequire(import.meta.url).resolve(name), 'utf8');
const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** One self-contained page. Text from the capture goes in as JSON and comes out through textContent, never as markup. */
export class HtmlReport {
  private readonly messages: PageMessage[] = [];
  private readonly kinds = new Interned<FieldKind>();
  private readonly values = new Interned<string>();
  private size = 0;

  constructor(private readonly inputNames: readonly string[]) {}

  get count(): number {
    return this.messages.length;
  }

  /** False if the page is full. */
  add(dissection: Dissection): boolean {
    const { record, tree, bytes } = dissection;
    const fields: PackedField[] = [];
    const findings: PageFinding[] = [];
    const visit = (
      {
        label,
        value = '',
        meaning = '',
        help = FRAMING_HELP[label] ?? '',
        offset,
        length,
        style,
        children = [],
        findings: own = [],
      }: TreeNode,
      depth: number,
    ): void => {
      for (const { id, severity, message, reference } of own)
        findings.push({ field: fields.length, id, severity, message, reference });
      const kind = this.kinds.indexOf(`${label}\n${meaning}\n${help}\n${style}`, [
        label,
        meaning,
        help,
        style !== undefined,
      ]);
      fields.push([depth, offset, length, kind, this.values.indexOf(value, value)]);
      for (const child of children) visit(child, depth + 1);
    };
    if (tree) visit(tree, 0);
    const message: PageMessage = {
      place: `${record.file === undefined ? '' : `${printable(basename(record.file))}:`}${record.frame ?? record.ordinal}`,
      time: describeTime(record),
      direction: describeDirection({ src: record.src, dst: record.dst }),
      type: typeOf(record),
      info: describeContent(dissection, PLAIN),
      severity: worstSeverity(record.findings) ?? '',
      hex: bytes.toString('hex'),
      fields: JSON.stringify(fields),
      findings,
      kinds: [...new Set(fields.map(([, , , kind]) => kind))],
      values: [...new Set(fields.map(([, , , , value]) => value))],
    };
    this.size += 2 * message.hex.length + message.fields.length + 200 * findings.length;
    return this.messages.push(message) <= MAX_PAGE_MESSAGES && this.size <= MAX_PAGE_SIZE;
  }

  render(): string {
    const ids = new Set(this.messages.flatMap(({ findings }) => findings.map(({ id }) => id)));
    const data: PageData = {
      messages: this.messages,
      kinds: this.kinds.items,
      values: this.values.items,
      rules: Object.fromEntries(
        [...rules]
          .filter(([id]) => ids.has(id))
          .map(([id, rule]) => [id, { explanation: rule.explanation, effect: effectOf(rule), advice: rule.advice }]),
      ),
    };
    const [script, style] = [asset('#page-script'), asset('#page-style')];
    const title = escapeHtml(
      printable(this.inputNames.map((name) => (name === '-' ? 'standard input' : basename(name))).join(', ')),
    );
    return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}">
<title>${title} · srdissect</title>
<style>${style}</style>
</head>
<body>
<header>
<h1>srdissect <span>${title}</span></h1>
<input id="search" type="search" placeholder="Search fields, values and findings  ( / )" aria-label="Search messages">
<label><input id="faults" type="checkbox"> Errors and warnings only</label>
<output id="count"></output>
<button id="theme" type="button">Light or dark</button>
</header>
<noscript>This page needs JavaScript.</noscript>
<section id="messages">
<div class="row head" aria-hidden="true"><span></span><span>Frame</span><span>Time (UTC)</span><span>From → to</span><span>Type</span><span>Content</span></div>
<div id="list" role="listbox" aria-label="Messages" tabindex="0"><div id="rows"></div></div>
</section>
<div id="tree" role="tree" aria-label="Fields" tabindex="0"></div>
<div id="bytes" role="group" aria-label="Bytes" tabindex="0"></div>
<aside id="explanation" aria-live="polite"></aside>
<footer>Tab next pane · ↑ ↓ move · ← → fold, unfold · * unfold all · / search</footer>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
  }
}
