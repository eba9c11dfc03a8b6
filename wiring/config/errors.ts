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

/** What `read` gives, or undefined where its file cannot be used. */
export function unlessBroken<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ConfigError) return undefined;
    throw error;
  }
}
