import { viewPage } from '../../api/views/page.js';
import { counted } from '../../wire/text.js';
import type { Context } from '../context.js';
import { Destination } from '../destination.js';
import type { Plan } from '../reading-command.js';

/** What --html asks for. */
export function pagePlan(context: Context): Plan {
  const { args } = context;
  args.refuseTogether('html', 'w');
  const destination = new Destination(context, args.outputPath('html'), 'page');
  return {
    tree: 'full',
    tracing: 'headers',
    async run(job) {
      const { html, caveats } = await viewPage(job);
      if (html === undefined) destination.sayEmpty();
      else {
        destination.write(Buffer.from(html));
        destination.sayWritten(counted(job.selection.count, 'message'));
      }
      return { caveats };
    },
  };
}
