import { u32 } from '../../wire/codec.js';
import { defineField, type Field, field, opaque } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import type { Input } from '../../wire/input.js';
import type { Tail } from '../../wire/layout.js';
import { tlv } from '../../wire/tlv.js';
import { NAI_FORMS } from './address-fields.js';
import { describeTarget } from './describe.js';
import { REQUEST_DRAFT, requestRules } from './request-rules.js';
import type { IncludeRoute } from './schema.js';
import { bareLabel, IMPLICIT_NULL, labelEntry } from './sid-fields.js';

type Key = keyof IncludeRoute;

const [NO_NAI, NO_SID, WHOLE_ENTRY, IS_LABEL] = [0x8, 0x4, 0x2, 0x1];

/** Indexed by NAI type. The last entry stands for all unassigned types. */
const NAIS: { name: string; fields: Field<Key>[] }[] = [
  ...NAI_FORMS,
  { name: 'unassigned', fields: [opaque('nai', 'NAI', 'A node or adjacency in a form that is not defined.')] },
];
const UNASSIGNED = NAIS.length - 1;

const SIDS = {
  none: [],
  index: [field('index', 'SID index', u32, 'An index into a label block.')],
  label: [bareLabel('The label of the hop.', false)],
  entry: [labelEntry],
} satisfies Record<string, Field<Key>[]>;
type SidForm = keyof typeof SIDS;

const hasLowBits = (from: Input): boolean => ['tc', 's', 'ttl'].some((key) => from.has(key));

function sidFormOf(from: Input): SidForm {
  if (from.has('label')) return hasLowBits(from) ? 'entry' : 'label';
  return from.has('index') ? 'index' : 'none';
}

function naiTypeOf(from: Input): number {
  const leavesNaiOut = from
    .get('flags')
    .items()
    .some((letter) => letter.text() === 'F');
  return leavesNaiOut ? 0 : Math.min(from.get('naiType').uint(4), UNASSIGNED);
}

const tails = new Map<string, Tail<Key>>();
for (const [naiType, nai] of NAIS.entries()) {
  for (const sid of Object.keys(SIDS) as SidForm[]) {
    if (naiType === 0 && sid === 'none') continue;
    tails.set(`${naiType} ${sid}`, {
      name: `NT ${naiType}, ${nai.name}`,
      fields: [...SIDS[sid], ...nai.fields],
      undrawn: sid !== 'label' || naiType === UNASSIGNED,
      irregular: naiType === UNASSIGNED,
      accepts: (from) =>
        naiTypeOf(from) === naiType && (sidFormOf(from) === sid || (naiType === 0 && sidFormOf(from) === 'none')),
    });
  }
}

function tailAt(bytes: Buffer, at: number): Tail<Key> | undefined {
  const bits = bytes[at + 1];
  const sid: SidForm = bits & NO_SID ? 'none' : !(bits & IS_LABEL) ? 'index' : bits & WHOLE_ENTRY ? 'entry' : 'label';
  return tails.get(`${bits & NO_NAI ? 0 : Math.min(bytes[at] >> 4, UNASSIGNED)} ${sid}`);
}

const hopFlags = flags(
  2,
  [
    flag('F', NO_NAI, 'the NAI is absent', 'the NAI is present', (from) => naiTypeOf(from) === 0),
    flag('S', NO_SID, 'the SID is absent', 'the SID is present', (from) => sidFormOf(from) === 'none'),
    flag(
      'C',
      WHOLE_ENTRY,
      'TC, S and TTL of the label entry count',
      'TC, S and TTL of a label entry are ignored',
      hasLowBits,
    ),
    flag('M', IS_LABEL, 'the SID is a label, not an index', 'a SID, if given, is an index', (from) =>
      from.has('label'),
    ),
  ],
  { sharedBits: 4 },
);

const NAI_TYPE_HELP = 'The form of the Node or Adjacency Identifier (NAI) that follows the SID.';

const naiTypeAndFlags = defineField<Key>({
  label: 'NT and flags',
  help: hopFlags.help,
  size: 2,
  keys: ['naiType'],
  parts: () => [{ label: 'NT', bits: 4, help: NAI_TYPE_HELP }, ...(hopFlags.parts?.() ?? [])],
  read(reader, into, reference) {
    const naiType = reader.bytes[reader.pos] >> 4;
    into.naiType = naiType;
    reader.tree?.add(
      'NAI type',
      reader.pos,
      1,
      String(naiType),
      NAIS[Math.min(naiType, UNASSIGNED)].name,
      NAI_TYPE_HELP,
    );
    hopFlags.read(reader, into, reference);
  },
  write(from) {
    const bytes = hopFlags.write(from);
    bytes[0] |= from.get('naiType').uint(4) << 4;
    return bytes;
  },
});

function objections({ naiType, flags: set, label }: IncludeRoute): string[] {
  const [f, s, c, m] = [...'FSCM'].map((letter) => set.includes(letter));
  return [
    f && naiType !== 0 && `F says that there is no NAI, but NT is ${naiType}`,
    !f && naiType === 0 && 'NT is 0, but F is clear',
    !f && naiType >= UNASSIGNED && `NAI type ${naiType} is unassigned`,
    s && (m || c) && 'S says that there is no SID, but M or C is set',
    !s && c && !m && 'C is set without M',
    label === IMPLICIT_NULL && 'the label is Implicit NULL',
  ].filter((objection) => objection !== false);
}

export function describeHop(hop: Partial<IncludeRoute> & { sid?: string }): string {
  const sid = hop.label !== undefined ? `label ${hop.label}` : hop.index !== undefined ? `index ${hop.index}` : hop.sid;
  const target = describeTarget(hop);
  return target && sid ? `${target} (${sid})` : (target ?? sid ?? 'an unknown hop');
}

export const includeRoute = tlv<IncludeRoute>({
  code: 103,
  codepoint: 'request.include-route',
  title: 'Include Route',
  reference: `${REQUEST_DRAFT} §4.2.4`,
  key: 'includeRoutes',
  many: true,
  fields: [naiTypeAndFlags],
  tails: [...tails.values()],
  tailAt,
  meaning: (hop) => `go through ${describeHop(hop)}`,
  check(hop, reader, at) {
    for (const objection of objections(hop))
      reader.report(requestRules['include-route-invalid'], at, reader.pos - at, objection);
  },
  lesson: {
    topic: 'include-route',
    about:
      'One hop that the path must pass through, given as a SID, as a Node or Adjacency Identifier (NAI), or as both. The figures show the SID as a label; with M clear it is a 32-bit index, and with S set it is left out.',
    errata: [
      'The draft says that NT has no meaning when F is zero. It is when F is one: the slip comes from RFC 8664, where erratum 6753 corrects it.',
      'F, S, C and M are drawn but never defined, and no lengths are given. They are those of the SR-ERO in RFC 8664. Note that S means "SID absent", the opposite of the segment flag S.',
      'The draft speaks of a set of elements, but the sub-TLV holds one. Several hops take several sub-TLVs, in order.',
      'NT 5 and 6 put each address before its interface ID; segment types E, G, J, L and N do the reverse.',
    ],
    example: { naiType: 3, label: 24001, localAddress: '10.0.23.2', remoteAddress: '10.0.23.3' },
  },
});
