import type { DissectedRecord } from '../../pipeline/schema.js';
import type { Origin } from '../../protocols/sr-policy/origin.js';
import { isBefore } from '../place.js';
import type { CandidatePath, Place, Report } from '../schema.js';

/** What a headend said of a path. */
export interface Word extends Report {
  /** It cannot be used, though the headend does not call it invalid: it is down, or shut. */
  isOut?: boolean;
  dropsTraffic?: boolean;
}

/** A path as a headend's reports, or a PCE's orders, show it at one moment. */
export interface ToldPath extends Pick<CandidatePath, 'candidatePathName' | 'bindingSid' | 'priority' | 'plspId'> {
  /** The same for each state of one path from one source. */
  key: string;
  /** The addresses that its headend may go by, the likeliest BGP Identifier first. */
  headends: readonly string[];
  color: number | undefined;
  endpoint: string | undefined;
  origin: Origin | undefined;
  originator: CandidatePath['originator'];
  discriminator: number | undefined;
  preference: number | undefined;
  policyName: string | undefined;
  segmentLists: CandidatePath['segmentLists'];
  /** The headend could not give it the Binding SID that was asked for. */
  lacksBindingSid?: boolean;
  /** In PCEP, the LSP-IDs of its present instance and of the one before. */
  lspIds?: [number | undefined, number | undefined];
  /** Its symbolic name in PCEP. */
  name?: string;
  /** The last message about it. */
  record: DissectedRecord;
  /** Where a PCE ordered it, if the input shows that. */
  ordered?: Place;
  /** What is wrong with that order, until the headend takes it all the same. */
  fault?: string;
  word: Word | undefined;
  /** Where the headend last said that it had stopped being active. */
  vacated?: Place;
  /** The headend never took it, so it is not the path that it may claim to be. */
  isRefused?: boolean;
  /** Why it is gone. */
  loss?: { reason: string; place: Place };
  /** What may have outdated it. */
  remark?: string;
}

/** Past this, paths that were not known before are left out. */
export const MAX_TOLD_PATHS = 250_000;

type PolicyKey = Partial<Pick<ToldPath, 'color' | 'endpoint'>>;

const groupOf = ({ color, endpoint }: PolicyKey): string => `${color} ${endpoint}`;

export const lastPlaceOf = ({ loss, word, record }: ToldPath): Place => loss?.place ?? word ?? record;

const sidOf = ({ bindingSid, loss }: ToldPath): number | string | undefined =>
  loss ? undefined : (bindingSid?.label ?? bindingSid?.sid);

export const hasPolicy = (path: ToldPath): path is ToldPath & { color: number; endpoint: string } =>
  path.color !== undefined && path.endpoint !== undefined;

/** The latest state of each path that is told of. */
export class ToldPaths {
  unheld = 0;
  private readonly byKey = new Map<string, ToldPath>();
  private readonly groups = new Map<string, Map<string, ToldPath>>();
  private readonly byBindingSid = new Map<number | string | undefined, Set<ToldPath>>();
  /** From a router's other addresses to its BGP Identifier. */
  private readonly identifiers = new Map<string, string>();

  get size(): number {
    return this.byKey.size;
  }

  get hasBindings(): boolean {
    return this.byBindingSid.size > 0;
  }

  /** The paths that have this Binding SID, at any headend. */
  naming(sid: number | string): ToldPath[] {
    return [...(this.byBindingSid.get(sid) ?? [])];
  }

  /** Those that a headend has given it to. BGP's own paths claim theirs when they are sent. */
  bound(sid: number | string): ToldPath[] {
    return this.naming(sid).filter((path) => path.origin !== 'bgp' && path.word?.valid && hasPolicy(path));
  }

  all(): Iterable<ToldPath> {
    return this.byKey.values();
  }

  get(key: string): ToldPath | undefined {
    return this.byKey.get(key);
  }

  has(policy: PolicyKey): boolean {
    return this.groups.has(groupOf(policy));
  }

  /** Those of one color and endpoint, at any headend. */
  toward(policy: PolicyKey): Iterable<ToldPath> {
    return this.groups.get(groupOf(policy))?.values() ?? [];
  }

  /** The addresses of a path's headend, and first the BGP Identifier that a report gave for any of them. */
  namesOf({ headends }: ToldPath): string[] {
    return [...headends.flatMap((each) => this.identifiers.get(each) ?? []), ...headends];
  }

  /** Gives the path as it is kept, or nothing if there is no room or an earlier file has told of a later state. */
  put(told: ToldPath): ToldPath | undefined {
    const before = this.byKey.get(told.key);
    if (before === undefined && this.byKey.size >= MAX_TOLD_PATHS) {
      this.unheld++;
      return undefined;
    }
    if (before && before.record.file !== told.record.file && isBefore(lastPlaceOf(told), lastPlaceOf(before)))
      return undefined;
    const hasVacated = before?.word?.active && !before.loss && (told.loss || told.word?.active === false);
    const path = { ...told, vacated: hasVacated ? (told.loss?.place ?? told.word) : before?.vacated };
    if (before && groupOf(before) !== groupOf(path)) this.groups.get(groupOf(before))?.delete(path.key);
    this.byKey.set(path.key, path);
    if (before) this.byBindingSid.get(sidOf(before))?.delete(before);
    const sid = sidOf(path);
    if (sid !== undefined) this.byBindingSid.set(sid, (this.byBindingSid.get(sid) ?? new Set()).add(path));
    this.groups.set(groupOf(path), (this.groups.get(groupOf(path)) ?? new Map()).set(path.key, path));
    if (path.word?.via === 'bgp-ls') for (const each of path.headends) this.identifiers.set(each, path.headends[0]);
    return path;
  }
}
