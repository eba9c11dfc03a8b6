// Reads git's own files, because the ESLint plugin cannot afford a child process.
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf } from './paths';
import { lowerBound } from './text';

/** The top of the nearest repository, worktree or submodule. */
export function findGitRoot(folder: string): string | undefined {
  return ancestorsOf(folder).find((ancestor) => fs.existsSync(path.join(ancestor, '.git')));
}

function readIfPossible(file: string): Buffer {
  try {
    return fs.readFileSync(file);
  } catch {
    return Buffer.alloc(0);
  }
}

export class Repository {
  readonly excludeFile: string;
  private readonly gitFolder: string;
  private readonly commonFolder: string;
  private trackedPaths: string[] | undefined;

  constructor(readonly root: string) {
    // In a worktree or submodule, `.git` is a file that points at the real folder.
    const pointer = /^gitdir: (.+)/.exec(readIfPossible(path.join(root, '.git')).toString());
    this.gitFolder = path.resolve(root, pointer?.[1] ?? '.git');
    const common = readIfPossible(path.join(this.gitFolder, 'commondir')).toString().trim();
    this.commonFolder = path.resolve(this.gitFolder, common);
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
    const tracked = (this.trackedPaths ??= this.readIndex().sort());
    const next = tracked.at(lowerBound(tracked, 1, (entry) => (entry < relative ? 0 : 1)));
    return next !== undefined && (relative.endsWith('/') ? next.startsWith(relative) : next === relative);
  }

  /** The paths in an index of version 2, 3 or 4; see gitformat-index(5). */
  private readIndex(): string[] {
    const index = readIfPossible(path.join(this.gitFolder, 'index'));
    if (index.length < 12 || index.toString('latin1', 0, 4) !== 'DIRC') return [];
    const config = readIfPossible(path.join(this.commonFolder, 'config')).toString();
    const flagsOffset = 40 + (/objectformat\s*=\s*sha256/i.test(config) ? 32 : 20);
    const isCompressed = index.readUInt32BE(4) === 4;
    const paths: string[] = [];
    let name: Buffer = Buffer.alloc(0);
    for (let entry = 12, left = index.readUInt32BE(8); left > 0; left--) {
      const hasExtendedFlags = index[entry + flagsOffset] & 0x40;
      let at = entry + flagsOffset + (hasExtendedFlags ? 4 : 2);
      let dropped = 0;
      if (isCompressed) {
        dropped = index[at] & 0x7f;
        while (index[at++] & 0x80) dropped = ((dropped + 1) << 7) | (index[at] & 0x7f);
      }
      const end = index.indexOf(0, at);
      if (end < 0) break;
      const suffix = index.subarray(at, end);
      name = isCompressed ? Buffer.concat([name.subarray(0, name.length - dropped), suffix]) : suffix;
      paths.push(name.toString());
      entry = isCompressed ? end + 1 : entry + ((end - entry + 8) & ~7);
    }
    return paths;
  }
}
