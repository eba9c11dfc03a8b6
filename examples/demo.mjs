// Repairs a copy of an app that does not start. Then migrates a copy of another, which must answer as it did before.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import readline from 'node:readline';

const REQUESTS = ['/quote/tea/3', '/receipt/cake', '/quote/soup/1'];
const checkout = path.dirname(import.meta.dirname);
const command = path.join(checkout, 'dist/cli/bin.js');
const tsc = path.join(checkout, 'node_modules/typescript/bin/tsc');
const copy = fs.mkdtempSync(path.join(os.tmpdir(), 'di-migrate-demo-'));

function run(script, args, expectedStatus = 0) {
  const { status } = spawnSync(process.execPath, [script, ...args], { cwd: copy, stdio: 'inherit' });
  assert.equal(status, expectedStatus, `${path.basename(script)} ${args.join(' ')} exited with ${status}`);
}

function step(title, args, expectedStatus) {
  console.log(`\n== ${title}\n$ di-migrate ${args.join(' ')}\n`);
  run(command, args, expectedStatus);
}

/** Compiles and boots the copy, and asks it over HTTP. */
async function answers() {
  run(tsc, []);
  const options = { cwd: copy, env: { ...process.env, PORT: '0' }, stdio: ['ignore', 'pipe', 'inherit'] };
  const app = spawn(process.execPath, ['dist/main.js'], options);
  try {
    const { value: url } = await readline.createInterface(app.stdout)[Symbol.asyncIterator]().next();
    assert.match(url ?? '', /^http:/, 'the app did not start');
    const responses = await Promise.all(REQUESTS.map((request) => fetch(url + request)));
    return await Promise.all(responses.map(async (response) => `${response.status} ${await response.text()}`));
  } finally {
    app.kill();
  }
}

/** Compiles and starts the copy, which prints a line and ends. */
function start(title, expectedStatus) {
  console.log(`
== ${title}
$ tsc && node dist/main.js
`);
  run(tsc, []);
  run('dist/main.js', [], expectedStatus);
}

function copyOf(example) {
  fs.rmSync(copy, { recursive: true });
  fs.cpSync(path.join(import.meta.dirname, example), copy, { recursive: true });
  fs.symlinkSync(path.join(checkout, 'node_modules'), path.join(copy, 'node_modules'), 'junction');
}

try {
  copyOf('broken-nest');
  start('A copy of examples/broken-nest compiles, and does not start', 1);
  step('Find the cause', ['check', '--preset', 'wiring'], 1);
  step('Repair it (with --force, since the copy is not in git)', ['check', '--preset', 'wiring', '--fix', '--force']);
  start('Start it again');

  copyOf('legacy-nest');
  const before = await answers();
  step('Lint a copy of examples/legacy-nest', ['check'], 1);
  step('See the diff', ['--dry-run']);
  step('Migrate (with --force, since the copy is not in git)', ['--force']);

  console.log('\n== Boot the migrated app\n');
  const after = await answers();
  REQUESTS.forEach((request, index) => {
    console.log(`GET ${request}\n  before: ${before[index]}\n  after:  ${after[index]}`);
  });
  assert.deepEqual(after, before);
  console.log('\nThe app answers as before.');
} finally {
  fs.rmSync(copy, { recursive: true, force: true, maxRetries: 3 });
}
