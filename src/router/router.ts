import type { Moment } from '../net/moment.js';
import type { Listener, SourcedRecord } from '../pipeline/sourced-record.js';
import type { Fragment } from '../protocols/bgp/fragment-kinds.js';
import type { Peering } from '../protocols/bgp/peering.js';
import type { Ending } from '../protocols/outlet.js';
import type { PcepRecord } from '../protocols/pcep/schema.js';
import { LinkStateDatabase } from '../topology/database.js';
import type { Topology } from '../topology/topology.js';
import type { Finding } from '../wire/finding.js';
import type { Codepoints } from '../wire/reader.js';
import { hang } from '../wire/tree.js';
import { Connections, type Link } from './connections.js';
import { Examiner } from './examiner.js';
import { importStop, laterCopy, noteMonitoring } from './gates/import.js';
import { afterOtherMessage, afterUpdate, sessionGate } from './gates/session.js';
import { verdictOf } from './gates/syntax.js';
import { isExcused, judgeLists, usesOf, type Verifier, verifier } from './gates/valid.js';
import { PcepPaths } from './headend/pcep-paths.js';
import { toldListsIn } from './headend/told-lists.js';
import type { ToldPath } from './headend/told-path.js';
import { judge, judgePart } from './judge.js';
import { type Answer, SynchronizedSets } from './requests/answer.js';
import { BgpRequests } from './requests/bgp.js';
import { PcepRequests } from './requests/pcep.js';
import type { TrackedRequest } from './requests/tracked.js';
import { WHILE_STREAMING } from './retention.js';
import { type HeldRoute, type Retention, Rib, type RibEvent, type RibObserver } from './rib.js';
import { compareWithRivals } from './rivals.js';
import { Speakers } from './speakers.js';
import { bindingFinder } from './stitching.js';
import { PolicyTable } from './table.js';
import { feedTopology } from './topology-feed.js';
import { nameInTree } from './tree-names.js';
import { isCandidatePath, UNVERIFIED, Update, type Verification } from './update.js';

/** A record that has been through the router. */
export interface Judged extends SourcedRecord {
  update?: Update;
  /** Those of a PCRep. */
  answers?: Answer[];
}

export interface RouterOptions {
  codepoints?: Codepoints;
  /** Puts on each record what the topology so far says of it. Otherwise the caller asks `verifier` at the end. */
  verifiesAtOnce?: boolean;
  retention?: Retention;
  /** What an earlier reading of the same input found. */
  speakers?: Speakers;
  /** Says which part of the input counts. */
  counts?(moment: Moment): boolean;
  onRecord?(judged: Judged): void;
  onEvent?(event: RibEvent): void;
  /** Whether to follow PCEP's paths, which only a view of the policies has use for. */
  followsPcep?: boolean;
  onPcepPath?(path: ToldPath): void;
  onRequest?(request: TrackedRequest): void;
}

/** What the receivers in an input do with its messages. Every view reads this, and nothing else judges. */
export class Router implements Listener {
  readonly rib: Rib;
  readonly table: PolicyTable;
  readonly speakers: Speakers;
  /** Notices of bytes that the input lacks. */
  gaps = 0;
  /** Pasted parts of UPDATEs, which change no route. */
  parts = 0;
  /** What bytes without a marker were taken for. */
  readonly fragments = new Map<Fragment['kind'], number>();
  private readonly database = new LinkStateDatabase();
  private readonly connections: Connections;
  private readonly pcep: PcepPaths | undefined;
  private readonly sets = new SynchronizedSets();
  private readonly requests: BgpRequests;
  private readonly pcepRequests: PcepRequests;
  /** The input has paths of PCEP or reports that the table does not hold. */
  private hasUnheldPaths = false;
  /** The revision of the topology that the first path was held to. */
  private firstRevision: number | undefined;

  constructor(private readonly options: RouterOptions = {}) {
    const { retention = WHILE_STREAMING, speakers = new Speakers(), codepoints, onRequest } = options;
    this.speakers = speakers;
    this.table = new PolicyTable(retention, ({ verification }) => verification ?? UNVERIFIED);
    this.rib = new Rib(this.observer(), retention, { codepoints });
    this.requests = new BgpRequests(this.sets, onRequest, codepoints);
    this.pcepRequests = new PcepRequests(this.sets, onRequest);
    const tell = options.onPcepPath ?? ((path: ToldPath) => this.table.hear(path));
    this.pcep = options.followsPcep ? new PcepPaths(speakers, tell) : undefined;
    this.connections = new Connections(speakers, {
      emit: (event) => this.apply(event),
      ended: (peering, end) => this.requests.sessionEnded(peering, end),
      met: () => this.table.reconsider(),
    });
  }

  get hasTopology(): boolean {
    return !this.database.isEmpty && !this.database.topology().isEmpty;
  }

  get topologyRevision(): number {
    return this.database.revision;
  }

  /** Whether some path was judged before all of the topology was read. */
  get hasLateTopology(): boolean {
    return this.firstRevision !== undefined && this.firstRevision !== this.database.revision;
  }

  /** For the topology as it is now, but a path that was right when it came and is gone is not held to later changes. */
  verifier(): Verifier {
    const topology = this.topology();
    const verify = verifier(topology, this.options.codepoints);
    return (update, uses, findBinding) => {
      const { verification: known, headends, announced } = update;
      const isOfThisUse = headends.length === 1 && announced.length === 1 && uses[0].headend === headends[0];
      const isCurrent = known?.revision === topology.revision;
      // What was found for several headends at once has the names and the walk of only one.
      if (known === undefined || (isCurrent && !isOfThisUse)) return verify(update, uses, findBinding);
      const holds = isCurrent && !(findBinding && known.mayBeStitched);
      return holds || isExcused(update) ? known : verify(update, uses, findBinding);
    };
  }

  topology(): Topology {
    return this.database.topology();
  }

  /** For the topology and the policies as they are now. */
  examiner(): Examiner {
    const findBinding = bindingFinder(
      this.table,
      this.hasUnheldPaths || (this.rib.unheld > 0 && !this.options.retention?.keepsWithdrawn),
    );
    return new Examiner(this.topology(), this.verifier(), findBinding, this.sets);
  }

  /** Gives the policies as they are at the end of the input. */
  conclude(): Examiner {
    this.table.conclude(this.verifier());
    return this.examiner();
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
    if (this.counts(moment)) this.connections.restarts.advance(moment, false);
  }

  sessionEnded(peerings: readonly Peering[], ending: Ending, moment: Moment): void {
    if (this.counts(moment)) this.connections.end(peerings, ending, moment);
  }

  record(sourced: Judged): void {
    const { record, peering, addressing = {}, parts, bytes, moment } = sourced;
    if (!this.counts(moment)) return;
    if (record.kind === 'isis' || record.kind === 'ospf') this.database.addAdvertisements(record, moment);
    else if (record.kind === 'pcep') this.receivePcep(record, sourced);
    else if (record.kind === 'notice') this.gaps += Number(record.findings.some(({ severity }) => severity !== 'note'));
    else if (record.kind === 'bgp' && peering) {
      const { connections, fragments } = this;
      if (record.fragment) fragments.set(record.fragment, (fragments.get(record.fragment) ?? 0) + 1);
      connections.restarts.advance(moment, true);
      const link = connections.hear(record, peering, moment);
      if (parts === undefined) afterOtherMessage(connections, link, record, moment);
      else {
        sourced.update = new Update(record, bytes, parts, moment, addressing, connections.feedOf(link, record));
        this.receive(sourced.update, link, sourced);
      }
    }
    this.options.onRecord?.(sourced);
  }

  private receivePcep(record: PcepRecord, sourced: Judged): void {
    if (this.pcep) this.pcep.receive(record);
    else this.hasUnheldPaths ||= record.paths?.some(({ bindingSid }) => bindingSid) ?? false;
    const decoded = record.findings.length;
    const answers = this.pcepRequests.receive(record, sourced.moment);
    if (answers.length > 0) sourced.answers = answers;
    this.examineTold(sourced);
    if (sourced.tree) for (const finding of record.findings.slice(decoded)) hang(sourced.tree, finding);
  }

  /** The segments of PCEP and of reports, for a view that shows each message as it comes. */
  private examineTold({ record, tree, answers = [] }: Judged): void {
    const told = this.options.verifiesAtOnce ? toldListsIn(record, answers) : [];
    if (told.length === 0 || !this.hasTopology) return;
    const examiner = this.examiner();
    const named = told.map(({ lists, headends, endpoint }) =>
      headends.length > 0 ? examiner.told(lists, headends, endpoint) : { lists, findings: [] },
    );
    record.findings.push(
      ...named.flatMap(({ findings }) => findings),
      ...answers.flatMap((each) => examiner.breaches(each)),
    );
    if (tree)
      nameInTree(
        tree,
        record,
        named.flatMap(({ lists }) => lists),
      );
  }

  private receive(update: Update, link: Link, sourced: Judged): void {
    const { findings } = update.record;
    const { tree } = sourced;
    const decoded = findings.length;
    sessionGate(update, link);
    if (update.parts.isPart) {
      judgePart(update);
      this.parts++;
    } else this.take(update, link);
    if (update.attributes.linkState?.candidatePath) this.examineTold(sourced);
    if (tree === undefined) return;
    for (let index = decoded; index < findings.length; index++) hang(tree, findings[index]);
    if (update.verification) nameInTree(tree, update.record, judgeLists(update, update.verification));
  }

  private take(update: Update, link: Link): void {
    const { record } = update;
    judge(update);
    record.verdict = verdictOf(record.findings);
    if (noteMonitoring(update)) this.table.reconsider();
    feedTopology(this.database, update);
    if (update.hasPath) this.verify(update);
    this.apply({ kind: 'update', update });
    this.requests.receive(update);
    if (update.verification) this.examine(update, update.verification);
    if (!this.pcep) this.hasUnheldPaths ||= update.attributes.linkState?.candidatePath?.bindingSid !== undefined;
    afterUpdate(this.connections, link, update);
    record.stoppedAt = update.firstStop?.gate;
  }

  private verify(update: Update): void {
    this.firstRevision ??= this.database.revision;
    if (!this.hasTopology) return;
    update.verification = verifier(this.topology(), this.options.codepoints)(update, usesOf(update));
    update.superseded = { routes: 0 };
    if (this.options.verifiesAtOnce) update.stop ??= update.verification.stop;
  }

  /** Once the path is in the table, since it may name its own Binding SID. */
  private examine(update: Update, known: Verification): void {
    if (known.mayBeStitched) update.verification = this.examiner().path(update, usesOf(update), known);
    if (!this.options.verifiesAtOnce) return;
    const breaches = update.answer ? this.examiner().breaches(update.answer) : [];
    for (const finding of [...(update.verification ?? known).findings, ...breaches])
      update.record.findings.push(finding);
  }

  private observer(): RibObserver {
    const { table } = this;
    const supersede = ({ update }: HeldRoute): void => {
      if (update?.superseded) update.superseded.routes++;
    };
    return {
      learned(held, update, replaced) {
        if (replaced) supersede(replaced);
        table.learned(held, update, replaced);
        compareWithRivals(held, update, table);
      },
      lost(held, loss) {
        // A capture often ends with its connections, which says nothing of the routes.
        if (!loss.end) supersede(held);
        table.lost(held, loss);
      },
      staled: (held, moment) => table.staled(held, moment),
      withdrewUnseen: (route, update) => table.withdrewUnseen(route, update),
      endOfRib: (update) => table.endOfRib(update),
    };
  }

  private apply(event: RibEvent): void {
    this.rib.apply(event);
    this.options.onEvent?.(event);
  }

  private counts(moment: Moment): boolean {
    return this.options.counts?.(moment) ?? true;
  }
}
