import { u8, u32 } from '../../wire/codec.js';
import { field, reserved, text } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { u16At, u32At } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { decimal, quoted } from '../../wire/text.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { EARLY_PATH_SUB_TLVS, namesOf, reportForeign } from './foreign-sub-tlvs.js';
import { ENLP, OTHER_TUNNEL_SUB_TLVS } from './names.js';
import { requestSubTlvs } from './request.js';
import { policyRules } from './rules.js';
import type { BindingSid, SrPolicy, Srv6BindingSid } from './schema.js';
import { segmentList, subTlvRules } from './segment-list.js';
import {
  bareLabel,
  behaviorAndStructure,
  checkPresenceFlag,
  describeBehavior,
  FIRST_ORDINARY_LABEL,
  srv6Sid,
} from './sid-fields.js';
import { showSubTlv } from './tunnel-sub-tlvs.js';

const preference = tlv<SrPolicy>({
  code: 12,
  title: 'Preference',
  reference: 'RFC 9830 §2.4.1',
  once: true,
  folded: true,
  fields: [
    reserved(1, 'Flags'),
    reserved(1),
    field('preference', 'Preference', u32, 'The valid path with the highest preference becomes active.'),
  ],
  summary: (policy) => String(policy.preference),
  lesson: {
    topic: 'preference',
    example: { preference: 200 },
    about:
      "Ranks this candidate path among those of the same policy; without it the preference is 100. It plays no part in BGP's own choice of a best route.",
  },
});

const bindingFlags = [
  flag(
    'S',
    0x80,
    'Specified-BSID-only: the path is invalid unless this SID can be bound',
    'the path does not depend on this SID being bound',
  ),
  flag(
    'I',
    0x40,
    'Drop-upon-invalid: if the policy is invalid, its traffic is dropped',
    'this path does not ask for traffic to be dropped if the policy is invalid',
  ),
];
/** RFC 9256 §6.2.3 */
const withoutSid = (set: readonly string[]): string =>
  set.includes('S') ? 'with S set, the headend may not choose one' : 'the headend chooses';

const bindingSid = tlv<BindingSid>({
  code: 13,
  title: 'Binding SID',
  reference: 'RFC 9830 §2.4.2',
  key: 'bindingSid',
  once: true,
  folded: true,
  fields: [flags(1, bindingFlags), reserved(1)],
  tails: [
    { name: 'without a SID', fields: [] },
    { name: 'with a label', fields: [bareLabel('The label that stands for the policy; 16 or more.', true)] },
    { name: 'with an SRv6 SID', fields: [srv6Sid('The older way to give an SRv6 Binding SID.')] },
  ],
  summary: ({ label, sid }) => (label === undefined ? (sid ?? 'none') : `label ${decimal(label)}`),
  meaning: ({ label, sid, flags: set }) => ((label ?? sid) === undefined ? withoutSid(set) : undefined),
  check({ label, sid }, reader, at) {
    if (sid !== undefined)
      reader.report(policyRules['legacy-srv6-binding-sid'], at + 2, 16, 'an SRv6 Binding SID in the older sub-TLV 13');
    if (label !== undefined && label < FIRST_ORDINARY_LABEL)
      reader.report(policyRules['binding-sid-reserved-label'], at + 2, 4, `label ${label} is reserved`);
  },
  lesson: {
    topic: 'binding-sid',
    aliases: ['bsid'],
    example: { flags: ['S'], label: 24321 },
    about:
      'One SID that stands for the whole policy: a packet that reaches the headend with it on top is steered onto the active path.',
  },
});

const srv6BindingSid = tlv<Srv6BindingSid>({
  code: 20,
  title: 'SRv6 Binding SID',
  reference: 'RFC 9830 §2.4.3',
  key: 'srv6BindingSids',
  many: true,
  folded: true,
  fields: [
    flags(1, [
      ...bindingFlags,
      flag('B', 0x20, 'a behavior and structure follow the SID', 'says that no behavior or structure follows', (from) =>
        from.has('behavior'),
      ),
    ]),
    reserved(1),
    srv6Sid('The SID that stands for the policy; :: leaves the choice to the headend.'),
  ],
  tails: [
    { name: 'the SID alone', fields: [] },
    { name: 'with its behavior and structure', fields: behaviorAndStructure },
  ],
  summary: ({ sid }) => sid,
  meaning: (value) => describeBehavior(value) ?? (value.sid === '::' ? withoutSid(value.flags) : undefined),
  check(value, reader, at) {
    checkPresenceFlag(reader, at, 'B', value.flags.includes('B'), value.behavior !== undefined, 'RFC 9830 §2.4.3');
  },
  lesson: {
    topic: 'srv6-binding-sid',
    about:
      'The Binding SID of an SRv6 policy. A path may have several. Its B flag is 0x20, where that of a segment is 0x10.',
    example: { sid: '2001:db8:2:b001::', behavior: 14, structure: { block: 32, node: 16, function: 16, argument: 0 } },
  },
});

const enlp = tlv<SrPolicy>({
  code: 14,
  title: 'Explicit NULL Label Policy',
  reference: 'RFC 9830 §2.4.5',
  once: true,
  folded: true,
  fields: [
    reserved(1, 'Flags'),
    reserved(1),
    field('enlp', 'ENLP', u8, 'Which unlabeled packets get an Explicit NULL: 1 IPv4, 2 IPv6, 3 both, 4 neither.'),
  ],
  summary: (policy) => String(policy.enlp),
  meaning: (policy) => ENLP[policy.enlp ?? 0] ?? 'ignored',
  check({ enlp: value = 0 }, reader, at) {
    if (!(value in ENLP))
      reader.report(
        policyRules['enlp-value'],
        at + 2,
        1,
        `ENLP ${value} is ${value === 0 ? 'reserved' : 'unassigned'}`,
      );
  },
  lesson: {
    topic: 'enlp',
    example: { enlp: 2 },
    about:
      'Whether the headend pushes an Explicit NULL label under the segments when the packet had no label, so that the last hop can tell what it carries.',
  },
});

const priority = tlv<SrPolicy>({
  code: 15,
  title: 'Priority',
  reference: 'RFC 9830 §2.4.6',
  once: true,
  folded: true,
  fields: [
    field('priority', 'Priority', u8, 'Lower values are recomputed first after a topology change.'),
    reserved(1),
  ],
  summary: (policy) => String(policy.priority),
  meaning: () => 'order of recomputation, lowest first',
  lesson: {
    topic: 'priority',
    example: { priority: 10 },
    about:
      'The order in which policies are recomputed; 128 if absent. It has no part in choosing the active path, and unlike its neighbors it has no flags octet.',
  },
});

const LONGEST_NAME = 255;

function name(
  code: number,
  key: 'candidatePathName' | 'policyName',
  title: string,
  section: string,
  about: string,
): Tlv {
  const reference = `RFC 9830 §${section}`;
  return tlv<SrPolicy>({
    code,
    title,
    reference,
    once: true,
    folded: true,
    fields: [reserved(1), text(key, 'Name', 'Printable ASCII with no terminator.')],
    summary: (policy) => quoted(policy[key] ?? ''),
    check(policy, reader, at) {
      if (/[^ -~]/.test(policy[key] ?? ''))
        reader.report(
          policyRules['name-not-ascii'],
          at + 1,
          reader.pos - at - 1,
          'the name has characters outside printable ASCII',
        );
      const size = reader.pos - at - 1;
      if (size > LONGEST_NAME)
        reader.report(policyRules['name-too-long'], at + 1, size, `the name has ${size} octets`, reference);
    },
    lesson: { topic: title.toLowerCase().replaceAll(' ', '-'), about, example: { [key]: 'gold' } },
  });
}

/** What a sub-TLV would say if its sender follows a draft from before RFC 9012 took codes 6 and 7. */
function earlyMeaning({ bytes, pos, remaining }: Reader, code: number): string | undefined {
  // A Tunnel Egress Endpoint is also 6 octets long when its address family, the last two octets, is zero.
  if (code === 6 && remaining === 6 && u16At(bytes, pos + 4) !== 0)
    return `Preference ${u32At(bytes, pos + 2)}, which is now code ${preference.code}`;
  if (code !== 7 || ![2, 6, 18].includes(remaining)) return undefined;
  return `Binding SID${remaining === 6 ? ` with label ${u32At(bytes, pos + 2) >>> 12}` : ''}, which is now code ${bindingSid.code}`;
}

export const TUNNEL_FRAMING = {
  noun: 'sub-TLV',
  typeSize: 1,
  lengthSize: 1,
  longFrom: 128,
  rules: subTlvRules,
} as const;

export const candidatePathSpace: TlvSpace = new TlvSpace({
  ...TUNNEL_FRAMING,
  excusesRepeats: true,
  entries: [
    preference,
    bindingSid,
    srv6BindingSid,
    enlp,
    priority,
    name(
      129,
      'candidatePathName',
      'Candidate Path Name',
      '2.4.7',
      'A name for people, with no effect on selection. Early drafts, and Wireshark 4.0, call this code the Policy Name.',
    ),
    name(
      130,
      'policyName',
      'Policy Name',
      '2.4.8',
      'A name for the policy that this path belongs to. Color and endpoint, not the name, identify the policy.',
    ),
    ...requestSubTlvs,
    segmentList,
  ],
  names: { ...OTHER_TUNNEL_SUB_TLVS, ...namesOf(EARLY_PATH_SUB_TLVS) },
  onUnknown(reader, unknown, at) {
    const { code } = unknown;
    const early = earlyMeaning(reader, code);
    if (early)
      reader.report(
        policyRules['early-draft-codepoint'],
        at,
        reader.end - at,
        `sub-TLV ${code} is ignored, but looks like an early draft's ${early}`,
      );
    else if (code in OTHER_TUNNEL_SUB_TLVS)
      reader.report(
        policyRules['ignored-sub-tlv'],
        at,
        reader.end - at,
        `${unknown.name} means nothing in an SR Policy`,
      );
    else reportForeign(candidatePathSpace, reader, unknown, at, EARLY_PATH_SUB_TLVS[code]);
    if (!early) showSubTlv(reader, unknown);
  },
});
