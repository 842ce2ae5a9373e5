import type { Timestamp } from '../capture/frame.js';
import { secondsBetween } from '../capture/timestamp.js';
import type { Moment } from '../net/moment.js';
import type { Dissection, Listener } from '../pipeline/dissection.js';
import { isForAnotherHeadend, rejection } from '../protocols/bgp/acceptance.js';
import { locator } from '../protocols/bgp/locate.js';
import type { Peering } from '../protocols/bgp/peering.js';
import type { BgpRecord, Route } from '../protocols/bgp/schema.js';
import { describeHop } from '../protocols/sr-policy/include-route.js';
import {
  describeAffinities,
  describeLoadBalance,
  describeMetric,
  describeSynchronization,
  effectiveMetrics,
  PARAMETER_FLAGS,
} from '../protocols/sr-policy/request.js';
import type { SrPolicy } from '../protocols/sr-policy/schema.js';
import { type Finding, findingOf } from '../wire/finding.js';
import type { Codepoints } from '../wire/reader.js';
import { counted } from '../wire/text.js';
import { describePlace, placed, placeOf } from './place.js';
import { crossRules } from './rules.js';
import type { PathRequest } from './schema.js';

const SID_DEPTH = 11;

export interface TrackedRequest {
  row: PathRequest;
  /** The request, then its answer. */
  records: BgpRecord[];
  time: Timestamp | undefined;
}

export interface RequestObserver {
  requested?(request: TrackedRequest): void;
  /** A finding on the record of an answer. */
  found?(finding: Finding, answer: BgpRecord): void;
}

function constraintsOf(policy: SrPolicy): string[] {
  const { requestParameters: parameters, pathAttributes, loadBalance } = policy;
  return [
    ...(parameters && !parameters.flags.includes('O') ? ['strict hops only'] : []),
    ...PARAMETER_FLAGS.filter(({ letter }) => parameters?.flags.includes(letter)).map(({ meaning }) => meaning),
    ...(pathAttributes ? [describeAffinities(pathAttributes)] : []),
    ...effectiveMetrics(policy).map(describeMetric),
    ...(policy.includeRoutes ?? []).map((hop) => `go through ${describeHop(hop)}`),
    ...(loadBalance ? [describeLoadBalance(loadBalance)] : []),
    ...(policy.synchronizations ?? []).map(describeSynchronization),
  ];
}

/** The draft gives an answer no Request-ID, so it is matched by color and endpoint, in the opposite direction. */
const keyOf = (asker: string | undefined, asked: string | undefined, { color, endpoint }: Route): string =>
  `${asker} ${asked} ${color} ${endpoint}`;

/** Pairs requests with their answers. It holds only the requests that stand, answered or not. */
export class RequestTracker implements Listener {
  private readonly open = new Map<string, TrackedRequest>();
  private readonly keysByPeering = new WeakMap<Peering, Set<string>>();

  constructor(
    private readonly observer: RequestObserver,
    private readonly codepoints?: Codepoints,
  ) {}

  record(dissection: Dissection): void {
    const { record } = dissection;
    if (record.kind !== 'bgp' || record.announced === undefined) return;
    for (const route of record.withdrawn ?? []) {
      if (route.request)
        this.close(keyOf(record.src, record.dst, route), 'withdrawn', `withdrawn in ${describePlace(record)}`);
    }
    for (const route of record.announced) {
      if (route.request) this.ask(dissection, record, route);
      else if (route.request === false && this.open.size > 0) this.answer(dissection, record, route);
    }
  }

  sessionEnded(peerings: readonly Peering[], cause: string, moment: Moment): void {
    for (const peering of peerings) {
      for (const key of this.keysByPeering.get(peering) ?? [])
        this.close(key, 'unanswered', `the connection ended in ${describePlace(moment)} with ${cause}`);
      this.keysByPeering.delete(peering);
    }
  }

  private close(key: string, status: PathRequest['status'], reason: string): void {
    const request = this.open.get(key);
    if (request?.row.status === 'unanswered') Object.assign(request.row, { status, reason });
    this.open.delete(key);
  }

  private ask({ moment, peering }: Dissection, record: BgpRecord, route: Route): void {
    const key = keyOf(record.src, record.dst, route);
    const fault = rejection(record);
    this.close(
      key,
      fault ? 'withdrawn' : 'superseded',
      `replaced by the ${fault ? 'malformed ' : ''}request in ${describePlace(record)}`,
    );
    const row: PathRequest = {
      ...placeOf(record),
      color: route.color ?? 0,
      endpoint: route.endpoint ?? '',
      requestId: record.srPolicy?.requestParameters?.requestId,
      status: fault ? 'withdrawn' : 'unanswered',
      reason: fault ? `${record.verdict}: ${fault.message}` : 'no policy with this color and endpoint came back',
      constraints: constraintsOf(record.srPolicy ?? {}),
      findings: record.findings.map((finding) => placed(finding, record)),
    };
    const request = { row, records: [record], time: moment.time };
    this.observer.requested?.(request);
    if (fault) return;
    this.open.set(key, request);
    if (peering) this.keysByPeering.set(peering, (this.keysByPeering.get(peering) ?? new Set()).add(key));
  }

  private answer(dissection: Dissection, record: BgpRecord, route: Route): void {
    const key = keyOf(record.dst, record.src, route);
    const request = this.open.get(key);
    if (request === undefined) return;
    const { row, time } = request;
    const report = (finding: Finding): void => {
      row.findings.push(placed(finding, record));
      this.observer.found?.(finding, record);
    };
    const fault = rejection(record)?.message ?? (isForAnotherHeadend(record) ? 'it names another headend' : undefined);
    if (fault) {
      if (row.status === 'answered') return;
      report(
        findingOf(
          crossRules['answer-rejected'],
          `this cannot answer the request in ${describePlace(row)}: ${fault}`,
          0,
          record.length,
        ),
      );
      return;
    }
    // While the request stands, its bounds hold for further paths and for replacements too.
    for (const finding of this.brokenBounds(request, record, dissection)) report(finding);
    if (row.status === 'answered') return;
    Object.assign(row, { status: 'answered', reason: `answered in ${describePlace(record)}` });
    row.findings.push(
      ...record.findings.filter(({ severity }) => severity !== 'note').map((finding) => placed(finding, record)),
    );
    request.records.push(record);
    row.answerFrame = record.frame;
    row.answerDistinguisher = route.distinguisher;
    row.answerSegmentLists = record.srPolicy?.segmentLists;
    if (time && dissection.moment.time) row.latencySeconds = secondsBetween(time, dissection.moment.time);
  }

  private brokenBounds(
    { records: [{ srPolicy: asked = {} }], row }: TrackedRequest,
    answer: BgpRecord,
    dissection: Dissection,
  ): Finding[] {
    const lists = answer.srPolicy?.segmentLists ?? [];
    const locate = locator(dissection, this.codepoints);
    const broken = (what: string, most: number, list: number): Finding =>
      findingOf(
        crossRules['answer-exceeds-bound'],
        `${what}, but the request in ${describePlace(row)} allows ${most}`,
        ...locate(list),
      );
    const depth = Number(
      effectiveMetrics(asked).find(({ type, flags }) => type === SID_DEPTH && flags.includes('B'))?.value,
    );
    const findings = lists.flatMap(({ segments }, index) =>
      segments.length > depth
        ? [broken(`list ${index + 1} has ${counted(segments.length, 'segment')}`, depth, index)]
        : [],
    );
    const most = asked.loadBalance?.maxSegmentLists ?? lists.length;
    if (lists.length > most)
      findings.push(broken(`the answer has ${counted(lists.length, 'segment list')}`, most, most));
    return findings;
  }
}

/** Tells each request how the others of its synchronized sets have fared. */
export function linkSynchronized(requests: readonly TrackedRequest[]): void {
  const idOf = ({ src, dst }: PathRequest, requestId: number | undefined): string => `${src} ${dst} ${requestId}`;
  const byId = new Map(requests.map(({ row }) => [idOf(row, row.requestId), row]));
  for (const { row, records } of requests) {
    const others = new Set(
      records[0].srPolicy?.synchronizations
        ?.flatMap(({ requestIds }) => requestIds)
        .filter((id) => id !== row.requestId),
    );
    if (others.size > 0)
      row.synchronizedWith = [...others].map((requestId) => ({
        requestId,
        status: byId.get(idOf(row, requestId))?.status,
      }));
  }
}
