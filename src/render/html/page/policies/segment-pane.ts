import type { PageList, PolicyRemark } from '../../policies/data.js';
import { byId, element } from '../dom.js';
import { isPlain, stepFor } from '../keys.js';
import { MARKS } from '../wording.js';
import { colorOf } from './names.js';
import { linkTo } from './views.js';

const MOST_REMARKS = 50;

/** A whole list, or one of its segments. */
interface SegmentChoice {
  list: PageList;
  segment?: number;
}

function remarkRow({ severity, text, source }: PolicyRemark): HTMLElement {
  const mark = element('span', 'mark', severity && `${MARKS[severity]} `);
  return element('p', `policy-remark ${severity}`, mark, `${text} `, source ? linkTo(source) : '');
}

/** The segment lists of one candidate path, and below them what is said of its policy. */
export class SegmentPane {
  private readonly pane = byId('segments');
  private choices: (SegmentChoice & { row: HTMLElement })[] = [];
  private selected = 0;

  constructor(private readonly onSelect: (choice: SegmentChoice | undefined) => void) {
    this.pane.addEventListener('keydown', (event) => {
      const index = stepFor(event.key, this.selected, this.choices.length, this.choices.length);
      if (index === undefined || !isPlain(event)) return;
      event.preventDefault();
      this.select(index);
    });
  }

  get choice(): SegmentChoice | undefined {
    return this.choices.at(this.selected);
  }

  get isStepping(): boolean {
    return this.choice?.segment !== undefined;
  }

  show(lists: readonly PageList[], remarks: readonly PolicyRemark[]): void {
    this.choices = [];
    const unshown = remarks.length - MOST_REMARKS;
    this.pane.replaceChildren(
      ...lists.map((list) => this.section(list)),
      lists.length > 0 ? '' : element('p', 'meaning', 'The input shows no segment list for this path.'),
      remarks.length > 0 ? element('h3', 'remarks-title', 'On this policy') : '',
      ...remarks.slice(0, MOST_REMARKS).map(remarkRow),
      unshown > 0 ? element('p', 'meaning', `and ${unshown} more: see srdissect check`) : '',
    );
    this.pane.scrollTop = 0;
    this.select(0, false);
  }

  /** Past the last segment comes the whole path again. */
  step(direction: 1 | -1): void {
    const { length } = this.choices;
    // Or Enter would press the button that was used last, and not open this segment.
    if (document.activeElement?.matches('button, [role="button"]')) this.pane.focus({ preventScroll: true });
    if (length > 0) this.select((this.selected + direction + length) % length);
  }

  showWhole(): void {
    this.choose(undefined);
  }

  /** Among the segments of the chosen list. */
  choose(segment: number | undefined): void {
    const list = this.choice?.list;
    const index = this.choices.findIndex((each) => each.list === list && each.segment === segment);
    this.select(index, false);
  }

  private select(index: number, scrolls = true): void {
    this.selected = index;
    for (const [at, { row }] of this.choices.entries()) row.setAttribute('aria-current', String(at === index));
    if (scrolls) this.choices[index].row.scrollIntoView({ block: 'nearest' });
    this.onSelect(this.choice);
  }

  private choosable(choice: SegmentChoice, className: string, ...content: (Node | string)[]): HTMLElement {
    const row = element('div', className, ...content);
    const index = this.choices.push({ ...choice, row }) - 1;
    row.addEventListener('click', () => this.select(index, false), { capture: true });
    return row;
  }

  private section(list: PageList): HTMLElement {
    const { title, source, segments, invalid, way, lost } = list;
    const bytesLink = (bytes = source.bytes): HTMLElement | string =>
      source.message === undefined ? '' : linkTo({ ...source, bytes }, 'bytes');
    return element(
      'section',
      '',
      this.choosable({ list }, 'list-title', element('h3', '', title), bytesLink()),
      ...segments.map(({ words, bytes }, segment) =>
        this.choosable(
          { list, segment },
          `segment ${colorOf(segment)}${lost && segment >= lost.segment ? ' unknown' : ''}`,
          element('span', 'number', `${segment + 1}`),
          element('span', 'words', words),
          bytesLink(bytes),
        ),
      ),
      segments.length > 0 ? '' : element('p', 'meaning', 'no segments'),
      invalid ? element('p', 'way error toned', `invalid: ${invalid}`) : '',
      way && element('p', 'way', way),
    );
  }
}
