import { describePlace } from '../router/place.js';
import type { PlacedFinding } from '../router/schema.js';
import { MARKS } from './palette.js';
import type { Screen } from './screen.js';

const MOST_LISTED = 10;

/** A paragraph for each error and warning. On a screen, its mark hangs to the left. */
export function describeFaults(findings: readonly PlacedFinding[], screen: Screen): string[] {
  const faults = findings.filter(({ severity }) => severity !== 'note');
  const hinge = screen.width === undefined ? '' : '\t';
  const lines = faults
    .slice(0, MOST_LISTED)
    .map(
      (finding) =>
        `${screen[finding.severity](MARKS[finding.severity])} ${hinge}${describePlace(finding)}: ${finding.message}  ${screen.faint(`[${finding.id}]`)}`,
    );
  return faults.length > MOST_LISTED
    ? [...lines, `and ${faults.length - MOST_LISTED} more: see srdissect check`]
    : lines;
}
