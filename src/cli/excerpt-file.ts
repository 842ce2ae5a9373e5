import { Excerpt } from '../api/excerpt.js';
import type { Job } from '../api/job.js';
import { counted } from '../wire/text.js';
import type { Context } from './context.js';
import { Destination } from './destination.js';
import { UsageError } from './usage-error.js';

function destinationOf(context: Context, printsLines: boolean): Destination {
  const { args, terminal } = context;
  const path = args.outputPath('w');
  if (path === '-' && terminal.isTty.stdout)
    throw new UsageError('a capture is binary, and would garble the terminal; give -w a file');
  if (path === '-' && (printsLines || (['summary', 'verbose', 'hex'] as const).some((name) => args.has(name))))
    throw new UsageError('-w - takes standard output, so nothing else can be printed; give -w a file');
  return new Destination(context, path, 'excerpt');
}

/** False if there were messages to keep, but no frames. */
async function write({ args }: Context, job: Job, excerpt: Excerpt, destination: Destination): Promise<boolean> {
  const made = await excerpt.finish(job, args.all('filter'));
  if (made === undefined) {
    destination.sayEmpty();
    return excerpt.frameless === 0;
  }
  destination.write(made.bytes);
  destination.sayWritten(`${counted(made.frames, 'frame')} with ${counted(made.comments, 'comment')}`);
  return true;
}

/** What -w asks for. The file is checked at once, and the excerpt begun when the inputs are known. */
export function excerptFile(context: Context, printsLines: boolean) {
  const destination = destinationOf(context, printsLines);
  return (inputNames: readonly string[]): Pick<Excerpt, 'add'> & { write(job: Job): Promise<boolean> } => {
    const excerpt = new Excerpt(inputNames);
    return { add: excerpt.add, write: (job) => write(context, job, excerpt, destination) };
  };
}
