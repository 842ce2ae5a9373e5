import type { LinkAttributes } from '../../protocols/igp/schema.js';
import { FIRST_FLEXIBLE_ALGORITHM } from '../../protocols/sr-policy/names.js';
import type { TopologyLink } from '../description.js';
import { attributesFor } from '../links.js';
import { isIsisCapture, type TopologyNode } from '../node.js';
import type { Device, Topology } from '../topology.js';

/** One way over a link. */
export interface Crossing {
  from: TopologyNode;
  /** Undefined if the far end's own advertisement was not seen. */
  to: TopologyNode | undefined;
  toName: string;
  /** Undefined for the SID of a BGP peer that names no link. */
  link: TopologyLink | undefined;
}

/** A crossing with all that a walk reads of it, since many walks share it. */
export interface Leg extends Crossing, Pick<LinkAttributes, 'teMetric' | 'delay' | 'minDelay'> {
  toDevice: Device | undefined;
  localAddress: string | undefined;
  metric: number | undefined;
  /** How many Prefix-SIDs the far end has a label for. Infinite where the input does not tell. */
  labels: number;
  attributes: LinkAttributes;
}

/** SR Policy's attributes, and for what they lack those that a Flexible Algorithm was computed with. */
function attributesOf(link: TopologyLink, algorithm: number): LinkAttributes {
  const own = attributesFor(link, 'S');
  if (algorithm < FIRST_FLEXIBLE_ALGORITHM) return own;
  const other = attributesFor(link, 'X');
  const { adminGroup, extendedAdminGroups } = (own.adminGroup ?? own.extendedAdminGroups) === undefined ? other : own;
  const { teMetric = other.teMetric, delay = other.delay, minDelay = other.minDelay, srlgs = other.srlgs } = own;
  return { teMetric, adminGroup, extendedAdminGroups, srlgs, delay, minDelay };
}

/** An IS-IS router would have said in its LSP that it has an SR Global Block. */
function labelsAt(node: TopologyNode | undefined): number {
  const sizes = node?.blocks.map((block) => block.reduce((sum, { range }) => sum + range, 0)) ?? [];
  if (sizes.length > 0) return Math.max(...sizes);
  return node && isIsisCapture(node.domain) ? 0 : Number.POSITIVE_INFINITY;
}

export function legOf(topology: Topology, { from, to, toName, link }: Crossing, algorithm = 0): Leg {
  const attributes = link ? attributesOf(link, algorithm) : {};
  const { teMetric, delay, minDelay } = attributes;
  const [toDevice, localAddress, metric] = [to && topology.deviceOf(to), link?.locals[0], link?.metric];
  return {
    from,
    to,
    toName,
    link,
    toDevice,
    localAddress,
    metric,
    labels: labelsAt(to),
    teMetric,
    delay,
    minDelay,
    attributes,
  };
}
