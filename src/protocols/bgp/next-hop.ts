import { addressAt, ipv6At } from '../../wire/address.js';
import { demote } from '../../wire/finding.js';
import { u32At } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { listed } from '../../wire/text.js';
import { familyName, familyOf } from './families.js';
import type { Family } from './family.js';
import { familyKey, isAsSent, type Peering } from './peering.js';
import type { RouteSet } from './routes.js';
import { bgpRules } from './rules.js';
import type { UpdateState } from './update-state.js';

/** By the size of the next hop: the size of each address, and of the route distinguisher before it. */
const NEXT_HOP_SHAPES = new Map([
  [4, [4, 0]],
  [16, [16, 0]],
  [32, [16, 0]],
  [12, [4, 8]],
  [24, [16, 8]],
  [48, [16, 8]],
]);
const LOOPBACK = 'a loopback address';
const RESERVED = 'a reserved address';

/** These views of BMP hold the router's own routes too, whose next hop is set only when they are sent (RFC 8671 §5.2). */
export function mayLackNextHop({ view }: Peering): boolean {
  return !isAsSent(view);
}

function ipv4Fault(bytes: Buffer, at: number): string | undefined {
  const first = bytes[at];
  if (first === 0) return u32At(bytes, at) === 0 ? 'the unspecified address' : RESERVED;
  if (first < 224) return first === 127 ? LOOPBACK : undefined;
  if (first < 240) return 'a multicast address';
  return u32At(bytes, at) === 0xffffffff ? 'the broadcast address' : RESERVED;
}

function ipv6Fault(bytes: Buffer, at: number): string | undefined {
  if (bytes[at] === 0xff) return 'a multicast address';
  if (u32At(bytes, at) !== 0 || u32At(bytes, at + 4) !== 0) return undefined;
  const [third, last] = [u32At(bytes, at + 8), u32At(bytes, at + 12)];
  if (third === 0xffff) return ipv4Fault(bytes, at + 12);
  return third === 0 ? ['the unspecified address', LOOPBACK][last] : undefined;
}

const isRemote = (source: string | undefined): boolean =>
  source !== undefined && source !== '::1' && !source.startsWith('127.');

/** Reports a next hop that cannot be the address of a host. */
export function checkNextHopAddress(reader: Reader, update: UpdateState, at: number, size: number): void {
  const { bytes } = reader;
  const fault = size === 4 ? ipv4Fault(bytes, at) : ipv6Fault(bytes, at);
  // Speakers on one machine do peer over its loopback addresses.
  if (fault === undefined || mayLackNextHop(update.peering) || (fault === LOOPBACK && !isRemote(update.source))) return;
  reader.report(bgpRules['next-hop-invalid'], at, size, `the next hop is ${addressAt(bytes, at, size)}, ${fault}`);
  // A router may report some IPv6 next hops over BMP cut to their first four octets.
  if (fault === RESERVED && update.peering.reencoded)
    demote(reader.findings.slice(-1), 'the monitored router may have cut an IPv6 address short');
}

function lengthComplaint(size: number, family: Family, set: RouteSet, peering: Peering): string | undefined {
  if (family.nextHopSizes === undefined || family.nextHopSizes.includes(size)) return undefined;
  const legal = [...family.nextHopSizes, ...(family.extendedNextHopSizes ?? [])];
  if (legal.includes(size) || (size === 0 && mayLackNextHop(peering))) return undefined;
  return `for ${familyName(set.afi, set.safi)} it must be ${listed(legal)}`;
}

function checkExtendedNextHop(
  reader: Reader,
  { afi, safi }: RouteSet,
  peering: Peering,
  at: number,
  size: number,
): void {
  if (peering.reencoded || peering.receiver.offer?.takesIpv6NextHops.includes(familyKey(afi, safi)) !== false) return;
  const message = `the next hop is IPv6, but the receiver did not offer Extended Next Hop for ${familyName(afi, safi)}`;
  reader.report(bgpRules['ipv6-next-hop-not-offered'], at, size, message);
}

function readAddresses(reader: Reader, set: RouteSet, size: number, [addressSize, rdSize]: number[]): void {
  reader.skip('Route distinguisher', rdSize);
  set.nextHop = addressAt(reader.bytes, reader.pos, addressSize);
  reader.show(
    'Next hop',
    addressSize,
    set.nextHop,
    reader.tree && set.nextHop.startsWith('::ffff:') ? 'an IPv4 address mapped into IPv6' : undefined,
  );
  if (size === addressSize + rdSize) return;
  reader.skip('Route distinguisher', rdSize);
  set.linkLocalNextHop = ipv6At(reader.bytes, reader.pos);
  reader.show('Link-local next hop', 16, set.linkLocalNextHop);
}

/** Reads MP_REACH_NLRI from the length of its next hop up to its routes. False if that length is wrong. */
export function readMultiprotocolNextHop(reader: Reader, update: UpdateState, set: RouteSet): boolean {
  const at = reader.pos;
  const size = reader.framing('Next hop length', 1);
  const family = familyOf(familyKey(set.afi, set.safi));
  const fits = size < reader.remaining;
  const complaint = fits ? lengthComplaint(size, family, set, update.peering) : 'it must fit the attribute';
  if (complaint)
    reader.reportMisfit(bgpRules['next-hop-length'], at, 1, `the next hop has length ${size}; ${complaint}`);
  if (!fits) {
    reader.rest('Undecoded bytes');
    return false;
  }
  if (family.extendedNextHopSizes?.includes(size)) checkExtendedNextHop(reader, set, update.peering, at + 1, size);
  const shape = NEXT_HOP_SHAPES.get(size);
  if (shape !== undefined) {
    const [addressSize, rdSize] = shape;
    readAddresses(reader, set, size, shape);
    // A link without a global address has only the link-local one.
    const isLinkLocalOnly = set.nextHop === '::' && set.linkLocalNextHop !== undefined;
    if (family.nextHopSizes && !complaint)
      checkNextHopAddress(reader, update, isLinkLocalOnly ? reader.pos - 16 : at + 1 + rdSize, addressSize);
  } else if (size > 0) reader.show('Next hop', size, reader.hex(reader.pos, reader.pos + size));
  reader.skip('Reserved', 1);
  return complaint === undefined;
}
