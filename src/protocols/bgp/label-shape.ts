import { uintAt } from '../../wire/octets.js';

export const LABEL_SIZE = 3;
export const BOTTOM_OF_STACK = 1;

/** The three octets of a route's label, counted from 1. `at` is the route's length octet. */
export const labelEntryAt = (bytes: Buffer, at: number, position: number): number =>
  uintAt(bytes, at + 1 + (position - 1) * LABEL_SIZE, LABEL_SIZE);

/** Where the parts of a labeled route lie, for each number of labels. In each method, `at` is its length octet. */
export class LabelShape {
  constructor(
    readonly addressSize: number,
    readonly rdSize: number,
  ) {}

  afterLabels(at: number, labels: number): number {
    return at + 1 + labels * LABEL_SIZE;
  }

  prefixBits(bytes: Buffer, at: number, labels: number): number {
    return bytes[at] - 8 * (labels * LABEL_SIZE + this.rdSize);
  }

  fits(bytes: Buffer, at: number, labels: number): boolean {
    const bits = this.prefixBits(bytes, at, labels);
    return bits >= 0 && bits <= this.addressSize * 8;
  }

  /** The labels up to the first bottom-of-stack bit; 0 if none has it, or no prefix can follow. */
  stackDepth(bytes: Buffer, at: number): number {
    for (let labels = 1; this.prefixBits(bytes, at, labels) >= 0; labels++)
      if (bytes[at + labels * LABEL_SIZE] & BOTTOM_OF_STACK) return this.fits(bytes, at, labels) ? labels : 0;
    return 0;
  }
}
