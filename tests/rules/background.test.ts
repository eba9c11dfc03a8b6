// ESLint's own command has the rules run in another process. Whatever becomes of that, the findings are the same.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { CHECKOUT, node, project, service } from '../cli/helpers';
import type { Files } from '../source/scratch';

const ESLINT = path.join(CHECKOUT, 'node_modules/eslint/bin/eslint.js');
const inCheckout = (name: string): string => JSON.stringify(require.resolve(name, { paths: [CHECKOUT] }));

/** Loaded into ESLint and its child. It notes each file that they read facts from, and may end the child. */
const spy = (fault: string): string => `
const fs = require('node:fs');
const { readFileSync } = fs;
fs.readFileSync = (file, ...rest) => {
  if (String(file).endsWith('clock.ts')) {
    fs.appendFileSync('readers.log', process.send ? 'checker\\n' : 'eslint\\n');
    if (process.send) { ${fault} }
  }
  return readFileSync(file, ...rest);
};`;

function setUp(files: Files = {}, configs = '') {
  const root = project({
    'eslint.config.cjs': `module.exports = [
      { files: ['**/*.ts'], languageOptions: { parser: require(${inCheckout('@typescript-eslint/parser')}) } },
      require(${JSON.stringify(CHECKOUT)}).configs.strict, ${configs}];`,
    ...files,
  });
  const log = path.join(root, 'readers.log');
  const lint = (flags: string[], fault = '') => {
    fs.writeFileSync(path.join(root, 'spy.cjs'), spy(fault));
    fs.writeFileSync(log, '');
    fs.writeFileSync(path.join(root, 'env.cjs'), "process.env.NODE_OPTIONS = '-r ./spy.cjs'; require('./spy.cjs');");
    const { stdout, stderr } = node(root, '-r', './env.cjs', ESLINT, '--format', 'json', ...flags, 'src');
    expect(stderr).toBe('');
    const messages = JSON.parse(stdout).map((result) => [path.relative(root, result.filePath), result.messages]);
    return {
      messages: Object.fromEntries(messages),
      readers: [...new Set(fs.readFileSync(log, 'utf8').match(/\w+/g))],
    };
  };
  // With this flag the rules run in ESLint's own thread.
  return { root, lint, inThread: () => lint(['--concurrency', 'off']) };
}

/** The cache is written in spare time, which so short a run may not leave. This holds ESLint until it is there. */
const AWAIT_CACHE = `(process.on('exit', () => {
  const entries = () => require('node:fs').readdirSync('node_modules', { recursive: true }).filter((name) => name.length > 64);
  for (let tries = 0; tries < 400 && entries().length < 3; tries++)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
}), {})`;

const rulesOf = (messages) => messages.map(({ ruleId }) => ruleId?.replace('di-migrate/', ''));
const source = (name: string): string => path.join('src', name);

describe.runIf(os.availableParallelism() > 1)("under ESLint's command", () => {
  it('gives the findings, fixes and suggestions of a run in one thread', () => {
    const { lint, inThread } = setUp({
      'src/latin.ts': Buffer.from(`// Zoë\n${service('Latin')}`, 'latin1'),
      'src/marked.ts': `\uFEFF${service('Marked').replaceAll('\n', '\r\n')}`,
      'src/own/package.json': '{ "name": "own" }',
      'src/own/bell.ts': service('Bell').replace('./clock', '../clock'),
    });
    const [background, expected] = [lint([]), inThread()];
    expect([background.readers, expected.readers]).toEqual([['checker'], ['eslint']]);
    expect(rulesOf(expected.messages[source('latin.ts')])).toEqual(['no-field-injection', 'prefer-readonly']);
    expect(background.messages).toEqual(expected.messages);
  });

  it('follows options and settings that differ from file to file', () => {
    const { lint, inThread } = setUp(
      { 'src/watch.ts': service('Watch').replace('@inject(Clock)', '@house(Clock)') },
      `{ files: ['src/timer.ts'], rules: { 'di-migrate/max-dependencies': ['error', { max: 0 }] } },
       { files: ['src/watch.ts'], settings: { 'di-migrate': { injectDecorators: ['house'] } } }`,
    );
    const { messages, readers } = lint([]);
    expect(readers).toEqual(['checker']);
    expect(rulesOf(messages[source('timer.ts')])).toContain('max-dependencies');
    expect(rulesOf(messages[source('alarm.ts')])).not.toContain('max-dependencies');
    expect(rulesOf(messages[source('watch.ts')])).toContain('no-field-injection');
    expect(messages).toEqual(inThread().messages);
  });

  it('keeps facts for the next run, which still sees every change', () => {
    const { root, lint, inThread } = setUp({ 'node_modules/.keep': '' }, AWAIT_CACHE);
    const cold = lint([]).messages;
    expect(fs.readdirSync(path.join(root, 'node_modules/.cache/di-migrate'))).toHaveLength(3);
    expect(lint([]).messages).toEqual(cold);
    fs.writeFileSync(
      path.join(root, 'src/clock.ts'),
      "import { Alarm } from './alarm';\nexport class Clock {}\nexport const reset = (a: Alarm) => (a['clock'] = new Clock());",
    );
    const { messages } = lint([]);
    expect(messages[source('alarm.ts')]).not.toEqual(cold[source('alarm.ts')]);
    expect(messages).toEqual(inThread().messages);
  });

  it('does without a cache that cannot be written', () => {
    const { lint, inThread } = setUp({ 'node_modules/.cache': 'not a folder' });
    const { messages, readers } = lint([]);
    expect(readers).toEqual(['checker']);
    expect(messages).toEqual(inThread().messages);
  });

  it('goes on in its own thread when the other process dies', () => {
    const { lint, inThread } = setUp();
    const { messages, readers } = lint([], "process.kill(process.pid, 'SIGKILL');");
    expect(readers).toEqual(['checker', 'eslint']);
    expect(messages).toEqual(inThread().messages);
  });

  it('names a file that is past a limit, once, and goes on with the others', () => {
    const { lint, inThread } = setUp({ 'src/big.ts': `${service('Big')}// ${'x'.repeat(10_000_000)}` });
    const { messages, readers } = lint([]);
    expect(readers).toEqual(['checker']);
    expect(messages[source('big.ts')].map(({ message }) => message)).toEqual([
      'di-migrate cannot check this file. It is past a limit: the file has more than 10 million characters.',
    ]);
    expect(messages).toEqual(inThread().messages);
  });

  it('offers no fix that would have ESLint damage a file in another encoding', () => {
    const { lint } = setUp({ 'src/latin.ts': Buffer.from(`// Zoë\n${service('Latin')}`, 'latin1') });
    const { messages } = lint([]);
    const fixes = (name: string): boolean[] => messages[source(name)].map(({ fix }) => fix !== undefined);
    expect([fixes('alarm.ts'), fixes('latin.ts')]).toEqual([
      [false, true],
      [false, false],
    ]);
  });

  it('ends quietly when the reader of its output has left', async () => {
    const eslint = spawn(process.execPath, [ESLINT, 'src'], { cwd: setUp().root });
    eslint.stdout.destroy();
    const [stderr, [status]] = await Promise.all([text(eslint.stderr), once(eslint, 'exit')]);
    expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
  });

  it.for(['[]', '() => []'])('names a setting that is wrong, with the value %s', (value) => {
    const { lint } = setUp({}, `{ settings: { 'di-migrate': { testFile: ${value} } } }`);
    expect(lint([]).messages[source('alarm.ts')]).toEqual([
      expect.objectContaining({ message: expect.stringContaining('Did you mean "testFiles"?') }),
    ]);
  });
});
