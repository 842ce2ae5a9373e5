import { type Codec, ipv4, ipv6, u8, u16, u24 } from '../../wire/codec.js';
import { append, defineField, type Field, field, reserved, shown, type Values } from '../../wire/field.js';
import { objects } from '../../wire/group.js';
import type { Input } from '../../wire/input.js';
import { Layout } from '../../wire/layout.js';
import { u16At, uintBytes } from '../../wire/octets.js';
import { hexNumber } from '../../wire/text.js';
import { reportMisfit } from '../igp/length-faults.js';
import { prefixMetric } from '../igp/prefix-tlvs.js';
import type { PrefixEntry, WireAdvertisement } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';
import type { IgpLink } from '../igp/schema.js';
import { localInterfaceId, remoteInterfaceId } from '../sr-policy/address-fields.js';
import {
  attachedRouters,
  boundaryRouterMetric,
  externalBits,
  linkMetric,
  linkType,
  linkTypeName,
  neighborRouterId,
  onlyPrefixOf,
  options,
  readCounted,
  readEntry,
  routerFlags,
  routeTag,
} from './fields.js';
import { prefixWithOptions } from './prefixes.js';

// The LSAs of RFC 5340, which have no TLVs. RFC 8362 puts the same fields into TLVs.

type Key = keyof WireAdvertisement;

export const EXTERNAL_TYPE_2 = 0x04;
const HAS_FORWARDING_ADDRESS = 0x02;
const HAS_TAG = 0x01;
const SHORTEST_PREFIX = 4;
const misfit = { ...igpRules['igp-content-length'], reference: 'RFC 5340 §A.4.1' };

export const routerLinkFields = [
  linkType,
  reserved(1),
  linkMetric,
  localInterfaceId,
  remoteInterfaceId,
  neighborRouterId,
];
export const interAreaRouterFields = [
  reserved(1),
  options,
  reserved(1),
  boundaryRouterMetric(u24),
  field('boundaryRouter', 'Destination router ID', ipv4, 'An AS boundary router in another area.'),
];
export const priority = field('priority', 'Priority', u8, 'The highest becomes the designated router.', {
  fallback: 1,
});
export const linkLocalAddress = (codec: Codec<string>): Field<'linkLocalAddress'> =>
  field('linkLocalAddress', 'Link-local address', codec, "The next hop for the router's neighbors on the link.");

export function referencedLsa(usualType: number): Field<Key>[] {
  const router = field('referencedRouter', 'Referenced router', ipv4, "That LSA's advertising router.", {
    detail: true,
  });
  return [
    field('referencedLsType', 'Referenced LS type', u16, 'The LSA that the prefixes belong to.', {
      detail: true,
      format: (type) => hexNumber(type, 2),
      fallback: usualType,
    }),
    field('referencedLinkStateId', 'Referenced link state ID', ipv4, "That LSA's ID.", {
      detail: true,
      fallback: '0.0.0.0',
    }),
    defineField({
      ...router,
      write: (from) => ipv4.write(from.get(from.has('referencedRouter') ? 'referencedRouter' : 'router')),
    }),
  ];
}

const link = Layout.of<IgpLink>({
  title: 'Link',
  reference: 'RFC 5340 §A.4.3',
  folded: true,
  fields: routerLinkFields,
  summary: ({ neighbor, metric }) => `${neighbor}, metric ${metric}`,
  meaning: (each) => linkTypeName(each.linkType),
});

/** RFC 5838 §2.5, §2.6: an IPv4 address takes the first octets of the room for an IPv6 one. */
const paddedIpv4: Codec<string> = { size: 16, read: ipv4.read, write: (from) => Buffer.concat([ipv4.write(from)], 16) };

const prefixLayout = (...fields: Field<keyof PrefixEntry>[]): Layout =>
  Layout.of<PrefixEntry>({
    title: 'Prefix',
    reference: 'RFC 5340 §A.4.1',
    folded: true,
    fields,
    summary: ({ prefix = 'no prefix', metric }) => (metric === undefined ? prefix : `${prefix}, metric ${metric}`),
  });

/** A count of `countSize` octets, the fields `between`, and that many prefixes. */
function countedPrefixes(countSize: number, between: Field<Key>[], layout: Layout): Field<Key> {
  return defineField({
    label: 'Prefixes',
    help: 'As many as the count says.',
    size: between.reduce((sum, { size }) => sum + size, countSize),
    step: 1,
    keys: ['prefixEntries', ...between.flatMap(({ keys }) => keys)],
    read(reader, into, reference) {
      const count = reader.framing('Number of prefixes', countSize);
      for (const each of between) each.read(reader, into, reference);
      readCounted(reader, count, SHORTEST_PREFIX, 'prefix', reference, () =>
        readEntry(layout, reader, into, 'prefixEntries'),
      );
    },
    write(from) {
      const entries = from.get('prefixEntries').items();
      return Buffer.concat([
        uintBytes(entries.length, countSize),
        ...between.map((each) => each.write(from)),
        ...entries.map((entry) => layout.write(entry)),
      ]);
    },
  });
}

function onePrefix(layout: Layout): Field<Key> {
  return defineField({
    label: 'Prefix',
    help: 'The one prefix of the LSA.',
    size: layout.forms[0].size,
    step: 1,
    keys: ['prefixEntries'],
    read: (reader, into) => readEntry(layout, reader, into, 'prefixEntries'),
    write: (from) => layout.write(onlyPrefixOf(from)),
  });
}

/** The route flags and the referenced type say which fields follow the prefix (RFC 5340 §A.4.7). */
function externalRoute(addressSize: number, address: Codec<string>): Field<Key> {
  const forwarding = field('forwardingAddress', 'Forwarding address', address, 'Where to send the traffic.');
  const referencedId = shown('Referenced link state ID', ipv4, 'The LSA that says more about the route.');
  const bitsOf = (from: Input): number =>
    (from.has('forwardingAddress') ? HAS_FORWARDING_ADDRESS : 0) | (from.has('tags') ? HAS_TAG : 0);
  const optional = (bits: number): Field[] => [
    ...(bits & HAS_FORWARDING_ADDRESS ? [forwarding] : []),
    ...(bits & HAS_TAG ? [routeTag] : []),
  ];
  const start = prefixLayout(
    externalBits(EXTERNAL_TYPE_2, bitsOf),
    prefixMetric(u24),
    prefixWithOptions(addressSize, shown('Referenced LS type', u16, 'An LSA that says more; 0 is none.'), misfit),
  );
  return defineField({
    ...onePrefix(start),
    read(reader, into, reference) {
      const { bytes, pos } = reader;
      const entry: Values = {};
      append(into, 'prefixEntries', entry);
      start.read(reader, entry);
      if (entry.prefix === undefined) return;
      for (const each of [...optional(bytes[pos]), ...(u16At(bytes, pos + 6) === 0 ? [] : [referencedId])]) {
        if (each.size > reader.remaining) {
          reportMisfit(reader, `the LSA ends before its ${each.label.toLowerCase()} does`, reference);
          reader.rest('Left over');
          return;
        }
        each.read(reader, entry, reference);
      }
    },
    write(from) {
      const entry = onlyPrefixOf(from);
      return Buffer.concat([start.write(entry), ...optional(bitsOf(entry)).map((each) => each.write(entry))]);
    },
  });
}

const body = (title: string, section: number, fields: Field<Key>[]): Layout =>
  Layout.of<WireAdvertisement>({ title: `${title} LSA`, reference: `RFC 5340 §A.4.${section}`, fields });

/** By function code. */
export function baseBodies(addressSize: number): Record<number, Layout> {
  const address = addressSize === 4 ? paddedIpv4 : ipv6;
  const barePrefix = prefixWithOptions(addressSize, reserved(2), misfit);
  const external = [externalRoute(addressSize, address)];
  return {
    1: body('Router', 3, [
      routerFlags,
      options,
      defineField({ ...objects('links', link, 'As many as fit.'), size: 0 }),
    ]),
    2: body('Network', 4, [reserved(1), options, attachedRouters]),
    3: body('Inter-Area-Prefix', 5, [onePrefix(prefixLayout(reserved(1), prefixMetric(u24), barePrefix))]),
    4: body('Inter-Area-Router', 6, interAreaRouterFields),
    5: body('AS-External', 7, external),
    7: body('NSSA', 8, external),
    8: body('Link', 9, [
      priority,
      options,
      linkLocalAddress(address),
      countedPrefixes(4, [], prefixLayout(barePrefix)),
    ]),
    9: body('Intra-Area-Prefix', 10, [
      countedPrefixes(
        2,
        referencedLsa(0x2001),
        prefixLayout(prefixWithOptions(addressSize, prefixMetric(u16), misfit)),
      ),
    ]),
  };
}
