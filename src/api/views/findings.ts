import type { DissectedRecord } from '../../pipeline/schema.js';
import { describeFragments, describeUnheld } from '../../render/totals.js';
import { Audit, MAX_HELD_PATHS } from '../../router/audit.js';
import type { Disagreement } from '../../router/headend/join.js';
import { placed } from '../../router/place.js';
import { disagreementsIn } from '../../router/report.js';
import { FOR_A_CHECK, FOR_STITCHING, onlyToldOf } from '../../router/retention.js';
import { type Judged, Router } from '../../router/router.js';
import type { Finding } from '../../wire/finding.js';
import { counted, grouped } from '../../wire/text.js';
import type { Inputs } from '../inputs.js';
import { explainEmptiness, type Job } from '../job.js';

type Found = (finding: Finding, record: DissectedRecord) => void;

/** The topology may come after the policies. Files are then read again; from a pipe, `first` has held the policies. */
async function auditPaths({ inputs, remark }: Job, router: Router, first: Audit, found: Found): Promise<void> {
  let audit = first;
  if (inputs.canRepeat && (router.hasLateTopology || audit.unheld > 0)) {
    const verify = router.verifier();
    const onRecord = (judged: Judged): void => audit.hear(judged, verify);
    const { codepoints } = inputs.options;
    const again = new Router({ codepoints, retention: FOR_STITCHING, followsPcep: true, onRecord });
    audit = new Audit(found);
    await inputs.read(again);
    audit.conclude(again);
  } else audit.conclude(router);
  if (audit.unheld > 0)
    remark(
      `only the first ${grouped(MAX_HELD_PATHS)} policies from a pipe are checked against the topology; save the input to a file to check the other ${grouped(audit.unheld)}`,
    );
}

/** The first reading keeps too little of a policy to be sure of its state, so files are read again for those reported. */
async function disagreements(router: Router, inputs: Inputs): Promise<Disagreement[]> {
  const { told } = router.table;
  if (told.size === 0) return [];
  if (!inputs.canRepeat) return disagreementsIn(router.table, inputs.names);
  const speakers = router.speakers.identifiersAlone();
  const { codepoints } = inputs.options;
  const again = new Router({ codepoints, speakers, retention: onlyToldOf(told), followsPcep: true });
  await inputs.read(again);
  again.table.conclude(again.verifier());
  return disagreementsIn(again.table, inputs.names);
}

/** Every finding, also those that only the whole input gives. `readings` says what bytes without a marker were taken for. */
export async function viewFindings(job: Job, show: Found): Promise<{ readings: string[]; caveats: string[] }> {
  const { inputs, selection } = job;
  let findings = 0;
  const found: Found = (finding, record) => {
    findings++;
    if (!selection.admits(selection.isSelective ? placed(finding, record) : finding, [record])) return;
    show(finding, record);
    if (selection.isFull) inputs.stop();
  };
  const audit = new Audit(found);
  const router = new Router({
    codepoints: inputs.options.codepoints,
    retention: inputs.canRepeat ? FOR_A_CHECK : FOR_STITCHING,
    followsPcep: true,
    onRecord(judged) {
      for (const finding of judged.record.findings) found(finding, judged.record);
      if (inputs.canRepeat) audit.note(judged);
      else audit.hold(judged);
    },
  });
  await inputs.read(router);
  if (!selection.isFull) for (const [finding, { record }] of router.dropped()) found(finding, record);
  if (!selection.isFull && router.hasTopology) await auditPaths(job, router, audit, found);
  if (!selection.isFull)
    for (const { finding, told } of await disagreements(router, inputs)) found(finding, told.record);
  if (findings > 0) explainEmptiness(job, findings, counted(findings, 'finding'));
  return { readings: describeFragments(router), caveats: describeUnheld(router) };
}
