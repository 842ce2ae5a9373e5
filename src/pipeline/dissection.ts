import type { Moment } from '../net/moment.js';
import type { Assumptions, Peering } from '../protocols/bgp/peering.js';
import type { ReadOptions } from '../wire/reader.js';
import type { TreeNode } from '../wire/tree.js';
import type { DissectedRecord } from './schema.js';

export type DissectOptions = ReadOptions & Assumptions;

/** One record, and what it was made from. */
export interface Dissection {
  record: DissectedRecord;
  /** A view of the input: keeping it keeps a large buffer alive. */
  bytes: Buffer;
  tree: TreeNode | undefined;
  moment: Moment;
  /** For a BGP message: its direction of its connection. */
  peering: Peering | undefined;
}

/** Hears of everything in the order in which it is decoded. */
export interface Listener {
  record(dissection: Dissection): void;
  /** The routes learnt over these directions of a connection are gone. */
  sessionEnded?(peerings: readonly Peering[], cause: string, moment: Moment): void;
}
