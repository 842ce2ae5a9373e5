import type { Moment } from '../../net/moment.js';
import type { DissectedRecord } from '../../pipeline/schema.js';
import { renderColoredRoute, renderUnsteered } from '../../render/colored-routes.js';
import { renderChange, renderClosing, renderPolicy, renderUncolored } from '../../render/policies.js';
import { MOST_BOXED_ROWS } from '../../render/table.js';
import { describeGaps } from '../../render/totals.js';
import { steer } from '../../router/gates/steering.js';
import { reportUncolored } from '../../router/headend/uncolored.js';
import { History } from '../../router/history.js';
import { describePlace } from '../../router/place.js';
import { lookBack, reportPolicies } from '../../router/report.js';
import { FOR_A_TABLE } from '../../router/retention.js';
import { Router } from '../../router/router.js';
import type { PolicyChange } from '../../router/schema.js';
import type { Speakers } from '../../router/speakers.js';
import { counted, grouped } from '../../wire/text.js';
import type { Command, Context } from '../context.js';
import { Reading } from '../reading.js';
import { Selection } from '../selection.js';
import { EXIT } from '../usage-error.js';

interface Replay {
  context: Context;
  selection: Selection;
  inputNames: string[];
  router: Router;
}

function showState({ context, selection, inputNames, router }: Replay): void {
  const { args, output, screen } = context;
  const { hasTopology, table } = router;
  const examiner = router.conclude();
  const reports = reportPolicies(table, examiner, inputNames);
  const routes = steer(
    table,
    reports.map(({ row }) => row),
  );
  if (routes.length > 0 && router.rib.unheld > 0)
    context.say(
      `only ${grouped(FOR_A_TABLE.limit)} routes without a color were kept, so a colored route may be shown as best when it is not`,
    );
  if (args.has('routes')) {
    for (const { row, records } of routes.filter((each) => selection.admits(each.row, each.records))) {
      if (selection.isForMachines) selection.print(row, records);
      else output.text(renderColoredRoute(row, screen));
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
  const uncolored = reportUncolored(table, examiner).map(({ row }) => row);
  const listsUncolored = !selection.isForMachines && !selection.isSelective;
  if (uncolored.length > 0 && !listsUncolored)
    context.say(
      `${counted(uncolored.length, 'path of PCEP carries', 'paths of PCEP carry')} no color: give --uncolored`,
    );
  if (uncolored.length === 0 || !listsUncolored) selection.explainEmptiness(reports.length, 'SR Policies');
  if (selection.isForMachines) {
    for (const { row, records } of shown) selection.print(row, records);
    return;
  }
  const isBoxed = shown.reduce((sum, { row }) => sum + row.candidatePaths.length, 0) <= MOST_BOXED_ROWS;
  for (const { row } of shown) output.text(renderPolicy(row, hasTopology, screen, isBoxed));
  if (listsUncolored) output.text(renderUncolored(uncolored, screen));
  const unsteered = routes.filter(({ row, records }) => row.endpoint === undefined && selection.matches(row, records));
  output.text(
    renderUnsteered(
      unsteered.map(({ row }) => row),
      screen,
    ),
  );
  if (shown.length > 0)
    output.text(
      renderClosing(
        [...new Set(shown.flatMap(({ ends }) => ends))],
        inputNames,
        hasTopology,
        shown.some(({ row }) => row.candidatePaths.some(({ reported }) => reported)),
        screen,
      ),
    );
}

function showUncolored({ context: { output, screen }, selection, router }: Replay): void {
  const all = reportUncolored(router.table, router.conclude());
  const shown = all.filter(({ row, records }) => selection.admits(row, records));
  selection.explainEmptiness(all.length, 'PCEP paths without a color');
  if (selection.isForMachines) for (const { row, records } of shown) selection.print(row, records);
  else
    output.text(
      renderUncolored(
        shown.map(({ row }) => row),
        screen,
      ),
    );
}

const VIEWS = { history: 'PolicyChange', routes: 'ColoredRoute', uncolored: 'UncoloredPath' } as const;

export const run: Command = async (context) => {
  const { args, codepoints, say, output, screen } = context;
  args.refuseTogether('history', 'routes');
  for (const other of ['history', 'routes'] as const) args.refuseTogether('uncolored', other);
  const view = (['history', 'routes', 'uncolored'] as const).find((name) => args.has(name));
  const selection = await Selection.of(context, view ? VIEWS[view] : 'Policy');
  if (selection === undefined) return EXIT.ok;
  const reading = new Reading(context);
  const at = args.wholeNumber('at', 0) ?? Number.POSITIVE_INFINITY;
  const counts = ({ input, frame, ordinal }: Moment): boolean =>
    input < reading.sources.length - 1 || (frame ?? ordinal ?? 0) <= at;

  let changes = 0;
  const showChange = (change: PolicyChange, record: DissectedRecord): void => {
    changes++;
    if (!selection.admits(change, [record])) return;
    if (selection.isForMachines) selection.print(change, [record]);
    else output.text(renderChange(change, screen));
    if (selection.isFull && reading.isLive) reading.stop();
  };
  let revisionShown: number | undefined;

  const read = async (speakers?: Speakers): Promise<{ router: Router; history: History; requests: number }> => {
    const history = new History(reading.names, showChange);
    let [requests, input] = [0, 0];
    const router = new Router({
      codepoints,
      counts,
      speakers,
      followsPcep: true,
      ...(view === 'history'
        ? { onEvent: history.add, onPcepPath: (path) => history.add({ kind: 'pcep', path }) }
        : { retention: FOR_A_TABLE }),
      onRecord({ update, moment }) {
        input = moment.input;
        if (update?.parts.isPart === false && update.announced.some(({ request }) => request)) requests++;
      },
    });
    const isLive = view === 'history' && reading.isLive;
    await reading.read(router, isLive, () => {
      if (!isLive || input < reading.sources.length - 1 || !history.isWaiting) return;
      revisionShown ??= router.topologyRevision;
      history.replay(router.verifier());
    });
    if (speakers || !router.speakers.hasLateIdentifier) return { router, history, requests };
    if (reading.canRepeat) return read(router.speakers.identifiersAlone());
    say(
      "a router's OPEN came after its first routes, so it may be shown as two; read the input from a file to join them",
    );
    return { router, history, requests };
  };
  const { router, history, requests } = await read();

  if (reading.messageCount > 0) {
    const replay = { context, selection, inputNames: reading.names, router };
    if (view === 'history') {
      history.replay(router.verifier());
      selection.explainEmptiness(changes, 'changes to SR Policies');
      if (revisionShown !== undefined && revisionShown !== router.topologyRevision)
        say('the topology changed after some changes were shown; read the input from a file to hold them to all of it');
    } else if (view === 'uncolored') showUncolored(replay);
    else showState(replay);
    if (requests > 0)
      say(
        `${counted(requests, 'request')} (distinguisher FF:FF:FF:FF) took no part in path selection: see srdissect requests, or give --no-requests`,
      );
  }
  return reading.conclude(EXIT.ok, describeGaps(router));
};
