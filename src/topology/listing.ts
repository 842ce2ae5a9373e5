import { isInPrefix, numberOf } from './bits.js';
import type { AdvertisedSrv6Sid, TopologyLink } from './description.js';
import { labelsOf } from './labels.js';
import { isSameLink } from './links.js';
import { distinct, distinctBy } from './lists.js';
import { isArea, type TopologyNode } from './node.js';
import type { ListedLink, ListedNode } from './schema.js';
import { crossingOf } from './segments/crossing.js';
import type { Device, Topology } from './topology.js';

// The lines of `srdissect topology`: one for each router, whichever protocols describe it.

const orNone = <Item>(items: Item[] | undefined): Item[] | undefined => (items?.length ? items : undefined);
const listedSid = ({ sid, behavior, algorithm, structure }: AdvertisedSrv6Sid) => ({
  sid,
  behavior,
  algorithm,
  structure,
});

/** On a LAN, each other router; or the LAN itself, where nothing shows who is on it. */
function neighborsOver(topology: Topology, node: TopologyNode, link: TopologyLink): (string | undefined)[] {
  if (link.lan === undefined) return [undefined];
  const members = topology.lan(node.domain, link.lan)?.links.filter(({ scope }) => scope === link.scope);
  const ids = distinct((members ?? [...link.sids, ...(link.endXSids ?? [])]).map(({ neighbor }) => neighbor));
  const others = ids.filter((id) => id !== node.id);
  return others.length > 0 ? others : [undefined];
}

function listLink(
  topology: Topology,
  node: TopologyNode,
  link: TopologyLink,
  neighbor: string | undefined,
): ListedLink {
  const { to, toName } = crossingOf(topology, node, link, neighbor);
  const leadsThere = (sid: { neighbor?: string }): boolean =>
    link.lan === undefined || crossingOf(topology, node, link, sid.neighbor).toName === toName;
  const isListedBack = ({ isRouted, scope, lan, neighbor: id }: TopologyLink): boolean =>
    isRouted === true && scope === link.scope && (link.lan === undefined ? id === node.id : lan === link.lan);
  const isFarEndWhole = to?.domain.key === node.domain.key && to.memberships.get(link.scope)?.isWhole;
  const members = link.lan === undefined ? undefined : topology.lan(node.domain, link.lan)?.links;
  const isOffLan = members?.every((member) => member.neighbor !== node.id);
  const sids = [...link.sids, ...(link.peerSetSids ?? [])].filter(leadsThere);
  return {
    to: toName,
    lan: link.lan?.replace('LAN ', ''),
    area: isArea(link.scope) ? link.scope : undefined,
    mtId: link.mtId || undefined,
    localAddress: link.locals[0],
    remoteAddress: link.remotes[0],
    localInterfaceId: link.localInterfaceId,
    metric: link.metric,
    ...link.attributes,
    applications: orNone([...(link.applications ?? []), ...(link.riskGroups ?? [])]),
    adjacencySids: orNone(
      sids.map((sid) => ({ label: labelsOf(sid, node.blocks)[0], index: sid.index, algorithm: sid.algorithm })),
    ),
    srv6EndXSids: orNone(link.endXSids?.filter(leadsThere).map(listedSid)),
    oneWay: (link.isRouted && (isOffLan || (isFarEndWhole && !to.links.some(isListedBack)))) || undefined,
    unseen: to === undefined || undefined,
  };
}

/** BGP-LS repeats what the IGP has said, so its links are left out where the IGP's own are there. */
function linksOf(topology: Topology, { nodes }: Device): ListedLink[] {
  const isRepeat = (node: TopologyNode, link: TopologyLink): boolean =>
    nodes
      .slice(0, nodes.indexOf(node))
      .filter(({ domain }) => domain.protocol === node.domain.protocol)
      .some(({ links }) =>
        links.some(
          (other) =>
            other.neighbor === link.neighbor && other.scope === link.scope && isSameLink(other, link) !== false,
        ),
      );
  return nodes.flatMap((node) =>
    node.links
      .filter((link) => !isRepeat(node, link))
      .flatMap((link) =>
        neighborsOver(topology, node, link).map((neighbor) => listLink(topology, node, link, neighbor)),
      ),
  );
}

function locatorsOf({ nodes }: Device): ListedNode['locators'] {
  const own = nodes.flatMap(({ locators }) => locators).filter(({ origin }) => origin === 'own');
  const sids = distinctBy(
    nodes.flatMap(({ endSids }) => endSids),
    ({ sid }) => sid,
  );
  return distinctBy(own, ({ prefix }) => prefix).map(({ prefix, algorithm }) => ({
    prefix,
    algorithm,
    endSids: sids.filter(({ sid }) => isInPrefix(prefix, numberOf(sid))).map(listedSid),
  }));
}

function listDevice(topology: Topology, device: Device): ListedNode {
  const { name, nodes } = device;
  const areas = nodes.flatMap(({ memberships }) => [...memberships].filter(([scope]) => isArea(scope)));
  const definitions = nodes.flatMap(({ memberships }) => [...memberships.values()].flatMap((each) => each.definitions));
  const bindings = nodes.flatMap((node) =>
    node.bindings
      .filter(({ origin }) => origin !== 'relayed')
      .map(({ prefix, index, algorithm, size, label }) => ({
        prefix,
        label: labelsOf({ label, index }, node.blocks)[0],
        index,
        algorithm,
        size: size > 1 ? size : undefined,
      })),
  );
  const isShown = (scope: string): boolean => areas.some(([other, { isWhole }]) => other === scope && isWhole);
  return {
    name,
    ids: distinct(nodes.map(({ id }) => id)),
    sources: distinct(
      nodes.map(({ domain: { isFromIgp, protocol } }) =>
        isFromIgp && protocol !== 'bgp' && protocol !== 'other' ? protocol : 'bgp-ls',
      ),
    ),
    areas: distinct(areas.map(([scope]) => scope)).sort(),
    routerIds: distinct(
      nodes.flatMap(({ routerIds, id, domain }) =>
        domain.protocol.startsWith('ospf') ? [id, ...routerIds] : routerIds,
      ),
    ),
    overload: areas.some(([, { overloadedIn }]) => overloadedIn.includes(0)) || undefined,
    partial: areas.some(([scope]) => !isShown(scope)) || undefined,
    srgb: (nodes.flatMap(({ blocks }) => blocks)[0] ?? []).map(({ base, range }) => ({ base, range })),
    algorithms: distinct(nodes.flatMap(({ algorithms = [] }) => algorithms)),
    flexAlgorithms: orNone(distinctBy(definitions, (each) => JSON.stringify(each))),
    msd: distinct(nodes.map(({ msd }) => msd))[0],
    srv6Msd: distinct(nodes.map(({ srv6Msd }) => srv6Msd))[0],
    prefixSids: distinctBy(bindings, ({ prefix, index, algorithm }) => `${prefix} ${index} ${algorithm}`),
    locators: locatorsOf(device),
    links: linksOf(topology, device),
  };
}

/** By name, with the numbers in it as numbers. */
export function listNodes(topology: Topology): ListedNode[] {
  const { compare } = new Intl.Collator('en', { numeric: true });
  return topology
    .devicesOf([...topology.routers()])
    .sort((a, b) => compare(a.name, b.name) || compare(a.nodes[0].key, b.nodes[0].key))
    .map((device) => listDevice(topology, device));
}
