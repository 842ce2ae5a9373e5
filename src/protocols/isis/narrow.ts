import { ipv4At } from '../../wire/address.js';
import { lowBits, u8 } from '../../wire/codec.js';
import { defineField, type Field, field, shown, type Values } from '../../wire/field.js';
import { objects } from '../../wire/group.js';
import { Layout } from '../../wire/layout.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import { isSet } from '../igp/bits.js';
import { checkNothingLeft } from '../igp/length-faults.js';
import { maskBytes, readMask } from '../igp/masks.js';
import { prefixMetric } from '../igp/prefix-tlvs.js';
import type { PrefixEntry } from '../igp/prefixes.js';
import type { IgpLink } from '../igp/schema.js';
import { neighborId } from './link-identity.js';
import { DOWN, describeOrigin } from './prefixes.js';

// The first TLVs of IS-IS, whose metrics have six bits.

const REFERENCE = 'RFC 1195 §5.3';
const UNSUPPORTED = 0x80;
const EXTERNAL_METRIC = 0x40;
const sixBits = lowBits(1, 6);

const otherMetrics = ['Delay', 'Expense', 'Error'].map((name) =>
  shown(`${name} metric`, u8, 'For a type of service; routers no longer use it.', {
    detail: true,
    fallback: UNSUPPORTED,
    format: (octet) => (octet & UNSUPPORTED ? 'not supported' : String(octet & 0x3f)),
  }),
);

const neighbor = Layout.of<IgpLink>({
  title: 'Neighbor',
  reference: REFERENCE,
  fields: [field('metric', 'Metric', sixBits, 'The cost of the link.', { fallback: 10 }), ...otherMetrics, neighborId],
  summary: (link) => link.neighbor,
});

const cost = prefixMetric(sixBits);
/** RFC 5302 §2, §3. */
const metricAndBits = defineField({
  ...cost,
  read(reader, into, reference) {
    if (reader.bytes[reader.pos] & DOWN) into.down = true;
    if (reader.bytes[reader.pos] & EXTERNAL_METRIC) into.externalType = 2;
    cost.read(reader, into, reference);
  },
  write: (from) =>
    Buffer.of(
      cost.write(from)[0] |
        (isSet(from, 'down') ? DOWN : 0) |
        (from.get('externalType').uint(2, 1) === 2 ? EXTERNAL_METRIC : 0),
    ),
});

const addressAndMask = defineField({
  label: 'Prefix',
  help: 'An address and a mask.',
  size: 8,
  keys: ['prefix' as const],
  read(reader, into) {
    const at = reader.pos;
    reader.show('Address', 4, ipv4At(reader.bytes, at), undefined, 'The address of the network.');
    into.prefix = readMask(reader, at);
  },
  write(from) {
    const { address, bits } = from.get('prefix').prefix(4);
    return Buffer.concat([address, maskBytes(bits)]);
  },
});

const prefix = Layout.of<PrefixEntry>({
  title: 'Prefix',
  reference: REFERENCE,
  folded: true,
  fields: [metricAndBits, ...otherMetrics, addressAndMask],
  summary: (entry) => entry.prefix,
  meaning: describeOrigin,
});

function narrow(code: number, title: string, key: string, layout: Layout, lead: Field<never>[] = []): Tlv {
  const entries = objects(key, layout, 'As many entries as fit.');
  const all = defineField({
    ...entries,
    size: 0,
    step: 1,
    read(reader, into, reference) {
      const before = (into[key] as Values[] | undefined)?.length ?? 0;
      entries.read(reader, into, reference);
      for (const entry of (into[key] as Values[] | undefined)?.slice(before) ?? [])
        Object.assign(entry, { tlv: code }, reader.clamped && { ignored: true });
      checkNothingLeft(reader, `the entries of ${entries.size} octets`, reference);
    },
  });
  return tlv<Values>({ code, title, reference: REFERENCE, fields: [...lead, all] });
}

export const narrowLinks = narrow(2, 'IS Reachability', 'links', neighbor, [
  shown('Virtual', u8, '1 if these links repair a partitioned area.', { detail: true }),
]);

export const narrowPrefixTlvs = [
  narrow(128, 'IP Internal Reachability', 'prefixEntries', prefix),
  narrow(130, 'IP External Reachability', 'prefixEntries', prefix),
];
