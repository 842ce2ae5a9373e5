// What the script of the Policies view is given. Both sides import these types, so this file may import nothing.

export type Extent = [offset: number, length: number];

/** A place in the inputs. Without `message`, the page does not hold it. */
export interface Reference {
  words: string;
  /** Index among the page's messages. */
  message?: number;
  bytes?: Extent;
}

export interface MapRouter {
  name: string;
  facts: string;
  /** How many links it has in all. The page may hold fewer. */
  degree: number;
  isLan?: true;
  /** Only its neighbors tell of it. */
  isUnseen?: true;
  advertised?: Reference;
}

export interface Measures {
  metric?: number;
  teMetric?: number;
  delay?: string;
}

/** A link, as one of its ends advertises it. */
export interface LinkSide extends Measures {
  facts: string;
  advertised?: Reference;
}

export interface MapLink {
  /** Indexes among the routers. */
  ends: [number, number];
  /** For each end; null if it does not advertise the link. */
  sides: [LinkSide | null, LinkSide | null];
}

export interface PageNetwork {
  routers: MapRouter[];
  links: MapLink[];
  /** In the input, without LANs. */
  routerCount: number;
  /** It is small enough to be drawn whole. Otherwise the page holds only what lies around the paths. */
  isWhole: boolean;
}

/** One crossing of a link, from the end of this index. */
export type PageHop = [link: number, start: 0 | 1, segment: number];

export interface PageSegment {
  words: string;
  /** In the message of its list. */
  bytes?: Extent;
}

export interface PageList {
  title: string;
  source: Reference;
  segments: PageSegment[];
  /** Why it is invalid. */
  invalid?: string;
  /** Where it leads, in words; empty without a topology. */
  way: string;
  hops: PageHop[];
  /** The first segment that is not followed to its end, and the routers where the packet is last known to be. */
  lost?: { segment: number; routers: number[] };
}

export type GateOutcome = 'passed' | 'stopped' | 'unreached' | 'skipped';

export interface PagePath {
  name: string;
  preference: string;
  state: 'active' | 'standby' | 'invalid' | 'withdrawn';
  reason: string;
  /** One for each of the gates. */
  gates: GateOutcome[];
  facts: string;
  source: Reference;
  reported?: { says: string; source: Reference };
  lists: PageList[];
}

export interface PolicyRemark {
  severity: 'error' | 'warning' | 'note' | '';
  text: string;
  source?: Reference;
}

export interface PagePolicy {
  color: number;
  headend: string;
  endpoint: string;
  name?: string;
  state: 'active' | 'no active path' | 'drops its traffic';
  /** The routers that have the two addresses. */
  headendRouters: number[];
  endpointRouters: number[];
  paths: PagePath[];
  remarks: PolicyRemark[];
}

export interface PoliciesData {
  policies: PagePolicy[];
  gates: { name: string; question: string }[];
  network: PageNetwork;
  /** What limits the whole view. */
  caveats: string[];
}
