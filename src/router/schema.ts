import { z } from 'zod';
import { recordSchema } from '../pipeline/schema.js';
import { GATES } from '../protocols/bgp/gates.js';
import { bgpRecord, routeName } from '../protocols/bgp/schema.js';
import { address, finding, uint, view } from '../protocols/schema.js';
import { ORIGINS } from '../protocols/sr-policy/origin.js';
import { segment, segmentList, srPolicy } from '../protocols/sr-policy/schema.js';
import { listedNode, resolved, walked } from '../topology/schema.js';

export const FORMAT_VERSION = 1;

const place = bgpRecord.pick({
  file: true,
  frame: true,
  ordinal: true,
  line: true,
  time: true,
  src: true,
  dst: true,
  fragment: true,
}).shape;
const placedFinding = z
  .object({ ...place, ...finding.shape })
  .meta({ id: 'CheckLine', description: 'A line of srdissect check --json' });

const judgedList = z.object({
  ...segmentList.shape,
  segments: z.array(
    z.object({
      ...segment.shape,
      code: uint.describe('Only in a path that BGP sent').optional(),
      index: uint.describe('A SID as an index, which only PCEP has').optional(),
      resolved: resolved.optional(),
    }),
  ),
  share: z.number().describe("Its fraction of the path's traffic; absent if it is invalid").optional(),
  invalid: z.string().describe('Why it is invalid').optional(),
  ...walked.shape,
});

const report = z.object({
  via: z.enum(['bgp-ls', 'pcep']),
  active: z.boolean().describe('Absent where the report does not tell').optional(),
  valid: z.boolean().describe('Absent where the report does not tell').optional(),
  says: z.string().describe("The state and the headend's reason, in words"),
  preference: uint.optional(),
  outdated: z.literal(true).describe('The path was changed or taken back after this report').optional(),
  bindingSid: srPolicy.shape.bindingSid.describe('Where it is not one that BGP asked for'),
  segmentLists: z.array(judgedList).describe('Where they are not those that BGP sent').optional(),
  ...place,
});

const candidatePath = z.object({
  protocolOrigin: z.enum(ORIGINS).describe('Absent if no message gives it').optional(),
  distinguisher: uint.describe('Or the discriminator of a path that is not from BGP'),
  plspId: uint.optional(),
  pathId: uint.optional(),
  originator: z.object({ as: uint, address }).partial(),
  preference: uint.describe('100 if the UPDATE gives none'),
  assumed: z
    .array(z.enum(['distinguisher', 'preference']))
    .describe('The keys whose value no message gives')
    .optional(),
  state: z.enum(['active', 'standby', 'invalid', 'withdrawn']),
  reason: z.string(),
  stoppedAt: z.enum(GATES).describe('The first gate that it does not pass').optional(),
  reported: report.describe("The headend's last word on it").optional(),
  stale: z.literal(true).describe('Kept through a graceful restart or a route refresh').optional(),
  view: view.optional(),
  dropsTraffic: z.literal(true).describe('Active only because of Drop-upon-invalid').optional(),
  ...srPolicy.pick({ candidatePathName: true, bindingSid: true, srv6BindingSids: true, priority: true }).shape,
  ...place,
  segmentLists: z.array(judgedList),
});

const policyKey = { headend: z.union([address, z.literal('unknown')]), color: uint, endpoint: address };

const coloredRoute = z
  .object({
    headend: policyKey.headend,
    ...routeName.shape,
    redirect: address.describe('Of a flowspec route: the address that takes the place of the next hop').optional(),
    color: uint.describe('The color that steers it or, if none does, its highest'),
    colorOnly: uint,
    endpoint: address.describe('Of the policy that it steers into; absent if there is none').optional(),
    dropsTraffic: z.literal(true).describe('That policy is invalid and Drop-upon-invalid').optional(),
    reason: z.string(),
    stoppedAt: z.enum(GATES).describe('The first gate that it does not pass').optional(),
    stale: candidatePath.shape.stale,
    view: view.optional(),
    ...place,
  })
  .meta({ id: 'ColoredRoute', description: 'A line of srdissect policies --routes --json' });

const policy = z
  .object({
    ...policyKey,
    policyName: z.string().optional(),
    candidatePaths: z.array(candidatePath),
    steeredRoutes: z.array(coloredRoute).optional(),
    findings: z.array(placedFinding),
  })
  .meta({ id: 'Policy', description: 'A line of srdissect policies --json' });

const uncoloredPath = z
  .object({
    headend: policyKey.headend,
    endpoint: address.optional(),
    name: z.string().optional(),
    ...candidatePath.pick({ plspId: true, protocolOrigin: true, reported: true, bindingSid: true, segmentLists: true })
      .shape,
    removed: z.literal(true).optional(),
    reason: z.string().describe('Why it is gone, or what may have outdated it').optional(),
    ...place,
  })
  .meta({ id: 'UncoloredPath', description: 'A line of srdissect policies --uncolored --json' });

const policyChange = z
  .object({
    ...place,
    ...policyKey,
    protocolOrigin: candidatePath.shape.protocolOrigin,
    distinguisher: uint,
    pathId: uint.optional(),
    view: view.optional(),
    change: z
      .enum(['announced', 'replaced', 'withdrawn', 'stale', 'revised', 'reported'])
      .describe(
        'reported: the headend spoke of it; revised: a change to some other route or policy changed the active path',
      ),
    reason: z.string(),
    active: uint.describe('The distinguisher of the active path afterwards; absent if there is none').optional(),
    activeOrigin: candidatePath.shape.protocolOrigin,
    name: z.string().describe('Of a path of PCEP that has no discriminator').optional(),
    activeName: z.string().optional(),
    activePathId: uint.optional(),
    activeChanged: z.boolean(),
  })
  .meta({ id: 'PolicyChange', description: 'A line of srdissect policies --history --json' });

const requestStatus = z.enum(['answered', 'unanswered', 'superseded', 'withdrawn']);
const request = z
  .object({
    ...place,
    protocol: z.enum(['bgp', 'pcep']),
    color: uint.describe('A request of PCEP may have none').optional(),
    endpoint: address.optional(),
    requestId: uint.optional(),
    status: requestStatus,
    reason: z.string(),
    constraints: z.array(z.string()).describe('What it asks for, in words'),
    synchronizedWith: z
      .array(z.object({ requestId: uint, status: requestStatus.describe('Absent if it was not seen').optional() }))
      .optional(),
    answerFrame: uint.optional(),
    answerLine: uint.optional(),
    answerDistinguisher: uint.optional(),
    answerSegmentLists: z.array(judgedList).optional(),
    latencySeconds: z.number().optional(),
    findings: z.array(placedFinding),
  })
  .meta({ id: 'Request', description: 'A line of srdissect requests --json' });

export const outputSchema = z.union([
  recordSchema,
  placedFinding,
  policy,
  policyChange,
  coloredRoute,
  uncoloredPath,
  request,
  listedNode,
]);

export type Place = Pick<PlacedFinding, keyof typeof place>;
export type PlacedFinding = z.infer<typeof placedFinding>;
export type JudgedList = z.infer<typeof judgedList>;
export type CandidatePath = z.infer<typeof candidatePath>;
export type ColoredRoute = z.infer<typeof coloredRoute>;
export type Report = z.infer<typeof report>;
export type UncoloredPath = z.infer<typeof uncoloredPath>;
export type Policy = z.infer<typeof policy>;
export type PolicyChange = z.infer<typeof policyChange>;
export type PathRequest = z.infer<typeof request>;
