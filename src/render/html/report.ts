import { basename } from 'node:path';
import { headersOf } from '../../net/headers.js';
import type { DissectedRecord } from '../../pipeline/schema.js';
import { effectOf, rules } from '../../router/registry.js';
import type { Judged } from '../../router/router.js';
import { worstSeverity } from '../../wire/finding.js';
import { printable } from '../../wire/text.js';
import type { TreeNode } from '../../wire/tree.js';
import { describeDirection, describeEnvelope, describeTime, typeOf } from '../headline.js';
import { COMMON_HELP } from './common-help.js';
import type { FieldKind, FieldText, PackedField, PageData, PageFinding, PageMessage, TracedRecord } from './data.js';
import { pageDocument } from './document.js';
import { JsonTable, jsonObject, withoutTags } from './json-table.js';
import { ObjectTable } from './object-table.js';
import { contentPhrases } from './phrases.js';
import type { PoliciesData } from './policies/data.js';
import { pageVocabulary } from './vocabulary.js';

export const MAX_PAGE_MESSAGES = 20_000;
export const MAX_PAGE_SIZE = 200 << 20;

/** A page is passed on, so it does not tell where its inputs were kept. A record may name another's file too. */
function withoutFolders(record: DissectedRecord): DissectedRecord {
  if (record.file === undefined) return record;
  const json = JSON.stringify(record, (key, value: unknown) => (key === 'file' ? basename(String(value)) : value));
  return JSON.parse(json) as DissectedRecord;
}

/** One self-contained page. Text from the capture goes in as JSON and comes out as text nodes, never as markup. */
export class HtmlReport {
  private readonly messages = new JsonTable<PageMessage>();
  private readonly kinds = new JsonTable<FieldKind>();
  private readonly texts = new JsonTable<FieldText>();
  private readonly records = new ObjectTable();
  private readonly ruleIds = new Set<string>();
  private policiesJson: string | undefined;

  get count(): number {
    return this.messages.count;
  }

  private get size(): number {
    return this.messages.size + this.kinds.size + this.texts.size + this.records.size;
  }

  /** False if the page is full. */
  add(sourced: Judged): boolean {
    const { tree, bytes } = sourced;
    const record = withoutFolders(sourced.record);
    const fields: PackedField[] = [];
    const findings: PageFinding[] = [];
    const visit = (node: TreeNode, depth: number): void => {
      for (const finding of node.findings ?? []) {
        const { id, severity, message, reference } = finding;
        findings.push({ field: fields.length, id, severity, message, reference, effect: effectOf(finding) ?? '' });
        this.ruleIds.add(id);
      }
      fields.push([depth, node.offset, node.length, this.textOf(node)]);
      for (const child of node.children ?? []) visit(child, depth + 1);
    };
    if (tree) visit(tree, 0);
    const { file } = record;
    const traced: TracedRecord = { record, headers: headersOf(sourced.record) };
    this.messages.add({
      place: `${file === undefined ? '' : `${printable(file)}:`}${record.frame ?? record.ordinal}`,
      time: describeTime(record),
      direction: describeDirection(record),
      envelope: describeEnvelope(record),
      type: typeOf(record),
      content: contentPhrases({ ...sourced, record }),
      severity: worstSeverity(record.findings) ?? '',
      hex: bytes.toString('hex'),
      fields: JSON.stringify(fields),
      texts: [...new Set(fields.map(([, , , text]) => text))],
      findings,
      record: this.records.intern(traced),
    });
    return this.count <= MAX_PAGE_MESSAGES && this.size <= MAX_PAGE_SIZE;
  }

  /** Gives the page its Policies view. False if that does not fit. */
  addPolicies(policies: PoliciesData): boolean {
    this.policiesJson = withoutTags(JSON.stringify(policies));
    return this.size + Buffer.byteLength(this.policiesJson) <= MAX_PAGE_SIZE;
  }

  render(inputNames: readonly string[]): string {
    const usedRules: PageData['rules'] = Object.fromEntries(
      [...rules]
        .filter(([id]) => this.ruleIds.has(id))
        .map(([id, { explanation, advice }]) => [id, { explanation, advice }]),
    );
    const vocabulary = new ObjectTable();
    vocabulary.intern(pageVocabulary());
    const parts: Record<keyof PageData, string> = {
      messages: this.messages.toString(),
      kinds: this.kinds.toString(),
      texts: this.texts.toString(),
      rules: withoutTags(JSON.stringify(usedRules)),
      vocabulary: vocabulary.toString(),
    };
    const names = inputNames.map((name) => basename(name));
    return pageDocument(printable(names.join(', ')), jsonObject(parts), this.records.toString(), this.policiesJson);
  }

  private textOf({ label, value = '', meaning = '', help = COMMON_HELP.get(label) ?? '', style }: TreeNode): number {
    return this.texts.intern([this.kinds.intern([label, meaning, help, style ?? '']), value]);
  }
}
