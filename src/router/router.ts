import type { Moment } from '../net/moment.js';
import type { Dissection, Ending, Listener } from '../pipeline/dissection.js';
import type { Peering } from '../protocols/bgp/peering.js';
import { LinkStateDatabase } from '../topology/database.js';
import type { Finding } from '../wire/finding.js';
import type { Codepoints } from '../wire/reader.js';
import { hang } from '../wire/tree.js';
import { Claims } from './gates/binding-sids.js';
import { importStop, laterCopy, noteMonitoring } from './gates/import.js';
import { Sessions } from './gates/session.js';
import { verdictOf } from './gates/syntax.js';
import { type Verifier, verifier } from './gates/valid.js';
import { judge } from './judge.js';
import { RequestTracker, type TrackedRequest } from './requests.js';
import { FOR_A_TABLE, WHILE_STREAMING } from './retention.js';
import { Rib, type RibEvent } from './rib.js';
import { rivals } from './rivals.js';
import type { PolicyTable } from './table.js';
import { feedTopology } from './topology-feed.js';
import { isCandidatePath, Update } from './update.js';

/** A record that has been through the router. */
export interface Judged extends Dissection {
  update?: Update;
}

export interface RouterOptions {
  codepoints?: Codepoints;
  /** Holds each path to the topology read so far. Without it the caller does so at the end, through `verifier`. */
  verifiesAtOnce?: boolean;
  /** Gets every policy and colored route. */
  table?: PolicyTable;
  /** Says which part of the input counts. */
  counts?(moment: Moment): boolean;
  onRecord?(judged: Judged): void;
  onEvent?(event: RibEvent): void;
  onRequest?(request: TrackedRequest): void;
}

/** What the receivers in an input do with its messages. Every view reads this, and nothing else judges. */
export class Router implements Listener {
  readonly rib: Rib;
  private readonly database = new LinkStateDatabase();
  private readonly sessions: Sessions;
  private readonly requests: RequestTracker;
  /** The revision of the topology that the first path was held to. */
  private firstRevision: number | undefined;

  constructor(private readonly options: RouterOptions = {}) {
    const { table, codepoints, onRequest } = options;
    this.rib = new Rib([rivals, new Claims(), ...(table ? [table] : [])], table ? FOR_A_TABLE : WHILE_STREAMING);
    this.requests = new RequestTracker(onRequest, codepoints);
    this.sessions = new Sessions(
      (event) => this.apply(event),
      (peering, end) => this.requests.sessionEnded(peering, end),
    );
  }

  get hasTopology(): boolean {
    return !this.database.isEmpty && !this.database.topology().isEmpty;
  }

  /** Whether some path was judged before all of the topology was read. */
  get hasLateTopology(): boolean {
    return this.firstRevision !== undefined && this.firstRevision !== this.database.revision;
  }

  /** For the topology as it is now. */
  verifier(): Verifier {
    return verifier(this.database.topology(), this.options.codepoints);
  }

  /** The policies that a routing policy dropped. Only the end of the input can tell. */
  *dropped(): Iterable<[Finding, Update]> {
    for (const held of this.rib.routes()) {
      if (held.update === undefined || held.stop || !isCandidatePath(held.route) || laterCopy(held)) continue;
      const finding = importStop(held)?.finding;
      if (finding) yield [finding, held.update];
    }
  }

  frame(moment: Moment): void {
    if (this.counts(moment)) this.sessions.advance(moment, false);
  }

  sessionEnded(peerings: readonly Peering[], ending: Ending, moment: Moment): void {
    if (this.counts(moment)) this.sessions.end(peerings, ending, moment);
  }

  record(dissection: Judged): void {
    const { record, peering, parts, bytes, moment } = dissection;
    if (!this.counts(moment)) return;
    if (record.kind === 'isis' || record.kind === 'ospf') this.database.addAdvertisements(record, moment);
    else if (record.kind === 'bgp' && peering) {
      this.sessions.advance(moment, true);
      if (parts === undefined) this.sessions.hear(record, peering, moment);
      else {
        dissection.update = new Update(record, bytes, parts, moment, this.sessions.feedOf(record, peering, moment));
        this.receive(dissection.update, dissection.tree);
      }
    }
    this.options.onRecord?.(dissection);
  }

  private receive(update: Update, tree: Dissection['tree']): void {
    const { record } = update;
    const { findings } = record;
    const decoded = findings.length;
    this.sessions.admit(update);
    judge(update);
    record.verdict = verdictOf(findings);
    noteMonitoring(update);
    feedTopology(this.database, update);
    if (this.options.verifiesAtOnce && update.hasPath) this.verify(update);
    this.apply({ kind: 'update', update });
    this.requests.receive(update);
    this.sessions.conclude(update);
    record.stoppedAt = update.firstStop?.gate ?? (update.beaten ? 'best-route' : undefined);
    if (tree) for (let index = decoded; index < findings.length; index++) hang(tree, findings[index]);
  }

  private verify(update: Update): void {
    this.firstRevision ??= this.database.revision;
    if (this.database.isEmpty) return;
    const { findings, stop } = this.verifier()(update, update.headends);
    for (const finding of findings) update.record.findings.push(finding);
    update.stop ??= stop;
  }

  private apply(event: RibEvent): void {
    this.rib.apply(event);
    this.options.onEvent?.(event);
  }

  private counts(moment: Moment): boolean {
    return this.options.counts?.(moment) ?? true;
  }
}
