import { describeGaps } from '../../render/totals.js';
import { concludeAnswers, linkSynchronized, type TrackedRequest } from '../../router/requests/tracked.js';
import { FOR_STITCHING } from '../../router/retention.js';
import { Router } from '../../router/router.js';
import type { PathRequest } from '../../router/schema.js';
import { explainEmptiness, type LineView } from '../job.js';

export const viewRequests: LineView<PathRequest> = async (job, show) => {
  const { inputs, selection } = job;
  const requests: TrackedRequest[] = [];
  const router = new Router({
    codepoints: inputs.options.codepoints,
    retention: FOR_STITCHING,
    followsPcep: true,
    onRequest: (request) => requests.push(request),
  });
  await inputs.read(router);

  concludeAnswers(requests, router.conclude());
  linkSynchronized(requests);
  for (const { row, records } of requests) if (selection.admits(row, records)) show(row, records);
  explainEmptiness(job, requests.length, 'requests');
  return describeGaps(router);
};
