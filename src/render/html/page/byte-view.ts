import { byId, element, fill } from './dom.js';
import type { Field } from './fields.js';

const PER_ROW = 16;
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -PER_ROW, ArrowDown: PER_ROW };

export class ByteView {
  private readonly pane = byId('bytes');
  /** For each byte, its hex and its character. */
  private cells: HTMLElement[][] = [];
  private lit: HTMLElement[] = [];
  private cursor = 0;

  constructor(private readonly onSelect: (offset: number) => void) {
    this.pane.addEventListener('click', ({ target }) => {
      const { offset } = (target as HTMLElement).dataset;
      if (offset !== undefined) this.moveTo(Number(offset));
    });
    this.pane.addEventListener('keydown', (event) => {
      if (!(event.key in STEPS)) return;
      event.preventDefault();
      this.moveTo(this.cursor + STEPS[event.key]);
    });
  }

  show(hex: string, fields: readonly Field[]): void {
    this.cells = (hex.match(/../g) ?? []).map((digits, offset) => {
      const code = Number.parseInt(digits, 16);
      const pair = [
        element('span', 'byte', digits),
        element('span', 'character', code > 0x20 && code < 0x7f ? String.fromCharCode(code) : '·'),
      ];
      for (const cell of pair) cell.dataset.offset = String(offset);
      return pair;
    });
    // A fault of the whole message would color every byte, and so point at none.
    for (const field of fields.slice(1)) {
      for (const { severity } of field.findings)
        if (severity !== 'note') for (const cell of this.cellsOf(field)) cell.classList.add(severity);
    }
    const rows: HTMLElement[] = [];
    for (let at = 0; at < this.cells.length; at += PER_ROW) {
      const cells = this.cells.slice(at, at + PER_ROW);
      rows.push(
        element(
          'div',
          '',
          element('span', 'offset', at.toString(16).padStart(4, '0')),
          element('span', 'hex', ...cells.map(([byte]) => byte)),
          ...cells.map(([, character]) => character),
        ),
      );
    }
    fill(this.pane, rows);
    this.lit = [];
  }

  light(field: Field): void {
    for (const cell of this.lit) cell.classList.remove('lit');
    this.lit = field.parent ? this.cellsOf(field) : [];
    for (const cell of this.lit) cell.classList.add('lit');
    if (this.cursor < field.offset || this.cursor >= field.offset + field.length) this.setCursor(field.offset);
  }

  private cellsOf({ offset, length }: Field): HTMLElement[] {
    return this.cells.slice(offset, offset + length).flat();
  }

  private setCursor(offset: number): void {
    this.pane.querySelector('.cursor')?.classList.remove('cursor');
    this.cursor = offset;
    const byte = this.cells.at(offset)?.[0];
    byte?.classList.add('cursor');
    byte?.scrollIntoView({ block: 'nearest' });
  }

  private moveTo(offset: number): void {
    if (offset < 0 || offset >= this.cells.length) return;
    this.setCursor(offset);
    this.onSelect(offset);
  }
}
