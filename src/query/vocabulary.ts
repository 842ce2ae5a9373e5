import type { RowKind } from './field.js';

export interface Schema {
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

/** All that filters know of the product. It is plain data, so that a page can carry it. */
export interface Vocabulary {
  /** The `$defs` of the JSON Schema. */
  definitions: Record<string, Schema>;
  /** A short name stands for these paths, and so does everything below it. */
  shortNames: Partial<Record<RowKind, Record<string, string[]>>>;
  protocols: string[];
  findingIds: string[];
  /** Each lowest first. A closed set within one of them has its order, whatever its field is named. */
  scales: string[][];
  /** In order. A closed set that has them all has this order. */
  segmentLetters: string[];
  messageCodes: [name: string, code: number][];
  originCodes: [name: string, code: number][];
}
