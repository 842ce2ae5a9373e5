import { attributeTypes, OTHER_ATTRIBUTE_NAMES } from '../protocols/bgp/attribute-types.js';
import { capabilitySpace as bgpCapabilities } from '../protocols/bgp/capabilities.js';
import { AFI_NAMES, SAFI_NAMES } from '../protocols/bgp/families.js';
import { MESSAGE_CODES } from '../protocols/bgp/header.js';
import { CODES as NOTIFICATION_CODES } from '../protocols/bgp/notification.js';
import { prefixSidSpace } from '../protocols/bgp/prefix-sid.js';
import { reportSpace } from '../protocols/bgp-ls/policy-attribute.js';
import { BMP_TYPES } from '../protocols/bmp/header.js';
import { isisLinkSpace } from '../protocols/isis/reachability.js';
import { capabilitySpace as isisCapabilities, lspSpace } from '../protocols/isis/tlvs.js';
import { OSPFV2_SID_LABEL, routerInformationSpace } from '../protocols/ospf/router-information.js';
import { ospfv2Body, ospfv2LinkSpace } from '../protocols/ospf/v2.js';
import { ospfv3Body, ospfv3LinkSpace } from '../protocols/ospf/v3.js';
import { ERROR_TYPES } from '../protocols/pcep/errors.js';
import { pcepGuides } from '../protocols/pcep/guides.js';
import { MESSAGE_TYPES } from '../protocols/pcep/header.js';
import { ASSOCIATION_TYPES, OTHER_OBJECTS, SETUP_TYPES } from '../protocols/pcep/names.js';
import { classOf } from '../protocols/pcep/objects.js';
import { srMpls, srv6 } from '../protocols/pcep/segments.js';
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
import type { Codepoints, Names } from '../wire/reader.js';
import type { TlvSpace } from '../wire/tlv.js';
import {
  isisPrefixSubTlvName,
  linkStateAttributeName,
  linkStateDescriptorName,
  nodeDescriptorName,
  ospfTeLinkSubTlvName,
  ospfv2PrefixSubTlvName,
  ospfv3PrefixSubTlvName,
  pcepTlvName,
  reportSubTlvName,
} from './decoded-names.js';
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

const ofTlvs = (name: string, topic: string, space: TlvSpace): CodeSpace => ({
  name,
  topic,
  meanings: (code, codepoints) => meaningsOfTlv(space, code, codepoints),
});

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
    named('MPLS label', 'label', SPECIAL_LABELS),
    named('SRv6 endpoint behavior', 'behavior', (code) => assigned(behaviorName(code))),
  ],
  BGP: [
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
    ofTlvs('Prefix-SID attribute TLV', 'prefix-sid', prefixSidSpace),
  ],
  'BGP-LS': [
    named('NLRI TLV', 'bgp-ls', linkStateDescriptorName),
    named('Node descriptor sub-TLV', 'bgp-ls', nodeDescriptorName),
    named('Attribute TLV', 'bgp-ls', linkStateAttributeName, (code) =>
      reportSpace.spec.entries.some((entry) => entry.code === code) ? 'reports' : undefined,
    ),
    named('Sub-TLV of a report', 'reports', reportSubTlvName),
  ],
  'IS-IS': [
    ofTlvs('TLV', 'igp', lspSpace),
    ofTlvs('Link sub-TLV', 'igp', isisLinkSpace),
    named('Prefix sub-TLV', 'igp', isisPrefixSubTlvName),
    ofTlvs('Router Capability sub-TLV', 'igp', isisCapabilities),
  ],
  OSPF: [
    named('OSPFv2 LSA type', 'igp', (code) => lsaName(ospfv2Body(code, 0))),
    named('OSPFv3 LSA function', 'igp', (code) =>
      code > LAST_FUNCTION_CODE ? undefined : lsaName(ospfv3Body(code, 0)),
    ),
    ofTlvs('Router Information TLV', 'igp', routerInformationSpace(OSPFV2_SID_LABEL)),
    named('TE link sub-TLV', 'igp', ospfTeLinkSubTlvName),
    ofTlvs('OSPFv2 Extended Link sub-TLV', 'igp', ospfv2LinkSpace),
    named('OSPFv2 Extended Prefix sub-TLV', 'igp', ospfv2PrefixSubTlvName),
    {
      name: 'OSPFv3 Extended LSA sub-TLV',
      topic: 'igp',
      meanings(code, codepoints) {
        // Links and prefixes share these codes, and each decodes its own.
        const ofLink = meaningsOfTlv(ospfv3LinkSpace, code, codepoints);
        const name = ospfv3PrefixSubTlvName(code);
        return ofLink.length > 0 || name === undefined ? ofLink : [{ name }];
      },
    },
  ],
  PCEP: [
    named('Message type', 'pcep', (code) => MESSAGE_TYPES[code - 1]),
    named(
      'Object class',
      'pcep',
      (code) => classOf(code)?.types[0].layout.title ?? OTHER_OBJECTS[code],
      pcepObjectTopic,
    ),
    named('TLV', 'pcep', pcepTlvName),
    named('Subobject', 'pcep-segments', { 36: srMpls.name, 40: srv6.name }),
    named('Error type', 'pcep-errors', (code) => ERROR_TYPES[code]?.name),
    named('Path setup type', 'pcep', SETUP_TYPES),
    named('Association type', 'pcep-association', ASSOCIATION_TYPES),
  ],
  BMP: [named('Message type', 'bmp', (code) => BMP_TYPES[code])],
};
