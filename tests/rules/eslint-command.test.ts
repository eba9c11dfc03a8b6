// The built plugin under ESLint's own command, which lints each file once.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { CHECKOUT, diMigrate, node, project, service } from '../cli/helpers';
import type { Files } from '../wiring/source/scratch';

const ESLINT = path.join(CHECKOUT, 'node_modules/eslint/bin/eslint.js');
const inCheckout = (name: string): string => JSON.stringify(require.resolve(name, { paths: [CHECKOUT] }));

function setUp(files: Files = {}, configs = '') {
  const root = project({
    'eslint.config.cjs': `module.exports = [
      { files: ['**/*.ts'], languageOptions: { parser: require(${inCheckout('@typescript-eslint/parser')}) } },
      require(${JSON.stringify(CHECKOUT)}).configs.strict, ${configs}];`,
    ...files,
  });
  const lint = (...args: string[]) => {
    const { stdout, stderr } = node(root, ESLINT, '--format', 'json', ...args);
    expect(stderr).toBe('');
    const results = JSON.parse(stdout);
    return Object.fromEntries(results.map(({ filePath, messages }) => [path.relative(root, filePath), messages]));
  };
  const folder = path.join(root, 'node_modules/.cache/di-migrate');
  const cacheTimes = () => fs.readdirSync(folder).map((name) => fs.statSync(path.join(folder, name)).mtimeMs);
  return { root, lint, cacheTimes };
}

const rulesOf = (messages) => messages.map(({ ruleId }) => ruleId?.replace('di-migrate/', ''));
const source = (name: string): string => path.join('src', name);

it('starts no thread and no process when it is imported', () => {
  const script = `
    const started = [];
    require('node:async_hooks').createHook({ init: (_, type) => started.push(type) }).enable();
    require(${JSON.stringify(CHECKOUT)});
    require('node:fs').writeSync(1, JSON.stringify(started));`;
  const started = JSON.parse(node(CHECKOUT, '-e', script).stdout);
  expect(started.filter((type) => /WORKER|PROCESS/.test(type))).toEqual([]);
});

describe("under ESLint's command", () => {
  it('gives the same findings, fixes and suggestions from cached facts', () => {
    const { lint } = setUp({
      'node_modules/.keep': '',
      'src/latin.ts': Buffer.from(`// Zoë\n${service('Latin')}`, 'latin1'),
      'src/marked.ts': `\uFEFF${service('Marked').replaceAll('\n', '\r\n')}`,
      'src/own/package.json': '{ "name": "own" }',
      'src/own/bell.ts': service('Bell').replace('./clock', '../clock'),
    });
    const expected = lint('src');
    expect(rulesOf(expected[source('latin.ts')])).toEqual(['no-field-injection', 'prefer-readonly']);
    expect(lint('src')).toEqual(expected);
  });

  it('follows options and settings that differ from file to file', () => {
    const { lint } = setUp(
      { 'src/watch.ts': service('Watch').replace('@inject(Clock)', '@house(Clock)') },
      `{ files: ['src/timer.ts'], rules: { 'di-migrate/max-dependencies': ['error', { max: 0 }] } },
       { files: ['src/watch.ts'], settings: { 'di-migrate': { injectDecorators: ['house'] } } }`,
    );
    const messages = lint('src');
    expect(rulesOf(messages[source('timer.ts')])).toContain('max-dependencies');
    expect(rulesOf(messages[source('alarm.ts')])).not.toContain('max-dependencies');
    expect(rulesOf(messages[source('watch.ts')])).toContain('no-field-injection');
  });

  it('fills the cache on a run over one file, and shares it with check', () => {
    const { root, lint, cacheTimes } = setUp({ 'node_modules/.keep': '' });
    lint('src/alarm.ts');
    const written = cacheTimes();
    expect(written.length).toBeGreaterThanOrEqual(3);
    expect(diMigrate(root, 'check').stdout).toContain('no-field-injection');
    expect(cacheTimes()).toEqual(written);
  });

  it('takes the facts that check saved, and still sees every change', () => {
    const { root, lint, cacheTimes } = setUp({ 'node_modules/.keep': '' });
    diMigrate(root, 'check');
    const written = cacheTimes();
    const cold = lint('src');
    expect(cacheTimes()).toEqual(written);
    fs.writeFileSync(
      path.join(root, 'src/clock.ts'),
      "import { Alarm } from './alarm';\nexport class Clock {}\nexport const reset = (a: Alarm) => (a['clock'] = new Clock());",
    );
    const messages = lint('src');
    expect(messages[source('alarm.ts')]).not.toEqual(cold[source('alarm.ts')]);
    fs.rmSync(path.join(root, 'node_modules'), { recursive: true });
    expect(messages).toEqual(lint('src'));
  });

  it('does without a cache that cannot be written', () => {
    const { lint } = setUp({ 'node_modules/.cache': 'not a folder' });
    expect(rulesOf(lint('src')[source('alarm.ts')])).toEqual(['no-field-injection', 'prefer-readonly']);
  });

  it('names a file that is past a limit, once, and goes on with the others', () => {
    const { lint } = setUp({ 'src/big.ts': `${service('Big')}// ${'x'.repeat(10_000_000)}` });
    const messages = lint('src');
    expect(messages[source('big.ts')].map(({ message }) => message)).toEqual([
      'di-migrate cannot check this file. It is past a limit: the file has more than 10 million characters.',
    ]);
    expect(rulesOf(messages[source('alarm.ts')])).toContain('no-field-injection');
  });

  it('offers no fix that would have ESLint damage a file in another encoding', () => {
    const { lint } = setUp({ 'src/latin.ts': Buffer.from(`// Zoë\n${service('Latin')}`, 'latin1') });
    const messages = lint('src');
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
    expect(lint('src')[source('alarm.ts')]).toEqual([
      expect.objectContaining({ message: expect.stringContaining('Did you mean "testFiles"?') }),
    ]);
  });
});
