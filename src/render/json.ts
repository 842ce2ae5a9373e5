import type { DissectedRecord, TreeJson } from '../pipeline/schema.js';
import type { SourcedRecord } from '../pipeline/sourced-record.js';
import type { TreeNode } from '../wire/tree.js';

function treeJson({ label, value, meaning, offset, length, children, findings }: TreeNode): TreeJson {
  return {
    label,
    value,
    meaning,
    offset,
    length,
    children: children?.map(treeJson),
    findings: findings?.map(({ id }) => id),
  };
}

/** The record, with its tree if it has one and its bytes if they are wanted. */
export function recordWithExtras(
  { record, tree, bytes }: Pick<SourcedRecord, 'record' | 'tree' | 'bytes'>,
  withBytes: boolean,
): DissectedRecord {
  if (tree === undefined && !withBytes) return record;
  return {
    ...record,
    raw: withBytes && bytes.length > 0 ? bytes.toString('hex') : undefined,
    tree: tree && treeJson(tree),
  };
}
