import type { Codec } from '../../wire/codec.js';
import { append, defineField } from '../../wire/field.js';
import type { Reader } from '../../wire/reader.js';
import { type RawTlv, type Tlv, type TlvSpace, tlv } from '../../wire/tlv.js';
import { codepointHint } from '../../wire/tlv-read.js';
import { localInterfaceId, remoteInterfaceId } from '../sr-policy/address-fields.js';
import { igpRules } from './rules.js';
import type { IgpLink } from './schema.js';

// TLVs about a link that IS-IS, OSPF and BGP-LS lay out alike under different codes.

export function linkIdentifiers(code: number, reference: string): Tlv {
  return tlv<IgpLink>({
    code,
    reference,
    title: 'Link identifiers',
    folded: true,
    fields: [localInterfaceId, remoteInterfaceId],
    summary: (link) => `local ${link.localInterfaceId}, remote ${link.remoteInterfaceId}`,
  });
}

const ENDS = {
  localAddress: {
    title: 'Interface address',
    help: 'An address of the local end of the link.',
    others: 'otherLocalAddresses',
  },
  remoteAddress: {
    title: 'Neighbor address',
    help: 'An address of the far end of the link.',
    others: 'otherRemoteAddresses',
  },
} as const;

/** A link may have many addresses, of both families. The first of each end has a key of its own. */
export function linkAddress(code: number, key: keyof typeof ENDS, reference: string, codec: Codec<string>): Tlv {
  const { title, help, others } = ENDS[key];
  const addresses = defineField({
    label: title,
    help,
    size: codec.size,
    step: codec.size,
    keys: [key],
    read(reader, link) {
      while (reader.remaining > 0) {
        const address = codec.read(reader.bytes, reader.pos);
        if (link[key] === undefined) link[key] = address;
        else append(link, others, address);
        reader.show(title, codec.size, address, undefined, help);
      }
    },
    write: (from) => codec.write(from.get(key)),
  });
  return tlv<IgpLink>({
    code,
    reference,
    title,
    folded: true,
    fields: [addresses],
    summary: (link) => link[others]?.at(-1) ?? link[key],
    accepts: (from) => from.has(key) && from.get(key).address().length === codec.size,
  });
}

export function hintAtDraftSid(space: TlvSpace, reader: Reader, { code, name }: RawTlv, at: number): void {
  const hint = name === undefined ? codepointHint(space, reader, code) : '';
  if (hint) reader.report(igpRules['unknown-link-sub-tlv'], at, reader.end - at, `sub-TLV ${code} is unknown${hint}`);
}
