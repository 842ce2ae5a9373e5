import { type Codec, ipv4, ipv6 } from '../../wire/codec.js';
import { field, repeated, reserved } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { nested } from '../../wire/nested.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { futureSubTlvs } from '../igp/bits.js';
import { flexAlgorithmDefinition } from '../igp/flex-algorithm.js';
import {
  algorithms,
  hostname,
  labelBlock,
  maximumSidDepth,
  nodeTags,
  rangeFields,
  routerId,
  srCapabilityFlags,
} from '../igp/node-tlvs.js';
import { igpRules } from '../igp/rules.js';
import type { Advertisement } from '../igp/schema.js';
import { srv6Capabilities } from '../igp/srv6.js';
import { checkLengths } from '../igp/undecoded-lengths.js';
import { bindingTlvs } from './binding.js';
import { NO_ROUTER_ID, type PlacedCapability } from './capabilities.js';
import { ISIS_FRAMING } from './framing.js';
import { membershipTlvs } from './membership.js';
import { narrowPrefixTlvs } from './narrow.js';
import { prefixTlvs } from './prefixes.js';
import { linkTlvs } from './reachability.js';
import { srlgTlvs } from './srlgs.js';
import { locatorTlv } from './srv6.js';

export const IPV6_ROUTER_ID = 12;
const range = rangeFields(ISIS_FRAMING, 1);

export const capabilitySpace = new TlvSpace({
  ...ISIS_FRAMING,
  entries: [
    labelBlock(2, 'srgb', 'RFC 8667 §3.1', [srCapabilityFlags], range, ISIS_FRAMING, true),
    algorithms(19, 'RFC 8667 §3.2', true),
    labelBlock(22, 'srlb', 'RFC 8667 §3.3', [reserved(1, 'Flags')], range, ISIS_FRAMING, true),
    maximumSidDepth(23, 'RFC 8491 §2'),
    flexAlgorithmDefinition(26, 'RFC 9350 §5.1', ISIS_FRAMING),
    nodeTags(21, 'RFC 7917 §3', 'Node administrative tags'),
    srv6Capabilities(25, 'RFC 9352 §2', 'SRv6 capabilities', [futureSubTlvs]),
  ],
  names: {
    1: 'TE node capabilities',
    11: 'IPv4 TE router ID',
    [IPV6_ROUTER_ID]: 'IPv6 TE router ID',
    24: 'SRMS preference',
  },
  onUnknown: checkLengths(ISIS_FRAMING, { 24: { lengths: [1], reference: 'RFC 8667 §3.4' } }),
});

const SCOPE_FLAGS = [
  flag('D', 0x02, 'leaked down from level 2', 'not leaked down from level 2'),
  flag('S', 0x01, 'flooded through the whole domain', 'not to be leaked between levels'),
];

export const routerCapability = tlv<PlacedCapability>({
  code: 242,
  title: 'Router Capability',
  reference: 'RFC 7981 §2',
  key: 'capabilities',
  many: true,
  fields: [
    field('routerId', 'Router ID', ipv4, 'The router that has these capabilities.'),
    flags(1, SCOPE_FLAGS, { label: 'Scope', key: 'scope' }),
    nested(capabilitySpace, 'Label blocks, algorithms and limits of the router.'),
  ],
  meaning: ({ ignored }) => (ignored ? 'ignored' : undefined),
  check(capability, reader, at) {
    capability.at = at;
    capability.end = reader.pos;
    const hasSource =
      capability.routerId !== NO_ROUTER_ID || capability.unknown?.some(({ code }) => code === IPV6_ROUTER_ID);
    if (reader.clamped || !hasSource) capability.ignored = true;
    if (!reader.clamped && !hasSource)
      reader.report(igpRules['capability-without-source'], at, 4, 'the router ID is 0.0.0.0, and no IPv6 one follows');
  },
});

export const hostnameTlv = hostname(137, 'RFC 5301 §3');
export const routerIdTlvs = {
  ipv4: routerId(134, 'TE Router ID', 'RFC 5305 §4.3', ipv4),
  ipv6: routerId(140, 'IPv6 TE Router ID', 'RFC 6119 §4.1', ipv6),
};

function interfaceAddresses(code: number, reference: string, codec: Codec<string>): Tlv {
  return tlv<Advertisement>({
    code,
    reference,
    title: 'Interface Addresses',
    fields: [repeated('interfaceAddresses', 'Address', codec, 'An address of the router.', { least: 0 })],
  });
}

export const interfaceAddressTlvs = {
  ipv4: interfaceAddresses(132, 'RFC 1195 §5.3', ipv4),
  ipv6: interfaceAddresses(232, 'RFC 5308 §3', ipv6),
};

export const INSTANCE_IDENTIFIER = 7;

export const lspSpace = new TlvSpace({
  ...ISIS_FRAMING,
  noun: 'TLV',
  entries: [
    hostnameTlv,
    routerIdTlvs.ipv4,
    routerIdTlvs.ipv6,
    routerCapability,
    ...linkTlvs,
    ...Object.values(prefixTlvs),
    ...Object.values(bindingTlvs),
    ...Object.values(interfaceAddressTlvs),
    ...Object.values(membershipTlvs),
    ...narrowPrefixTlvs,
    ...srlgTlvs,
    locatorTlv,
  ],
  names: {
    3: 'ES Neighbors',
    [INSTANCE_IDENTIFIER]: 'Instance Identifier',
    8: 'Padding',
    10: 'Authentication',
    13: 'Purge Originator',
    14: 'LSP Buffer Size',
    25: 'L2 Bundle Member Attributes',
  },
});
