import { attributeTypes, OTHER_ATTRIBUTE_NAMES } from '../protocols/bgp/attribute-types.js';
import { capabilitySpace as bgpCapabilities } from '../protocols/bgp/capabilities.js';
import { AFI_NAMES, SAFI_NAMES } from '../protocols/bgp/families.js';
import { BGP_PORT, MESSAGE_CODES } from '../protocols/bgp/header.js';
import { CODES as NOTIFICATION_CODES } from '../protocols/bgp/notification-codes.js';
import { prefixSidSpace } from '../protocols/bgp/prefix-sid.js';
import { attributeSpace } from '../protocols/bgp-ls/attribute.js';
import { ipv4Descriptors, nodeSpace } from '../protocols/bgp-ls/nlri.js';
import { reportSpace } from '../protocols/bgp-ls/policy-attribute.js';
import { BMP_TYPES } from '../protocols/bmp/header.js';
import { prefixSpace as isisPrefixSpace } from '../protocols/isis/prefixes.js';
import { isisLinkSpace } from '../protocols/isis/reachability.js';
import { capabilitySpace as isisCapabilities, lspSpace } from '../protocols/isis/tlvs.js';
import { OSPFV2_SID_LABEL, routerInformationSpace } from '../protocols/ospf/router-information.js';
import { ospfv2TrafficEngineering } from '../protocols/ospf/traffic-engineering.js';
import { ospfv2Body, ospfv2LinkSpace, prefixSpace as ospfv2PrefixSpace } from '../protocols/ospf/v2.js';
import { ospfv3Body, ospfv3LinkSpace, prefixSpace as ospfv3PrefixSpace } from '../protocols/ospf/v3.js';
import { ERROR_TYPES } from '../protocols/pcep/errors.js';
import { pcepGuides } from '../protocols/pcep/guides.js';
import { MESSAGE_TYPES, PCEP_PORT } from '../protocols/pcep/header.js';
import { ASSOCIATION_TYPES, OTHER_OBJECTS, SETUP_TYPES } from '../protocols/pcep/names.js';
import { classOf, OBJECT_CLASSES } from '../protocols/pcep/objects.js';
import { srMpls, srv6 } from '../protocols/pcep/segments.js';
import { vendorObject } from '../protocols/pcep/tlvs.js';
import {
  algorithmName,
  behaviorName,
  ENLP,
  FIRST_FLEXIBLE_ALGORITHM,
  METRIC_TYPES,
  SPECIAL_LABELS,
  TUNNEL_TYPES,
} from '../protocols/sr-policy/names.js';
import { REQUEST_DISTINGUISHER, REQUEST_MARKER } from '../protocols/sr-policy/nlri.js';
import type { Layout } from '../wire/layout.js';
import { spacesWithin } from '../wire/nested.js';
import { type Codepoints, type Names, NO_CODEPOINTS } from '../wire/reader.js';
import type { Tlv, TlvSpace } from '../wire/tlv.js';
import { type Meaning, meaningsInPolicy, meaningsInSegmentList, meaningsOfTlv } from './tlv-meanings.js';

/** One set of numbers. Its names come from the table that the decoder uses. */
export interface CodeSpace {
  name: string;
  /** For a meaning that has no page of its own. */
  topic: string;
  meanings(code: number, codepoints: Codepoints): Meaning[];
}

function named(name: string, topic: string, names: Names, topicOf?: (code: number) => string | undefined): CodeSpace {
  return {
    name,
    topic,
    meanings(code) {
      const found = typeof names === 'function' ? names(code) : names[code];
      return found === undefined ? [] : [{ name: found, topic: topicOf?.(code) }];
    },
  };
}

/** Several parents may share one set of codes, and each decode their own part of it. */
const ofTlvs = (name: string, topic: string, ...spaces: TlvSpace[]): CodeSpace => ({
  name,
  topic,
  meanings: (code, codepoints) =>
    spaces.map((space) => meaningsOfTlv(space, code, codepoints)).find(({ length }) => length > 0) ?? [],
});

const within = (parents: readonly Tlv[]): TlvSpace[] => parents.flatMap(({ layout }) => spacesWithin(layout));

const linkStateAttribute = attributeSpace('isis');

/** Some tables have a word for codes that mean nothing. */
const assigned = (name: string | undefined): string | undefined =>
  /^(unassigned|reserved|private use)$/.test(name ?? '') ? undefined : name;

/** An LSA that has no name is called by its number. */
function lsaName(body: Layout | string): string | undefined {
  if (typeof body !== 'string') return body.title;
  return /\d/.test(body) ? undefined : body;
}

const LAST_FUNCTION_CODE = 0x1fff;

function pcepObjectTopic(code: number): string | undefined {
  const title = classOf(code)?.types[0].layout.title ?? '';
  return pcepGuides().find(({ aliases }) => aliases.includes(title))?.topic;
}

/** By protocol, SR Policy first. */
export const codeSpaces: Record<string, readonly CodeSpace[]> = {
  'SR Policy': [
    { name: 'Segment List sub-TLV', topic: 'segment-types', meanings: meaningsInSegmentList },
    { name: 'Tunnel sub-TLV', topic: 'tunnel-encapsulation', meanings: meaningsInPolicy },
    named('Tunnel type', 'tunnel-encapsulation', TUNNEL_TYPES),
    named('Distinguisher', 'request', { [REQUEST_DISTINGUISHER]: `${REQUEST_MARKER}, which marks a request` }),
    named('ENLP value', 'enlp', ENLP),
    named('Metric type, also in PCEP', 'metric', METRIC_TYPES),
  ],
  'Segment Routing': [
    named(
      'Algorithm',
      'algorithm',
      (code) => (code < 256 ? assigned(algorithmName(code)) : undefined),
      (code) => (code >= FIRST_FLEXIBLE_ALGORITHM ? 'flex-algo' : undefined),
    ),
    named('MPLS label', 'null-label', SPECIAL_LABELS),
    named('SRv6 endpoint behavior', 'behavior', (code) => assigned(behaviorName(code))),
  ],
  BGP: [
    named('TCP port', 'bgp', { [BGP_PORT]: 'BGP' }),
    named('Message type', 'bgp', (code) => Object.entries(MESSAGE_CODES).find(([, each]) => each === code)?.[0]),
    named(
      'Path attribute',
      'bgp',
      (code) => attributeTypes.find((type) => type.code === code)?.name ?? OTHER_ATTRIBUTE_NAMES[code],
    ),
    named('AFI', 'safi', AFI_NAMES),
    named('SAFI', 'safi', SAFI_NAMES),
    ofTlvs('Capability', 'bgp', bgpCapabilities),
    named('NOTIFICATION error', 'error-notification', NOTIFICATION_CODES),
    ofTlvs('Prefix-SID attribute TLV', 'bgp', prefixSidSpace),
  ],
  'BGP-LS': [
    ofTlvs('NLRI TLV', 'bgp-ls', ipv4Descriptors),
    ofTlvs('Node descriptor sub-TLV', 'bgp-ls', nodeSpace),
    named(
      'Attribute TLV',
      'bgp-ls',
      (code) => meaningsOfTlv(linkStateAttribute, code, NO_CODEPOINTS)[0]?.name,
      (code) => (reportSpace.spec.entries.some((entry) => entry.code === code) ? 'reports' : undefined),
    ),
    ofTlvs('Sub-TLV of a report', 'reports', ...within(reportSpace.spec.entries)),
  ],
  'IS-IS': [
    ofTlvs('TLV', 'igp', lspSpace),
    ofTlvs('Link sub-TLV', 'igp', isisLinkSpace),
    ofTlvs('Prefix sub-TLV', 'igp', isisPrefixSpace),
    ofTlvs('Router Capability sub-TLV', 'igp', isisCapabilities),
  ],
  OSPF: [
    named('OSPFv2 LSA type', 'igp', (code) => lsaName(ospfv2Body(code, 0))),
    named('OSPFv3 LSA function', 'igp', (code) =>
      code > LAST_FUNCTION_CODE ? undefined : lsaName(ospfv3Body(code, 0)),
    ),
    ofTlvs('Router Information TLV', 'igp', routerInformationSpace(OSPFV2_SID_LABEL)),
    ofTlvs('TE link sub-TLV', 'igp', ...within(spacesWithin(ospfv2TrafficEngineering)[0].spec.entries)),
    ofTlvs('OSPFv2 Extended Link sub-TLV', 'igp', ospfv2LinkSpace),
    ofTlvs('OSPFv2 Extended Prefix sub-TLV', 'igp', ospfv2PrefixSpace),
    ofTlvs('OSPFv3 Extended LSA sub-TLV', 'igp', ospfv3LinkSpace, ospfv3PrefixSpace),
  ],
  PCEP: [
    named('TCP port', 'pcep', { [PCEP_PORT]: 'PCEP' }),
    named('Message type', 'pcep', (code) => MESSAGE_TYPES[code - 1]),
    named(
      'Object class',
      'pcep',
      (code) => classOf(code)?.types[0].layout.title ?? OTHER_OBJECTS[code],
      pcepObjectTopic,
    ),
    // The TLVs of a vendor's object have that vendor's codes.
    ofTlvs(
      'TLV',
      'pcep',
      ...within(OBJECT_CLASSES.map(({ types }) => types[0]).filter((each) => each !== vendorObject)),
    ),
    named('Subobject', 'pcep-segments', { 36: srMpls.name, 40: srv6.name }),
    named('Error type', 'pcep-errors', (code) => ERROR_TYPES[code]?.name),
    named('Path setup type', 'pcep', SETUP_TYPES),
    named('Association type', 'pcep-association', ASSOCIATION_TYPES),
  ],
  BMP: [named('Message type', 'bmp', (code) => BMP_TYPES[code])],
};
