import path from 'node:path';
import type { RunResult } from '../results';

const NO_PACKAGE = '(no package)';

/** Returns a function that names the innermost package holding a file. */
export function packageFinder({ cwd, packages }: RunResult): (file: string) => string {
  const namesByFolder = new Map(packages.map(({ name, folder }) => [path.resolve(cwd, folder), name]));
  return (file) => {
    for (let folder = path.dirname(path.resolve(cwd, file)); ; folder = path.dirname(folder)) {
      const name = namesByFolder.get(folder);
      if (name !== undefined) return name;
      if (folder === path.dirname(folder)) return NO_PACKAGE;
    }
  };
}
