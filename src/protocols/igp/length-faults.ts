import type { Finding } from '../../wire/finding.js';
import type { Reader } from '../../wire/reader.js';
import { counted } from '../../wire/text.js';
import type { TlvFraming } from './node-tlvs.js';
import { igpRules } from './rules.js';

/** From the flags of the longest SID sub-TLV to its end. */
const LONGEST_SID = 14;

export const isOverrun = ({ id }: Finding): boolean => id === igpRules['igp-overrun'].id;
export const isContentFault = ({ id }: Finding): boolean => id === igpRules['igp-content-length'].id;
export const isLengthFault = (each: Finding): boolean =>
  isOverrun(each) || each.id === igpRules['igp-tlv-length'].id || isContentFault(each);

/** For the inside of a TLV whose faults cost nothing around it. `reference` has its rules. */
export function contained(framing: TlvFraming, reference: string): TlvFraming {
  return {
    ...framing,
    rules: {
      overrun: { ...igpRules['igp-content-length'], reference },
      length: { ...igpRules['igp-tlv-length'], reference },
      repeated: { ...igpRules['igp-repeated'], reference },
    },
  };
}

/** Reports that the rest of the reader's bound is not what the layout calls for. */
export function reportMisfit(reader: Reader, message: string, reference?: string): void {
  if (reader.clamped) return;
  const at = reader.remaining > 0 ? reader.pos : reader.pos - 1;
  reader.report(igpRules['igp-content-length'], at, reader.end - at, message, reference);
}

export function checkNothingLeft(reader: Reader, what: string, reference?: string): void {
  if (reader.remaining > 0)
    reportMisfit(reader, `${counted(reader.remaining, 'octet')} left over after ${what}`, reference);
}

/** Drops the findings from index `since` on that `isNoise` picks. */
export function dropFindings({ findings }: Reader, since: number, isNoise: (finding: Finding) => boolean): void {
  for (const finding of findings.splice(since)) if (!isNoise(finding)) findings.push(finding);
}

/** For a TLV that is void because of its first octets, at `at`: what follows them may have been misread. */
export function dropFindingsAfter({ findings }: Reader, at: number): void {
  while ((findings.at(-1)?.offset ?? 0) > at) findings.pop();
}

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
