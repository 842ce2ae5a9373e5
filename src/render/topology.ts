import { FLEX_METRICS } from '../protocols/igp/flex-algorithm.js';
import { describeRange } from '../protocols/igp/node-tlvs.js';
import type { FlexAlgorithm, LinkAttributes } from '../protocols/igp/schema.js';
import { behaviorName } from '../protocols/sr-policy/names.js';
import type { ListedLink, ListedNode } from '../topology/schema.js';
import { describeDelay } from '../topology/words.js';
import { hexNumber, printable } from '../wire/text.js';
import { hanging, heading } from './fit.js';
import type { Screen } from './screen.js';

const SOURCES = { isis: 'IS-IS', ospfv2: 'OSPFv2', ospfv3: 'OSPFv3', 'bgp-ls': 'BGP-LS' };
const APPLICATIONS: Record<string, string> = { R: 'RSVP-TE', S: 'SR Policy', F: 'LFA', X: 'Flexible Algorithm' };

const phrase = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(', ');
const masks = (words: readonly number[]): string => words.map((word) => hexNumber(word, 4)).join(' ');
const inAlgorithm = (algorithm: number | undefined): string => (algorithm ? ` (algorithm ${algorithm})` : '');

function describeAttributes({
  teMetric,
  delay,
  minDelay,
  adminGroup,
  extendedAdminGroups,
  srlgs,
}: LinkAttributes): string {
  const groups = extendedAdminGroups ?? [adminGroup ?? 0];
  return phrase(
    teMetric !== undefined && `TE metric ${teMetric}`,
    delay !== undefined && describeDelay(delay),
    minDelay !== undefined && minDelay !== delay && `minimum delay ${describeDelay(minDelay)}`,
    groups.some(Boolean) && `groups ${masks(groups)}`,
    !!srlgs?.length && `SRLG ${srlgs.join(' ')}`,
  );
}

function describeDefinition(definition: FlexAlgorithm): string {
  const { algorithm, metricType, priority, excludeAny, includeAny, includeAll, excludeSrlgs, unknown } = definition;
  return phrase(
    `algorithm ${algorithm}: ${FLEX_METRICS[metricType] ?? `metric type ${metricType}`}`,
    excludeAny && `no link of ${masks(excludeAny)}`,
    includeAny && `links with one of ${masks(includeAny)}`,
    includeAll && `links with all of ${masks(includeAll)}`,
    excludeSrlgs && `no link of SRLG ${excludeSrlgs.join(' ')}`,
    unknown && 'further constraints',
    `priority ${priority}`,
  );
}

const describeSrv6Sid = ({ sid, behavior }: { sid: string; behavior: number }): string =>
  `${sid} ${behaviorName(behavior)?.replaceAll(',', '') ?? `behavior ${behavior}`}`;

function describeLink(link: ListedLink, hasAreas: boolean, screen: Screen): string[] {
  const { to, lan, area, mtId, localAddress, localInterfaceId, metric, adjacencySids = [], srv6EndXSids = [] } = link;
  const own = describeAttributes(link);
  const head = phrase(
    localAddress ? `from ${localAddress}` : !!localInterfaceId && `from interface ${localInterfaceId}`,
    lan && `across the LAN ${lan}`,
    hasAreas && area,
    mtId !== undefined && `topology ${mtId}`,
    metric !== undefined && `metric ${metric}`,
    own,
    link.oneWay && screen.warning('one way only'),
    link.unseen && screen.warning('far end not seen'),
  );
  const sids = phrase(
    ...adjacencySids.map(
      ({ label, index, algorithm }) =>
        `${label === undefined ? `index ${index}` : `label ${label}`}${inAlgorithm(algorithm)}`,
    ),
    ...srv6EndXSids.map((sid) => describeSrv6Sid(sid) + inAlgorithm(sid.algorithm)),
  );
  const apart = (link.applications ?? [])
    .filter((each) => !each.legacy && describeAttributes(each) !== own)
    .map((each) => {
      const names = each.anyApplication
        ? 'any application'
        : each.applications.map((letter) => APPLICATIONS[letter]).join(' and ');
      return `for ${names || "a user's application"}: ${describeAttributes(each) || 'nothing set'}`;
    });
  return [
    hanging('  → ', `${screen.value(printable(to))}  ${head}`.trimEnd(), screen),
    ...[sids, ...apart].map((line) => line && hanging('      ', line, screen)),
  ];
}

export function renderNode(node: ListedNode, screen: Screen): string {
  const { name, ids, routerIds, sources, areas, srgb, algorithms, msd, srv6Msd, prefixSids, locators, links } = node;
  const head = phrase(
    ...[...new Set([...ids, ...routerIds])].filter((id) => id !== name),
    [sources.map((source) => SOURCES[source]).join(' and '), ...areas].join(' '),
    node.overload && screen.warning('overloaded'),
    node.partial && screen.warning('not all its links are seen'),
  );
  const facts = [
    phrase(
      srgb.length > 0 && `SRGB ${srgb.map(describeRange).join(' and ')}`,
      algorithms.length > 0 && `algorithms ${algorithms.join(' ')}`,
      msd !== undefined && `MSD ${msd}`,
      srv6Msd !== undefined && `SRv6 MSD ${srv6Msd}`,
    ),
    ...(node.flexAlgorithms ?? []).map((definition) => `defines ${describeDefinition(definition)}`),
    ...prefixSids.map(({ prefix, label, index, algorithm, size }) =>
      phrase(
        `${prefix}${size ? ` and the next ${size - 1}, mapped` : ''}${inAlgorithm(algorithm)}`,
        index !== undefined && `index ${index}`,
        label !== undefined && `label ${label}`,
      ),
    ),
    ...locators.map(({ prefix, algorithm, endSids }) =>
      phrase(`locator ${prefix}${inAlgorithm(algorithm)}`, ...endSids.map(describeSrv6Sid)),
    ),
  ];
  return [
    heading(`${screen.strong(printable(name))}  ${head}`, screen),
    ...facts.map((fact) => fact && hanging('  ', fact, screen)),
    ...links.flatMap((link) => describeLink(link, areas.length > 1, screen)),
    '\n',
  ].join('');
}
