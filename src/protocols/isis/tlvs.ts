import { type Codec, ipv4, ipv6, u8 } from '../../wire/codec.js';
import { append, defineField, repeated, reserved, shown } from '../../wire/field.js';
import { nested } from '../../wire/nested.js';
import { hexNumber } from '../../wire/text.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import {
  algorithms,
  flexAlgorithmDefinition,
  hostname,
  labelBlock,
  maximumSidDepth,
  rangeFields,
  routerId,
  srCapabilityFlags,
} from '../igp/node-tlvs.js';
import type { Advertisement } from '../igp/schema.js';
import { ISIS_FRAMING } from './framing.js';
import { linkTlvs, prefixTlvs } from './reachability.js';

const range = rangeFields(ISIS_FRAMING, 1);

export const capabilitySpace = new TlvSpace({
  ...ISIS_FRAMING,
  entries: [
    labelBlock(2, 'srgb', 'RFC 8667 §3.1', [srCapabilityFlags], range),
    algorithms(19, 'RFC 8667 §3.2'),
    labelBlock(22, 'srlb', 'RFC 8667 §3.3', [reserved(1, 'Flags')], range),
    maximumSidDepth(23, 'RFC 8491 §2'),
    flexAlgorithmDefinition(26, 'RFC 9350 §5.1', ISIS_FRAMING),
  ],
  names: {
    1: 'TE node capabilities',
    11: 'IPv4 TE router ID',
    12: 'IPv6 TE router ID',
    21: 'Node administrative tags',
    24: 'SRMS preference',
    25: 'SRv6 capabilities',
  },
});

const ROUTER_ID_HELP = 'The router that has these capabilities.';

const capabilityRouterId = defineField({
  label: 'Router ID',
  help: ROUTER_ID_HELP,
  size: 4,
  read(reader, into) {
    const id = ipv4.read(reader.bytes, reader.pos);
    if (id !== '0.0.0.0') append(into, 'routerIds', id);
    reader.show('Router ID', 4, id, undefined, ROUTER_ID_HELP);
  },
  write: (from) =>
    from
      .get('routerIds')
      .items()
      .map((id) => id.address())
      .find((id) => id.length === 4) ?? Buffer.alloc(4),
});

export const routerCapability = tlv<Advertisement>({
  code: 242,
  title: 'Router Capability',
  reference: 'RFC 7981 §2',
  fields: [
    capabilityRouterId,
    shown('Scope', u8, 'How far the TLV is flooded.', { detail: true, format: (bits) => hexNumber(bits, 1) }),
    nested(capabilitySpace, 'Label blocks, algorithms and limits of the router.'),
  ],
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
    ...Object.values(interfaceAddressTlvs),
  ],
  names: {
    1: 'Area Addresses',
    2: 'IS Reachability',
    3: 'ES Neighbors',
    7: 'Instance Identifier',
    8: 'Padding',
    10: 'Authentication',
    13: 'Purge Originator',
    14: 'LSP Buffer Size',
    25: 'L2 Bundle Member Attributes',
    27: 'SRv6 Locator',
    128: 'IP Internal Reachability',
    129: 'Protocols Supported',
    130: 'IP External Reachability',
    138: 'Shared Risk Link Group',
    139: 'IPv6 Shared Risk Link Group',
    149: 'SID/Label Binding',
    150: 'MT SID/Label Binding',
    229: 'Multi-Topology',
    238: 'Application-Specific SRLG',
  },
});
