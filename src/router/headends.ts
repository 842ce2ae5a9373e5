import type { Peering } from '../protocols/bgp/peering.js';
import { targetedHeadends } from '../protocols/bgp/policy-receiver.js';
import type { BgpRecord } from '../protocols/bgp/schema.js';

const UNKNOWN_HEADEND = 'unknown';

export function receiverOf(record: BgpRecord, peering: Peering): string {
  return peering.receiver.routerId ?? record.dst ?? UNKNOWN_HEADEND;
}

/** Those that the Route Targets name or, if they name none, the receiver. */
export function headendsOf(record: BgpRecord, peering: Peering): string[] {
  const targeted = targetedHeadends(record.attributes);
  return targeted.length > 0 ? targeted : [receiverOf(record, peering)];
}
