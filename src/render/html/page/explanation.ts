import { counted } from '../../../wire/text.js';
import type { PageData, PageFinding, PageMessage } from '../data.js';
import { byId, element } from './dom.js';
import { ancestorsOf, type ShownField, worstFirst } from './fields.js';
import { clipped, hexOffset, lineOf, MARKS } from './wording.js';

const MOST_FINDINGS = 50;
const LONGEST_VALUE = 600;

const paragraph = (className: string, text: string): HTMLElement[] => (text ? [element('p', className, text)] : []);
const labeled = (label: string, text: string): HTMLElement[] =>
  text ? [element('p', '', element('b', '', `${label}: `), text)] : [];

function extentOf({ offset, length, style, parent }: ShownField, hex: string): string {
  if (!parent) return counted(length, 'byte');
  const extent = `${counted(length, 'byte')} at offset ${offset} (0x${hexOffset(offset)})`;
  if (style !== 'bits') return extent;
  const digits = [...hex.slice(2 * offset, 2 * (offset + length))];
  return `${extent} · bits ${digits.map((digit) => Number.parseInt(digit, 16).toString(2).padStart(4, '0')).join(' ')}`;
}

/** A field with no help of its own borrows that of the nearest group. */
function helpFor(field: ShownField): string {
  if (field.help) return field.help;
  const group = ancestorsOf(field).findLast(({ help }) => help);
  return group ? `Part of ${group.label}. ${group.help}` : '';
}

function introduction({ envelope, content, findings }: PageMessage): HTMLElement[] {
  // The line of a notice only repeats its findings.
  const isRepeated = findings.length > 0 && lineOf(content).startsWith(findings[0].message);
  return [...paragraph('', isRepeated ? '' : lineOf(content)), ...paragraph('extent', envelope)];
}

export class Explanation {
  private readonly pane = byId('explanation');

  constructor(
    private readonly rules: PageData['rules'],
    private readonly onSelect: (field: ShownField) => void,
  ) {}

  say(text: string): void {
    this.pane.replaceChildren(...paragraph('meaning', text));
  }

  show(field: ShownField, fields: readonly ShownField[], message: PageMessage): void {
    const { label, value, meaning, parent } = field;
    const ancestors = ancestorsOf(field);
    // Those of the groups around it too, since a faulty group colors all its bytes.
    const concerns = (owner: ShownField): boolean =>
      owner === field || ancestorsOf(owner).includes(field) || (owner.depth > 0 && ancestors.includes(owner));
    const findings = message.findings
      .filter((finding) => concerns(fields[finding.field]))
      .sort((a, b) => Number(fields[b.field] === field) - Number(fields[a.field] === field) || worstFirst(a, b));
    const unshown = findings.length - MOST_FINDINGS;
    const hint = parent || findings.length > 0 ? '' : 'Choose a field to light its bytes, or a byte to find its field.';
    this.pane.replaceChildren(
      element('nav', '', ...ancestors.map((ancestor) => this.link(ancestor))),
      element(
        'h2',
        '',
        value ? `${label}: ` : label,
        element('span', 'value', clipped(value, LONGEST_VALUE)),
        element('span', 'meaning', meaning && `  ${meaning}`),
      ),
      ...(parent ? [] : introduction(message)),
      ...paragraph('help', helpFor(field) || hint),
      ...paragraph('extent', field.length > 0 ? extentOf(field, message.hex) : ''),
      ...findings.slice(0, MOST_FINDINGS).map((finding) => this.card(finding, fields[finding.field], field)),
      ...paragraph('meaning', unshown > 0 ? `The tree shows ${counted(unshown, 'more finding')}.` : ''),
    );
    this.pane.scrollTop = 0;
  }

  private link(field: ShownField): HTMLElement {
    const link = element('button', 'link', field.label);
    // The tree's keys lead to the same fields, so Tab goes from pane to pane.
    link.tabIndex = -1;
    link.addEventListener('click', () => this.onSelect(field));
    return link;
  }

  private card(
    { id, severity, message, reference, effect }: PageFinding,
    owner: ShownField,
    chosen: ShownField,
  ): HTMLElement {
    const { explanation, advice } = this.rules[id];
    return element(
      'div',
      `card ${severity}`,
      element('h3', '', `${MARKS[severity]} ${message}`),
      ...paragraph('', explanation),
      ...labeled('Effect', effect),
      ...labeled('Fix', advice),
      element('p', 'source', `${id} · ${reference}`, ...(owner === chosen ? [] : [' · in ', this.link(owner)])),
    );
  }
}
