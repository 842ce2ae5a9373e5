import { counted, grouped } from '../../../wire/text.js';
import type { PageData, PageMessage } from '../data.js';
import { enableDivider } from './divider.js';
import { byId } from './dom.js';
import { isFault } from './fields.js';
import { isPlain } from './keys.js';
import { Panes } from './panes.js';
import { showReading } from './reading.js';
import { MessageSearch } from './search.js';
import { switchTheme } from './theme.js';

const data = JSON.parse(byId('data').textContent ?? '') as PageData;
const searchBox = byId<HTMLInputElement>('search');
const faultsOnly = byId<HTMLInputElement>('faults');
const framing = byId<HTMLInputElement>('framing');
const search = new MessageSearch(data);
const panes = new Panes(data);

const isFaulty = ({ severity }: PageMessage): boolean => isFault(severity);
const isPolicy = ({ content }: PageMessage): boolean => content.some(([, text]) => text.includes('SR Policy color'));

function applySearch(preferred?: PageMessage): void {
  const { messages, hits, ...reading } = search.find(searchBox.value);
  showReading(reading);
  const shown = faultsOnly.checked ? messages.filter(isFaulty) : messages;
  const total = data.messages.length;
  byId('count').textContent =
    (shown.length === total ? '' : `${grouped(shown.length)} of `) + counted(total, 'message');
  panes.show({ messages: shown, hits }, preferred);
}

function clearSearch(): void {
  if (searchBox.value !== '') {
    searchBox.value = '';
    applySearch();
  }
  if (document.activeElement === searchBox) panes.list.focus();
}

/** Opens a message on some of its bytes. A search that hides it gives way. */
export function reveal(index: number, bytes: readonly number[] = []): void {
  const message = data.messages[index];
  if (!isFaulty(message)) faultsOnly.checked = false;
  if (!search.find(searchBox.value).messages.includes(message)) searchBox.value = '';
  applySearch(message);
  panes.selectBytes(bytes);
  byId('tree').focus();
}

const SEARCH_BOX_KEYS: Partial<Record<string, () => void>> = {
  Enter: () => panes.list.focus(),
  ArrowDown: () => panes.list.focus(),
  Escape: clearSearch,
};
const PAGE_KEYS: Partial<Record<string, () => void>> = {
  '/': () => {
    searchBox.focus();
    searchBox.select();
  },
  '*': () => panes.tree.unfoldAll(),
  j: () => panes.list.step(1),
  k: () => panes.list.step(-1),
  n: () => panes.stepToFinding(1),
  p: () => panes.stepToFinding(-1),
  Escape: clearSearch,
};

document.addEventListener('keydown', (event) => {
  if (document.body.dataset.view === 'policies') return;
  const action = (event.target === searchBox ? SEARCH_BOX_KEYS : PAGE_KEYS)[event.key];
  if (action === undefined || !isPlain(event) || event.isComposing) return;
  event.preventDefault();
  action();
});
searchBox.addEventListener('input', () => applySearch());
faultsOnly.addEventListener('change', () => applySearch());
framing.addEventListener('change', () => panes.tree.showFraming(framing.checked));
byId('theme').addEventListener('click', switchTheme);
enableDivider();

// Some browsers restore a check box on reload.
panes.tree.showFraming(framing.checked);
applySearch(data.messages.find(isFaulty) ?? data.messages.find(isPolicy));
panes.list.focus();
