import type { DissectedRecord } from '../../pipeline/schema.js';
import { renderCheck, renderNote } from '../../render/check.js';
import { FindingGroups } from '../../render/finding-groups.js';
import { describeFragments, describeUnheld } from '../../render/totals.js';
import { Audit, MAX_HELD_PATHS } from '../../router/audit.js';
import type { Disagreement } from '../../router/headend/join.js';
import { placed } from '../../router/place.js';
import { disagreementsIn } from '../../router/report.js';
import { FOR_A_CHECK, FOR_STITCHING, onlyToldOf } from '../../router/retention.js';
import { type Judged, Router } from '../../router/router.js';
import type { Finding } from '../../wire/finding.js';
import type { Codepoints } from '../../wire/reader.js';
import { counted, grouped } from '../../wire/text.js';
import type { Command } from '../context.js';
import { Reading } from '../reading.js';
import { Selection } from '../selection.js';
import { EXIT } from '../usage-error.js';

/** The first reading keeps too little of a policy to be sure of its state, so files are read again for those reported. */
async function disagreements(
  router: Router,
  reading: Reading,
  codepoints: Codepoints | undefined,
): Promise<Disagreement[]> {
  const { told } = router.table;
  if (told.size === 0) return [];
  if (!reading.canRepeat) return disagreementsIn(router.table, reading.names);
  const speakers = router.speakers.identifiersAlone();
  const again = new Router({ codepoints, speakers, retention: onlyToldOf(told), followsPcep: true });
  await reading.read(again, false);
  again.table.conclude(again.verifier());
  return disagreementsIn(again.table, reading.names);
}

export const run: Command = async (context) => {
  const { output, screen, codepoints, say } = context;
  const selection = await Selection.of(context, 'CheckLine');
  if (selection === undefined) return EXIT.ok;
  const reading = new Reading(context);
  const groups = new FindingGroups();
  let hasError = false;
  let findings = 0;
  const found = (finding: Finding, record: DissectedRecord): void => {
    const row = selection.isSelective || selection.isForMachines ? placed(finding, record) : finding;
    findings++;
    if (!selection.admits(row, [record])) return;
    hasError ||= finding.severity === 'error';
    if (selection.isForMachines) selection.print(row, [record]);
    else groups.add(finding, record);
    if (selection.isFull) reading.stop();
  };

  // The topology may come after the policies. Files are then read again; from a pipe, the policies are held.
  let audit = new Audit(found);
  const router = new Router({
    codepoints,
    retention: reading.canRepeat ? FOR_A_CHECK : FOR_STITCHING,
    followsPcep: true,
    onRecord(judged) {
      for (const finding of judged.record.findings) found(finding, judged.record);
      if (reading.canRepeat) audit.note(judged);
      else audit.hold(judged);
    },
  });
  await reading.read(router, selection.isForMachines);
  if (!selection.isFull) for (const [finding, { record }] of router.dropped()) found(finding, record);

  if (router.hasTopology && !selection.isFull) {
    if (reading.canRepeat && (router.hasLateTopology || audit.unheld > 0)) {
      const verify = router.verifier();
      const onRecord = (judged: Judged): void => audit.hear(judged, verify);
      const again = new Router({ codepoints, retention: FOR_STITCHING, followsPcep: true, onRecord });
      audit = new Audit(found);
      await reading.read(again, selection.isForMachines);
      audit.conclude(again);
    } else audit.conclude(router);
    if (audit.unheld > 0)
      say(
        `only the first ${grouped(MAX_HELD_PATHS)} policies from a pipe are checked against the topology; save the input to a file to check the other ${grouped(audit.unheld)}`,
      );
  }
  if (!selection.isFull)
    for (const { finding, told } of await disagreements(router, reading, codepoints)) found(finding, told.record);
  if (findings > 0) selection.explainEmptiness(findings, counted(findings, 'finding'));
  const readings = describeFragments(router);
  if (!selection.isForMachines) for (const each of readings) output.text(renderNote(each, screen));
  if (!selection.isForMachines && (reading.messageCount > 0 || selection.count > 0))
    output.text(renderCheck(groups.worstFirst(), screen));
  if (selection.isFull)
    say(`-c stopped the check after ${counted(selection.count, 'finding')}; the rest was not judged`);
  return reading.conclude(hasError ? EXIT.foundError : EXIT.ok, [
    ...(selection.isForMachines ? readings : []),
    ...describeUnheld(router),
  ]);
};
