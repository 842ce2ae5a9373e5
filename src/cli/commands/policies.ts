import type { Moment } from '../../net/moment.js';
import {
  describeColoredRoute,
  renderChange,
  renderClosing,
  renderPolicy,
  renderUnsteered,
} from '../../render/policies.js';
import { MOST_BOXED_ROWS } from '../../render/table.js';
import { hanging } from '../../render/wrap.js';
import { type Assessor, assessor } from '../../router/assessment.js';
import { EventCollector, type ReplayEvent } from '../../router/events.js';
import { replayHistory } from '../../router/history.js';
import { describePlace } from '../../router/place.js';
import { lookBack, reportPolicies } from '../../router/report.js';
import { steer } from '../../router/steering.js';
import { PolicyTable } from '../../router/table.js';
import { feedTopology } from '../../router/topology-feed.js';
import { LinkStateDatabase } from '../../topology/database.js';
import { counted } from '../../wire/text.js';
import type { Command, Context } from '../context.js';
import { Reading } from '../reading.js';
import { Selection } from '../selection.js';
import { EXIT } from '../usage-error.js';

interface Replay {
  context: Context;
  selection: Selection;
  inputNames: string[];
  assess: Assessor;
  hasTopology: boolean;
}

function showHistory({ context, selection, inputNames, assess }: Replay, events: ReplayEvent[]): void {
  let changes = 0;
  replayHistory(events, assess, inputNames, (change, record) => {
    changes++;
    if (!selection.admits(change, [record])) return;
    if (selection.isForMachines) selection.print(change, [record]);
    else context.output.text(renderChange(change, context.palette));
  });
  selection.explainEmptiness(changes, 'changes to SR Policies');
}

function showState({ context, selection, inputNames, assess, hasTopology }: Replay, table: PolicyTable): void {
  const { args, output, palette } = context;
  const reports = reportPolicies(table, assess, inputNames);
  const routes = steer(
    table,
    reports.map(({ row }) => row),
  );
  if (args.has('routes')) {
    for (const { row, records } of routes.filter((each) => selection.admits(each.row, each.records))) {
      if (selection.isForMachines) selection.print(row, records);
      else output.text(hanging('← ', describeColoredRoute(row)));
    }
    selection.explainEmptiness(routes.length, 'colored routes');
    const end = table.lastEndOfRoutes;
    if (end)
      context.say(
        `a connection ended in ${describePlace(end.moment)}, which withdrew its colored routes; ${lookBack(end, inputNames)}`,
      );
    return;
  }

  const shown = reports.filter(({ row, records }) => selection.admits(row, records));
  selection.explainEmptiness(reports.length, 'SR Policies');
  if (selection.isForMachines) {
    for (const { row, records } of shown) selection.print(row, records);
    return;
  }
  const isBoxed = shown.reduce((sum, { row }) => sum + row.candidatePaths.length, 0) <= MOST_BOXED_ROWS;
  for (const { row } of shown) output.text(renderPolicy(row, hasTopology, palette, isBoxed));
  const unsteered = routes.filter(({ row, records }) => row.endpoint === undefined && selection.matches(row, records));
  output.text(
    renderUnsteered(
      unsteered.map(({ row }) => row),
      palette,
    ),
  );
  if (shown.length > 0)
    output.text(renderClosing([...new Set(shown.flatMap(({ ends }) => ends))], inputNames, hasTopology, palette));
}

export const run: Command = async (context) => {
  const { args, codepoints, say } = context;
  args.refuseTogether('history', 'routes');
  const wantsHistory = args.has('history');
  const selection = await Selection.of(
    context,
    wantsHistory ? 'PolicyChange' : args.has('routes') ? 'ColoredRoute' : 'Policy',
  );
  if (selection === undefined) return EXIT.ok;
  const reading = new Reading(context);
  const at = args.wholeNumber('at', 0) ?? Number.POSITIVE_INFINITY;
  const counts = ({ input, frame, ordinal }: Moment): boolean =>
    input < reading.sources.length - 1 || (frame ?? ordinal ?? 0) <= at;

  // A history needs the topology at each step, and that is known only at the end, so its events wait.
  const table = new PolicyTable();
  const events: ReplayEvent[] = [];
  const collector = new EventCollector((event) => (wantsHistory ? events.push(event) : table.apply(event)));
  const database = new LinkStateDatabase();
  let requests = 0;
  await reading.read(
    {
      record(dissection) {
        if (!counts(dissection.moment)) return;
        collector.record(dissection);
        feedTopology(database, dissection);
        if (dissection.record.kind === 'bgp' && dissection.record.announced?.some(({ request }) => request)) requests++;
      },
      sessionEnded: (peerings, cause, moment) => counts(moment) && collector.sessionEnded(peerings, cause, moment),
    },
    false,
  );

  if (reading.messageCount > 0) {
    const topology = database.topology();
    const replay = {
      context,
      selection,
      inputNames: reading.names,
      assess: assessor(topology, codepoints),
      hasTopology: !topology.isEmpty,
    };
    if (wantsHistory) showHistory(replay, events);
    else showState(replay, table);
    if (requests > 0)
      say(
        `${counted(requests, 'request')} (distinguisher FF:FF:FF:FF) took no part in path selection: see srdissect requests`,
      );
  }
  return reading.conclude();
};
