import type { PageData, PageFinding } from '../data.js';
import { byId, element, MARKS } from './dom.js';
import type { Field } from './fields.js';

function describeFinding({ id, severity, message, reference }: PageFinding, { rules }: PageData): HTMLElement {
  const { explanation, effect, advice } = rules[id];
  const labeled = (label: string, text: string): HTMLElement => element('p', '', element('b', '', `${label}: `), text);
  return element(
    'div',
    `card ${severity}`,
    element('h3', '', `${MARKS[severity]} ${message}`),
    element('p', '', explanation),
    ...(effect === 'none' ? [] : [labeled('Effect', effect)]),
    labeled('Fix', advice),
    element('p', 'meaning', `${id} · ${reference}`),
  );
}

function extent({ offset, length }: Field): string {
  return length === 0 ? '' : length === 1 ? `byte ${offset}` : `bytes ${offset} to ${offset + length - 1}`;
}

/** `findings` are those to explain: the field's own or, for the message itself, all of them. */
export function explain(field: Field | undefined, findings: readonly PageFinding[], data: PageData): void {
  const pane = byId('explanation');
  pane.scrollTop = 0;
  if (field === undefined) {
    pane.replaceChildren(element('p', 'meaning', 'No message matches.'));
    return;
  }
  let described: Field | undefined = field;
  while (described && !described.help) described = described.parent;
  const help =
    described === field
      ? field.help
      : described
        ? `Part of ${described.label}. ${described.help}`
        : field.parent
          ? ''
          : 'Choose a field to light its bytes, or a byte to find its field.';
  pane.replaceChildren(
    element(
      'h2',
      '',
      field.value ? `${field.label}: ` : field.label,
      element('span', 'value', field.value),
      element('span', 'meaning', extent(field)),
    ),
    ...[field.meaning, help].filter(Boolean).map((text) => element('p', '', text)),
    ...findings.slice(0, 50).map((finding) => describeFinding(finding, data)),
  );
}
