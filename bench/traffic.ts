import { closeSync, openSync, writeSync } from 'node:fs';
import { ipFrame } from '../src/craft/packets.js';
import { IP_PROTOCOLS } from '../src/net/ip.js';
import { TCP_FLAGS } from '../src/net/tcp-connection.js';
import { uintBytes } from '../src/wire/octets.js';

/** Marsaglia's xorshift. Returns whole numbers from `low` to `high`. */
export function seeded(seed: number): (low: number, high: number) => number {
  let state = seed;
  return (low, high) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return low + ((state >>> 0) % (high - low + 1));
  };
}

/** Writes a pcap piece by piece, since the largest is several hundred megabytes. */
export class CaptureFile {
  private readonly descriptor: number;
  private pending: Buffer[] = [];
  private frames = 0;

  constructor(path: string) {
    this.descriptor = openSync(path, 'w');
    this.pending.push(Buffer.from('d4c3b2a10200040000000000000000000000040001000000', 'hex'));
  }

  add(frame: Buffer): void {
    const microseconds = this.frames++ * 37;
    const header = [1767225600 + Math.floor(microseconds / 1e6), microseconds % 1e6, frame.length, frame.length];
    this.pending.push(Buffer.concat(header.map((word) => uintBytes(word, 4))).swap32(), frame);
    if (this.pending.length > 10_000) this.flush();
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  private flush(): void {
    writeSync(this.descriptor, Buffer.concat(this.pending));
    this.pending = [];
  }
}

/** Makes the frames of one TCP connection. The caller may drop or reorder them. */
export class Flow {
  private readonly next = [1000, 5000];
  private readonly addresses: Buffer[];

  constructor(
    number: number,
    private readonly ports: [number, number],
  ) {
    this.addresses = [uintBytes(0x0a000001 + number, 4), Buffer.of(192, 0, 2, 2)];
  }

  frame(from: 0 | 1, flags: number, payload: Buffer = Buffer.alloc(0)): Buffer {
    const { ports, next, addresses } = this;
    const header = Buffer.concat(
      [
        uintBytes(ports[from], 2),
        uintBytes(ports[1 - from], 2),
        uintBytes(next[from], 4),
        uintBytes(next[1 - from], 4),
        Buffer.of(0x50, flags, 0xff, 0xff),
      ],
      20,
    );
    next[from] += payload.length + (flags & (TCP_FLAGS.syn | TCP_FLAGS.fin) ? 1 : 0);
    return ipFrame(addresses[from], addresses[1 - from], IP_PROTOCOLS.tcp, Buffer.concat([header, payload]));
  }

  data(from: 0 | 1, payload: Buffer): Buffer {
    return this.frame(from, TCP_FLAGS.psh | TCP_FLAGS.ack, payload);
  }

  handshake(): Buffer[] {
    return [this.frame(0, TCP_FLAGS.syn), this.frame(1, TCP_FLAGS.syn | TCP_FLAGS.ack), this.frame(0, TCP_FLAGS.ack)];
  }
}
