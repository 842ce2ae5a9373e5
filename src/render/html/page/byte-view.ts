import { byId, element } from './dom.js';
import { holds, type ShownField } from './fields.js';
import { isPlain, stepFor } from './keys.js';
import { VirtualRows } from './virtual-rows.js';
import { hexOffset } from './wording.js';

const ROW_HEIGHT = 20;
const PER_ROW = 16;
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -PER_ROW, ArrowDown: PER_ROW };

const rowOf = (offset: number): number => Math.floor(offset / PER_ROW);

function characterOf(digits: string): string {
  const code = Number.parseInt(digits, 16);
  return code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : '·';
}

/** For each byte, the severity of the smallest faulty field that holds it. */
function faultsByOffset(fields: readonly ShownField[], length: number): string[] {
  const faults = new Array<string>(length).fill('');
  // A fault of the whole message would color every byte, and so point at none.
  for (const { findings, offset, length } of fields.slice(1)) {
    const fault = ['error', 'warning'].find((wanted) => findings.some(({ severity }) => severity === wanted));
    if (fault) faults.fill(fault, offset, offset + length);
  }
  return faults;
}

export class ByteView {
  private readonly pane = byId('bytes');
  private readonly rows = new VirtualRows(
    this.pane,
    ROW_HEIGHT,
    (index) => this.row(index),
    (row) => this.mark(row),
  );
  private bytes: string[] = [];
  private faults: string[] = [];
  private lit: ShownField | undefined;
  private cursor = 0;
  /** While a byte finds its field, the cursor and the view stay on that byte. */
  private isChoosing = false;

  constructor(private readonly onSelect: (offset: number) => void) {
    this.pane.addEventListener('click', ({ target }) => {
      const { offset } = (target as HTMLElement).dataset;
      if (offset !== undefined) this.moveTo(Number(offset));
    });
    this.pane.addEventListener('keydown', (event) => {
      const { key } = event;
      const offset =
        key in STEPS
          ? this.cursor + STEPS[key]
          : stepFor(key, this.cursor, this.bytes.length, this.rows.pageSize * PER_ROW);
      if (offset === undefined || !isPlain(event)) return;
      event.preventDefault();
      this.moveTo(offset);
    });
  }

  show(hex: string, fields: readonly ShownField[]): void {
    this.bytes = hex.match(/../g) ?? [];
    this.faults = faultsByOffset(fields, this.bytes.length);
    this.lit = undefined;
    this.rows.reset(Math.ceil(this.bytes.length / PER_ROW));
  }

  light(field: ShownField): void {
    this.lit = field.parent && field;
    if (!this.isChoosing) {
      this.cursor = field.offset;
      this.rows.scrollTo(rowOf(field.offset), rowOf(field.offset + field.length - 1));
    }
    this.rows.refresh();
  }

  private moveTo(offset: number): void {
    if (offset < 0 || offset >= this.bytes.length) return;
    this.cursor = offset;
    this.rows.scrollTo(rowOf(offset));
    this.isChoosing = true;
    this.onSelect(offset);
    this.isChoosing = false;
  }

  private mark(row: HTMLElement): void {
    const { lit } = this;
    const around = lit?.parent?.parent && lit.parent;
    for (const cell of row.querySelectorAll<HTMLElement>('[data-offset]')) {
      const offset = Number(cell.dataset.offset);
      cell.classList.toggle('lit', lit !== undefined && holds(lit, offset));
      cell.classList.toggle('around', around !== undefined && holds(around, offset));
      cell.classList.toggle('cursor', offset === this.cursor);
    }
  }

  private row(index: number): HTMLElement {
    const start = index * PER_ROW;
    const cells = (className: string, spell: (digits: string) => string): HTMLElement[] =>
      this.bytes.slice(start, start + PER_ROW).map((digits, column) => {
        const cell = element('span', `${className} ${this.faults[start + column]}`, spell(digits));
        cell.dataset.offset = String(start + column);
        return cell;
      });
    return element(
      'div',
      '',
      element('span', 'offset', hexOffset(start)),
      element('span', 'hex', ...cells('byte', String)),
      element('span', 'characters', ...cells('character', characterOf)),
    );
  }
}
