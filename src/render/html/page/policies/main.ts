import type { PoliciesData } from '../../policies/data.js';
import { byId } from '../dom.js';
import { isPlain } from '../keys.js';
import { PolicyList } from './policy-list.js';
import { PolicyPane } from './policy-pane.js';
import { enableViews, isOnPolicies, switchView } from './views.js';

const searchBox = byId<HTMLInputElement>('policy-search');
let view: { list: PolicyList; pane: PolicyPane } | undefined;

/** Not before it is wanted, so that the messages open as fast as in any page. */
function build(): void {
  if (view) return;
  const data = JSON.parse(byId('policies-data').textContent ?? '') as PoliciesData;
  const pane = new PolicyPane(data);
  view = { pane, list: new PolicyList(data, (policy) => pane.show(policy)) };
  view.list.search('');
  view.list.focus();
}

function clearSearch(): void {
  searchBox.value = '';
  view?.list.search('');
  view?.list.focus();
}

const SEARCH_BOX_KEYS: Partial<Record<string, () => void>> = {
  Enter: () => view?.list.focus(),
  ArrowDown: () => view?.list.focus(),
  Escape: clearSearch,
};
const VIEW_KEYS: Partial<Record<string, () => void>> = {
  '/': () => {
    searchBox.focus();
    searchBox.select();
  },
  j: () => view?.list.step(1),
  k: () => view?.list.step(-1),
  n: () => view?.pane.paths.step(1),
  p: () => view?.pane.paths.step(-1),
  ArrowRight: () => view?.pane.segments.step(1),
  ArrowLeft: () => view?.pane.segments.step(-1),
  Enter: () => view?.pane.openBytes(),
  Escape: () => (view?.pane.segments.isStepping ? view.pane.segments.showWhole() : clearSearch()),
};

function actionFor({ key, target }: KeyboardEvent): (() => void) | undefined {
  if (target === searchBox) return SEARCH_BOX_KEYS[key];
  if (target === byId('search') || (key === 'Enter' && target instanceof HTMLButtonElement)) return undefined;
  if (key === 'v') return switchView;
  return isOnPolicies() ? VIEW_KEYS[key] : undefined;
}

document.addEventListener('keydown', (event) => {
  const action = actionFor(event);
  if (action === undefined || !isPlain(event) || event.isComposing || event.defaultPrevented) return;
  event.preventDefault();
  action();
});
searchBox.addEventListener('input', () => view?.list.search(searchBox.value));
enableViews(build);
