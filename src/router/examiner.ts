import type { Walk } from '../topology/paths/walk.js';
import { reportWalk } from '../topology/paths/walk-report.js';
import { topologyRules } from '../topology/rules.js';
import type { BindingFinder } from '../topology/segments/binding-hop.js';
import { sidOf } from '../topology/segments/faults.js';
import { type ResolvedList, resolveList, type Use } from '../topology/segments/resolve.js';
import type { Topology } from '../topology/topology.js';
import { type Finding, findingOf } from '../wire/finding.js';
import { printable } from '../wire/text.js';
import { usesOf, type Verifier, withNames } from './gates/valid.js';
import { describePlace } from './place.js';
import type { Answer, SynchronizedSets } from './requests/answer.js';
import { breach, brokenDemands } from './requests/breaches.js';
import { sharedBy } from './requests/diversity.js';
import { routerRules } from './rules.js';
import type { JudgedList } from './schema.js';
import type { Update, Verification } from './update.js';

/**
 * What the topology says of a path beyond its validity: where its Binding SIDs lead, and whether it keeps to its
 * request. Both take other paths, so they come after the gates and change no state.
 */
export class Examiner {
  constructor(
    private readonly topology: Topology,
    private readonly verify: Verifier,
    private readonly findBinding: BindingFinder,
    private readonly sets: SynchronizedSets,
  ) {}

  /** `known` is what the Valid gate found for these uses. */
  path(update: Update, uses: readonly Use[] = usesOf(update), known = this.verify(update, uses)): Verification {
    return known.mayBeStitched ? this.verify(update, uses, this.findBinding) : known;
  }

  /** Lists from PCEP or a report. The headend's word decides their state, so the findings are only warnings. */
  told(
    lists: JudgedList[],
    headends: readonly string[],
    endpoint: string | undefined,
  ): { lists: JudgedList[]; findings: Finding[] } {
    if (this.topology.isEmpty) return { lists, findings: [] };
    const resolved = this.resolve(lists, headends, endpoint);
    const findings = resolved.flatMap(({ faults }, index) =>
      faults
        // RFC 8664 §5.2.2: a headend takes the SID that it is given.
        .filter(
          ({ rule, at = 0 }) =>
            rule !== topologyRules['segment-unresolved'] || sidOf(lists[index].segments[at]) === undefined,
        )
        .map(({ rule, message }) => findingOf(rule, printable(message))),
    );
    return {
      lists: lists.map((list, index) => ({
        ...list,
        segments: withNames(list.segments, resolved[index]),
        ...reportWalk(resolved[index].walk()),
      })),
      findings,
    };
  }

  /** All that there is to say of an answer in PCEP. */
  reply(answer: Answer): Finding[] {
    return [...this.told(answer.lists, answer.headends, answer.endpoint).findings, ...this.breaches(answer)];
  }

  breaches(answer: Answer | undefined): Finding[] {
    if (answer === undefined || this.topology.isEmpty) return [];
    const isValid = ({ update }: Answer): boolean =>
      !update || !(update.invalidity ?? this.verify(update, usesOf(update)).stop);
    const rivals = this.sets
      .rivalsOf(answer, isValid)
      .map((rival) => ({ ...rival, walks: this.walksOf(rival.answer) }));
    return this.walksOf(answer).flatMap(([list, walk]) => [
      ...brokenDemands(this.topology, answer, walk, list),
      ...rivals.flatMap(({ answer: { asked, place }, flags, walks }) => {
        const shared = walks.map(([, other]) => sharedBy(walk, other, flags)).find((each) => each);
        const message = `list ${list + 1} shares ${shared} with the answer to request ${asked.requestId} in ${describePlace(place)}, but their set forbids that`;
        return shared ? breach(answer, routerRules['answer-breaks-constraint'], list, message) : [];
      }),
    ]);
  }

  /** Of the lists that carry traffic, each with its index. */
  private walksOf({ update, lists, headends, endpoint }: Answer): [number, Walk][] {
    const resolved = update ? this.path(update).resolved : this.resolve(lists, headends, endpoint);
    return resolved.flatMap((list, index): [number, Walk][] => {
      const walk = lists[index].weight === 0 ? undefined : list.walk();
      return walk ? [[index, walk]] : [];
    });
  }

  private resolve(lists: Answer['lists'], headends: readonly string[], endpoint: string | undefined): ResolvedList[] {
    const { topology, findBinding } = this;
    const headend = headends.find((each) => topology.owners(each).length > 0) ?? headends[0] ?? 'unknown';
    return lists.map(({ segments }, index) =>
      resolveList(topology, segments, index, { headend, endpoint }, findBinding),
    );
  }
}
