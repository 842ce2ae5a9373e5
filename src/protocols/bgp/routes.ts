import { u32At } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { counted } from '../../wire/text.js';
import { familyOf } from './families.js';
import type { Family } from './family.js';
import { familyKey, type Peering } from './peering.js';
import { bgpRules } from './rules.js';
import type { Route } from './schema.js';

export const PATH_ID_SIZE = 4;
/** The most octets that any route takes to give its length. */
const ROUTE_HEADER_SIZE = PATH_ID_SIZE + 4;

/** What all the routes of one field have in common. */
export interface RouteSet {
  afi: number;
  safi: number;
  nextHop: string | undefined;
  linkLocalNextHop: string | undefined;
  isWithdrawal: boolean;
  /** Their label fields hold a VNI. */
  hasVnis?: boolean;
}

/** Under one reading of the field: how many routes look wrong, or Infinity if it does not parse. */
function oddities({ bytes, pos, end, clamped }: Reader, family: Family, pathIdSize: number): number {
  let odd = 0;
  let defaultRoutes = 0;
  for (let at = pos + pathIdSize; at - pathIdSize < end; ) {
    const size = at < end ? family.measure(bytes, at, end) : 1;
    if (size === 0) return Number.POSITIVE_INFINITY;
    if (at + size > end) return clamped ? odd : Number.POSITIVE_INFINITY;
    if (family.isPlausible?.(bytes, at) === false) odd++;
    // The zeros of a path identifier read as one default route after another.
    if (size === 1 && pathIdSize === 0 && ++defaultRoutes > 1) odd++;
    at += size + pathIdSize;
  }
  return odd;
}

function decidePathIds(reader: Reader, peering: Peering, key: number, family: Family): boolean {
  const agreed = peering.hasPathIds(key);
  if (agreed !== undefined && (!peering.reencoded || peering.assumed.addPath !== undefined)) return agreed;
  const without = oddities(reader, family, 0);
  const withIds = oddities(reader, family, PATH_ID_SIZE);
  const expected = agreed ?? peering.guessedPaths?.has(key) ?? false;
  const hasIds = withIds === without ? expected : withIds < without;
  if (!hasIds) peering.guessedPaths?.delete(key);
  else if (!agreed) {
    peering.guessedPaths = (peering.guessedPaths ?? new Set()).add(key);
    reportGuessedPathIds(reader);
  }
  return hasIds;
}

export function reportGuessedPathIds(reader: Reader): void {
  const message = 'no OPEN settles it, but the routes seem to have path identifiers';
  reader.report(bgpRules['add-path-guessed'], reader.pos, reader.remaining, message);
}

function layoutOf(key: number, { isWithdrawal, hasVnis }: RouteSet, peering: Peering): Family {
  const family = familyOf(key);
  if (hasVnis) return family.withVnis ?? family;
  return family.stacked && !isWithdrawal && peering.hasLabelStacks(key) ? family.stacked : family;
}

/** Whether routes seem to start here, after a fault that may have hidden where they do. */
export function looksLikeRoutes(reader: Reader, peering: Peering, set: RouteSet): boolean {
  const key = familyKey(set.afi, set.safi);
  const hasIds = peering.hasPathIds(key) ?? peering.guessedPaths?.has(key);
  return oddities(reader, layoutOf(key, set, peering), hasIds ? PATH_ID_SIZE : 0) === 0;
}

function abandon(reader: Reader, why: string, shownBy = reader.pos + ROUTE_HEADER_SIZE): false {
  reader.goAstray(reader.pos, Math.min(reader.end, shownBy));
  reader.report(bgpRules['nlri-malformed'], reader.pos, reader.remaining, `a route ${why}`);
  reader.rest('Undecoded routes');
  return false;
}

/** Reads routes up to the end of the reader's bound. False if they cannot all be parsed. */
export function readRoutes(reader: Reader, peering: Peering, set: RouteSet, into: Route[]): boolean {
  if (reader.remaining === 0) return true;
  const { afi, safi, nextHop, linkLocalNextHop, isWithdrawal } = set;
  const { bytes, end, tree } = reader;
  const key = familyKey(afi, safi);
  const family = layoutOf(key, set, peering);
  const pathIdSize = decidePathIds(reader, peering, key, family) ? PATH_ID_SIZE : 0;
  let restParses = false;
  let lastOddSize = 0;
  let areSound = true;
  while (reader.pos < end) {
    const at = reader.pos;
    const size = at + pathIdSize < end ? family.measure(bytes, at + pathIdSize, end) : 1;
    // How long a labeled route may be depends on where its labels end.
    if (size === 0)
      return abandon(reader, `has the impossible length ${bytes[at + pathIdSize]}`, family.stacked && end);
    if (at + pathIdSize + size > end)
      return abandon(reader, `needs ${counted(pathIdSize + size, 'octet')}, but only ${reader.remaining} are left`);
    // What follows a wrong length is no routes, and would give a finding for every few bytes.
    const isOdd = family.isPlausible?.(bytes, at + pathIdSize) === false;
    const findingsBefore = reader.findings.length;
    if (isOdd && !restParses) {
      restParses = Number.isFinite(oddities(reader, family, pathIdSize));
      if (!restParses)
        return abandon(
          reader,
          'has a wrong length, and the bytes after it do not parse as routes',
          at + pathIdSize + size,
        );
    }
    tree?.open(family.title, at, family.folded ? 'folded' : 'expanded');
    const route: Route = {
      afi,
      safi,
      pathId: pathIdSize === 0 ? undefined : u32At(bytes, at),
      nextHop,
      linkLocalNextHop,
    };
    if (pathIdSize > 0) reader.show('Path identifier', PATH_ID_SIZE, String(route.pathId));
    reader.enter(size);
    family.read(reader, route, isWithdrawal, peering);
    reader.leave(end);
    // Such bytes may parse by chance. A sender's own mistake would give the same length again.
    if (isOdd && lastOddSize > 0 && (size !== lastOddSize || size === 1)) reader.findings.length = findingsBefore;
    lastOddSize = isOdd ? lastOddSize || size : 0;
    into.push(route);
    if (route.malformed && family.isAllOrNothing) areSound = false;
    tree?.close(
      reader.pos,
      family.summary?.(route),
      family.folded && pathIdSize > 0 ? `path ${route.pathId}` : undefined,
    );
  }
  return areSound;
}
