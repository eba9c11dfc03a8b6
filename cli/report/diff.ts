import type * as Diff from 'diff';
import type { MigrationResult } from '../results';

export type ChangedFile = MigrationResult['files'][number];

export interface Hunk {
  oldStart: number;
  oldLines: number;
  newStart: number;
  newLines: number;
  /** Each starts with a space, `+`, `-` or `\`, and keeps the carriage return of a CRLF file. */
  lines: string[];
}

export function hunksOf({ file, before, after }: ChangedFile): Hunk[] {
  const { structuredPatch } = require('diff') as typeof Diff;
  return structuredPatch(file, file, before, after, undefined, undefined, { context: 3 }).hunks;
}

export function hunkHeader({ oldStart, oldLines, newStart, newLines }: Hunk): string {
  return `@@ -${oldLines === 0 ? 0 : oldStart},${oldLines} +${newStart},${newLines} @@`;
}

/** What follows a file's name in a list of changed files. */
export function newMark({ created }: ChangedFile): string {
  return created ? ' (new)' : '';
}

/** The lines of a unified diff, as `git apply` takes it. */
export function unifiedDiff(change: ChangedFile): string[] {
  const body = hunksOf(change).flatMap((hunk) => [hunkHeader(hunk), ...hunk.lines]);
  return [change.created ? '--- /dev/null' : `--- a/${change.file}`, `+++ b/${change.file}`, ...body];
}
