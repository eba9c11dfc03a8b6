import fs from 'node:fs';
import type { TransformName } from './refactorings';
import type * as Planner from './transform-file';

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

export function createTransform(name: TransformName): Planner.Transform {
  return (...args) => withoutBabel(() => (require('./transform-file') as typeof Planner).transformFile(name, ...args));
}
