import { z } from 'zod';
import { address, flagsAmong, float, hex, repeats, uint, undecoded } from '../schema.js';
import { addressKeys, labelEntry, segmentAmong, srv6Sid } from './segment-schema.js';
import { segmentTypes } from './segments.js';

export const segment = segmentAmong(segmentTypes.keys());
export const segmentList = z.object({ weight: uint.optional(), segments: z.array(segment), ...undecoded, ...repeats });

const bindingSid = z.object({ ...flagsAmong('S I'), label: uint.optional(), sid: address.optional() });
const srv6BindingSid = z.object({ ...flagsAmong('S I B'), ...srv6Sid }).partial({ behavior: true, structure: true });

const trailing = hex.describe('Octets after the defined fields').optional();
const requestParameters = z.object({ ...flagsAmong('O B R'), requestId: uint, trailing });
const pathAttributes = z.object({ excludeAny: uint, includeAny: uint, includeAll: uint, trailing });
const synchronization = z.object({ ...flagsAmong('S N L'), requestIds: z.array(uint) });
const metric = z.object({ ...flagsAmong('C B'), type: uint, value: float });
const loadBalance = z.object({ maxSegmentLists: uint, trailing });
const includeRoute = z.object({
  naiType: uint,
  ...flagsAmong('F S C M'),
  ...z.object({ ...labelEntry, index: uint, ...addressKeys, nai: hex.describe('An NAI of unassigned type') }).partial()
    .shape,
});

export const srPolicy = z
  .object({
    preference: uint,
    priority: uint,
    enlp: uint.describe('Explicit NULL Label Policy'),
    candidatePathName: z.string(),
    candidatePathNameRaw: hex.describe('The name, where it is not UTF-8'),
    policyName: z.string(),
    policyNameRaw: hex.describe('The name, where it is not UTF-8'),
    bindingSid,
    srv6BindingSids: z.array(srv6BindingSid),
    segmentLists: z.array(segmentList),
    requestParameters,
    pathAttributes,
    synchronizations: z.array(synchronization),
    metrics: z.array(metric),
    includeRoutes: z.array(includeRoute),
    loadBalance,
    ...undecoded,
    ...repeats,
  })
  .partial()
  .meta({ id: 'SrPolicy' });

export const policyNlri = z.object({
  distinguisher: uint,
  color: uint,
  endpoint: address,
  request: z.boolean().describe('The distinguisher is FF:FF:FF:FF, and --no-requests was not given'),
});

export type { Segment, SidStructure } from './segment-schema.js';
export type SegmentList = z.infer<typeof segmentList>;
export type BindingSid = z.infer<typeof bindingSid>;
export type Srv6BindingSid = z.infer<typeof srv6BindingSid>;
export type RequestParameters = z.infer<typeof requestParameters>;
export type PathAttributes = z.infer<typeof pathAttributes>;
export type Synchronization = z.infer<typeof synchronization>;
export type Metric = z.infer<typeof metric>;
export type LoadBalance = z.infer<typeof loadBalance>;
export type IncludeRoute = z.infer<typeof includeRoute>;
export type SrPolicy = z.infer<typeof srPolicy>;
export type PolicyNlri = z.infer<typeof policyNlri>;
