import { u8 } from '../../wire/codec.js';
import { append, defineField, repeated } from '../../wire/field.js';
import { tlv } from '../../wire/tlv.js';
import { lengthBytes } from '../../wire/tlv-write.js';
import { reportMisfit } from '../igp/length-faults.js';
import type { Advertisement } from '../igp/schema.js';
import { topologies } from '../igp/topologies.js';

// The areas, network protocols and topologies that a router takes part in.

const AREA_HELP = 'An area that the router is in.';
const NLPIDS: Record<number, string> = { 129: 'CLNP', 142: 'IPv6', 192: 'TRILL', 193: 'IEEE 802.1aq', 204: 'IPv4' };

/** 49.0001: the first octet, then pairs of octets. */
const dotted = (hex: string): string => hex.replace(/(?<=^..(....)*)(?=.)/g, '.');

const areas = defineField({
  label: 'Area addresses',
  help: 'Each has a length of one octet before it.',
  size: 0,
  step: 1,
  keys: ['areas' as const],
  read(reader, into, reference) {
    while (reader.remaining > 0) {
      const length = reader.bytes[reader.pos];
      if (length >= reader.remaining) {
        reportMisfit(reader, `an area address of ${length} octets does not fit`, reference);
        return;
      }
      reader.framing('Address length', 1);
      const area = reader.hex(reader.pos, reader.pos + length);
      append(into, 'areas', area);
      reader.show('Area address', length, reader.tree && dotted(area), undefined, AREA_HELP);
    }
  },
  write: (from) =>
    Buffer.concat(
      from
        .get('areas')
        .items()
        .flatMap((area) => [lengthBytes(area.hex(), 1, area), area.hex()]),
    ),
});

/** By the key that each fills. */
export const membershipTlvs = {
  areas: tlv<Advertisement>({ code: 1, title: 'Area Addresses', reference: 'RFC 1195 §5.3', fields: [areas] }),
  protocols: tlv<Advertisement>({
    code: 129,
    title: 'Protocols Supported',
    reference: 'RFC 1195 §5.3',
    fields: [
      repeated('protocols', 'NLPID', u8, 'A network protocol that the router forwards.', {
        least: 0,
        meaning: (id) => NLPIDS[id],
      }),
    ],
  }),
  topologies: topologies(229, 'RFC 5120 §7.1'),
};
