import { z } from 'zod';
import { actions, severities } from '../wire/finding.js';
import { PATH_REASONS, PATH_STATES } from './bmp/path-status-names.js';

// The schemas are the one description of the JSON: the types, the JSON Schema and the filter's field names come
// from them. Decoders import only their types, so zod is not loaded to read a capture.

export const uint = z.int().min(0).meta({ id: 'Unsigned' });
export const address = z.string().meta({ id: 'Address', description: 'An IPv4 or IPv6 address' });
export const prefix = z.string().meta({ id: 'Prefix', description: 'An IPv4 or IPv6 prefix' });
export const hex = z
  .string()
  .regex(/^([0-9a-f]{2})*$/)
  .describe('Bytes in hex');
// Not an enum: TypeScript would write its key -Infinity into the declarations as an expression, which is invalid.
export const float = z.union([z.number(), z.literal(['NaN', 'Infinity', '-Infinity'])]);

/** An enum in the JSON Schema, so that filters can check a literal, but a plain string to the decoders. */
export const oneOf = (choices: Iterable<string>) => z.string().meta({ enum: [...new Set(choices)] });

/** Likewise for text of one shape. The examples are what a filter's error shows. */
export const shapedLike = (pattern: string, examples: string[]) =>
  z.string().meta({ pattern: `^(${pattern})$`, examples });

/** `defined` has a space between letters. */
export const lettersAmong = (defined: string) =>
  z.array(oneOf(defined.split(' '))).describe('Letters of the defined flags that are set');
export const flagsAmong = (defined: string) => ({
  flags: lettersAmong(defined),
  unknownFlags: uint.describe('Mask of the unassigned flags that are set').optional(),
});

export const linkEnds = z
  .object({ localAddress: address, remoteAddress: address, localInterfaceId: uint, remoteInterfaceId: uint })
  .partial().shape;

export const rawTlvs = z.array(
  z
    .object({ code: uint, name: z.string().optional(), malformed: z.literal(true).optional(), raw: hex })
    .meta({ id: 'RawTlv' }),
);
export const undecoded = { unknown: rawTlvs.describe('TLVs that were not decoded').optional() };
export const repeats = {
  repeated: rawTlvs.describe('Later instances of TLVs of which only the first counts').optional(),
};

export const finding = z
  .object({
    id: z.string().meta({ id: 'FindingId', description: 'Stable name of the rule' }),
    severity: z.enum(severities),
    message: z.string().describe('What was found'),
    advice: z.string().describe('What to change'),
    reference: z.string().describe('The section that the rule rests on'),
    action: z.enum(actions).describe('What the receiver does about it').optional(),
    offset: uint.describe('First byte, counted from the start of the message').optional(),
    length: uint.optional(),
  })
  .meta({ id: 'Finding' });
export const findings = z.array(finding);

export const view = z
  .enum(['pre-policy', 'post-policy', 'loc-rib', 'out-pre-policy', 'out-post-policy'])
  .describe('The table of the monitored router that BMP took the UPDATE from');
export type View = z.infer<typeof view>;

export const peerInstance = z.object({
  type: uint.describe('0 global, 1 RD instance, 2 local, 3 Loc-RIB'),
  flags: lettersAmong('V L A O F'),
  rd: z.string().describe('The peer distinguisher, unless it is zero').optional(),
});

export const time = z.string().meta({ id: 'Time', description: 'ISO 8601, UTC, at the precision of the capture' });

const pathStatus = z.object({
  routes: z.array(uint).describe('Which routes of the UPDATE, counted from 1; absent for all of them').optional(),
  status: z.array(z.enum(PATH_STATES)),
  unknownStatus: uint.describe('Mask of the unassigned bits that are set').optional(),
  reason: uint.optional(),
  reasonName: oneOf(Object.values(PATH_REASONS)).optional(),
  probable: z.literal(true).describe('Only its shape says that the TLV is a path status').optional(),
});
export type PathStatus = z.infer<typeof pathStatus>;

const ribEntry = z.object({
  rebuilt: z.literal(true).describe('The UPDATE, with its length and bytes, was made from the entry and never sent'),
  collector: address.describe('The BGP Identifier of the router that wrote the dump').optional(),
  sequence: uint,
  originated: time.describe('When the router learned the route').optional(),
  local: z.literal(true).describe("It is the router's own route").optional(),
  peerIndex: uint.optional(),
  peerAs: uint.optional(),
  peerId: address.optional(),
});
export type RibEntry = z.infer<typeof ribEntry>;

export const envelope = z
  .object({
    file: z.string().describe('The input, when there are several'),
    frame: uint.describe('The frame that completed the message, counted within its file'),
    ordinal: uint.describe('Position of the message in an input that has no frames'),
    line: uint.describe('In text, the line where the bytes start'),
    time,
    log: z
      .object({ time: z.string().describe('As it is written'), peer: address })
      .partial()
      .describe('In text, what the words around the bytes say of them'),
    src: address,
    srcPort: uint,
    dst: address,
    dstPort: uint,
    stream: uint.describe('Number of the BGP or BMP connection, from 0'),
    via: z.enum(['bmp', 'mrt']).describe('What carried the BGP message'),
    view,
    peer: peerInstance.describe('The monitored peer of a message from BMP'),
    tableName: z.string().describe('The VRF or table, as BMP or a table dump names it'),
    pathStatus: z.array(pathStatus).describe('What the router says over BMP that it has made of the routes'),
    ribEntry: ribEntry.describe('The entry of an MRT table dump that an UPDATE stands for'),
  })
  .partial();
export type Envelope = z.infer<typeof envelope>;
