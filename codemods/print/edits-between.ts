import type * as Diff from 'diff';
import type { TextEdit } from '../../wiring/source/text';

/** By character, since the writer keeps the bytes outside an edit, whatever their encoding. */
export function editsBetween(before: string, after: string): TextEdit[] {
  const { diffChars, diffLines } = require('diff') as typeof Diff;
  // Lines come first, so that one which stays is never matched with a part of another.
  return editsOf(diffLines(before, after), 0).flatMap(({ start, end, text }) =>
    editsOf(diffChars(before.slice(start, end), text), start),
  );
}

function editsOf(changes: Diff.Change[], offset: number): TextEdit[] {
  const edits: TextEdit[] = [];
  for (const { value, added, removed } of changes) {
    const [start, end] = [offset, added ? offset : offset + value.length];
    offset = end;
    if (!added && !removed) continue;
    const joined = edits.at(-1)?.end === start ? edits.pop()! : { start, text: '' };
    edits.push({ start: joined.start, end, text: joined.text + (added ? value : '') });
  }
  return edits;
}
