import type { Finding } from '../wire/finding.js';
import type { TreeNode } from '../wire/tree.js';
import type { Envelope } from './schema.js';

export type AnyRecord = Envelope & { kind: string; findings: Finding[] };

/** One message: its typed value and, if one was asked for, its tree. */
export interface Decoded<Record> {
  record: Record;
  tree: TreeNode | undefined;
}

/** What can be read of a message that will not be completed. */
export interface Remnant {
  bytes: Buffer;
  partial?: Decoded<AnyRecord>;
}
