import { defineField, type Field, reserved } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import { nested } from '../../wire/nested.js';
import { type Tlv, TlvSpace, tlv } from '../../wire/tlv.js';
import { describeMapping, rangeSize, readPrefix } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';
import type { PrefixRange } from '../igp/schema.js';
import { checkLengths, sidLabel } from '../igp/undecoded-lengths.js';
import { checkTopologyId, topologyId } from './entries.js';
import { ISIS_FRAMING } from './framing.js';
import { isisPrefixSid } from './prefixes.js';

const bindingFlags = flags(1, [
  flag(
    'F',
    0x80,
    'the prefix is IPv6',
    'the prefix is IPv4',
    (from) => from.get('prefix').prefix().address.length === 16,
  ),
  flag('M', 0x40, 'the SID stands for a mirrored context', 'not for a mirrored context'),
  flag('S', 0x20, 'flooded through the whole domain', 'not to be leaked between levels'),
  flag('D', 0x10, 'leaked down from level 2', 'not leaked down from level 2'),
  flag('A', 0x08, 'the prefixes are attached to their originators', 'the prefixes are not marked as attached'),
]);

const firstPrefix = defineField({
  label: 'Prefix',
  help: 'A length in bits, then the significant octets of the first prefix.',
  size: 1,
  step: 1,
  keys: ['prefix' as const],
  read(reader, into) {
    const bits = reader.framing('Prefix length', 1);
    const addressSize = (into.flags as string[]).includes('F') ? 16 : 4;
    readPrefix(reader, into, bits, addressSize, (bits + 7) >> 3, igpRules['igp-overrun']);
  },
  write(from) {
    const { address, bits } = from.get('prefix').prefix();
    return Buffer.concat([Buffer.of(bits), address.subarray(0, (bits + 7) >> 3)]);
  },
});

const subTlvs = nested(
  new TlvSpace({
    ...ISIS_FRAMING,
    entries: [isisPrefixSid],
    names: { 1: 'SID/Label' },
    onUnknown: checkLengths(ISIS_FRAMING, { 1: sidLabel('RFC 8667 §2.3') }),
  }),
  'The SID of the first prefix.',
);

function binding(code: number, title: string, reference: string, lead: Field<'mtId'>[]): Tlv {
  return tlv<PrefixRange>({
    code,
    title,
    reference,
    key: 'prefixRanges',
    many: true,
    fields: [...lead, bindingFlags, reserved(1), rangeSize, firstPrefix, subTlvs],
    summary: describeMapping,
    check(range, reader, at) {
      if (reader.clamped) range.ignored = true;
      checkTopologyId(range, reader, at, code);
    },
  });
}

export const bindingTlvs = {
  plain: binding(149, 'SID/Label Binding', 'RFC 8667 §2.4', []),
  multiTopology: binding(150, 'MT SID/Label Binding', 'RFC 8667 §2.5', [topologyId]),
};
