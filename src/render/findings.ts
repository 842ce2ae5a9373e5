import { describePlace } from '../router/place.js';
import type { PlacedFinding } from '../router/schema.js';
import { MARKS, type Palette } from './palette.js';

const MOST_LISTED = 10;

/** A paragraph for each error and warning. */
export function describeFaults(findings: readonly PlacedFinding[], palette: Palette): string[] {
  const faults = findings.filter(({ severity }) => severity !== 'note');
  const lines = faults
    .slice(0, MOST_LISTED)
    .map(
      (finding) =>
        `${palette[finding.severity](MARKS[finding.severity])} ${describePlace(finding)}: ${finding.message}  ${palette.faint(`[${finding.id}]`)}`,
    );
  return faults.length > MOST_LISTED
    ? [...lines, `and ${faults.length - MOST_LISTED} more: see srdissect check`]
    : lines;
}
