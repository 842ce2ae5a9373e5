import type { Timestamp } from '../capture/frame.js';
import type { Side } from '../net/tcp-connection.js';

/** One end of a BGP connection that is to be made up. */
export interface Peer {
  address: Buffer;
  port: number;
  as: number;
  routerId: string;
  holdTime: number;
  /** Encoded capabilities to offer beside those that the messages need. */
  capabilities: Buffer[];
  /** Families to offer, by `familyKey`. */
  families: Set<number>;
  /** Those in which it sends path identifiers. */
  pathIdFamilies: Set<number>;
  /** Those in which it sends IPv4 routes with IPv6 next hops. */
  ipv6NextHopFamilies: Set<number>;
  /** Those in which it sends several labels on a route. */
  labelStackFamilies: Set<number>;
}

/** The parts of a peer that fill as its messages are noted. */
export function emptyOffer(): Omit<Peer, 'address' | 'port' | 'as' | 'routerId' | 'holdTime'> {
  return {
    capabilities: [],
    families: new Set(),
    pathIdFamilies: new Set(),
    ipv6NextHopFamilies: new Set(),
    labelStackFamilies: new Set(),
  };
}

export interface Connection {
  /** The first one connects. */
  peers: [Peer, Peer];
  segmentSize: number;
}

export interface BgpStep {
  kind: 'bgp';
  connection: Connection;
  from: Side;
  bytes: Buffer;
  time?: Timestamp;
  /** Wrong on purpose. */
  tcpChecksum?: number;
  ipChecksum?: number;
}

export interface FrameStep {
  kind: 'frame';
  bytes: Buffer;
  time?: Timestamp;
}

/** What to put in a capture, in order. Steps without a time follow each other by a millisecond. */
export interface Script {
  start: Timestamp;
  steps: (BgpStep | FrameStep)[];
}

export const DEFAULT_START: Timestamp = { seconds: Date.UTC(2026, 0, 1) / 1000, nanoseconds: 0, digits: 6 };
export const DEFAULT_AS = 64500;
export const DEFAULT_HOLD_TIME = 90;
export const DEFAULT_SEGMENT_SIZE = 1440;
export const CLIENT_PORT = 40000;

export function defaultAddress(side: Side, size = 4): string {
  return size === 4 ? `192.0.2.${side + 1}` : `2001:db8::${side + 1}`;
}
