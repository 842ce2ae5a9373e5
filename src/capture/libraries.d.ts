// The parts that srdissect uses of two libraries that ship no types.

declare module 'pcap-parser' {
  import type { EventEmitter } from 'node:events';

  export interface PacketHeader {
    timestampSeconds: number;
    timestampMicroseconds: number;
    capturedLength: number;
    originalLength: number;
  }
  export interface Parser {
    /** What it has not parsed yet. */
    buffer: Buffer | null;
    on(event: 'globalHeader', listener: (header: { linkLayerType: number }) => void): void;
    on(event: 'packetHeader', listener: (header: PacketHeader) => void): void;
    on(event: 'packetData', listener: (data: Buffer) => void): void;
    on(event: 'error', listener: (error: Error) => void): void;
  }
  export function parse(input: EventEmitter & { pause(): void; resume(): void }): Parser;
}

declare module 'unbzip2-stream' {
  export default function unbzip2(): NodeJS.ReadWriteStream;
}
