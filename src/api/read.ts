import type { DissectedRecord } from '../pipeline/schema.js';
import type { RowKind } from '../query/field.js';
import { recordWithExtras } from '../render/json.js';
import { placed } from '../router/place.js';
import type {
  ColoredRoute,
  PathRequest,
  PlacedFinding,
  Policy,
  PolicyChange,
  UncoloredPath,
} from '../router/schema.js';
import type { ListedNode as TopologyNode } from '../topology/schema.js';
import type { Job } from './job.js';
import { asPrinted, type CaptureInput, jobOf } from './library-job.js';
import { checkOptions, type PolicyOptions, READING, type ReadOptions } from './options.js';
import { pulled } from './pulled.js';
import { viewFindings } from './views/findings.js';
import { viewChanges } from './views/history.js';
import { viewMessages } from './views/messages.js';
import { viewColoredRoutes, viewPolicies, viewUncoloredPaths } from './views/policies.js';
import { viewRequests } from './views/requests.js';
import { viewTopology } from './views/topology.js';

type AnyView<Row> = (job: Job, show: (row: Row) => void, at?: number) => Promise<string[]>;

const FUNCTION_NAMES: Record<RowKind, string> = {
  Record: 'readRecords',
  CheckLine: 'readFindings',
  Policy: 'readPolicies',
  PolicyChange: 'readPolicyChanges',
  ColoredRoute: 'readColoredRoutes',
  UncoloredPath: 'readUncoloredPaths',
  Request: 'readRequests',
  TopologyNode: 'readTopology',
};
const WITH_AT: RowKind[] = ['Policy', 'PolicyChange', 'ColoredRoute', 'UncoloredPath'];

function read<Row>(
  kind: RowKind,
  view: AnyView<Row>,
  input: CaptureInput,
  options: PolicyOptions,
): AsyncGenerator<Row> {
  return pulled(async (push, step) => {
    checkOptions(FUNCTION_NAMES[kind], options, WITH_AT.includes(kind) ? [...READING, 'at'] : READING);
    const job = jobOf(kind, input, options, { step });
    for (const caveat of await view(job, (row) => push(asPrinted(row)), options.at)) job.remark(caveat);
    if (job.inputs.failures.length > 0) throw job.inputs.failures[0];
  });
}

/**
 * The lines of `srdissect --json`. Input is read only as records are taken.
 * If an input cannot be read to its end, an `InputError` is thrown after all the records that could be.
 */
export function readRecords(input: CaptureInput, options: ReadOptions = {}): AsyncGenerator<DissectedRecord> {
  const view: AnyView<DissectedRecord> = (job, show) =>
    viewMessages(job, (judged) => show(recordWithExtras(judged, options.raw === true)));
  return read('Record', view, input, options);
}

/** The lines of `srdissect check --json`. */
export function readFindings(input: CaptureInput, options: ReadOptions = {}): AsyncGenerator<PlacedFinding> {
  const view: AnyView<PlacedFinding> = async (job, show) => {
    const { readings, caveats } = await viewFindings(job, (finding, record) => show(placed(finding, record)));
    return [...readings, ...caveats];
  };
  return read('CheckLine', view, input, options);
}

/** The lines of `srdissect policies --json`. */
export function readPolicies(input: CaptureInput, options: PolicyOptions = {}): AsyncGenerator<Policy> {
  return read('Policy', viewPolicies, input, options);
}

/** The lines of `srdissect policies --history --json`. */
export function readPolicyChanges(input: CaptureInput, options: PolicyOptions = {}): AsyncGenerator<PolicyChange> {
  return read('PolicyChange', viewChanges, input, options);
}

/** The lines of `srdissect policies --routes --json`. */
export function readColoredRoutes(input: CaptureInput, options: PolicyOptions = {}): AsyncGenerator<ColoredRoute> {
  return read('ColoredRoute', viewColoredRoutes, input, options);
}

/** The lines of `srdissect policies --uncolored --json`. */
export function readUncoloredPaths(input: CaptureInput, options: PolicyOptions = {}): AsyncGenerator<UncoloredPath> {
  return read('UncoloredPath', viewUncoloredPaths, input, options);
}

/** The lines of `srdissect requests --json`. */
export function readRequests(input: CaptureInput, options: ReadOptions = {}): AsyncGenerator<PathRequest> {
  return read('Request', viewRequests, input, options);
}

/** The lines of `srdissect topology --json`. */
export function readTopology(input: CaptureInput, options: ReadOptions = {}): AsyncGenerator<TopologyNode> {
  return read('TopologyNode', viewTopology, input, options);
}
