import { capabilitySpace } from '../protocols/bgp/capabilities.js';
import { HEADER_SIZE, MARKER, MESSAGE_CODES } from '../protocols/bgp/header.js';
import { CEASE } from '../protocols/bgp/notification.js';
import { AS_TRANS, CAPABILITIES_PARAMETER, EXTENDED_PARAMETERS, openLayout } from '../protocols/bgp/open.js';
import { CAPABILITY_CODES, ENCODING_CAPABILITY_CODES } from '../protocols/bgp/peering.js';
import { NO_BYTES, uintBytes } from '../wire/octets.js';
import { NO_CODEPOINTS } from '../wire/reader.js';
import { lengthBytes, writeTlvs } from '../wire/tlv-write.js';
import { InputNode } from './input-node.js';
import type { Peer } from './script.js';

const ADMINISTRATIVE_SHUTDOWN = 2;
const ROUTE_REFRESH_CAPABILITY = 2;

export function frameMessage(
  type: keyof typeof MESSAGE_CODES,
  body: Buffer,
  owner: InputNode,
  wrongLength?: InputNode,
): Buffer {
  const message = Buffer.concat([MARKER, Buffer.from([0, 0, MESSAGE_CODES[type]]), body]);
  lengthBytes(message, 2, owner, wrongLength).copy(message, HEADER_SIZE - 3);
  return message;
}

export const KEEPALIVE = frameMessage('KEEPALIVE', NO_BYTES, InputNode.root({}, NO_CODEPOINTS));

export function writeNotification(from: InputNode): Buffer {
  const code = from.get('code').uint(8, CEASE);
  const codes = Buffer.from([code, from.get('subcode').uint(8, code === CEASE ? ADMINISTRATIVE_SHUTDOWN : 0)]);
  const hasData = from.has('data');
  if (!from.has('text')) return Buffer.concat([codes, hasData ? from.get('data').hex() : NO_BYTES]);
  const text = Buffer.from(from.get('text').text());
  return Buffer.concat([codes, lengthBytes(text, 1, from.get('text')), text]);
}

export function writeRouteRefresh(from: InputNode): Buffer {
  const head = Buffer.concat([
    uintBytes(from.get('afi').uint(16), 2),
    Buffer.from([from.get('subtype').uint(8, 0), from.get('safi').uint(8)]),
  ]);
  return from.has('data') ? Buffer.concat([head, from.get('data').hex()]) : head;
}

/** These follow from the messages, so an input's own are not copied. */
export const DERIVED_CAPABILITIES: number[] = [...Object.values(CAPABILITY_CODES), ROUTE_REFRESH_CAPABILITY];

function familiesIn(...sets: Set<number>[]): { key: number; afi: number; safi: number }[] {
  return [...new Set(sets.flatMap((set) => [...set]))]
    .sort((a, b) => a - b)
    .map((key) => ({ key, afi: key >> 8, safi: key & 0xff }));
}

function isGiven({ capabilities }: Peer, code: number): boolean {
  const bytes = Buffer.concat(capabilities);
  for (let at = 0; at < bytes.length; at += 2 + bytes[at + 1]) if (bytes[at] === code) return true;
  return false;
}

/** What the routes need to be read as they are written, unless the input has its own capability of that code. */
function encodingCapabilities(own: Peer, other: Peer): object[] {
  const listing = (code: number, sets: 'ipv6NextHopFamilies' | 'labelStackFamilies', detail: object): object[] => {
    const families = familiesIn(own[sets], other[sets]).map(({ afi, safi }) => ({ afi, safi, ...detail }));
    return families.length === 0 || isGiven(own, code) ? [] : [{ code, families }];
  };
  return [
    ...listing(ENCODING_CAPABILITY_CODES.extendedNextHop, 'ipv6NextHopFamilies', { nextHopAfi: 2 }),
    ...listing(ENCODING_CAPABILITY_CODES.multipleLabels, 'labelStackFamilies', { maxLabels: 255 }),
  ];
}

export function writeOpen(own: Peer, other: Peer, needsExtendedMessages: boolean): Buffer {
  const withPathIds = familiesIn(own.pathIdFamilies, other.pathIdFamilies).map(({ key, afi, safi }) => {
    const [sends, receives] = [own.pathIdFamilies.has(key), other.pathIdFamilies.has(key)];
    return { afi, safi, mode: sends && receives ? 'both' : sends ? 'send' : 'receive' };
  });
  const open = InputNode.root(
    {
      as: own.as > 0xffff ? AS_TRANS : own.as,
      holdTime: own.holdTime,
      routerId: own.routerId,
      capabilities: [
        ...familiesIn(own.families, other.families).map(({ afi, safi }) => ({
          code: CAPABILITY_CODES.multiprotocol,
          afi,
          safi,
        })),
        { code: ROUTE_REFRESH_CAPABILITY },
        { code: CAPABILITY_CODES.fourOctetAs, as: own.as },
        ...(needsExtendedMessages ? [{ code: CAPABILITY_CODES.extendedMessage }] : []),
        ...(withPathIds.length > 0 ? [{ code: CAPABILITY_CODES.addPath, families: withPathIds }] : []),
        ...encodingCapabilities(own, other),
      ],
    },
    NO_CODEPOINTS,
  );
  const capabilities = Buffer.concat([writeTlvs(capabilitySpace, open), ...own.capabilities]);
  const lengthSize = capabilities.length + 2 < EXTENDED_PARAMETERS ? 1 : 2;
  const parameter = Buffer.concat([
    Buffer.of(CAPABILITIES_PARAMETER),
    lengthBytes(capabilities, lengthSize, open),
    capabilities,
  ]);
  const lead = lengthSize === 1 ? NO_BYTES : Buffer.of(EXTENDED_PARAMETERS, EXTENDED_PARAMETERS);
  return frameMessage(
    'OPEN',
    Buffer.concat([openLayout.write(open), lead, lengthBytes(parameter, lengthSize, open), parameter]),
    open,
  );
}
