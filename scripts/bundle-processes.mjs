// Joins the modules of each program that runs as a process of its own. It then starts and runs about a tenth faster.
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

for (const program of ['cli/main', 'rules/eslint/background/checker']) {
  for (const cache of cachesOf(program)) rmSync(cache);
  await build({
    input: inRoot(`${program}.ts`),
    platform: 'node',
    external: /^(@[\w-]+\/|node:)?[\w-]+(\/|$)/,
    output: { file: inRoot(`dist/${program}.js`), format: 'cjs', strict: true, topLevelVar: true, comments: false },
  });
}
