/** The options name something that is not there, or ask for what cannot be done. `file` is where to look. */
export class BadRequest extends Error {
  constructor(
    message: string,
    readonly file?: string,
  ) {
    super(message);
  }
}
