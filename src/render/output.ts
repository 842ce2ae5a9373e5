import { printable, unicodeEscape } from '../wire/text.js';

const CAPACITY = 1 << 16;
/** A UTF-16 unit takes at most three bytes of UTF-8. */
const MOST_BYTES_PER_UNIT = 3;

/** Gathers output into large writes. `write` must be done with the bytes when it returns. */
export class Output {
  private readonly buffer = Buffer.allocUnsafeSlow(2 * CAPACITY);
  private length = 0;

  constructor(private readonly write: (bytes: Buffer) => void) {}

  text(text: string): void {
    if (text.length * MOST_BYTES_PER_UNIT > CAPACITY) {
      this.flush();
      this.write(Buffer.from(text));
      return;
    }
    this.length += this.buffer.write(text, this.length);
    if (this.length >= CAPACITY) this.flush();
  }

  /** One line of JSON. */
  json(value: object): void {
    this.text(`${printable(JSON.stringify(value), unicodeEscape)}\n`);
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.write(this.buffer.subarray(0, length));
  }
}
