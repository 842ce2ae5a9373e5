import { compareRanks, whyLoses, whyWins } from './gates/active.js';
import { describePolicy, hasBindingFlag, type SidClaim } from './gates/binding-sids.js';
import { isDirect, type LearnedPath, type PolicyState, type Standing } from './policy.js';

/** Gives the other policy that holds a Binding SID. Undefined for a policy that shares none. */
export type RivalFinder = ((sid: SidClaim) => Partial<Pick<PolicyState, 'color' | 'endpoint'>> | undefined) | undefined;

export const STATES = ['active', 'standby', 'invalid', 'withdrawn'];

/** A path that the headend is seen to have goes before any that it may have. */
const compare = (a: Standing, b: Standing): number =>
  Number(isDirect(b.path)) - Number(isDirect(a.path)) || compareRanks(a.rank, b.rank);
const better = (a: Standing | undefined, b: Standing): Standing => (a && compare(a, b) <= 0 ? a : b);

/** The choice of a policy's active path, among paths that have each been assessed. */
export class ActivePathChoice {
  private winner: Standing | undefined;
  private runnerUp: Standing | undefined;
  /** The best of the invalid paths that are Drop-upon-invalid (RFC 9830 §2.4.2). */
  private dropper: Standing | undefined;
  /** The best of the valid paths that were seen only on their way. */
  private unseen: Standing | undefined;

  constructor(
    private readonly assessed: readonly Standing[],
    private readonly rivalFor: RivalFinder,
  ) {
    for (const each of assessed) {
      if (each.path.loss || (each.stop && each.stop.gate !== 'valid')) continue;
      if (each.stop === undefined && !this.lacksSid(each.path)) this.addValid(each);
      else if (hasBindingFlag(each.path.update.record.srPolicy, 'I')) this.dropper = better(this.dropper, each);
    }
  }

  get active(): LearnedPath | undefined {
    return (this.winner ?? this.dropper)?.path;
  }

  /** Undefined for a path that another copy speaks for. */
  standingOf(path: LearnedPath): Standing | undefined {
    const own = this.assessed.find((each) => each.path === path);
    return own && this.conclude(own);
  }

  /** The active path, then standby, invalid and withdrawn ones, each best first. */
  standings(): Standing[] {
    return this.assessed
      .map((each) => this.conclude(each))
      .sort((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state) || compareRanks(a.rank, b.rank));
  }

  private addValid(each: Standing): void {
    const { winner } = this;
    this.winner = better(winner, each);
    if (winner) this.runnerUp = this.winner === each ? winner : better(this.runnerUp, each);
    if (!isDirect(each.path)) this.unseen = better(this.unseen, each);
  }

  private lacksSid({ sids }: LearnedPath): boolean {
    const { rivalFor } = this;
    return rivalFor !== undefined && sids.some((sid) => sid.isRequired && rivalFor(sid));
  }

  /** In words, a Binding SID of the path that another policy holds. */
  private takenSid({ sids }: LearnedPath, isRequired: boolean): string | undefined {
    if (this.rivalFor === undefined) return undefined;
    for (const sid of sids) {
      const rival = sid.isRequired === isRequired && this.rivalFor(sid);
      if (rival) return `${describePolicy(rival)} holds Binding SID ${sid.value}`;
    }
    return undefined;
  }

  private conclude(assessed: Standing): Standing {
    const { winner, dropper } = this;
    const taken = assessed.state === 'standby' && !assessed.stop && this.takenSid(assessed.path, true);
    const why = `it is Specified-BSID-only, and ${taken}`;
    const own: Standing = taken
      ? { ...assessed, state: 'invalid', stop: { gate: 'valid', why }, reason: why }
      : assessed;
    if (winner === undefined) {
      if (assessed !== dropper) return own;
      const reason = `no path is valid and this one is Drop-upon-invalid, so traffic is dropped (${own.reason})`;
      return { ...own, state: 'active', dropsTraffic: true, reason };
    }
    if (own === winner) return { ...own, state: 'active', reason: this.whyActive(winner) };
    if (own.state !== 'standby' || own.stop) return own;
    const outranks = compareRanks(own.rank, winner.rank) < 0;
    const reason = outranks ? 'it would win, if it reached the headend' : whyLoses(own.rank, winner.rank);
    return { ...own, stop: { gate: outranks ? 'session' : 'active', why: reason }, reason };
  }

  private whyActive(winner: Standing): string {
    const { unseen, runnerUp } = this;
    const taken = this.takenSid(winner.path, false);
    const why =
      unseen && compareRanks(unseen.rank, winner.rank) < 0
        ? `the best path that is seen to reach the headend; distinguisher ${unseen.rank.distinguisher} wins if it gets there too`
        : whyWins(winner.rank, runnerUp?.rank);
    return taken ? `${why}; ${taken}, so this policy gets another or none` : why;
  }
}
