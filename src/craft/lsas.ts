import { LINK_ATTRIBUTE_KEYS } from '../protocols/igp/link-attributes.js';
import { OPAQUE_TYPES } from '../protocols/ospf/v2.js';
import { LS_TYPES } from '../protocols/ospf/v2-base.js';
import { FUNCTION_CODES } from '../protocols/ospf/v3.js';
import { noteIdleKey } from './igp.js';
import type { InputNode } from './input-node.js';
import { prefixEntriesOf } from './prefix-entries.js';

// Which LSAs an advertisement stands for.

const AREA_OPAQUE = 10;
/** Flooded through the area, even by routers that do not know the type. */
const AREA_SCOPE = 0xa000;
const NODE_KEYS = [
  'hostname',
  'srgb',
  'srlb',
  'algorithms',
  'msds',
  'flexAlgorithms',
  'abilities',
  'nodeTags',
  'srv6Flags',
  'unknown',
];
/** The maximum bandwidth alone needs no TE LSA (RFC 9492 §7). */
const TE_KEYS = LINK_ATTRIBUTE_KEYS.filter((key) => key !== 'maxBandwidth');

type Kind = keyof typeof FUNCTION_CODES;
const OPAQUE_KINDS: Partial<Record<Kind, number>> = OPAQUE_TYPES;

/** Where the type of an LSA settles it. */
function usualLinkStateId(lsa: InputNode, version: number): InputNode | string | undefined {
  if (version === 3) return '0.0.0.0';
  const lsType = lsa.get('lsType').uint(8);
  if (lsType === LS_TYPES.router) return lsa.get('router');
  if (lsType === LS_TYPES.asbrSummary) return lsa.has('boundaryRouter') ? lsa.get('boundaryRouter') : undefined;
  const [entry] = LS_TYPES.ofPrefix.includes(lsType) ? lsa.get('prefixEntries').items() : [];
  return entry?.get('prefix').prefix(4).address.join('.');
}

/** With `lsType` it is one LSA. Otherwise it takes some for the router, and some for each link and each prefix. */
export function splitIntoLsas(advertisement: InputNode, version: number): InputNode[] {
  const prefixEntries = prefixEntriesOf(advertisement);
  const whole = advertisement.with({ prefixEntries });
  noteIdleKey(advertisement, ['prefixAttributes'], 'mtId', 'an OSPF prefix has no topology');
  if (version === 3) noteIdleKey(advertisement, ['prefixSids'], 'mtId', 'an OSPFv3 Prefix-SID has no topology');
  if (advertisement.has('lsType')) return [whole.withDefaults({ linkStateId: usualLinkStateId(whole, version) })];
  if (version === 3) noteIdleKey(advertisement, ['prefixSids'], 'routeType', 'in OSPFv3 it follows from lsType');
  const lsa = (kind: Kind, index: number, keys: Record<string, unknown>): InputNode =>
    advertisement.with({
      lsType: version === 2 ? AREA_OPAQUE : AREA_SCOPE | FUNCTION_CODES[kind],
      linkStateId: `${version === 2 ? OPAQUE_KINDS[kind] : 0}.0.${index >> 8}.${index & 0xff}`,
      ...(kind !== 'routerInformation' && { unknown: undefined }),
      ...keys,
    });
  const links = advertisement.get('links').items();
  const engineered = links.filter((link) => TE_KEYS.some((key) => link.has(key)));
  // In OSPFv3 the metrics are in the LSAs that hold the SIDs.
  const needsRouterLsa =
    version === 2 &&
    (whole.has('routerFlags') || whole.has('prefixMetrics') || links.some((link) => link.has('metric')));
  const stubs = prefixEntries.filter((entry) => !entry.has('routeType'));
  return [
    ...(needsRouterLsa
      ? [whole.with({ lsType: LS_TYPES.router, linkStateId: whole.get('router'), prefixEntries: stubs })]
      : []),
    ...(NODE_KEYS.some((key) => advertisement.has(key)) ? [lsa('routerInformation', 0, {})] : []),
    ...links.map((link, index) => lsa('link', index + 1, { links: [link] })),
    ...(advertisement.has('routerIds') ? [lsa('trafficEngineering', 0, { links: undefined })] : []),
    ...engineered.map((link, index) =>
      lsa('trafficEngineering', index + 1, { links: [link.with({ unknown: undefined })], routerIds: undefined }),
    ),
    ...prefixEntries.map((entry, index) =>
      lsa('prefix', index + 1, { prefixEntries: [entry], prefixRanges: undefined }),
    ),
    ...(advertisement.has('prefixRanges') ? [lsa('prefix', 0, {})] : []),
    ...(version === 3 && advertisement.has('locators') ? [lsa('locator', 0, {})] : []),
  ];
}
