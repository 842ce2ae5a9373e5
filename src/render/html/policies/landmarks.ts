import { segmentNodesIn } from '../../../protocols/bgp/locate.js';
import type { TreeNode } from '../../../wire/tree.js';
import type { Extent } from './data.js';

/** Some bytes, and the values by which they are recognized. */
export interface Landmark {
  bytes: Extent;
  values: string[];
}

export interface ListLandmark {
  bytes: Extent;
  segments: Landmark[];
  /** Of the LSP object before it. */
  plspId?: string;
}

/** The fields of a message that the Policies view links to. Its tree is too large to keep until the end. */
export interface Landmarks {
  tunnel?: Extent;
  lists: ListLandmark[];
  /** Each LSP, LSA or announced BGP-LS route. */
  advertisements: { bytes: Extent; links: Landmark[] }[];
}

const TOLD_LISTS = ['ERO', 'RRO', 'Segment list'];
const TOLD_SEGMENTS = ['SR segment', 'SRv6 segment', 'Segment'];
const LINKS = ['Neighbor', 'Link', 'Extended Link', 'Router-Link'];

const extentOf = ({ offset, length }: TreeNode): Extent => [offset, length];

function landmarkOf(node: TreeNode): Landmark {
  const values = [node, ...(node.children ?? [])].flatMap(({ value }) => value ?? []);
  return { bytes: extentOf(node), values };
}

/** Depth first, and none inside another. */
function labeled(node: TreeNode, labels: readonly string[]): TreeNode[] {
  return (node.children ?? []).flatMap((child) => (labels.includes(child.label) ? child : labeled(child, labels)));
}

/** Those of PCEP and of a report in BGP-LS. */
function toldLists(tree: TreeNode): ListLandmark[] {
  let plspId: string | undefined;
  return labeled(tree, [...TOLD_LISTS, 'PLSP-ID']).flatMap((node) => {
    if (node.label !== 'PLSP-ID')
      return { bytes: extentOf(node), segments: labeled(node, TOLD_SEGMENTS).map(landmarkOf), plspId };
    plspId = node.value;
    return [];
  });
}

function advertisementsIn(tree: TreeNode, kind: string): TreeNode[] {
  if (kind === 'isis') return [tree];
  if (kind === 'ospf') return (tree.children ?? []).filter(({ label, children }) => children && /\bLSA\b/.test(label));
  return labeled(tree, ['MP_REACH_NLRI']).flatMap((reach) => labeled(reach, ['Link-state NLRI']));
}

export function landmarksOf(tree: TreeNode, kind: string): Landmarks {
  const sent = segmentNodesIn(tree).map(({ list, segments }) => ({
    bytes: extentOf(list),
    segments: segments.map((node) => ({ bytes: extentOf(node), values: [] })),
  }));
  return {
    tunnel: labeled(tree, ['Tunnel Encapsulation']).map(extentOf).at(0),
    lists: sent.length > 0 ? sent : toldLists(tree),
    advertisements: advertisementsIn(tree, kind).map((node) => ({
      bytes: extentOf(node),
      links: labeled(node, LINKS).map(landmarkOf),
    })),
  };
}
