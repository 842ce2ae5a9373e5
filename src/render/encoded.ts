const WORD = 4;

/** A text that is written again and again, as UTF-8 in words of four bytes. */
export class Encoded {
  readonly size: number;
  readonly words: Int32Array;

  constructor(text: string) {
    const bytes = Buffer.from(text);
    const padded = Buffer.concat([bytes], Math.ceil(bytes.length / WORD) * WORD);
    this.size = bytes.length;
    this.words = Int32Array.from({ length: padded.length / WORD }, (_, index) => padded.readInt32LE(WORD * index));
  }
}
