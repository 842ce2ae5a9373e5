import { ipv4, u8, u24 } from '../../wire/codec.js';
import { field, shown } from '../../wire/field.js';
import { Layout } from '../../wire/layout.js';
import { nestedWithLength } from '../../wire/nested.js';
import { hexNumber } from '../../wire/text.js';
import { TlvSpace } from '../../wire/tlv.js';
import { applicationAttributes } from '../igp/applications.js';
import { systemId } from '../igp/identifiers.js';
import { contained } from '../igp/length-faults.js';
import { attributeTlvs, measurementsFrom } from '../igp/link-attributes.js';
import { hintAtDraftSid } from '../igp/link-tlvs.js';
import { maximumSidDepth } from '../igp/node-tlvs.js';
import { igpRules } from '../igp/rules.js';
import type { IgpLink } from '../igp/schema.js';
import { adjacencySid, lanNeighbor, sidAlgorithm, sidFlags, sidWeight } from '../igp/sids.js';
import { namesFrom } from '../sr-policy/names.js';
import { reachability } from './entries.js';
import { ISIS_FRAMING } from './framing.js';
import { linkIdentifierTlvs, neighborId } from './link-identity.js';
import { narrowLinks } from './narrow.js';
import { endXSids } from './srv6.js';

const { adjacency } = sidFlags.isis;
const NO_PADDING =
  'The figure puts the algorithm alone on a row, which looks like three octets of padding. There is none.';

const attributes = [
  ...attributeTlvs('RFC 5305 §3', {
    adminGroup: 3,
    maxBandwidth: 9,
    reservableBandwidth: 10,
    unreservedBandwidth: 11,
    shortTeMetric: 18,
  }),
  ...attributeTlvs('RFC 7308 §2.1', { extendedAdminGroups: 14 }),
  ...attributeTlvs('RFC 8570 §4', measurementsFrom(33)),
];

export const isisLinkSpace: TlvSpace = new TlvSpace({
  ...ISIS_FRAMING,
  rules: { ...ISIS_FRAMING.rules, repeated: { ...igpRules['igp-repeated'], reference: 'RFC 5305 §3' } },
  entries: [
    ...linkIdentifierTlvs,
    maximumSidDepth(15, 'RFC 8491 §3'),
    adjacencySid({ code: 31, reference: 'RFC 8667 §2.2.1', fields: [adjacency, sidWeight] }),
    adjacencySid({ code: 32, reference: 'RFC 8667 §2.2.2', fields: [adjacency, sidWeight, lanNeighbor(systemId)] }),
    adjacencySid({
      code: 200,
      reference: '4.1.1',
      fields: [adjacency, sidWeight, sidAlgorithm],
      draft: { codepoint: 'isis.adj-sid-algo', errata: [NO_PADDING] },
    }),
    adjacencySid({
      code: 201,
      reference: '4.1.2',
      fields: [adjacency, sidWeight, sidAlgorithm, lanNeighbor(systemId)],
      draft: {
        codepoint: 'isis.lan-adj-sid-algo',
        neighbor: '0000.0000.0003',
        errata: [
          NO_PADDING,
          'The length is given only as "variable". With a system ID of 6 octets it is 12 or 13.',
          'The IANA table allows this form in TLV 141, which §4.1 and RFC 8667 rule out. It is decoded there, with a warning.',
        ],
      },
    }),
    ...attributes,
    applicationAttributes(16, 'RFC 9479 §4.2', 'octets', contained(ISIS_FRAMING, 'RFC 9479 §4.2'), attributes),
    ...endXSids,
  ],
  names: namesFrom(24, ['Remote AS', 'IPv4 remote ASBR', 'IPv6 remote ASBR']),
  onUnknown: (reader, unknown, at) => hintAtDraftSid(isisLinkSpace, reader, unknown, at),
});

const metric = field('metric', 'Metric', u24, 'The cost of the link.', { fallback: 10 });
const linkSubTlvs = nestedWithLength(isisLinkSpace, 'Addresses, SIDs and traffic engineering data of the link.');

const neighborLayout = Layout.of<IgpLink>({
  title: 'Neighbor',
  reference: 'RFC 5305 §3',
  fields: [neighborId, metric, linkSubTlvs],
  summary: (link) => link.neighbor,
});

const interAsLayout = Layout.of<IgpLink>({
  title: 'Inter-AS link',
  reference: 'RFC 9346 §3.2',
  fields: [
    field('neighbor', 'Router ID', ipv4, 'The router that has the link to the other AS.'),
    metric,
    shown('Control', u8, 'How far the TLV is flooded.', { detail: true, format: (bits) => hexNumber(bits, 1) }),
    linkSubTlvs,
  ],
  check(link, reader, at) {
    if (link.adjacencySids?.some((sid) => sid.neighbor !== undefined)) {
      reader.report(igpRules['lan-sid-in-inter-as'], at, reader.pos - at, 'TLV 141 holds a LAN Adjacency SID');
    }
  },
});

export const INTER_AS = 141;

export const linkTlvs = [
  narrowLinks,
  reachability(22, 'Extended IS Reachability', 'links', neighborLayout),
  reachability(23, 'IS Neighbor Attribute', 'links', neighborLayout),
  reachability(INTER_AS, 'Inter-AS Reachability', 'links', interAsLayout),
  reachability(222, 'MT IS Reachability', 'links', neighborLayout, true),
  reachability(223, 'MT IS Neighbor Attribute', 'links', neighborLayout, true),
];
