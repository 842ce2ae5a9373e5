import type { PageMessage, Phrase } from '../data.js';
import { byId, element } from './dom.js';

export const toned = (phrases: readonly Phrase[]): (HTMLElement | string)[] =>
  phrases.map(([tone, text]) => (tone ? element('span', `toned ${tone}`, text) : text));

/** The verdict ends a line. Before it, only the word REQUEST has a tone. */
export function partsOf(content: readonly Phrase[]): { subject: Phrase[]; verdict: Phrase[] } {
  const start = content.findIndex(([tone]) => tone !== '' && tone !== 'request');
  if (start < 0) return { subject: [...content], verdict: [] };
  const subject = content
    .slice(0, start)
    .map(([tone, text], at): Phrase => [tone, at === start - 1 ? text.trimEnd() : text]);
  return { subject, verdict: content.slice(start) };
}

/** In full above the tree, where the screen is too narrow for the list to hold every verdict whole. */
export function showVerdict(message: PageMessage | undefined): void {
  byId('verdict').replaceChildren(...toned(partsOf(message?.content ?? []).verdict));
}
