import { ipv4, ipv6 } from '../../wire/codec.js';
import type { Input } from '../../wire/input.js';
import type { Layout } from '../../wire/layout.js';
import { nested } from '../../wire/nested.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { contained } from '../igp/length-faults.js';
import { attributeTlvs, measurementsFrom } from '../igp/link-attributes.js';
import { linkAddress, linkIdentifiers } from '../igp/link-tlvs.js';
import { routerId, single } from '../igp/node-tlvs.js';
import { igpRules } from '../igp/rules.js';
import type { IgpLink } from '../igp/schema.js';
import { remoteInterfaceId } from '../sr-policy/address-fields.js';
import { lsaBody } from './body.js';
import { linkId, linkType, neighborRouterId } from './fields.js';
import { OSPF_FRAMING } from './router-information.js';

// The TE LSAs of RFC 3630 and RFC 5329, which share one space of sub-TLVs.

const LINK = 'RFC 3630 §2.5';
/** The `neighbor` of a link that names none. */
const UNNAMED = '';
const isNamed = (from: Input): boolean => from.get('neighbor').text() !== UNNAMED;

const shared = [
  linkAddress(3, 'localAddress', LINK, ipv4),
  linkAddress(4, 'remoteAddress', LINK, ipv4),
  linkAddress(19, 'localAddress', 'RFC 5329 §4.3', ipv6),
  linkAddress(20, 'remoteAddress', 'RFC 5329 §4.4', ipv6),
  { ...linkIdentifiers(11, 'RFC 4203 §1.1'), accepts: (from: Input) => from.has('localInterfaceId') },
  ...attributeTlvs(LINK, {
    teMetric: 5,
    maxBandwidth: 6,
    reservableBandwidth: 7,
    unreservedBandwidth: 8,
    adminGroup: 9,
  }),
  ...attributeTlvs('RFC 4203 §1.3', { srlgs: 16 }),
  ...attributeTlvs('RFC 7308 §2.1', { extendedAdminGroups: 26 }),
  ...attributeTlvs('RFC 7471 §4', measurementsFrom(27)),
];

function link(reference: string, neighbor: Tlv): Tlv {
  const space = new TlvSpace({
    ...contained(OSPF_FRAMING, reference),
    entries: [
      { ...single<IgpLink>(1, LINK, linkType), once: true, accepts: () => true },
      { ...neighbor, once: true, accepts: isNamed },
      ...shared,
    ],
    names: { 2: 'Link ID', 14: 'Link protection type', 15: 'Interface switching capability', 18: 'Neighbor ID' },
  });
  return tlv<IgpLink>({
    code: 2,
    title: 'Link',
    reference,
    key: 'links',
    many: true,
    create: () => ({ neighbor: UNNAMED }),
    fields: [nested(space, 'Which link it is, and what traffic engineering knows of it.')],
    summary: (each) => each.neighbor,
    meaning: ({ ignored }) => (ignored ? 'ignored' : undefined),
    check(each, reader, at) {
      if (each.neighbor !== UNNAMED) return;
      each.ignored = true;
      const message = `the link has no ${neighbor.layout.title}`;
      if (!reader.clamped) reader.report(igpRules['te-link-unnamed'], at, reader.pos - at, message, reference);
    },
  });
}

export const ospfv2TrafficEngineering: Layout = lsaBody(
  'Traffic Engineering LSA',
  'RFC 3630 §2',
  [],
  [routerId(1, 'Router Address', 'RFC 3630 §2.4.1', ipv4), link('RFC 3630 §2.4.2', single<IgpLink>(2, LINK, linkId))],
  { names: { 4: 'Link Local' } },
);

const neighborId = tlv<IgpLink>({
  code: 18,
  title: 'Neighbor ID',
  reference: 'RFC 5329 §4.2',
  fields: [remoteInterfaceId, neighborRouterId],
});

export const ospfv3TrafficEngineering: Layout = lsaBody(
  'Intra-Area TE LSA',
  'RFC 5329 §2',
  [],
  [routerId(3, 'Router IPv6 Address', 'RFC 5329 §3', ipv6), link('RFC 5329 §4', neighborId)],
  { framing: contained(OSPF_FRAMING, 'RFC 5329 §2') },
);
