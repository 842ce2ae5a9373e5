// What to do in place of the options of tshark that we lack.

const CAPTURE_FILTER = 'tcp port 179 or tcp port 4189';

const shellWord = (word: string): string =>
  /^[\w.,:=+@%/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** Takes each use of an option out of `args`, and gives the last value. */
function takeValue(args: string[], short: string, long?: string): string | undefined {
  let value: string | undefined;
  for (let at = 0; at < args.length; ) {
    const joined = long && args[at].startsWith(`${long}=`) ? args[at].slice(long.length + 1) : undefined;
    if (joined !== undefined) [value] = [joined, args.splice(at, 1)];
    else if (args[at] === short || args[at] === long) value = args.splice(at, 2)[1];
    else at++;
  }
  return value;
}

/** The command line again, behind tcpdump. `args` has no joined options. */
export function capturePipe(args: readonly string[]): string {
  const rest = [...args];
  const [device = 'any', filter = CAPTURE_FILTER] = [takeValue(rest, '-i', '--interface'), takeValue(rest, '-f')];
  const own = ['srdissect', ...rest, '-'].map(shellWord).join(' ');
  return device === '-' ? own : `tcpdump -i ${shellWord(device)} -U -w - ${shellWord(filter)} | ${own}`;
}

function statistic(name = ''): string {
  if (name.startsWith('expert')) return 'srdissect check FILE lists what is wrong';
  if (name.startsWith('follow')) return "srdissect -x -Y 'tcp.stream == N' FILE shows one connection";
  if (/^(conv|endpoints)/.test(name)) return "srdissect --summary -Y 'bgp.type == 1' FILE shows who speaks BGP to whom";
  return '-q prints the totals, and srdissect check FILE what is wrong';
}

const CAPTURING = 'it is about capturing, which tcpdump does: see srdissect -i any';
const NO_NAMES = 'addresses are never looked up, but a router is named if the IGP is in the input';
const ALL_PROTOCOLS = "every protocol is recognized on any port; -Y bgp or -Y '!bmp' chooses among them";
const NO_SETTINGS =
  'there are no preferences: TCP is always reassembled, and --as-size, --add-path and --codepoint set what can be set';
const NO_SECRETS = 'nothing is decrypted';

type Advice = string | ((value: string | undefined) => string);

/** A name that ends in a colon takes a value. */
const LACKING: [names: string, advice: Advice][] = [
  ['i: f: interface:', 'to read a live interface, let tcpdump capture'],
  ['z:', statistic],
  ['s: p I B: y: D L a: b: M: autostop: ring-buffer: snapshot-length: list-interfaces', CAPTURING],
  ['R: read-filter: display-filter:', 'use -Y'],
  ['read-file:', 'use -r'],
  ['2', 'srdissect check and srdissect policies judge with all of the input in view'],
  ['O:', (value = 'bgp') => `use -V -Y ${shellWord(value.split(',').join(' || '))}`],
  ['P print', 'use --summary, which works beside -w too'],
  ['d: enable-protocol: disable-protocol: enable-heuristic: disable-heuristic:', ALL_PROTOCOLS],
  ['N: H: W:', NO_NAMES],
  ['o: C: X:', NO_SETTINGS],
  ['F:', '-w always writes pcapng, which has room for comments; editcap -F converts it'],
  ['G', '--list-fields lists the names for -Y and -e'],
  ['j: J:', '-e chooses the fields, also with -T json'],
  ['no-duplicate-keys', 'our JSON never repeats a key'],
  ['hexdump:', 'use -x'],
  ['S:', 'a blank line always ends a tree'],
  ['u:', '-t r always gives seconds'],
  ['U: export-objects:', "-w writes the frames behind what matches, and --json -x each message's bytes"],
  ['K: export-tls-session-keys:', NO_SECRETS],
  ['Q', '-q prints only the totals, which go to standard error'],
  ['v', 'use --version'],
];

export function lackingOption(
  key: string,
): { takesValue: boolean; advise(value: string | undefined): string } | undefined {
  for (const [names, advice] of LACKING) {
    const name = names.split(' ').find((each) => each.replace(/:$/, '') === key);
    if (name) return { takesValue: name.endsWith(':'), advise: typeof advice === 'string' ? () => advice : advice };
  }
  return undefined;
}

export const CAPTURE_OPTIONS = ['i', 'f', 'interface'];

/** By option and value. */
export const LACKING_VALUES: Partial<Record<string, string>> = {
  'T pdml': '-T json -V has every field',
  'T jsonraw': '-T json -x adds the bytes',
  'T psml': '--summary has one line for each message',
  'T tabs': '--summary has one line for each message, and -T fields tabs',
  'T ps': '--html FILE writes a page',
  't d': '-t dd counts from the last message shown',
  't adoy': '-t ad has the date',
  't udoy': '-t ud has the date',
};
