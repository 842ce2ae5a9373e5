import { ipv4, ipv6, u8, u32 } from '../../wire/codec.js';
import { type Field, repeated, shown } from '../../wire/field.js';
import type { Input } from '../../wire/input.js';
import type { Tail } from '../../wire/layout.js';
import { nestedWithLength } from '../../wire/nested.js';
import type { Reader } from '../../wire/reader.js';
import { hexNumber } from '../../wire/text.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { applicationMasks, describeApplications, reportVoid } from '../igp/applications.js';
import { checkNothingLeft, contained, dropFindingsAfter } from '../igp/length-faults.js';
import type { LinkSrlgs } from '../igp/schema.js';
import { addressPair, localInterfaceId, remoteInterfaceId } from '../sr-policy/address-fields.js';
import { ISIS_FRAMING } from './framing.js';
import { linkIdentifierTlvs, neighborId } from './link-identity.js';

// IS-IS gives the shared risk link groups of a link in TLVs of their own.

type Key = keyof LinkSrlgs;

const BY_APPLICATION = 'RFC 9479 §4.3';
const FRAMING = contained(ISIS_FRAMING, BY_APPLICATION);
const srlgs = repeated('srlgs', 'Shared risk link group', u32, 'A group of links that fail together.', { least: 0 });
const common = { key: 'linkSrlgs', many: true, meaning: ({ ignored }: LinkSrlgs) => ignored && 'ignored' };

/** The lowest bit of the flags tells which of two `forms` names the link. An input with `keyOfSecond` has it set. */
function legacySrlgs(
  code: number,
  title: string,
  reference: string,
  forms: Record<string, Field<Key>[]>,
  keyOfSecond: Key,
): Tlv {
  const tails = Object.entries(forms).map(
    ([name, fields], bit): Tail<Key> => ({
      name,
      accepts: (from) => Number(from.has(keyOfSecond)) === bit,
      fields: [
        shown('Flags', u8, 'The lowest bit tells how the link is named.', {
          detail: true,
          fallback: bit,
          format: (bits) => hexNumber(bits, 1),
          meaning: () => name,
        }),
        ...fields,
        srlgs,
      ],
    }),
  );
  return tlv<LinkSrlgs>({
    ...common,
    code,
    title,
    reference,
    fields: [neighborId],
    tails,
    tailAt: (bytes, at) => tails[bytes[at + neighborId.size] & 1],
    summary: ({ neighbor }) => neighbor,
    check(link, reader) {
      if (reader.clamped) link.ignored = true;
    },
  });
}

function identityFault({ localAddress, remoteAddress, localInterfaceId: id, repeated: again }: LinkSrlgs) {
  if (again) return `${again[0].name} appears twice, so the TLV is ignored`;
  return (localAddress ?? remoteAddress ?? id) === undefined ? 'no link is named, so the TLV is ignored' : undefined;
}

function checkByApplication(link: LinkSrlgs, reader: Reader, at: number): void {
  if (link.ignored) {
    dropFindingsAfter(reader, at + neighborId.size);
    return;
  }
  checkNothingLeft(reader, 'the SRLGs', BY_APPLICATION);
  const fault = identityFault(link);
  if (fault || reader.clamped) link.ignored = true;
  if (reader.clamped) return;
  if (fault) reportVoid(reader, at, fault, BY_APPLICATION);
  else if (link.legacy && link.srlgs.length > 0)
    reportVoid(reader, at, 'L is set, so the SRLGs of TLV 138 or 139 count and these do not', BY_APPLICATION);
}

const identifiers = new TlvSpace({
  ...FRAMING,
  rules: { ...FRAMING.rules, repeated: undefined },
  entries: linkIdentifierTlvs.map((entry) => ({ ...entry, once: true })),
});

export const srlgTlvs = [
  legacySrlgs(
    138,
    'Shared Risk Link Group',
    'RFC 5307 §1.4',
    { unnumbered: [localInterfaceId, remoteInterfaceId], numbered: addressPair(ipv4) },
    'localAddress',
  ),
  legacySrlgs(
    139,
    'IPv6 Shared Risk Link Group',
    'RFC 6119 §4.4',
    { 'by its own address': addressPair(ipv6).slice(0, 1), 'by both addresses': addressPair(ipv6) },
    'remoteAddress',
  ),
  tlv<LinkSrlgs>({
    ...common,
    code: 238,
    title: 'Application-Specific SRLG',
    reference: BY_APPLICATION,
    fields: [
      neighborId,
      applicationMasks('octets', FRAMING.rules.overrun),
      nestedWithLength(identifiers, 'Which link to the neighbor this is.'),
      srlgs,
    ],
    create: () => ({ neighbor: '', srlgs: [] }),
    summary: (link) => `${link.neighbor}, for ${describeApplications(link)}`,
    check: checkByApplication,
  }),
];

export function srlgTlvFor(link: Input): Tlv {
  const [ipv4Srlgs, ipv6Srlgs, byApplication] = srlgTlvs;
  if (['applications', 'anyApplication', 'userApplications', 'legacy'].some((key) => link.has(key)))
    return byApplication;
  return link.has('localAddress') && link.get('localAddress').address().length === ipv6.size ? ipv6Srlgs : ipv4Srlgs;
}
