import { type Codec, ipv6, u8, u32 } from '../../wire/codec.js';
import { unlessZero } from '../../wire/conditional.js';
import { field, reserved, text } from '../../wire/field.js';
import { type Flag, flag, flags } from '../../wire/flags.js';
import { u32At, uintBytes } from '../../wire/octets.js';
import { quoted } from '../../wire/text.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { bareLabel, srv6Sid } from '../sr-policy/sid-fields.js';
import { aboutSrv6Sid, FRAMING, reportContradiction } from './attribute-framing.js';
import { constraints } from './policy-constraints.js';
import type { ReportedBindingSid, ReportedPath } from './policy-schema.js';
import { segmentList } from './policy-segments.js';
import { stateOf } from './policy-state.js';

// The TLVs of the BGP-LS attribute that report on a candidate path (RFC 9857 §5).

const topLabel: Codec<number> = {
  size: 4,
  read: (bytes, at) => u32At(bytes, at) >>> 12,
  write: (from) => uintBytes(from.uint(20) * 2 ** 12, 4),
};

const [IN_USE, ASKED_FOR] = ['The Binding SID, which is in use if B is set.', 'The Binding SID that was asked for.'];
const labels = [
  unlessZero(bareLabel(IN_USE, true)),
  unlessZero(field('specifiedLabel', 'Specified label', topLabel, ASKED_FOR)),
];
const sids = [unlessZero(srv6Sid(IN_USE)), unlessZero(field('specifiedSid', 'Specified SID', ipv6, ASKED_FOR))];

const allocated = (mask: number): Flag =>
  flag('B', mask, 'allocated', 'no Binding SID is allocated', (from) => from.has('label') || from.has('sid'));
const unavailable = (mask: number): Flag =>
  flag('U', mask, 'the specified one is not available', 'the specified one is in use; ignored if none is specified');
const fallback = (mask: number): Flag =>
  flag('F', mask, 'allocated dynamically, as a fallback', 'there was no fallback');

const bindingSidLine = {
  summary: ({ label, sid }: ReportedBindingSid) => (label === undefined ? sid : `label ${label}`),
  meaning: ({ flags: set }: ReportedBindingSid) => (set.includes('B') ? undefined : 'not allocated'),
};

const bindingSid = tlv<ReportedBindingSid>({
  ...bindingSidLine,
  code: 1201,
  title: 'Binding SID',
  reference: 'RFC 9857 §5.1',
  key: 'bindingSid',
  once: true,
  fields: [
    flags(2, [
      flag(
        'D',
        0x8000,
        'SRv6, not SR-MPLS',
        'SR-MPLS, not SRv6',
        (from) => from.has('sid') || from.has('specifiedSid'),
      ),
      allocated(0x4000),
      unavailable(0x2000),
      flag('L', 0x1000, 'from the SRLB, not from the dynamic pool', 'from the dynamic pool, if a label is allocated'),
      fallback(0x0800),
    ]),
    reserved(2),
  ],
  tails: [
    { name: 'with labels', fields: labels },
    { name: 'with SRv6 SIDs', fields: sids },
  ],
  check({ flags: set }, reader, at) {
    const hasSids = reader.pos - at > 2 * ipv6.size;
    if (set.includes('D') !== hasSids)
      reportContradiction(
        reader,
        at,
        '5.1',
        `D is ${hasSids ? 'clear' : 'set'}, but the length is that of ${hasSids ? 'SRv6 SIDs' : 'labels'}`,
      );
  },
});

const srv6BindingSid = tlv<ReportedBindingSid>({
  ...bindingSidLine,
  code: 1212,
  title: 'SRv6 Binding SID',
  reference: 'RFC 9857 §5.2',
  key: 'srv6BindingSids',
  many: true,
  fields: [flags(2, [allocated(0x8000), unavailable(0x4000), fallback(0x2000)]), reserved(2), ...sids, aboutSrv6Sid],
});

function contradictionIn(set: readonly string[]): string | undefined {
  const [isActive, isEvaluated, isValid, isDropping] = [...'AEVU'].map((letter) => set.includes(letter));
  if (isValid && !isEvaluated) return 'V is set but E is clear, so V is ignored';
  if (isDropping && !isActive) return 'U is set but A is clear; only the active path can drop traffic';
  return isActive && isEvaluated && !isValid && !isDropping
    ? 'the path is active but not valid, and U does not say that it drops traffic'
    : undefined;
}

export const state = tlv<ReportedPath>({
  code: 1202,
  title: 'State',
  reference: 'RFC 9857 §5.3',
  once: true,
  accepts: (from) => from.has('flags'),
  fields: [
    field('priority', 'Priority', u8, 'After a change, paths with a lower number are computed first.', {
      fallback: 128,
    }),
    reserved(1),
    flags(2, [
      flag('S', 0x8000, 'shut down by the operator', 'not shut down'),
      flag('A', 0x4000, 'the active path of its policy', 'not the active path'),
      flag('B', 0x2000, 'the backup of the active path', 'not the backup path'),
      flag('E', 0x1000, 'its validity was evaluated', 'its validity was not evaluated, so V is ignored'),
      flag('V', 0x0800, 'it has a valid segment list', 'it has no valid segment list; ignored if E is clear'),
      flag('O', 0x0400, 'made on demand, for a colored route', 'not made on demand'),
      flag('D', 0x0200, 'its computation is delegated to a controller', 'its computation is not delegated'),
      flag('C', 0x0100, 'a controller provisioned it', 'no controller provisioned it'),
      flag(
        'I',
        0x0080,
        'it drops traffic if the policy has no valid path',
        'it does not drop traffic if the policy has no valid path',
      ),
      flag('T', 0x0040, 'other policies may use its Binding SID', 'other policies may not use its Binding SID'),
      flag('U', 0x0020, 'it is dropping traffic now', 'it is not dropping traffic for lack of a valid path'),
    ]),
    field('preference', 'Preference', u32, 'The valid path with the highest is active.', { fallback: 100 }),
  ],
  summary: ({ flags: set = [] }) => stateOf(set).words,
  check({ flags: set = [] }, reader, at) {
    const contradiction = contradictionIn(set);
    if (contradiction) reportContradiction(reader, at, '5.3', contradiction);
  },
});

const name = (code: number, key: 'policyName' | 'candidatePathName', title: string, section: string): Tlv =>
  tlv<ReportedPath>({
    code,
    title,
    reference: `RFC 9857 §${section}`,
    once: true,
    folded: true,
    fields: [text(key, 'Name', 'A name for people.')],
    summary: (path) => quoted(path[key] ?? ''),
  });

export const candidatePathTlvs: Tlv[] = [
  bindingSid,
  state,
  name(1203, 'candidatePathName', 'Candidate path name', '5.5'),
  constraints,
  segmentList,
  srv6BindingSid,
  name(1213, 'policyName', 'Policy name', '5.4'),
].map((entry) => ({ ...entry, under: 'candidatePath' }));

/** For the encoder. */
export const reportSpace = new TlvSpace({ ...FRAMING, entries: candidatePathTlvs });
