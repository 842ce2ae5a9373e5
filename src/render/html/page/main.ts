import type { PageData, PageMessage } from '../data.js';
import { ByteView } from './byte-view.js';
import { byId } from './dom.js';
import { explain } from './explanation.js';
import { FieldTree } from './field-tree.js';
import { type Field, fieldAt, unpack } from './fields.js';
import { MessageList } from './message-list.js';
import { search } from './search.js';

const data = JSON.parse(byId('data').textContent ?? '') as PageData;
const searchBox = byId<HTMLInputElement>('search');
const faultsOnly = byId<HTMLInputElement>('faults');
const isFaulty = ({ severity }: PageMessage): boolean => severity === 'error' || severity === 'warning';
let fields: Field[] = [];

const bytes = new ByteView((offset) => tree.select(fieldAt(fields[0], offset)));
const tree = new FieldTree((field) => {
  bytes.light(field);
  explain(field, field.parent ? field.findings : fields.flatMap(({ findings }) => findings), data);
});
const list = new MessageList((message) => {
  fields = message ? unpack(message, data) : [];
  bytes.show(message?.hex ?? '', fields);
  tree.show(fields);
  if (fields.length > 0) tree.select(fields[0]);
  else explain(undefined, [], data);
});

function applySearch(preferred?: PageMessage): void {
  const found = search(data, searchBox.value).filter((message) => !faultsOnly.checked || isFaulty(message));
  const total = data.messages.length;
  byId('count').textContent =
    `${found.length === total ? '' : `${found.length.toLocaleString('en')} of `}${total.toLocaleString('en')} message${total === 1 ? '' : 's'}`;
  list.show(found, preferred);
}

searchBox.addEventListener('input', () => applySearch());
faultsOnly.addEventListener('change', () => applySearch());
searchBox.addEventListener('keydown', ({ key }) => (key === 'Enter' || key === 'ArrowDown') && list.focus());
document.addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === searchBox) return;
  event.preventDefault();
  searchBox.focus();
  searchBox.select();
});
byId('theme').addEventListener('click', () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
});

applySearch(data.messages.find(isFaulty) ?? data.messages.find(({ info }) => info.includes('SR Policy color')));
list.focus();
