import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { FactsCache } from '../../../wiring/syntax/facts-cache';
import { parseFile } from '../../../wiring/syntax/parse';
import { service } from '../../cli/helpers';
import { scratch } from '../source/scratch';

vi.mock('../../../wiring/syntax/parse', { spy: true });

describe('the cache of facts', () => {
  const SOURCES = { 'alarm.ts': service('Alarm'), 'timer.ts': `${service('Timer')}const odd = [-0, 1n, 1e999, /x/];` };

  function setUp(files = { 'node_modules/.keep': '' }) {
    const root = scratch(files);
    const folder = path.join(root, 'node_modules/.cache/di-migrate');
    /** Reads and saves as one run does, and gives the files that had to be parsed. */
    const run = (sources = SOURCES, build = 'one') => {
      const cache = new FactsCache(root, build);
      vi.mocked(parseFile).mockClear();
      const facts = Object.entries(sources).map(([name, text]) => cache.parse(name, text));
      const parsed = vi.mocked(parseFile).mock.calls.map(([name]) => name);
      expect(facts).toStrictEqual(Object.entries(sources).map(([name, text]) => parseFile(name, text)));
      return parsed;
    };
    return { root, folder, run };
  }

  it('spares a second run the parsing', () => {
    const { run } = setUp();
    expect([run(), run()]).toEqual([['alarm.ts', 'timer.ts'], []]);
  });

  it('parses a file that was edited or moved, and keeps one entry for each path', () => {
    const { run, folder } = setUp();
    run();
    expect(run({ ...SOURCES, 'alarm.ts': service('Alert') })).toEqual(['alarm.ts']);
    expect(fs.readdirSync(folder)).toHaveLength(2);
    expect(run({ 'moved.ts': service('Alert'), 'timer.ts': SOURCES['timer.ts'] })).toEqual(['moved.ts']);
  });

  it('drops old entries, and nothing else', () => {
    const { run, folder } = setUp({ 'node_modules/.cache/di-migrate/notes.txt': '' });
    run();
    for (const name of fs.readdirSync(folder)) fs.utimesSync(path.join(folder, name), 0, 0);
    run({ 'moved.ts': service('Alarm') });
    expect(fs.readdirSync(folder).sort()).toEqual([expect.stringMatching(/\.v1$/), 'notes.txt']);
  });

  it("takes nothing from another version's entries", () => {
    const { run } = setUp();
    run();
    expect(run(SOURCES, 'two')).toEqual(['alarm.ts', 'timer.ts']);
  });

  it.for([
    ['empty', () => Buffer.of()],
    ['cut short', (bytes) => bytes.subarray(0, -9)],
    ['zeroed in the middle', (bytes) => bytes.fill(0, 1024, 1536)],
    [
      'still readable, with another name in it',
      (bytes) => bytes.fill('K', bytes.indexOf('Clock'), bytes.indexOf('Clock') + 1),
    ],
    ['changed in one bit', (bytes) => bytes.map((byte, index) => (index === 600 ? byte ^ 1 : byte))],
  ])('replaces an entry that is %s', ([, damage]) => {
    const { run, folder } = setUp();
    run();
    for (const entry of fs.readdirSync(folder).map((name) => path.join(folder, name)))
      fs.writeFileSync(entry, damage(fs.readFileSync(entry)));
    expect([run(), run()]).toEqual([['alarm.ts', 'timer.ts'], []]);
  });

  it('tries again a file that did not parse', () => {
    const { run } = setUp();
    const sources = { ...SOURCES, 'broken.ts': 'class {' };
    run(sources);
    expect(run(sources)).toEqual(['broken.ts']);
  });

  it('writes nothing in a project without node_modules', () => {
    const { run, root } = setUp({});
    run();
    expect(fs.readdirSync(root)).toEqual([]);
  });
});
