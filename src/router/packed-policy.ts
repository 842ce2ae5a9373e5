import type { SegmentList, SrPolicy } from '../protocols/sr-policy/schema.js';
import { readTunnels } from '../protocols/sr-policy/tunnel.js';
import { type DecodeOptions, Reader } from '../wire/reader.js';

// Decoded, the segments of a policy take ten times the room of their bytes. A table that holds every policy of an input
// keeps the bytes, and decodes them when a path is reported.

/** Where the value of a Tunnel Encapsulation attribute is. */
export interface TunnelBytes {
  bytes: Buffer;
  start: number;
  end: number;
  options: DecodeOptions;
}

const SOURCE = Symbol('source');

/** A path is asked for its lists several times in a row. */
let last: { source: TunnelBytes; lists: SegmentList[] | undefined } | undefined;

function segmentLists(this: { [SOURCE]: TunnelBytes }): SegmentList[] | undefined {
  const source = this[SOURCE];
  if (last?.source !== source) {
    const reader = new Reader(source.bytes, source.options);
    [reader.pos, reader.end] = [source.start, source.end];
    last = { source, lists: readTunnels(reader).policy?.segmentLists };
  }
  return last.lists;
}

const ON_DEMAND = { get: segmentLists, enumerable: true };

/** It reads as `policy` does, with its keys in the same order. */
export function packed(policy: SrPolicy, source: TunnelBytes): SrPolicy {
  const copy: Record<string | symbol, unknown> = { [SOURCE]: source };
  for (const key in policy)
    if (key === 'segmentLists') Object.defineProperty(copy, key, ON_DEMAND);
    else copy[key] = policy[key as keyof SrPolicy];
  return copy;
}
