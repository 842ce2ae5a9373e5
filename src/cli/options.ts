import type { Options } from 'yargs';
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
  explain: { usage: 'explain [topic]', about: 'a sub-TLV, flag, rule or concept, with a worked example' },
  craft: { usage: 'craft <file> -o OUT', about: 'YAML or JSON in, pcap or hex out' },
};
export type CommandName = keyof typeof COMMANDS;

const READERS: CommandName[] = ['dissect', 'check', 'policies', 'requests', 'topology'];
const EVERY = Object.keys(COMMANDS) as CommandName[];

export interface OptionSpec extends Options {
  commands: CommandName[];
}

const toggle = (describe: string, commands: CommandName[], alias?: string): OptionSpec => ({
  type: 'boolean',
  describe,
  commands,
  alias,
});
const valued = (describe: string, commands: CommandName[], alias?: string): OptionSpec => ({
  type: 'string',
  requiresArg: true,
  describe,
  commands,
  alias,
});

export const OPTIONS = {
  json: toggle('One JSON object per line', READERS),
  summary: toggle('One line per message', ['dissect']),
  verbose: toggle('Every field, with offsets; with --json, adds "tree"', ['dissect'], 'V'),
  hex: toggle(
    'Each field\'s bytes beside it; with --json, adds "raw"; with craft, writes hex',
    ['dissect', 'craft'],
    'x',
  ),
  filter: valued('Show only what matches EXPR, a display filter', READERS, 'Y'),
  field: valued('Print the field NAME as a tab-separated column; repeatable', READERS, 'e'),
  'list-fields': toggle('List the names that -Y and -e take', READERS),
  count: valued('Stop after N records', READERS, 'c'),
  html: valued('Write FILE, a page with the message list, the tree and the bytes', ['dissect']),
  at: valued('The state just after FRAME of the last input', ['policies']),
  history: toggle('Every change, in order', ['policies']),
  routes: toggle('The colored routes, each with the policy that it steers into', ['policies']),
  uncolored: toggle('The paths of PCEP that carry no color', ['policies']),
  output: valued('The file to write; - is standard output', ['craft'], 'o'),
  codepoint: valued("NAME=N moves a draft's code point; repeatable", EVERY),
  codepoints: valued('Read code points from FILE', EVERY),
  as: valued(`What bytes without a BGP marker are: ${listed(FRAGMENT_KINDS)}`, READERS),
  'add-path': valued('auto, on or off: whether routes have path identifiers', READERS),
  'as-size': valued('auto, 2 or 4: the octets of an AS number', READERS),
  'no-requests': toggle('Distinguisher FF:FF:FF:FF is an ordinary path, not a request', READERS),
  color: valued('auto, always or never', EVERY),
  ascii: toggle('Draw lines and marks in ASCII', EVERY),
  help: toggle('Show this help', EVERY, 'h'),
  version: toggle('Show the version', EVERY),
} satisfies Record<string, OptionSpec>;
export type OptionName = keyof typeof OPTIONS;

export const EXAMPLES: Record<CommandName, [command: string, about: string][]> = {
  dissect: [
    ['capture.pcap', 'read every message'],
    ['check capture.pcap', 'ask why a policy is ignored'],
    ['-Y \'segment.type == "M"\' capture.pcap', 'only policies with a type M segment'],
    ['-Y request -e color -e endpoint capture.pcap', 'two columns for each request'],
    ['--json capture.pcap | jq .srPolicy', 'script over the records'],
    ['-V -x router.log', 'every byte of the hex in a log'],
    ['--as segments 0106000003e840ff', 'bytes on the command line, with no marker'],
    ['explain M', 'the figure and fields of a segment type'],
  ],
  check: [
    ['check capture.pcap', 'exit with status 1 on an error'],
    ["check -Y 'severity != note' capture.pcap", 'leave the notes out'],
  ],
  policies: [
    ['policies --at 40 capture.pcap', 'the state just after frame 40'],
    ['policies isis.pcap bgp.pcap', 'name each segment, and walk the path'],
  ],
  requests: [["requests -Y 'status == unanswered' a.pcap", 'what the controller left open']],
  topology: [
    ['topology isis.pcap', 'every router with its links'],
    ["topology -Y 'links.oneWay' -e name isis.pcap", 'the routers with a link that the far end lacks'],
  ],
  explain: [
    ['explain', 'list the topics'],
    ['explain include-route', 'a sub-TLV'],
    ['explain label-unshifted', 'a finding'],
  ],
  craft: [
    ['craft policy.yaml -o policy.pcap', 'a whole BGP connection'],
    ['craft policy.yaml --hex', 'the messages in hex, one per line'],
  ],
};
