// What the page's script is given. Both sides import these types, so this file may import nothing.

export type PageSeverity = 'error' | 'warning' | 'note';

export interface PageFinding {
  /** Index of its field among the message's fields. */
  field: number;
  id: string;
  severity: PageSeverity;
  message: string;
  reference: string;
}

/** What many fields have in common. */
export type FieldKind = [label: string, meaning: string, help: string, isFolded: boolean];
/** Fields are listed depth first, starting with the message itself. Kinds and values are indexes into the tables. */
export type PackedField = [depth: number, offset: number, length: number, kind: number, value: number];

export interface PageMessage {
  place: string;
  time: string;
  direction: string;
  type: string;
  info: string;
  severity: PageSeverity | '';
  hex: string;
  /** JSON for `PackedField[]`, left as text so that a large page opens without parsing them all. */
  fields: string;
  /** The distinct kinds and values among the fields, for searching. */
  kinds: number[];
  values: number[];
  findings: PageFinding[];
}

export interface PageRule {
  explanation: string;
  effect: string;
  advice: string;
}

export interface PageData {
  messages: PageMessage[];
  kinds: FieldKind[];
  values: string[];
  rules: Record<string, PageRule>;
}
