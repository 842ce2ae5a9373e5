// A network as plain data, and the same network in IS-IS, OSPFv2 and BGP-LS.
//
// Router N is rN and 192.0.2.N. Its label is 1600N, and 1680N in algorithm 128. Its link to M has label 240NM.

import { craft } from '../../src/craft/craft.js';
import { NO_CODEPOINTS } from '../../src/wire/reader.js';
import { bytes, hex, int, ip, text } from './bgp.js';
import { linkState, systemId, wideTlv } from './igp.js';
import { json } from './run.js';

export const crafted = (...messages) => craft(JSON.stringify(messages.flat(2)), 'pcap', NO_CODEPOINTS).bytes;

/** Both directions of a link. */
export const linked = (a, b, keys = {}) => [
  { from: a, to: b, metric: 10, ...keys },
  { from: b, to: a, metric: 10, ...keys },
];

/** `routers` gives keys by number; every router that a link or LAN names exists. */
export function network(links, routers = {}, lans = []) {
  const all = links.flat();
  const numbers = [...all.flatMap(({ from, to }) => [from, to]), ...lans.flat().map(({ from }) => from)];
  return {
    routers: [...new Set([...numbers, ...Object.keys(routers).map(Number)])].map((number) => ({
      number,
      base: 16000,
      algorithms: [0, 128],
      ...routers[number],
    })),
    links: all,
    lans,
  };
}

const idOf = (number) => `192.0.2.${number}`;
const systemIdOf = (number) => `0000.0000.000${number}`;
const subnetOf = ({ from, to, wire = 0 }) => `10.${wire}.${Math.min(from, to)}${Math.max(from, to)}`;
export const localAddressOf = (link) => `${link.lan === undefined ? subnetOf(link) : `10.9.${link.lan}`}.${link.from}`;
const labelOf = ({ from, to, wire = 0 }) => 24000 + 100 * wire + 10 * from + to;
const seen = ({ routers }) => routers.filter(({ isUnseen }) => !isUnseen);
const lanLinksOf = ({ lans }, number) =>
  lans.flatMap((members, lan) =>
    members.filter(({ from }) => from === number).map((link) => ({ ...link, lan, members })),
  );

const prefixSidsOf = ({ number, algorithms, anycast }) => [
  ...algorithms.map((algorithm) => ({
    prefix: `${idOf(number)}/32`,
    algorithm,
    index: number + (algorithm ? 800 : 0),
  })),
  ...(anycast ? [{ prefix: '192.0.2.100/32', algorithm: 0, index: 100 }] : []),
];

function nodeKeys(router) {
  const { number, base, algorithms, definition, keys } = router;
  const flexAlgorithms = definition && [{ algorithm: 128, metricType: 0, priority: 128, ...definition }];
  return {
    hostname: `r${number}`,
    srgb: [{ base, range: 8000 }],
    algorithms,
    flexAlgorithms,
    prefixSids: prefixSidsOf(router),
    ...keys,
  };
}

function linkKeys(link) {
  const { metric, teMetric, delay, adminGroup, flex, keys } = link;
  const range = flex?.minDelay === undefined ? {} : { maxDelay: flex.minDelay };
  return {
    localAddress: localAddressOf(link),
    metric,
    teMetric,
    delay,
    adminGroup,
    applications: flex && [{ applications: ['X'], ...flex, ...range }],
    ...(link.lan === undefined && {
      remoteAddress: `${subnetOf(link)}.${link.to}`,
      adjacencySids: [{ label: labelOf(link) }],
    }),
    ...keys,
  };
}

const NODE = { block: 32, node: 16, function: 0, argument: 80 };
const FUNCTION = { block: 32, node: 16, function: 16, argument: 64 };

/** With `srv6`, router N has the SID 2001:db8:N:: and its link to M 2001:db8:N:e00M::, both with NEXT-CSID. */
export function inIsis(model, { srv6 = false } = {}) {
  const lanId = (lan, members) => `${systemIdOf(members[0].from)}.0${lan + 1}`;
  const routers = seen(model).flatMap((router) => {
    const { number, overload, levels = [2] } = router;
    const own = [...model.links.filter(({ from }) => from === number), ...lanLinksOf(model, number)];
    return levels.map((level) => {
      const inLevel = own.filter((link) => (link.level ?? level) === level);
      const links = inLevel.map((link) => ({
        neighbor: link.members ? lanId(link.lan, link.members) : systemIdOf(link.to),
        srv6EndXSids:
          srv6 && link.to
            ? [{ sid: `2001:db8:${number}:e00${link.to}::`, behavior: 52, structure: FUNCTION }]
            : undefined,
        ...linkKeys({ ...link, flex: link.flex && { ...link.flex, srlgs: undefined } }),
      }));
      const linkSrlgs = inLevel.flatMap(({ srlgs, flex }, at) => {
        const { neighbor, localAddress, remoteAddress = '0.0.0.0' } = links[at];
        return [
          srlgs && { neighbor, localAddress, remoteAddress, srlgs },
          flex?.srlgs && { neighbor, localAddress, remoteAddress, applications: ['X'], srlgs: flex.srlgs },
        ].filter(Boolean);
      });
      const locators = [
        {
          prefix: `2001:db8:${number}::/48`,
          endSids: [{ sid: `2001:db8:${number}::`, behavior: 43, structure: NODE }],
        },
      ];
      const routerIds = [idOf(number), ...(srv6 ? [`2001:db8::${number}`] : [])];
      return {
        router: systemIdOf(number),
        level,
        routerIds,
        overload: overload || undefined,
        links,
        linkSrlgs,
        locators: srv6 ? locators : undefined,
        ...nodeKeys(router),
      };
    });
  });
  const lans = model.lans.map((members, lan) => ({
    router: systemIdOf(members[0].from),
    pseudonode: lan + 1,
    links: members
      .filter(({ isUnlisted }) => !isUnlisted)
      .map(({ from }) => ({ neighbor: systemIdOf(from), metric: 0 })),
  }));
  return crafted([...routers, ...lans].map((isis) => ({ isis })));
}

export function inOspf(model) {
  const designated = (lan, [{ from }]) => localAddressOf({ lan, from });
  const routers = seen(model).map((router) => {
    const { number, overload } = router;
    const links = [
      ...model.links
        .filter(({ from }) => from === number)
        .map((link) => ({ neighbor: idOf(link.to), srlgs: link.srlgs, ...linkKeys(link) })),
      ...lanLinksOf(model, number).map((link) => ({
        neighbor: designated(link.lan, link.members),
        linkType: 2,
        ...linkKeys(link),
      })),
    ];
    return { router: idOf(number), routerFlags: overload ? ['H'] : [], links, ...nodeKeys(router) };
  });
  const lans = model.lans.map((members, lan) => ({
    router: idOf(members[0].from),
    lsType: 2,
    linkStateId: designated(lan, members),
    prefixes: [`10.9.${lan}.0/24`],
    attachedRouters: members.filter(({ isUnlisted }) => !isUnlisted).map(({ from }) => idOf(from)),
  }));
  return crafted([...routers, ...lans].map((ospfv2) => ({ ospfv2 })));
}

// BGP-LS is laid out here, from RFC 9552, 9085, 9294 and 9351.

const optional = (code, value, size) =>
  value === undefined
    ? ''
    : wideTlv(
        code,
        [value].flat().map((each) => int(each, size)),
      );
export const descriptor = (code, id) => wideTlv(code, wideTlv(512, int(64500, 4)), wideTlv(515, id));
export const nlri = (type, ...parts) => wideTlv(type, '02', int(0, 8), ...parts);

function attributeTlvs({ teMetric, delay, minDelay, adminGroup, srlgs }) {
  return hex(
    optional(1088, adminGroup, 4),
    optional(1092, teMetric, 4),
    optional(1096, srlgs, 4),
    optional(1114, delay, 4),
    optional(1115, minDelay === undefined ? undefined : [minDelay, minDelay], 4),
  );
}

function definitionTlv({ metricType = 0, priority = 128, excludeAny, includeAny, includeAll, excludeSrlgs }) {
  const constraints = [excludeAny, includeAny, includeAll, undefined, undefined, excludeSrlgs];
  return wideTlv(
    1039,
    '80',
    int(metricType, 1),
    '00',
    int(priority, 1),
    constraints.map((words, at) => optional(1040 + at, words, 4)),
  );
}

export function inBgpLs(model) {
  const lanId = (lan, [{ from }]) => hex(systemId(from), int(lan + 1, 1));
  const ofRouters = seen(model).flatMap((router) => {
    const { number, base, algorithms, overload, definition } = router;
    const self = descriptor(256, systemId(number));
    const links = [...model.links.filter(({ from }) => from === number), ...lanLinksOf(model, number)];
    const prefixes = [...new Set(prefixSidsOf(router).map(({ prefix }) => prefix))];
    return [
      linkState(
        nlri(1, self),
        wideTlv(1024, overload ? '80' : '00'),
        wideTlv(1026, text(`r${number}`)),
        wideTlv(1028, ip(idOf(number))),
        wideTlv(1034, '8000', int(8000, 3), wideTlv(1161, int(base, 3))),
        optional(1035, algorithms, 1),
        definition ? definitionTlv(definition) : '',
      ),
      ...links.map((link) =>
        linkState(
          nlri(
            2,
            self,
            descriptor(257, link.members ? lanId(link.lan, link.members) : systemId(link.to)),
            wideTlv(259, ip(localAddressOf(link))),
          ),
          attributeTlvs(link),
          wideTlv(1095, int(link.metric, 3)),
          link.members ? '' : wideTlv(1099, '30000000', int(labelOf(link), 3)),
          link.flex ? wideTlv(1122, '04000000 10000000', attributeTlvs(link.flex)) : '',
        ),
      ),
      ...prefixes.map((prefix) =>
        linkState(
          nlri(3, self, wideTlv(265, '20', ip(prefix.replace('/32', '')))),
          ...prefixSidsOf(router)
            .filter((sid) => sid.prefix === prefix)
            .map(({ algorithm, index }) => wideTlv(1158, '00', int(algorithm, 1), '0000', int(index, 4))),
        ),
      ),
    ];
  });
  const ofLans = model.lans.flatMap((members, lan) =>
    members
      .filter(({ isUnlisted }) => !isUnlisted)
      .map(({ from }) =>
        linkState(
          nlri(2, descriptor(256, lanId(lan, members)), descriptor(257, systemId(from))),
          wideTlv(1095, '000000'),
        ),
      ),
  );
  return bytes(...ofRouters, ...ofLans);
}

/** A policy of the headend r2, or of router `at`. */
export const policyOver = (segments, { endpoint = '192.0.2.4', color = 1, at = 2, ...keys } = {}) => ({
  policy: { color, endpoint, attributes: { routeTargets: [`${idOf(at)}:0`] }, segmentLists: [segments], ...keys },
});

/** The first list of color 1, with its policy's findings and state. */
export async function walked(topology, ...messages) {
  const all = await json('policies', ...[topology].flat(), crafted(messages));
  const {
    candidatePaths: [path],
    findings,
  } = all.find(({ color }) => color === 1);
  const [list] = path.segmentLists;
  return {
    ...list,
    state: path.state,
    names: list.segments.map(({ resolved }) => resolved && [resolved.from, resolved.to].filter(Boolean).join('>')),
    route: list.walk?.route,
    ids: findings.map(({ id }) => id),
    messages: findings.map(({ message }) => message),
  };
}
