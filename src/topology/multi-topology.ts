import type { Domain } from './description.js';

/** RFC 5120 §7.5 */
const ISIS_IPV6_UNICAST = 2;

/** A segment names no topology, so it means the one that routes the unicast traffic of its family. */
export function isDefaultTopology(mtId: number | undefined, { protocol }: Domain, isForIpv6: boolean): boolean {
  return !mtId || (mtId === ISIS_IPV6_UNICAST && protocol === 'isis' && isForIpv6);
}
