import type { Field } from '../../wire/field.js';
import { flag, flags } from '../../wire/flags.js';
import type { Input } from '../../wire/input.js';
import { type Tlv, tlv } from '../../wire/tlv.js';
import { moreFlags } from './bits.js';

const NODE = 'identifies the node';
const ENTROPY = 'accepts entropy labels';
const isHost = (from: Input): boolean => from.has('prefix') && from.get('prefix').prefix().bits === 32;

export const PREFIX_FLAGS = {
  isis: [
    flag('X', 0x80, 'external', 'not external'),
    flag('R', 0x40, 're-advertised', 'not leaked from another level'),
    flag('N', 0x20, NODE, 'not marked as identifying the node'),
    flag('E', 0x10, ENTROPY, 'not known to accept entropy labels'),
    flag('A', 0x08, 'anycast', 'not marked as anycast'),
  ],
  ospfv2: [
    flag('A', 0x80, 'attached to another area', 'not marked as attached to another area'),
    flag('N', 0x40, NODE, 'not marked as identifying the node', isHost),
    flag('E', 0x20, ENTROPY, 'not known to accept entropy labels'),
    flag('AC', 0x10, 'anycast', 'not marked as anycast'),
  ],
  ospfv3: [
    flag('AC', 0x80, 'anycast', 'not marked as anycast'),
    flag('E', 0x40, ENTROPY, 'not known to accept entropy labels'),
    flag('N', 0x20, NODE, 'not marked as identifying the node'),
    flag('DN', 0x10, 'sent down from a VPN backbone', 'not sent down from a VPN backbone'),
    flag('P', 0x08, 'to be propagated out of the NSSA', 'not to be propagated; it counts only in an NSSA'),
    flag('LA', 0x02, 'an address of the router', 'not marked as an address of the router'),
    flag('NU', 0x01, 'not for unicast routing', 'for unicast routing'),
  ],
};

export type Igp = keyof typeof PREFIX_FLAGS;

export const prefixFlags = (igp: Igp): Field<never> => flags(1, PREFIX_FLAGS[igp], { key: 'prefixFlags' });

/** Of any length: the flags that are not sent are clear (RFC 7794 §2.1). */
export function prefixAttributeFlags(code: number, reference: string, igp: Igp): Tlv {
  return tlv<{ prefixFlags?: string[] }>({
    code,
    reference,
    title: 'Prefix attribute flags',
    fields: [],
    tails: [
      { name: 'with flags', fields: [prefixFlags(igp), moreFlags] },
      { name: 'empty', fields: [] },
    ],
    accepts: (from) => from.has('prefixFlags'),
    check(prefix) {
      prefix.prefixFlags ??= [];
    },
  });
}
