import { type Codec, ipv4, u32 } from '../../wire/codec.js';
import { type Field, field, repeated } from '../../wire/field.js';
import { Layout } from '../../wire/layout.js';
import { NO_BYTES, uintBytes } from '../../wire/octets.js';
import { writeTlvs } from '../../wire/tlv-write.js';
import type { GroupStyle } from '../../wire/tree.js';
import { readLinkStateAttribute } from '../bgp-ls/attribute.js';
import { reportSpace } from '../bgp-ls/policy-attribute.js';
import { LEAST_PMSI_SIZE, readPmsiTunnel } from '../services/pmsi.js';
import { readTunnels } from '../sr-policy/tunnel.js';
import { aigp } from './aigp.js';
import { aggregator, asPath } from './as-attributes.js';
import { type Coding, Malformed, UNDECODED, wrongLength } from './attribute-coding.js';
import { OPTIONAL, OPTIONAL_TRANSITIVE, WELL_KNOWN } from './attribute-header.js';
import { community, largeCommunity } from './communities.js';
import { extendedCommunities, ipv6ExtendedCommunities } from './extended-communities.js';
import { linkStateProtocol } from './link-state-protocol.js';
import { hasVnis } from './lookahead.js';
import { readReach, readUnreach } from './multiprotocol.js';
import { prefixSidSpace, readPrefixSid } from './prefix-sid.js';
import type { Attributes } from './schema.js';

export interface AttributeType extends Coding {
  code: number;
  name: string;
  /** Its Optional and Transitive bits. */
  category: number;
  reference: string;
  /** When a malformed one costs only itself, not the routes: always, or from an external peer. */
  discard?: 'always' | 'external';
}

function attribute(
  code: number,
  name: string,
  category: number,
  reference: string,
  coding: Coding,
  discard?: AttributeType['discard'],
): AttributeType {
  return {
    code,
    name,
    category,
    reference,
    discard,
    style: coding.style,
    read: coding.read,
    keys: coding.keys,
    write: coding.write,
    mayBeEmpty: coding.mayBeEmpty,
  };
}

function holding(only: Field<keyof Attributes>, style: GroupStyle = 'folded'): Coding {
  const layout = Layout.of<Attributes>({ title: only.label, reference: '', fields: [only] });
  const legal = only.step === 0 ? String(only.size) : `a multiple of ${only.step}, and not zero`;
  return {
    style,
    keys: only.keys,
    write: only.write,
    read(reader, { attributes }) {
      if (layout.formFor(reader) === undefined) return wrongLength(reader, legal);
      layout.read(reader, attributes);
      if (reader.tree === undefined || style !== 'folded') return undefined;
      const value = attributes[only.keys[0]];
      return Array.isArray(value) ? value.join(', ') : String(value);
    },
  };
}

export const ORIGINS = ['igp', 'egp', 'incomplete'];
const originCodec: Codec<string> = {
  size: 1,
  read: (bytes, at) => ORIGINS[bytes[at]],
  write: (from) => uintBytes(ORIGINS.indexOf(from.oneOf(ORIGINS)), 1),
};
const anyOrigin = holding(field('origin', 'Origin', originCodec, 'How the route entered BGP.'));
const origin: Coding = {
  ...anyOrigin,
  read: (reader, update) =>
    reader.remaining === 1 && reader.bytes[reader.pos] >= ORIGINS.length
      ? new Malformed(`is ${reader.bytes[reader.pos]}; it must be 0, 1 or 2`)
      : anyOrigin.read(reader, update),
};

/** An attribute that is kept as bytes, of which only the length is checked. */
function opaque(least: number): Coding {
  return {
    style: 'expanded',
    keys: [],
    read: (reader) => (reader.remaining < least ? wrongLength(reader, `${least} or more`) : UNDECODED),
  };
}

const atomicAggregate: Coding = {
  style: 'folded',
  keys: ['atomicAggregate'],
  mayBeEmpty: true,
  write: (from) =>
    from.get('atomicAggregate').boolean() ? NO_BYTES : from.get('atomicAggregate').fail('must be true or left out'),
  read(reader, { attributes }) {
    if (reader.remaining > 0) return wrongLength(reader, '0');
    attributes.atomicAggregate = true;
    return undefined;
  },
};

const tunnel: Coding = {
  style: 'expanded',
  keys: [],
  // What it lacks is judged with the routes.
  mayBeEmpty: true,
  read(reader, update) {
    const before = reader.findings.length;
    const tunnels = readTunnels(reader);
    update.tunnels = tunnels;
    if (reader.findings.length > before) update.tunnelFindings = reader.findings.slice(before);
    if (tunnels.others.length > 0) update.attributes.tunnels = tunnels.others.map((other) => other.tlv);
    return tunnels.policy && 'SR Policy';
  },
};

const linkState: Coding = {
  style: 'expanded',
  keys: ['linkState'],
  write: (from) => writeTlvs(reportSpace, from.get('linkState')),
  read(reader, update) {
    update.attributes.linkState = readLinkStateAttribute(reader, linkStateProtocol(reader, update));
    return undefined;
  },
};

const pmsiTunnel: Coding = {
  style: 'expanded',
  keys: ['pmsiTunnel'],
  write: (from) => from.get('pmsiTunnel').raw(),
  read(reader, update) {
    if (reader.remaining < LEAST_PMSI_SIZE) return wrongLength(reader, `${LEAST_PMSI_SIZE} or more`);
    update.attributes.pmsiTunnel = readPmsiTunnel(reader, hasVnis(reader.bytes, update));
    return undefined;
  },
};

const prefixSid: Coding = {
  style: 'expanded',
  keys: ['prefixSid'],
  write: (from) => writeTlvs(prefixSidSpace, from.get('prefixSid')),
  read(reader, { attributes }) {
    attributes.prefixSid = readPrefixSid(reader);
    return undefined;
  },
};

/** These report their own lengths, since a fault in them costs more than the routes. */
const routes = (read: Coding['read']): Coding => ({ style: 'expanded', keys: [], mayBeEmpty: true, read });

export const attributeTypes: readonly AttributeType[] = [
  attribute(1, 'ORIGIN', WELL_KNOWN, 'RFC 7606 §7.1', origin),
  attribute(2, 'AS_PATH', WELL_KNOWN, 'RFC 7606 §7.2', asPath('asPath')),
  attribute(
    3,
    'NEXT_HOP',
    WELL_KNOWN,
    'RFC 7606 §7.3',
    holding(field('nextHop', 'Next hop', ipv4, 'For the IPv4 routes at the end of the UPDATE.')),
  ),
  attribute(
    4,
    'MULTI_EXIT_DISC',
    OPTIONAL,
    'RFC 7606 §7.4',
    holding(field('med', 'MED', u32, 'Among routes from one AS, the lowest wins.')),
  ),
  attribute(
    5,
    'LOCAL_PREF',
    WELL_KNOWN,
    'RFC 7606 §7.5',
    holding(
      field(
        'localPref',
        'Local preference',
        u32,
        "Ranks routes with the same NLRI; it is not the candidate path's preference.",
      ),
    ),
    'external',
  ),
  attribute(6, 'ATOMIC_AGGREGATE', WELL_KNOWN, 'RFC 7606 §7.6', atomicAggregate, 'always'),
  attribute(7, 'AGGREGATOR', OPTIONAL_TRANSITIVE, 'RFC 7606 §7.7', aggregator('aggregator'), 'always'),
  attribute(
    8,
    'COMMUNITIES',
    OPTIONAL_TRANSITIVE,
    'RFC 7606 §7.8',
    holding(
      repeated(
        'communities',
        'Community',
        community,
        'NO_ADVERTISE on an SR Policy means that the direct peer is the headend.',
      ),
    ),
  ),
  attribute(
    9,
    'ORIGINATOR_ID',
    OPTIONAL,
    'RFC 7606 §7.9',
    holding(field('originatorId', 'Originator', ipv4, 'The router that a reflector got the route from.')),
    'external',
  ),
  attribute(
    10,
    'CLUSTER_LIST',
    OPTIONAL,
    'RFC 7606 §7.10',
    holding(repeated('clusterList', 'Cluster', ipv4, 'A reflector that the route passed.')),
    'external',
  ),
  attribute(14, 'MP_REACH_NLRI', OPTIONAL, 'RFC 4760 §3', routes(readReach)),
  attribute(15, 'MP_UNREACH_NLRI', OPTIONAL, 'RFC 4760 §4', routes(readUnreach)),
  attribute(
    16,
    'EXTENDED_COMMUNITIES',
    OPTIONAL_TRANSITIVE,
    'RFC 7606 §7.14',
    holding(extendedCommunities, 'transparent'),
  ),
  attribute(17, 'AS4_PATH', OPTIONAL_TRANSITIVE, 'RFC 6793 §6', asPath('as4Path'), 'always'),
  attribute(18, 'AS4_AGGREGATOR', OPTIONAL_TRANSITIVE, 'RFC 6793 §6', aggregator('as4Aggregator'), 'always'),
  attribute(22, 'PMSI_TUNNEL', OPTIONAL_TRANSITIVE, 'RFC 6514 §5', pmsiTunnel),
  attribute(23, 'Tunnel Encapsulation', OPTIONAL_TRANSITIVE, 'RFC 9012 §13', tunnel),
  attribute(24, 'Traffic Engineering', OPTIONAL, 'RFC 7606 §7.13', opaque(1)),
  attribute(
    25,
    'IPv6 Extended Communities',
    OPTIONAL_TRANSITIVE,
    'RFC 7606 §7.15',
    holding(ipv6ExtendedCommunities, 'transparent'),
  ),
  attribute(26, 'AIGP', OPTIONAL, 'RFC 7311 §3.2', aigp, 'always'),
  attribute(27, 'PE Distinguisher Labels', OPTIONAL_TRANSITIVE, 'RFC 6514 §8', opaque(1)),
  attribute(29, 'BGP-LS Attribute', OPTIONAL, 'RFC 9552 §8.2.2', linkState, 'always'),
  attribute(
    32,
    'LARGE_COMMUNITY',
    OPTIONAL_TRANSITIVE,
    'RFC 8092 §6',
    holding(repeated('largeCommunities', 'Large community', largeCommunity, 'An AS and two numbers of its choice.')),
  ),
  attribute(
    35,
    'Only to Customer',
    OPTIONAL_TRANSITIVE,
    'RFC 9234 §5',
    holding(field('onlyToCustomer', 'AS', u32, 'From this AS on, the route may go only to customers.')),
  ),
  attribute(40, 'BGP Prefix-SID', OPTIONAL_TRANSITIVE, 'RFC 8669 §6', prefixSid, 'always'),
  attribute(128, 'ATTR_SET', OPTIONAL_TRANSITIVE, 'RFC 7606 §7.16', opaque(4)),
];

export const OTHER_ATTRIBUTE_NAMES: Record<number, string> = {
  20: 'Connector',
  21: 'AS_PATHLIMIT',
  28: 'Entropy Label Capability',
  33: 'BGPsec_Path',
  36: 'Domain Path',
  37: 'SFP',
  38: 'BFD Discriminator',
  39: 'Next Hop Dependent Characteristics',
};
