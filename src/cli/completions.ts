import { commandNamed } from './arguments.js';
import { COMMANDS, OPTIONS, type OptionSpec, optionNamed, spelled } from './options.js';
import { rowKindOf } from './row-kind.js';

async function candidatesFor(before: readonly string[], current: string): Promise<readonly string[]> {
  const command = before.map(commandNamed).find(Boolean) ?? 'dissect';
  const [name, spec] = optionNamed(/^--?(.+)/.exec(before.at(-1) ?? '')?.[1] ?? '') ?? [];
  if (name === 'field' || name === 'filter') {
    const fields = (await import('../api/query.js')).listFields(
      rowKindOf(command, (each) => before.includes(`--${each}`)),
    );
    // One level at a time, or there would be thousands.
    return fields.map((field) => field.name).filter((each) => !each.includes('.', current.length + 1));
  }
  if (spec?.type === 'string') return spec.values ?? [];
  if (current.startsWith('-'))
    return Object.entries<OptionSpec>(OPTIONS)
      .filter(([, { commands }]) => commands.includes(command))
      .flatMap(([long, { alias }]) => (alias ? [long, alias] : [long]).map(spelled));
  if (command === 'explain') return (await import('../explain/topics.js')).topicNames;
  return command === 'help' || before.length === 0 ? Object.keys(COMMANDS).slice(1) : [];
}

/** What yargs's script asks for. `words` starts with the program's name. With no answer, the shell offers files. */
export async function completions(words: readonly string[]): Promise<string> {
  const current = words.length > 1 ? (words.at(-1) ?? '') : '';
  const candidates = await candidatesFor(words.slice(1, -1), current);
  return candidates
    .filter((each) => each.startsWith(current))
    .map((each) => `${each}\n`)
    .join('');
}
