import { inspect } from 'node:util';
import { FRAGMENT_KINDS, type FragmentKind } from '../protocols/bgp/fragment-kinds.js';
import { resolveCodepoints } from '../protocols/codepoints.js';
import type { DissectOptions } from '../protocols/outlet.js';
import type { Codepoints } from '../wire/reader.js';
import { didYouMean } from '../wire/suggest.js';
import { listed } from '../wire/text.js';

export interface Options {
  /** Moved code points by name, such as `{ 'segment.L': 21 }`. */
  codepoints?: Readonly<Record<string, number>>;
  /** Overrules the OPENs, or the guess that is made without them. */
  addPath?: boolean;
  asSize?: 2 | 4;
  /** False makes distinguisher FF:FF:FF:FF an ordinary path, not a request. */
  requests?: boolean;
  /** What bytes without a BGP marker are. Without it, the one reading that fits is taken. */
  as?: FragmentKind;
  /** Adds `tree` to each record. */
  tree?: boolean;
  /** Adds `raw` to each record. */
  raw?: boolean;
}

export interface ReadOptions extends Options {
  /** Gives only what matches, as -Y does. */
  filter?: string;
  /** Hears what a command would say on standard error, such as what the answer may lack. */
  onRemark?: (message: string) => void;
}

export interface PolicyOptions extends ReadOptions {
  /** The state just after this frame of the last input. */
  at?: number;
}

export interface ExcerptOptions extends ReadOptions {
  /** Whose frames, and what the filter chooses among. */
  of?: 'records' | 'findings' | 'policies' | 'requests';
}

export interface CraftOptions {
  codepoints?: Readonly<Record<string, number>>;
  /** Gives the messages in hex, one to a line, in place of a pcap. */
  hex?: boolean;
  /** Hears of each JSON record that was left out or changed. */
  onRemark?: (message: string) => void;
}

export interface ExplainOptions {
  codepoints?: Readonly<Record<string, number>>;
  /** In columns. */
  width?: number;
}

type AnyOptions = PolicyOptions & ExcerptOptions & CraftOptions & ExplainOptions;
type OptionName = keyof AnyOptions;
type Check = [isRight: (value: unknown) => boolean, expected: string[]];

const BOOLEAN: Check = [(value) => typeof value === 'boolean', ['true', 'false']];
const WHOLE: Check = [(value) => Number.isInteger(value) && Number(value) >= 0, ['a whole number']];
const among = (choices: readonly string[]): Check => [(value) => choices.some((each) => each === value), [...choices]];
const ANYTHING: Check = [() => true, []];

const CHECKS: Record<OptionName, Check> = {
  codepoints: [(value) => typeof value === 'object' && value !== null, ['an object']],
  addPath: BOOLEAN,
  asSize: [(value) => value === 2 || value === 4, ['2', '4']],
  requests: BOOLEAN,
  as: among(FRAGMENT_KINDS),
  of: among(['records', 'findings', 'policies', 'requests']),
  tree: ANYTHING,
  raw: ANYTHING,
  filter: [(value) => typeof value === 'string', ['a string']],
  onRemark: [(value) => typeof value === 'function', ['a function']],
  at: WHOLE,
  hex: BOOLEAN,
  width: WHOLE,
};

export const DECODING: OptionName[] = ['codepoints', 'addPath', 'asSize', 'requests', 'as', 'tree', 'raw'];
export const READING: OptionName[] = [...DECODING, 'filter', 'onRemark'];

/** A loop of calls must not flood standard error. */
const warned = new Set<string>();

function warn(message: string): void {
  if (warned.size < warned.add(message).size) process.emitWarning(message, { code: 'SRDISSECT_UNKNOWN_OPTION' });
}

/** A wrong value throws `TypeError`. An unknown name gets only a warning, since such calls have always worked. */
export function checkOptions(caller: string, options: AnyOptions, known: readonly OptionName[]): void {
  if (typeof options !== 'object' || options === null)
    throw new TypeError(`the options of ${caller} must be an object, not ${inspect(options)}`);
  for (const [key, value] of Object.entries(options)) {
    const name = known.find((each) => each === key);
    if (name === undefined)
      warn(`${caller} ignores the option ${key}${didYouMean(key, known) || `; it takes ${listed(known, 'and')}`}`);
    else if (value !== undefined && !CHECKS[name][0](value))
      throw new TypeError(`${name} must be ${listed([...CHECKS[name][1], 'left out'])}, not ${inspect(value)}`);
  }
}

export const codepointsOf = ({ codepoints = {} }: Pick<Options, 'codepoints'>): Codepoints =>
  resolveCodepoints(Object.entries(codepoints));

export function dissectOptions(options: Options): DissectOptions {
  const { addPath, asSize, requests, as, tree } = options;
  return { codepoints: codepointsOf(options), addPath, asSize, requests, as, tree: tree ? 'full' : undefined };
}
