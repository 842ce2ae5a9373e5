import { lowBits } from '../../wire/codec.js';
import { defineField, field } from '../../wire/field.js';
import { objects } from '../../wire/group.js';
import { Layout } from '../../wire/layout.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import { isSet } from './bits.js';
import type { Advertisement } from './schema.js';

const TOPOLOGY_BITS = Object.entries({ overload: 0x80, attached: 0x40 });
const mtId = field('mtId', 'MT-ID', lowBits(2, 12), 'The topology, after its overload and attached bits.');

const topology = Layout.of<NonNullable<Advertisement['topologies']>[number]>({
  title: 'Topology',
  reference: 'RFC 5120 §7.1',
  folded: true,
  fields: [
    defineField({
      ...mtId,
      read(reader, into, reference) {
        const bits = reader.bytes[reader.pos];
        mtId.read(reader, into, reference);
        for (const [key, mask] of TOPOLOGY_BITS) if (bits & mask) into[key] = true;
      },
      write(from) {
        const bytes = mtId.write(from);
        for (const [key, mask] of TOPOLOGY_BITS) if (isSet(from, key)) bytes[0] |= mask;
        return bytes;
      },
    }),
  ],
  summary: (each) => String(each.mtId),
  meaning: ({ overload, attached }) => [overload && 'overloaded', attached && 'attached'].filter(Boolean).join(', '),
});

/** IS-IS and BGP-LS lay out alike the topologies that a router takes part in. */
export const topologies = (code: number, reference: string): Tlv =>
  tlv<Pick<Advertisement, 'topologies'>>({
    code,
    title: 'Multi-Topology',
    reference,
    fields: [objects('topologies', topology, 'The topologies that the router takes part in.')],
  });
