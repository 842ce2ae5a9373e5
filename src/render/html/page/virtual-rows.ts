import { element } from './dom.js';

const SPARE_ROWS = 40;

/** A scrolling pane of equal rows, of which only those near the view exist. */
export class VirtualRows {
  private readonly sheet = element('div', 'sheet');
  private readonly drawn = new Map<number, HTMLElement>();
  private count = 0;

  /** `mark` shows on a row what changes without making it anew, such as the selection. */
  constructor(
    private readonly pane: HTMLElement,
    private rowHeight: number,
    private readonly make: (index: number) => HTMLElement,
    private readonly mark: (row: HTMLElement, index: number) => void,
  ) {
    pane.style.setProperty('--row-height', `${rowHeight}px`);
    pane.append(this.sheet);
    pane.addEventListener('scroll', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(pane);
  }

  private get margin(): number {
    return Number.parseFloat(getComputedStyle(this.sheet).marginTop);
  }

  get pageSize(): number {
    return Math.max(1, Math.floor(this.pane.clientHeight / this.rowHeight));
  }

  /** Whether so many rows can be seen whole at once. */
  fits(count: number): boolean {
    return count * this.rowHeight + this.margin <= this.pane.clientHeight;
  }

  setRowHeight(rowHeight: number): void {
    this.rowHeight = rowHeight;
    this.pane.style.setProperty('--row-height', `${rowHeight}px`);
    this.reset(this.count);
  }

  reset(count: number): void {
    this.count = count;
    this.drawn.clear();
    this.sheet.replaceChildren();
    this.sheet.style.height = `${count * this.rowHeight}px`;
    this.draw();
  }

  refresh(): void {
    for (const [index, row] of this.drawn) this.mark(row, index);
  }

  /** Scrolls no further than it must. If not all the rows fit, `first` wins. */
  scrollTo(first: number, last = first): void {
    const { pane, rowHeight, margin } = this;
    const lowest = (last + 1) * rowHeight + 2 * margin - pane.clientHeight;
    pane.scrollTop = Math.min(first * rowHeight, Math.max(pane.scrollTop, lowest));
    this.draw();
  }

  indexOf({ target }: Event): number | undefined {
    for (const [index, row] of this.drawn) if (row.contains(target as Node)) return index;
    return undefined;
  }

  private draw(): void {
    const top = Math.floor(this.pane.scrollTop / this.rowHeight);
    const first = Math.max(0, top - SPARE_ROWS);
    const end = Math.min(this.count, top + this.pageSize + SPARE_ROWS);
    for (const [index, row] of this.drawn) {
      if (index >= first && index < end) continue;
      row.remove();
      this.drawn.delete(index);
    }
    // Backwards, so that each row goes in before its successor and the document keeps the order on screen.
    for (let index = end - 1; index >= first; index--) {
      if (this.drawn.has(index)) continue;
      const row = this.make(index);
      row.style.top = `${index * this.rowHeight}px`;
      this.mark(row, index);
      this.sheet.insertBefore(row, this.drawn.get(index + 1) ?? null);
      this.drawn.set(index, row);
    }
  }
}
