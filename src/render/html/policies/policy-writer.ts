import type { DissectedRecord } from '../../../pipeline/schema.js';
import { describePath } from '../../../router/gates/active.js';
import type { PolicyReport } from '../../../router/report.js';
import type { CandidatePath, JudgedList, Place, Policy, Report } from '../../../router/schema.js';
import { printable, quoted } from '../../../wire/text.js';
import { describeSteered } from '../../colored-routes.js';
import { PLAIN } from '../../palette.js';
import { describeShare, identifiersOf, isQuotedIn } from '../../path-words.js';
import { describeSegments, describeWay } from '../../segments.js';
import type { PageList, PagePath, PagePolicy, PolicyRemark } from './data.js';
import type { PolicyFollower } from './follower.js';
import { gateOutcomes } from './gates.js';
import type { MapGraph } from './graph.js';
import { type HeldMessage, type Holdings, referenceTo } from './holdings.js';
import type { NetworkExcerpt } from './network.js';
import { isSentByBgp, Sources, sentBytes, toldBytes } from './sources.js';
import { lastKnown, trailOf } from './trail.js';

function stateOf({ candidatePaths: [first] }: Policy): PagePolicy['state'] {
  if (first.dropsTraffic) return 'drops its traffic';
  return first.state === 'active' ? 'active' : 'no active path';
}

function nameOf({ protocolOrigin: origin, distinguisher, assumed, candidatePathName: name }: CandidatePath): string {
  if (assumed?.includes('distinguisher')) return describePath({ origin, distinguisher, name: name ?? '?' });
  return describePath({ origin, distinguisher }) + (name === undefined ? '' : ` ${quoted(name)}`);
}

function factsOf(path: CandidatePath): string {
  const { src, view } = path;
  return [...identifiersOf(path), view, view !== 'loc-rib' && src && `from ${src}`].filter(Boolean).join(', ');
}

function describeReport(report: Report, reason: string): string {
  const words = isQuotedIn(reason, report) ? 'reported' : `reported: ${report.says},`;
  return `${words} in ${report.via.toUpperCase()}${report.outdated ? ', before the last change' : ''}`;
}

function titleOf({ share }: JudgedList, index: number, count: number): string {
  if (count === 1) return 'Segment list';
  return `Segment list ${index + 1}${share === undefined ? '' : `, ${describeShare(share)}`}`;
}

/** Puts a policy into words and links for the page. */
export class PolicyWriter {
  constructor(
    private readonly follower: PolicyFollower,
    private readonly holdings: Holdings,
    private readonly graph: MapGraph,
    private readonly network: NetworkExcerpt,
  ) {}

  policy({ row, records }: PolicyReport): PagePolicy {
    const { color, headend, endpoint, policyName, candidatePaths, findings } = row;
    const sources = new Sources(records);
    const faults = findings
      .filter(({ severity }) => severity !== 'note')
      .map((finding): PolicyRemark => {
        const { severity, message, id, offset, length = 0 } = finding;
        const all = sources.at(finding);
        const own = all.find((record) => record.findings.some((each) => each.id === id && each.message === message));
        const bytes = offset !== undefined && (own || all.length === 1);
        const source = referenceTo(finding, this.held(own ?? all[0], finding), bytes ? [offset, length] : undefined);
        return { severity, text: `${message} [${id}]`, source };
      });
    return {
      color,
      headend,
      endpoint,
      name: policyName === undefined ? undefined : quoted(policyName),
      state: stateOf(row),
      headendRouters: this.routersAt(headend),
      endpointRouters: this.routersAt(endpoint),
      paths: candidatePaths.map((path) => this.path(path, sources)),
      remarks: [
        ...faults,
        ...describeSteered(row.steeredRoutes ?? []).map((text): PolicyRemark => ({ severity: '', text })),
      ],
    };
  }

  /** By its place, if the policy does not keep the record. */
  private held(record: DissectedRecord | undefined, place: Place, plspId?: number): HeldMessage | undefined {
    const { holdings, follower } = this;
    if (record) return holdings.get(follower.serialOf(record));
    return holdings.reportAt(place.file === undefined ? 0 : follower.inputNames.indexOf(place.file), place, plspId);
  }

  private routersAt(address: string): number[] {
    const topology = this.follower.router.topology();
    return topology
      .devicesOf(topology.owners(address))
      .map(({ name }) => this.network.routerNumber(this.graph.router(name)));
  }

  private path(path: CandidatePath, sources: Sources): PagePath {
    const { state, reason, preference, assumed, reported, segmentLists } = path;
    const record = sources.ofPath(path);
    const held = this.held(record, path, path.plspId);
    const report = reported && sources.ofReport(path, reported);
    const asReported = reported?.segmentLists ? this.lists(reported.segmentLists, path, reported, report) : [];
    return {
      name: nameOf(path),
      preference: assumed?.includes('preference') ? '?' : `${preference}`,
      state,
      reason: printable(reason),
      gates: gateOutcomes(path, isSentByBgp(record)),
      facts: factsOf(path),
      source: referenceTo(path, held, held?.tunnel),
      reported: reported && {
        says: describeReport(reported, reason),
        source: referenceTo(reported, this.held(report, reported, path.plspId)),
      },
      lists: [
        ...this.lists(segmentLists, path, path, record),
        ...asReported.map((list) => ({ ...list, title: `${list.title}, as reported` })),
      ],
    };
  }

  private lists(lists: JudgedList[], path: CandidatePath, place: Place, record?: DissectedRecord): PageList[] {
    const { graph, network } = this;
    const { hasTopology } = this.follower.router;
    const held = this.held(record, place, path.plspId);
    return lists.map((list, index) => {
      const { segments, invalid, partialWalk } = list;
      const bytes = isSentByBgp(record)
        ? sentBytes(list, held?.lists[index])
        : toldBytes(list, held?.lists ?? [], path.plspId);
      return {
        title: titleOf(list, index, lists.length),
        source: referenceTo(place, held, bytes.list),
        segments: segments.map((segment, at) => ({
          words: describeSegments([segment], hasTopology)[0],
          bytes: bytes.segments[at],
        })),
        invalid,
        way: describeWay(list, PLAIN).join(''),
        hops: trailOf(graph, list).map(({ edge, from, segment }) => [
          network.linkNumber(edge),
          edge.ends[0] === from ? 0 : 1,
          segment,
        ]),
        lost: partialWalk && {
          segment: partialWalk.segment,
          routers: lastKnown(partialWalk, graph).map((vertex) => network.routerNumber(vertex)),
        },
      };
    });
  }
}
