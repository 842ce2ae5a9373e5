const SLAB_SIZE = 1 << 14;

/** Copies of many short runs of bytes, side by side. A `Buffer` for each would add a hundred bytes to it. */
export class ByteStore {
  /** It holds the latest copy. */
  slab = Buffer.alloc(0);
  private used = 0;

  /** Gives where in `slab` the copy starts. */
  add(bytes: Buffer): number {
    if (this.used + bytes.length > this.slab.length) {
      this.slab = Buffer.allocUnsafeSlow(Math.max(SLAB_SIZE, bytes.length));
      this.used = 0;
    }
    this.slab.set(bytes, this.used);
    this.used += bytes.length;
    return this.used - bytes.length;
  }
}
