import type { Moment } from '../net/moment.js';
import type { Peering } from '../protocols/bgp/peering.js';
import type { UpdateState } from '../protocols/bgp/update-state.js';
import type { Addressing, Ending } from '../protocols/outlet.js';
import type { TreeNode } from '../wire/tree.js';
import type { DissectedRecord } from './schema.js';

/** One record, and what it was made from. */
export interface SourcedRecord {
  record: DissectedRecord;
  /** A view of the input: keeping it keeps a large buffer alive. */
  bytes: Buffer;
  tree: TreeNode | undefined;
  moment: Moment;
  /** For a BGP message: its direction of its connection, and what its envelope was made from. */
  peering: Peering | undefined;
  addressing?: Addressing;
  /** For an UPDATE. */
  parts: UpdateState | undefined;
}

/** Hears of everything in the order in which it is decoded. */
export interface Listener {
  record(sourced: SourcedRecord): void;
  /** Every frame, whatever it holds, for it shows that time has passed. */
  frame?(moment: Moment): void;
  sessionEnded?(peerings: readonly Peering[], ending: Ending, moment: Moment): void;
}
