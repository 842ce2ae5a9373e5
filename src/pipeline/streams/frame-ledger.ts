import type { Moment } from '../../net/moment.js';
import type { CapturedFrame } from '../../net/trace.js';

/** How far back a frame remembers the way to the start of a message. */
const MAX_FRAMES_BACK = 1000;

/** Which frames brought the bytes of a stream that are still in use. Places count back from the last byte. */
export class FrameLedger {
  private entries: { end: number; frames: readonly CapturedFrame[] }[] = [];
  private end = 0;

  /**
   * `unfinished` is how much has already come of the message in which the bytes start. With `canBeEntered`, a reader
   * that starts at these bytes finds the next message.
   */
  add(size: number, frames: readonly CapturedFrame[], unfinished: number, canBeEntered: boolean): void {
    const earlier = this.framesOf(unfinished, 0);
    const depth = earlier.length + (earlier[0]?.continues?.depth ?? 0);
    // Such a reader goes astray only if it has seen the start of that message, and waits for its middle.
    const matters = earlier.length > (canBeEntered ? 1 : 0);
    const isInReach = depth <= MAX_FRAMES_BACK;
    if (matters && (isInReach || !canBeEntered))
      for (const frame of frames)
        frame.continues = { frames: isInReach ? earlier : [], isNeeded: !canBeEntered, depth };
    this.end += size;
    this.entries.push({ end: this.end, frames });
  }

  /** The moment, with the frames of `size` bytes that `later` bytes follow. */
  traced(moment: Moment, size: number, later: number): Moment {
    const frames = this.framesOf(size, later);
    return moment.trace && frames.length > 0 ? { ...moment, trace: { ...moment.trace, frames } } : moment;
  }

  keepLast(size: number): void {
    if (this.entries[0]?.end <= this.end - size) this.entries = this.entries.filter(({ end }) => end > this.end - size);
  }

  private framesOf(size: number, later: number): CapturedFrame[] {
    const [from, to] = [this.end - later - size, this.end - later];
    const first = this.entries.findIndex(({ end }) => end > from);
    const last = this.entries.findIndex(({ end }) => end >= to);
    return size === 0 || first === -1 ? [] : this.entries.slice(first, last + 1).flatMap(({ frames }) => frames);
  }
}
