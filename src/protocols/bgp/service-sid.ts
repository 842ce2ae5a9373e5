import { ipv6At } from '../../wire/address.js';
import { behaviorName } from '../sr-policy/names.js';
import type { Srv6ServiceSid } from './schema.js';
import type { LabelField } from './service-labels.js';

// One SRv6 service SID: whether it is valid, and what it is with the transposed bits put back (RFC 9252 §3.2.1, §4).

const SID_BITS = 128;
const END_DT2M = 24;
/** Up to here the codes are those of RFC 8986, where only End.DT2M takes an argument. */
const LAST_BASIC_BEHAVIOR = 39;
/** From here on a code says nothing of what the SID does. */
const FIRST_OPAQUE_BEHAVIOR = 32767;

function argumentFault(behavior: number): string | undefined {
  const name = behaviorName(behavior);
  if (name === undefined || behavior >= FIRST_OPAQUE_BEHAVIOR)
    return `it has an argument, and a receiver that does not know behavior ${behavior} must then ignore it`;
  return behavior <= LAST_BASIC_BEHAVIOR && behavior !== END_DT2M
    ? `it has an argument, but ${name} takes none`
    : undefined;
}

/** What makes the SID invalid on a route with this label field (RFC 9252 §7). */
export function invalidity(sid: Srv6ServiceSid, { bits }: LabelField): string | undefined {
  const { structure, transpositionLength: length = 0, transpositionOffset: offset = 0 } = sid;
  if (structure === undefined)
    return sid.unknown?.some(({ malformed }) => malformed) ? 'its structure cannot be read' : undefined;
  const total = structure.block + structure.node + structure.function + structure.argument;
  if (total > SID_BITS) return `its parts add up to ${total} bits`;
  if (length === 0 && offset > 0) return `nothing is transposed, but the offset is ${offset}`;
  if (length > bits)
    return `${length} bits are transposed, but ${bits === 0 ? 'the route has no label field' : `the label field has ${bits}`}`;
  // The RFC says that the total is greater, but in its own examples the two are equal.
  if (offset + length > total) return `the transposed bits end at bit ${offset + length}, but its parts at ${total}`;
  return structure.argument > 0 ? argumentFault(sid.behavior) : undefined;
}

/** Of the canonical text, as the decoder writes it. */
function sidBytes(sid: string): Buffer {
  const groupsIn = (text: string): string[] =>
    text.split(':').flatMap((group) => {
      if (group.includes('.')) return Buffer.from(group.split('.').map(Number)).toString('hex');
      return group === '' ? [] : group.padStart(4, '0');
    });
  const [head, tail = ''] = sid.split('::').map((half) => groupsIn(half).join(''));
  return Buffer.from(head + tail.padStart(SID_BITS / 4 - head.length, '0'), 'hex');
}

const maskOf = (bit: number): number => 0x80 >> (bit & 7);

/** Of a valid SID: a rule for senders that it breaks all the same. */
export function irregularity(sid: Srv6ServiceSid, { part }: LabelField): string | undefined {
  const { structure, transpositionLength: length = 0, transpositionOffset: offset = 0 } = sid;
  if (structure === undefined || length === 0) return undefined;
  if (length > structure[part]) return `${length} bits are transposed, but its ${part} has only ${structure[part]}`;
  const bytes = sidBytes(sid.sid);
  for (let bit = offset; bit < offset + length; bit++)
    if (bytes[bit >> 3] & maskOf(bit)) return "its transposed bits are not zero; the label's are taken in their place";
  return undefined;
}

/** For a valid SID, gives the whole SID of each route. The transposed bits are the highest of the label field. */
export function assembler(sid: Srv6ServiceSid): (field: LabelField) => string {
  const { transpositionLength: length = 0, transpositionOffset: offset = 0 } = sid;
  if (length === 0) return () => sid.sid;
  const bytes = sidBytes(sid.sid);
  return ({ bits, value }) => {
    for (let i = 0, bit = offset; i < length; i++, bit++) {
      if ((value >> (bits - 1 - i)) & 1) bytes[bit >> 3] |= maskOf(bit);
      else bytes[bit >> 3] &= ~maskOf(bit);
    }
    return ipv6At(bytes, 0);
  };
}
