// A plan that creates a file, from the refactoring to the disk.
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { transformFile } from '../../cli/jscodeshift/one-file';
import { applyMigration, planMigration } from '../../cli/migrate';
import { renderReport } from '../../cli/report';
import { REFACTORINGS } from '../../codemods/refactorings';
import type { Refactoring } from '../../codemods/refactorings/refactoring';
import { commitAll, contentsOf, git, scratch } from '../wiring/source/scratch';
import { installTypeScript } from './helpers';

const CLOCK = 'export class Clock {}\n';
const UNITS = 'export const second: number = 1000;\n';
const IMPORT = "import './units';\n";
const FILES = {
  'package.json': '{}',
  'tsconfig.json': JSON.stringify({ compilerOptions: { types: [], lib: ['es5'] }, files: ['clock.ts'] }),
  'clock.ts': CLOCK,
};
const MIGRATED = { ...FILES, 'clock.ts': IMPORT + CLOCK, 'units.ts': UNITS };

/** A project, and for this test a refactoring that creates a file and imports it. */
function setUp(text = UNITS, name = 'units.ts'): string {
  const root = commitAll(scratch(FILES));
  const refactoring: Refactoring = {
    transforms: {},
    plan(model, { rejected }, draft) {
      if (rejected?.has('units')) return {};
      draft.create(path.join(root, name), text);
      draft.editorOf(model.project.facts(path.join(root, 'clock.ts'))!).insert(0, IMPORT);
      return { changes: [{ id: 'units', kind: 'move', regions: [] }] };
    },
  };
  REFACTORINGS.push(refactoring);
  onTestFinished(() => void REFACTORINGS.pop());
  return root;
}

test('the new file is written with the edits, without --force', async () => {
  const cwd = setUp();
  const result = await applyMigration(await planMigration({ cwd }));
  expect(contentsOf(cwd)).toEqual(MIGRATED);
  expect(fs.statSync(path.join(cwd, 'units.ts')).mode).toBe(fs.statSync(path.join(cwd, 'package.json')).mode);
  const report = (format: Parameters<typeof renderReport>[1]) => renderReport(result, format, { color: false });
  expect(report('text')).toContain('  clock.ts\n  units.ts (new)\n');
  expect(report('markdown')).toContain('`units.ts` (new)');
  expect(JSON.parse(report('json'))).toMatchObject({
    changedFiles: ['clock.ts', 'units.ts'],
    createdFiles: ['units.ts'],
  });
});

test("a dry run's diff creates it under git apply", async () => {
  const cwd = setUp();
  const diff = renderReport(await planMigration({ cwd }), 'text', { color: false });
  expect(contentsOf(cwd)).toEqual(FILES);
  expect(diff).toContain('--- /dev/null\n+++ b/units.ts\n@@ -0,0 +1,1 @@\n');
  git(cwd, 'apply', path.join(scratch({ diff }), 'diff'));
  expect(contentsOf(cwd)).toEqual(MIGRATED);
});

test.for<[string, (file: string) => void]>([
  ['a file', (file) => fs.writeFileSync(file, '')],
  ['a folder', (file) => fs.mkdirSync(file)],
  ['a link to nowhere', (file) => fs.symlinkSync('gone.ts', file)],
])('%s of that name is refused, when planning and when writing', async ([, occupy]) => {
  const cwd = setUp();
  const planned = await planMigration({ cwd });
  occupy(path.join(cwd, 'units.ts'));
  const before = contentsOf(cwd);
  await expect(planMigration({ cwd })).rejects.toThrow('cannot write units.ts: it exists already');
  await expect(applyMigration(planned, { force: true })).rejects.toThrow('cannot write units.ts: it exists already');
  expect(contentsOf(cwd)).toEqual(before);
});

test('a new file behind a link out of the project is refused', async () => {
  const cwd = setUp(UNITS, 'linked/units.ts');
  fs.symlinkSync(scratch(), path.join(cwd, 'linked'));
  await expect(planMigration({ cwd })).rejects.toThrow('linked/units.ts: it lies outside the project');
});

test.for([
  ['keeps a new file that compiles', UNITS, ['clock.ts', 'units.ts']],
  ['leaves out one that does not', UNITS.replace('number', 'string'), []],
] as const)('--verify %s', async ([, text, expected]) => {
  const cwd = installTypeScript(setUp(text));
  const { files, notices } = await planMigration({ cwd, verify: true });
  expect(files.map(({ file }) => file)).toEqual(expected);
  expect(notices.join()).not.toContain('--verify');
  expect(contentsOf(cwd)).toEqual(FILES);
});

test('a worker of jscodeshift, which cannot create it, is told to use the command', () => {
  const file = path.join(setUp(), 'clock.ts');
  const reports: string[] = [];
  const output = transformFile('add-readonly', { path: file, source: CLOCK }, { report: (it) => reports.push(it) });
  expect(output).toBeUndefined();
  expect(reports).toEqual([expect.stringContaining('Use the di-migrate command')]);
});
