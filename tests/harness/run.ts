// Runs compiled programs: in this process where that leaves nothing behind, since loading a container is the cost.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { familyOf, installFolder } from './containers';

const require = createRequire(import.meta.url);
const OBSERVER = path.join(import.meta.dirname, 'observe.cjs');
const { observe } = require(OBSERVER);

/** These keep a global registry. The first are cheap to load afresh; the others need a process. */
const RELOADED = ['typedi', 'tsyringe', 'midway'];
const ISOLATED = ['tsed'];

function forget(folder) {
  for (const file of Object.keys(require.cache)) if (file.startsWith(folder + path.sep)) delete require.cache[file];
}

function forgetState(workspace, container) {
  const family = familyOf(container);
  forget(workspace.root);
  if (RELOADED.includes(family))
    forget(path.join(installFolder(container), 'node_modules', family === 'midway' ? '@midwayjs' : family));
  for (const name of Object.keys(globalThis)) if (name.startsWith('MIDWAY_')) delete globalThis[name];
  createRequire(workspace.pathOf('main.js'))('reflect-metadata');
}

function runApart(entry) {
  return JSON.parse(execFileSync(process.execPath, [OBSERVER, entry], { encoding: 'utf8', stdio: 'pipe' }));
}

export function needsProcess(workspace, container) {
  return JSON.parse(workspace.files['package.json']).type === 'module' || ISOLATED.includes(familyOf(container));
}

/** For each entry: its `lines`, and `error` if it threw. The JavaScript is gone again afterwards. */
export async function run(workspace, container, scripts, entries = ['main.js']) {
  const isApart = needsProcess(workspace, container);
  for (const [file, text] of Object.entries(scripts)) fs.writeFileSync(workspace.pathOf(file), text);
  forgetState(workspace, container);
  const results = [];
  for (const entry of entries.map((each) => workspace.pathOf(each)))
    results.push(isApart ? runApart(entry) : await observe(() => require(entry)));
  for (const file of Object.keys(scripts)) fs.rmSync(workspace.pathOf(file));
  return results;
}
