import { isNullEndpoint } from '../../protocols/sr-policy/nlri.js';
import { isIpv6 } from '../../wire/address.js';
import { numberOf } from '../bits.js';
import type { TopologyNode } from '../node.js';
import { topologyRules } from '../rules.js';
import type { Device, Topology } from '../topology.js';
import type { SegmentFault } from './faults.js';
import { type Hop, namesOf, ownersAmong } from './hop.js';

/** Those that have the address as their own or, if none does, its locator. */
function holdersOf(topology: Topology, address: string): TopologyNode[] {
  const owners = topology.owners(address);
  if (owners.length > 0 || !isIpv6(address)) return owners;
  return ownersAmong(topology.locators.longestMatch(numberOf(address)));
}

/** A policy to the null endpoint may end anywhere (RFC 9256 §2.1). */
export function hasEndpoint(topology: Topology, device: Device, endpoint: string | undefined): boolean {
  if (endpoint === undefined) return false;
  const isOfDevice = (node: TopologyNode): boolean => device.nodes.includes(node);
  const holders = holdersOf(topology, endpoint);
  // A border router also advertises the prefixes of others, so that counts only where nobody has the address itself.
  return isNullEndpoint(endpoint) || (holders.length > 0 ? holders : topology.advertisersOf(endpoint)).some(isOfDevice);
}

/** `position` is where the list ends, by its `last` segment that moves the packet: at each router if `isExact`. */
export function endpointFault(
  topology: Topology,
  position: readonly Device[],
  isExact: boolean,
  last: Hop,
  endpoint: string,
): SegmentFault | undefined {
  const astray = position.filter((device) => !hasEndpoint(topology, device, endpoint));
  if (astray.length === 0 || (!isExact && astray.length < position.length)) return undefined;
  // A path through a BGP peer is named after the router where it leaves the network, or after the peer.
  if (last.start?.domain.protocol === 'bgp' && hasEndpoint(topology, topology.deviceOf(last.start), endpoint))
    return undefined;
  const holders = topology.devicesOf(holdersOf(topology, endpoint));
  if (holders.length === 0) return undefined;
  const message = `${astray.length < position.length ? 'has a branch that ' : ''}ends at ${namesOf(astray)}, but the endpoint ${endpoint} is ${namesOf(holders) === endpoint ? 'another router' : namesOf(holders)}`;
  return { rule: topologyRules['path-misses-endpoint'], message };
}
