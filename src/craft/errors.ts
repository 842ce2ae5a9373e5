export type Path = readonly (string | number)[];

/** A mistake in the input. Nothing is written. */
export class CraftError extends Error {
  override readonly name = 'CraftError';
  line: number | undefined;

  constructor(
    message: string,
    readonly path: readonly (string | number)[] = [],
    line?: number,
  ) {
    super(message);
    this.line = line;
  }

  /** "line 7: messages[0].policy.color must be ..." */
  describe(): string {
    const key = this.path
      .map((step, index) => (typeof step === 'number' ? `[${step}]` : index === 0 ? step : `.${step}`))
      .join('');
    return `${this.line === undefined ? '' : `line ${this.line}: `}${key && `${key} `}${this.message}`;
  }
}

/** A sound record that holds too little to be encoded again. It is reported, and the others are written. */
export class Unencodable extends Error {}
