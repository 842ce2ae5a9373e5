import { u32At, uintAt } from '../../wire/octets.js';
import { EVPN, L2VPN } from '../services/evpn.js';
import type { Attributes, Route } from './schema.js';

// Which SRv6 Service TLV serves a route, and which label field holds the transposed bits (RFC 9252 §5, §6).

export interface LabelField {
  service: 'srv6L3Service' | 'srv6L2Service';
  /** The size of the label field; 0 where the route has none. */
  bits: 0 | 20 | 24;
  value: number;
  /** The part of the SID that the field may carry. */
  part: 'function' | 'argument';
}

const [AUTO_DISCOVERY, MAC_IP, INCLUSIVE_MULTICAST, IP_PREFIX] = [1, 2, 3, 5];
/** Offsets from an EVPN route's type octet (RFC 7432 §7). */
const [ETHERNET_TAG_AT, IP_LENGTH_AT] = [20, 31];
const PER_SEGMENT_TAG = 0xffffffff;
const ESI_LABEL = '0601';
const LABEL_SIZE = 3;

function evpnField(
  service: LabelField['service'],
  bytes: Buffer,
  at: number,
  part: LabelField['part'] = 'function',
): LabelField {
  const isPresent = at >= 0 && at + LABEL_SIZE <= bytes.length;
  return { service, bits: isPresent ? 24 : 0, value: isPresent ? uintAt(bytes, at, LABEL_SIZE) : 0, part };
}

function evpnFields(route: Buffer, { extendedCommunities, pmsiTunnel }: Attributes): LabelField[] {
  const last = route.length - LABEL_SIZE;
  switch (route[0]) {
    case AUTO_DISCOVERY: {
      if (u32At(route, ETHERNET_TAG_AT) !== PER_SEGMENT_TAG) return [evpnField('srv6L2Service', route, last)];
      const community = extendedCommunities?.find(({ raw }) => raw.startsWith(ESI_LABEL));
      return [evpnField('srv6L2Service', Buffer.from(community?.raw ?? '', 'hex'), 5, 'argument')];
    }
    case MAC_IP: {
      const first = IP_LENGTH_AT + 1 + (route[IP_LENGTH_AT] >> 3);
      return [evpnField('srv6L2Service', route, first), evpnField('srv6L3Service', route, first + LABEL_SIZE)];
    }
    case INCLUSIVE_MULTICAST:
      return [evpnField('srv6L2Service', Buffer.from(pmsiTunnel?.raw ?? '', 'hex'), 2)];
    case IP_PREFIX:
      return [evpnField('srv6L3Service', route, last)];
    default:
      return [];
  }
}

/** The route's own service comes first. None for a route that carries no service. */
export function labelFieldsOf({ afi, safi, labels, prefix, raw }: Route, attributes: Attributes): LabelField[] {
  if (afi === L2VPN && safi === EVPN) return evpnFields(Buffer.from(raw ?? '', 'hex'), attributes);
  if (afi > 2 || prefix === undefined) return [];
  return [{ service: 'srv6L3Service', bits: labels ? 20 : 0, value: labels?.[0] ?? 0, part: 'function' }];
}
