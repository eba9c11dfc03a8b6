import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { applyMigration, type MigrationResult, planMigration, type Progress, renderReport } from '../../../cli/api';
import { runShell } from '../../../cli/verify/shell';
import { commitAll, contentsOf, type Files, git, scratch, writeFiles } from '../../wiring/source/scratch';
import { BIN, diMigrate, installTypeScript, project, service } from '../helpers';

const COMMAND = 'node check.cjs';

/** A committed project whose check runs `script`, where `run` counts from 1 and `moved(name)` looks at a source. */
function checkedBy(script: string, files: Files = {}): string {
  const check = `const fs = require('node:fs');
    const read = (name) => fs.readFileSync('src/' + name + '.ts', 'utf8');
    const moved = (name) => read(name).includes('constructor(');
    fs.appendFileSync('runs.log', '.');
    const run = fs.statSync('runs.log').size;
    ${script}`;
  return commitAll(project({ '.gitignore': '*.log\nnode_modules', 'check.cjs': check, ...files }));
}

const migrate = async (cwd: string): Promise<MigrationResult> =>
  applyMigration(await planMigration({ cwd }), { verifyWith: COMMAND });
const verdictsOf = ({ members }: Pick<MigrationResult, 'members'>): string[] =>
  members.map((member) => `${member.class} ${member.reason ?? member.status}`);
const statusOf = (root: string): string => git(root, 'status', '--porcelain');
const textOf = (root: string, name: string): string => fs.readFileSync(path.join(root, name), 'utf8');

test('a command that passes runs before and after, and its output stays out of the report', () => {
  const root = checkedBy("fs.readFileSync(0); console.log('noise'); console.error('noise');");
  const { status, stdout, stderr } = diMigrate(root, '--verify-with', COMMAND, '--format=json');
  expect(status).toBe(0);
  expect(verdictsOf(JSON.parse(stdout) as MigrationResult)).toEqual(['Alarm converted', 'Timer converted']);
  expect(stderr).toBe('Running the command, pass 1, with no changes\nRunning the command, pass 2, with 2 changes\n');
  expect(statusOf(root)).toBe(' M src/alarm.ts\n M src/timer.ts\n');
});

test('the moves at fault are backed out, and the last run is on what stays', async () => {
  const cwd = checkedBy(
    `fs.writeFileSync('built.log', read('b') + read('timer'));
    for (const name of ['b', 'timer']) if (moved(name)) { console.log(name + ' broke'); process.exit(3); }`,
    { 'src/b.ts': service('B'), 'src/c.ts': service('C') },
  );
  const planned = await planMigration({ cwd, verifyWith: COMMAND });
  expect(fs.existsSync(path.join(cwd, 'runs.log'))).toBe(false);
  const result = await applyMigration(planned);
  expect(verdictsOf(result)).toEqual(['Alarm converted', 'B verify-failed', 'C converted', 'Timer verify-failed']);
  expect(result.members[1].message).toBe(
    'With this change, `node check.cjs` exited with code 3. Its output ends:\nb broke',
  );
  expect(result.members[3].message).toMatch(/timer broke$/);
  expect(result.notices).toEqual([]);
  for (const { file, after } of result.files) expect(textOf(cwd, file)).toBe(after);
  expect(textOf(cwd, 'built.log')).toBe(textOf(cwd, 'src/b.ts') + textOf(cwd, 'src/timer.ts'));
});

test('the readonly that replaces a move is judged apart from the other moves', async () => {
  const root = checkedBy("process.exit(Number(read('timer').includes('readonly')));");
  const result = await migrate(root);
  expect(verdictsOf(result)).toEqual(['Alarm converted', 'Timer verify-failed']);
  expect(result.notices).toEqual([expect.stringContaining('left out a readonly in src/timer.ts')]);
  expect(statusOf(root)).toBe(' M src/alarm.ts\n');
});

test('of two moves that fail only together, one stays', async () => {
  const root = checkedBy("process.exit(Number(moved('alarm') && moved('timer')));");
  expect(verdictsOf(await migrate(root))).toEqual(['Alarm converted', 'Timer verify-failed']);
});

test('the end of a long output is kept, and stays text in every format', async () => {
  const ending = '\x1b[31m</script><img src=x> [a](b) @all\b\x1b[0m';
  const root = checkedBy(`if (moved('timer')) {
    process.stdout.write('filler\\n'.repeat(500000) + ${JSON.stringify(ending)});
    process.exitCode = 1;
  }`);
  const result = await migrate(root);
  expect(result.members[1].message?.split('\n')).toHaveLength(26);
  expect(renderReport(result)).toContain('    filler\n    </script><img src=x> [a](b) @all\\u0008\n');
  expect(renderReport(result, 'markdown')).toContain('\\</script\\>\\<img src=x\\> \\[a\\](b) `@all\\u0008`');
  expect(renderReport(result, 'html')).not.toContain('<img src=x>');
  for (const format of ['json', 'sarif'] as const) expect(renderReport(result, format)).toContain('@all\\');
});

test('with --verify, each backs out its own', async () => {
  const cwd = checkedBy("process.exit(Number(moved('timer')));", {
    'src/b.ts': service('B'),
    'src/types.d.ts': "declare module 'inversify' { const inject: any, injectable: any; }",
    'src/contract.d.ts':
      "import { Alarm } from './alarm';\nexport type Make<T extends new () => unknown> = T;\nexport type Made = Make<typeof Alarm>;",
  });
  const steps: Progress['step'][] = [];
  const planned = await planMigration({ cwd: installTypeScript(cwd), verify: true, verifyWith: COMMAND });
  const result = await applyMigration(planned, { onProgress: ({ step }) => steps.push(step) });
  expect(result.members.map(({ message }) => message)).toEqual([
    expect.stringContaining('TS2344'),
    undefined,
    expect.stringContaining('exited with code 1'),
  ]);
  expect(steps.lastIndexOf('verifying')).toBeGreaterThan(steps.lastIndexOf('running'));
});

describe('a flaky command', () => {
  test('that fails once costs no move', async () => {
    const result = await migrate(checkedBy('process.exit(Number(run === 2));'));
    expect(verdictsOf(result)).toEqual(['Alarm converted', 'Timer converted']);
    expect(result.notices).toEqual([expect.stringContaining('both passed and failed')]);
  });

  test('that never passes again is refused', async () => {
    const root = checkedBy('process.exit(Number(run > 1));');
    await expect(migrate(root)).rejects.toThrow('on the unchanged sources, where it had passed before');
    expect(statusOf(root)).toBe('');
  });
});

describe('nothing is migrated', () => {
  test('where the command fails beforehand', () => {
    const root = checkedBy("console.log('1 test failed'); process.exit(4);");
    const { status, stdout, stderr } = diMigrate(root, '--verify-with', COMMAND, '--format=json');
    expect([status, stdout, statusOf(root)]).toEqual([2, '', '']);
    expect(stderr).toMatch(/`node check.cjs` exited with code 4 before any change.*\n.*1 test failed\n$/);
  });

  test('where any tracked file has uncommitted changes', async () => {
    const cwd = checkedBy('', { 'notes.md': '' });
    const planned = await planMigration({ cwd });
    writeFiles(cwd, { 'notes.md': 'draft' });
    await expect(applyMigration(planned, { verifyWith: COMMAND, force: true })).rejects.toThrow('stash notes.md');
  });

  test.each([1, 2])('where run %i changes a tracked file', async (run) => {
    const root = checkedBy(`if (run === ${run}) fs.appendFileSync('src/clock.ts', '// edit');`);
    await expect(migrate(root)).rejects.toThrow('Left for you to restore or commit: src/clock.ts');
    expect(statusOf(root)).toBe(' M src/clock.ts\n');
  });

  test('where it edits or deletes a migrated source, and the edit is saved', async () => {
    const root = checkedBy(
      "if (run === 2) { fs.appendFileSync('src/alarm.ts', '// edit'); fs.rmSync('src/timer.ts'); }",
    );
    await expect(migrate(root)).rejects.toThrow('Put back: src/alarm.ts, src/timer.ts');
    expect(statusOf(root)).toBe('?? src/alarm.ts.edited\n');
    expect(textOf(root, 'src/alarm.ts.edited')).toMatch(/constructor\(.*\/\/ edit$/s);
  });
});

describe.skipIf(process.platform === 'win32')("the command's processes", () => {
  /** Starts a process that ignores SIGTERM, and writes its id to a file. */
  const STUBBORN = `require('node:child_process').spawn(process.execPath, ['-e',
    "process.on('SIGTERM', () => {}); fs.writeFileSync('pid.log', String(process.pid)); setTimeout(() => {}, 100000);"
  ], { stdio: 'inherit' });`;

  function isRunning(pid: number): boolean {
    try {
      process.kill(pid, 0);
      // In a container, an orphan may stay a zombie.
      return process.platform !== 'linux' || !fs.readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ');
    } catch {
      return false;
    }
  }

  const eventually = (check: () => void): Promise<void> => vi.waitFor(check, { timeout: 60_000 });
  const pidIn = (root: string): number => Number(textOf(root, 'pid.log'));

  async function signalled(signal: NodeJS.Signals): Promise<{ root: string; code: unknown }> {
    const root = checkedBy(`if (run === 2) { ${STUBBORN} }`);
    const cli = spawn(process.execPath, [BIN, '--verify-with', COMMAND], { cwd: root, stdio: 'ignore' });
    onTestFinished(() => void cli.kill());
    await eventually(() => expect(pidIn(root)).toBeGreaterThan(0));
    expect(textOf(root, 'src/alarm.ts')).toContain('constructor(');
    cli.kill(signal);
    const [code] = (await once(cli, 'exit')) as unknown[];
    await eventually(() => expect(isRunning(pidIn(root))).toBe(false));
    return { root, code };
  }

  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const)('end on %s, and the sources are put back', async (signal, expected) => {
    const { root, code } = await signalled(signal);
    expect([code, statusOf(root)]).toEqual([expected, '']);
  });

  test('end on a hard kill, and the next run undoes the trial', async () => {
    const { root } = await signalled('SIGKILL');
    const { stderr } = diMigrate(root, '--only', 'Timer');
    expect(stderr).toContain('killed while it ran the command of --verify-with; its changes were undone');
    expect(statusOf(root)).toBe(' M src/timer.ts\n');
  });

  test('end with the command', async () => {
    const cwd = scratch();
    expect(await runShell('sleep 100 & echo $! > pid.log', { cwd })).toBeUndefined();
    await eventually(() => expect(isRunning(pidIn(cwd))).toBe(false));
  });

  test('end when it hangs, which is a failure', async () => {
    const cwd = scratch();
    const failure = await runShell('sleep 100; touch late', { cwd, timeoutMs: 0 });
    expect(failure?.ending).toContain('had not ended');
    expect(contentsOf(cwd)).toEqual({});
  });
});
