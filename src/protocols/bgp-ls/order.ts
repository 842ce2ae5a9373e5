import { u16At } from '../../wire/octets.js';

const HEADER_SIZE = 4;
const NODE_DESCRIPTORS = [256, 257];

interface OrderFault {
  at: number;
  length: number;
  message: string;
}

/** The first descriptor that breaks the order of RFC 9552 §5.1 and §5.2.1.4. Their lengths must be sound. */
export function orderFault(bytes: Buffer, start: number, end: number, isInNode = false): OrderFault | undefined {
  for (let at = start, previous = start; at < end; ) {
    const [type, previousType] = [u16At(bytes, at), u16At(bytes, previous)];
    const next = at + HEADER_SIZE + u16At(bytes, at + 2);
    const fault = (message: string): OrderFault => ({ at, length: next - at, message });
    if (type < previousType) return fault(`TLV ${type} follows TLV ${previousType}; descriptors must ascend by type`);
    if (at > start && type === previousType) {
      if (isInNode) return fault(`TLV ${type} appears twice in one node descriptor`);
      // The length comes before the value, so the bytes sort as the RFC asks.
      if (bytes.compare(bytes, previous, at, at, next) < 0)
        return fault(`the TLVs ${type} must ascend by length, then by value`);
    }
    const inner = !isInNode && NODE_DESCRIPTORS.includes(type) && orderFault(bytes, at + HEADER_SIZE, next, true);
    if (inner) return inner;
    previous = at;
    at = next;
  }
  return undefined;
}
