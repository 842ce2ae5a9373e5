import { z } from 'zod';
import { address, flagsAmong, hex, linkEnds, oneOf, uint } from '../schema.js';

export const sidStructure = z
  .object({ block: uint, node: uint, function: uint, argument: uint })
  .meta({ id: 'SidStructure', description: 'Sizes of the parts of an SRv6 SID, in bits' });

export const srv6Sid = { sid: address, behavior: uint.describe('SRv6 endpoint behavior'), structure: sidStructure };
export const labelEntry = { label: uint.describe('MPLS label'), tc: uint, s: uint, ttl: uint };
export const addressKeys = { node: address, localNode: address, remoteNode: address, ...linkEnds };

/** The letters come from the table of segment types, whose entries need the `Segment` type. */
export const segmentAmong = (letters: Iterable<string>) =>
  z
    .object({
      type: oneOf([...letters, 'unknown']).describe('The letter of the segment type, or "unknown"'),
      code: uint,
      ...z
        .object({
          ...flagsAmong('V A S B'),
          algorithm: uint.describe('SR algorithm; absent where a receiver must ignore it'),
          ...addressKeys,
          ...labelEntry,
          ...srv6Sid,
          malformed: z.literal(true),
          raw: hex,
        })
        .partial().shape,
    })
    .meta({ id: 'Segment' });

export type SidStructure = z.infer<typeof sidStructure>;
export type Segment = z.infer<ReturnType<typeof segmentAmong>>;
