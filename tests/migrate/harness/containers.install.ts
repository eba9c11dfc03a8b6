// Vitest's global setup: installs each container once, and again when its versions change.
import { exec } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { CONTAINERS, dependenciesOf, homeOf } from './containers';

const INSTALLS_AT_ONCE = 4;

async function install(container) {
  const home = homeOf(container);
  const manifest = JSON.stringify({ private: true, dependencies: dependenciesOf(container) });
  const receipt = path.join(home, 'installed.json');
  if (fs.existsSync(receipt) && fs.readFileSync(receipt, 'utf8') === manifest) return;
  fs.rmSync(home, { recursive: true, force: true });
  fs.mkdirSync(home, { recursive: true });
  fs.writeFileSync(path.join(home, 'package.json'), manifest);
  const flags = '--prefix . --ignore-scripts --legacy-peer-deps --prefer-offline --no-audit --no-fund';
  await promisify(exec)(`npm install ${flags}`, { cwd: home });
  fs.writeFileSync(receipt, manifest);
}

export async function setup() {
  const pending = [...CONTAINERS];
  const work = async () => {
    while (pending.length > 0) await install(pending.pop());
  };
  await Promise.all(Array.from({ length: INSTALLS_AT_ONCE }, work));
}
