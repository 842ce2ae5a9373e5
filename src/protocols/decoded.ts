import type { TreeNode } from '../wire/tree.js';

/** One message: its typed value and, if one was asked for, its tree. */
export interface Decoded<Record> {
  record: Record;
  tree: TreeNode | undefined;
}
