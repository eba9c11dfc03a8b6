import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../source/scratch';
import { CHECKOUT, node } from './helpers';

const LAUNCHER = JSON.stringify(path.join(CHECKOUT, 'dist/wiring/launch.js'));

function setUp() {
  // The clock is set forward, since a short run keeps no cache.
  const root = scratch({
    'start.js': `performance.now = () => 1000; require(${LAUNCHER}).launch(require.resolve('./program'), 'test');`,
    'program.js': "console.log('first');",
  });
  const caches = (): string[] =>
    fs.readdirSync(root).flatMap((name) => (name.endsWith('.bytecode') ? path.join(root, name) : []));
  return { root, caches, run: () => node(root, 'start.js') };
}

it('keeps the bytecode of a run, and uses it without writing it again', () => {
  const { run, caches } = setUp();
  run();
  const [cache] = caches();
  const { ino } = fs.statSync(cache);
  expect(run()).toMatchObject({ status: 0, stdout: 'first\n', stderr: '' });
  expect(caches().map((file) => fs.statSync(file).ino)).toEqual([ino]);
});

it('does not run old bytecode for a new program of the same length', () => {
  const { root, run } = setUp();
  run();
  fs.writeFileSync(path.join(root, 'program.js'), "console.log('other');");
  expect(run().stdout).toBe('other\n');
});

it('replaces a cache that was cut short', () => {
  const { run, caches } = setUp();
  run();
  fs.truncateSync(caches()[0], 40);
  expect(run()).toMatchObject({ status: 0, stdout: 'first\n', stderr: '' });
  expect(fs.statSync(caches()[0]).size).toBeGreaterThan(40);
});
