import type { Timestamp } from '../capture/frame.js';
import type { Severity } from '../wire/finding.js';

/** Counts by name, in order of first appearance. */
export class Tally {
  // A box for each count lets the commonest case, the same name again, skip the map.
  private readonly boxes = new Map<string, { count: number }>();
  private lastName = '';
  private lastBox = { count: 0 };

  add(name: string): void {
    if (name !== this.lastName) {
      this.lastName = name;
      this.lastBox = this.boxes.get(name) ?? { count: 0 };
      this.boxes.set(name, this.lastBox);
    }
    this.lastBox.count++;
  }

  get sum(): number {
    return this.entries().reduce((sum, [, count]) => sum + count, 0);
  }

  entries(): [name: string, count: number][] {
    return [...this.boxes].map(([name, { count }]) => [name, count]);
  }
}

/** What the inputs held. */
export class Totals {
  /** Read from the inputs, before decompression. */
  bytes = 0;
  frames = 0;
  /** Blocks of pcapng that take a frame number, but hold no packet. */
  otherBlocks = 0;
  hasFrames = false;
  /** Of the first frame or message that has one. */
  firstTime: Timestamp | undefined;
  notices = 0;
  readonly messages = new Tally();
  /** Frames and records that gave no output. */
  readonly passedOver = new Tally();
  readonly findings: Record<Severity, number> = { error: 0, warning: 0, note: 0 };
}
