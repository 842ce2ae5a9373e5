import { bgpLengthAt, findBgpHeader, isPlausibleBgpHeader } from '../bgp/header.js';
import type { Protocol } from '../protocol.js';
import { BMP_EVIDENCE_SIZE, BMP_HEADER_SIZE, bmpLengthAt, findBmpHeader, isPlausibleBmpHeader } from './header.js';
import { bmpRules } from './rules.js';
import type { BmpRecord } from './schema.js';
import { BmpSession } from './session.js';

const startsWith = (octet: number): boolean => octet === 3 || octet === 4;
const mayBeIn = (bytes: Buffer, start: number, end: number): boolean =>
  startsWith(bytes[start]) && (end - start < 2 || bytes[start + 1] === 0);

/** BMP carries whole BGP messages, markers included, so a marker may be a sign of either. */
function recognizes(bytes: Buffer): boolean | 'unsure' {
  if (isPlausibleBmpHeader(bytes, 0)) return true;
  const carried = findBgpHeader(bytes, 0);
  if (carried === -1) return mayBeIn(bytes, 0, bytes.length) && bytes.length < BMP_EVIDENCE_SIZE && 'unsure';
  const next = carried + bgpLengthAt(bytes, carried);
  if (carried < BMP_EVIDENCE_SIZE && isPlausibleBgpHeader(bytes, next)) return false;
  const header = findBmpHeader(bytes, 0);
  return header !== -1 && (header < carried || header >= next);
}

export const bmp: Protocol<BmpRecord> = {
  kind: 'bmp',
  rules: { BMP: Object.values(bmpRules) },
  schema: async () => (await import('./schema.js')).bmpRecord,
  typeOf: ({ type }) => `BMP ${type}`,
  countedAs: () => 'BMP',
  isOpening: ({ type }) => type === 'INITIATION',
  describe: ({ peer, reasonName }) =>
    [peer && `peer ${peer.address}, AS ${peer.as}`, reasonName].filter(Boolean).join(': '),
  stream: {
    name: 'BMP',
    headerSize: BMP_HEADER_SIZE,
    evidenceSize: BMP_EVIDENCE_SIZE,
    lengthAt: bmpLengthAt,
    find: findBmpHeader,
    startsWith,
    isPlausibleHeader: isPlausibleBmpHeader,
    mayBeIn,
    recognizes,
    spansInputs: true,
    open: (outlet) => new BmpSession(outlet),
  },
};
