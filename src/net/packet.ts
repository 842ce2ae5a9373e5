import { NO_BYTES } from '../wire/octets.js';

/** A frame while its layers are peeled off. One object serves all frames; nothing may keep it. */
export class Packet {
  bytes = NO_BYTES;
  /** Where the next layer starts. */
  at = 0;
  /** Where it ends on the wire, which is past `bytes` if the capture cut the frame. */
  end = 0;
  /** The addresses of the innermost IP header; the size is 0 if there is none. */
  addressSize = 0;
  sourceAt = 0;
  destinationAt = 0;
  /** The IP protocol of the next layer. */
  protocol = 0;
  fragmentId = 0;
  fragmentOffset = 0;
  hasMoreFragments = false;

  /** `onIp` hears of each IP header, once its addresses are set. */
  constructor(readonly onIp?: (packet: Packet) => void) {}

  reset(bytes: Buffer, length: number): this {
    this.bytes = bytes;
    this.at = 0;
    this.end = length;
    this.addressSize = 0;
    return this;
  }

  has(size: number): boolean {
    return this.at + size <= this.end && this.at + size <= this.bytes.length;
  }

  /** Passes over a header, and says what comes next. */
  skip(size: number, next: string): string {
    if (!this.has(size)) return CUT_SHORT;
    this.at += size;
    return next;
  }

  /** What the capture has of the next layer. */
  payload(): Buffer {
    return this.bytes.subarray(this.at, this.end);
  }
}

/** Reads one header. It returns the name of the next layer or, if none can be read, what to count the frame as. */
export type Layer = (packet: Packet) => string;

export const TCP = 'TCP';
export const OSPF = 'OSPF';
export const ISIS = 'IS-IS';
export const FRAGMENT = 'IP fragment';
export const CUT_SHORT = 'with cut or damaged headers';
export const TOO_DEEP = 'nested too deeply';
