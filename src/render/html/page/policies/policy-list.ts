import { counted, grouped } from '../../../../wire/text.js';
import type { PagePolicy, PoliciesData } from '../../policies/data.js';
import { byId, element } from '../dom.js';
import { isPlain, stepFor } from '../keys.js';
import { VirtualRows } from '../virtual-rows.js';
import { normalized, patternsOf } from '../word-search.js';
import { endsOf, TONES } from './names.js';

const ROW_HEIGHT = 48;

function textOf({ color, headend, endpoint, name, state, paths, remarks }: PagePolicy): string[] {
  return [
    `color ${color} headend ${headend} endpoint ${endpoint} ${name ?? ''} ${state}`,
    ...paths.flatMap((path) => [
      `${path.state} ${path.name} preference ${path.preference} ${path.reason} ${path.facts}`,
      ...path.lists.flatMap(({ way, segments }) => [way, ...segments.map(({ words }) => words)]),
    ]),
    ...remarks.map(({ text }) => text),
  ];
}

export class PolicyList {
  private readonly pane = byId('policy-list');
  private readonly rows = new VirtualRows(
    this.pane,
    ROW_HEIGHT,
    (index) => this.row(index),
    (row, index) => row.setAttribute('aria-selected', String(index === this.selected)),
  );
  private texts: string[] | undefined;
  private shown: PagePolicy[] = [];
  private selected = 0;

  constructor(
    private readonly data: PoliciesData,
    private readonly onSelect: (policy: PagePolicy | undefined) => void,
  ) {
    this.pane.addEventListener('click', (event) => this.select(this.rows.indexOf(event) ?? this.selected));
    this.pane.addEventListener('keydown', (event) => {
      const index = stepFor(event.key, this.selected, this.shown.length, this.rows.pageSize);
      if (index === undefined || !isPlain(event)) return;
      event.preventDefault();
      this.select(index);
    });
  }

  search(query: string): void {
    const { policies } = this.data;
    const patterns = patternsOf(query);
    const chosen = this.shown[this.selected];
    this.shown = policies.filter((_, index) => patterns.every((pattern) => pattern.test(this.textAt(index))));
    const part = this.shown.length === policies.length ? '' : `${grouped(this.shown.length)} of `;
    byId('policy-count').textContent = part + counted(policies.length, 'policy', 'policies');
    this.rows.reset(this.shown.length);
    this.select(Math.max(0, this.shown.indexOf(chosen)));
  }

  step(direction: 1 | -1): void {
    if (this.shown[this.selected + direction]) this.select(this.selected + direction);
  }

  focus(): void {
    this.pane.focus();
  }

  private textAt(index: number): string {
    const { policies, network } = this.data;
    this.texts ??= policies.map((policy) => normalized([endsOf(policy, network), ...textOf(policy)].join('\n')));
    return this.texts[index];
  }

  private select(index: number): void {
    this.selected = index;
    this.rows.scrollTo(index);
    this.rows.refresh();
    this.pane.setAttribute('aria-activedescendant', this.shown[index] ? `policy-${index}` : '');
    this.onSelect(this.shown.at(index));
  }

  private row(index: number): HTMLElement {
    const policy = this.shown[index];
    const { color, state, name = '' } = policy;
    const ends = `${endsOf(policy, this.data.network)} ${name}`.trimEnd();
    const row = element(
      'div',
      'policy-row',
      element('b', '', `color ${color}`),
      element('span', `toned ${TONES[state]}`, state),
      element('span', 'ends', ends),
    );
    row.id = `policy-${index}`;
    row.title = ends;
    row.setAttribute('role', 'option');
    row.setAttribute('aria-posinset', String(index + 1));
    row.setAttribute('aria-setsize', String(this.shown.length));
    return row;
  }
}
