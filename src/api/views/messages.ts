import type { Listener } from '../../pipeline/sourced-record.js';
import { describeOpenQuestions } from '../../render/totals.js';
import { type Judged, Router } from '../../router/router.js';
import { explainEmptiness, type Job } from '../job.js';

/** Each message as it comes, with what the input so far says of it. `around` may put a listener beside the router. */
export async function viewMessages(
  job: Job,
  show: (judged: Judged) => void,
  around: (router: Router) => Listener = (router) => router,
): Promise<string[]> {
  const { inputs, selection } = job;
  const router = new Router({
    codepoints: inputs.options.codepoints,
    verifiesAtOnce: true,
    onRecord(judged) {
      if (selection.admits(judged.record, [judged.record])) show(judged);
      if (selection.isFull) inputs.stop();
    },
  });
  await inputs.read(around(router));
  explainEmptiness(job, inputs.messageCount, 'messages');
  return describeOpenQuestions(router);
}
