import { Encoded } from './encoded.js';

/** A key with its quotes and colon, encoded once. Keys are the schema's few names, never text from a capture. */
export class JsonKey {
  private static readonly known = new Map<string, JsonKey>();
  readonly encoded: Encoded;
  /** The key that came after this one last time, and most likely does again; and the one before that. */
  private follower: JsonKey = this;
  private otherFollower: JsonKey = this;

  static of(name: string): JsonKey {
    let key = JsonKey.known.get(name);
    if (key === undefined) {
      key = new JsonKey(name);
      JsonKey.known.set(name, key);
    }
    return key;
  }

  private constructor(private readonly name: string) {
    this.encoded = new Encoded(`${JSON.stringify(name)}:`);
  }

  next(name: string): JsonKey {
    const { follower, otherFollower } = this;
    if (follower.name === name) return follower;
    this.otherFollower = follower;
    this.follower = otherFollower.name === name ? otherFollower : JsonKey.of(name);
    return this.follower;
  }
}
