import { byId, element, fill, MARKS, stepFor } from './dom.js';
import { type Field, reveal } from './fields.js';

const ROWS_PER_PAGE = 15;
const FRAMING = /^(Marker|Type|Reserved|Padding|Attribute flags|Length.*|.* length)$/;

export class FieldTree {
  private readonly pane = byId('tree');
  private fields: Field[] = [];
  private rows = new Map<Field, HTMLElement>();
  private selected: Field | undefined;

  constructor(private readonly onSelect: (field: Field) => void) {
    this.pane.addEventListener('keydown', (event) => this.handleKey(event));
  }

  show(fields: Field[]): void {
    this.fields = fields;
    this.selected = undefined;
    this.draw();
    this.pane.scrollTop = 0;
  }

  select(field: Field): void {
    if (!this.rows.has(field)) {
      reveal(field);
      this.draw();
    }
    if (this.selected) this.rows.get(this.selected)?.setAttribute('aria-selected', 'false');
    this.selected = field;
    const row = this.rows.get(field);
    row?.setAttribute('aria-selected', 'true');
    row?.scrollIntoView({ block: 'nearest' });
    this.pane.setAttribute('aria-activedescendant', row?.id ?? '');
    this.onSelect(field);
  }

  private setOpen(field: Field, isOpen: boolean): void {
    field.isOpen = isOpen;
    this.draw();
    this.select(field);
  }

  private handleKey(event: KeyboardEvent): void {
    const visible = [...this.rows.keys()];
    const field = this.selected ?? visible.at(0);
    if (field === undefined) return;
    const index = stepFor(event.key, visible.indexOf(field), visible.length, ROWS_PER_PAGE);
    const isGroup = field.children.length > 0;
    if (index !== undefined) this.select(visible[index]);
    else if (event.key === 'ArrowRight' && isGroup && field.isOpen) this.select(field.children[0]);
    else if (event.key === 'ArrowRight') this.setOpen(field, true);
    else if (event.key === 'ArrowLeft' && isGroup && field.isOpen) this.setOpen(field, false);
    else if (event.key === 'ArrowLeft') this.select(field.parent ?? field);
    else if (event.key === 'Enter' || event.key === ' ') this.setOpen(field, !field.isOpen);
    else if (event.key === '*') {
      for (const each of this.fields) each.isOpen = true;
      this.setOpen(field, true);
    } else return;
    event.preventDefault();
  }

  private draw(): void {
    this.rows = new Map();
    const add = (field: Field): void => {
      this.rows.set(field, this.row(field));
      if (field.isOpen) field.children.forEach(add);
    };
    this.fields.slice(0, 1).forEach(add);
    fill(this.pane, [...this.rows.values()]);
  }

  private row(field: Field): HTMLElement {
    const { label, value, meaning, depth, children, findings, isOpen } = field;
    const twisty = element('span', 'twisty', children.length === 0 ? '' : isOpen ? '▾' : '▸');
    const line = element(
      'div',
      'line',
      twisty,
      value ? `${label}: ` : label,
      element('span', 'value', value),
      element('span', 'meaning', meaning),
    );
    const remarks = findings.map(({ severity, message }) =>
      element('div', `finding ${severity}`, `${MARKS[severity]} ${message}`),
    );
    const row = element('div', FRAMING.test(label) ? 'field framing' : 'field', line, ...remarks);
    row.id = `field-${this.rows.size}`;
    row.style.paddingLeft = `${0.5 + depth * 1.1}rem`;
    row.setAttribute('role', 'treeitem');
    row.setAttribute('aria-level', String(depth + 1));
    row.setAttribute('aria-selected', String(field === this.selected));
    if (children.length > 0) row.setAttribute('aria-expanded', String(isOpen));
    row.addEventListener('click', ({ target, detail: clicks }) =>
      target === twisty || clicks === 2 ? this.setOpen(field, !isOpen) : this.select(field),
    );
    return row;
  }
}
