import { segmentNodesIn } from '../protocols/bgp/locate.js';
import type { SegmentList } from '../protocols/sr-policy/schema.js';
import { segmentTypes } from '../protocols/sr-policy/segments.js';
import { reportWalk } from '../topology/paths/walk-report.js';
import type { ResolvedList } from '../topology/segments/resolve.js';
import { describeResolved, describeWalk } from '../topology/words.js';
import type { TreeNode } from '../wire/tree.js';

function remark(node: TreeNode | undefined, words: string | undefined): void {
  if (node && words) node.meaning = node.meaning ? `${words}; ${node.meaning}` : words;
}

/** Writes beside each segment of a tree what it names, and beside each list where it leads. */
export function nameInTree(tree: TreeNode, lists: readonly SegmentList[], resolved: readonly ResolvedList[]): void {
  const nodes = segmentNodesIn(tree);
  for (const [index, { hops, walk }] of resolved.entries()) {
    const ofKnownTypes = hops.filter((_, at) => segmentTypes.has(lists[index].segments[at].type));
    for (const [at, hop] of ofKnownTypes.entries()) remark(nodes[index]?.segments[at], hop && describeResolved(hop));
    const whole = reportWalk(walk()).walk;
    remark(nodes[index]?.list, whole && describeWalk(whole));
  }
}
