import type { Tlv, TlvSpace } from '../wire/tlv.js';
import { isisLinkSpace } from './isis/reachability.js';
import { ospfv2LinkSpace } from './ospf/v2.js';
import { ospfv3LinkSpace } from './ospf/v3.js';
import { candidatePathSpace } from './sr-policy/candidate-path.js';
import { segmentListSpace } from './sr-policy/segment-list.js';

export interface CatalogueEntry {
  tlv: Tlv;
  space: TlvSpace;
  /** Where on the wire it stands. */
  parent: string;
}

const PARENTS = new Map([
  [candidatePathSpace, 'the SR Policy tunnel TLV'],
  [segmentListSpace, 'a Segment List'],
  [isisLinkSpace, 'IS-IS TLV 22, 23, 141, 222 or 223'],
  [ospfv2LinkSpace, 'the OSPFv2 Extended Link TLV'],
  [ospfv3LinkSpace, 'the OSPFv3 Router-Link TLV'],
]);

/** The sub-TLVs of the number spaces that the drafts add to. */
export const catalogue: readonly CatalogueEntry[] = [...PARENTS].flatMap(([space, parent]) =>
  space.spec.entries.map((tlv) => ({ tlv, space, parent })),
);
