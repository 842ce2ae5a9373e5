import { findingOf } from '../../wire/finding.js';
import { STATES } from '../active-path-choice.js';
import { compareRanks, describePath, whyLoses, whyWins } from '../gates/active.js';
import { describePlaceAndFile, isBefore, placed } from '../place.js';
import type { Standing } from '../policy.js';
import { routerRules } from '../rules.js';
import type { Place, PlacedFinding } from '../schema.js';
import { type Contender, contendersOf, fromBgp } from './contenders.js';
import type { ToldPath, Word } from './told-path.js';

// The Active gate again, with the paths of PCEP and of the configuration, and with the headend's word on each.

export interface Disagreement {
  finding: PlacedFinding;
  told: ToldPath;
}

export interface Joined {
  /** The active path, then standby, invalid and withdrawn ones, each best first. */
  contenders: Contender[];
  disagreements: Disagreement[];
}

const byRank = (a: Contender, b: Contender): number => compareRanks(a.rank, b.rank);
const isSent = ({ standing, told }: Contender): boolean => standing !== undefined || told?.ordered !== undefined;
const seemsValid = ({ state, gate, dropsTraffic }: Contender): boolean =>
  (state === 'active' && !dropsTraffic) || gate === 'active';

export function validityIn(word: Word | undefined): boolean | undefined {
  if (word?.isOut || word?.dropsTraffic) return false;
  return word?.active || word?.valid;
}

const isValid = (each: Contender): boolean => validityIn(each.word) ?? seemsValid(each);

/** Of a path that was not seen to be sent, the headend's word is all there is. */
const isImpliedValid = (each: Contender): boolean => (isSent(each) ? seemsValid(each) : isValid(each));

function latest<Item>(items: readonly Item[], placeIn: (item: Item) => Place | undefined): Item | undefined {
  let last: Item | undefined;
  for (const item of items) if (last === undefined || !isBefore(placeIn(item), placeIn(last))) last = item;
  return last;
}

/** Where a path that was active, or may have been, stopped being so. */
function whereItMadeWay({ told, standing, word, state, changed }: Contender): Place | undefined {
  const wasActive = told?.word ? told.word.active && word === undefined : standing && state === 'withdrawn';
  return wasActive ? changed : told?.vacated;
}

/** A report holds until something happens that the headend may not have reported yet. */
function activeAmong(ranked: readonly Contender[]): Contender | undefined {
  const claimed = latest(
    ranked.filter(({ word }) => word?.active),
    ({ word }) => word,
  );
  const overtakes = (each: Contender): boolean =>
    claimed !== undefined &&
    each.word?.active === undefined &&
    isBefore(claimed.word, each.changed) &&
    (byRank(each, claimed) < 0 || !isValid(claimed));
  const valid = ranked.filter(isValid);
  if (claimed) return valid.find(overtakes) ?? claimed;
  const lastChange = latest(
    ranked.flatMap((each) => whereItMadeWay(each) ?? []),
    (each) => each,
  );
  const mayBeActive = ({ word }: Contender): boolean => word?.active !== false || isBefore(word, lastChange);
  return valid.find(mayBeActive) ?? ranked.find((each) => each.dropsTraffic && mayBeActive(each));
}

const describeWord = ({ says }: Word): string => `the headend reports it as ${says}`;

function concluded(own: Contender, active: Contender | undefined, ranked: readonly Contender[]): Contender {
  const { word, rank } = own;
  if (own === active) {
    if (word?.dropsTraffic)
      return { ...own, state: 'active', gate: undefined, dropsTraffic: true, reason: describeWord(word) };
    if (!isValid(own)) return own;
    const rival = ranked.find((each) => each !== own && isValid(each));
    const isBest = rival === undefined || byRank(own, rival) <= 0;
    const isAsSeen =
      own.state === 'active' &&
      !own.dropsTraffic &&
      (rival === undefined
        ? ranked.filter(seemsValid).length === 1
        : rival.gate === 'active' && rival.standing !== undefined);
    const why = isBest
      ? whyWins(rank, rival?.rank)
      : word?.active
        ? describeWord(word)
        : `the headend reports that ${describePath(rival.rank)} is not active`;
    return {
      ...own,
      state: 'active',
      gate: undefined,
      dropsTraffic: undefined,
      reason: isAsSeen && isBest ? own.reason : why,
    };
  }
  if (word && validityIn(word) === false) {
    const isKnown = own.standing !== undefined && !seemsValid(own) && own.state !== 'standby' && !own.dropsTraffic;
    return isKnown
      ? own
      : { ...own, state: 'invalid', gate: 'valid', dropsTraffic: undefined, reason: describeWord(word) };
  }
  if (!isValid(own))
    return own.dropsTraffic
      ? { ...own, state: 'invalid', dropsTraffic: undefined, reason: own.standing?.stop?.why ?? own.reason }
      : own;
  const standby = (reason: string): Contender => ({
    ...own,
    state: 'standby',
    gate: 'active',
    dropsTraffic: undefined,
    reason,
  });
  if (active && isValid(active) && byRank(active, own) <= 0) return standby(whyLoses(rank, active.rank));
  if (word?.active === false) return standby(describeWord(word));
  return standby(
    active ? `it ranks higher, but the headend reports ${describePath(active.rank)} as active` : own.reason,
  );
}

function disagreement(about: Contender, implied: string): Disagreement[] {
  const { word, told, rank } = about;
  if (word === undefined || told === undefined) return [];
  const preference =
    word.preference === undefined || word.preference === rank.preference
      ? ''
      : `, with preference ${word.preference} where ${rank.preference} was sent`;
  const message = `${told.headends[0]} reports ${describePath(about.rank)} of color ${told.color} to ${told.endpoint} as ${word.says}${preference}; ${implied}`;
  return [{ finding: placed(findingOf(routerRules['headend-disagrees'], message), word), told }];
}

/** A path's validity explains what becomes of the others, so the choice among them is questioned only where it cannot. */
function disagreementsAmong(ranked: readonly Contender[], active: Contender | undefined): Disagreement[] {
  const implied = ranked.find(isImpliedValid);
  const onValidity = ranked.filter(isSent).flatMap((each) => {
    const reported = validityIn(each.word);
    if (reported === undefined || reported === seemsValid(each) || (each.state === 'standby' && !seemsValid(each)))
      return [];
    // A headend may leave a path down for as long as it has a better one.
    if (!reported && each.word?.valid === undefined && each !== implied) return [];
    const sent = each.changed && describePlaceAndFile(each.changed);
    return disagreement(
      each,
      reported
        ? `by the input it is ${each.dropsTraffic ? 'invalid' : each.state}: ${each.reason}`
        : `by the input, what was sent in ${sent} is valid`,
    );
  });
  if (onValidity.length > 0 || implied === undefined || implied === active) return onValidity;
  if (implied.rank.isPreferenceGuessed || active?.rank.isPreferenceGuessed) return [];
  const about = implied.word?.active === false ? implied : active;
  if (about?.word?.active === undefined || !ranked.some(isSent)) return [];
  const rival = ranked.find((each) => each !== implied && isImpliedValid(each));
  return disagreement(
    about,
    `by the input ${about === implied ? 'it' : describePath(implied.rank)} is active (${whyWins(implied.rank, rival?.rank)})`,
  );
}

export function join(standings: readonly Standing[], told: readonly ToldPath[], inputNames: readonly string[]): Joined {
  if (told.length === 0) return { contenders: standings.map(fromBgp), disagreements: [] };
  const ranked = contendersOf(standings, told, inputNames).sort(byRank);
  const active = activeAmong(ranked);
  const contenders = ranked.map((each) => concluded(each, active, ranked));
  return {
    contenders: contenders.sort((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state)),
    disagreements: disagreementsAmong(ranked, active),
  };
}
