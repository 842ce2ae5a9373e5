export class FilterError extends Error {
  override readonly name = 'FilterError';
  /** The filter that `column` counts in. Absent if a name alone is at fault. */
  expression: string | undefined;

  /** `column` counts from 0. */
  constructor(
    message: string,
    readonly column: number,
  ) {
    super(message);
  }
}
