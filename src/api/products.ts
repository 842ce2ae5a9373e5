import type { RowKind } from '../query/field.js';
import { Excerpt } from './excerpt.js';
import type { Job } from './job.js';
import { type CaptureInput, jobOf, sourcesOf } from './library-job.js';
import { checkOptions, type ExcerptOptions, READING, type ReadOptions } from './options.js';
import { viewFindings } from './views/findings.js';
import { viewMessages } from './views/messages.js';
import { viewPage } from './views/page.js';
import { viewPolicies } from './views/policies.js';
import { viewRequests } from './views/requests.js';

const showNothing = (): void => {};

const EXCERPTS: Record<NonNullable<ExcerptOptions['of']>, [RowKind, (job: Job) => Promise<string[]>]> = {
  records: ['Record', (job) => viewMessages(job, showNothing)],
  findings: ['CheckLine', async (job) => (await viewFindings(job, showNothing)).caveats],
  policies: ['Policy', (job) => viewPolicies(job, showNothing)],
  requests: ['Request', (job) => viewRequests(job, showNothing)],
};

/** An input that could not be read to its end throws only if nothing came of it. */
function concluded<Product>(
  { inputs, remark }: Job,
  caveats: readonly string[],
  product: Product | undefined,
): Product | undefined {
  const { failures } = inputs;
  if (product === undefined && failures.length > 0) throw failures[0];
  for (const each of [...caveats, ...failures.map(({ message }) => message)]) remark(each);
  return product;
}

/** The pcapng of `srdissect -w`, or undefined if no message that matches came in a frame. */
export async function makeExcerpt(input: CaptureInput, options: ExcerptOptions = {}): Promise<Uint8Array | undefined> {
  checkOptions('makeExcerpt', options, [...READING, 'of']);
  const [kind, view] = EXCERPTS[options.of ?? 'records'];
  const excerpt = new Excerpt(sourcesOf(input).map(({ name }) => name));
  const job = jobOf(kind, input, options, { tracing: 'frames', onAdmitted: excerpt.add });
  const caveats = await view(job);
  return concluded(job, caveats, (await excerpt.finish(job, options.filter ? [options.filter] : []))?.bytes);
}

/** The page of `srdissect --html`, or undefined if no message matches. */
export async function makePage(input: CaptureInput, options: ReadOptions = {}): Promise<string | undefined> {
  checkOptions('makePage', options, READING);
  const job = jobOf('Record', input, options, { tree: 'full', tracing: 'headers' });
  const { html, caveats } = await viewPage(job);
  return concluded(job, caveats, html);
}
