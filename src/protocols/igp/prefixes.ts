import { prefixAt } from '../../wire/address.js';
import { u16 } from '../../wire/codec.js';
import { field, type Values } from '../../wire/field.js';
import type { Rule } from '../../wire/finding.js';
import type { Reader } from '../../wire/reader.js';
import type { Advertisement, PrefixAttributes, PrefixRange, PrefixSid } from './schema.js';

/** A prefix as the wire has it, with its SIDs inside. Records list prefixes and SIDs side by side instead. */
export interface PrefixEntry extends Partial<PrefixAttributes> {
  metric?: number;
  routeType?: number;
  ignored?: true;
  prefixSids?: PrefixSid[];
}

export type WireAdvertisement = Advertisement & { prefixEntries?: PrefixEntry[] };

export const rangeSize = field('size', 'Range size', u16, 'How many prefixes get consecutive SIDs.', { fallback: 1 });

export function describeMapping({ prefix = 'a prefix', size }: PrefixRange): string {
  return size > 1 ? `${prefix} and the next ${size - 1}` : prefix;
}

export function hostAddressOf(prefix: string | undefined): string | undefined {
  return prefix?.match(/^([\d.]+(?=\/32$)|.*:.*(?=\/128$))/)?.[0];
}

/** IS-IS: the prefix came from another level or protocol. Its attribute flags overrule the SID's (RFC 8667 §2.1.1.2). */
export function isReadvertised({ flags, prefixFlags }: Pick<PrefixSid, 'flags' | 'prefixFlags'>): boolean {
  return prefixFlags ? prefixFlags.includes('R') || prefixFlags.includes('X') : flags.includes('R');
}

/** Reads a prefix that takes `octets`. If it cannot, nothing after it can be trusted, so it takes the rest. */
export function readPrefix(
  reader: Reader,
  into: Values,
  bits: number,
  addressSize: number,
  octets: number,
  rule: Rule,
): boolean {
  if (bits <= addressSize * 8 && octets <= reader.remaining) {
    into.prefix = prefixAt(reader.bytes, reader.pos, bits, addressSize);
    reader.show('Prefix', octets, String(into.prefix));
    return true;
  }
  if (!reader.clamped)
    reader.report(rule, reader.pos - 1, reader.remaining + 1, `a prefix of ${bits} bits does not fit`);
  reader.rest('Undecoded bytes');
  return false;
}

/** Only IS-IS has prefix flags that bear on the SIDs. */
function sidsOf(entry: PrefixEntry, isIsis: boolean): PrefixSid[] {
  const { prefix, mtId, routeType, prefixFlags, unknownPrefixFlags, ignored, prefixSids = [] } = entry;
  return prefixSids.map((sid) => ({
    prefix,
    mtId,
    routeType,
    ...sid,
    ...(isIsis && prefixFlags && { prefixFlags, unknownPrefixFlags }),
    ...(ignored && { ignored }),
  }));
}

type Heeded = PrefixEntry & { prefix: string };

function attributesOf({
  prefix,
  mtId,
  metric: _metric,
  routeType: _type,
  prefixSids: _sids,
  ...rest
}: Heeded): PrefixAttributes[] {
  return Object.keys(rest).length === 0 ? [] : [{ prefix, mtId, ...rest }];
}

const unlessEmpty = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

export function flattenPrefixes({ prefixEntries, ...advertisement }: WireAdvertisement, isIsis = false): Advertisement {
  if (prefixEntries === undefined) return advertisement;
  const heeded = prefixEntries.filter((entry): entry is Heeded => entry.prefix !== undefined && !entry.ignored);
  return {
    ...advertisement,
    prefixes: heeded.map(({ prefix }) => prefix),
    prefixMtIds: heeded.some(({ mtId }) => mtId) ? heeded.map(({ mtId = 0 }) => mtId) : undefined,
    prefixMetrics: heeded.some(({ metric }) => metric !== undefined)
      ? heeded.map(({ metric = 0 }) => metric)
      : undefined,
    prefixAttributes: unlessEmpty(heeded.flatMap(attributesOf)),
    prefixSids: unlessEmpty(prefixEntries.flatMap((entry) => sidsOf(entry, isIsis))),
  };
}
