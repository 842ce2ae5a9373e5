import type { PageFinding } from '../data.js';
import { byId } from './dom.js';
import { ancestorsOf, isFault, type ShownField } from './fields.js';
import { isPlain, stepFor } from './keys.js';
import type { PolicyRows } from './policy-rows.js';
import { fieldRow, findingRow, isFraming } from './tree-row.js';
import { VirtualRows } from './virtual-rows.js';

const ROW_HEIGHT = 20;
/** Rows kept in view below the chosen field. */
const CONTEXT_ROWS = 4;

/** A field's own row, or the row of one of its findings. */
interface Line {
  field: ShownField;
  finding?: PageFinding;
}

export class FieldTree {
  selected: ShownField | undefined;
  private readonly pane = byId('tree');
  private readonly rows = new VirtualRows(
    this.pane,
    ROW_HEIGHT,
    (index) => this.row(index),
    (row, index) => {
      const { field, finding } = this.lines[index];
      row.setAttribute('aria-selected', String(field === this.selected && finding === undefined));
    },
  );
  /** What the reader folded or unfolded stays so in the next message. */
  private readonly isOpenByPath = new Map<string, boolean>();
  private fields: ShownField[] = [];
  private lines: Line[] = [];
  private hits: Uint8Array = new Uint8Array();
  private showsFraming = false;

  constructor(private readonly onSelect: (field: ShownField) => void) {
    this.pane.addEventListener('keydown', (event) => {
      if (this.selected && isPlain(event) && this.handleKey(event.key, this.selected)) event.preventDefault();
    });
    // A message may open with its chosen field out of view, and only that row shows the focus.
    this.pane.addEventListener('keyup', ({ key }) => {
      if (key === 'Tab' && this.selected) this.rows.scrollTo(this.lineOf(this.selected));
    });
    this.pane.addEventListener('click', (event) => {
      const index = this.rows.indexOf(event);
      if (index === undefined) return;
      const { field, finding } = this.lines[index];
      const folds = (event.target as HTMLElement).classList.contains('twisty') || (event.detail === 2 && !finding);
      // Scrolling would move the row from under the second half of a double click.
      if (folds) this.setOpen(field, !field.isOpen);
      else this.select(field, 0);
    });
  }

  show(fields: ShownField[], hits: Uint8Array): void {
    for (const field of fields) if (!field.severity) field.isOpen = this.isOpenByPath.get(field.path) ?? field.isOpen;
    this.fields = fields;
    this.hits = hits;
    this.selected = undefined;
    this.pane.scrollTop = 0;
    this.layOut();
  }

  showFraming(showsFraming: boolean): void {
    this.showsFraming = showsFraming;
    this.layOut();
    if (this.selected) this.select(this.selected);
  }

  unfoldAll(): void {
    for (const field of this.fields) field.isOpen = true;
    this.layOut();
    if (this.selected) this.select(this.selected);
  }

  /** Scrolls to the policy, and folds no more than it takes to fit it in the pane. */
  bringIntoView({ fields, spare }: PolicyRows): void {
    const wanted = new Set(fields);
    const isWanted = ({ field }: Line): boolean => wanted.has(field);
    for (const groups of spare) {
      if (this.rows.fits(this.lines.filter(isWanted).length)) break;
      for (const group of groups) if (this.mayFold(group)) group.isOpen = false;
      this.layOut();
    }
    const first = this.lines.findIndex(isWanted);
    if (first >= 0) this.rows.scrollTo(first, this.lines.findLastIndex(isWanted));
  }

  select(field: ShownField, contextRows = CONTEXT_ROWS): void {
    this.selectInPlace(field);
    const index = this.lineOf(field);
    this.rows.scrollTo(index, index + contextRows);
  }

  selectInPlace(field: ShownField): void {
    this.selected = field;
    if (this.lineOf(field) < 0) {
      for (const ancestor of ancestorsOf(field)) ancestor.isOpen = true;
      this.layOut();
    }
    this.rows.refresh();
    this.pane.setAttribute('aria-activedescendant', `field-${this.lineOf(field)}`);
    this.onSelect(field);
  }

  /** Not what the reader opened, nor what holds an error, a warning or a match. */
  private mayFold(group: ShownField): boolean {
    const holdsHit = ({ children }: ShownField): boolean =>
      children.some((each) => this.hits[each.text] > 0 || holdsHit(each));
    return !this.isOpenByPath.get(group.path) && !isFault(group.severity) && !holdsHit(group);
  }

  private lineOf(field: ShownField): number {
    return this.lines.findIndex((line) => line.field === field);
  }

  private isShown(field: ShownField): boolean {
    const isWanted = field === this.selected || field.severity !== '' || this.hits[field.text] > 0;
    return this.showsFraming || isWanted || !isFraming(field);
  }

  private isGroup(field: ShownField): boolean {
    return field.children.some((child) => this.isShown(child));
  }

  private setOpen(field: ShownField, isOpen: boolean): void {
    if (this.isGroup(field)) {
      field.isOpen = isOpen;
      if (field.parent) this.isOpenByPath.set(field.path, isOpen);
      this.layOut();
    }
    this.select(field, 0);
  }

  /** False for a key that means nothing here. */
  private handleKey(key: string, field: ShownField): boolean {
    const visible = this.lines.filter(({ finding }) => !finding).map((line) => line.field);
    const position = visible.indexOf(field);
    const index = stepFor(key, position, visible.length, this.rows.pageSize);
    const isOpenGroup = field.isOpen && this.isGroup(field);
    if (index !== undefined) this.select(visible[index]);
    else if (key === 'ArrowRight' && isOpenGroup) this.select(visible[position + 1]);
    else if (key === 'ArrowRight') this.setOpen(field, true);
    else if (key === 'ArrowLeft' && isOpenGroup) this.setOpen(field, false);
    else if (key === 'ArrowLeft') this.select(field.parent ?? field);
    else if (key === 'Enter' || key === ' ') this.setOpen(field, !field.isOpen);
    else return false;
    return true;
  }

  private layOut(): void {
    this.lines = [];
    const add = (field: ShownField): void => {
      if (!this.isShown(field)) return;
      this.lines.push({ field });
      for (const finding of field.findings) this.lines.push({ field, finding });
      if (field.isOpen) field.children.forEach(add);
    };
    this.fields.slice(0, 1).forEach(add);
    this.rows.reset(this.lines.length);
  }

  private row(index: number): HTMLElement {
    const { field, finding } = this.lines[index];
    const row = finding ? findingRow(field, finding) : fieldRow(field, this.isGroup(field), this.hits[field.text] > 0);
    row.id = `field-${index}`;
    return row;
  }
}
