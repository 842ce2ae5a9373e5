/** Above any real snap length, offloaded segments included. */
export const MAX_FRAME_SIZE = 16 << 20;

export interface Timestamp {
  seconds: number;
  nanoseconds: number;
  /** How many digits of the fraction the capture has. */
  digits: number;
}

/** `length` is the frame's size on the wire; `bytes` may be less. Neither counts the `fcsSize` bytes of a checksum. */
export type FrameSink = (
  bytes: Buffer,
  length: number,
  linkType: number,
  time: Timestamp | undefined,
  fcsSize?: number,
) => void;

/** Takes an input piece by piece. Both methods throw `InputError`, after passing on all that came before the fault. */
export interface ChunkParser {
  write(chunk: Buffer): void;
  /** The writer of a pipe has nothing more for now. */
  pause?(): void;
  end(): void;
}

export function withoutFcs(sink: FrameSink, fcsSize: number): FrameSink {
  if (fcsSize === 0) return sink;
  return (bytes, length, linkType, time) => {
    const size = Math.max(0, length - fcsSize);
    sink(bytes.subarray(0, size), size, linkType, time, length - size);
  };
}
