import { lowBits } from '../../wire/codec.js';
import { defineField, type Field, field, type Values } from '../../wire/field.js';
import { objects } from '../../wire/group.js';
import type { Layout } from '../../wire/layout.js';
import { NO_BYTES } from '../../wire/octets.js';
import type { Reader } from '../../wire/reader.js';
import { counted } from '../../wire/text.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import type { WireAdvertisement } from '../igp/prefixes.js';
import { igpRules } from '../igp/rules.js';

export const topologyId = field('mtId', 'Topology', lowBits(2, 12), 'The topology that these entries belong to.', {
  fallback: 2,
});

export function checkTopologyId(
  value: { mtId?: number; ignored?: true },
  reader: Reader,
  at: number,
  code: number,
): void {
  if (value.mtId !== 0) return;
  value.ignored = true;
  reader.report(igpRules['topology-id-zero'], at, topologyId.size, `TLV ${code} names topology 0, so it is ignored`);
}

/** A TLV of entries. Each entry learns which TLV and topology it came from. */
export function reachability(
  code: number,
  title: string,
  key: 'links' | 'prefixEntries',
  layout: Layout,
  multiTopology = false,
): Tlv {
  const entries = objects(key, layout, 'As many entries as fit.');
  const all: Field<typeof key> = defineField({
    ...entries,
    size: multiTopology ? topologyId.size : 0,
    read(reader, into, reference) {
      const shared: Values = key === 'links' ? { tlv: code } : {};
      if (multiTopology) topologyId.read(reader, shared, reference);
      checkTopologyId(shared, reader, reader.pos - topologyId.size, code);
      if (reader.clamped) shared.ignored = true;
      const before = (into[key] as Values[] | undefined)?.length ?? 0;
      entries.read(reader, into, reference);
      for (const entry of (into[key] as Values[] | undefined)?.slice(before) ?? []) Object.assign(entry, shared);
      if (reader.remaining > 0 && !reader.clamped) {
        reader.report(
          igpRules['igp-overrun'],
          reader.pos,
          reader.remaining,
          `${counted(reader.remaining, 'octet')} left over, too few for an entry`,
        );
      }
    },
    write: (from) =>
      Buffer.concat([multiTopology ? topologyId.write(from.get(key).items()[0]) : NO_BYTES, entries.write(from)]),
  });
  return tlv<WireAdvertisement>({ code, title, reference: layout.reference, fields: [all] });
}
