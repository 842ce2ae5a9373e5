import type { Judged } from '../router/router.js';
import { severities } from '../wire/finding.js';
import { printable } from '../wire/text.js';
import type { Clock } from './clock.js';
import { folded } from './fit.js';
import { describeContent, describeDirection, timeOf, typeOf } from './headline.js';
import { MARKS } from './palette.js';
import type { Screen } from './screen.js';

const POSITION_WIDTH = 5;

/** One line for a message, ending in the ids of its errors and warnings. */
export function renderSummary(sourced: Judged, screen: Screen, clock?: Clock): string {
  const { record } = sourced;
  const position = `${record.file === undefined ? '' : `${printable(record.file)}:`}${record.frame ?? record.ordinal}`;
  const faults = severities
    .filter((severity) => severity !== 'note')
    .map((severity) => {
      const ids = new Set(record.findings.filter((finding) => finding.severity === severity).map(({ id }) => id));
      return ids.size === 0 ? '' : screen[severity](`${MARKS[severity]} ${[...ids].join(', ')}`);
    });
  const columns = [
    ' '.repeat(Math.max(POSITION_WIDTH - position.length, 0)) + screen.faint(position),
    screen.faint(record.line === undefined ? '' : `line ${record.line}`),
    screen.faint(timeOf(sourced, clock, false)),
    describeDirection(record),
    screen.strong(typeOf(record)),
    describeContent(sourced, screen, true),
    ...faults,
  ];
  return folded(columns.filter((column) => column !== '').join('  '), POSITION_WIDTH + 2, screen);
}
