import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { type Format, renderReport } from '../../../cli/report';
import { migration } from './results';

function loadsDiff(format: Format, written: boolean): boolean {
  const script = `
    require('./dist/cli/report').renderReport(${JSON.stringify(migration({ written }))}, '${format}', { color: false });
    console.log(require.resolve('diff') in require.cache);`;
  return execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' }).trim() === 'true';
}

it('loads the diff library only to print a diff', () => {
  expect([loadsDiff('json', false), loadsDiff('text', true), loadsDiff('text', false)]).toEqual([false, false, true]);
});

it.each(['text', 'json', 'markdown', 'sarif'] as const)('builds no graph for %s', (format) => {
  const graph = (): never => expect.unreachable();
  expect(renderReport(migration({ graph }), format, { color: false })).toContain('OrderService');
});
