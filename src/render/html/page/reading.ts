import { byId, element } from './dom.js';
import type { SearchReading } from './search.js';

const CAPTIONS = {
  words: { name: 'Words', tone: 'note', otherwise: 'the messages that hold them all' },
  filter: { name: 'Filter', tone: 'good', otherwise: 'the messages that -Y would show' },
  fault: { name: 'Not a valid filter', tone: 'error', otherwise: '' },
};

/** The line under the search box. It is there for any text, so that the list does not jump at each key. */
export function showReading({ kind, remarks }: SearchReading): void {
  const line = byId('reading');
  byId('search').setAttribute('aria-invalid', String(kind === 'fault'));
  if (kind === 'nothing') {
    line.replaceChildren();
    return;
  }
  const { name, tone, otherwise } = CAPTIONS[kind];
  line.replaceChildren(element('b', `toned ${tone}`, name), element('span', '', remarks.join(' · ') || otherwise));
}
