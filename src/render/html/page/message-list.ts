import type { PageMessage } from '../data.js';
import { byId, element, MARKS, stepFor } from './dom.js';

/** As in the style sheet. */
const ROW_HEIGHT = 24;
const SPARE_ROWS = 10;

/** Only the rows in view exist, so the number of messages does not matter. */
export class MessageList {
  private readonly viewport = byId('list');
  private readonly rows = byId('rows');
  private shown: PageMessage[] = [];
  private selected: PageMessage | undefined;

  constructor(private readonly onSelect: (message: PageMessage | undefined) => void) {
    this.viewport.addEventListener('scroll', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.viewport);
    this.viewport.addEventListener('click', ({ target }) => {
      const index = (target as HTMLElement).closest<HTMLElement>('.row')?.dataset.index;
      if (index !== undefined) this.select(Number(index));
    });
    this.viewport.addEventListener('keydown', (event) => {
      const index = stepFor(
        event.key,
        this.selectedIndex,
        this.shown.length,
        Math.floor(this.viewport.clientHeight / ROW_HEIGHT),
      );
      if (index === undefined) return;
      event.preventDefault();
      this.select(index);
    });
  }

  private get selectedIndex(): number {
    return this.selected ? this.shown.indexOf(this.selected) : -1;
  }

  show(messages: PageMessage[], preferred = this.selected): void {
    this.shown = messages;
    this.rows.style.height = `${messages.length * ROW_HEIGHT}px`;
    this.select(Math.max(0, preferred ? messages.indexOf(preferred) : 0));
  }

  focus(): void {
    this.viewport.focus();
  }

  private select(index: number): void {
    const { viewport } = this;
    const message = this.shown.at(index);
    viewport.scrollTop = Math.min(
      index * ROW_HEIGHT,
      Math.max(viewport.scrollTop, (index + 1) * ROW_HEIGHT - viewport.clientHeight),
    );
    viewport.setAttribute('aria-activedescendant', `message-${index}`);
    if (message !== this.selected) this.onSelect(message);
    this.selected = message;
    this.draw();
  }

  private draw(): void {
    const first = Math.max(0, Math.floor(this.viewport.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const count = Math.ceil(this.viewport.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
    this.rows.replaceChildren(
      ...this.shown.slice(first, first + count).map((message, index) => this.row(message, first + index)),
    );
  }

  private row(message: PageMessage, index: number): HTMLElement {
    const { severity, place, time, direction, type, info } = message;
    const row = element(
      'div',
      `row ${severity}`,
      element('span', 'mark', MARKS[severity]),
      ...[place, time, direction, type, info].map((text) => element('span', '', text)),
    );
    row.id = `message-${index}`;
    row.title = `${place}  ${direction}  ${info}`;
    row.dataset.index = String(index);
    row.style.top = `${index * ROW_HEIGHT}px`;
    row.setAttribute('role', 'option');
    row.setAttribute('aria-selected', String(message === this.selected));
    return row;
  }
}
