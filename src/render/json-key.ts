import { Encoded } from './encoded.js';

/** A place in an object. It remembers the last two keys that came there, since one of them most likely does again. */
export class KeyPlace {
  private latest: JsonKey | undefined = undefined;
  private earlier: JsonKey | undefined = undefined;

  key(name: string): JsonKey {
    const { latest, earlier } = this;
    if (latest !== undefined && latest.name === name) return latest;
    this.earlier = latest;
    this.latest = earlier !== undefined && earlier.name === name ? earlier : JsonKey.of(name);
    return this.latest;
  }
}

/** A key with its quotes and colon, encoded once. Keys are the schema's few names, never text from a capture. */
class JsonKey {
  private static readonly known = new Map<string, JsonKey>();
  readonly encoded: Encoded;
  readonly after = new KeyPlace();
  /** The start of an object that is its value, or in its list. */
  readonly inside = new KeyPlace();

  static of(name: string): JsonKey {
    let key = JsonKey.known.get(name);
    if (key === undefined) {
      key = new JsonKey(name);
      JsonKey.known.set(name, key);
    }
    return key;
  }

  private constructor(readonly name: string) {
    this.encoded = new Encoded(`${JSON.stringify(name)}:`);
  }
}
