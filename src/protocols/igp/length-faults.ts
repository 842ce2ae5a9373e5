import type { Finding } from '../../wire/finding.js';
import type { Reader } from '../../wire/reader.js';
import { igpRules } from './rules.js';

/** From the flags of the longest SID sub-TLV to its end. */
const LONGEST_SID = 14;

const isOverrun = ({ id }: Finding): boolean => id === igpRules['igp-overrun'].id;
const isLengthFault = (finding: Finding): boolean => isOverrun(finding) || finding.id === igpRules['igp-tlv-length'].id;

/**
 * An overrun shows that the framing was lost, so what was found between the first wrong length and there was read
 * from the wrong bytes. Keeps only that first fault of the findings from index `since` on. True if there was an overrun.
 */
export function dropCascade({ findings }: Reader, since: number): boolean {
  const recent = findings.slice(since);
  const overruns = recent.filter(isOverrun);
  if (overruns.length === 0) return false;
  const lostUntil = overruns.reduce((end, { offset = 0, length = 0 }) => Math.max(end, offset + length), 0);
  const first = recent.findIndex(isLengthFault);
  const lostFrom = recent[first].offset ?? 0;
  const isConsequence = ({ id, offset = 0 }: Finding, index: number): boolean =>
    index > first ? offset < lostUntil : id === igpRules['sid-value-flags'].id && lostFrom - offset <= LONGEST_SID;
  findings.length = since;
  for (const [index, finding] of recent.entries()) if (!isConsequence(finding, index)) findings.push(finding);
  return true;
}
