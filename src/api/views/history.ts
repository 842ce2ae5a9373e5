import { History } from '../../router/history.js';
import type { PolicyChange } from '../../router/schema.js';
import { explainEmptiness, type Job, type Show } from '../job.js';
import { replay } from './replay.js';

/** From a live input the changes are shown as they come; otherwise at the end, with all of the topology. */
export function viewChanges(job: Job, show: Show<PolicyChange>, at?: number): Promise<string[]> {
  const { inputs, selection, remark } = job;
  return replay(job, at, () => {
    let changes = 0;
    let revisionShown: number | undefined;
    const history = new History(inputs.names, { codepoints: inputs.options.codepoints }, (change, record) => {
      changes++;
      if (!selection.admits(change, [record])) return;
      show(change, [record]);
      if (selection.isFull && inputs.isLive) inputs.stop();
    });
    return {
      options: { onEvent: history.add, onPcepPath: (path) => history.add({ kind: 'pcep', path }) },
      afterStep(router, isInLastInput) {
        if (!inputs.isLive || !isInLastInput || !history.isWaiting) return;
        revisionShown ??= router.topologyRevision;
        history.replay(router.verifier());
      },
      conclude(router) {
        history.replay(router.verifier());
        explainEmptiness(job, changes, 'changes to SR Policies');
        if (revisionShown !== undefined && revisionShown !== router.topologyRevision)
          remark(
            'the topology changed after some changes were shown; read the input from a file to hold them to all of it',
          );
      },
    };
  });
}
