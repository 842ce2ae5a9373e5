import { printable } from '../wire/text.js';
import { spelled } from './ascii.js';
import type { Screen } from './screen.js';
import { widthOf } from './width.js';

const [INDENT, ELLIPSIS] = ['  ', '...'];

/** As many characters as fit, from the start, with a mark if some were left out. */
function cutTo(characters: string[], room: number): string[] {
  if (widthOf(characters.join('')) <= room) return characters;
  let used = ELLIPSIS.length;
  const count = characters.findIndex((each) => {
    used += widthOf(each);
    return used > room;
  });
  return [...characters.slice(0, count), ELLIPSIS];
}

/** A line of the user's text, with a caret below `column`. Only the part around it is kept where the screen is narrow. */
export function renderPointer(text: string, column: number, screen: Screen): string {
  const room = (screen.width ?? Number.POSITIVE_INFINITY) - INDENT.length;
  const [head, tail] = [text.slice(0, column), text.slice(column)].map((part) => [...spelled(printable(part), screen)]);
  const before = cutTo(head.reverse(), room - Math.min(widthOf(tail.join('')) + 1, room / 2))
    .reverse()
    .join('');
  const after = cutTo(tail, room - widthOf(before)).join('');
  return `${INDENT}${before}${after}\n${INDENT}${' '.repeat(widthOf(before))}^\n`;
}
