import type { EarlyVerdict, Place } from '../../codemods/verdicts/results';
import { linesOf } from '../../wiring/source/lines';
import { groupBy } from '../../wiring/util/collections';
import type { RunResult } from '../results';

/**
 * A plan's lines are those before the run. Once the files are written, the places that a reader will open (kept
 * members, their causes, advice) have moved.
 */
export function withCurrentLines<Result extends RunResult>(result: Result): Result {
  if (result.command !== 'migrate' || !result.written) return result;
  const changes = new Map(result.files.map((change) => [change.file, change]));
  const followers = new Map<string, (line: number) => number>();
  const moved = <At extends Place>(at: At): At => {
    const change = changes.get(at.file);
    if (!change) return at;
    const follow = followers.get(at.file) ?? lineFollower(change.before, change.after);
    followers.set(at.file, follow);
    return { ...at, line: follow(at.line) };
  };
  const ifKept = <Verdict extends EarlyVerdict & { status: string }>(verdict: Verdict): Verdict =>
    verdict.status === 'kept' ? { ...moved(verdict), cause: verdict.cause && moved(verdict.cause) } : verdict;
  return {
    ...result,
    members: result.members.map((member) =>
      member.status === 'kept'
        ? { ...moved(member), cause: member.cause && moved(member.cause) }
        : { ...member, assumed: member.assumed?.map((each) => ({ ...each, cause: each.cause && moved(each.cause) })) },
    ),
    bases: result.bases.map(moved),
    advice: result.advice.map(moved),
    ...(result.unused && { unused: result.unused.map(ifKept) }),
    ...(result.pushDowns && { pushDowns: result.pushDowns.map(ifKept) }),
  };
}

/** Finds a line again by its text, which is far cheaper than a diff. A rewritten line follows the one above it. */
function lineFollower(before: string, after: string): (line: number) => number {
  const oldLines = comparableLines(before);
  const newLines = comparableLines(after);
  const oldIndexes = groupBy([...oldLines.keys()], (index) => oldLines[index]);
  const newIndexes = groupBy([...newLines.keys()], (index) => newLines[index]);
  return (line) => {
    for (let anchor = Math.min(line, oldLines.length) - 1; anchor >= 0; anchor--) {
      const from = oldIndexes.get(oldLines[anchor]) ?? [];
      const to = newIndexes.get(oldLines[anchor]) ?? [];
      if (oldLines[anchor] !== '' && from.length === to.length) {
        return Math.min(line + to[from.indexOf(anchor)] - anchor, newLines.length);
      }
    }
    return line;
  };
}

function comparableLines(text: string): string[] {
  return linesOf(text).map((line) => line.replace('readonly ', '').trimEnd());
}
