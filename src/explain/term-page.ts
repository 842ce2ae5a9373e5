import { type Page, paragraph, table } from './page.js';
import type { Term } from './terms.js';

/** `onTheWire` is the page that has the same topic, if there is one. */
export function termPage({ title, text, source, related }: Term, onTheWire?: Page): Page {
  const pointers = table(
    ['', ''],
    [
      ['Source', source],
      ['See also', related.join(', ')],
    ],
  );
  if (onTheWire === undefined) return { title, blocks: [paragraph(text), pointers] };
  const definition = paragraph(`${title}: ${text[0].toLowerCase()}${text.slice(1)}`);
  return { title: onTheWire.title, blocks: [definition, pointers, ...onTheWire.blocks] };
}
