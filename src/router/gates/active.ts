import { compareText, parseAddress } from '../../net/addresses.js';
import { addressIn } from '../../protocols/bgp/extended-communities.js';
import { quoted } from '../../wire/text.js';
import type { Feed } from '../feed.js';
import { DEFAULT_PREFERENCE } from '../preference.js';
import type { HeldRoute } from '../rib.js';
import type { CandidatePath } from '../schema.js';

// Active: which valid candidate path carries the traffic (RFC 9256 §2.9)?

/** RFC 9256 §2.3, with what to call a path of each. */
const ORIGINS = {
  unknown: { value: 0, name: 'a path of unknown origin' },
  pcep: { value: 10, name: 'PCEP' },
  bgp: { value: 20, name: 'BGP' },
  configuration: { value: 30, name: 'the configuration' },
};

export interface Rank {
  preference: number;
  origin: CandidatePath['protocolOrigin'];
  originator: CandidatePath['originator'];
  /** The input does not show all of the originator. */
  isOriginatorGuessed: boolean;
  distinguisher: number;
  /** PCEP without the association gives neither of these. A name then stands for the discriminator. */
  isPreferenceGuessed?: boolean;
  name?: string;
}

/** A Loc-RIB does not say who sent a route, but an earlier stage may. */
function senderOf({ feed, copies }: HeldRoute): Feed | undefined {
  if (feed.view !== 'loc-rib') return feed;
  const earlier = copies.map((each) => each.feed).filter(({ view }) => view !== 'loc-rib');
  return earlier.every(({ neighbor }) => neighbor === earlier[0].neighbor) ? earlier[0] : undefined;
}

/** RFC 9830 §2.1 */
export function rankOf(held: HeldRoute): Rank {
  const { asPath, routeOrigins, originatorId } = held.attributes;
  const sender = senderOf(held);
  const as = asPath?.at(-1)?.asns.at(-1) ?? held.feed.senderAs;
  const address = routeOrigins?.map(addressIn).find((each) => each !== undefined) ?? originatorId ?? sender?.senderId;
  return {
    preference: held.update?.record.srPolicy?.preference ?? DEFAULT_PREFERENCE,
    origin: 'bgp',
    originator: { as, address: address ?? sender?.senderAddress },
    isOriginatorGuessed: as === undefined || address === undefined,
    distinguisher: held.route.distinguisher ?? 0,
  };
}

interface Criterion {
  /** Negative if `a` is better. */
  compare(a: Rank, b: Rank): number;
  whyWins: string;
  whyLoses(loser: Rank, winner: Rank): string;
  /** What the input leaves open about it. */
  doubt?(a: Rank, b: Rank): string | false;
}

/** RFC 9256 §2.4: one 160-bit number, with an IPv4 address in the low bits. */
const addressNumber = ({ originator }: Rank): string =>
  (parseAddress(originator.address ?? '')?.toString('hex') ?? '').padStart(32, '0');
const describeOriginator = ({ originator: { as, address } }: Rank): string => `AS ${as ?? '?'}, ${address ?? '?'}`;

const originOf = ({ origin }: Rank): { value: number; name: string } => ORIGINS[origin ?? 'unknown'];

const CRITERIA: readonly Criterion[] = [
  {
    compare: (a, b) => b.preference - a.preference,
    whyWins: 'highest preference',
    whyLoses: (loser, winner) => `preference ${loser.preference} is lower than ${winner.preference}`,
    doubt: (a, b) => Boolean(a.isPreferenceGuessed || b.isPreferenceGuessed) && 'a guess: the input lacks a preference',
  },
  {
    compare: (a, b) => originOf(b).value - originOf(a).value,
    whyWins: 'highest protocol origin among those of the highest preference',
    whyLoses: (loser, winner) => `same preference, but ${originOf(winner).name} ranks above ${originOf(loser).name}`,
    doubt: (a, b) =>
      a.origin && b.origin
        ? 'unless the headend is set to rank them otherwise'
        : 'a guess: no message gives its origin',
  },
  {
    compare: (a, b) =>
      (a.originator.as ?? 0) - (b.originator.as ?? 0) ||
      (a.originator.address === b.originator.address ? 0 : compareText(addressNumber(a), addressNumber(b))),
    whyWins: 'lowest originator among those of the highest preference',
    whyLoses: (loser, winner) =>
      `same preference, but its originator (${describeOriginator(loser)}) is higher than (${describeOriginator(winner)})`,
    doubt: (a, b) =>
      (a.isOriginatorGuessed || b.isOriginatorGuessed) &&
      `a guess: the input lacks ${a.origin === 'bgp' ? "a sender's OPEN" : 'an originator'}`,
  },
  {
    compare: (a, b) => b.distinguisher - a.distinguisher,
    whyWins: 'highest distinguisher among those of the same preference and originator',
    whyLoses: (loser, winner) =>
      `same preference and originator, but distinguisher ${loser.distinguisher} is lower than ${winner.distinguisher}`,
  },
];

export function compareRanks(a: Rank, b: Rank): number {
  for (const { compare } of CRITERIA) {
    const order = compare(a, b);
    if (order !== 0) return order;
  }
  return 0;
}

function explain(a: Rank, b: Rank, say: (criterion: Criterion) => string): string {
  const criterion = CRITERIA.find(({ compare }) => compare(a, b) !== 0);
  if (criterion === undefined) return 'a guess: the input shows nothing that ranks it against another path';
  const doubt = CRITERIA[0].doubt?.(a, b) || criterion.doubt?.(a, b);
  return say(criterion) + (doubt ? ` (${doubt})` : '');
}

export function whyWins(winner: Rank, runnerUp: Rank | undefined): string {
  return runnerUp ? explain(winner, runnerUp, (criterion) => criterion.whyWins) : 'the only valid path';
}

export function whyLoses(loser: Rank, winner: Rank): string {
  return explain(loser, winner, (criterion) => criterion.whyLoses(loser, winner));
}

export function describePath({ origin, distinguisher, name }: Pick<Rank, 'origin' | 'distinguisher' | 'name'>): string {
  if (origin === 'bgp') return `distinguisher ${distinguisher}`;
  return `${origin === undefined ? '' : origin === 'pcep' ? 'PCEP ' : 'configured '}path ${name === undefined ? distinguisher : quoted(name)}`;
}
