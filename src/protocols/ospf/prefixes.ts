import { defineField, type Field, reserved } from '../../wire/field.js';
import type { Rule } from '../../wire/finding.js';
import { type Flag, flags } from '../../wire/flags.js';
import { nested } from '../../wire/nested.js';
import { u16At } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { prefixFlags } from '../igp/prefix-flags.js';
import { describeMapping, type PrefixEntry, readPrefix } from '../igp/prefixes.js';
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

/** Of the TLVs for one prefix, the first counts. */
export function checkRepeats(
  entries: Pick<PrefixEntry, 'prefix' | 'ignored'>[],
  reader: Reader,
  at: number,
  reference: string,
): void {
  const seen = new Set<string | undefined>();
  for (const entry of entries) {
    if (seen.has(entry.prefix)) {
      entry.ignored = true;
      const message = `${entry.prefix} appears again; only the first counts`;
      reader.report(igpRules['igp-repeated'], at, reader.pos - at, message, reference);
    }
    seen.add(entry.prefix);
  }
}

const ospfv3Flags = prefixFlags('ospfv3');

/** Every OSPFv3 prefix has these, so records leave them out where none is set. */
export const prefixOptions = defineField({
  ...ospfv3Flags,
  read: (reader, into, reference) => ospfv3Flags.read(reader, reader.bytes[reader.pos] === 0 ? {} : into, reference),
});

/** A prefix of OSPFv3 (RFC 5340 §A.4.1). What its third and fourth octets hold depends on the LSA. */
export function prefixWithOptions(
  addressSize: number,
  middle: Field<keyof PrefixEntry>,
  overrun: Rule,
): Field<'prefix'> {
  return defineField({
    label: 'Prefix',
    help: 'Length, options, and the prefix in whole 32-bit words.',
    size: 4,
    step: 1,
    keys: ['prefix'],
    read(reader, into, reference) {
      const bits = reader.framing('Prefix length', 1);
      prefixOptions.read(reader, into, reference);
      middle.read(reader, into, reference);
      readPrefix(reader, into, bits, addressSize, wholeWords(bits), overrun);
    },
    write(from) {
      const { address, bits } = from.get('prefix').prefix(addressSize);
      return Buffer.concat([
        Buffer.of(bits),
        prefixOptions.write(from),
        middle.write(from),
        address.subarray(0, wholeWords(bits)),
      ]);
    },
  });
}

/** A range has the sub-TLVs of a prefix, but only SIDs mean anything for it. */
function onlySids({ spec }: TlvSpace): TlvSpace {
  const titles = Object.fromEntries(spec.entries.map(({ code, layout }) => [code, layout.title]));
  const entries = spec.entries.filter(({ key }) => key === 'prefixSids');
  return new TlvSpace({ ...spec, entries, names: { ...spec.names, ...titles } });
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
    fields: [range, nested(onlySids(space), 'The SID of the first prefix.')],
    summary: describeMapping,
    check: checkRivalSids,
  });
}
