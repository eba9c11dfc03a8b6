import type { Evaluator } from './evaluator';
import type { Value } from './values';

/** The items of a list and of the lists in it, with both sides of `a ? b : c`, and without what is falsy. */
export function itemsOf(values: Evaluator, list: Value | undefined, depth = 0): Value[] {
  const items = list ? values.items(list) : [];
  const isFlat = items.every(({ kind }) => kind !== 'array' && kind !== 'choice' && kind !== 'literal');
  return isFlat || depth > 3 ? items : items.flatMap((item) => itemsOf(values, item, depth + 1));
}
