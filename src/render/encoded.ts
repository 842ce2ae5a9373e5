const WORD = 8;
const LEAST_WORDS = 2;

/**
 * A text that is written again and again, as UTF-8 in words of eight bytes. A float is the widest word that JavaScript
 * moves cheaply, and no UTF-8 reads as a NaN, whose bits might not survive.
 */
export class Encoded {
  readonly size: number;
  private readonly words: Float64Array;

  constructor(text: string) {
    const bytes = Buffer.from(text);
    const count = Math.max(LEAST_WORDS, Math.ceil(bytes.length / WORD));
    const padded = Buffer.concat([bytes], count * WORD);
    this.size = bytes.length;
    this.words = Float64Array.from({ length: count }, (_, index) => padded.readDoubleLE(WORD * index));
  }

  /** Gives the place after it. Up to 16 bytes from there are overwritten. */
  writeTo(view: DataView, at: number): number {
    const { words, size } = this;
    view.setFloat64(at, words[0], true);
    view.setFloat64(at + WORD, words[1], true);
    for (let i = LEAST_WORDS; i * WORD < size; i++) view.setFloat64(at + i * WORD, words[i], true);
    return at + size;
  }
}
