// A plan holds only for the project that it was made from: a file that it does not rewrite may have gained a caller.
import fs from 'node:fs';
import { listProject } from '../../wiring/source/discover';
import { readText } from '../../wiring/source/read';

/** The files that a run has read, as it first read them. */
export class Inputs {
  private readonly texts = new Map<string, string | undefined>();
  private readonly startedAt = Date.now();
  /** The project's sources when the run began. */
  sources: ReadonlySet<string> = new Set();

  readonly note = (file: string, text?: string): void => {
    if (!this.texts.has(file)) this.texts.set(file, text ?? textOf(file));
  };

  /** The files that have changed, gone or appeared since. Configuration files and declarations count too. */
  outdated(root: string): string[] {
    return [...this.changed(this.texts.keys()), ...this.added(root)];
  }

  changed(files: Iterable<string>): string[] {
    return [...files].filter((file) => textOf(file) !== this.texts.get(file));
  }

  private added(root: string): string[] {
    const { sources, scripts } = listProject(root);
    // A compiler's output is listed, but never read.
    const isNewScript = (file: string): boolean =>
      !this.texts.has(file) && (fs.statSync(file, { throwIfNoEntry: false })?.birthtimeMs ?? 0) > this.startedAt + 1;
    return [...sources.filter((file) => !this.sources.has(file)), ...scripts.filter(isNewScript)];
  }
}

function textOf(file: string): string | undefined {
  try {
    return readText(file);
  } catch {
    return undefined;
  }
}
