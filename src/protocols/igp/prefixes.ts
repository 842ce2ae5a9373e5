import { prefixAt } from '../../wire/address.js';
import type { Values } from '../../wire/field.js';
import type { Rule } from '../../wire/finding.js';
import type { Reader } from '../../wire/reader.js';
import type { RawTlv } from '../../wire/tlv.js';
import type { Advertisement, PrefixSid } from './schema.js';

/** A prefix as the wire has it, with its SIDs inside. Records list prefixes and SIDs side by side instead. */
export interface PrefixEntry {
  prefix?: string;
  mtId?: number;
  routeType?: number;
  prefixSids?: PrefixSid[];
  unknown?: RawTlv[];
}

export type WireAdvertisement = Advertisement & { prefixEntries?: PrefixEntry[] };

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
  const prefixSids = prefixEntries.flatMap(({ prefix, mtId, routeType, prefixSids: own = [] }) =>
    own.map((sid) => ({ prefix, mtId, routeType, ...sid })),
  );
  return {
    ...advertisement,
    prefixes: prefixEntries.flatMap(({ prefix }) => prefix ?? []),
    prefixSids: prefixSids.length > 0 ? prefixSids : undefined,
  };
}
