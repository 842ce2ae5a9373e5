import { ipv4, ipv6, u32 } from '../../wire/codec.js';
import { type Field, field, repeated, reserved } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import { single } from './node-tlvs.js';
import type { FlexAlgorithmMetric, PrefixAttributes } from './schema.js';
import { checkFlexible, sidAlgorithm } from './sids.js';

// TLVs about a prefix that the protocols lay out alike under different codes.

const SOURCE = 'The router that first advertised the prefix.';

export const prefixMetric = (codec = u32): Field<'metric'> =>
  field('metric', 'Metric', codec, 'The cost to the prefix.', { fallback: 0 });

/** OSPF and BGP-LS have these between the algorithm and the metric. */
export const FLEX_METRIC_FLAGS = [
  flags(1, [
    flag(
      'E',
      0x80,
      'an external metric of type 2',
      'an external metric is of type 1; it counts only for external prefixes',
    ),
  ]),
  reserved(2),
];

export function flexAlgorithmMetric(code: number, reference: string, between: Field<never>[] = []): Tlv {
  return tlv<FlexAlgorithmMetric>({
    code,
    reference,
    title: 'Flexible Algorithm prefix metric',
    key: 'flexAlgorithmMetrics',
    many: true,
    folded: true,
    fields: [sidAlgorithm, ...between, prefixMetric()],
    summary: ({ metric, algorithm }) => `${metric}, algorithm ${algorithm}`,
    meaning: ({ ignored }) => (ignored ? 'ignored' : undefined),
    check: (metric, reader, at) => checkFlexible(metric, reader, at, reference),
  });
}

export const routeTags = (code: number, reference: string): Tlv =>
  single<PrefixAttributes>(code, reference, repeated('tags', 'Tags', u32, 'A number for routing policy.'));

/** An address of either family, or of the one that the code is for. */
export function addressTlv(
  code: number,
  reference: string,
  key: 'sourceRouterId' | 'sourceOspfRouterId' | 'forwardingAddress',
  codecs = [ipv4, ipv6],
): Tlv {
  const [title, help] = {
    sourceRouterId: ['Source router', SOURCE],
    sourceOspfRouterId: ['Source OSPF router ID', SOURCE],
    forwardingAddress: ['Forwarding address', 'Where to send the traffic, in place of the advertising router.'],
  }[key];
  return tlv<PrefixAttributes>({
    code,
    reference,
    title,
    folded: true,
    fields: [],
    tails: codecs.map((codec) => ({
      name: `${codec.size} octets`,
      fields: [field(key, title, codec, help)],
      accepts: (from) => from.get(key).address().length === codec.size,
    })),
    summary: (prefix) => prefix[key],
    accepts: (from) => from.has(key) && codecs.some(({ size }) => size === from.get(key).address().length),
  });
}
