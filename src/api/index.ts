export { InputError } from '../capture/input-error.js';
export { CraftError } from '../craft/errors.js';
export type { SourceLike } from '../pipeline/inputs/source.js';
export type { DissectedRecord, NoticeRecord, TreeJson } from '../pipeline/schema.js';
export type { FragmentKind } from '../protocols/bgp/fragment-kinds.js';
export type { Attributes, BgpRecord, Route, Verdict } from '../protocols/bgp/schema.js';
export type { BmpRecord } from '../protocols/bmp/schema.js';
export { CodepointError } from '../protocols/codepoints.js';
export type { Advertisement, IsisRecord, OspfRecord } from '../protocols/igp/schema.js';
export type { PcepPath, PcepRecord } from '../protocols/pcep/schema.js';
export type { Segment, SegmentList, SrPolicy } from '../protocols/sr-policy/schema.js';
export type { RowKind } from '../query/field.js';
export { FilterError } from '../query/filter-error.js';
export type {
  CandidatePath,
  ColoredRoute,
  JudgedList,
  PathRequest,
  PlacedFinding,
  Policy,
  PolicyChange,
  UncoloredPath,
} from '../router/schema.js';
export type { ListedLink as TopologyLink, ListedNode as TopologyNode } from '../topology/schema.js';
export type { Action, Finding, Severity } from '../wire/finding.js';
export { craft } from './craft.js';
export { LimitError, TopicError } from './errors.js';
export { explain } from './explain.js';
export type { CaptureInput } from './library-job.js';
export { decodeMessage } from './message.js';
export type { CraftOptions, ExcerptOptions, ExplainOptions, Options, PolicyOptions, ReadOptions } from './options.js';
export { makeExcerpt, makePage } from './products.js';
export { type FieldDescription, listFields } from './query.js';
export {
  readColoredRoutes,
  readFindings,
  readPolicies,
  readPolicyChanges,
  readRecords,
  readRequests,
  readTopology,
  readUncoloredPaths,
} from './read.js';
