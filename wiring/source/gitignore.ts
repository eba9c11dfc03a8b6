import fs from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { ancestorsOf, slashedRelative } from './paths';
import { readText } from './read';
import { findGitRoot, Repository } from './repository';

const OPTIONS = { ignorecase: process.platform === 'win32' || process.platform === 'darwin', allowRelativePaths: true };

/** One ignore file, and the way from its folder to the folder being listed. */
interface Layer {
  patterns: Ignore;
  prefix: string;
}

/** What git ignores in one folder. Names of folders end in a slash. */
export class IgnoreRules {
  private constructor(
    /** Gathers the ignore files that were read. */
    private readonly files: string[],
    /** Nearest first. */
    private readonly layers: Layer[] = [],
    private readonly git?: { repository: Repository; prefix: string },
    /** The folder is ignored, and entered only for the files that git tracks in it. */
    private readonly trackedOnly = false,
  ) {}

  /** The rules that reach a project's root from the folders above it. */
  static above(root: string, files: string[]): IgnoreRules {
    const none = new IgnoreRules(files);
    const top = findGitRoot(root);
    if (top === undefined || top === root) return none;
    let rules = none;
    const way = ancestorsOf(root);
    for (let step = way.indexOf(top); step > 0; step--) {
      const name = `${slashedRelative(way[step], way[step - 1])}/`;
      rules = rules.withOwn(way[step], (entry) => fs.existsSync(path.join(way[step], entry)));
      // Whoever runs the tool inside an ignored folder means that folder.
      if (rules.matches(name)) return none;
      rules = rules.below(name);
    }
    return rules;
  }

  /** Adds the folder's own ignore files. A nested repository starts afresh. */
  withOwn(folder: string, has: (name: string) => boolean): IgnoreRules {
    let { layers, git, trackedOnly } = this;
    if (has('.git')) {
      git = { repository: new Repository(folder), prefix: '' };
      layers = this.read(git.repository.excludeFile);
      trackedOnly = false;
    }
    if (has('.gitignore')) layers = [...this.read(path.join(folder, '.gitignore')), ...layers];
    return new IgnoreRules(this.files, layers, git, trackedOnly);
  }

  /** Whether a folder with a `.git` of its own is another worktree of the repository around it. */
  isOtherWorktree(folder: string): boolean {
    return this.git?.repository.sharesHistoryWith(new Repository(folder)) ?? false;
  }

  /** A tracked file is never ignored, whatever the patterns say. */
  ignores(name: string): boolean {
    return this.matches(name) && !this.git?.repository.tracks(this.git.prefix + name);
  }

  below(name: string): IgnoreRules {
    const layers = this.layers.map(({ patterns, prefix }) => {
      const folder = prefix + name;
      if (!patterns.ignores(folder)) return { patterns, prefix: folder };
      // A nearer file took the folder back, so this one must not go on ignoring everything in it.
      const takenBack = `!/${folder.replace(/[\\*?[\]]/g, '\\$&')}`;
      return { patterns: ignore(OPTIONS).add(patterns).add(takenBack), prefix: folder };
    });
    const git = this.git && { repository: this.git.repository, prefix: this.git.prefix + name };
    return new IgnoreRules(this.files, layers, git, this.matches(name));
  }

  private matches(name: string): boolean {
    if (this.trackedOnly) return true;
    for (const { patterns, prefix } of this.layers) {
      const { ignored, unignored } = patterns.test(prefix + name);
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  private read(file: string): Layer[] {
    try {
      const text = readText(file);
      this.files.push(file);
      return /^[^#\s]/m.test(text) ? [{ patterns: ignore(OPTIONS).add(text), prefix: '' }] : [];
    } catch {
      // Git too goes on without an ignore file that it cannot read.
      return [];
    }
  }
}
