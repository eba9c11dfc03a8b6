// The facts that lie in one stretch of a file.
import { type Range, contains, lowerBound, sameRange } from '../source/text';
import type { CallExpr, ClassFacts, Expr, FileFacts, Reference, WriteFacts } from './facts';

export function referencesIn(file: FileFacts, { start, end }: Range): Reference[] {
  const indexOf = (offset: number): number => lowerBound(file.references, offset, (reference) => reference.start);
  return file.references.slice(indexOf(start), indexOf(end));
}

export function callAt({ calls }: FileFacts, range: Range | undefined): CallExpr | undefined {
  return range && calls.find((call) => sameRange(call, range));
}

export function writeAt({ writes }: FileFacts, target: Range): WriteFacts | undefined {
  return writes.find((write) => sameRange(write, target));
}

/** The innermost class whose body holds the code. */
export function classAround({ classes }: FileFacts, { start }: Range): ClassFacts | undefined {
  return classes.findLast(({ body }) => contains(body, start));
}

/** The values that an array, an object, a spread or a choice is made of. */
export function partsOf(expr: Expr): Expr[] {
  if (expr.kind === 'array') return expr.items;
  if (expr.kind === 'object') return expr.entries.map(({ value }) => value);
  if (expr.kind === 'spread') return [expr.value];
  return expr.kind === 'choice' ? expr.options : [];
}
