import { z } from 'zod';
import { nodeFacts } from '../igp/schema.js';
import {
  address,
  envelope,
  findings,
  flagsAmong,
  float,
  hex,
  lettersAmong,
  oneOf,
  prefix,
  rawTlvs,
  repeats,
  uint,
  undecoded,
} from '../schema.js';
import { segment } from '../sr-policy/schema.js';
import { sidStructure } from '../sr-policy/segment-schema.js';
import { segmentTypes } from '../sr-policy/segments.js';
import { MESSAGE_TYPES } from './header.js';
import { OPERATIONAL_STATES } from './names.js';

const messageType = z.enum([...MESSAGE_TYPES, 'Unknown']);
const others = { ...undecoded, ...repeats };
const vendors = z.array(z.object({ enterprise: uint, data: hex, color: uint, preference: uint, ...others }).partial());

const answered = z
  .object({ type: messageType, ...envelope.pick({ file: true, frame: true, ordinal: true, line: true }).shape })
  .meta({ id: 'PcepAnswered', description: 'The earlier message that this answers' });

const hop = segment
  .extend({
    type: oneOf([...segmentTypes.keys(), 'prefix', 'interface', 'as', 'unknown']).describe(
      'For a segment, the letter of the like type in BGP',
    ),
    code: uint.describe('Of the subobject'),
    flags: lettersAmong('A V T F S C M').optional(),
    ...z
      .object({
        loose: z.literal(true),
        naiType: uint,
        index: uint.describe('A SID as an index into a label block'),
        prefix,
        as: uint,
      })
      .partial().shape,
  })
  .meta({ id: 'PcepSegment' });

const list = z
  .object({
    segments: z.array(hop),
    ...z
      .object({ weight: uint, pathId: uint, operational: oneOf(OPERATIONAL_STATES), ...flagsAmong('R'), ...others })
      .partial().shape,
  })
  .meta({ id: 'PcepSegmentList' });

const binding = z
  .object({
    bindingType: uint,
    ...flagsAmong('R'),
    label: uint,
    tc: uint,
    s: uint,
    ttl: uint,
    sid: address,
    behavior: uint,
    structure: sidStructure,
    raw: hex,
  })
  .partial();

const policyKeys = {
  color: uint,
  endpoint: address,
  protocolOrigin: uint.describe('10 PCEP, 20 BGP, 30 configuration'),
  originator: z.object({ as: uint, address }),
  discriminator: uint,
  preference: uint,
  policyName: z.string(),
  candidatePathName: z.string(),
};
const association = z.object({
  ...flagsAmong('R'),
  type: uint.describe('6 is SR Policy'),
  id: uint,
  source: address,
  ...z
    .object({
      ...policyKeys,
      policyNameRaw: hex,
      candidatePathNameRaw: hex,
      globalSource: uint,
      disjointness: lettersAmong('T P S N L'),
      unknownDisjointness: uint,
      disjointnessStatus: lettersAmong('T P S N L'),
      unknownDisjointnessStatus: uint,
      vendors,
      ...others,
    })
    .partial().shape,
});

const path = z
  .object({
    srpId: uint.describe('Ties an order to its answer; 0 is unsolicited'),
    srpFlags: lettersAmong('C R'),
    unknownSrpFlags: uint,
    requestId: uint,
    requestFlags: lettersAmong('F N E M D P S V O B R'),
    unknownRequestFlags: uint,
    requestPriority: uint,
    setupType: uint.describe('1 SR-MPLS, 3 SRv6; RSVP-TE if absent'),
    plspId: uint.describe("The headend's number for the path"),
    ...flagsAmong('P E F N C A R S D'),
    operational: oneOf(OPERATIONAL_STATES).describe('In a report'),
    removed: z.literal(true).describe('A report says that the path is gone, or an order that it shall go'),
    name: z.string(),
    nameRaw: hex,
    source: address,
    destination: address,
    lspId: uint,
    tunnelId: uint,
    extendedTunnelId: address,
    headend: address.describe('The source of the SR Policy association'),
    ...policyKeys,
    endpoint: address.describe("The association's, or else the destination"),
    priority: uint,
    enlp: uint,
    dropState: lettersAmong('D').describe('D: it is dropping traffic'),
    unknownDropState: uint,
    dropConfig: lettersAmong('D').describe('D: Drop-upon-invalid is on'),
    unknownDropConfig: uint,
    lspError: z.object({ code: uint, name: z.string().optional() }),
    databaseVersion: z.union([uint, z.string()]),
    speakerId: hex,
    bindingSid: binding.pick({ label: true, sid: true }).describe('The first of bindings that is not removed'),
    bindings: z.array(binding),
    associations: z.array(association),
    noPath: z.literal(true),
    noPathNature: uint,
    noPathFlags: lettersAmong('C'),
    unknownNoPathFlags: uint,
    noPathReasons: lettersAmong('S D U'),
    unknownNoPathReasons: uint,
    segmentLists: z.array(list).describe('One for each ERO'),
    recordedLists: z.array(list).describe('One for each RRO'),
    includeRoutes: z.array(list),
    excludeRoutes: z.array(list),
    bandwidth: float.describe('Bytes per second'),
    actualBandwidth: float,
    metrics: z.array(z.object({ ...flagsAmong('C B'), type: uint, value: float })),
    pathAttributes: z
      .object({
        excludeAny: uint,
        includeAny: uint,
        includeAll: uint,
        setupPriority: uint,
        holdingPriority: uint,
        ...flagsAmong('E L'),
        algorithm: uint,
        algorithmFlags: lettersAmong('S'),
        unknownAlgorithmFlags: uint,
        vendors,
        ...others,
      })
      .partial(),
    objectiveFunction: uint,
    optionalObjects: z.array(z.string()).describe('In a PCReq, the constraints whose P flag is clear'),
    ignoredObjects: z.array(z.string()).describe('Those with the I flag, which the PCE did not heed'),
    vendors,
    known: z
      .object({ name: z.string(), color: uint, endpoint: address })
      .partial()
      .describe('What only earlier messages say of the path'),
    answers: answered,
    ...others,
  })
  .partial()
  .meta({ id: 'PcepPath' });

const error = z.object({
  type: uint,
  value: uint,
  ...z
    .object({
      typeName: z.string(),
      valueName: z.string(),
      srpIds: z.array(uint).describe('Of the orders that it refuses'),
      answers: z.array(answered),
      missingRequestId: uint,
      bindings: z.array(binding),
      ...others,
    })
    .partial().shape,
});

const offer = z
  .object({
    stateful: lettersAmong('C PD B P M N F D T I S U').describe('U: updates; I: initiation'),
    unknownStateful: uint,
    setupTypes: z.array(uint),
    sr: z.object({ ...flagsAmong('S N X'), msd: uint }),
    srv6: z.object({ ...flagsAmong('S N'), msds: nodeFacts.shape.msds }),
    associationTypes: z.array(uint),
    srPolicy: lettersAmong('L I E P'),
    unknownSrPolicy: uint,
    multipath: z.object({ maxPaths: uint, ...flagsAmong('C F O B W') }),
    objectiveFunctions: z.array(uint),
    databaseVersion: z.union([uint, z.string()]),
    speakerId: hex,
    vendors,
    ...others,
  })
  .partial()
  .extend({ version: uint, keepalive: uint.describe('Seconds'), deadTimer: uint, sessionId: uint });

export const pcepRecord = z.object({
  kind: z.literal('pcep'),
  ...envelope.shape,
  type: messageType,
  length: uint,
  ...z
    .object({
      open: offer.describe('Of a PCEP Open, or what a PCErr proposes'),
      paths: z.array(path),
      errors: z.array(error),
      notifications: z.array(
        z.object({ type: uint, value: uint, name: z.string().optional(), overloadSeconds: uint.optional(), ...others }),
      ),
      synchronizations: z.array(z.object({ ...flagsAmong('S N L'), requestIds: z.array(uint) })),
      close: z.object({ reason: uint, name: z.string().optional(), ...others }),
      unknownObjects: z
        .array(rawTlvs.element.extend({ objectType: uint }))
        .describe('PCEP objects that were not decoded'),
    })
    .partial().shape,
  findings,
});

export type PcepRecord = z.infer<typeof pcepRecord>;
export type PcepPath = z.infer<typeof path>;
export type PcepList = z.infer<typeof list>;
export type PcepSegment = z.infer<typeof hop>;
export type PcepError = z.infer<typeof error>;
export type PcepOffer = z.infer<typeof offer>;
export type Association = z.infer<typeof association>;
export type Binding = z.infer<typeof binding>;
export type Answered = z.infer<typeof answered>;
export type Vendor = z.infer<typeof vendors>[number];
