import { candidatePathSpace } from '../protocols/sr-policy/candidate-path.js';
import {
  EARLY_LIST_SUB_TLVS,
  EARLY_PATH_SUB_TLVS,
  type EarlyAllocation,
} from '../protocols/sr-policy/foreign-sub-tlvs.js';
import { OTHER_TUNNEL_SUB_TLVS } from '../protocols/sr-policy/names.js';
import { segmentListSpace } from '../protocols/sr-policy/segment-list.js';
import { segmentTypes } from '../protocols/sr-policy/segments.js';
import type { Codepoints } from '../wire/reader.js';
import type { Tlv, TlvSpace } from '../wire/tlv.js';
import { describeCode } from './layout-page.js';

/** What a code stands for in one space. */
export interface Meaning {
  name: string;
  /** How sure the code is, or why it no longer counts. */
  note?: string;
  topic?: string;
}

const types = [...segmentTypes.values()];

/** What drafts from before RFC 9830 meant by these sub-TLVs of the tunnel TLV. */
const FORMER_TOPICS: Record<number, string> = { 6: 'preference', 7: 'binding-sid', 129: 'policy-name' };

function meaningOf(entry: Tlv, note?: string): Meaning {
  const { title } = entry.layout;
  const type = types.find(({ tlv }) => tlv === entry);
  const former = type?.formerLetter ? ` (type ${type.formerLetter} in the older draft)` : '';
  return { name: type ? `${title}, ${type.name}${former}` : title, note, topic: entry.lesson?.topic };
}

/** What the decoder takes the code for, and then what it would without `--codepoint`. */
export function meaningsOfTlv(space: TlvSpace, code: number, codepoints: Codepoints): Meaning[] {
  const current = space.table(codepoints)[code];
  const usual = space.spec.entries.find((entry) => entry.code === code);
  const name = space.spec.names?.[code];
  const meanings: Meaning[] = [];
  if (current) meanings.push(meaningOf(current, current.status && describeCode(current, codepoints)[1]));
  if (usual && usual !== current) {
    const movedTo = codepoints.get(usual.codepoint ?? '');
    meanings.push(
      meaningOf(usual, movedTo === undefined ? 'displaced by your --codepoint' : `moved by you to ${movedTo}`),
    );
  }
  if (!usual && name !== undefined) meanings.push({ name, note: current && 'displaced by your --codepoint' });
  return meanings;
}

/** Says more of a code that the space only names. */
function withNote(meanings: Meaning[], more: Omit<Meaning, 'name'> | undefined): Meaning[] {
  return meanings.map((meaning) => (meaning.topic || meaning.note ? meaning : { ...meaning, ...more }));
}

const earlyNote = (early: EarlyAllocation | undefined): Omit<Meaning, 'name'> | undefined =>
  early && { note: `IANA early allocation, for draft-ietf-idr-${early.draft}`, topic: 'early-allocation' };

export function meaningsInSegmentList(code: number, codepoints: Codepoints): Meaning[] {
  const successor = types.find(({ letter }) => segmentListSpace.spec.names?.[code]?.endsWith(`type ${letter}`));
  const note = successor
    ? { note: `it is now ${successor.code}`, topic: successor.tlv.lesson?.topic }
    : earlyNote(EARLY_LIST_SUB_TLVS[code]);
  // Before IANA allocated 20 to 23, the plan was 21 to 24.
  const planned = types.filter((type) => type.formerLetter && type.code + 1 === code);
  return [
    ...withNote(meaningsOfTlv(segmentListSpace, code, codepoints), note),
    ...planned
      .filter(({ tlv }) => tlv !== segmentListSpace.table(codepoints)[code])
      .map(({ tlv }) => ({
        name: `${tlv.layout.title} in an earlier plan`,
        note: `--codepoint ${tlv.codepoint}=${code} reads it so`,
        topic: tlv.lesson?.topic,
      })),
  ];
}

export function meaningsInPolicy(code: number, codepoints: Codepoints): Meaning[] {
  const note =
    code in OTHER_TUNNEL_SUB_TLVS
      ? { note: 'for other tunnels; ignored in an SR Policy', topic: 'ignored-sub-tlv' }
      : earlyNote(EARLY_PATH_SUB_TLVS[code]);
  const former = candidatePathSpace.spec.entries.filter(({ lesson }) => lesson && lesson.topic === FORMER_TOPICS[code]);
  return [
    ...withNote(meaningsOfTlv(candidatePathSpace, code, codepoints), note),
    ...former.map((entry) => meaningOf(entry, `in early drafts; it is now ${entry.code}`)),
  ];
}
