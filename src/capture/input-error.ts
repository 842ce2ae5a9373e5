/** An input cannot be read, or not to its end. The message names the cause and is meant for the user. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
