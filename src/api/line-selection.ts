import type { DissectedRecord } from '../pipeline/schema.js';
import type { Predicate } from '../query/comparisons.js';

export interface Criteria {
  filter?: Predicate;
  limit?: number;
  onAdmitted?(row: object, records: readonly DissectedRecord[]): void;
}

/** Which lines are let through. It works alike on every kind of line. */
export class LineSelection {
  /** How many have been. */
  count = 0;

  constructor(private readonly criteria: Criteria) {}

  get isFull(): boolean {
    return this.count === this.criteria.limit;
  }

  /** Whether anything could be left out. */
  get isSelective(): boolean {
    return this.criteria.filter !== undefined || this.criteria.limit !== undefined;
  }

  matches(row: object, records: readonly DissectedRecord[]): boolean {
    return this.criteria.filter?.({ row, records }) ?? true;
  }

  admits(row: object, records: readonly DissectedRecord[]): boolean {
    if (this.isFull || !this.matches(row, records)) return false;
    this.count++;
    this.criteria.onAdmitted?.(row, records);
    return true;
  }
}
