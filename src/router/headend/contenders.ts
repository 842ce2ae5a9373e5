import type { Gate } from '../../protocols/bgp/gates.js';
import type { Rank } from '../gates/active.js';
import { isBefore, placeOf, placeOfCause } from '../place.js';
import { isCandidate, type Standing } from '../policy.js';
import { DEFAULT_PREFERENCE } from '../preference.js';
import type { CandidatePath, Place } from '../schema.js';
import { lastPlaceOf, type ToldPath, type Word } from './told-path.js';

/** One candidate path of a policy, from whichever protocols show it. */
export interface Contender {
  /** As BGP sent it. */
  standing?: Standing;
  told?: ToldPath;
  rank: Rank;
  state: CandidatePath['state'];
  reason: string;
  gate: Gate | undefined;
  dropsTraffic?: true;
  /** Where it was last sent to the headend, or taken back. */
  changed?: Place;
  /** The headend's word on it, unless that is older than the change. */
  word?: Word;
}

export function fromBgp(standing: Standing): Contender {
  const { rank, state, reason, stop, dropsTraffic } = standing;
  return { standing, rank, state, reason, gate: stop?.gate, dropsTraffic };
}

/** RFC 9256 §2.6. Without a discriminator, only the name shows that two PCEs hear of one path. */
function identityOf({ key, origin, originator, discriminator, name, isRefused }: ToldPath): string {
  if (isRefused) return key;
  if (discriminator === undefined) return name ?? key;
  return origin === 'bgp' ? `${discriminator}` : `${origin} ${originator.as} ${originator.address} ${discriminator}`;
}

/** One for each path: the latest that still stands, where BGP-LS and PCEP, or two sessions, tell of the same. */
function distinct(all: Iterable<ToldPath>): ToldPath[] {
  const paths = new Map<string, ToldPath>();
  for (const path of all) {
    const other = paths.get(identityOf(path)) ?? path;
    const isOlder = isBefore(lastPlaceOf(path), lastPlaceOf(other));
    const [older, newer] = isOlder ? [path, other] : [other, path];
    // PCEP's "up" says less than BGP-LS does, and an order says nothing.
    const saysLess =
      !newer.loss &&
      !older.loss &&
      newer.word?.active === undefined &&
      older.word?.valid === (newer.word?.valid ?? older.word?.valid);
    const word = saysLess ? (older.word ?? newer.word) : newer.word;
    paths.set(identityOf(path), {
      ...newer,
      word,
      ordered: newer.ordered ?? older.ordered,
      plspId: newer.plspId ?? older.plspId,
    });
  }
  return [...paths.values()];
}

function fromTold(told: ToldPath): Contender {
  const { origin, originator, discriminator, preference, segmentLists, loss, ordered, word, name, fault } = told;
  const rank = {
    preference: preference ?? DEFAULT_PREFERENCE,
    origin,
    originator,
    isOriginatorGuessed: originator.address === undefined,
    distinguisher: discriminator ?? 0,
    // RFC 9862 §4.5.4 gives the default only to a path in an association.
    isPreferenceGuessed: preference === undefined && (discriminator === undefined || word?.via === 'bgp-ls'),
    name: discriminator === undefined ? name : undefined,
  };
  const common = { told, rank, changed: loss?.place ?? ordered, word: loss ? undefined : word };
  if (loss) return { ...common, state: 'withdrawn', reason: loss.reason, gate: undefined };
  if (fault) return { ...common, state: 'invalid', reason: fault, gate: 'valid' };
  // BGP-LS may leave the segments out.
  if (word?.via === 'bgp-ls' || segmentLists.some(({ segments }) => segments.length > 0))
    return { ...common, state: 'standby', reason: '', gate: 'active' };
  return { ...common, state: 'invalid', reason: 'it has no segments', gate: 'valid' };
}

/** RFC 9256 §2.5: BGP gives the headend one route of a distinguisher, so that is the one that a report speaks of. */
function sentAs({ origin, discriminator, originator }: ToldPath, sent: readonly Contender[]): Contender | undefined {
  const copies = origin === 'bgp' ? sent.filter(({ rank }) => rank.distinguisher === discriminator) : [];
  const isFrom = ({ rank }: Contender): boolean => rank.originator.address === originator.address;
  const passed = copies.filter(({ standing }) => standing && isCandidate(standing));
  return (
    passed.find(isFrom) ??
    copies.find((each) => isFrom(each) && each.state !== 'withdrawn') ??
    passed[0] ??
    copies.find(isFrom) ??
    copies[0]
  );
}

/** Each report goes with the path that was sent, or else is a path of its own. */
export function contendersOf(
  standings: readonly Standing[],
  told: readonly ToldPath[],
  inputNames: readonly string[],
): Contender[] {
  const sent = standings.map((standing): Contender => {
    const { loss, update, repeats } = standing.path;
    const changed = loss ? placeOfCause(loss.cause, inputNames) : (repeats ?? placeOf(update.record));
    return { ...fromBgp(standing), changed };
  });
  const others = distinct(told).flatMap((path) => {
    const match = sentAs(path, sent);
    if (match === undefined) return fromTold(path);
    match.told = path;
    if (path.word && !path.loss && !isBefore(path.word, match.changed)) match.word = path.word;
    return [];
  });
  return [...sent, ...others];
}
