import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { applyMigration, planMigration, runChecks } from '../../../cli/api';
import { contentsOf, writeFiles } from '../../wiring/source/scratch';
import { project } from '../helpers';

const CALLER = "import { Alarm } from './alarm';\nexport const alarm = new Alarm();\n";

afterEach(() => void vi.restoreAllMocks());

test.for([
  ['src/use.ts', CALLER],
  ['src/script.js', CALLER],
  ['src/added.ts', CALLER],
  ['tsconfig.json', '{}'],
])('a change to %s after the plan was made aborts it', async ([file, text]) => {
  const root = project({ 'src/use.ts': 'export {};', 'src/script.js': '' });
  const plan = await planMigration({ cwd: root });
  writeFiles(root, { [file]: text });
  const before = contentsOf(root);
  await expect(applyMigration(plan, { force: true })).rejects.toThrow(`${file} changed during the run`);
  expect(contentsOf(root)).toEqual(before);
});

test('a file that is saved unchanged, or was never read, does not', async () => {
  const root = project({ 'src/use.ts': 'export {};' });
  const plan = await planMigration({ cwd: root });
  writeFiles(root, { 'src/use.ts': 'export {};', 'notes.md': 'draft' });
  expect((await applyMigration(plan, { force: true })).written).toBe(true);
});

test('a file that is deleted aborts a repair', async () => {
  const root = project({
    'src/app.ts': `import { Injectable, Module } from '@nestjs/common';
@Injectable() export class Prices {}
@Module({ imports: [Prices] }) export class App {}
`,
  });
  const onProgress = ({ step }) => step === 'writing' && fs.rmSync(path.join(root, 'src/timer.ts'));
  await expect(runChecks({ cwd: root, fix: true, force: true, onProgress })).rejects.toThrow('src/timer.ts changed');
  expect(contentsOf(root)['src/app.ts']).toContain('imports: [Prices]');
});

test('an abort names the file that it could not restore', async () => {
  const root = project();
  const before = contentsOf(root);
  const plan = await planMigration({ cwd: root });
  const rename = fs.renameSync;
  const edits = { 'src/alarm.ts': '// mine', 'src/clock.ts': '// mine' };
  vi.spyOn(fs, 'renameSync').mockImplementationOnce((from, to) => (rename(from, to), writeFiles(root, edits)));
  await expect(applyMigration(plan, { force: true })).rejects.toThrow(
    /^src\/clock.ts changed during the run, [^;]*\. src\/alarm.ts .* could not be restored/,
  );
  expect(contentsOf(root)).toEqual({ ...before, ...edits });
});
