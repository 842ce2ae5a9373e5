import { existsSync } from 'node:fs';
import { didYouMean } from '../wire/suggest.js';
import { listed } from '../wire/text.js';
import { checkedWords } from './option-words.js';
import { COMMANDS, type CommandName, OPTIONS, type OptionName, optionNamed, spelled } from './options.js';
import { LACKING_VALUES, lackingOption } from './tshark-options.js';
import { UsageError } from './usage-error.js';

type ChoiceName = {
  [Name in OptionName]: (typeof OPTIONS)[Name] extends { values: object } ? Name : never;
}[OptionName];
type ChoiceOf<Name extends ChoiceName> = (typeof OPTIONS)[Name]['values'][number];

export class Arguments {
  constructor(
    readonly command: CommandName,
    readonly operands: string[],
    private readonly values: Record<string, unknown>,
  ) {}

  has(name: OptionName): boolean {
    return this.values[name] !== undefined && this.values[name] !== false;
  }

  all(name: OptionName): string[] {
    return [this.values[name] ?? []].flat().map(String);
  }

  last(name: OptionName): string | undefined {
    return this.all(name).at(-1);
  }

  choice<Name extends ChoiceName>(name: Name): ChoiceOf<Name> {
    const choices: readonly string[] = OPTIONS[name].values;
    const given = this.last(name) ?? choices[0];
    if (choices.includes(given)) return given as ChoiceOf<Name>;
    const advice =
      name === 'color' && /^\d+$/.test(given)
        ? `to show only that SR Policy color, use -Y 'color == ${given}'`
        : LACKING_VALUES[`${name} ${given}`];
    const hint = advice ? `; ${advice}` : given.length > 2 ? didYouMean(given, choices) : '';
    throw new UsageError(`${spelled(name)} takes ${listed(choices)}, not ${given}${hint}`);
  }

  wholeNumber(name: OptionName, least: number): number | undefined {
    const given = this.last(name);
    if (given === undefined) return undefined;
    if (!/^\d+$/.test(given) || Number(given) < least)
      throw new UsageError(`${spelled(name)} takes a whole number from ${least} up, not ${given}`);
    return Number(given);
  }

  /** The file that an option writes. With no input beside it, it was probably meant as one. */
  outputPath(name: OptionName): string {
    const path = this.last(name) ?? '-';
    if (this.operands.length === 0 && !this.has('r'))
      throw new UsageError(`${spelled(name)} writes the file that follows it, ${path}; name an input too`);
    return path;
  }

  refuseTogether(name: OptionName, ...others: OptionName[]): void {
    const other = others.find((each) => this.has(each));
    if (this.has(name) && other) throw new UsageError(`${spelled(name)} and ${spelled(other)} cannot be used together`);
  }
}

function checkOwner(key: string, command: CommandName): void {
  const [name = key, spec] = optionNamed(key) ?? [];
  if (spec?.commands.includes(command)) return;
  if (spec === undefined) throw new UsageError(`unknown option ${spelled(key)}; see srdissect --help`);
  const owners = listed(spec.commands.map((each) => `srdissect ${each === 'dissect' ? 'without a command' : each}`));
  const advice = spec.alias && lackingOption(spec.alias)?.advise(undefined);
  throw new UsageError(`${spelled(name)} belongs to ${owners}${advice ? `; unlike in tshark, ${advice}` : ''}`);
}

/** A file of either name was an input before they were commands. */
const isShadowed = (name: string): boolean => ['help', 'completion'].includes(name) && existsSync(name);

export function commandNamed(word: string | undefined): CommandName | undefined {
  return Object.keys(COMMANDS).find((name): name is CommandName => name === word && name !== 'dissect');
}

export async function parseArguments(args: readonly string[]): Promise<Arguments> {
  // Loading yargs takes as long as all the rest of a short run.
  const { operands, values } = args.some((word) => /^-./.test(word))
    ? (await import('./yargs.js')).parseWords(checkedWords(args))
    : { operands: [...args], values: {} };
  const named = isShadowed(operands[0]) ? undefined : commandNamed(operands[0]);
  const command = named ?? 'dissect';
  for (const key of Object.keys(values)) checkOwner(key, command);
  return new Arguments(command, named ? operands.slice(1) : operands, values);
}
