// Finds a repository, and asks git about it.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf } from './paths';
import { lowerBound } from './text';

/** The top of the nearest repository, worktree or submodule. */
export function findGitRoot(folder: string): string | undefined {
  return ancestorsOf(folder).find((ancestor) => fs.existsSync(path.join(ancestor, '.git')));
}

/** The output of a command that was given `-z`, or why there is none. */
export function askGit(root: string, args: string[]): { lines: string[]; failure?: string } {
  // A git hook sets these for its own repository, which need not be the one that is asked.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  // A repository's configuration can name any program as its monitor, and linting must not run that.
  const options = ['--no-optional-locks', '-c', 'core.fsmonitor=', '-C', root];
  const { status, stdout, stderr, error } = spawnSync('git', [...options, ...args], {
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
    windowsHide: true,
  });
  if (status === 0) return { lines: stdout.split('\0').slice(0, -1) };
  return { lines: [], failure: error ? 'git could not be started' : `git says "${stderr.trim().split('\n')[0]}"` };
}

function readIfPossible(file: string): string {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

export class Repository {
  readonly excludeFile: string;
  private readonly commonFolder: string;
  private trackedPaths: string[] | undefined;

  constructor(readonly root: string) {
    // In a worktree or submodule, `.git` is a file that points at the real folder.
    const pointer = /^gitdir: (.+)/.exec(readIfPossible(path.join(root, '.git')));
    const gitFolder = path.resolve(root, pointer?.[1] ?? '.git');
    const common = readIfPossible(path.join(gitFolder, 'commondir')).trim();
    this.commonFolder = path.resolve(gitFolder, common);
    this.excludeFile = path.join(this.commonFolder, 'info', 'exclude');
  }

  /** Whether both are checkouts of one repository, as a worktree and its main checkout are. */
  sharesHistoryWith(other: Repository): boolean {
    const [ours, theirs] = [this, other].map(({ commonFolder }) =>
      fs.existsSync(commonFolder) ? fs.realpathSync(commonFolder) : commonFolder,
    );
    return ours === theirs;
  }

  /** Takes a path from the root. One that ends in a slash asks about anything in that folder. */
  tracks(relative: string): boolean {
    // Where git is missing or refuses the repository, the ignore files alone decide.
    const tracked = (this.trackedPaths ??= askGit(this.root, ['ls-files', '-z']).lines.sort());
    const next = tracked.at(lowerBound(tracked, 1, (entry) => (entry < relative ? 0 : 1)));
    return next !== undefined && (relative.endsWith('/') ? next.startsWith(relative) : next === relative);
  }
}
