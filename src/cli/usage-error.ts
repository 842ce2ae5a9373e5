/** The command cannot be carried out as given. `detail` is printed as it stands, under the message. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly detail = '',
  ) {
    super(message);
  }
}

export const EXIT = { ok: 0, foundError: 1, trouble: 2, interrupted: 130 };
