import { bytes, hex, int, ip, KEEPALIVE, open, SR_FAMILIES, sized, sizeOf } from './bgp.js';

export const ethernet = (type, ...payload) => hex('020000000002 020000000001', int(type, 2), ...payload);
export const ipv4 = (protocol, payload, { src = '192.0.2.1', dst = '192.0.2.2', fragment = 0, id = 1 } = {}) =>
  hex(
    '4500',
    int(20 + sizeOf(payload), 2),
    int(id, 2),
    int(fragment, 2),
    '40',
    int(protocol, 1),
    '0000',
    ip(src),
    ip(dst),
    payload,
  );
export const ipv6 = (next, payload, src, dst) =>
  hex('60000000', int(sizeOf(payload), 2), int(next, 1), '40', src, dst, payload);
export const udp = (port, payload) => hex('c000', int(port, 2), int(8 + sizeOf(payload), 2), '0000', payload);
export const tcp = (ports, sequence, acknowledgement, flags, payload = '') =>
  hex(
    ports.map((port) => int(port, 2)),
    int(sequence >>> 0, 4),
    int(acknowledgement >>> 0, 4),
    '50',
    int(flags, 1),
    'ffff 0000 0000',
    payload,
  );

export const [FIN, SYN, RST, ACK] = [1, 2, 4, 16];

/** Makes the IP packets of one connection. Side 0 is the controller and side 1 the headend. */
export class Flow {
  constructor({ addresses = ['192.0.2.1', '192.0.2.2'], ports = [40000, 179], start = 1000 } = {}) {
    Object.assign(this, { addresses, ports, next: [start, 5000] });
  }

  send(side, payload = '', flags = ACK) {
    const { addresses, ports, next } = this;
    const segment = tcp([ports[side], ports[1 - side]], next[side], next[1 - side], flags, payload);
    next[side] += sizeOf(payload) + (flags & (SYN | FIN) ? 1 : 0);
    return ipv4(6, segment, { src: addresses[side], dst: addresses[1 - side] });
  }

  handshake() {
    return [this.send(0, '', SYN), this.send(1, '', SYN | ACK), this.send(0)];
  }

  /** Seven frames, so the first UPDATE is frame 8. */
  establish(controller = {}, headend = {}) {
    const opens = [open({ id: this.addresses[0], ...controller }), open({ id: this.addresses[1], ...headend })];
    return [
      ...this.handshake(),
      this.send(0, opens[0]),
      this.send(1, opens[1]),
      this.send(0, KEEPALIVE),
      this.send(1, KEEPALIVE),
    ];
  }
}

export const START = 1767225600;

/** Frames a millisecond apart. The link type is raw IP unless given. */
export function pcap(
  frames,
  { link = 101, snap = Number.POSITIVE_INFINITY, magic = 'a1b2c3d4', isLittle = true, start = START } = {},
) {
  const words = (...values) =>
    isLittle ? bytes(values.map((value) => int(value, 4))).swap32() : bytes(values.map((value) => int(value, 4)));
  const records = frames.flatMap((frame, index) => {
    const whole = bytes(frame);
    const kept = whole.subarray(0, snap);
    return [words(start + Math.floor(index / 1000), (index % 1000) * 1000, kept.length, whole.length), kept];
  });
  return Buffer.concat([
    words(Number.parseInt(magic, 16), isLittle ? 0x00040002 : 0x00020004, 0, 0, 65535, link),
    ...records,
  ]);
}

/** A connection with OPENs and these messages. One given as [1, message] is the headend's. */
export function session(messages, controller, headend) {
  const flow = new Flow();
  return pcap([
    ...flow.establish(controller, headend),
    ...messages.map((each) => (Array.isArray(each) ? flow.send(...each) : flow.send(0, each))),
  ]);
}

/** The last two arguments of `session`, for OPENs that both offer more than SR Policy. */
export const offering = (more) => Array(2).fill({ capabilities: `${SR_FAMILIES} ${more}` });

const padded = (content) => hex(content).padEnd(Math.ceil(sizeOf(content) / 4) * 8, '0');
/** A big-endian pcapng block. */
export function block(type, ...body) {
  const length = int(12 + sizeOf(padded(hex(...body))), 4);
  return hex(int(type, 4), length, padded(hex(...body)), length);
}
export const SECTION = block(0x0a0d0d0a, '1a2b3c4d 00010000 ffffffffffffffff');
export const option = (code, value) => hex(int(code, 2), int(sizeOf(value), 2), padded(value));
export const interfaceBlock = (link, ...options) => block(1, int(link, 2), '0000 00000000', ...options);
export const packetBlock = (id, ticks, frame) =>
  block(6, int(id, 4), int(ticks, 8), int(sizeOf(frame), 4), int(sizeOf(frame), 4), frame);

export const bmp = (type, ...body) => hex('03', int(6 + sizeOf(...body), 4), int(type, 1), ...body);
export const bmpPeer = (flags = 0) =>
  hex(
    '00',
    int(flags, 1),
    '00'.repeat(20),
    ip('198.51.100.1'),
    int(64500, 4),
    ip('192.0.2.1'),
    int(START, 4),
    int(5, 4),
  );
export const peerUp = (sent, received) =>
  bmp(3, bmpPeer(), '00'.repeat(12), ip('198.51.100.2'), '00b3 9c40', sent, received);
export const mrt = (type, subtype, ...body) => hex(int(START, 4), int(type, 2), int(subtype, 2), sized(4, ...body));
export const mrtPeer = (asSize = 4) =>
  hex(int(64500, asSize), int(64500, asSize), '0000 0001', ip('198.51.100.1'), ip('198.51.100.2'));
