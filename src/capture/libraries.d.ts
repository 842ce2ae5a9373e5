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

declare module 'unbzip2-stream/lib/bzip2.js' {
  type ReadBits = (count: number | null) => number;
  const bzip2: {
    /** Gives the level, from 1 to 9. */
    header(read: ReadBits): number;
    /** Decodes a block and gives the stream's checksum so far, or reads the end of the stream and gives null. */
    decompress(
      read: ReadBits,
      write: (byte: number) => void,
      work: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
