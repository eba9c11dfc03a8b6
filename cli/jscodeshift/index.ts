// What every transform module is made from. Babel compiles this file on each run, so the work is loaded from others.
import fs from 'node:fs';
import type { TransformName } from '../../codemods/refactorings';
import { gather } from './gather';
import type * as InBand from './in-band';
import type * as OneFile from './one-file';
import type { Transform } from './types';

interface CompilingModule extends NodeJS.Module {
  _compile(code: string, file: string): unknown;
}

/** jscodeshift sends all that a transform loads through Babel, which breaks the parser's ES modules. */
function suspendBabel(): () => void {
  const hooked = require.extensions['.js'];
  require.extensions['.js'] = (module, file) =>
    (module as CompilingModule)._compile(fs.readFileSync(file, 'utf8'), file);
  return () => {
    require.extensions['.js'] = hooked;
  };
}

export function createTransform(name: TransformName): Transform {
  return (file, api, options = {}) => {
    const { path, source } = file;
    // A run in band writes to the disk. `testUtils`, which gives no `report`, must never start one.
    if (options.runInBand && api?.report && path !== undefined) {
      // Nothing is loaded until then, since jscodeshift's reading may hold every file descriptor.
      return gather(options, { path, source, report: api.report }, (files) => {
        const resume = suspendBabel();
        return Promise.resolve()
          .then(() => (require('./in-band') as typeof InBand).migrateAll({ name, options }, files))
          .finally(resume);
      });
    }
    const resume = suspendBabel();
    try {
      return (require('./one-file') as typeof OneFile).transformFile(name, file, api, options);
    } finally {
      resume();
    }
  };
}
