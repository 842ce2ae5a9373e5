import type { Segment } from '../../protocols/sr-policy/schema.js';
import { ipv6PrefixOf, isInPrefix, numberOf } from '../bits.js';
import { distinct } from '../lists.js';
import { isIsisCapture, type TopologyNode } from '../node.js';
import { isEnd } from '../srv6.js';
import type { Topology } from '../topology.js';
import { DEFAULT_ALGORITHMS, destinationOf, type Hop, type Move, outsiders, routeTo, staysOutOf } from './hop.js';
import { withdrawnNodeHop } from './withdrawn-hop.js';

/** The shortest paths to the locator that holds a SID of these routers, or else to theirs of the algorithm. */
export function toLocatorOf(topology: Topology, owners: TopologyNode[], algorithm: number, sid?: string): Move {
  const locator = owners
    .flatMap(({ locators }) => locators)
    .find((each) => each.origin === 'own' && each.algorithm === algorithm);
  const offers = ipv6PrefixOf(sid ?? locator?.prefix ?? '').flatMap(({ value }) =>
    topology.locators.longestMatch(value),
  );
  return routeTo(
    topology.nameOf(owners[0]),
    owners,
    offers.filter(({ node, binding }) => owners.includes(node) || binding.origin !== 'own'),
    algorithm,
  );
}

/** An anycast SID may lead to another router than the one that a segment names (RFC 9352 §6). */
function isShared(topology: Topology, sid: string, owners: TopologyNode[]): boolean {
  const offers = topology.locators.longestMatch(numberOf(sid));
  const [device] = topology.devicesOf(owners);
  return offers.some(
    ({ node, binding }) => binding.isAnycast || (binding.origin === 'own' && !device.nodes.includes(node)),
  );
}

/** An address that is no router ID may lie in a locator, as a loopback often does. */
function ownersOf(topology: Topology, address: string): TopologyNode[] {
  const owners = topology.owners(address);
  if (owners.length > 0) return owners;
  const advertisers = topology.advertisersOf(address);
  if (topology.devicesOf(advertisers).length === 1) return advertisers;
  const value = numberOf(address);
  return advertisers.filter(({ locators }) =>
    locators.some(({ prefix, origin }) => origin === 'own' && isInPrefix(prefix, value)),
  );
}

/** BGP-LS has a route for each SID, and OSPFv3 may have an LSA for each locator, so their silence proves less. */
function provesNoSid(node: TopologyNode, wanted: number[]): boolean {
  if (wanted.every((algorithm) => algorithm > 1 && staysOutOf(node, algorithm))) return true;
  const own = node.locators.filter(({ origin }) => origin === 'own');
  const hasLocator = own.some(({ algorithm }) => wanted.includes(algorithm));
  return node.isSilenceProof && (isIsisCapture(node.domain) ? own.length > 0 : node.domain.isFromIgp && hasLocator);
}

/** A segment of type I. */
export function endHop(topology: Topology, { node: address = '', algorithm, sid }: Segment): Hop | undefined {
  const withdrawn = withdrawnNodeHop(topology, address);
  const owners = ownersOf(topology, address);
  if (withdrawn || owners.length === 0) return withdrawn;
  const wanted = algorithm === undefined ? DEFAULT_ALGORITHMS : [algorithm];
  const all = wanted.flatMap((each) =>
    owners.flatMap(({ endSids }) => endSids).filter((end) => end.algorithm === each && isEnd(end.behavior)),
  );
  const own = all.filter((each) => !isShared(topology, each.sid, owners));
  const fitting = own.length > 0 ? own : all;
  const chosen = fitting.find((each) => each.sid === sid) ?? fitting.at(0);
  const { to, owners: names } = destinationOf(topology, owners, address);
  const excluded = outsiders(topology, owners, algorithm);
  const routers = owners.filter(({ domain }) => domain.protocol !== 'bgp');
  const hasNone = chosen === undefined && routers.length > 0 && routers.every((node) => provesNoSid(node, wanted));
  return {
    to,
    ends: owners,
    details: names && { owners: names },
    moves: [toLocatorOf(topology, owners, chosen?.algorithm ?? algorithm ?? 0, chosen?.sid)],
    sids: distinct(fitting.map((each) => each.sid)),
    algorithm: algorithm ?? chosen?.algorithm,
    lack: hasNone ? `${to} has no End SID${algorithm === undefined ? '' : ` in algorithm ${algorithm}`}` : undefined,
    isDoubtful: owners.some(({ isDoubtful }) => isDoubtful),
    problems: excluded.length === owners.length ? excluded.slice(0, 1) : [],
  };
}
