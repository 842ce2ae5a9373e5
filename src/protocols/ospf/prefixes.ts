import { defineField, reserved } from '../../wire/field.js';
import { type Flag, flags } from '../../wire/flags.js';
import { nested } from '../../wire/nested.js';
import { u16At } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { type Tlv, type TlvSpace, tlv } from '../../wire/tlv.js';
import { describeMapping, type PrefixEntry, readPrefix, type WireAdvertisement } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';
import type { PrefixRange, PrefixSid } from '../igp/schema.js';

export const wholeWords = (bits: number): number => ((bits + 31) >> 5) * 4;

/** RFC 8665 §5, RFC 8666 §6: SIDs of one prefix that share a topology and an algorithm void each other. */
export function checkRivalSids({ prefix, prefixSids = [] }: PrefixEntry, reader: Reader, at: number): void {
  if (prefixSids.length < 2) return;
  const firsts = new Map<string, PrefixSid>();
  for (const sid of prefixSids.filter(({ ignored }) => !ignored)) {
    const key = `${sid.mtId} ${sid.algorithm}`;
    const first = firsts.get(key);
    if (first === undefined) {
      firsts.set(key, sid);
      continue;
    }
    const message = `${prefix} has more than one Prefix-SID for algorithm ${sid.algorithm}`;
    if (!first.ignored) reader.report(igpRules['prefix-sid-repeated'], at, reader.pos - at, message);
    first.ignored = sid.ignored = true;
  }
}

/** RFC 7684 §2.1: of the Extended Prefix TLVs for one prefix, the first counts. */
export function checkRepeatedPrefixes({ prefixEntries = [] }: WireAdvertisement, reader: Reader, at: number): void {
  const seen = new Set<string | undefined>();
  for (const entry of prefixEntries) {
    if (seen.has(entry.prefix)) {
      entry.ignored = true;
      const message = `${entry.prefix} appears again; only the first counts`;
      reader.report(igpRules['igp-repeated'], at, reader.pos - at, message, 'RFC 7684 §2.1');
    }
    seen.add(entry.prefix);
  }
}

const FAMILIES = { 0: 'IPv4 unicast', 1: 'IPv6 unicast' };

/** The two versions differ only in their codes and flags. */
export function prefixRange(code: number, reference: string, defined: Flag[], space: TlvSpace): Tlv {
  const rangeFlags = flags(1, defined);
  const padding = reserved(3);
  const range = defineField({
    label: 'Range',
    help: 'Prefix length, address family, range size, flags, and the first prefix in whole 32-bit words.',
    size: 8,
    step: 1,
    keys: ['prefix' as const],
    read(reader, into) {
      const bits = reader.framing('Prefix length', 1);
      const family = reader.framing('Address family', 1, FAMILIES);
      into.size = u16At(reader.bytes, reader.pos);
      reader.show('Range size', 2, String(into.size));
      rangeFlags.read(reader, into, reference);
      padding.read(reader, into, reference);
      if (family === 0) readPrefix(reader, into, bits, 4, 4, igpRules['igp-overrun']);
      else if (family === 1) readPrefix(reader, into, bits, 16, wholeWords(bits), igpRules['igp-overrun']);
      else reader.rest('Undecoded bytes', 'of an unknown address family');
    },
    write(from) {
      const { address, bits } = from.get('prefix').prefix();
      const size = from.get('size').uint(16, 1);
      const isIpv4 = address.length === 4;
      return Buffer.concat([
        Buffer.of(bits, isIpv4 ? 0 : 1, size >> 8, size & 0xff),
        rangeFlags.write(from),
        padding.write(from),
        isIpv4 ? address : address.subarray(0, wholeWords(bits)),
      ]);
    },
  });
  return tlv<PrefixRange>({
    code,
    reference,
    title: 'Extended Prefix Range',
    key: 'prefixRanges',
    many: true,
    fields: [range, nested(space, 'The SID of the first prefix.')],
    summary: describeMapping,
    check: checkRivalSids,
  });
}
