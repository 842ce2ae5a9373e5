import { ipv4At } from '../../wire/address.js';
import { ipv4, u8, u16, u24 } from '../../wire/codec.js';
import { unlessZero } from '../../wire/conditional.js';
import { append, defineField, type Field, field, reserved, shown, type Values } from '../../wire/field.js';
import { readGroup } from '../../wire/group.js';
import { Layout } from '../../wire/layout.js';
import { NO_BYTES, uintBytes } from '../../wire/octets.js';
import { maskBytes, readMask } from '../igp/masks.js';
import { prefixMetric } from '../igp/prefix-tlvs.js';
import type { PrefixEntry, WireAdvertisement } from '../igp/prefixes.js';
import type { IgpLink } from '../igp/schema.js';
import {
  attachedRouters,
  boundaryRouterMetric,
  externalBits,
  linkData,
  linkId,
  linkMetric,
  linkType,
  linkTypeName,
  onlyPrefixOf,
  readCounted,
  readEntry,
  routerFlags,
  routeTag,
  STUB,
} from './fields.js';

// The LSAs of RFC 2328 and RFC 3101, which have no TLVs.

const ROUTER = 'RFC 2328 §A.4.2';
const LINK_SIZE = 12;
const LINK_TYPE_AT = 8;
/** From the link state ID to the body. */
const ID_TO_BODY = 16;

/** RFC 4915 §3 gives the old type of service to topologies. */
const topologyMetric = (...rest: Field<never>[]): Layout =>
  Layout.of<Values>({
    title: 'Metric of another topology',
    reference: 'RFC 4915 §B',
    fields: [shown('MT-ID', u8, 'The topology, or the type of service.'), ...rest],
  });
const OTHER_METRIC = 'The cost in that topology.';
const otherLinkMetric = topologyMetric(reserved(1), shown('Metric', u16, OTHER_METRIC));

function metrics(own: Field<'metric'>): Field<'metric'> {
  return defineField({
    ...own,
    size: 1 + own.size,
    read(reader, into, reference) {
      const count = reader.framing('Number of other metrics', 1);
      own.read(reader, into, reference);
      readCounted(reader, count, 4, 'other metric', reference, () => readGroup(otherLinkMetric, reader, {}));
    },
    write: (from) => Buffer.concat([Buffer.of(0), own.write(from)]),
  });
}

const link = Layout.of<IgpLink>({
  title: 'Link',
  reference: ROUTER,
  folded: true,
  fields: [linkId, linkData, linkType, metrics(linkMetric)],
  summary: ({ neighbor, metric }) => `${neighbor}, metric ${metric}`,
  meaning: (each) => linkTypeName(each.linkType),
});

const stubNetwork = defineField({
  label: 'Network',
  help: 'The address and mask of a network with no other router, and the link type.',
  size: 9,
  keys: ['prefix' as const],
  read(reader, into, reference) {
    const at = reader.pos;
    reader.show('Link ID', 4, ipv4At(reader.bytes, at), undefined, 'The address of the network.');
    into.prefix = readMask(reader, at);
    linkType.read(reader, {}, reference);
  },
  write(from) {
    const { address, bits } = from.get('prefix').prefix(4);
    return Buffer.concat([address, maskBytes(bits), Buffer.of(STUB)]);
  },
});

const stub = Layout.of<PrefixEntry>({
  title: 'Link',
  reference: ROUTER,
  folded: true,
  fields: [stubNetwork, metrics(prefixMetric(u16))],
  summary: ({ prefix = 'no prefix', metric }) => `${prefix}, metric ${metric}`,
  meaning: () => linkTypeName(STUB),
});

const links = defineField({
  label: 'Links',
  help: 'A count, then the links to routers, to LANs and to stub networks.',
  size: 2,
  step: 1,
  keys: ['links' as const, 'prefixEntries' as const],
  read(reader, into, reference) {
    readCounted(reader, reader.framing('Number of links', 2), LINK_SIZE, 'link', reference, () => {
      if (reader.bytes[reader.pos + LINK_TYPE_AT] === STUB) readEntry(stub, reader, into, 'prefixEntries');
      else readEntry(link, reader, into, 'links');
    });
  },
  write(from) {
    const all = [
      ...from
        .get('links')
        .items()
        .map((each) => link.write(each)),
      ...from
        .get('prefixEntries')
        .items()
        .map((each) => stub.write(each)),
    ];
    return Buffer.concat([uintBytes(all.length, 2), ...all]);
  },
});

/** The prefix is the link state ID under the mask that starts the body; `rest` says more of it. */
function maskedId(...rest: Field<keyof PrefixEntry>[]): Field<'prefixEntries'> {
  return defineField({
    label: 'Prefix',
    help: 'The mask of the link state ID.',
    size: rest.reduce((sum, { size }) => sum + size, 4),
    keys: ['prefixEntries'],
    read(reader, into, reference) {
      const entry: Values = { prefix: readMask(reader, reader.pos - ID_TO_BODY) };
      for (const each of rest) each.read(reader, entry, reference);
      append(into, 'prefixEntries', entry);
    },
    write(from) {
      const entry = onlyPrefixOf(from);
      return Buffer.concat([maskBytes(entry.get('prefix').prefix(4).bits), ...rest.map((each) => each.write(entry))]);
    },
  });
}

function otherTopologies(layout: Layout): Field<never> {
  const [{ size }] = layout.forms;
  return defineField({
    label: layout.title,
    help: 'As many as fit.',
    size: 0,
    step: size,
    read(reader) {
      while (reader.remaining >= size) readGroup(layout, reader, {});
    },
    write: () => NO_BYTES,
  });
}

const summaryMetrics = otherTopologies(topologyMetric(shown('Metric', u24, OTHER_METRIC)));
const forwardingAddress = field(
  'forwardingAddress',
  'Forwarding address',
  ipv4,
  'Where to send the traffic; zero means the advertising router.',
);
const externalRoute = [prefixMetric(u24), unlessZero(forwardingAddress), routeTag];
const external = [
  maskedId(externalBits(0x80), ...externalRoute),
  otherTopologies(topologyMetric(...(externalRoute as Field<never>[]))),
];

const unusedMask = defineField({
  ...shown('Mask', ipv4, 'Not used: the link state ID is that of a router.', { detail: true }),
  read(reader, into) {
    into.boundaryRouter = into.linkStateId;
    reader.show('Mask', 4, ipv4At(reader.bytes, reader.pos), 'not used');
  },
});

const body = (title: string, reference: string, fields: Field<keyof WireAdvertisement>[]): Layout =>
  Layout.of<WireAdvertisement>({ title: `${title} LSA`, reference, fields });

export const LS_TYPES = { router: 1, asbrSummary: 4, ofPrefix: [3, 5, 7] };

export const BASE_BODIES: Record<number, Layout> = {
  [LS_TYPES.router]: body('Router', ROUTER, [routerFlags, reserved(1), links]),
  2: body('Network', 'RFC 2328 §A.4.3', [maskedId(), attachedRouters]),
  3: body('Summary', 'RFC 2328 §A.4.4', [maskedId(reserved(1), prefixMetric(u24)), summaryMetrics]),
  [LS_TYPES.asbrSummary]: body('ASBR Summary', 'RFC 2328 §A.4.4', [
    unusedMask,
    reserved(1),
    boundaryRouterMetric(u24),
    summaryMetrics,
  ]),
  5: body('AS-External', 'RFC 2328 §A.4.5', external),
  7: body('NSSA', 'RFC 3101 §C', external),
};
