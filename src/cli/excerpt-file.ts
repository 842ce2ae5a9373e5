import { Excerpt } from '../api/excerpt.js';
import { counted } from '../wire/text.js';
import type { Context } from './context.js';
import { Destination } from './destination.js';
import { UsageError } from './usage-error.js';

/** What -w asks for. `write` is false if there were messages to keep, but no frames. */
export function excerptFile(context: Context, printsLines: boolean): Pick<Excerpt, 'add'> & { write(): boolean } {
  const { args, terminal, say } = context;
  const path = args.last('w') ?? '-';
  if (args.operands.length === 0 && !args.has('r'))
    throw new UsageError(`-w writes the file that follows it, ${path}; name an input too`);
  if (path === '-' && terminal.isTty.stdout)
    throw new UsageError('a capture is binary, and would garble the terminal; give -w a file');
  if (path === '-' && (printsLines || (['summary', 'verbose', 'hex'] as const).some((name) => args.has(name))))
    throw new UsageError('-w - takes standard output, so nothing else can be printed; give -w a file');
  const destination = new Destination(context, path, 'excerpt');
  const excerpt = new Excerpt();
  return {
    add: excerpt.add,
    write() {
      const made = excerpt.finish(args.all('filter'));
      for (const caveat of excerpt.caveats) say(caveat);
      if (made === undefined) {
        say(`${path === '-' ? 'the excerpt' : path} was not written: it would be empty`);
        return excerpt.caveats.length === 0;
      }
      destination.write(made.bytes);
      if (path !== '-')
        say(`wrote ${counted(made.frames, 'frame')} with ${counted(made.comments, 'comment')} to ${path}`);
      return true;
    },
  };
}
