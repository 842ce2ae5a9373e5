import { nearest } from '../wire/suggest.js';
import type { FieldInfo, RowKind } from './field.js';
import { schemaFields } from './schema-fields.js';
import { adviceOnTsharks, counterpartOf } from './tshark-counterparts.js';
import { tsharkFields } from './tshark-fields.js';
import type { Vocabulary } from './vocabulary.js';

function fieldsOf(kind: RowKind, vocabulary: Vocabulary): FieldInfo[] {
  const own = schemaFields(kind, vocabulary, ({ row }) => row);
  if (kind === 'TopologyNode') return own;
  if (kind === 'Record') return [...own, ...tsharkFields(vocabulary, ({ row }) => [row])];
  return [
    ...own,
    ...schemaFields('Record', vocabulary, ({ records }) => records),
    ...tsharkFields(vocabulary, ({ records }) => records),
  ];
}

/** The names that filters and columns can use on one kind of line. */
export class Fields {
  readonly byName = new Map<string, FieldInfo>();
  /** Whether a field that was taken needs the run to trace headers. */
  needsHeaders = false;

  constructor(kind: RowKind, vocabulary: Vocabulary) {
    for (const field of fieldsOf(kind, vocabulary))
      if (!this.byName.has(field.name)) this.byName.set(field.name, field);
  }

  take(name: string): FieldInfo | undefined {
    const field = this.byName.get(name);
    this.needsHeaders ||= field?.needsHeaders === true;
    return field;
  }

  /** The complaint about a name that is not a field. */
  unknown(name: string): string {
    const hasRecords = this.byName.has('kind');
    const hint =
      (hasRecords ? counterpartOf(name) : undefined) ??
      this.guess(name, hasRecords ? adviceOnTsharks(name) : undefined);
    return `there is no field named ${name}; ${hint}`;
  }

  private guess(name: string, advice: string | undefined): string {
    const names = [...this.byName.keys()].sort((a, b) => a.split('.').length - b.split('.').length);
    const lastPart = (each: string): string => each.slice(each.lastIndexOf('.') + 1);
    const leaf = nearest(lastPart(name), names.map(lastPart));
    // Another name of tshark's is near one of these by its protocol alone, so only the ends are compared.
    const siblings = names.filter((each) => each.startsWith(name.slice(0, name.lastIndexOf('.') + 1)));
    const match = advice
      ? siblings.find((each) => lastPart(each) === nearest(lastPart(name), siblings.map(lastPart)))
      : (nearest(name, names) ?? names.find((each) => lastPart(each) === leaf));
    return match ? `did you mean ${match}?` : (advice ?? '--list-fields shows the names');
  }
}
