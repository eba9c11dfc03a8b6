/** A settings or configuration file that cannot be used. The message names the file and the cause. */
export class ConfigError extends Error {
  constructor(
    readonly file: string,
    cause: string,
  ) {
    super(`${file}: ${cause}`);
    this.name = 'ConfigError';
  }
}
