import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TCP_FLAGS } from '../src/net/tcp-connection.js';
import { uintBytes } from '../src/wire/octets.js';
import { network, policiesOverNetwork } from './network.js';
import { CaptureFile, Flow, seeded } from './traffic.js';

const SEED = 20260101;
const SEGMENT_SIZE = 1448;

const hex = (text: string): Buffer => Buffer.from(text.replaceAll(' ', ''), 'hex');
const sized = (head: string, lengthSize: number, ...parts: Buffer[]): Buffer => {
  const value = Buffer.concat(parts);
  return Buffer.concat([hex(head), uintBytes(value.length, lengthSize), value]);
};
const message = (type: number, body: Buffer): Buffer =>
  Buffer.concat([Buffer.alloc(16, 0xff), uintBytes(19 + body.length, 2), Buffer.of(type), body]);
const open = (side: number): Buffer =>
  message(1, hex(`04 fbf4 005a c000020${side + 1} 14 0212 010400010049 010400020049 41040000fbf4`));

/** Distinct policies, half SR-MPLS and half SRv6, with one to three lists of two to six segments. */
function* updates(count: number): Generator<Buffer> {
  const random = seeded(SEED);
  const label = (): Buffer => Buffer.concat([hex('0106 0000'), uintBytes(random(16000, 99999) * 4096 + 255, 4)]);
  const sid = (): Buffer =>
    Buffer.concat([hex('0d12 0000 20010db8'), uintBytes(random(1, 0xffff), 2), uintBytes(random(1, 0xfff), 2)], 20);
  for (let index = 0; index < count; index++) {
    const segment = random(0, 1) === 0 ? label : sid;
    const lists = Array.from({ length: random(1, 3) }, () =>
      sized(
        '80',
        2,
        hex('00 0906 0000'),
        uintBytes(random(1, 100), 4),
        ...Array.from({ length: random(2, 6) }, segment),
      ),
    );
    const policy = sized(
      '000f',
      2,
      hex('0c06 0000'),
      uintBytes(random(1, 1000), 4),
      hex('0d06 0000'),
      uintBytes((24000 + index) * 4096, 4),
      sized('81', 2, Buffer.from(`\0path-${index}`)),
      ...lists,
    );
    const route = Buffer.concat([
      hex('800e16 0001 49 04 c0000201 00 60'),
      uintBytes(random(1, 9), 4),
      uintBytes(1 + (index % 1000), 4),
      uintBytes(0x0a000001 + Math.floor(index / 1000), 4),
    ]);
    yield message(
      2,
      sized('0000', 2, route, hex('40010100 400200 40050400000064 c010080102c00002020000'), sized('d017', 2, policy)),
    );
  }
}

function* session(flow: Flow): Generator<Buffer> {
  yield* flow.handshake();
  for (const side of [0, 1] as const) yield flow.data(side, open(side));
  for (const side of [0, 1] as const) yield flow.data(side, message(4, Buffer.alloc(0)));
}

/** One UPDATE to a segment, with the peer acknowledging every sixteenth unless it is silent. */
function* connection(
  count: number,
  rearrange = (frames: Iterable<Buffer>) => frames,
  isAcknowledged = true,
): Generator<Buffer> {
  const flow = new Flow(0, [40000, 179]);
  yield* session(flow);
  function* frames(): Generator<Buffer> {
    let sent = 0;
    for (const update of updates(count)) {
      yield flow.data(0, update);
      if (isAcknowledged && ++sent % 16 === 0) yield flow.frame(1, TCP_FLAGS.ack);
    }
  }
  yield* rearrange(frames());
}

function* shortConnections(count: number): Generator<Buffer> {
  let number = 0;
  for (const update of updates(count)) {
    const flow = new Flow(number++, [40000, 179]);
    yield* session(flow);
    yield* [
      flow.data(0, update),
      flow.frame(0, TCP_FLAGS.fin | TCP_FLAGS.ack),
      flow.frame(1, TCP_FLAGS.fin | TCP_FLAGS.ack),
    ];
  }
}

/** Connections whose start was not captured. Of three frames, one is full, one a bare ACK and one has a few bytes. */
function* otherTraffic(frames: number): Generator<Buffer> {
  const random = seeded(SEED);
  const noise = Buffer.from(Array.from({ length: 1 << 20 }, () => random(0, 255)));
  const flows = Array.from({ length: 500 }, (_, number) => new Flow(number, [20000 + number, 443]));
  for (let sent = 0; sent < frames; sent++) {
    const [flow, start] = [flows[random(0, flows.length - 1)], random(0, noise.length - SEGMENT_SIZE)];
    const size = [SEGMENT_SIZE, 0, random(1, 40)][sent % 3];
    yield size === 0 ? flow.frame(0, TCP_FLAGS.ack) : flow.data(1, noise.subarray(start, start + size));
  }
}

const KINDS = {
  updates: (count: number) => connection(count),
  hole: (count: number) => connection(count, (frames) => [...frames].slice(1), false),
  reversed: (count: number) => connection(count, (frames) => [...frames].reverse(), false),
  connections: shortConnections,
  other: otherTraffic,
};

/** These come as whole files. */
const CRAFTED = { network, walks: policiesOverNetwork };

export type CaptureKind = keyof typeof KINDS | keyof typeof CRAFTED;

function write(path: string, kind: CaptureKind, size: number): void {
  if (kind === 'network' || kind === 'walks') {
    writeFileSync(path, CRAFTED[kind](size));
    return;
  }
  const file = new CaptureFile(path);
  for (const frame of KINDS[kind](size)) file.add(frame);
  file.close();
}

/** The path of a capture in `folder`, made if it is not there yet. */
export function capture(folder: string, kind: CaptureKind, size: number): string {
  const path = join(folder, `${kind}-${size}.pcap`);
  if (existsSync(path)) return path;
  write(`${path}.part`, kind, size);
  renameSync(`${path}.part`, path);
  return path;
}
