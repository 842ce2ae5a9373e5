const LIMIT = 16384;

/** Facts about speakers, which an input of ever new connections must not pile up. When full, it starts anew. */
export class BoundedMap<Value> extends Map<string, Value> {
  put(key: string, value: Value): Value {
    if (this.size >= LIMIT && !this.has(key)) this.clear();
    this.set(key, value);
    return value;
  }
}
