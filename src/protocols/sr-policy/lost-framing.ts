import type { Finding } from '../../wire/finding.js';
import { Reader } from '../../wire/reader.js';
import { candidatePathSpace } from './candidate-path.js';
import type { policyRules } from './rules.js';
import { segmentListSpace } from './segment-list.js';

// After a wrong length, values are read as headers. What is found in them says nothing about the sender.

const SPACES = [candidatePathSpace, segmentListSpace];

type RuleId = keyof typeof policyRules;
const isAmong =
  (...ids: RuleId[]) =>
  ({ id }: Finding): boolean =>
    ids.includes(id as RuleId);

const isOverrun = isAmong('tlv-overrun');
const isLengthFault = isAmong('tlv-overrun', 'sub-tlv-length');
/** What stray bytes look like when they happen to fit their parent. */
const isStray = isAmong(
  'unknown-sub-tlv',
  'ignored-sub-tlv',
  'repeated-sub-tlv',
  'early-draft-codepoint',
  'early-allocation',
);

const startOf = ({ offset = 0 }: Finding): number => offset;
const endOf = ({ offset = 0, length = 0 }: Finding): number => offset + length;

/** A sub-TLV that would be sound on the other side of a Segment List's end shows that the list's length is wrong. */
function fitsElsewhere({ bytes, codepoints }: Reader, fault: Finding): boolean {
  const value = new Reader(bytes, { codepoints });
  const code = bytes[startOf(fault)];
  value.end = endOf(fault);
  return SPACES.some((space) => {
    value.pos = startOf(fault) + 1 + space.lengthSizeOf(code);
    return space.table(codepoints)[code]?.layout.formFor(value) !== undefined;
  });
}

/** Whether a legal length in place of this one would lead, header by header, to the end of the next fault. */
function explains({ bytes, codepoints }: Reader, fault: Finding, next: Finding | undefined): boolean {
  if (next === undefined || startOf(next) !== endOf(fault)) return false;
  const code = bytes[startOf(fault)];
  return SPACES.some((space) =>
    space.table(codepoints)[code]?.layout.forms.some(({ size }) => {
      let at = startOf(fault) + 1 + space.lengthSizeOf(code) + size;
      while (at + 1 < endOf(next)) at += 2 + bytes[at + 1];
      return at === endOf(next);
    }),
  );
}

/**
 * Of the findings from `since` on, drops those that a wrong length may have caused. False if the TLVs stayed in step:
 * each illegal length is then a fault of its own.
 */
export function dropConsequences(reader: Reader, since: number): boolean {
  const found = reader.findings.slice(since);
  const faults = found.filter(isLengthFault);
  if (faults.length === 0) return false;
  const strayStarts = new Set(found.filter(isStray).map(startOf));
  const losesStep = (fault: Finding, index: number): boolean =>
    isOverrun(fault) ||
    strayStarts.has(endOf(fault)) ||
    fitsElsewhere(reader, fault) ||
    explains(reader, fault, faults[index + 1]);
  if (!faults.some(losesStep)) return false;

  // A wrong length that is legal for its type shows only later, after a run of stray sub-TLVs.
  const [first] = faults;
  const before = found.slice(0, found.indexOf(first));
  let lostFrom = startOf(first);
  for (const finding of before.toReversed())
    if (isStray(finding) && endOf(finding) === lostFrom) lostFrom = startOf(finding);
  const kept = before.filter((finding) => startOf(finding) < lostFrom);

  if (lostFrom < startOf(first) || (!isOverrun(first) && fitsElsewhere(reader, first)))
    first.message += '; an earlier length may be the wrong one';
  else if (first !== found.at(-1)) first.message += '; the rest of the attribute is not judged';
  reader.findings.length = since;
  reader.findings.push(...kept, first);
  return true;
}
