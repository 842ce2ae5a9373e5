import { addressAt, ipv6At } from '../../wire/address.js';
import type { Reader } from '../../wire/reader.js';
import { counted, listed } from '../../wire/text.js';
import { AFI_NAMES, familyName, familyOf, SAFI_NAMES } from './families.js';
import { familyKey } from './peering.js';
import { type RouteSet, readRoutes } from './routes.js';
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

function readFamily(reader: Reader, isWithdrawal: boolean): RouteSet | undefined {
  const least = isWithdrawal ? 3 : 5;
  if (reader.remaining < least) {
    reader.report(
      bgpRules['multiprotocol-malformed'],
      reader.pos,
      reader.remaining,
      `the attribute has ${counted(reader.remaining, 'octet')}; it needs at least ${least}`,
    );
    return undefined;
  }
  return {
    afi: reader.framing('AFI', 2, AFI_NAMES),
    safi: reader.framing('SAFI', 1, SAFI_NAMES),
    nextHop: undefined,
    linkLocalNextHop: undefined,
    isWithdrawal,
  };
}

function readNextHop(reader: Reader, set: RouteSet, size: number): void {
  const shape = NEXT_HOP_SHAPES.get(size);
  if (shape === undefined) {
    if (size > 0) reader.show('Next hop', size, reader.hex(reader.pos, reader.pos + size));
    return;
  }
  const [addressSize, rdSize] = shape;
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

/** Returns the name of the family if a tree wants it. */
export function readReach(reader: Reader, update: UpdateState): string | undefined {
  const set = readFamily(reader, false);
  if (set === undefined) return undefined;
  const at = reader.pos;
  const size = reader.framing('Next hop length', 1);
  const legal = familyOf(familyKey(set.afi, set.safi)).nextHopSizes;
  const fits = size < reader.remaining;
  if (!fits || legal?.includes(size) === false) {
    const must = fits && legal ? `be ${listed(legal)}` : 'fit the attribute';
    reader.report(bgpRules['next-hop-length'], at, 1, `the next hop has length ${size}; it must ${must}`);
  }
  if (fits) {
    readNextHop(reader, set, size);
    reader.skip('Reserved', 1);
  }
  const parses = fits && readRoutes(reader, update.peering, set, update.announced);
  if (!parses || legal?.includes(size) === false) update.brokenFamily = { afi: set.afi, safi: set.safi };
  return reader.tree && familyName(set.afi, set.safi);
}

export function readUnreach(reader: Reader, update: UpdateState): string | undefined {
  const set = readFamily(reader, true);
  if (set === undefined) return undefined;
  if (reader.remaining === 0) update.emptyWithdrawal = { afi: set.afi, safi: set.safi };
  if (!readRoutes(reader, update.peering, set, update.withdrawn))
    update.brokenFamily = { afi: set.afi, safi: set.safi };
  return reader.tree && familyName(set.afi, set.safi);
}
