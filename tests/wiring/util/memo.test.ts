import { expect, test } from 'vitest';
import { Memo } from '../../../wiring/util/memo';

test('derives an answer along a very long chain, and again after its start has changed', () => {
  const memo = new Memo(true);
  const chain = Array.from({ length: 50_000 }, (_, index) => ({ index }));
  let first = 1;
  const depthOf = memo.derived(
    ({ index }) => chain.slice(Math.max(0, index - 2), index),
    (_, inputs) => {
      if (inputs.length > 0) return Math.max(...inputs) + 1;
      memo.dependOn('first.ts');
      return first;
    },
  );
  expect(depthOf(chain.at(-1))).toBe(50_000);
  first = 2;
  memo.invalidate('first.ts');
  expect(depthOf(chain.at(-1))).toBe(50_001);
});

test('leaves one answer without its parent where parents form a loop', () => {
  const [a, b, below] = [{ name: 'a' }, { name: 'b' }, { name: 'below' }];
  [a.parent, b.parent, below.parent] = [b, a, a];
  const lineOf = new Memo(false).inherited(
    ({ parent }) => parent,
    ({ name }, above) => [name, ...(above ?? [])],
  );
  expect(lineOf(below)).toEqual(['below', 'a', 'b']);
});
