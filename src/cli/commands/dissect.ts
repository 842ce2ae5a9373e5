import type { Listener } from '../../pipeline/dissection.js';
import { recordWithExtras } from '../../render/json.js';
import { renderSummary } from '../../render/summary.js';
import { describeOpenQuestions } from '../../render/totals.js';
import { TreeWriter } from '../../render/tree.js';
import { type Judged, Router } from '../../router/router.js';
import type { TreeDetail } from '../../wire/tree.js';
import type { Command, Context } from '../context.js';
import { Reading } from '../reading.js';
import { Selection } from '../selection.js';
import { EXIT } from '../usage-error.js';

export interface View {
  tree?: TreeDetail;
  show(judged: Judged): void;
  /** For a view that must hear all of the input, beside the router. */
  listener?(router: Router, inputNames: readonly string[]): Listener;
  finish?(reading: Reading): Promise<void>;
}

const NO_RECORDS: readonly object[] = [];

async function viewOf(context: Context, selection: Selection): Promise<View> {
  const { args, output, screen } = context;
  const [isVerbose, withBytes] = [args.has('verbose'), args.has('hex')];
  args.refuseTogether('html', 'json', 'summary', 'field');
  args.refuseTogether('summary', 'json', 'field', 'verbose', 'hex');
  if (args.has('html')) return (await import('./html-view.js')).htmlView(context, selection);
  if (selection.isForMachines)
    return {
      tree: isVerbose ? 'full' : undefined,
      show: (each) => selection.print(recordWithExtras(each, withBytes), NO_RECORDS),
    };
  if (args.has('summary')) return { show: (each) => output.text(renderSummary(each, screen)) };
  const writer = new TreeWriter(output, screen, { offsets: isVerbose, bytes: withBytes });
  return { tree: isVerbose ? 'full' : 'brief', show: (each) => writer.message(each) };
}

export const run: Command = async (context) => {
  const selection = await Selection.of(context, 'Record');
  if (selection === undefined) return EXIT.ok;
  const view = await viewOf(context, selection);
  const reading = new Reading(context, view.tree);
  const router = new Router({
    codepoints: context.codepoints,
    verifiesAtOnce: true,
    onRecord(judged) {
      if (selection.admits(judged.record, NO_RECORDS)) view.show(judged);
      if (selection.isFull) reading.stop();
    },
  });
  await reading.read(view.listener?.(router, reading.names) ?? router, view.finish === undefined);
  if (reading.messageCount > 0) selection.explainEmptiness(reading.messageCount, 'messages');
  await view.finish?.(reading);
  return reading.conclude(EXIT.ok, describeOpenQuestions(router));
};
