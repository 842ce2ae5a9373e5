import { ipv4, ipv6 } from '../../wire/codec.js';
import { field } from '../../wire/field.js';
import { nodeId } from '../igp/identifiers.js';
import { linkAddress, linkIdentifiers } from '../igp/link-tlvs.js';

// How both a link and its SRLGs say which link they are.

export const neighborId = field(
  'neighbor',
  'Neighbor ID',
  nodeId,
  "The neighbor's system ID, or the pseudonode of a LAN.",
  { detail: true },
);

const [local, remote] = [
  { ipv4: 6, ipv6: 12 },
  { ipv4: 8, ipv6: 13 },
];
export const ADDRESS_CODES = { otherLocalAddresses: local, otherRemoteAddresses: remote };

export const linkIdentifierTlvs = [
  linkIdentifiers(4, 'RFC 5307 §1.1'),
  linkAddress(local.ipv4, 'localAddress', 'RFC 5305 §3.2', ipv4),
  linkAddress(remote.ipv4, 'remoteAddress', 'RFC 5305 §3.3', ipv4),
  linkAddress(local.ipv6, 'localAddress', 'RFC 6119 §4.2', ipv6),
  linkAddress(remote.ipv6, 'remoteAddress', 'RFC 6119 §4.3', ipv6),
];
