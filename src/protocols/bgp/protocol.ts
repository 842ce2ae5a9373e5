import { quoted } from '../../wire/text.js';
import { reportGuide } from '../bgp-ls/policy-guide.js';
import { linkStateRules } from '../bgp-ls/rules.js';
import type { Protocol, StreamProtocol } from '../protocol.js';
import { requestRules } from '../sr-policy/request-rules.js';
import { policyRules } from '../sr-policy/rules.js';
import { familyName } from './families.js';
import {
  BGP_PORT,
  bgpLengthAt,
  findBgpHeader,
  HEADER_SIZE,
  hasMarker,
  isPlausibleBgpHeader,
  MARKER_SIZE,
} from './header.js';
import { describeNotification } from './notification.js';
import { bgpRules } from './rules.js';
import type { BgpRecord } from './schema.js';
import { BgpSession } from './session.js';

/** The longest header that another protocol puts before a BGP message. */
const CARRIER_SIZE = 48;

function recognizes(bytes: Buffer): boolean | 'unsure' {
  const header = findBgpHeader(bytes, 0);
  if (header === -1)
    return bytes.length < HEADER_SIZE && bytes.subarray(0, MARKER_SIZE).every((byte) => byte === 0xff) && 'unsure';
  // A marker in other traffic is followed by anything.
  const next = header + bgpLengthAt(bytes, header);
  if (header === 0 || hasMarker(bytes, next)) return true;
  return next + CARRIER_SIZE > bytes.length && (header >= CARRIER_SIZE || 'unsure');
}

export const bgpStream: StreamProtocol = {
  name: 'BGP',
  port: BGP_PORT,
  headerSize: HEADER_SIZE,
  evidenceSize: HEADER_SIZE,
  lengthAt: bgpLengthAt,
  find: findBgpHeader,
  marker: Buffer.alloc(MARKER_SIZE, 0xff),
  outOfStep: bgpRules['message-marker'],
  startsWith: (octet) => octet === 0xff,
  isPlausibleHeader: isPlausibleBgpHeader,
  mayBeIn: (bytes, start, end) => bytes[start] === 0xff || findBgpHeader(bytes, start, end) !== -1,
  recognizes,
  isLastGuess: (bytes) => findBgpHeader(bytes, 0) !== -1 || (bytes.length >= MARKER_SIZE / 2 && bytes[0] === 0xff),
  open: (outlet, isDirected) => new BgpSession(outlet, isDirected ? 'wire' : 'undirected'),
};

const inRoutes = (key: string): string[] => [`announced.${key}`, `withdrawn.${key}`];
const inPaths = (key: string): string[] => [`srPolicy.${key}`, `attributes.linkState.candidatePath.${key}`];

export const bgp: Protocol<BgpRecord> = {
  kind: 'bgp',
  rules: {
    'SR Policy': Object.values(policyRules),
    Requests: Object.values(requestRules),
    BGP: [...Object.values(bgpRules), ...Object.values(linkStateRules)],
  },
  schema: async () => (await import('./schema.js')).bgpRecord,
  typeOf: ({ type }) => type,
  countedAs: ({ type }) => type,
  isOpening: ({ type, via }) => type === 'OPEN' && via === undefined,
  describe(record) {
    if (record.routerId !== undefined) return `AS ${record.as}, ID ${record.routerId}`;
    if (record.code !== undefined)
      return describeNotification(record) + (record.text ? `, ${quoted(record.text)}` : '');
    return record.afi === undefined ? '' : familyName(record.afi, record.safi ?? 0);
  },
  shortNames: {
    color: [...inRoutes('color'), ...inRoutes('candidatePath.color')],
    endpoint: [...inRoutes('endpoint'), ...inRoutes('candidatePath.endpoint')],
    distinguisher: [...inRoutes('distinguisher'), ...inRoutes('candidatePath.discriminator')],
    request: inRoutes('request'),
    prefix: [...inRoutes('prefix'), ...inRoutes('match.prefix')],
    segment: inPaths('segmentLists.segments'),
    preference: inPaths('preference'),
  },
  guides: () => [reportGuide()],
  stream: bgpStream,
};
