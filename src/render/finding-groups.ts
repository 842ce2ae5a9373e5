import { placeOf } from '../router/place.js';
import type { Place } from '../router/schema.js';
import { actions, type Finding, type Severity, severities } from '../wire/finding.js';

const PLACES_KEPT = 5;
const EXAMPLES_KEPT = 3;

/** All the findings of one rule, in a size that does not grow with their number. */
export interface FindingGroup {
  first: Finding;
  count: number;
  /** The first few, each once. */
  places: Place[];
  hasMorePlaces: boolean;
  examples: { message: string; place: Place }[];
}

export class FindingGroups {
  private readonly bySeverity: Record<Severity, Map<string, FindingGroup>> = {
    error: new Map(),
    warning: new Map(),
    note: new Map(),
  };

  add(finding: Finding, place: Place): void {
    const groups = this.bySeverity[finding.severity];
    let group = groups.get(finding.id);
    if (group === undefined) {
      group = { first: finding, count: 0, places: [], hasMorePlaces: false, examples: [] };
      groups.set(finding.id, group);
    }
    group.count++;
    if (group.hasMorePlaces) return;
    const last = group.places.at(-1);
    if (
      last === undefined ||
      last.frame !== place.frame ||
      last.ordinal !== place.ordinal ||
      last.file !== place.file
    ) {
      if (group.places.length < PLACES_KEPT) group.places.push(placeOf(place));
      else group.hasMorePlaces = true;
    }
    if (group.examples.length < EXAMPLES_KEPT && !group.examples.some(({ message }) => message === finding.message)) {
      group.examples.push({ message: finding.message, place: placeOf(place) });
    }
  }

  /** By severity, then by the strength of what the receiver does, then by count. */
  worstFirst(): FindingGroup[] {
    const strength = ({ first }: FindingGroup): number => (first.action ? actions.indexOf(first.action) : -1);
    return severities.flatMap((severity) =>
      [...this.bySeverity[severity].values()].sort((a, b) => strength(b) - strength(a) || b.count - a.count),
    );
  }
}
