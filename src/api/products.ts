import { Excerpt } from './excerpt.js';
import { conclude, type Input, jobOf } from './library-job.js';
import { checkOptions, READING, type ReadOptions } from './options.js';
import { viewMessages } from './views/messages.js';
import { viewPage } from './views/page.js';

/** The pcapng of `srdissect -w`, or undefined if no message that matches came in a frame. */
export async function makeExcerpt(input: Input, options: ReadOptions = {}): Promise<Uint8Array | undefined> {
  checkOptions('makeExcerpt', options, READING);
  const excerpt = new Excerpt();
  const job = jobOf('Record', input, options, { tracing: 'frames', onAdmitted: excerpt.add });
  conclude(job, [...(await viewMessages(job, () => {})), ...excerpt.caveats]);
  return excerpt.finish(options.filter ? [options.filter] : [])?.bytes;
}

/** The page of `srdissect --html`, or undefined if no message matches. */
export async function makePage(input: Input, options: ReadOptions = {}): Promise<string | undefined> {
  checkOptions('makePage', options, READING);
  const job = jobOf('Record', input, options, { tree: 'full', tracing: 'headers' });
  const { html, caveats } = await viewPage(job);
  conclude(job, caveats);
  return html;
}
