import { craft } from '../../craft/craft.js';
import { CraftError } from '../../craft/errors.js';
import { counted } from '../../wire/text.js';
import type { Command } from '../context.js';
import { Destination } from '../destination.js';
import { readText, sourceNamed } from '../files.js';
import { EXIT, UsageError } from '../usage-error.js';

const PROBLEMS_LISTED = 20;

export const run: Command = async (context) => {
  const { args, terminal, codepoints, say } = context;
  if (args.operands.length !== 1) throw new UsageError('craft takes one YAML or JSON file, or - for standard input');
  const isHex = args.has('hex');
  const path = args.last('output') ?? (isHex ? '-' : undefined);
  if (path === undefined) throw new UsageError('name the capture to write with -o, or ask for --hex');
  if (path === '-' && !isHex && terminal.isTty.stdout)
    throw new UsageError('a capture is binary, and would garble the terminal; give -o a file, or use --hex');
  const format = isHex || path.endsWith('.hex') ? 'hex' : 'pcap';
  const destination = new Destination(context, path, format);
  const source = sourceNamed(args.operands[0], terminal);
  const text = await readText(source);
  try {
    const { bytes, problems } = craft(text, format, codepoints);
    destination.write(bytes);
    for (const { line, problem } of problems.slice(0, PROBLEMS_LISTED)) say(`${source.name}: line ${line}: ${problem}`);
    if (problems.length > PROBLEMS_LISTED)
      say(
        `${source.name}: ${counted(problems.length - PROBLEMS_LISTED, 'more record was', 'more records were')} left out or changed`,
      );
    destination.sayWritten(counted(bytes.length, 'byte'));
    return EXIT.ok;
  } catch (error) {
    throw error instanceof CraftError ? new UsageError(`${source.name}: ${error.describe()}`) : error;
  }
};
