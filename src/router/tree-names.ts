import type { DissectedRecord } from '../pipeline/schema.js';
import { segmentNodesIn } from '../protocols/bgp/locate.js';
import { segmentTypes } from '../protocols/sr-policy/segments.js';
import { describeResolved, describeWalk } from '../topology/words.js';
import type { TreeNode } from '../wire/tree.js';
import type { JudgedList } from './schema.js';

type ListNodes = ReturnType<typeof segmentNodesIn>;

/** Of PCEP, and of a report in BGP-LS. */
const TOLD_LIST_TITLES = ['ERO', 'Segment list'];

function remark(node: TreeNode | undefined, words: string | undefined): void {
  if (node && words) node.meaning = node.meaning ? `${words}; ${node.meaning}` : words;
}

function name(nodes: ListNodes, lists: readonly JudgedList[]): void {
  // A part that is malformed may have a node and no value, and names beside the wrong bytes would mislead.
  if (nodes.length !== lists.length) return;
  for (const [index, { segments, walk }] of lists.entries()) {
    const own = nodes[index];
    remark(own.list, walk && describeWalk(walk));
    if (own.segments.length !== segments.length) continue;
    for (const [at, { resolved }] of segments.entries())
      remark(own.segments[at], resolved && describeResolved(resolved));
  }
}

function toldNodesIn(node: TreeNode): ListNodes {
  const { label, children = [] } = node;
  if (!TOLD_LIST_TITLES.includes(label)) return children.flatMap(toldNodesIn);
  return [{ list: node, segments: children.filter((child) => /(^S| s)egment$/.test(child.label)) }];
}

/** Writes beside each segment of a tree what it names, and beside each list where it leads. */
export function nameInTree(tree: TreeNode, record: DissectedRecord, lists: readonly JudgedList[]): void {
  if (record.kind === 'bgp' && record.srPolicy) {
    const ofKnownTypes = lists.map((list) => ({
      ...list,
      segments: list.segments.filter(({ type }) => segmentTypes.has(type)),
    }));
    name(segmentNodesIn(tree), ofKnownTypes);
  } else name(toldNodesIn(tree), lists);
}
