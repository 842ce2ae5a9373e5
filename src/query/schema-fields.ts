import type { FieldInfo, RowKind, Subject, ValueKind } from './field.js';
import type { Schema, Vocabulary } from './vocabulary.js';

/** A field while the schema is being read. A name can stand for several keys. */
type Draft = Omit<FieldInfo, 'valuesIn'> & { paths: string[][] };

const KINDS: Record<string, ValueKind> = {
  integer: 'number',
  number: 'number',
  boolean: 'boolean',
  object: 'object',
};
/** Added by the renderer, after filters have run. */
const RENDERED_KEYS = ['tree', 'raw'];
const HEX_PATTERN = '^([0-9a-f]{2})*$';

/** It keeps a form or a closed set only if each of its keys has one. */
function addText(field: Draft, schema: Schema, definition: string | undefined, findingIds: string[]): void {
  const listed = schema.const === undefined ? schema.enum : [schema.const];
  const choices = definition === 'FindingId' ? findingIds : listed?.map(String);
  const form = definition === 'Time' ? 'time' : schema.pattern === HEX_PATTERN ? 'hex' : undefined;
  const before = field.kinds.has('text') ? field : { choices: [], form };
  field.choices = before.choices && choices && [...new Set([...before.choices, ...choices])];
  field.form = before.form === form ? form : undefined;
  const { pattern, examples } = schema;
  field.shape =
    pattern && examples && !field.kinds.has('text') ? { pattern: new RegExp(pattern), examples } : undefined;
  field.kinds.add('text');
}

/** A short name that stands for one more key. */
function alsoFor(short: Draft | undefined, field: Draft): Draft {
  const paths = [...(short?.paths ?? []), ...field.paths];
  const choices = short
    ? short.choices && field.choices && [...new Set([...short.choices, ...field.choices])]
    : field.choices;
  return {
    ...(short ?? field),
    choices,
    paths,
    description: `Short for ${paths.map((path) => path.join('.')).join(' or ')}`,
  };
}

function draftsOf(kind: RowKind, { definitions, shortNames, findingIds }: Vocabulary): Iterable<Draft> {
  const fields = new Map<string, Draft>();
  function visit(schema: Schema, path: string[], definition?: string): void {
    const name = path.join('.');
    if (RENDERED_KEYS.includes(name)) return;
    const field: Draft = fields.get(name) ?? { name, kinds: new Set(), paths: [path] };
    if (name !== '') fields.set(name, field);
    field.description ??= schema.description;
    const target = schema.$ref?.split('/').pop();
    if (target === 'Address' || target === 'Prefix') field.kinds.add('address');
    else if (target) visit(definitions[target], path, target);
    for (const type of [schema.type ?? []].flat())
      if (type === 'string') addText(field, schema, definition, findingIds);
      else if (type in KINDS) field.kinds.add(KINDS[type]);
    for (const each of [schema.items ?? [], schema.anyOf ?? [], schema.oneOf ?? [], schema.allOf ?? []].flat())
      visit(each, path);
    for (const [key, property] of Object.entries(schema.properties ?? {})) visit(property, [...path, key]);
  }
  visit(definitions[kind], []);

  const long = [...fields.values()];
  const shorts = new Map<string, Draft>();
  for (const [short, targets] of Object.entries(shortNames[kind] ?? {})) {
    for (const target of targets)
      for (const field of long.filter(({ name }) => name === target || name.startsWith(`${target}.`))) {
        const name = short + field.name.slice(target.length);
        shorts.set(name, alsoFor(shorts.get(name), { ...field, name }));
      }
  }
  return new Map([...fields, ...shorts]).values();
}

function scaleOf(choices: readonly string[], { scales, segmentLetters }: Vocabulary): readonly string[] | undefined {
  if (segmentLetters.every((letter) => choices.includes(letter))) return segmentLetters;
  return scales.find((scale) => choices.every((choice) => scale.includes(choice)));
}

function collect(value: unknown, path: readonly string[], depth: number, into: unknown[]): void {
  if (Array.isArray(value)) for (const item of value) collect(item, path, depth, into);
  else if (value === undefined) return;
  else if (depth === path.length) into.push(value);
  else collect((value as Record<string, unknown>)[path[depth]], path, depth + 1, into);
}

/** The keys of one kind of line. `rootOf` gives the object, or the objects, that have them. */
export function schemaFields(kind: RowKind, vocabulary: Vocabulary, rootOf: (subject: Subject) => object): FieldInfo[] {
  const codes = [...vocabulary.messageCodes, ...vocabulary.originCodes];
  return Array.from(draftsOf(kind, vocabulary), ({ paths, ...field }) => ({
    ...field,
    scale: field.choices && scaleOf(field.choices, vocabulary),
    codes: field.choices && codes.filter(([name]) => field.choices?.includes(name)),
    valuesIn(subject) {
      const values: unknown[] = [];
      for (const path of paths) collect(rootOf(subject), path, 0, values);
      return values;
    },
  }));
}
