import { prefixAt } from '../../wire/address.js';
import { u16 } from '../../wire/codec.js';
import { field, type Values } from '../../wire/field.js';
import type { Rule } from '../../wire/finding.js';
import type { Reader } from '../../wire/reader.js';
import type { RawTlv } from '../../wire/tlv.js';
import type { Advertisement, PrefixRange, PrefixSid } from './schema.js';

/** A prefix as the wire has it, with its SIDs inside. Records list prefixes and SIDs side by side instead. */
export interface PrefixEntry {
  prefix?: string;
  mtId?: number;
  routeType?: number;
  prefixFlags?: string[];
  unknownPrefixFlags?: number;
  ignored?: true;
  prefixSids?: PrefixSid[];
  unknown?: RawTlv[];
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

export function flattenPrefixes({ prefixEntries, ...advertisement }: WireAdvertisement): Advertisement {
  if (prefixEntries === undefined) return advertisement;
  const prefixSids = prefixEntries.flatMap(
    ({ prefix, mtId, routeType, prefixSids: own = [], unknown: _, ...remarks }) =>
      own.map((sid) => ({ prefix, mtId, routeType, ...sid, ...remarks })),
  );
  const heeded = prefixEntries.flatMap(({ prefix, mtId = 0, ignored }) =>
    prefix === undefined || ignored ? [] : { prefix, mtId },
  );
  return {
    ...advertisement,
    prefixes: heeded.map(({ prefix }) => prefix),
    prefixMtIds: heeded.some(({ mtId }) => mtId !== 0) ? heeded.map(({ mtId }) => mtId) : undefined,
    prefixSids: prefixSids.length > 0 ? prefixSids : undefined,
  };
}
