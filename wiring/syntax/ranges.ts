// The facts that lie in one stretch of a file.
// For raw text, see `mayMention` and `quote` in source-text.ts.
import { type Range, lowerBound } from '../source/text';
import type { FileFacts, Reference } from './facts';

export function referencesIn(file: FileFacts, { start, end }: Range): Reference[] {
  const indexOf = (offset: number): number => lowerBound(file.references, offset, (reference) => reference.start);
  return file.references.slice(indexOf(start), indexOf(end));
}
