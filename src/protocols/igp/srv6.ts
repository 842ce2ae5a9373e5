import { parseAddress, parsePrefix } from '../../net/addresses.js';
import { prefixAt } from '../../wire/address.js';
import { u32 } from '../../wire/codec.js';
import { type Field, field, reserved } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { object } from '../../wire/group.js';
import { Layout } from '../../wire/layout.js';
import type { Reader } from '../../wire/reader.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { describeBehavior, sidStructureLayout } from '../sr-policy/sid-fields.js';
import { checkNothingLeft } from './length-faults.js';
import type { TlvFraming } from './node-tlvs.js';
import { igpRules } from './rules.js';
import type { EndSid, NodeFacts, Srv6Locator, Srv6Sid } from './schema.js';

// What RFC 9352, RFC 9513 and RFC 9514 share. They differ in the order of the fields.

const ADDRESS_BITS = 128;

export const endXFlags = flags(1, [
  flag('B', 0x80, 'eligible for protection', 'not eligible for protection'),
  flag('S', 0x40, 'stands for a set of adjacencies', 'stands for one adjacency'),
  flag('P', 0x20, 'stays the same across restarts', 'may change at a restart'),
]);
export const endSidFlags = reserved(1, 'Flags');
export const isisLocatorFlags = flags(1, [flag('D', 0x80, 'leaked down from level 2', 'not leaked down from level 2')]);
export const locatorMetric = field('metric', 'Metric', u32, 'The cost to the locator.', { fallback: 0 });

export function srv6Capabilities(code: number, reference: string, title: string, rest: Field<never>[]): Tlv {
  return tlv<NodeFacts>({
    code,
    reference,
    title,
    fields: [
      flags(2, [flag('O', 0x4000, 'supports the OAM bit of the SRH', 'does not support the OAM bit of the SRH')], {
        key: 'srv6Flags',
      }),
      ...rest,
    ],
    accepts: (from) => from.has('srv6Flags'),
  });
}

// Without the check of BGP, since an IGP ignores the SID where BGP accepts it.
const structure = Layout.of<Record<string, unknown>>({
  title: sidStructureLayout.title,
  reference: 'RFC 8986 §3.1',
  folded: true,
  fields: sidStructureLayout.forms[0].fields,
  summary: sidStructureLayout.summary,
});

/** The TLVs within a SID. The first code is the one that is written. */
export function structureSpace(framing: TlvFraming, reference: string, ...codes: number[]): TlvSpace {
  return new TlvSpace({
    ...framing,
    // A repeat voids the SID, which `checkSid` reports.
    rules: { ...framing.rules, repeated: undefined },
    entries: codes.map((code, index) =>
      tlv<EndSid>({
        code,
        reference,
        title: 'SRv6 SID Structure',
        once: true,
        fields: [object('structure', structure, 'How the SID divides.')],
        accepts: (from) => index === 0 && from.has('structure'),
      }),
    ),
  });
}

type AnySid = Pick<Srv6Sid, 'sid' | 'behavior' | 'structure' | 'neighbor' | 'repeated' | 'ignored'>;

function ignoreSid(sid: AnySid, reader: Reader, at: number, why: string, reference: string): void {
  sid.ignored = true;
  reader.report(igpRules['srv6-sid-ignored'], at, reader.pos - at, `${sid.sid} ${why}`, reference);
}

function checkSid(sid: AnySid, reader: Reader, at: number, reference: string): void {
  checkNothingLeft(reader, 'the SID');
  const total = Object.values(sid.structure ?? {}).reduce((sum, bits) => sum + bits, 0);
  if (reader.clamped) sid.ignored = true;
  else if (sid.repeated) ignoreSid(sid, reader, at, 'has more than one structure', reference);
  else if (total > ADDRESS_BITS) ignoreSid(sid, reader, at, `has a structure of ${total} bits`, reference);
}

interface SidSpec {
  code: number;
  reference: string;
  /** The section on the SID's structure. */
  structureReference: string;
  fields: Field<keyof Srv6Sid>[];
}

function sidTlv(title: string, key: string, { code, reference, structureReference, fields }: SidSpec): Tlv {
  const isLan = fields.some(({ keys }) => keys.includes('neighbor'));
  return tlv<Srv6Sid>({
    code,
    reference,
    title: `SRv6 ${isLan ? 'LAN ' : ''}${title}`,
    key,
    many: true,
    folded: true,
    fields,
    summary: ({ sid, algorithm, neighbor }) =>
      [sid, algorithm && `algorithm ${algorithm}`, neighbor && `to ${neighbor}`].filter(Boolean).join(', '),
    meaning: (sid) => (sid.ignored ? 'ignored' : describeBehavior(sid)),
    accepts: (from) => key === 'endSids' || from.has('neighbor') === isLan,
    check: (sid, reader, at) => checkSid(sid, reader, at, structureReference),
  });
}

export const endSid = (spec: SidSpec): Tlv => sidTlv('End SID', 'endSids', spec);
export const endXSid = (spec: SidSpec): Tlv => sidTlv('End.X SID', 'srv6EndXSids', spec);

export function checkEndSids(
  { prefix, endSids = [] }: Srv6Locator,
  reader: Reader,
  at: number,
  reference: string,
): void {
  const bits = parsePrefix(prefix ?? '')?.bits;
  for (const sid of endSids) {
    const address = parseAddress(sid.sid);
    if (bits !== undefined && address && !sid.ignored && prefixAt(address, 0, bits, address.length) !== prefix)
      ignoreSid(sid, reader, at, `is outside its locator ${prefix}`, reference);
  }
}

/** False, with a finding, if no locator may have that many bits. The size has just been read. */
export function checkLocatorSize(bits: number, reader: Reader, reference: string): boolean {
  if (bits >= 1 && bits <= ADDRESS_BITS) return true;
  const message = `the locator has ${bits} bits; it must have 1 to ${ADDRESS_BITS}`;
  if (!reader.clamped) reader.report(igpRules['srv6-locator-ignored'], reader.pos - 1, 1, message, reference);
  return false;
}

export const describeLocator = ({ prefix, algorithm }: Srv6Locator): string =>
  `${prefix ?? 'no prefix'}, algorithm ${algorithm}`;
