// The part of jscodeshift's transform interface that is used, so that its types need not be installed.

export type TransformOptions = Record<string, unknown>;

/** The result is a promise only under `--run-in-band`. */
export type Transform = (
  file: { path?: string; source: string },
  api?: { report?(message: string): void },
  options?: TransformOptions,
) => string | undefined | Promise<string | undefined>;
