import type { Finding } from '../../wire/finding.js';
import type { Reader } from '../../wire/reader.js';
import { igpRules } from './rules.js';

/** From the flags of the longest SID sub-TLV to its end. */
const LONGEST_SID = 14;

export const isOverrun = ({ id }: Finding): boolean => id === igpRules['igp-overrun'].id;
export const isLengthFault = (each: Finding): boolean => isOverrun(each) || each.id === igpRules['igp-tlv-length'].id;

/** A SID whose length is one off passes for its other form, and the fault shows just after it. */
function isMisreadSid(finding: Finding | undefined, faultAt: number): boolean {
  return finding?.id === igpRules['sid-value-flags'].id && faultAt - (finding.offset ?? 0) <= LONGEST_SID;
}

/**
 * What follows a wrong length may be read from the wrong bytes. Of the findings from index `since` on, drops those
 * between a fault and the next boundary that can be trusted. True if there was a fault.
 */
export function dropCascades(
  { findings }: Reader,
  since: number,
  isFault: (finding: Finding) => boolean,
  boundaryAfter: (offset: number) => number = () => Number.POSITIVE_INFINITY,
): boolean {
  let lostUntil = 0;
  for (const finding of findings.splice(since)) {
    const { offset = 0 } = finding;
    if (offset < lostUntil) continue;
    if (isFault(finding)) {
      lostUntil = boundaryAfter(offset);
      if (findings.length > since && isMisreadSid(findings.at(-1), offset)) findings.pop();
    }
    findings.push(finding);
  }
  return lostUntil > 0;
}
