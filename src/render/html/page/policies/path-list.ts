import type { GateOutcome, PagePath, PoliciesData } from '../../policies/data.js';
import { byId, element } from '../dom.js';
import { isPlain, stepFor } from '../keys.js';
import { TONES } from './names.js';
import { linkTo } from './views.js';

const PAGE_SIZE = 4;
const OUTCOMES: Record<GateOutcome, [mark: string, words: string]> = {
  passed: ['✓', 'passed'],
  stopped: ['✗', 'stopped it'],
  unreached: ['·', 'not reached'],
  skipped: ['–', 'does not apply'],
};

/** The candidate paths of one policy, each with its row of gates. */
export class PathList {
  private readonly pane = byId('paths');
  private paths: PagePath[] = [];
  private selected = -1;

  constructor(
    private readonly gates: PoliciesData['gates'],
    private readonly onSelect: (path: PagePath) => void,
  ) {
    this.pane.addEventListener('keydown', (event) => {
      const index = stepFor(event.key, this.selected, this.paths.length, PAGE_SIZE);
      if (index === undefined || !isPlain(event)) return;
      event.preventDefault();
      this.select(index);
    });
  }

  show(paths: PagePath[]): void {
    this.paths = paths;
    this.selected = -1;
    this.pane.replaceChildren();
    for (const [index, path] of paths.entries()) this.pane.append(this.row(path, index));
    this.pane.scrollTop = 0;
    this.select(0);
  }

  step(direction: 1 | -1): void {
    this.select(this.selected + direction);
  }

  private select(index: number): void {
    if (index === this.selected || this.paths[index] === undefined) return;
    const { children } = this.pane;
    if (this.selected >= 0) children[index].scrollIntoView({ block: 'nearest' });
    children.item(this.selected)?.setAttribute('aria-selected', 'false');
    children[index].setAttribute('aria-selected', 'true');
    this.pane.setAttribute('aria-activedescendant', children[index].id);
    this.selected = index;
    this.onSelect(this.paths[index]);
  }

  private gate(outcome: GateOutcome, at: number): HTMLElement {
    const [mark, words] = OUTCOMES[outcome];
    const { name, question } = this.gates[at];
    const gate = element('span', `gate ${outcome}`, element('span', '', mark), name);
    gate.title = `${name}: ${words}\n${question}`;
    return gate;
  }

  private row(path: PagePath, index: number): HTMLElement {
    const { state, name, preference, gates, reason, facts, source, reported } = path;
    const row = element(
      'div',
      `path ${TONES[state]}`,
      element('span', 'state', state),
      element('span', 'path-name', element('b', '', `preference ${preference}`), `, ${name}`),
      element('span', 'gates', ...gates.map((outcome, at) => this.gate(outcome, at))),
      element('span', 'reason', reason),
      element('span', 'origin', facts && `${facts} · `, linkTo(source)),
      ...(reported ? [element('span', 'reported', `${reported.says} · `, linkTo(reported.source))] : []),
    );
    row.id = `path-${index}`;
    row.setAttribute('role', 'option');
    row.setAttribute('aria-selected', 'false');
    // Before a link in it leaves the view, so that the way back finds this path.
    row.addEventListener('click', () => this.select(index), { capture: true });
    return row;
  }
}
