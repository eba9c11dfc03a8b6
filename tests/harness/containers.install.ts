// Vitest's global setup: installs each container and the compilers once, and again when their versions change.
import { exec } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { COMPILER_PACKAGES } from './compilers';
import { CONTAINERS, WITH_HELPERS, WITH_MODULES, dependenciesOf, installFolder } from './containers';

const INSTALLS_AT_ONCE = 4;

async function install([name, dependencies]) {
  const folder = installFolder(name);
  const manifest = JSON.stringify({ private: true, dependencies });
  const receipt = path.join(folder, 'installed.json');
  if (fs.existsSync(receipt) && fs.readFileSync(receipt, 'utf8') === manifest) return;
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), manifest);
  const flags = '--prefix . --ignore-scripts --legacy-peer-deps --prefer-offline --no-audit --no-fund';
  await promisify(exec)(`npm install ${flags}`, { cwd: folder });
  fs.writeFileSync(receipt, manifest);
}

export async function setup() {
  const pending = [
    ...CONTAINERS.map((name) => [name, dependenciesOf(name)]),
    ['compilers', COMPILER_PACKAGES],
    ['nest-modules', WITH_MODULES],
    ['helpers', WITH_HELPERS],
  ];
  const work = async () => {
    while (pending.length > 0) await install(pending.pop());
  };
  await Promise.all(Array.from({ length: INSTALLS_AT_ONCE }, work));
}
