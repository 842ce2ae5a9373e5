import { type Codec, ipv4, u8, u16, u32 } from '../../wire/codec.js';
import { append, defineField, type Field, field, repeated, type Values } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { readGroup } from '../../wire/group.js';
import type { Input } from '../../wire/input.js';
import type { Layout } from '../../wire/layout.js';
import { u32At, uintBytes } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { counted, hexNumber } from '../../wire/text.js';
import { reportMisfit } from '../igp/length-faults.js';

// The fields that several kinds of LSA have.

const POINT_TO_POINT = 1;
export const TRANSIT = 2;
export const STUB = 3;
const LINK_TYPES: Record<number, string> = {
  [POINT_TO_POINT]: 'point-to-point',
  [TRANSIT]: 'transit network',
  [STUB]: 'stub network',
  4: 'virtual link',
};
export const linkTypeName = (type = 0): string | undefined => LINK_TYPES[type];

export const linkType = field('linkType', 'Link type', u8, 'What is at the other end.', {
  fallback: POINT_TO_POINT,
  meaning: linkTypeName,
});
export const linkId = field(
  'neighbor',
  'Link ID',
  ipv4,
  "The neighbor's router ID or, on a LAN, the designated router's address.",
);
export const neighborRouterId = field(
  'neighbor',
  'Neighbor router ID',
  ipv4,
  'The neighbor or, on a LAN, the designated router.',
);
export const linkMetric = field('metric', 'Metric', u16, 'The cost of the link.', { fallback: 10 });

const LINK_DATA_HELP = 'The address of the interface or, on an unnumbered link, its index.';

export const linkData = defineField({
  label: 'Link data',
  help: LINK_DATA_HELP,
  size: 4,
  read(reader, link) {
    // No interface has an address in 0.0.0.0/8, and no index is likely to lie outside it.
    const isIndex = reader.bytes[reader.pos] === 0;
    const value = isIndex ? u32At(reader.bytes, reader.pos) : ipv4.read(reader.bytes, reader.pos);
    link[isIndex ? 'localInterfaceId' : 'localAddress'] = value;
    reader.show('Link data', 4, String(value), isIndex ? 'interface index' : 'interface address', LINK_DATA_HELP);
  },
  write: (from) =>
    from.has('localAddress')
      ? from.get('localAddress').address(4)
      : uintBytes(from.get('localInterfaceId').uint(24, 0), 4),
});

export const routerFlags = flags(
  1,
  [
    flag('H', 0x80, 'a host: not to be used for transit', 'not a host: it may be used for transit'),
    flag('Nt', 0x10, 'translates NSSA routes', 'does not translate NSSA routes unless it is elected to'),
    flag('W', 0x08, 'receives all multicast', 'does not receive all multicast'),
    flag('V', 0x04, 'ends a virtual link', 'ends no virtual link through this area'),
    flag('E', 0x02, 'an AS boundary router', 'not an AS boundary router'),
    flag('B', 0x01, 'an area border router', 'not an area border router'),
  ],
  { key: 'routerFlags', label: 'Router flags' },
);

const always = (): boolean => true;

/** RFC 5340 §A.2. */
export const options = flags(
  3,
  [
    flag('AT', 0x400, 'sends an authentication trailer', 'announces no authentication trailer'),
    flag('L', 0x200, 'sends link-local signaling', 'announces no link-local signaling'),
    flag('AF', 0x100, 'supports other address families', 'does not support other address families'),
    flag('DC', 0x20, 'supports demand circuits', 'does not support demand circuits'),
    flag('R', 0x10, 'forwards transit traffic', 'not to be used for transit', always),
    flag('N', 0x08, 'is in an NSSA', 'not marked as in an NSSA'),
    flag('E', 0x02, 'takes external routes', 'takes no AS-external LSAs, as in a stub area', always),
    flag('V6', 0x01, 'takes part in IPv6 routing', 'left out of IPv6 routing', always),
  ],
  { key: 'options', label: 'Options' },
);

export const attachedRouters = repeated('attachedRouters', 'Attached router', ipv4, 'A router on the LAN.', {
  least: 0,
});

export const boundaryRouterMetric = (codec: Codec<number>): Field<'boundaryRouterMetric'> =>
  field('boundaryRouterMetric', 'Metric', codec, 'The cost to the AS boundary router.', { fallback: 0 });

/** One group of the tree, added to a list of the LSA. */
export function readEntry(layout: Layout, reader: Reader, into: Values, key: string): void {
  const entry: Values = {};
  readGroup(layout, reader, entry);
  append(into, key, entry);
}

/** Calls `readOne` for each of `count` entries of at least `size` octets, while there is room. */
export function readCounted(
  reader: Reader,
  count: number,
  size: number,
  noun: string,
  reference: string,
  readOne: () => void,
): void {
  let done = 0;
  for (; done < count && reader.remaining >= size; done++) readOne();
  if (done === count) return;
  reportMisfit(
    reader,
    `the LSA announces ${counted(count, noun, noun.endsWith('x') ? `${noun}es` : undefined)}, but holds ${done}`,
    reference,
  );
  reader.rest('Left over');
}

const TAG_HELP = 'A number for routing policy; 0 is none.';

export const routeTag = defineField({
  label: 'Route tag',
  help: TAG_HELP,
  size: 4,
  keys: ['tags' as const],
  read(reader, into) {
    const tag = u32At(reader.bytes, reader.pos);
    if (tag !== 0) into.tags = [tag];
    reader.show('Route tag', 4, String(tag), undefined, TAG_HELP);
  },
  write(from) {
    const [tag, ...more] = from.get('tags').items();
    if (more.length > 0) from.get('tags').fail('must be one tag in this LSA');
    return tag ? u32.write(tag) : Buffer.alloc(4);
  },
});

/** The octet before an external metric. With the bit of `mask`, the metric is of type 2. */
export function externalBits(mask: number, more: (from: Input) => number = () => 0): Field<'externalType'> {
  const help = 'With the E bit, the metric outranks any cost within the AS.';
  return defineField({
    label: 'Route flags',
    help,
    size: 1,
    keys: ['externalType'],
    read(reader, into) {
      const bits = reader.bytes[reader.pos];
      into.externalType = bits & mask ? 2 : 1;
      reader.show('Route flags', 1, hexNumber(bits, 1), `external type ${into.externalType}`, help);
    },
    write: (from) => Buffer.of((from.get('externalType').uint(2, 1) === 2 ? mask : 0) | more(from)),
  });
}

export function onlyPrefixOf(lsa: Input): Input {
  const entries = lsa.get('prefixEntries').items();
  return entries.length === 1 ? entries[0] : lsa.get('prefixes').fail('must be one prefix in this LSA');
}
