import type { Listener } from '../../pipeline/dissection.js';
import type { PoliciesData } from '../../render/html/policies/data.js';
import { PolicyFollower } from '../../render/html/policies/follower.js';
import { Holdings } from '../../render/html/policies/holdings.js';
import { policiesData, policiesOfPage } from '../../render/html/policies/policies.js';
import { HtmlReport, MAX_PAGE_MESSAGES, MAX_PAGE_SIZE } from '../../render/html/report.js';
import { describeGaps } from '../../render/totals.js';
import { counted, grouped } from '../../wire/text.js';
import type { Context } from '../context.js';
import { Destination } from '../destination.js';
import type { Reading } from '../reading.js';
import type { Selection } from '../selection.js';
import { UsageError } from '../usage-error.js';
import type { View } from './dissect.js';

const tooLarge = (): UsageError =>
  new UsageError(
    `a page holds at most ${grouped(MAX_PAGE_MESSAGES)} messages and ${MAX_PAGE_SIZE >> 20} MiB; choose fewer with -Y, such as -Y 'color == 100', or with -c`,
  );

function inTurn(first: Listener, second: Listener): Listener {
  const both = [first, second];
  return {
    record(dissection) {
      for (const each of both) each.record(dissection);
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
  context: Context,
  reading: Reading,
  first: PolicyFollower,
  holdings: Holdings,
  wasCutShort: boolean,
): Promise<PoliciesData | undefined> {
  let [follower, reports] = [first, policiesOfPage(first, holdings)];
  if (reports.length === 0) return undefined;
  const readAgain = async (knowsSpeakers: boolean): Promise<boolean> => {
    if (!reading.canRepeat) return false;
    const speakers = knowsSpeakers ? follower.router.speakers.identifiersAlone() : undefined;
    const next = new PolicyFollower(reading.names, context.codepoints, speakers);
    await reading.read(next, false);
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

export function htmlView(context: Context, selection: Selection): View {
  const { args, say, codepoints } = context;
  const path = args.last('html') ?? '-';
  if (args.operands.length === 0)
    throw new UsageError(`--html writes the file that follows it, ${path}; name an input too`);
  const destination = new Destination(context, path, 'page');
  const [report, holdings] = [new HtmlReport(), new Holdings()];
  let follower: PolicyFollower;
  return {
    tree: 'full',
    listener(router, inputNames) {
      follower = new PolicyFollower(inputNames, codepoints);
      return inTurn(follower, router);
    },
    show(dissection) {
      if (!report.add(dissection)) throw tooLarge();
      holdings.add(follower.heard, dissection);
    },
    async finish(reading) {
      if (report.count === 0) return say(`${path === '-' ? 'the page' : path} was not written: it would be empty`);
      const policies = await settledPolicies(context, reading, follower, holdings, selection.isFull);
      if (policies && !report.addPolicies(policies)) throw tooLarge();
      destination.write(Buffer.from(report.render(reading.names)));
      if (path !== '-') say(`wrote ${counted(report.count, 'message')} to ${path}`);
    },
  };
}
