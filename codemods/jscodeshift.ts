import fs from 'node:fs';
import type { TransformName } from './verdicts/results';
import type * as Planner from './transform-file';

/** The part of jscodeshift's transform interface that is used, so that its types need not be installed. */
export type Transform = (
  file: { path: string; source: string },
  api?: { report?(message: string): void },
  options?: Record<string, unknown>,
) => string | undefined;

interface CompilingModule extends NodeJS.Module {
  _compile(code: string, file: string): unknown;
}

/** jscodeshift sends all that a transform loads through Babel, which breaks the parser's ES modules. */
function withoutBabel<T>(run: () => T): T {
  const hooked = require.extensions['.js'];
  require.extensions['.js'] = (module, file) =>
    (module as CompilingModule)._compile(fs.readFileSync(file, 'utf8'), file);
  try {
    return run();
  } finally {
    require.extensions['.js'] = hooked;
  }
}

export function createTransform(name: TransformName): Transform {
  return (...args) => withoutBabel(() => (require('./transform-file') as typeof Planner).transformFile(name, ...args));
}
