import { compareText, parseAddress, sortKey } from '../net/addresses.js';
import { ORIGINS } from '../protocols/bgp/attribute-types.js';
import type { Attributes } from '../protocols/bgp/schema.js';
import type { Assessment } from './assessment.js';

/** One step of a tie-break. */
export interface Criterion {
  /** Negative if `a` is better. */
  compare(a: Assessment, b: Assessment): number;
  whyLoses(loser: Assessment, winner: Assessment): string;
}

export function comparator(criteria: readonly Criterion[]): (a: Assessment, b: Assessment) => number {
  return (a, b) => {
    for (const { compare } of criteria) {
      const order = compare(a, b);
      if (order !== 0) return order;
    }
    return 0;
  };
}

export function whyLoses(criteria: readonly Criterion[], loser: Assessment, winner: Assessment): string {
  return (
    criteria.find(({ compare }) => compare(loser, winner) !== 0)?.whyLoses(loser, winner) ?? 'the other came first'
  );
}

const distinguisherOf = ({ path }: Assessment): number => path.route.distinguisher ?? 0;
/** RFC 9256 §2.4: one 160-bit number, with an IPv4 address in the low bits. */
const addressNumber = ({ originator }: Assessment): string =>
  (parseAddress(originator.address ?? '')?.toString('hex') ?? '').padStart(32, '0');
const describeOriginator = ({ originator: { as, address } }: Assessment): string =>
  `AS ${as ?? '?'}, ${address ?? '?'}`;

/** RFC 9256 §2.9. Protocol-origin comes after preference, but it is the same for every path learnt by BGP. */
export const PATH_CRITERIA: readonly Criterion[] = [
  {
    compare: (a, b) => b.preference - a.preference,
    whyLoses: (loser, winner) => `preference ${loser.preference} is lower than ${winner.preference}`,
  },
  {
    compare: (a, b) =>
      (a.originator.as ?? 0) - (b.originator.as ?? 0) ||
      (a.originator.address === b.originator.address ? 0 : compareText(addressNumber(a), addressNumber(b))),
    whyLoses: (loser, winner) =>
      `same preference, but its originator (${describeOriginator(loser)}) is higher than (${describeOriginator(winner)})`,
  },
  {
    compare: (a, b) => distinguisherOf(b) - distinguisherOf(a),
    whyLoses: (loser, winner) =>
      `same preference and originator, but distinguisher ${distinguisherOf(loser)} is lower than ${distinguisherOf(winner)}`,
  },
];

const attributesOf = ({ path }: Assessment): Attributes => path.update.record.attributes ?? {};
const neighborAs = (each: Assessment): number | undefined =>
  attributesOf(each).asPath?.find(({ type }) => type === 'sequence')?.asns[0];
const pathLength = (each: Assessment): number =>
  (attributesOf(each).asPath ?? []).reduce(
    (sum, { type, asns }) => sum + (type === 'sequence' ? asns.length : type === 'set' ? 1 : 0),
    0,
  );

function lowest(phrase: string, value: (each: Assessment) => number): Criterion {
  return { compare: (a, b) => value(a) - value(b), whyLoses: () => phrase };
}

function lowestAddress(phrase: string, value: (each: Assessment) => string | undefined): Criterion {
  return { compare: (a, b) => compareText(sortKey(value(a) ?? ''), sortKey(value(b) ?? '')), whyLoses: () => phrase };
}

/** RFC 4271 §9.1.2.2 and RFC 4456 §9, less the cost to the next hop, which a capture does not show. */
export const ROUTE_CRITERIA: readonly Criterion[] = [
  lowest(
    'it has a higher LOCAL_PREF',
    (each) => -((each.path.update.isExternal ? undefined : attributesOf(each).localPref) ?? 100),
  ),
  lowest('it has a shorter AS_PATH', pathLength),
  lowest('it has a lower ORIGIN', (each) => ORIGINS.indexOf(attributesOf(each).origin ?? '')),
  {
    compare: (a, b) => (neighborAs(a) === neighborAs(b) ? (attributesOf(a).med ?? 0) - (attributesOf(b).med ?? 0) : 0),
    whyLoses: () => 'it has a lower MED',
  },
  lowest('it is from an external peer', ({ path }) => Number(!path.update.isExternal)),
  lowestAddress(
    'it is from a lower BGP Identifier',
    (each) => attributesOf(each).originatorId ?? each.path.update.senderId,
  ),
  lowest('it has a shorter CLUSTER_LIST', (each) => attributesOf(each).clusterList?.length ?? 0),
  lowestAddress('it is from a lower peer address', ({ path }) => path.update.record.src),
  lowest(
    'nothing else tells them apart, so the lowest path identifier is assumed to win',
    ({ path }) => path.route.pathId ?? 0,
  ),
];
