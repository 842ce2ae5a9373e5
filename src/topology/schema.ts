import { z } from 'zod';
import { uint } from '../protocols/schema.js';

export const resolved = z.object({
  from: z.string().describe('Where the link starts: a host name if one is advertised').optional(),
  to: z.string().describe('Where the segment ends').optional(),
  label: uint.describe('The label that the topology advertises').optional(),
  noSid: z
    .literal(true)
    .describe('The advertisement that would hold the SID was seen, and has none that fits')
    .optional(),
  withdrawn: z
    .literal(true)
    .describe('With noSid: the node, prefix or link was advertised, and no longer is')
    .optional(),
});

export type Resolved = z.infer<typeof resolved>;
