import { describeNumber, describePlaceAndFile } from '../router/place.js';
import { effectOf, rules } from '../router/registry.js';
import { severities } from '../wire/finding.js';
import { counted, listed, printable } from '../wire/text.js';
import type { FindingGroup } from './finding-groups.js';
import { MARKS, type Palette } from './palette.js';
import { hanging } from './wrap.js';

function describePlaces({ places, hasMorePlaces }: FindingGroup): string {
  const [{ file, frame }] = places;
  const isAlike = places.length > 1 && places.every((place) => place.file === file);
  const text = isAlike
    ? `${frame === undefined ? 'messages' : 'frames'} ${places.map(describeNumber).join(', ')}${file === undefined ? '' : ` of ${printable(file)}`}`
    : places.map(describePlaceAndFile).join(', ');
  return hasMorePlaces ? `${text} and more` : text;
}

function renderGroup(group: FindingGroup, palette: Palette): string {
  const { id, severity, reference, advice } = group.first;
  const rule = rules.get(id);
  const line = (label: string, text: string): string => hanging(`  ${palette.faint(label.padEnd(8))}`, text);
  const effect = effectOf(group.first);
  return [
    hanging(
      '',
      `${palette[severity](`${MARKS[severity]} ${severity}`)}  ${palette.strong(id)}  ${counted(group.count, 'time')}  ${palette.faint(reference)}`,
    ),
    hanging('  ', rule?.title ?? ''),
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

export function renderCheck(groups: readonly FindingGroup[], palette: Palette): string {
  if (groups.length === 0) return `${palette.good('✓')} No findings.\n`;
  const counts = severities.map((severity) =>
    counted(
      groups.reduce((sum, { first, count }) => sum + (first.severity === severity ? count : 0), 0),
      severity,
    ),
  );
  return `${groups.map((group) => renderGroup(group, palette)).join('')}${listed(counts, 'and')}. srdissect explain ID says more about a rule.\n`;
}

export function renderNote(text: string, palette: Palette): string {
  return `${hanging(`${palette.note(MARKS.note)} `, text)}\n`;
}
