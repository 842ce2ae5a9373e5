import type { PageMessage } from '../data.js';
import { byId, element } from './dom.js';
import { isPlain, stepFor } from './keys.js';
import { partsOf, toned } from './verdict.js';
import { VirtualRows } from './virtual-rows.js';
import { MARKS } from './wording.js';

const ROW_HEIGHT = 22;
/** Here list.css gives the verdict a line of its own. */
const PHONE = matchMedia('(max-width: 800px)');
const PHONE_ROW_HEIGHT = 36;
const rowHeight = (): number => (PHONE.matches ? PHONE_ROW_HEIGHT : ROW_HEIGHT);
/** A time from a log may start otherwise, and is then shown whole. */
const DATE = /^\d{4}-\d\d-\d\d /;
const COLUMNS = ['place', 'time', 'direction', 'type'] as const;
type Column = (typeof COLUMNS)[number];

export class MessageList {
  private readonly pane = byId('list');
  private readonly rows = new VirtualRows(
    this.pane,
    rowHeight(),
    (index) => this.row(index),
    (row, index) => row.setAttribute('aria-selected', String(this.shown[index] === this.selected)),
  );
  private readonly isOneDay: boolean;
  private shown: PageMessage[] = [];
  private selected: PageMessage | undefined;

  constructor(
    all: readonly PageMessage[],
    private readonly onSelect: (message: PageMessage | undefined) => void,
  ) {
    this.isOneDay = new Set(all.map(({ time }) => DATE.exec(time)?.[0]).filter(Boolean)).size <= 1;
    this.fitTo(all);
    PHONE.addEventListener('change', () => {
      this.rows.setRowHeight(rowHeight());
      this.rows.scrollTo(Math.max(0, this.selectedIndex));
    });
    this.pane.addEventListener('click', (event) => {
      const index = this.rows.indexOf(event);
      if (index !== undefined) this.select(index);
    });
    this.pane.addEventListener('keydown', (event) => {
      const index = stepFor(event.key, this.selectedIndex, this.shown.length, this.rows.pageSize);
      if (index === undefined || !isPlain(event)) return;
      event.preventDefault();
      this.select(index);
    });
  }

  private get selectedIndex(): number {
    return this.selected ? this.shown.indexOf(this.selected) : -1;
  }

  show(messages: PageMessage[], preferred = this.selected): void {
    this.shown = messages;
    this.rows.reset(messages.length);
    this.selected = undefined;
    this.select(Math.max(0, preferred ? messages.indexOf(preferred) : 0));
  }

  /** Moves to the nearest wanted message in one direction. False if there is none. */
  step(direction: 1 | -1, isWanted: (message: PageMessage) => boolean = () => true): boolean {
    for (let index = this.selectedIndex + direction; index >= 0 && index < this.shown.length; index += direction) {
      if (!isWanted(this.shown[index])) continue;
      this.select(index);
      return true;
    }
    return false;
  }

  focus(): void {
    this.pane.focus();
  }

  private select(index: number): void {
    const message = this.shown.at(index);
    const isNew = message === undefined || message !== this.selected;
    this.selected = message;
    this.rows.scrollTo(index);
    this.rows.refresh();
    this.pane.setAttribute('aria-activedescendant', message ? `message-${index}` : '');
    if (isNew) this.onSelect(message);
  }

  private cell(message: PageMessage, column: Column): string {
    return column === 'time' && this.isOneDay ? message.time.replace(DATE, '') : message[column];
  }

  /** The browser cannot size the columns, because it never sees all the rows. */
  private fitTo(all: readonly PageMessage[]): void {
    const section = byId('messages');
    for (const column of COLUMNS) {
      const widest = all.reduce((width, message) => Math.max(width, this.cell(message, column).length), 0);
      const heading = section.querySelector(`.head .${column}`)?.textContent ?? '';
      section.style.setProperty(`--${column}-width`, widest === 0 ? '0' : `${Math.max(widest, heading.length) + 2}ch`);
    }
    section.style.setProperty('--rows', String(Math.max(2, all.length)));
  }

  private row(index: number): HTMLElement {
    const message = this.shown[index];
    const { severity, content, findings } = message;
    const faults = new Map(findings.filter((each) => each.severity !== 'note').map((each) => [each.id, each.severity]));
    const { subject, verdict } = partsOf(content);
    const tags = [...faults].map(([id, tone]) => element('span', `tag ${tone}`, id));
    const row = element(
      'div',
      `row ${severity}`,
      element('span', 'mark', MARKS[severity]),
      ...COLUMNS.map((column) => element('span', column, this.cell(message, column))),
      element('span', 'content', ...toned(subject)),
      element('span', 'outcome', element('span', 'verdict', ...toned(verdict)), element('span', 'tags', ...tags)),
    );
    row.id = `message-${index}`;
    row.setAttribute('role', 'option');
    row.setAttribute('aria-posinset', String(index + 1));
    row.setAttribute('aria-setsize', String(this.shown.length));
    return row;
  }
}
