import type { Output } from './output.js';

const WORD = 4;

/** A key with its quotes and colon, encoded once. Keys are the schema's few names, never text from a capture. */
export class JsonKey {
  private static readonly known = new Map<string, JsonKey>();
  private readonly size: number;
  private readonly words: Int32Array;
  /** The key that came after this one last time, and most likely does again. */
  private follower: JsonKey = this;

  static of(name: string): JsonKey {
    let key = JsonKey.known.get(name);
    if (key === undefined) {
      key = new JsonKey(name);
      JsonKey.known.set(name, key);
    }
    return key;
  }

  private constructor(private readonly name: string) {
    const bytes = Buffer.from(`${JSON.stringify(name)}:`);
    const padded = Buffer.concat([bytes], Math.ceil(bytes.length / WORD) * WORD);
    this.size = bytes.length;
    this.words = Int32Array.from({ length: padded.length / WORD }, (_, index) => padded.readInt32LE(WORD * index));
  }

  next(name: string): JsonKey {
    if (this.follower.name !== name) this.follower = JsonKey.of(name);
    return this.follower;
  }

  write(output: Output): void {
    const { words, size } = this;
    output.reserve(size);
    const { view, length } = output;
    for (let i = 0; i < words.length; i++) view.setInt32(length + WORD * i, words[i], true);
    output.length = length + size;
  }
}
