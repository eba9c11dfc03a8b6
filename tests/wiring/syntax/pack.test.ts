import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pack, unpack } from '../../../wiring/syntax/pack';
import { parseFile } from '../../../wiring/syntax/parse';
import { CHECKOUT } from '../../cli/helpers';
import { contentsOf } from '../source/scratch';

const copyOf = (value) => unpack(pack({ value })).value;

describe('packing', () => {
  it('keeps any plain data', () => {
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(undefined, null, true, false, '\uD800'),
        fc.string({ unit: 'binary' }),
        fc.integer(),
        fc.double(),
        fc.array(tie('value')),
        fc.array(tie('value')).map((items) => new Set(items)),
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

  it('reads from any offset', () => {
    expect(unpack(Buffer.concat([Buffer.of(0), pack({ zero: -0 })]).subarray(1))).toEqual({ zero: -0 });
  });

  it.for([new Date(0), () => 1, 0n, Symbol()])('refuses %s, which it would not give back', (value) => {
    expect(() => pack({ value })).toThrow('Only plain data');
  });

  it.for(['wiring/link', 'examples/legacy-nest/src'])('keeps the facts of %s', (folder) => {
    const sources = Object.entries(contentsOf(path.join(CHECKOUT, folder))).filter(([name]) => name.endsWith('.ts'));
    expect(sources.length).toBeGreaterThan(3);
    for (const [name, text] of sources) {
      const facts = parseFile(name, text);
      const copy = copyOf(facts);
      expect(pack(copy).equals(pack(facts))).toBe(true);
      expect([...copy.bindings.keys()]).toEqual([...facts.bindings.keys()]);
    }
  });
});
