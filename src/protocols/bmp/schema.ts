import { z } from 'zod';

import { address, envelope, findings, flagsAmong, hex, oneOf, peerInstance, uint } from '../schema.js';
import { BMP_TYPES } from './header.js';
import { DOWN_REASONS } from './message.js';

const peer = z.object({
  ...peerInstance.shape,
  ...flagsAmong('V L A O F'),
  address,
  as: uint,
  routerId: address,
  seconds: uint,
  microseconds: uint,
});

export const bmpRecord = z.object({
  kind: z.literal('bmp'),
  ...envelope.shape,
  type: z.enum([...BMP_TYPES, 'UNKNOWN']),
  length: uint,
  ...z
    .object({
      peer,
      localAddress: address,
      localPort: uint,
      remotePort: uint,
      reason: uint,
      reasonName: oneOf(Object.values(DOWN_REASONS)),
      information: z.array(
        z.object({ code: uint, name: z.string().optional(), text: z.string().optional(), raw: hex.optional() }),
      ),
      statistics: z.array(
        z.object({
          code: uint,
          name: z.string().optional(),
          value: z.union([uint, z.string()]).optional(),
          raw: hex.optional(),
        }),
      ),
    })
    .partial().shape,
  findings,
});

export type BmpPeer = z.infer<typeof peer>;
export type BmpRecord = z.infer<typeof bmpRecord>;
