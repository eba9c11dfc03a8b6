import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import type { CheckReport, MigrationReport } from '../../cli/api';
import { ProgressLine } from '../../cli/progress';
import manifest from '../../package.json';
import { commitAll, contentsOf, git, scratch, writeFiles } from '../wiring/source/scratch';
import { BIN, diMigrate, installTypeScript, node, type Outcome, project, service } from './helpers';

const reportOf = ({ stdout }: Outcome): MigrationReport => JSON.parse(stdout) as MigrationReport;
const verdictsOf = (outcome: Outcome): string[] =>
  reportOf(outcome).members.map((member) => `${member.class}.${member.member} ${member.reason ?? member.status}`);

describe('a bad call gets one line and exit 2', () => {
  test.each([
    [['--dryrun'], 'unknown option --dryrun'],
    [['--transform', 'add-readonly,nope'], 'unknown transform "nope"; choose from field-to-constructor'],
    [['--format=xml'], 'unknown format "xml"'],
    [['--only', '--force'], '--only needs a value'],
    [['--force=no'], '--force takes no value'],
    [['--only', 'alarm'], 'no class alarm; did you mean Alarm?'],
    [['--preset', 'strict'], '--preset applies only to di-migrate check'],
    [['check', '--dry-run'], '--dry-run does not apply to di-migrate check'],
    [['chek'], 'chek: no such file or folder; did you mean di-migrate check?'],
    [['gone\n\x1b[31m'], 'gone\\u000a\\u001b[31m: no such file'],
    [['package.json'], 'package.json: not a TypeScript source'],
    [['--force', '--output', 'src'], '--output src: it is a folder'],
    [['--force', '--output', 'src/alarm.ts'], 'does not belong in a source file'],
    [['--force', '--verify'], 'typescript is not installed'],
    [['--verify-with', 'exit 0', '--dry-run'], '--verify-with does not go with --dry-run'],
    [['--verify-with', 'exit 0', '--verify-with', 'exit 1'], '--verify-with takes one command'],
    [['--verify-with', ' '], '--verify-with needs a command'],
    [['--verify-with', 'exit 0', '--force'], '--verify-with needs a git repository'],
    [[], 'src/alarm.ts, src/timer.ts (outside any repository)'],
  ])('%j', (args, message) => {
    const root = project();
    const before = contentsOf(root);
    const { status, stdout, stderr } = diMigrate(root, ...args);
    expect(stderr).toContain(message);
    expect(stderr).toMatch(/^di-migrate: .*\n$/);
    expect([status, stdout]).toEqual([2, '']);
    expect(contentsOf(root)).toEqual(before);
  });

  test('two projects at once', () => {
    const outcome = diMigrate(project(), '.', project());
    expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining('separate projects') });
  });

  test('a broken package.json', () => {
    const outcome = diMigrate(project({ 'package.json': '{ "name": ' }), '--dry-run');
    expect(outcome).toMatchObject({ status: 2, stderr: expect.stringMatching(/^di-migrate: .*package\.json.*\n$/) });
  });
});

test('--help and --version need no project', () => {
  expect(diMigrate(scratch(), 'check', '-h')).toMatchObject({ status: 0, stdout: expect.stringContaining('--preset') });
  expect(diMigrate(scratch(), '--version')).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
});

test('a dry run shows the diff, a real one writes it, and a second has nothing to do', () => {
  const root = commitAll(project());
  expect(diMigrate(root, '--dry-run')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^\+.*constructor/m),
    stderr: '',
  });
  expect(git(root, 'status', '--porcelain')).toBe('');
  expect(reportOf(diMigrate(root, '--format', 'json')).changedFiles).toEqual(['src/alarm.ts', 'src/timer.ts']);
  expect(git(root, 'status', '--porcelain')).toBe(' M src/alarm.ts\n M src/timer.ts\n');
  expect(reportOf(diMigrate(root, '--format', 'json')).changedFiles).toEqual([]);
});

test('paths and --only narrow the run, and files are named from the current folder', () => {
  const root = project();
  const byPath = diMigrate(path.join(root, 'src'), '..\\src\\timer.ts', '--dry-run', '--format=json');
  expect(reportOf(byPath).changedFiles).toEqual(['timer.ts']);
  const byName = diMigrate(root, '--only', 'Alarm', '--dry-run', '--format=json');
  expect(verdictsOf(byName)).toEqual(['Alarm.clock converted', 'Timer.clock not-selected']);
});

test('a file is written back in the encoding that it was saved in', () => {
  const text = `// café\n${service('Alarm')}`.replaceAll('\n', '\r\n');
  const root = project({
    'src/a.ts': text,
    'src/b.ts': Buffer.from(text, 'latin1'),
    'src/c.ts': Buffer.from(`\uFEFF${text}`, 'utf16le'),
  });
  diMigrate(root, '--force');
  const migrated = fs.readFileSync(path.join(root, 'src/a.ts'), 'utf8');
  expect(migrated).toContain('constructor(');
  expect(fs.readFileSync(path.join(root, 'src/b.ts'), 'latin1')).toBe(migrated);
  expect(fs.readFileSync(path.join(root, 'src/c.ts'), 'utf16le')).toBe(`\uFEFF${migrated}`);
});

test('unreadable files are named, and the rest goes on', () => {
  const root = project({ 'src/broken.ts': '\nclass X extends Alarm {', 'src/deep.ts': '['.repeat(100_000) });
  const outcome = diMigrate(root, '--force', '--format=json');
  expect(outcome.status).toBe(1);
  expect(reportOf(outcome).errors).toMatchObject([
    { file: 'src/broken.ts', line: 2 },
    { file: 'src/deep.ts', message: expect.stringContaining('too deeply') },
  ]);
  expect(verdictsOf(outcome)).toEqual(['Alarm.clock unreadable-file', 'Timer.clock converted']);
});

test('with no container, the supported ones are named', () => {
  const outcome = diMigrate(scratch({ 'package.json': '{}', 'a.ts': '' }));
  expect(outcome).toMatchObject({ status: 0, stdout: expect.stringMatching(/No known .* Supported: .*Nest/) });
});

test('check fails on errors, and passes after the migration', () => {
  const root = project();
  const { status, stderr } = diMigrate(root, 'check', '--format=json', '--output', 'reports/check.json');
  expect([status, stderr]).toEqual([1, 'di-migrate: wrote the report to reports/check.json\n']);
  const report = JSON.parse(fs.readFileSync(path.join(root, 'reports/check.json'), 'utf8')) as CheckReport;
  expect(report[0].messages.map(({ ruleId }) => ruleId)).toContain('di-migrate/no-field-injection');
  diMigrate(root, '--force');
  expect(diMigrate(root, 'check').status).toBe(0);
});

test('a long report arrives whole through a pipe', () => {
  const root = project(Object.fromEntries(Array.from({ length: 600 }, (_, n) => [`src/s${n}.ts`, service(`S${n}`)])));
  expect(reportOf(diMigrate(root, '--dry-run', '--format=json')).members).toHaveLength(602);
});

test('--verify keeps a member whose move adds an error', () => {
  const root = project({
    'src/types.d.ts': "declare module 'inversify' { const inject: any, injectable: any; }",
    'src/contract.d.ts':
      "import { Alarm } from './alarm';\nexport type Make<T extends new () => unknown> = T;\nexport type Made = Make<typeof Alarm>;",
  });
  const outcome = diMigrate(installTypeScript(root), '--verify', '--force', '--format=json');
  expect(verdictsOf(outcome)).toEqual(['Alarm.clock verify-failed', 'Timer.clock converted']);
  expect(reportOf(outcome).members[0].message).toContain('TS2344 at src/contract.d.ts:3');
  expect(fs.readFileSync(path.join(root, 'src/alarm.ts'), 'utf8')).toContain(
    '@inject(Clock) private readonly clock!: Clock;',
  );
});

describe('a signal while files are replaced', () => {
  function signalledRun(root: string, signal: string, afterRenames: number): Outcome {
    const folder = scratch();
    writeFiles(folder, {
      'fault.cjs': `const fs = require('node:fs'), rename = fs.renameSync; let count = 0;
        fs.renameSync = (...args) => { rename(...args); if (++count === ${afterRenames}) process.kill(process.pid, '${signal}'); };`,
    });
    return node(root, '--require', path.join(folder, 'fault.cjs'), BIN);
  }

  test('Ctrl-C undoes them', () => {
    const root = commitAll(project());
    expect(signalledRun(root, 'SIGINT', 1)).toMatchObject({
      status: 130,
      stderr: expect.stringContaining('no file was changed'),
    });
    expect(git(root, 'status', '--porcelain')).toBe('');
  });

  test.each([
    [1, 'its changes were undone'],
    [2, 'its migration is complete'],
  ])('after a hard kill at file %i, the next run mends it', (afterRenames, message) => {
    const root = commitAll(project());
    expect(signalledRun(root, 'SIGKILL', afterRenames).signal).toBe('SIGKILL');
    const halfway = contentsOf(root);
    expect(diMigrate(root, '--dry-run').stdout).toContain('cut short');
    expect(contentsOf(root)).toEqual(halfway);
    expect(diMigrate(root)).toMatchObject({ status: 0, stderr: expect.stringContaining(message) });
    expect(git(root, 'status', '--porcelain')).toBe(' M src/alarm.ts\n M src/timer.ts\n');
  });
});

test.each([
  [true, '\r\x1b[KReading files 1/2\r\x1b[KPlanning\r\x1b[K'],
  [false, ''],
])('progress where isTTY is %s', (isTTY, expected) => {
  let written = '';
  const line = new ProgressLine({ isTTY, write: (text) => (written += text) }, 'xterm');
  line.show({ step: 'reading', done: 1, total: 2 });
  line.show({ step: 'planning' });
  line.clear();
  expect(written).toBe(expected);
});
