import type { DissectedRecord } from '../pipeline/schema.js';
import type { Finding } from '../wire/finding.js';
import { usesOf, type Verifier, wasConfirmed } from './gates/valid.js';
import { hasPolicy, type ToldPath } from './headend/told-path.js';
import type { Judged, Router } from './router.js';
import type { PolicyTable } from './table.js';

export const MAX_HELD_PATHS = 100_000;

/** Its findings stand on the UPDATE. */
const wasSent = (table: PolicyTable, told: ToldPath): boolean =>
  told.origin === 'bgp' && hasPolicy(told) && table.policyOfTold(told).nlris.has(told.discriminator);

/** Holds every path of an input to the topology as the input leaves it. */
export class Audit {
  /** The paths that there was no room to hold, and that were not judged. */
  unheld = 0;
  private readonly held: Pick<Judged, 'record' | 'update' | 'answers'>[] = [];

  constructor(private readonly found: (finding: Finding, record: DissectedRecord) => void) {}

  /** For an input that cannot be read again. */
  hold({ record, update, answers }: Judged): void {
    if (!update?.hasPath && !answers) return;
    if (this.held.length < MAX_HELD_PATHS) this.held.push({ record, update: update?.detach(), answers });
    else this.unheld++;
  }

  /** In a first reading. If the topology does not change after the first path, this is all that has to be judged. */
  note(judged: Judged): void {
    const { verification, answer } = judged.update ?? {};
    if (judged.answers || (verification && (verification.findings.length > 0 || verification.mayBeStitched || answer)))
      this.hold(judged);
  }

  /** In a second reading, with the `verify` of the first. Only what depends on later paths has to wait. */
  hear(judged: Judged, verify: Verifier): void {
    const { update, record } = judged;
    if (!update?.hasPath) {
      this.hold(judged);
      return;
    }
    const { findings, mayBeStitched } = verify(update, usesOf(update));
    // A path that was right when it came is at fault only if its sender leaves it standing.
    const waits = mayBeStitched || update.answer || (findings.length > 0 && wasConfirmed(update));
    if (waits && this.held.length < MAX_HELD_PATHS) this.hold(judged);
    else for (const finding of findings) this.found(finding, record);
  }

  /** `router` is the one that gave the records. */
  conclude(router: Router): void {
    const [examiner, { table }] = [router.conclude(), router];
    for (const { record, update, answers = [] } of this.held) {
      const findings = update
        ? [...examiner.path(update).findings, ...examiner.breaches(update.answer)]
        : answers.flatMap((answer) => examiner.reply(answer));
      for (const finding of findings) this.found(finding, record);
    }
    for (const told of table.told.all()) {
      if (told.loss || wasSent(table, told)) continue;
      const { findings } = examiner.told(told.segmentLists, table.told.namesOf(told), told.endpoint);
      for (const finding of findings) this.found(finding, told.record);
    }
  }
}
