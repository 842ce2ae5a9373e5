import type { RowKind } from '../query/field.js';
import type { CommandName, OptionName } from './options.js';

const BY_COMMAND: Partial<Record<CommandName, RowKind>> = {
  check: 'CheckLine',
  policies: 'Policy',
  requests: 'Request',
  topology: 'TopologyNode',
};
const BY_OPTION: [OptionName, RowKind][] = [
  ['history', 'PolicyChange'],
  ['routes', 'ColoredRoute'],
  ['uncolored', 'UncoloredPath'],
];

/** The kind of line that a command line prints. */
export function rowKindOf(command: CommandName, has: (option: OptionName) => boolean): RowKind {
  return BY_OPTION.find(([option]) => has(option))?.[1] ?? BY_COMMAND[command] ?? 'Record';
}
