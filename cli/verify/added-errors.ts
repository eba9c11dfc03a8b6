import type { FileChange } from '../../codemods/verdicts/results';
import { positionsIn } from '../../wiring/source/text';
import type { CompilerError } from './compiler';

export interface AddedError {
  file: string;
  /** In the text before the migration. Unknown in a file that the migration leaves alone. */
  offset: number | undefined;
  description: string;
}

/**
 * The errors that a migration adds. An old error may have shifted, be worded differently where it was, or have moved
 * with its member; each old one excuses one new one.
 */
export function addedErrors(
  before: readonly CompilerError[],
  after: readonly CompilerError[],
  files: readonly FileChange[],
  describe: (error: CompilerError) => string,
): AddedError[] {
  const changes = new Map(files.map((change) => [change.file, change]));
  let fresh = after.map((error) => traceBack(error, changes.get(error.file)));
  let old = [...before];
  const place = ({ file, line, column, code }: CompilerError): string => `${file}:${line}:${column}:${code}`;
  const wording = ({ file, code, message }: CompilerError): string => `${file}:${code}:${message}`;
  for (const keyOf of [place, wording]) {
    const unmatched = new Map<string, CompilerError[]>();
    for (const error of old) unmatched.set(keyOf(error), [...(unmatched.get(keyOf(error)) ?? []), error]);
    fresh = fresh.filter((error) => !unmatched.get(keyOf(error))?.pop());
    old = [...unmatched.values()].flat();
  }
  return fresh.map((error) => ({ file: error.file, offset: error.offset, description: describe(error) }));
}

/** Gives an error the place that its code had before. One in inserted text goes to where that was inserted. */
function traceBack(error: CompilerError, change: FileChange | undefined): CompilerError & { offset?: number } {
  if (!change) return error;
  const lineBreak = [...change.after.matchAll(/\r\n|[\r\n\u2028\u2029]/g)][error.line - 2];
  let offset = (lineBreak ? lineBreak.index + lineBreak[0].length : 0) + error.column - 1;
  for (const { start, end, text } of change.edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (offset < start) break;
    if (offset < start + text.length) {
      offset = start;
      break;
    }
    offset += end - start - text.length;
  }
  return { ...error, ...positionsIn(change.before)(offset), offset };
}
