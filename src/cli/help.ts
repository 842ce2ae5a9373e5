import { COMMANDS, type CommandName, OPTION_GROUPS, READERS } from './options.js';
import { newParser } from './yargs.js';

const WIDEST = 110;

const EXAMPLES: Record<CommandName, [command: string, about: string][]> = {
  dissect: [
    ['capture.pcap', 'read every message'],
    ['check capture.pcap', 'ask why a policy is ignored'],
    ["-Y 'segment.type == M' capture.pcap", 'only policies with a type M segment'],
    ['-Y request -e color -e endpoint a.pcap', 'two columns for each request'],
    ['--json capture.pcap | jq .srPolicy', 'script over the records'],
    ["-Y 'color == 10' -w few.pcapng a.pcap", 'a few frames for a vendor, with our findings'],
    ['-V -x router.log', 'every byte of the hex in a log'],
    ['--as segments 0106000003e840ff', 'bytes on the command line, with no marker'],
  ],
  check: [
    ['check capture.pcap', 'exit with status 1 on an error'],
    ["check -Y 'severity != note' a.pcap", 'leave the notes out'],
  ],
  policies: [
    ['policies --at 40 capture.pcap', 'the state just after frame 40'],
    ['policies isis.pcap bgp.pcap', 'name each segment, and walk the path'],
  ],
  requests: [["requests -Y 'status == unanswered' a.pcap", 'what the controller left open']],
  topology: [
    ['topology isis.pcap', 'every router with its links'],
    ['topology -Y links.oneWay -e name a.pcap', 'the routers with a link that the far end lacks'],
  ],
  explain: [
    ['explain', 'list the topics'],
    ['explain candidate path', 'a term'],
    ['explain 21', 'all that a code stands for'],
    ['explain include-route', 'a sub-TLV'],
    ['explain label-unshifted', 'a finding'],
  ],
  craft: [
    ['craft policy.yaml -o policy.pcap', 'a whole BGP connection'],
    ['craft policy.yaml --hex', 'the messages in hex, one per line'],
  ],
  completion: [
    ['completion >> ~/.bashrc', 'for bash'],
    ['completion >> ~/.zshrc', 'for zsh, if that is your SHELL'],
  ],
  help: [['help policies', 'the same as policies --help']],
};

const INPUTS =
  'An input is pcap, pcapng, MRT, BMP, a BGP or PCEP stream or hex text, compressed or not. - is standard input. Hex may stand in place of a file name.';

function exitStatuses(command: CommandName): string {
  if (command === 'check') return '0 no error was found; 1 an error was found; 2 wrong usage or unreadable input';
  if (command === 'craft') return '0 the output was written; 2 wrong usage or a mistake in the input';
  if (command === 'explain') return '0 the topic is known; 2 it is not';
  return READERS.includes(command)
    ? '0 the input was read; 2 wrong usage or unreadable input'
    : '0, or 2 for wrong usage';
}

/** The default command's help is also the list of the others. */
export async function helpText(command: CommandName, columns = WIDEST): Promise<string> {
  const { usage, about } = COMMANDS[command];
  const width = Math.min(columns, WIDEST);
  const parser = newParser().wrap(width);
  parser.usage([`srdissect ${usage}\n  ${about}`, ...(READERS.includes(command) ? [INPUTS] : [])].join('\n\n'));
  if (command === 'dissect')
    for (const each of Object.values(COMMANDS).slice(1)) parser.command(each.usage, each.about);
  for (const [group, options] of Object.entries(OPTION_GROUPS))
    for (const [name, spec] of Object.entries(options)) {
      const describe = spec.about[command] ?? spec.about.others;
      if (describe && spec.commands.includes(command))
        parser.option(name, { describe, alias: spec.alias, group: `${group}:` });
    }
  // In a column of its own, a command would be broken, and could not be copied.
  const examples = EXAMPLES[command].map(([words, purpose]) => `  # ${purpose}\n  srdissect ${words}`);
  parser.epilogue(`Examples:\n${examples.join('\n')}\n\nExit status: ${exitStatuses(command)}.`);
  return `${await parser.getHelp()}\n`;
}
