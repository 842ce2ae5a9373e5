import { secondsBetween } from '../../capture/timestamp.js';
import { locator } from '../../protocols/bgp/locate.js';
import type { Peering } from '../../protocols/bgp/peering.js';
import type { BgpRecord, Route } from '../../protocols/bgp/schema.js';
import { type Finding, findingOf } from '../../wire/finding.js';
import type { Codepoints } from '../../wire/reader.js';
import { BoundedMap } from '../bounded-map.js';
import { follows } from '../feed.js';
import { describePlace, placed, placeOf } from '../place.js';
import type { SessionEnd } from '../rib.js';
import { routerRules } from '../rules.js';
import type { PathRequest } from '../schema.js';
import { type Stop, stopBy, type Update } from '../update.js';
import type { Asked, SynchronizedSets } from './answer.js';
import { brokenCounts } from './breaches.js';
import { demandsOf, describeDemands } from './demands.js';
import type { TrackedRequest } from './tracked.js';

/** Where nobody lists the requests, an answer is held only to so many of the latest. */
const MAX_OPEN_REQUESTS = 10_000;

interface Open extends TrackedRequest {
  came: Pick<Update, 'feed' | 'moment'> & { asker: string | undefined };
}

/** The draft gives an answer no Request-ID, so it is matched by color and endpoint, in the opposite direction. */
const keyOf = (asker: string | undefined, asked: string | undefined, { color, endpoint }: Route): string =>
  `${asker} ${asked} ${color} ${endpoint}`;

function whyNoAnswer(update: Update, route: Route, asker: string | undefined): Stop | undefined {
  const stop = update.stopOf(route);
  // A reflector that passed the request on is not the one that the answer is for.
  if (stop?.gate === 'usable' && !update.obstacle && asker && update.headends.includes(asker)) return undefined;
  if (stop && stop.gate !== 'valid') return stop;
  const displacement = update.beaten?.finding;
  return displacement && stopBy('best-route', displacement);
}

/** Pairs requests with their answers. It holds only the requests that stand, answered or not. */
export class BgpRequests {
  private readonly open = new Map<string, Open>();
  /** A Loc-RIB names no sender, so its routes find a request by the asker alone. */
  private readonly keysByAsker = new BoundedMap<string>();
  private readonly keysByPeering = new WeakMap<Peering, Set<string>>();

  constructor(
    private readonly sets: SynchronizedSets,
    private readonly onRequest: ((request: TrackedRequest) => void) | undefined,
    private readonly codepoints: Codepoints | undefined,
  ) {}

  receive(update: Update): void {
    const { record } = update;
    for (const route of record.withdrawn ?? []) {
      if (route.request)
        this.close(keyOf(record.src, record.dst, route), 'withdrawn', `withdrawn in ${describePlace(record)}`);
      else this.open.get(keyOf(record.dst, record.src, route))?.asked.standing.delete(route.distinguisher ?? 0);
    }
    for (const route of update.announced) {
      if (route.request) this.ask(update, route);
      else if (route.request === false && this.open.size > 0) this.answer(update, route);
    }
  }

  sessionEnded(peering: Peering, { cause, moment }: SessionEnd): void {
    for (const key of this.keysByPeering.get(peering) ?? [])
      this.close(key, 'unanswered', `the connection ended in ${describePlace(moment)} with ${cause}`);
  }

  private close(key: string, status: PathRequest['status'], reason: string): void {
    const request = this.open.get(key);
    if (request === undefined) return;
    if (request.row.status === 'unanswered') Object.assign(request.row, { status, reason });
    // An answer still stands beside those of its set when the capture ends with the connection.
    request.asked.isClosed = status !== 'unanswered';
    this.keysByPeering.get(request.came.feed.peering)?.delete(key);
    this.open.delete(key);
  }

  private ask(update: Update, route: Route): void {
    const { record, feed, moment } = update;
    const key = keyOf(record.src, record.dst, route);
    const requestId = record.srPolicy?.requestParameters?.requestId;
    const earlier = this.open.get(key);
    // BMP shows one request at each stage.
    if (earlier && earlier.row.requestId === requestId && follows(feed, earlier.came.feed)) return;
    const stop = update.stopOf(route);
    const isRejected = stop?.gate === 'syntax';
    this.close(
      key,
      isRejected ? 'withdrawn' : 'superseded',
      `replaced by the ${isRejected ? 'malformed ' : ''}request in ${describePlace(record)}`,
    );
    const obstacle = update.isEligible(route) && stop?.gate !== 'usable' ? undefined : stop;
    const silence = `no policy with this color and endpoint came back${obstacle ? `; its receiver cannot use the request: ${obstacle.why}` : ''}`;
    const policy = record.srPolicy ?? {};
    const { synchronizations: sets = [], requestParameters } = policy;
    const circle = `bgp ${record.src} ${record.dst}`;
    const asked: Asked = { place: placeOf(record), requestId, demands: demandsOf(policy), circle, standing: new Map() };
    const row: PathRequest = {
      ...asked.place,
      protocol: 'bgp',
      color: route.color ?? 0,
      endpoint: route.endpoint ?? '',
      requestId,
      status: isRejected ? 'withdrawn' : 'unanswered',
      reason: isRejected ? `${record.verdict}: ${stop.why}` : silence,
      constraints: this.onRequest ? describeDemands(asked.demands, sets, requestParameters?.flags) : [],
      findings: [],
    };
    const asker = record.attributes?.originatorId;
    const request: Open = { row, records: [record], asked, sets, answers: [], came: { feed, moment, asker } };
    this.list(request, record.findings, record);
    this.onRequest?.(request);
    if (isRejected) return;
    if (!this.onRequest && this.open.size >= MAX_OPEN_REQUESTS)
      this.close(this.open.keys().next().value ?? '', 'unanswered', '');
    this.open.set(key, request);
    // A request that lists a set is in it.
    const own = requestId === undefined ? [] : [requestId];
    this.sets.add(
      asked,
      sets.map((set) => ({ ...set, requestIds: [...new Set([...set.requestIds, ...own])] })),
    );
    if (feed.senderId) this.keysByAsker.put(keyOf(feed.senderId, undefined, route), key);
    this.keysByPeering.set(feed.peering, (this.keysByPeering.get(feed.peering) ?? new Set()).add(key));
  }

  private answer(update: Update, route: Route): void {
    const { record, feed, moment } = update;
    const key =
      feed.view === 'loc-rib'
        ? this.keysByAsker.get(keyOf(feed.receiver, undefined, route))
        : keyOf(record.dst, record.src, route);
    const request = this.open.get(key ?? '');
    if (request === undefined) return;
    const { row } = request;
    const isOpen = row.status !== 'answered';
    const stop = whyNoAnswer(update, route, request.came.asker);
    if (stop) {
      if (!isOpen) return;
      const message = `this cannot answer the request in ${describePlace(row)}: ${stop.why}`;
      this.report(request, [findingOf(routerRules['answer-rejected'], message, 0, record.length)], record);
      row.reason = `a policy came back in ${describePlace(record)}, but the headend cannot take it`;
      return;
    }
    const lists = record.srPolicy?.segmentLists ?? [];
    const { headends } = update.detach();
    const locate = locator(update, this.codepoints);
    const answer = this.sets.answer({
      asked: request.asked,
      place: placeOf(record),
      distinguisher: route.distinguisher ?? 0,
      lists,
      headends,
      endpoint: route.endpoint,
      update,
      locate,
    });
    update.answer = answer;
    if (this.onRequest) {
      const before = request.answers[0]?.update;
      const isLaterView = before !== undefined && follows(feed, before.feed);
      request.answers[isLaterView ? 0 : request.answers.length] = answer;
    }
    if (isOpen)
      this.list(
        request,
        record.findings.filter(({ severity }) => severity !== 'note'),
        record,
      );
    // While the request stands, its bounds hold for further paths and for replacements too.
    this.report(request, brokenCounts(answer), record);
    if (!isOpen) return;
    Object.assign(row, { status: 'answered', reason: `answered in ${describePlace(record)}` });
    if (this.onRequest === undefined) return;
    request.records.push(record);
    row.answerFrame = record.frame;
    row.answerLine = record.line;
    row.answerDistinguisher = route.distinguisher;
    row.answerSegmentLists = record.srPolicy?.segmentLists;
    const { time } = request.came.moment;
    if (time && moment.time) row.latencySeconds = secondsBetween(time, moment.time);
  }

  private report(request: TrackedRequest, findings: readonly Finding[], answer: BgpRecord): void {
    answer.findings.push(...findings);
    this.list(request, findings, answer);
  }

  private list({ row }: TrackedRequest, findings: readonly Finding[], record: BgpRecord): void {
    if (this.onRequest) for (const finding of findings) row.findings.push(placed(finding, record));
  }
}
