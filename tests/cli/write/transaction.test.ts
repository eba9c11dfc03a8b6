import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import type { FileChange } from '../../../codemods/verdicts/results';
import { resolveScope, type Scope } from '../../../cli/scope';
import { createJournal, JOURNAL_NAME } from '../../../cli/write/journal';
import { recover, writeAll } from '../../../cli/write/transaction';
import { contentsOf, scratch, writeFiles } from '../../wiring/source/scratch';
import { changeOf } from '../helpers';

const BEFORE = { 'a.ts': 'old();', 'b.ts': 'old(); // \xe9', 'c.ts': 'old();', 'package.json': '{}' };
const AFTER = { ...BEFORE, 'a.ts': 'now();', 'b.ts': 'now(); // \xe9', 'c.ts': 'now();' };

function setUp(): { root: string; scope: Scope; changes: FileChange[] } {
  const root = scratch({ ...BEFORE, 'b.ts': Buffer.from(BEFORE['b.ts'], 'latin1') });
  const changes = ['a.ts', 'b.ts', 'c.ts'].map((name) => changeOf(path.join(root, name), { old: 'now' }));
  return { root, scope: resolveScope({ cwd: root }), changes };
}

/** Runs `fault` before the given calls of a file-system function, counted from 1. */
function inject(name: 'writeFileSync' | 'renameSync' | 'chmodSync', calls: number[], fault: () => void): void {
  const real = fs[name] as (...args: unknown[]) => void;
  let count = 0;
  vi.spyOn(fs, name).mockImplementation((...args: unknown[]) => {
    if (calls.includes(++count)) fault();
    real(...args);
  });
}

function diskFull(): never {
  throw Object.assign(new Error(), { code: 'ENOSPC' });
}

afterEach(() => void vi.restoreAllMocks());

test('writes every file, keeping its mode, its other bytes and links to it', async () => {
  const { root, scope, changes } = setUp();
  fs.chmodSync(path.join(root, 'a.ts'), 0o751);
  fs.symlinkSync('a.ts', path.join(root, 'link.ts'));
  await writeAll(scope, changes, {});
  expect(contentsOf(root)).toEqual(AFTER);
  expect(fs.statSync(path.join(root, 'a.ts')).mode & 0o777).toBe(0o751);
  expect(fs.readlinkSync(path.join(root, 'link.ts'))).toBe('a.ts');
});

describe.each(['writeFileSync', 'chmodSync', 'renameSync'] as const)('a failure of %s', (name) => {
  test.each([1, 2, 3])('at call %i leaves no trace', async (call) => {
    const { root, scope, changes } = setUp();
    inject(name, [call], diskFull);
    await expect(writeAll(scope, changes, {})).rejects.toThrow(
      /^cannot write \S+: the disk is full; no file was changed$/,
    );
    expect(contentsOf(root)).toEqual(BEFORE);
  });
});

test('a failed rollback is said, and made up for by the next run', async () => {
  const { root, scope, changes } = setUp();
  inject('renameSync', [3, 4], diskFull);
  await expect(writeAll(scope, changes, {})).rejects.toThrow('could not be undone in b.ts (the disk is full)');
  expect(recover(scope)).toContain('its changes were undone');
  expect(contentsOf(root)).toEqual(BEFORE);
});

test('an abort between two files undoes the first', async () => {
  const { root, scope, changes } = setUp();
  const controller = new AbortController();
  inject('renameSync', [2], () => controller.abort(new Error('stop')));
  await expect(writeAll(scope, changes, { signal: controller.signal })).rejects.toThrow('stop');
  expect(contentsOf(root)).toEqual(BEFORE);
});

test.each(['before', 'during'])('a file that is edited %s the writing is not overwritten', async (when) => {
  const { root, scope, changes } = setUp();
  const edit = (): void => writeFiles(root, { 'c.ts': 'mine();' });
  if (when === 'before') edit();
  else inject('renameSync', [1], edit);
  await expect(writeAll(scope, changes, {})).rejects.toThrow('c.ts: it changed after it was read');
  expect(contentsOf(root)).toEqual({ ...BEFORE, 'c.ts': 'mine();' });
});

test('a text that does not parse stops everything', async () => {
  const { root, scope, changes } = setUp();
  const broken = changeOf(changes[2].file, { old: '{' });
  await expect(writeAll(scope, [changes[0], broken], {})).rejects.toThrow('c.ts: its new text would not parse');
  expect(contentsOf(root)).toEqual(BEFORE);
});

test('nothing outside the project is written, by a plan or by a journal', async () => {
  const { root, scope } = setUp();
  const outside = scratch({ 'x.ts': 'old();' });
  fs.symlinkSync(outside, path.join(root, 'linked'));
  for (const file of [path.join(outside, 'x.ts'), path.join(root, 'linked/x.ts')]) {
    await expect(writeAll(scope, [changeOf(file, { old: 'now' })], {})).rejects.toThrow('outside the project');
    const pending = { file: path.join(root, 'a.ts'), before: Buffer.from('old();'), after: Buffer.from('now();') };
    createJournal(root, [pending, { file, before: Buffer.from('other();'), after: Buffer.from('old();') }]);
    recover(scope);
  }
  expect(contentsOf(outside)).toEqual({ 'x.ts': 'old();' });
});

test('recovery leaves a later edit alone, and names it', () => {
  const { root, scope, changes } = setUp();
  const replacement = { before: Buffer.from('old();'), after: Buffer.from('now();') };
  createJournal(
    root,
    [changes[0], changes[2]].map(({ file }) => ({ file, ...replacement })),
  );
  writeFiles(root, { 'a.ts': 'now();', 'c.ts': 'mine();' });
  expect(recover(scope)).toContain('except in c.ts');
  expect(contentsOf(root)).toEqual({ ...BEFORE, 'c.ts': 'mine();' });
});

test('a journal that was cut short is dropped', () => {
  const { root, scope } = setUp();
  writeFiles(root, { [JOURNAL_NAME]: '{"pid":1,"fil' });
  recover(scope);
  expect(contentsOf(root)).toEqual(BEFORE);
});

test("a running process's journal keeps a second run out", async () => {
  const { root, scope, changes } = setUp();
  const journal = { [JOURNAL_NAME]: JSON.stringify({ pid: process.ppid, files: [] }) };
  writeFiles(root, journal);
  expect(() => recover(scope)).toThrow('another di-migrate is writing');
  await expect(writeAll(scope, changes, {})).rejects.toThrow('another di-migrate is writing');
  expect(contentsOf(root)).toEqual({ ...BEFORE, ...journal });
});

test('a journal of format 1 is undone', () => {
  const { root, scope } = setUp();
  const files = ['a.ts', 'c.ts'].map((file) => ({ file, before: btoa('old();'), after: btoa('now();') }));
  writeFiles(root, { 'a.ts': 'now();', [JOURNAL_NAME]: JSON.stringify({ pid: 0, files }) });
  expect(recover(scope)).toContain('its changes were undone');
  expect(contentsOf(root)).toEqual(BEFORE);
});

test('a journal of a later format is left for the version that wrote it', () => {
  const { root, scope } = setUp();
  const journal = { [JOURNAL_NAME]: JSON.stringify({ version: 3, pid: 0 }) };
  writeFiles(root, journal);
  expect(() => recover(scope)).toThrow('a newer di-migrate');
  expect(contentsOf(root)).toEqual({ ...BEFORE, ...journal });
});

describe('a new file', () => {
  function creation(root: string): FileChange {
    const text = 'made();';
    const edits = [{ start: 0, end: 0, text }];
    return { file: path.join(root, 'new.ts'), before: '', after: text, edits, created: true };
  }

  test('is removed when a later write fails', async () => {
    const { root, scope, changes } = setUp();
    inject('renameSync', [3], diskFull);
    await expect(writeAll(scope, [creation(root), ...changes], {})).rejects.toThrow('no file was changed');
    expect(contentsOf(root)).toEqual(BEFORE);
  });

  test('does not replace one that appears during the writing', async () => {
    const { root, scope, changes } = setUp();
    inject('renameSync', [1], () => writeFiles(root, { 'new.ts': 'mine();' }));
    await expect(writeAll(scope, [...changes, creation(root)], {})).rejects.toThrow('new.ts: it exists already');
    expect(contentsOf(root)).toEqual({ ...BEFORE, 'new.ts': 'mine();' });
  });

  test.for([
    ['before it was in place', { 'a.ts': 'now();', '.new.ts.di-migrate': 'made();' }, /undone$/, {}],
    ['after it was in place', { 'new.ts': 'made();' }, /undone$/, {}],
    ['and an edit to it', { 'new.ts': 'mine();' }, /except in new.ts/, { 'new.ts': 'mine();' }],
    ['at the end', { 'a.ts': 'now();', 'new.ts': 'made();' }, /complete/, { 'a.ts': 'now();', 'new.ts': 'made();' }],
  ] as const)('is settled after a kill %s', ([, left, message, expected]) => {
    const { root, scope } = setUp();
    createJournal(root, [
      { file: path.join(root, 'a.ts'), before: Buffer.from('old();'), after: Buffer.from('now();') },
      { file: path.join(root, 'new.ts'), before: Buffer.alloc(0), after: Buffer.from('made();'), created: true },
    ]);
    writeFiles(root, left);
    expect(recover(scope)).toMatch(message);
    expect(contentsOf(root)).toEqual({ ...BEFORE, ...expected });
  });
});
