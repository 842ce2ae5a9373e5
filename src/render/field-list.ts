import { hanging } from './fit.js';
import type { Screen } from './screen.js';

/** A longer name has its line to itself. */
const NAME_WIDTH = 26;

export function renderFieldList(fields: readonly { name: string; description: string }[], screen: Screen): string {
  const indent = ' '.repeat(NAME_WIDTH + 2);
  return fields
    .map(({ name, description }) =>
      name.length > NAME_WIDTH
        ? `${screen.strong(name)}\n${hanging(indent, description, screen)}`
        : hanging(screen.strong(name) + indent.slice(name.length), description, screen),
    )
    .join('');
}
