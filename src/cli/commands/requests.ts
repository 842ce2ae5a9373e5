import { renderRequests } from '../../render/requests.js';
import { describeGaps } from '../../render/totals.js';
import { concludeAnswers, linkSynchronized, type TrackedRequest } from '../../router/requests/tracked.js';
import { FOR_STITCHING } from '../../router/retention.js';
import { Router } from '../../router/router.js';
import type { Command } from '../context.js';
import { Reading } from '../reading.js';
import { Selection } from '../selection.js';
import { EXIT } from '../usage-error.js';

export const run: Command = async (context) => {
  const selection = await Selection.of(context, 'Request');
  if (selection === undefined) return EXIT.ok;
  const reading = new Reading(context);
  const requests: TrackedRequest[] = [];
  const router = new Router({
    codepoints: context.codepoints,
    retention: FOR_STITCHING,
    followsPcep: true,
    onRequest: (request) => requests.push(request),
  });
  await reading.read(router, false);

  concludeAnswers(requests, router.conclude());
  linkSynchronized(requests);
  const shown = requests.filter(({ row, records }) => selection.admits(row, records));
  if (selection.isForMachines) for (const { row, records } of shown) selection.print(row, records);
  else if (shown.length > 0)
    context.output.text(
      renderRequests(
        shown.map(({ row }) => row),
        context.screen,
      ),
    );
  if (reading.messageCount > 0) selection.explainEmptiness(requests.length, 'requests');
  return reading.conclude(EXIT.ok, describeGaps(router));
};
