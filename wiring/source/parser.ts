// oxc-parser is an ES module, which `require` cannot load under Yarn's Plug'n'Play or in Jest.
// There the CommonJS copy that scripts/bundle.mjs makes takes its place.
import type * as Oxc from 'oxc-parser';
import { ownPath } from './installation';

const COPY = 'dist/vendor/oxc-parser.js';

function loadable(): string {
  if (process.versions.pnp) return ownPath(COPY);
  try {
    require('oxc-parser');
    return require.resolve('oxc-parser');
  } catch {
    return ownPath(COPY);
  }
}

export const PARSER_FILE = loadable();

export const { parseSync, rawTransferSupported, visitorKeys } = require(PARSER_FILE) as typeof Oxc;
