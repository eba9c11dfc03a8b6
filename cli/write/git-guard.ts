import fs from 'node:fs';
import path from 'node:path';
import { isSourcePath } from '../../wiring/source/discover';
import { isWithin, slashedRelative } from '../../wiring/source/paths';
import { askGit, findGitRoot } from '../../wiring/source/repository';
import { nameSome, Refusal } from '../refusal';
import type { Scope } from '../scope';

const STATUS = ['status', '--porcelain', '-z', '--no-renames', '--untracked-files=no'];
const WAYS_ON = 'pass --force to write anyway, or --dry-run to see the diff';

/** Refuses unless git could bring back each of these files as it is now. */
export function requireGitUndo(scope: Scope, files: readonly string[]): void {
  function refuseAny(faulty: string[], fault: string, remedy: string): void {
    if (faulty.length === 0) return;
    const names = nameSome(faulty.map(scope.relative));
    throw new Refusal(`nothing was written, since git could not undo it: ${names} (${fault}). ${remedy}, ${WAYS_ON}`);
  }

  // Each submodule answers for its own files.
  const byRepository = new Map<string | undefined, string[]>();
  for (const file of files) {
    const repository = findGitRoot(path.dirname(file));
    const group = byRepository.get(repository) ?? [];
    group.push(file);
    byRepository.set(repository, group);
  }
  for (const [repository, group] of byRepository) {
    if (repository === undefined) return refuseAny(group, 'outside any repository', 'Run git init and commit first');
    const tags = new Map(git(repository, ['ls-files', '-v', '-z']).map((line) => [line.slice(2), line[0]]));
    const changed = new Set(git(repository, [...STATUS, '--ignore-submodules=all']).map((line) => line.slice(3)));
    const where = (test: (name: string) => boolean): string[] =>
      group.filter((file) => test(slashedRelative(repository, file)));
    // A file that is yet to be created has nothing to lose.
    const untracked = where((name) => !tags.has(name) && fs.existsSync(path.join(repository, name)));
    refuseAny(untracked, 'untracked', 'Commit first');
    const uncommitted = where((name) => changed.has(name));
    refuseAny(uncommitted, 'uncommitted changes', 'Commit or stash first');
    const unwatched = where((name) => tags.has(name) && tags.get(name) !== 'H');
    refuseAny(unwatched, 'marked assume-unchanged or skip-worktree', 'Clear the mark');
    requireWholeCheckout(scope, repository, tags);
  }
}

/** The tracked files of the project's repository that differ from its last commit. */
export function changedTrackedFiles(scope: Scope): string[] {
  const repository = findGitRoot(scope.root);
  if (repository === undefined)
    throw new Refusal('--verify-with needs a git repository; run git init and commit first');
  const { lines, failure } = askGit(repository, [...STATUS, '--ignore-submodules=untracked']);
  if (failure) throw new Refusal(`--verify-with needs a clean git state, but ${failure}`);
  return lines.map((line) => path.join(repository, line.slice(3)));
}

/** A source that a sparse checkout leaves out may hide a subclass or a caller. */
function requireWholeCheckout(scope: Scope, repository: string, tags: Map<string, string>): void {
  const absent = [...tags]
    .filter(([name, tag]) => tag.toUpperCase() === 'S' && isSourcePath(name))
    .map(([name]) => path.join(repository, name))
    .filter((file) => isWithin(scope.root, file) && !fs.existsSync(file));
  if (absent.length === 0) return;
  throw new Refusal(
    `nothing was written, since sources that may extend or build a class are not checked out: ${nameSome(absent.map(scope.relative))}. Run git sparse-checkout disable, ${WAYS_ON}`,
  );
}

function git(repository: string, args: string[]): string[] {
  const { lines, failure } = askGit(repository, args);
  if (failure) throw new Refusal(`nothing was written, since ${failure}. Mend that, ${WAYS_ON}`);
  return lines;
}
