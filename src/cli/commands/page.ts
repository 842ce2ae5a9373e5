import { viewPage } from '../../api/views/page.js';
import { counted } from '../../wire/text.js';
import type { Context } from '../context.js';
import { Destination } from '../destination.js';
import type { Plan } from '../reading-command.js';

/** What --html asks for. */
export function pagePlan(context: Context): Plan {
  const { args, say } = context;
  args.refuseTogether('html', 'w');
  const path = args.outputPath('html');
  const destination = new Destination(context, path, 'page');
  return {
    tree: 'full',
    tracing: 'headers',
    async run(job) {
      const { html, caveats } = await viewPage(job);
      if (html === undefined) say(`${path === '-' ? 'the page' : path} was not written: it would be empty`);
      else {
        destination.write(Buffer.from(html));
        if (path !== '-') say(`wrote ${counted(job.selection.count, 'message')} to ${path}`);
      }
      return { caveats };
    },
  };
}
