import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { resolveScope } from '../../../cli/scope';
import { requireGitUndo } from '../../../cli/write/git-guard';
import { commitAll, git, scratch, writeFiles } from '../../wiring/source/scratch';

const NAME = 'src/[é] "a".ts';
const FILES = { [NAME]: 'a', 'b.ts': 'b' };

function guard(cwd: string, name = NAME): () => void {
  return () => requireGitUndo(resolveScope({ cwd }), [path.join(cwd, name)]);
}

test('a committed file passes, however dirty the others are', () => {
  const root = commitAll(scratch(FILES));
  writeFiles(root, { 'b.ts': 'edited', 'c.ts': '' });
  expect(guard(root)).not.toThrow();
  expect(guard(root, 'c.ts')).toThrow('c.ts (untracked)');
});

test('outside git, the refusal says how to go on', () => {
  expect(guard(scratch(FILES))).toThrow(/outside any repository.*--force.*--dry-run/);
});

test('an edit is refused, staged or not', () => {
  const root = commitAll(scratch(FILES));
  writeFiles(root, { [NAME]: 'edited' });
  expect(guard(root)).toThrow(`${NAME} (uncommitted changes)`);
  git(root, 'add', '--all');
  expect(guard(root)).toThrow(`${NAME} (uncommitted changes)`);
});

test('an edit that git was told to overlook is refused', () => {
  const root = commitAll(scratch(FILES));
  git(root, 'update-index', '--assume-unchanged', 'b.ts');
  writeFiles(root, { 'b.ts': 'edited' });
  expect(guard(root, 'b.ts')).toThrow('assume-unchanged');
});

test('worktrees and submodules answer for their own files', () => {
  const main = commitAll(scratch(FILES));
  const worktree = path.join(scratch(), 'tree');
  git(main, 'worktree', 'add', worktree);
  git(worktree, 'submodule', 'add', commitAll(scratch(FILES)), 'lib');
  expect(guard(worktree)).not.toThrow();
  expect(guard(worktree, 'lib/b.ts')).not.toThrow();
  writeFiles(worktree, { 'lib/b.ts': 'edited' });
  expect(guard(worktree, 'lib/b.ts')).toThrow('lib/b.ts (uncommitted changes)');
});

test('a sparse checkout is refused where it leaves out sources of the project', () => {
  const root = commitAll(
    scratch({ 'app/package.json': '{}', 'app/src/a.ts': '', 'app/lib/b.ts': '', 'other/c.ts': '' }),
  );
  const inApp = guard(path.join(root, 'app'), 'src/a.ts');
  git(root, 'sparse-checkout', 'set', 'app');
  expect(inApp).not.toThrow();
  git(root, 'sparse-checkout', 'set', 'app/src');
  expect(inApp).toThrow(/not checked out: lib\/b\.ts.*--force/);
});

test("a broken repository is refused in git's words", () => {
  const root = commitAll(scratch(FILES));
  fs.writeFileSync(path.join(root, '.git/index'), 'broken');
  expect(guard(root)).toThrow(/git says ".*index/);
});
