/** A `Map` for the many that only ever get one entry. Until a second comes, it takes a quarter of the room. */
export class LeanMap<Key, Value extends object> {
  private onlyKey: Key | undefined = undefined;
  private only: Value | undefined = undefined;
  private many: Map<Key, Value> | undefined = undefined;

  get size(): number {
    return this.many?.size ?? (this.only ? 1 : 0);
  }

  get(key: Key): Value | undefined {
    return this.many ? this.many.get(key) : key === this.onlyKey ? this.only : undefined;
  }

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  set(key: Key, value: Value): void {
    if (this.only && key !== this.onlyKey) {
      this.many = new Map([[this.onlyKey as Key, this.only]]);
      this.only = undefined;
    }
    if (this.many) this.many.set(key, value);
    else {
      this.onlyKey = key;
      this.only = value;
    }
  }

  delete(key: Key): void {
    if (this.many) this.many.delete(key);
    else if (key === this.onlyKey) this.only = undefined;
  }

  /** In the order in which their keys came. */
  values(): Iterable<Value> {
    return this.many?.values() ?? (this.only ? [this.only] : []);
  }
}
