// The facts that lie in one stretch of a file.
// For raw text, see `mayMention` and `quote` in source-text.ts.
import { type Range, lowerBound } from '../source/text';
import type { Expr, FileFacts, Reference } from './facts';

export function referencesIn(file: FileFacts, { start, end }: Range): Reference[] {
  const indexOf = (offset: number): number => lowerBound(file.references, offset, (reference) => reference.start);
  return file.references.slice(indexOf(start), indexOf(end));
}

/** The values that an array, an object, a spread or a choice is made of. */
export function partsOf(expr: Expr): Expr[] {
  if (expr.kind === 'array') return expr.items;
  if (expr.kind === 'object') return expr.entries.map(({ value }) => value);
  if (expr.kind === 'spread') return [expr.value];
  return expr.kind === 'choice' ? expr.options : [];
}
