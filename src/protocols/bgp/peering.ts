import type { View } from '../schema.js';
import { LabelHistory } from './label-history.js';
import type { BgpRecord, Capability } from './schema.js';

export const CAPABILITY_CODES = {
  multiprotocol: 1,
  extendedMessage: 6,
  gracefulRestart: 64,
  fourOctetAs: 65,
  addPath: 69,
  longLivedRestart: 71,
} as const;

/** These let a sender encode the routes of a family in another way. */
export const ENCODING_CAPABILITY_CODES = { extendedNextHop: 5, multipleLabels: 8 } as const;

export function familyKey(afi: number, safi: number): number {
  return afi * 256 + safi;
}

/** RFC 4724 §3 */
export interface RestartOffer {
  seconds: number;
  families: number[];
  /** Those of the families in which it went on forwarding through its last restart. */
  forwarded: number[];
  /** RFC 8538 §2 */
  coversNotifications: boolean;
  isLongLived: boolean;
}

function restartOffer(
  { restartTime = 0, restartFlags = [], families = [] }: Capability,
  isLongLived: boolean,
): RestartOffer {
  const keysOf = (entries: typeof families): number[] => entries.map(({ afi, safi }) => familyKey(afi, safi));
  return {
    seconds: restartTime,
    families: keysOf(families),
    forwarded: keysOf(families.filter(({ flags }) => flags?.includes('F'))),
    coversNotifications: restartFlags.includes('N'),
    isLongLived,
  };
}

/** RFC 8277 §2.1: the first entry of a family counts, unless it allows fewer than two labels. */
function labelLimits(capability: Capability | undefined): Map<number, number> {
  const limits = new Map<number, number>();
  for (const { afi, safi, maxLabels = 0 } of capability?.families ?? [])
    if (maxLabels > 1 && !limits.has(familyKey(afi, safi))) limits.set(familyKey(afi, safi), maxLabels);
  return limits;
}

/** What one OPEN offered. Families are keyed by `familyKey`. */
interface Offer {
  fourOctetAs: boolean;
  extendedMessages: boolean;
  families: number[];
  sendsPaths: number[];
  receivesPaths: number[];
  takesIpv6NextHops: number[];
  labelLimits: Map<number, number>;
  restart: RestartOffer | undefined;
}

/** What is known of one end of a connection. */
export class Speaker {
  as: number | undefined = undefined;
  routerId: string | undefined = undefined;
  offer: Offer | undefined = undefined;

  learn({ as, routerId, capabilities }: BgpRecord): void {
    if (capabilities === undefined) return;
    const offered = (code: number) => capabilities.filter((each) => each.code === code && !each.malformed);
    const addPath = offered(CAPABILITY_CODES.addPath).flatMap((each) => each.families ?? []);
    const keysFor = (wanted: string): number[] =>
      addPath.filter(({ mode }) => mode === wanted || mode === 'both').map(({ afi, safi }) => familyKey(afi, safi));
    // RFC 4724 §3: of several, the last counts.
    const restart = offered(CAPABILITY_CODES.gracefulRestart).at(-1);
    this.as = as;
    this.routerId = routerId;
    this.offer = {
      fourOctetAs: offered(CAPABILITY_CODES.fourOctetAs).length > 0,
      extendedMessages: offered(CAPABILITY_CODES.extendedMessage).length > 0,
      families: offered(CAPABILITY_CODES.multiprotocol).map(({ afi = 0, safi = 0 }) => familyKey(afi, safi)),
      sendsPaths: keysFor('send'),
      receivesPaths: keysFor('receive'),
      takesIpv6NextHops: offered(ENCODING_CAPABILITY_CODES.extendedNextHop)
        .flatMap((each) => each.families ?? [])
        .filter(({ nextHopAfi }) => nextHopAfi === 2)
        .map(({ afi, safi }) => familyKey(afi, safi)),
      labelLimits: labelLimits(offered(ENCODING_CAPABILITY_CODES.multipleLabels)[0]),
      restart: restart && restartOffer(restart, offered(CAPABILITY_CODES.longLivedRestart).length > 0),
    };
  }
}

/** What the user, or a BMP or MRT header, says in place of the OPENs. */
export interface Assumptions {
  addPath?: boolean;
  asSize?: 2 | 4;
}

/** Where on its way a route was taken from, if not from the wire. */
export type Stage = View | 'table-dump';

/** False for the stages that show a route before the sender's export policy, or after the receiver's import. */
export const isAsSent = (stage: Stage | undefined): boolean =>
  stage === undefined || stage === 'pre-policy' || stage === 'out-post-policy';

/** The families that one BMP message says have path identifiers, and stacks of labels. */
export interface StatedEncoding {
  pathIds: number[];
  labelStacks: number[];
}

/** The router at the far end of one BMP connection, or one table of a router that wrote a dump. */
export interface MonitoredRouter {
  /** Tells it from the others in an input. */
  name: string;
  address: string | undefined;
  /** Of its global instance. */
  routerId: string | undefined;
}

/** One direction of a connection: all that decoding a message needs beside its bytes. Undefined means unknown. */
export class Peering {
  /** Families whose routes parsed only with path identifiers. */
  guessedPaths: Set<number> | undefined = undefined;
  guessedAsSize: 2 | 4 | undefined = undefined;
  /** The messages were written anew by a monitored router, which may not encode them as the OPENs agreed. */
  reencoded = false;
  /** Of the UPDATE that is being reported. */
  view: Stage | undefined = undefined;
  stated: StatedEncoding | undefined = undefined;
  monitoredRouter: MonitoredRouter | undefined = undefined;
  private opposite: Peering | undefined = undefined;
  private labelsSeen: LabelHistory | undefined = undefined;

  constructor(
    public assumed: Assumptions = {},
    readonly sender = new Speaker(),
    readonly receiver = new Speaker(),
  ) {}

  /** The other direction of the connection. */
  reversed(): Peering {
    this.opposite ??= new Peering(this.assumed, this.receiver, this.sender);
    this.opposite.opposite = this;
    return this.opposite;
  }

  /** Made when first asked for, since most connections carry no labels. */
  get labelHistory(): LabelHistory {
    this.labelsSeen ??= new LabelHistory();
    return this.labelsSeen;
  }

  get asSize(): 2 | 4 | undefined {
    if (this.assumed.asSize !== undefined) return this.assumed.asSize;
    const [sent, received] = [this.sender.offer, this.receiver.offer];
    if (sent?.fourOctetAs === false || received?.fourOctetAs === false) return 2;
    return sent && received ? 4 : undefined;
  }

  hasPathIds(family: number): boolean | undefined {
    if (this.assumed.addPath !== undefined) return this.assumed.addPath;
    if (this.stated) return this.stated.pathIds.includes(family);
    const sends = this.sender.offer?.sendsPaths.includes(family);
    const receives = this.receiver.offer?.receivesPaths.includes(family);
    return sends === false || receives === false ? false : sends && receives;
  }

  hasLabelStacks(family: number): boolean | undefined {
    if (this.stated?.labelStacks.includes(family)) return true;
    const sent = this.sender.offer?.labelLimits.has(family);
    const received = this.receiver.offer?.labelLimits.has(family);
    return sent === false || received === false ? false : sent && received;
  }

  get isInternal(): boolean {
    return this.sender.as !== undefined && this.sender.as === this.receiver.as;
  }

  get isExternal(): boolean {
    return this.sender.as !== undefined && this.receiver.as !== undefined && this.sender.as !== this.receiver.as;
  }
}
