// The page's script reads this too, so it may import nothing.

export type AddressPair = [source: string, destination: string];

/** Of the frame that completed a message. */
export interface Headers {
  /** Absent if the frame was rebuilt from text. */
  length?: number;
  /** Seconds since the first frame, with nine decimals. */
  elapsed?: string;
  /** Outermost first. */
  ip: AddressPair[];
  ipv6: AddressPair[];
  tcp?: { ports: [source: number, destination: number]; stream: number };
}

/** The key of a record's trace. JSON leaves a symbol out. */
export const TRACE = Symbol('trace');

export const headersOf = (record: object): Headers | undefined =>
  (record as { [TRACE]?: { headers: Headers } })[TRACE]?.headers;
