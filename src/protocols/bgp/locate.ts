import { u16At } from '../../wire/octets.js';
import type { Codepoints } from '../../wire/reader.js';
import type { TreeNode } from '../../wire/tree.js';
import { TUNNEL_FRAMING } from '../sr-policy/candidate-path.js';
import { segmentList } from '../sr-policy/segment-list.js';
import { segmentTypes } from '../sr-policy/segments.js';
import { TUNNEL_HEADER_SIZE } from '../sr-policy/tunnel.js';
import { attributeHeaderSize } from './attribute-header.js';
import { decodeFragment } from './fragment.js';
import { decodeBgp } from './message.js';
import { Peering } from './peering.js';
import type { BgpRecord } from './schema.js';

/** The bytes of a segment list or, given `segment`, of one of its segments of a known type. */
export type Locator = (list: number, segment?: number) => [offset: number, length: number];

const SEGMENT_TITLES = new Set([...segmentTypes.values()].map(({ tlv }) => tlv.layout.title));

/** The node of each segment list, with those of its segments of a known type. */
export function segmentNodesIn(node: TreeNode): { list: TreeNode; segments: TreeNode[] }[] {
  const { label, children = [] } = node;
  if (label !== segmentList.layout.title) return children.flatMap(segmentNodesIn);
  return [{ list: node, segments: children.filter((child) => SEGMENT_TITLES.has(child.label)) }];
}

/** Records carry no byte ranges, so the rare finding that needs one has the UPDATE decoded again, with a tree. */
export function locator(update: { bytes: Buffer; record: BgpRecord }, codepoints: Codepoints | undefined): Locator {
  let lists: ReturnType<typeof segmentNodesIn> | undefined;
  return (list, segment) => {
    const { bytes, record } = update;
    if (lists === undefined) {
      const [peering, options] = [new Peering(), { tree: 'brief', codepoints } as const];
      const { tree } = record.fragment
        ? decodeFragment(bytes, { kind: 'update' }, peering, options, {})
        : decodeBgp(bytes, peering, options, {});
      lists = tree ? segmentNodesIn(tree) : [];
    }
    const node = segment === undefined ? lists[list]?.list : lists[list]?.segments[segment];
    return node ? [node.offset, node.length] : [0, bytes.length];
  };
}

/** The bytes of the first sub-TLV of this code, given those of a well-formed Tunnel Encapsulation attribute. */
export function locateSubTlv(bytes: Buffer, [start, length]: [number, number], code: number): [number, number] {
  for (let at = start + attributeHeaderSize(bytes[start]) + TUNNEL_HEADER_SIZE; at < start + length; ) {
    const size = bytes[at] < TUNNEL_FRAMING.longFrom ? 2 + bytes[at + 1] : 3 + u16At(bytes, at + 1);
    if (bytes[at] === code) return [at, size];
    at += size;
  }
  return [start, length];
}
