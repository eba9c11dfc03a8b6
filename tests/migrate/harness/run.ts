// Runs compiled programs: in this process where that leaves nothing behind, since loading a container is the cost.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { familyOf, homeOf } from './containers';

const require = createRequire(import.meta.url);
const OBSERVER = path.join(import.meta.dirname, 'observe.cjs');

/** These keep a global registry. The first are cheap to load afresh; the others need a process. */
const RELOADED = ['typedi', 'tsyringe', 'midway'];
const ISOLATED = ['tsed'];

function forget(folder) {
  for (const file of Object.keys(require.cache)) if (file.startsWith(folder + path.sep)) delete require.cache[file];
}

function loadAfresh(workspace, container, entry) {
  const family = familyOf(container);
  forget(workspace.root);
  if (RELOADED.includes(family))
    forget(path.join(homeOf(container), 'node_modules', family === 'midway' ? '@midwayjs' : family));
  for (const name of Object.keys(globalThis)) if (name.startsWith('MIDWAY_')) delete globalThis[name];
  createRequire(entry)('reflect-metadata');
  return require(entry);
}

/** Gives `lines`, and `error` if the program threw. The JavaScript is gone again afterwards. */
export async function run(workspace, container, scripts) {
  const entry = workspace.pathOf('main.js');
  const isModule = JSON.parse(workspace.files['package.json']).type === 'module';
  for (const [file, text] of Object.entries(scripts)) fs.writeFileSync(workspace.pathOf(file), text);
  try {
    return isModule || ISOLATED.includes(container)
      ? JSON.parse(execFileSync(process.execPath, [OBSERVER, entry], { encoding: 'utf8', stdio: 'pipe' }))
      : await require(OBSERVER).observe(() => loadAfresh(workspace, container, entry));
  } finally {
    for (const file of Object.keys(scripts)) fs.rmSync(workspace.pathOf(file));
  }
}
