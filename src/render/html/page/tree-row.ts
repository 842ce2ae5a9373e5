import type { PageFinding } from '../data.js';
import { element } from './dom.js';
import type { ShownField } from './fields.js';
import { clipped, MARKS } from './wording.js';

const FRAMING = /^(Marker|Type|Tunnel type|Reserved|Padding|Attribute flags|Length.*|.* length)$/;
const LONGEST_VALUE = 300;

/** The fields that only say where the others are. */
export const isFraming = ({ label, children }: ShownField): boolean => children.length === 0 && FRAMING.test(label);

/** What a folded group holds, if its own line does not say. A bare number needs its label. */
function summaryOf({ value, isOpen, parent, children }: ShownField): string {
  if (isOpen || value || !parent) return '';
  const parts = children.filter((child) => !isFraming(child) && child.label !== 'Flags');
  if (!parts.every((part) => part.value)) return '';
  const needsLabel = (part: ShownField): boolean => parts.length === 1 || /^[\da-fx]+$/.test(part.value);
  return parts.map((part) => (needsLabel(part) ? `${part.label} ${part.value}` : part.value)).join(' · ');
}

function treeItem(className: string, depth: number, ...content: HTMLElement[]): HTMLElement {
  const row = element('div', className, element('span', 'guides'), ...content);
  row.style.setProperty('--depth', String(depth));
  row.setAttribute('role', 'treeitem');
  row.setAttribute('aria-level', String(depth + 1));
  return row;
}

export function fieldRow(field: ShownField, isGroup: boolean, isHit: boolean): HTMLElement {
  const { label, value, meaning, depth, isOpen, severity } = field;
  const summary = summaryOf(field);
  const row = treeItem(
    'field',
    depth,
    element('span', 'twisty'),
    element(
      'span',
      'line',
      element(
        isHit ? 'mark' : 'span',
        '',
        element('span', 'label', value ? `${label}: ` : label),
        element('span', 'value', clipped(summary ? `  ${summary}` : value, LONGEST_VALUE)),
        element('span', 'meaning', meaning && `  ${meaning}`),
      ),
    ),
  );
  row.classList.toggle('framing', isFraming(field));
  if (isGroup) row.setAttribute('aria-expanded', String(isOpen));
  // Folding must not hide that something is wrong inside.
  if (isGroup && !isOpen && severity) row.append(element('span', `mark ${severity}`, MARKS[severity]));
  return row;
}

export function findingRow({ depth }: ShownField, { severity, message }: PageFinding): HTMLElement {
  return treeItem('remark', depth + 1, element('span', `finding ${severity}`, `${MARKS[severity]} ${message}`));
}
