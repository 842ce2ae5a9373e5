import type { Moment } from '../../net/moment.js';
import { describeGaps } from '../../render/totals.js';
import { Router, type RouterOptions } from '../../router/router.js';
import type { Speakers } from '../../router/speakers.js';
import { counted } from '../../wire/text.js';
import type { Job } from '../job.js';

/** One pass of a view of the policies. A second pass gets a new one. */
export interface Pass {
  options: RouterOptions;
  /** `isInLastInput` is true once that has given a message. */
  afterStep?(router: Router, isInLastInput: boolean): void;
  /** Called on the last pass only, and only if the input held messages. */
  conclude(router: Router): void;
}

async function readOnce({ inputs }: Job, at: number, pass: Pass, speakers?: Speakers) {
  const last = inputs.names.length - 1;
  let [requests, input] = [0, 0];
  const router = new Router({
    ...pass.options,
    codepoints: inputs.options.codepoints,
    counts: (moment: Moment) => moment.input < last || (moment.frame ?? moment.ordinal ?? 0) <= at,
    speakers,
    followsPcep: true,
    onRecord({ update, moment }) {
      input = moment.input;
      if (update?.parts.isPart === false && update.announced.some(({ request }) => request)) requests++;
    },
  });
  await inputs.read(router, () => pass.afterStep?.(router, input === last));
  return { router, pass, requests };
}

/** Plays the inputs to a router, up to frame `at` of the last. Files are read again if an OPEN came after its routes. */
export async function replay(job: Job, at: number | undefined, newPass: () => Pass): Promise<string[]> {
  const { inputs, remark } = job;
  const end = at ?? Number.POSITIVE_INFINITY;
  let result = await readOnce(job, end, newPass());
  if (result.router.speakers.hasLateIdentifier) {
    if (inputs.canRepeat) result = await readOnce(job, end, newPass(), result.router.speakers.identifiersAlone());
    else
      remark(
        "a router's OPEN came after its first routes, so it may be shown as two; read the input from a file to join them",
      );
  }
  const { router, pass, requests } = result;
  if (inputs.messageCount > 0) pass.conclude(router);
  if (requests > 0)
    remark(
      `${counted(requests, 'request')} (distinguisher FF:FF:FF:FF) took no part in path selection: see srdissect requests, or give --no-requests`,
    );
  return describeGaps(router);
}
