import type { Reader } from '../../wire/reader.js';
import type { Peering } from './peering.js';
import type { Route } from './schema.js';

/** How the routes of one address family are laid out. */
export interface Family {
  title: string;
  /** The size of the route at `at`, which may overrun; 0 if no route can start there. */
  measure(bytes: Buffer, at: number, end: number): number;
  /** Whether a route that fits also looks right. Only guessing asks. */
  isPlausible?(bytes: Buffer, at: number): boolean;
  /** The reader is bounded to the route. */
  read(reader: Reader, route: Route, isWithdrawal: boolean, peering: Peering): void;
  summary?(route: Route): string | undefined;
  folded?: boolean;
  /** Absent where a next hop of any length passes. */
  nextHopSizes?: readonly number[];
  /** Those that take the Extended Next Hop capability (RFC 8950 §4). */
  extendedNextHopSizes?: readonly number[];
  /** The layout of announcements once both speakers have offered Multiple Labels. */
  stacked?: Family;
  /** The layout where the UPDATE's encapsulation has VNIs in place of labels. */
  withVnis?: Family;
  /** A malformed route makes its whole attribute incorrect (RFC 7606 §5.3). */
  isAllOrNothing?: boolean;
}
