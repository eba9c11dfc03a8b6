import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { FactsCache } from '../../rules/eslint/background/facts-cache';
import { pack, unpack } from '../../rules/eslint/background/pack';
import { parseFile } from '../../wiring/syntax/parse';
import { CHECKOUT, service } from '../cli/helpers';
import { contentsOf, scratch } from '../source/scratch';

vi.mock('../../wiring/syntax/parse', { spy: true });

const copyOf = (value, given = []) => unpack(pack(value, given), given);

describe('packing', () => {
  it('keeps any plain data', () => {
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(undefined, null, true, false, '\uD800'),
        fc.string({ unit: 'binary' }),
        fc.integer(),
        fc.double().filter((number) => !Object.is(number, -0)),
        fc.array(tie('value')),
        fc.array(fc.tuple(fc.string(), tie('value'))).map((entries) => new Map(entries)),
        fc.dictionary(fc.stringMatching(/^[a-z,]{0,3}$/), tie('value'), { noNullPrototype: true }),
      ),
    }));
    fc.assert(
      fc.property(value, (each) => void expect(copyOf([each])).toStrictEqual([each])),
      { seed: 1 },
    );
  });

  it('keeps shared parts, cycles and a chain of any length', () => {
    const shared = {};
    const root = { first: shared, second: shared, chain: undefined };
    root.self = new Map([['root', root]]);
    for (let link = 0; link < 50_000; link++) root.chain = { next: root.chain };
    const copy = copyOf(root);
    let length = 0;
    for (let link = copy.chain; link; link = link.next) length++;
    expect([copy.first === copy.second, copy.self.get('root') === copy, length]).toEqual([true, true, 50_000]);
  });

  it('leaves out what it is given, and reads from any offset', () => {
    const packed = pack({ text: 'a secret' }, ['a secret']);
    expect(packed.includes('secret')).toBe(false);
    expect(unpack(Buffer.concat([Buffer.of(0), packed]).subarray(1), ['another'])).toEqual({ text: 'another' });
  });

  it.for([new Set(), () => 1, 1n, -0])('refuses %s, which it would not give back', (value) => {
    expect(() => pack([value], [])).toThrow('Only plain data');
  });

  it.for(['codemods/signatures', 'examples/legacy-nest/src'])('keeps the facts of %s', (folder) => {
    const sources = Object.entries(contentsOf(path.join(CHECKOUT, folder))).filter(([name]) => name.endsWith('.ts'));
    expect(sources.length).toBeGreaterThan(3);
    for (const [name, text] of sources) {
      const facts = parseFile(name, text);
      const copy = copyOf(facts, [name, text]);
      expect(pack(copy, []).equals(pack(facts, []))).toBe(true);
      expect([...copy.bindings.keys()]).toEqual([...facts.bindings.keys()]);
    }
  });
});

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
      Array.from(cache.save());
      expect(facts).toStrictEqual(Object.entries(sources).map(([name, text]) => parseFile(name, text)));
      return parsed;
    };
    return { root, folder, run };
  }

  it('spares a second run the parsing', () => {
    const { run } = setUp();
    expect([run(), run()]).toEqual([['alarm.ts', 'timer.ts'], []]);
  });

  it('parses a file that was edited or moved, and drops its old entry', () => {
    const { run, folder } = setUp();
    run();
    expect(run({ ...SOURCES, 'alarm.ts': service('Alert') })).toEqual(['alarm.ts']);
    expect(run({ 'moved.ts': service('Alert'), 'timer.ts': SOURCES['timer.ts'] })).toEqual(['moved.ts']);
    expect(fs.readdirSync(folder)).toHaveLength(2);
  });

  it("takes nothing from another version's entries", () => {
    const { run } = setUp();
    run();
    expect(run(SOURCES, 'two')).toEqual(['alarm.ts', 'timer.ts']);
  });

  it.for([
    ['empty', () => Buffer.of()],
    ['cut short', (bytes) => bytes.subarray(0, -9)],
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
