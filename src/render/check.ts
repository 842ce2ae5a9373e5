import { describeNumber, describePlaceAndFile } from '../router/place.js';
import { effectOf, rules } from '../router/registry.js';
import { severities } from '../wire/finding.js';
import { counted, listed, printable } from '../wire/text.js';
import type { FindingGroup } from './finding-groups.js';
import { folded, hanging, heading } from './fit.js';
import { MARKS } from './palette.js';
import type { Screen } from './screen.js';

function describePlaces({ places, hasMorePlaces }: FindingGroup): string {
  const [{ file, frame }] = places;
  const isAlike = places.length > 1 && places.every((place) => place.file === file);
  const text = isAlike
    ? `${frame === undefined ? 'messages' : 'frames'} ${places.map(describeNumber).join(', ')}${file === undefined ? '' : ` of ${printable(file)}`}`
    : places.map(describePlaceAndFile).join(', ');
  return hasMorePlaces ? `${text} and more` : text;
}

function renderGroup(group: FindingGroup, screen: Screen): string {
  const { id, severity, reference, advice } = group.first;
  const rule = rules.get(id);
  const line = (label: string, text: string): string => hanging(`  ${screen.faint(label.padEnd(8))}`, text, screen);
  const effect = effectOf(group.first);
  return [
    heading(
      `${screen[severity](`${MARKS[severity]} ${severity}`)}  ${screen.strong(id)}  ${counted(group.count, 'time')}  ${screen.faint(reference)}`,
      screen,
    ),
    hanging('  ', rule?.title ?? '', screen),
    effect === undefined ? '' : line('Effect', effect),
    line('Where', describePlaces(group)),
    ...group.examples.map(({ message, place }, index) =>
      line(
        index === 0 ? 'Found' : '',
        group.examples.length > 1 ? `${describePlaceAndFile(place)}: ${message}` : message,
      ),
    ),
    line('Fix', advice),
    '\n',
  ].join('');
}

export function renderCheck(groups: readonly FindingGroup[], screen: Screen): string {
  if (groups.length === 0) return folded(`${screen.good('✓')} No findings.`, 0, screen);
  const counts = severities.map((severity) =>
    counted(
      groups.reduce((sum, { first, count }) => sum + (first.severity === severity ? count : 0), 0),
      severity,
    ),
  );
  const closing = `${listed(counts, 'and')}. srdissect explain ID says more about a rule.`;
  return groups.map((group) => renderGroup(group, screen)).join('') + folded(closing, 0, screen);
}

export function renderNote(text: string, screen: Screen): string {
  return `${hanging(`${screen.note(MARKS.note)} `, text, screen)}\n`;
}
