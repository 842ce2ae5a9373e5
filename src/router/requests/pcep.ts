import { secondsBetween } from '../../capture/timestamp.js';
import type { Moment } from '../../net/moment.js';
import type { PcepPath, PcepRecord } from '../../protocols/pcep/schema.js';
import { effectiveMetrics } from '../../protocols/sr-policy/request.js';
import { BoundedMap } from '../bounded-map.js';
import { sharedOut } from '../headend/lists.js';
import { describePlace, placed, placeOf } from '../place.js';
import type { PathRequest } from '../schema.js';
import type { Answer, Asked, SynchronizedSets } from './answer.js';
import type { Demands } from './asked.js';
import { brokenCounts } from './breaches.js';
import { describeDemands } from './demands.js';
import type { TrackedRequest } from './tracked.js';

/** RFC 5440 §7.14 */
const CANCELLED = 1;
const RSVP_HOPS = ['prefix', 'interface', 'as'];

interface Open extends TrackedRequest {
  source: string | undefined;
  moment: Moment;
}

function demandsOf({ pathAttributes, metrics, includeRoutes }: PcepPath): Demands {
  return {
    pathAttributes,
    metrics: effectiveMetrics({ metrics }),
    includeRoutes: includeRoutes?.flatMap(({ segments }) => segments),
  };
}

/** RFC 5440 §7.2: a PCE gives back, with the I flag, the optional objects that it did not heed. */
function withoutIgnored({ pathAttributes, metrics, includeRoutes }: Demands, ignored: readonly string[] = []): Demands {
  return {
    pathAttributes: ignored.includes('LSPA') ? undefined : pathAttributes,
    metrics: ignored.includes('METRIC') ? undefined : metrics,
    includeRoutes: ignored.includes('IRO') ? undefined : includeRoutes,
  };
}

/** Pairs each PCReq with its PCRep, by the Request-ID (RFC 5440 §7.4). */
export class PcepRequests {
  private readonly open = new BoundedMap<Open>();
  /** By the two ends, how often the first has sent an Open. A Request-ID holds for one session. */
  private readonly sessions = new BoundedMap<number>();

  constructor(
    private readonly sets: SynchronizedSets,
    private readonly onRequest: ((request: TrackedRequest) => void) | undefined,
  ) {}

  /** Gives the answers that the message holds. */
  receive(record: PcepRecord, moment: Moment): Answer[] {
    const { type, paths = [] } = record;
    const ends = `${record.src} ${record.dst}`;
    if (type === 'Open') this.sessions.put(ends, (this.sessions.get(ends) ?? 0) + 1);
    if (type === 'PCReq') for (const path of paths) this.ask(path, record, moment);
    if (type === 'PCErr' || type === 'PCNtf') for (const path of paths) this.drop(path, record);
    return type === 'PCRep' ? paths.flatMap((path) => this.answer(path, record, moment) ?? []) : [];
  }

  private circleOf(asker: string | undefined, pce: string | undefined): string {
    return `pcep ${asker} ${pce} ${this.sessions.get(`${asker} ${pce}`)}`;
  }

  private ask(path: PcepPath, record: PcepRecord, moment: Moment): void {
    const { requestId, color, endpoint, source } = path;
    if (requestId === undefined) return;
    const circle = this.circleOf(record.src, record.dst);
    this.close(this.open.get(`${circle} ${requestId}`), 'superseded', `sent again in ${describePlace(record)}`);
    const asked: Asked = {
      place: placeOf(record),
      requestId,
      demands: demandsOf(path),
      circle,
      standing: new Map(),
      optional: path.optionalObjects,
    };
    const sets = record.synchronizations ?? [];
    this.sets.add(asked, sets);
    const own = sets.filter(({ requestIds }) => requestIds.includes(requestId));
    const row: PathRequest = {
      ...placeOf(record),
      protocol: 'pcep',
      color,
      endpoint,
      requestId,
      status: 'unanswered',
      reason: 'no PCRep with this Request-ID came back',
      constraints: describeDemands(asked.demands, own),
      findings: [],
    };
    const request: Open = {
      row,
      records: this.onRequest ? [record] : [],
      asked,
      sets: own,
      answers: [],
      source,
      moment,
    };
    this.open.put(`${circle} ${requestId}`, request);
    this.onRequest?.(request);
  }

  private close(request: Open | undefined, status: PathRequest['status'], reason: string): void {
    if (request === undefined) return;
    request.asked.isClosed = true;
    if (request.row.status === 'unanswered') Object.assign(request.row, { status, reason });
  }

  /** RFC 5440 §7.14: either end may cancel a request, and the PCE may refuse it. */
  private drop({ requestId }: PcepPath, record: PcepRecord): void {
    const { src, dst, type, notifications = [] } = record;
    const refused = this.open.get(`${this.circleOf(dst, src)} ${requestId}`);
    if (type === 'PCErr') this.close(refused, 'unanswered', `refused with the PCErr in ${describePlace(record)}`);
    else if (notifications.some((each) => each.type === CANCELLED))
      this.close(
        refused ?? this.open.get(`${this.circleOf(src, dst)} ${requestId}`),
        'withdrawn',
        `cancelled in ${describePlace(record)}`,
      );
  }

  private answer(path: PcepPath, record: PcepRecord, moment: Moment): Answer | undefined {
    const request = this.open.get(`${this.circleOf(record.dst, record.src)} ${path.requestId}`);
    if (request?.row.status !== 'unanswered' || request.asked.isClosed) return undefined;
    const { row, asked, source } = request;
    const given = path.noPath ? [] : (path.segmentLists ?? []);
    const isRsvp = given.some(({ segments }) => segments.some(({ type }) => RSVP_HOPS.includes(type)));
    const lists = isRsvp ? [] : sharedOut(given);
    asked.demands = withoutIgnored(asked.demands, path.ignoredObjects);
    const headends = [source, record.dst].flatMap((each) => each ?? []);
    const answer = this.sets.answer({
      asked,
      place: placeOf(record),
      distinguisher: 0,
      lists,
      headends,
      endpoint: row.endpoint,
      locate: () => [0, record.length],
    });
    const findings = brokenCounts(answer);
    record.findings.push(...findings);
    const [from, to] = [request.moment.time, moment.time];
    Object.assign(row, {
      status: 'answered',
      reason: `answered in ${describePlace(record)}${path.noPath ? ' that there is no path' : isRsvp ? ' with a path of RSVP-TE, which is not followed' : ''}`,
      answerFrame: record.frame,
      answerLine: record.line,
      answerSegmentLists: lists,
      latencySeconds: from && to ? secondsBetween(from, to) : undefined,
      findings: findings.map((finding) => placed(finding, record)),
    });
    if (this.onRequest) {
      request.records.push(record);
      request.answers.push(answer);
    }
    return answer;
  }
}
