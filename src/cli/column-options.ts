import type { ColumnStyle } from '../render/columns.js';
import { didYouMean } from '../wire/suggest.js';
import { listed } from '../wire/text.js';
import type { Arguments } from './arguments.js';
import { UsageError } from './usage-error.js';

export interface ColumnOptions extends ColumnStyle {
  header: boolean;
  bom: boolean;
}

const YES_OR_NO = { y: true, n: false };
const CHOICES: Record<string, Record<string, string | boolean>> = {
  header: YES_OR_NO,
  bom: YES_OR_NO,
  quote: { d: '"', s: "'", n: '' },
  occurrence: { f: 'first', l: 'last', a: 'all' },
};
const CHARACTERS = ['separator', 'aggregator'];
const ESCAPES: Record<string, string> = { '/t': '\t', '/s': ' ', '\\t': '\t' };

function valueFor(key: string, text: string): string | boolean {
  if (CHARACTERS.includes(key)) {
    const character = Object.hasOwn(ESCAPES, text) ? ESCAPES[text] : text;
    if ([...character].length === 1) return character;
    throw new UsageError(`-E ${key} takes one character, /t for a tab or /s for a space, not ${text || 'nothing'}`);
  }
  // tshark looks only at the first letter, so scripts have header=yes too.
  const value = CHOICES[key][text.charAt(0).toLowerCase()];
  if (value !== undefined) return value;
  throw new UsageError(`-E ${key} takes ${listed(Object.keys(CHOICES[key]))}, not ${text || 'nothing'}`);
}

/** What -E says, over what --csv or tshark has by default. */
export function columnOptions(args: Arguments): ColumnOptions {
  const isCsv = args.has('csv');
  const keys = [...Object.keys(CHOICES), ...CHARACTERS];
  const given = args.all('E').map((setting) => {
    const [, key = setting, text = ''] = /^(\w+)=(.*)$/s.exec(setting) ?? [];
    if (!keys.includes(key)) throw new UsageError(`-E sets ${listed(keys)}, not ${key}${didYouMean(key, keys)}`);
    if (isCsv && key === 'quote')
      throw new UsageError('--csv quotes a cell where that is needed, so -E quote does not apply');
    return [key, valueFor(key, text)];
  });
  const defaults = {
    header: isCsv,
    bom: false,
    separator: isCsv ? ',' : '\t',
    aggregator: ',',
    quote: '',
    occurrence: 'all',
  };
  return { ...defaults, ...Object.fromEntries(given) };
}
