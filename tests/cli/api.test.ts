import { expect, test } from 'vitest';
import { applyMigration, planMigration, Refusal, renderReport, runChecks } from '../../cli/api';
import { contentsOf } from '../wiring/source/scratch';
import { diMigrate, project } from './helpers';

test('a plan writes nothing until it is applied, and then writes what it showed', async () => {
  const cwd = project();
  const before = contentsOf(cwd);
  const planned = await planMigration({ cwd, paths: ['src/alarm.ts'] });
  await expect(applyMigration(planned)).rejects.toThrow(Refusal);
  expect(contentsOf(cwd)).toEqual(before);
  expect(await applyMigration(planned, { force: true })).toMatchObject({ written: true });
  expect(contentsOf(cwd)).toEqual({ ...before, 'src/alarm.ts': planned.files[0].after });
  await expect(applyMigration(planned, { force: true })).rejects.toThrow('it changed after it was read');
});

test("its reports are the command's", async () => {
  const cwd = project();
  expect(renderReport(await planMigration({ cwd }))).toBe(diMigrate(cwd, '--dry-run').stdout);
  expect(renderReport(await runChecks({ cwd }), 'json')).toBe(diMigrate(cwd, 'check', '--format=json').stdout);
});

test('options from untyped callers are checked', async () => {
  await expect(planMigration({ cwd: project(), style: 'fields' as never })).rejects.toThrow('unknown style "fields"');
});
