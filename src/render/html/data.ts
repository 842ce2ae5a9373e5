// What the page's script is given. Both sides import these types, so this file may import nothing of Node's.

import type { Headers } from '../../net/headers.js';

export type PageSeverity = 'error' | 'warning' | 'note';

export interface PageFinding {
  /** Index of its field among the message's fields. */
  field: number;
  id: string;
  severity: PageSeverity;
  message: string;
  reference: string;
  /** Empty if the receiver does nothing about it. */
  effect: string;
}

/** What many fields have in common. */
export type FieldKind = [label: string, meaning: string, help: string, style: '' | 'folded' | 'bits'];
/** What a field says. The kind is an index into the table of kinds. */
export type FieldText = [kind: number, value: string];
/** Fields are listed depth first, starting with the message itself. The text is an index into the table of texts. */
export type PackedField = [depth: number, offset: number, length: number, text: number];
/** The tone is a class of the style sheet, or empty. */
export type Phrase = [tone: string, text: string];

export interface PageMessage {
  place: string;
  time: string;
  direction: string;
  /** When and between whom, in full. */
  envelope: string;
  type: string;
  content: Phrase[];
  severity: PageSeverity | '';
  hex: string;
  /** JSON for `PackedField[]`, left as text so that a large page opens without parsing them all. */
  fields: string;
  /** The distinct texts among the fields, for searching. */
  texts: number[];
  findings: PageFinding[];
  /** Index of its `TracedRecord` among the page's packed records. */
  record: number;
}

export interface TracedRecord {
  record: object;
  headers?: Headers;
}

/** A plain value, or the index of an earlier object. */
export type PackedMember = string | number | boolean | null | [object: number];
/** The shape is an index into the lists of keys, or null for an array. */
export type PackedObject = [shape: number | null, ...members: PackedMember[]];

export interface PackedObjects {
  shapes: string[][];
  objects: PackedObject[];
}

export interface PageRule {
  explanation: string;
  advice: string;
}

export interface PageData {
  messages: PageMessage[];
  kinds: FieldKind[];
  texts: FieldText[];
  rules: Record<string, PageRule>;
  /** The last object is the `Vocabulary` of filters. */
  vocabulary: PackedObjects;
}
