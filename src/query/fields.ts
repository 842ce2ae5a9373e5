import { createRequire } from 'node:module';
import { PROTOCOLS } from '../protocols/list.js';
import { rules } from '../router/registry.js';
import { nearest } from '../wire/suggest.js';

/** The kinds of output line, by their names in the JSON Schema. */
export type RowKind =
  'Record' | 'CheckLine' | 'Policy' | 'PolicyChange' | 'ColoredRoute' | 'UncoloredPath' | 'Request' | 'TopologyNode';

/** A line of output, and the records behind it. A name that the line lacks is looked up in those. */
export interface Subject {
  row: object;
  records: readonly object[];
}

export type ValueKind = 'number' | 'text' | 'address' | 'boolean' | 'object';

export interface FieldInfo {
  name: string;
  kinds: Set<ValueKind>;
  /** Every text that it can hold, if they are a closed set. */
  choices: string[] | undefined;
  /** What its text spells, if that is not compared as text. */
  form: 'time' | 'hex' | undefined;
  /** What all its text looks like. */
  shape?: { pattern: RegExp; examples: string[] };
  description: string | undefined;
  inRecords: boolean;
  paths: string[][];
}

interface Schema {
  $ref?: string;
  type?: string | string[];
  description?: string;
  pattern?: string;
  examples?: string[];
  const?: unknown;
  enum?: unknown[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  properties?: Record<string, Schema>;
}

const KINDS: Record<string, ValueKind> = {
  integer: 'number',
  number: 'number',
  boolean: 'boolean',
  object: 'object',
};
/** Added by the renderer, after filters have run. */
const RENDERED_KEYS = ['tree', 'raw'];

const SHARED_NAMES = PROTOCOLS.flatMap(({ shortNames = {} }) => Object.keys(shortNames));

/** A short name stands for these paths, and so does everything below it. */
const SHORT_NAMES: Partial<Record<RowKind, Record<string, string[]>>> = {
  Record: {
    addr: ['src', 'dst'],
    port: ['srcPort', 'dstPort'],
    ...Object.fromEntries(
      SHARED_NAMES.map((name) => [name, PROTOCOLS.flatMap(({ shortNames }) => shortNames?.[name] ?? [])]),
    ),
  },
  CheckLine: Object.fromEntries(
    ['id', 'severity', 'message', 'reference', 'action'].map((key) => [`findings.${key}`, [key]]),
  ),
  Policy: {
    segment: ['candidatePaths.segmentLists.segments'],
    ...Object.fromEntries(['state', 'preference', 'distinguisher'].map((key) => [key, [`candidatePaths.${key}`]])),
  },
};

const HEX_PATTERN = '^([0-9a-f]{2})*$';

/** A name can stand for several keys. It keeps a form or a closed set only if each of them has one. */
function addText(field: FieldInfo, schema: Schema, definition: string | undefined): void {
  const listed = schema.const === undefined ? schema.enum : [schema.const];
  const choices = definition === 'FindingId' ? [...rules.keys()] : listed?.map(String);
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
function alsoFor(short: FieldInfo | undefined, field: FieldInfo): FieldInfo {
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

function fieldsOf(kind: RowKind, inRecords: boolean): Map<string, FieldInfo> {
  const { $defs } = createRequire(import.meta.url)('srdissect/schema.json') as { $defs: Record<string, Schema> };
  const fields = new Map<string, FieldInfo>();
  function visit(schema: Schema, path: string[], definition?: string): void {
    const name = path.join('.');
    if (RENDERED_KEYS.includes(name)) return;
    const field = fields.get(name) ?? {
      name,
      kinds: new Set(),
      choices: undefined,
      form: undefined,
      description: undefined,
      inRecords,
      paths: [path],
    };
    if (name !== '') fields.set(name, field);
    field.description ??= schema.description;
    const target = schema.$ref?.split('/').pop();
    if (target === 'Address' || target === 'Prefix') field.kinds.add('address');
    else if (target) visit($defs[target], path, target);
    for (const type of [schema.type ?? []].flat())
      if (type === 'string') addText(field, schema, definition);
      else if (type in KINDS) field.kinds.add(KINDS[type]);
    for (const each of [schema.items ?? [], schema.anyOf ?? [], schema.oneOf ?? [], schema.allOf ?? []].flat())
      visit(each, path);
    for (const [key, property] of Object.entries(schema.properties ?? {})) visit(property, [...path, key]);
  }
  visit($defs[kind], []);

  const long = [...fields.values()];
  const shorts = new Map<string, FieldInfo>();
  for (const [short, targets] of Object.entries(SHORT_NAMES[kind] ?? {})) {
    for (const target of targets)
      for (const field of long.filter(({ name }) => name === target || name.startsWith(`${target}.`))) {
        const name = short + field.name.slice(target.length);
        shorts.set(name, alsoFor(shorts.get(name), { ...field, name }));
      }
  }
  return new Map([...fields, ...shorts]);
}

/** The names that filters and columns can use on one kind of line. */
export class Fields {
  readonly byName: ReadonlyMap<string, FieldInfo>;

  constructor(kind: RowKind) {
    const own = fieldsOf(kind, false);
    const inherited =
      kind === 'Record' || kind === 'TopologyNode'
        ? []
        : [...fieldsOf('Record', true)].filter(([name]) => !own.has(name));
    this.byName = new Map([...own, ...inherited]);
  }

  /** The complaint about a name that is not a field. */
  unknown(name: string): string {
    const names = [...this.byName.keys()].sort((a, b) => a.split('.').length - b.split('.').length);
    const lastPart = (each: string): string => each.slice(each.lastIndexOf('.') + 1);
    const leaf = nearest(lastPart(name), names.map(lastPart));
    const match = nearest(name, names) ?? names.find((each) => lastPart(each) === leaf);
    return `there is no field named ${name}; ${match ? `did you mean ${match}?` : '--list-fields shows the names'}`;
  }
}

function collect(value: unknown, path: readonly string[], depth: number, into: unknown[]): void {
  if (Array.isArray(value)) for (const item of value) collect(item, path, depth, into);
  else if (value === undefined) return;
  else if (depth === path.length) into.push(value);
  else collect((value as Record<string, unknown>)[path[depth]], path, depth + 1, into);
}

/** Every value of a field, with repeats in wire order. */
export function valuesOf({ paths, inRecords }: FieldInfo, { row, records }: Subject): unknown[] {
  const values: unknown[] = [];
  for (const path of paths) collect(inRecords ? records : row, path, 0, values);
  return values;
}
