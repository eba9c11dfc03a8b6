// Joins the modules of the command, the checker and the plugin. Each then starts sooner, and runs about a tenth faster.
import { readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const inRoot = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));

/** What `wiring/launch.ts` kept of earlier builds. */
function cachesOf(program) {
  const folder = path.dirname(inRoot(`dist/${program}`));
  return readdirSync(folder).flatMap((name) => (name.endsWith('.bytecode') ? [path.join(folder, name)] : []));
}

for (const program of ['cli/main', 'rules/eslint/background/checker', 'rules/plugin']) {
  for (const cache of cachesOf(program)) rmSync(cache);
  await build({
    input: inRoot(`${program}.ts`),
    platform: 'node',
    // The client is loaded ahead of the plugin, and there must be only one.
    external: [/^(@[\w-]+\/|node:)?[\w-]+(\/|$)/, /\/background\/client$/],
    output: { file: inRoot(`dist/${program}.js`), format: 'cjs', strict: true, topLevelVar: true, comments: false },
  });
}
