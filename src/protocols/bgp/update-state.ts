import type { Finding } from '../../wire/finding.js';
import type { Tunnels } from '../sr-policy/tunnel.js';
import type { Peering } from './peering.js';
import type { Attributes, Route } from './schema.js';

/** What the attributes of one UPDATE add up to while they are read. */
export class UpdateState {
  readonly announced: Route[] = [];
  readonly withdrawn: Route[] = [];
  readonly attributes: Attributes = {};
  /** The attribute types that were met, and where each starts and ends. */
  readonly codes: number[] = [];
  readonly bounds: number[] = [];
  /** A length is wrong, so attributes may have been lost. */
  isCut = false;
  /** Where the findings start that only follow from that length, and the strength of those before them. */
  consequences: { since: number; toBeat: number } | undefined;
  /** The family of an MP_UNREACH_NLRI with no routes. */
  emptyWithdrawal: { afi: number; safi: number } | undefined;
  /** The family of routes that could not be found or parsed. */
  brokenFamily: { afi: number; safi: number } | undefined;
  tunnels: Tunnels | undefined;
  /** What was found inside the Tunnel Encapsulation attribute. */
  tunnelFindings: readonly Finding[] | undefined;

  constructor(
    readonly peering: Peering,
    readonly start: number,
    readonly end: number,
    /** The sender's address. */
    readonly source?: string,
  ) {}

  /** The attribute that holds all of these bytes. */
  codeAt(offset: number, length: number): number | undefined {
    const { codes, bounds } = this;
    return codes.find((_, index) => bounds[index * 2] <= offset && offset + length <= bounds[index * 2 + 1]);
  }

  /** The offset and length of an attribute, or, if it is absent, of all the attributes with their length field. */
  rangeOf(code: number): [number, number] {
    const index = this.codes.indexOf(code) * 2;
    return index < 0
      ? [this.start - 2, this.end - this.start + 2]
      : [this.bounds[index], this.bounds[index + 1] - this.bounds[index]];
  }
}
