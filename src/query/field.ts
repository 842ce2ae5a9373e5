/** The kinds of output line, by their names in the JSON Schema. */
export type RowKind =
  'Record' | 'CheckLine' | 'Policy' | 'PolicyChange' | 'ColoredRoute' | 'UncoloredPath' | 'Request' | 'TopologyNode';

/** A line of output, and the records behind it. A name that the line lacks is looked up in those. */
export interface Subject {
  row: object;
  records: readonly object[];
}

export type ValueKind = 'number' | 'text' | 'address' | 'boolean' | 'object';

/** A name that filters and columns can use. */
export interface FieldInfo {
  name: string;
  kinds: Set<ValueKind>;
  description?: string;
  /** Every text that it can hold, if they are a closed set. */
  choices?: string[];
  /** The choices that have an order, lowest first. */
  scale?: readonly string[];
  /** Names and the numbers that stand for them on the wire. Either may be written for the other. */
  codes?: readonly (readonly [name: string, code: number])[];
  /** What its text spells, if that is not compared as text. */
  form?: 'time' | 'seconds' | 'hex' | 'ipv4' | 'ipv6';
  /** What all its text looks like. */
  shape?: { pattern: RegExp; examples: string[] };
  /** Its != is Wireshark's. */
  isTsharks?: boolean;
  /** It is empty unless the run traces headers. */
  needsHeaders?: boolean;
  /** Every value, with repeats in wire order. */
  valuesIn(subject: Subject): unknown[];
}
