// Joins the modules of each program that runs as a process of its own. It then starts and runs about a tenth faster.
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const inRoot = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));

for (const program of ['cli/bin', 'rules/eslint/background/checker']) {
  await build({
    input: inRoot(`${program}.ts`),
    platform: 'node',
    external: /^(@[\w-]+\/|node:)?[\w-]+(\/|$)/,
    output: { file: inRoot(`dist/${program}.js`), format: 'cjs', strict: true, topLevelVar: true, comments: false },
  });
}
