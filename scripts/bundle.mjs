// Joins the modules of the command and of the plugin, so that each loads sooner, and makes the parser's CommonJS copy.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const inRoot = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));

// Both get the same digest, so they share cached facts with each other and with no other build.
const hash = createHash('sha256');
for (const file of readdirSync(inRoot('wiring'), { recursive: true }).sort())
  if (file.endsWith('.ts')) hash.update(readFileSync(inRoot(`wiring/${file}`)));
const define = { WIRING_DIGEST: JSON.stringify(hash.digest('hex')) };

for (const program of ['cli/bin', 'rules/plugin']) {
  await build({
    input: inRoot(`${program}.ts`),
    platform: 'node',
    external: [/^(@[\w-]+\/|node:)?[\w-]+(\/|$)/],
    transform: { define },
    output: { file: inRoot(`dist/${program}.js`), format: 'cjs', strict: true, topLevelVar: true, comments: false },
  });
}

// For wiring/source/parser.ts. The copy takes the native code from the installed oxc-parser, whose version is therefore
// pinned. It has no raw transfer, which loads more ES modules as it runs.
const oxc = (file) => inRoot(`node_modules/oxc-parser/${file}`);
const ENTRY = `export { parseSync, visitorKeys } from ${JSON.stringify(oxc('src-js/index.js'))};
  export const rawTransferSupported = () => false;`;
await build({
  input: 'entry',
  platform: 'node',
  plugins: [{ resolveId: (id) => (id === 'entry' ? id : null), load: (id) => (id === 'entry' ? ENTRY : null) }],
  transform: { define: { 'import.meta.url': 'INSTALLED_PARSER' } },
  output: {
    file: inRoot('dist/vendor/oxc-parser.js'),
    format: 'cjs',
    comments: false,
    postBanner: `/*! oxc-parser\n\n${readFileSync(oxc('LICENSE'), 'utf8')}*/`,
    intro: "const INSTALLED_PARSER = require.resolve('oxc-parser');",
  },
});
