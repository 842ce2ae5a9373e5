import type { Listener } from '../../pipeline/sourced-record.js';
import type { PoliciesData } from '../../render/html/policies/data.js';
import { PolicyFollower } from '../../render/html/policies/follower.js';
import { Holdings } from '../../render/html/policies/holdings.js';
import { policiesData, policiesOfPage } from '../../render/html/policies/policies.js';
import { HtmlReport, MAX_PAGE_MESSAGES, MAX_PAGE_SIZE } from '../../render/html/report.js';
import { describeGaps } from '../../render/totals.js';
import { grouped } from '../../wire/text.js';
import { LimitError } from '../errors.js';
import type { Inputs } from '../inputs.js';
import type { Job } from '../job.js';
import { viewMessages } from './messages.js';

const tooLarge = (): LimitError =>
  new LimitError(
    `a page holds at most ${grouped(MAX_PAGE_MESSAGES)} messages and ${MAX_PAGE_SIZE >> 20} MiB; choose fewer with -Y, such as -Y 'color == 100', or with -c`,
  );

function inTurn(first: Listener, second: Listener): Listener {
  const both = [first, second];
  return {
    record(sourced) {
      for (const each of both) each.record(sourced);
    },
    frame(moment) {
      for (const each of both) each.frame?.(moment);
    },
    sessionEnded(peerings, ending, moment) {
      for (const each of both) each.sessionEnded?.(peerings, ending, moment);
    },
  };
}

/** Files are read again where one reading does not give the states of `srdissect policies`. A pipe cannot be. */
async function settledPolicies(
  inputs: Inputs,
  first: PolicyFollower,
  holdings: Holdings,
  wasCutShort: boolean,
): Promise<PoliciesData | undefined> {
  let [follower, reports] = [first, policiesOfPage(first, holdings)];
  if (reports.length === 0) return undefined;
  const readAgain = async (knowsSpeakers: boolean): Promise<boolean> => {
    if (!inputs.canRepeat) return false;
    const speakers = knowsSpeakers ? follower.router.speakers.identifiersAlone() : undefined;
    const next = new PolicyFollower(inputs.names, inputs.options.codepoints, speakers);
    await inputs.read(next);
    // It was interrupted.
    if (next.heard < follower.heard) return false;
    [follower, reports] = [next, policiesOfPage(next, holdings)];
    return true;
  };
  const caveats: string[] = [];
  if (wasCutShort && !(await readAgain(false))) caveats.push('these are the states where -c stopped the reading');
  if (follower.router.speakers.hasLateIdentifier && !(await readAgain(true)))
    caveats.push("a router's OPEN came after its first routes, so it may be shown as two");
  caveats.push(...describeGaps(follower.router));
  return reports.length > 0 ? policiesData(reports, follower, holdings, caveats) : undefined;
}

/** The inputs must give full trees. There is no page if it would be empty. */
export async function viewPage(job: Job): Promise<{ html: string | undefined; caveats: string[] }> {
  const { inputs, selection } = job;
  const [report, holdings] = [new HtmlReport(), new Holdings()];
  const follower = new PolicyFollower(inputs.names, inputs.options.codepoints);
  const caveats = await viewMessages(
    job,
    (judged) => {
      if (!report.add(judged)) throw tooLarge();
      holdings.add(follower.heard, judged);
    },
    (router) => inTurn(follower, router),
  );
  if (report.count === 0) return { html: undefined, caveats };
  const policies = await settledPolicies(inputs, follower, holdings, selection.isFull);
  if (policies && !report.addPolicies(policies)) throw tooLarge();
  return { html: report.render(inputs.names), caveats };
}
