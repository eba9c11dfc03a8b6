// Joins the modules of the command and of the plugin, so that each loads sooner.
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
