import { FRAGMENT_KINDS } from '../protocols/bgp/fragment-kinds.js';
import { listed } from '../wire/text.js';

export const COMMANDS = {
  dissect: { usage: '<input...>', about: 'annotated trees, one per message' },
  check: { usage: 'check <input...>', about: 'what is wrong, grouped by rule, and what the receiver does about it' },
  policies: {
    usage: 'policies <input...>',
    about: "each headend's policies: the active path, and why the others lose",
  },
  requests: { usage: 'requests <input...>', about: 'path requests paired with their answers' },
  topology: { usage: 'topology <input...>', about: 'the routers, links and SIDs of IS-IS, OSPF and BGP-LS' },
  explain: { usage: 'explain [topic]', about: 'a term, code, sub-TLV, flag or rule, with a worked example' },
  craft: { usage: 'craft <file> -o OUT', about: 'YAML or JSON in, pcap or hex out' },
  completion: { usage: 'completion', about: 'a script that makes the Tab key work in bash or zsh' },
  help: { usage: 'help [command]', about: "one command's options and examples" },
};
export type CommandName = keyof typeof COMMANDS;

export const READERS: CommandName[] = ['dissect', 'check', 'policies', 'requests', 'topology'];
const WITH_FRAMES = READERS.filter((name) => name !== 'topology');
const EVERY = Object.keys(COMMANDS) as CommandName[];

export interface OptionSpec {
  type: 'boolean' | 'string';
  /** The words for one command, or for `others`. A command with none takes the option, but its help is silent. */
  about: Partial<Record<CommandName | 'others', string>>;
  commands: CommandName[];
  alias?: string;
  /** The values that it takes, the default first. */
  values?: readonly string[];
}

const option =
  (type: OptionSpec['type']) =>
  (about: string | OptionSpec['about'], commands: CommandName[], alias?: string): OptionSpec => ({
    type,
    about: typeof about === 'string' ? { others: about } : about,
    commands,
    alias,
  });
const [toggle, valued] = [option('boolean'), option('string')];
const among = <const Value extends string>(values: readonly Value[], spec: OptionSpec) => ({ ...spec, values });
const forEach = (commands: CommandName[], about: string): OptionSpec['about'] =>
  Object.fromEntries(commands.map((name) => [name, about]));

const LINES = { dissect: 'message', check: 'finding', policies: 'policy', requests: 'request', topology: 'router' };
const perLine = (about: (noun: string) => string): OptionSpec['about'] =>
  Object.fromEntries(Object.entries(LINES).map(([name, noun]) => [name, about(noun)]));

const SHOWING = {
  json: toggle(
    perLine((noun) => `One line of JSON per ${noun}`),
    READERS,
  ),
  summary: toggle('One line per message', ['dissect']),
  verbose: toggle('Every field, with offsets; with --json, adds "tree"', ['dissect'], 'V'),
  hex: toggle(
    {
      dissect: 'Each field\'s bytes beside it; with --json, adds "raw"',
      craft: 'Write the messages in hex, one per line',
    },
    ['dissect', 'craft'],
    'x',
  ),
  filter: valued('Show only what matches EXPR, a display filter', READERS, 'Y'),
  field: valued('Print the field NAME as a tab-separated column; repeatable', READERS, 'e'),
  csv: toggle('The columns of -e as CSV, safe to open in a spreadsheet', READERS),
  'list-fields': toggle('List the names that -Y and -e take', READERS),
  count: valued(
    perLine((noun) => `Stop after N ${noun.replace(/y$/, 'ie')}s`),
    READERS,
    'c',
  ),
  html: valued('Write FILE, a page with the message list, the tree and the bytes', ['dissect']),
  w: valued('Write FILE, a pcapng of the frames behind what matches, with the findings as comments', WITH_FRAMES),
  at: valued('The state just after FRAME of the last input', ['policies']),
  history: toggle('Every change, in order', ['policies']),
  routes: toggle('The colored routes, each with the policy that it steers into', ['policies']),
  uncolored: toggle('The paths of PCEP that carry no color', ['policies']),
  output: valued('The file to write; - is standard output', ['craft'], 'o'),
  color: among(['auto', 'always', 'never'], valued(forEach([...READERS, 'explain'], 'auto, always or never'), EVERY)),
  ascii: toggle(forEach([...READERS, 'explain'], 'Draw lines and marks in ASCII'), EVERY),
  help: toggle('Show this help', EVERY, 'h'),
  version: toggle({ dissect: 'Show the version' }, EVERY),
};

const DECODERS: CommandName[] = [...READERS, 'explain', 'craft'];
const DECODING = {
  codepoint: valued("NAME=N moves a draft's code point; repeatable", DECODERS),
  codepoints: valued('Read code points from FILE', DECODERS),
  as: among(FRAGMENT_KINDS, valued(`What bytes without a BGP marker are: ${listed(FRAGMENT_KINDS)}`, READERS)),
  'add-path': among(['auto', 'on', 'off'], valued('auto, on or off: whether routes have path identifiers', READERS)),
  'as-size': among(['auto', '2', '4'], valued('auto, 2 or 4: the octets of an AS number', READERS)),
  'no-requests': toggle('Distinguisher FF:FF:FF:FF is an ordinary path, not a request', READERS),
};

const TSHARKS = {
  r: valued('Read FILE, as if it were named without -r', READERS),
  T: among(
    ['text', 'fields', 'json', 'ek'],
    valued('fields for the columns of -e, json for one array, or ek for --json', READERS),
  ),
  E: valued('header=y, separator=C, quote=d|s, occurrence=f|l, aggregator=C or bom=y; repeatable', READERS),
  t: among(
    ['ud', 'u', 'ad', 'a', 'r', 'dd', 'e'],
    valued('Times: r since the first frame, dd since the last shown, e since 1970, a or ad local, u or ud UTC', [
      'dissect',
    ]),
  ),
  q: toggle('Print only the totals', READERS),
  n: toggle('No effect: names are never looked up', READERS),
  l: toggle('No effect: output is never held back', READERS),
};

export const OPTION_GROUPS: Record<string, Record<string, OptionSpec>> = {
  Options: SHOWING,
  Decoding: DECODING,
  'As in tshark': TSHARKS,
};
export const OPTIONS = { ...SHOWING, ...DECODING, ...TSHARKS };
export type OptionName = keyof typeof OPTIONS;

export const spelled = (name: string): string => `${name.length === 1 ? '-' : '--'}${name}`;

export function optionNamed(key: string): [name: string, spec: OptionSpec] | undefined {
  return Object.entries<OptionSpec>(OPTIONS).find(([name, { alias }]) => key === name || key === alias);
}
