import { addressAt } from '../../wire/address.js';
import { type Codec, ipv4, ipv6, u8, u16, u32 } from '../../wire/codec.js';
import { field, reserved } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import type { Tail } from '../../wire/layout.js';
import { u16At } from '../../wire/octets.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import { single } from '../igp/node-tlvs.js';
import { describeOrigin, originator } from '../sr-policy/origin.js';
import { describeError } from './errors.js';
import { ASSOCIATION_TYPES, EARLY_POLICY_ASSOCIATIONS, SR_POLICY_ASSOCIATION } from './names.js';
import { pcepRules } from './rules.js';
import type { Association } from './schema.js';
import { first, name, reportPreStandard, tlvsOf, vendorTlv } from './tlvs.js';

export const isPolicyAssociation = (type: number): boolean =>
  type === SR_POLICY_ASSOCIATION || EARLY_POLICY_ASSOCIATIONS.includes(type);

/** RFC 9256 §2.4: an IPv4 address is in the low 32 bits. */
const anyAddress: Codec<string> = {
  ...ipv6,
  read: (bytes, at) =>
    bytes.subarray(at, at + 12).some(Boolean) ? addressAt(bytes, at, 16) : addressAt(bytes, at + 12, 4),
};

const policyId = tlv<Association>({
  code: 31,
  title: 'Policy',
  reference: 'RFC 9862 §4.4',
  once: true,
  folded: true,
  fields: [field('color', 'Color', u32, 'With the headend and the endpoint, it names the policy.')],
  tails: [ipv4, ipv6].map((address) => ({
    name: `${address.size} octets`,
    fields: [field('endpoint', 'Endpoint', address, 'Where the policy leads.')],
  })),
  summary: ({ color, endpoint }) => `color ${color} to ${endpoint}`,
});

const pathId = tlv<Association>({
  code: 57,
  title: 'Candidate path',
  reference: 'RFC 9862 §4.5.2',
  once: true,
  fields: [
    field('protocolOrigin', 'Protocol-Origin', u8, 'How the headend got the path.', { meaning: describeOrigin }),
    reserved(3),
    originator(anyAddress),
    field('discriminator', 'Discriminator', u32, 'Tells paths of one originator apart.'),
  ],
});

const preference = first(
  single<Association>(
    59,
    'RFC 9862 §4.5.4',
    field('preference', 'Preference', u32, 'The valid path with the highest is active; 100 if absent.'),
  ),
);
const JUNIPER_FIRST_CODE = 65507;
const common = [
  vendorTlv,
  single<Association>(
    30,
    'RFC 8697 §6.1.1',
    field('globalSource', 'Global source', u32, 'Makes the group unique across domains.'),
  ),
];

const ofPolicy: Tail<keyof Association> = {
  name: 'of an SR Policy',
  fields: [
    tlvsOf([
      policyId,
      name(56, 'policyName', 'Policy name', 'RFC 9862 §4.5.1'),
      pathId,
      name(58, 'candidatePathName', 'Candidate path name', 'RFC 9862 §4.5.3'),
      preference,
      ...[policyId, pathId, preference].map((entry, index) => ({ ...entry, code: JUNIPER_FIRST_CODE + index })),
      ...common,
    ]),
  ],
};

const disjointness = (code: number, key: string, title: string): Tlv =>
  tlv<Association>({
    code,
    title,
    reference: 'RFC 8800 §5.2',
    fields: [
      flags(
        4,
        [
          flag('T', 0x10, 'strict', 'disjointness may be relaxed; ignored in what was achieved'),
          flag('P', 0x08, 'this path stays the shortest', 'this path need not stay the shortest'),
          flag('S', 0x04, 'no shared SRLG', 'SRLGs may be shared'),
          flag('N', 0x02, 'no shared node', 'nodes may be shared'),
          flag('L', 0x01, 'no shared link', 'links may be shared, unless another flag rules that out'),
        ],
        { key },
      ),
    ],
  });

const ofOthers: Tail<keyof Association> = {
  name: 'of another type',
  fields: [
    tlvsOf([
      ...common,
      disjointness(46, 'disjointness', 'Disjointness asked for'),
      disjointness(47, 'disjointnessStatus', 'Disjointness achieved'),
    ]),
  ],
};

function faultOf({ id, color, discriminator }: Association): [why: string, type: number, value: number] | undefined {
  if (color === undefined) return ['lacks TLV 31, the color and endpoint', 6, 21];
  if (discriminator === undefined) return ['lacks TLV 57, the identity of the path', 6, 21];
  if (color === 0) return ['has color 0', 26, 20];
  return id === 1 ? undefined : [`has ID ${id}, not 1`, 26, 20];
}

export const association = (address: Codec<string>): Tlv =>
  tlv<Association>({
    code: 40,
    title: 'ASSOCIATION',
    reference: 'RFC 8697 §6.1',
    key: 'associations',
    many: true,
    fields: [
      reserved(2),
      flags(2, [flag('R', 0x1, 'the path leaves the group', 'the path does not leave the group')]),
      field('type', 'Association type', u16, '6 puts the path in an SR Policy.', {
        meaning: (type) => ASSOCIATION_TYPES[type],
      }),
      field('id', 'Association ID', u16, 'Always 1 for an SR Policy.'),
      field('source', 'Source', address, 'For an SR Policy, the headend.'),
    ],
    tails: [ofPolicy, ofOthers],
    tailAt: (bytes, at) => (isPolicyAssociation(u16At(bytes, at + 4)) ? ofPolicy : ofOthers),
    summary: ({ type }) => ASSOCIATION_TYPES[type],
    check(value, reader, at) {
      if (EARLY_POLICY_ASSOCIATIONS.includes(value.type))
        reportPreStandard(reader, at, `association type ${value.type} is read as an SR Policy; RFC 9862 has type 6`);
      const fault = value.type === SR_POLICY_ASSOCIATION && reader.astray === undefined && faultOf(value);
      if (fault)
        reader.report(
          pcepRules['pcep-association-invalid'],
          at,
          reader.pos - at,
          `the association ${fault[0]}, which calls for ${describeError({ type: fault[1], value: fault[2] })}`,
        );
    },
  });
