import { z } from 'zod';
import { address, flagsAmong, float, hex, lettersAmong, repeats, uint, undecoded } from '../schema.js';
import { segment } from '../sr-policy/schema.js';
import { sidStructure } from '../sr-policy/segment-schema.js';

// What a headend reports of a candidate path (RFC 9857).

export const reportedPathId = z
  .object({
    protocolOrigin: uint.describe('1 PCEP, 2 BGP, 3 configuration; 10, 20 and 30 the same, reported by a PCE'),
    ...flagsAmong('E O'),
    endpoint: address,
    color: uint,
    originator: z.object({ as: uint, address }),
    discriminator: uint,
  })
  .describe('The candidate path that a headend reports on');

const aboutSrv6Sid = z
  .object({ behavior: uint, behaviorAlgorithm: uint, structure: sidStructure, ...undecoded })
  .partial();
const bindingSids = z
  .object({
    label: uint,
    sid: address,
    specifiedLabel: uint.describe('The one that was asked for'),
    specifiedSid: address,
  })
  .partial();
const bindingSid = bindingSids.extend(flagsAmong('D B U L F'));
const srv6BindingSid = bindingSids
  .pick({ sid: true, specifiedSid: true })
  .extend(flagsAmong('B U F'))
  .extend(aboutSrv6Sid.shape);

const reportedSegment = segment.omit({ code: true, tc: true, s: true, ttl: true, malformed: true }).extend({
  segmentType: uint.describe('Its code in BGP-LS, where the type is unknown').optional(),
  ...flagsAmong('S E V R A'),
  ...aboutSrv6Sid.shape,
});

const metric = z.object({
  type: uint.describe('0 IGP, 1 minimum delay, 2 TE, 3 hops, 4 SIDs'),
  ...flagsAmong('O M A B V'),
  ...z.object({ margin: uint, bound: uint, value: uint }).partial().shape,
});

const reportedList = z.object({
  ...flagsAmong('D E C V R F A T M'),
  weight: uint,
  segments: z.array(reportedSegment),
  ...z
    .object({
      mtId: uint,
      algorithm: uint,
      metrics: z.array(metric),
      bandwidth: float.describe('Bytes per second'),
      id: uint,
      ...undecoded,
      ...repeats,
    })
    .partial().shape,
});

const groupId = z
  .object({ id: uint, association: hex.describe('A PCEP ASSOCIATION object in place of the ID') })
  .partial();
const affinity = z.object({ excludeAny: hex, includeAny: hex, includeAll: hex }).partial();
const disjointGroup = groupId.extend({
  ...flagsAmong('S N L F I'),
  status: lettersAmong('S N L F I X'),
  unknownStatus: uint.optional(),
});
const bidirectionalGroup = groupId.extend(flagsAmong('R C'));

const constraints = z.object({
  ...flagsAmong('D P U A T S F H'),
  mtId: uint,
  algorithm: uint,
  ...z
    .object({
      affinity,
      srlgs: z.array(uint).describe('Those that the path avoids'),
      bandwidth: float.describe('Bytes per second'),
      disjointGroup,
      bidirectionalGroup,
      metrics: z.array(metric),
      ...undecoded,
      ...repeats,
    })
    .partial().shape,
});

export const reportedPath = z
  .object({
    priority: uint,
    ...flagsAmong('S A B E V O D C I T U'),
    preference: uint,
    policyName: z.string(),
    policyNameRaw: hex,
    candidatePathName: z.string(),
    candidatePathNameRaw: hex,
    bindingSid,
    srv6BindingSids: z.array(srv6BindingSid),
    constraints,
    segmentLists: z.array(reportedList),
  })
  .partial()
  .describe('The state of a candidate path, as its headend reports it');

export type ReportedPathId = z.infer<typeof reportedPathId>;
export type ReportedPath = z.infer<typeof reportedPath>;
export type ReportedBindingSid = z.infer<typeof bindingSid>;
export type ReportedList = z.infer<typeof reportedList>;
export type ReportedSegment = z.infer<typeof reportedSegment>;
export type ReportedMetric = z.infer<typeof metric>;
export type ReportedConstraints = z.infer<typeof constraints>;
export type Affinity = z.infer<typeof affinity>;
export type DisjointGroup = z.infer<typeof disjointGroup>;
export type BidirectionalGroup = z.infer<typeof bidirectionalGroup>;
