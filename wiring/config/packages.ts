import path from 'node:path';
import { cached } from '../util/collections';
import { ancestorsOf } from '../source/paths';
import type { ConfigFiles } from './config-files';
import { ConfigError } from './errors';
import { type JsonObject, isObject } from './json';

export interface Package {
  name: string;
  folder: string;
  manifest: JsonObject;
  /** Whether code outside the project may import it. */
  isPublished: boolean;
}

export interface Version {
  major: number;
  minor: number;
}

const DEPENDENCY_KEYS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
const LOCK_FILES = ['pnpm-workspace.yaml', 'package-lock.json', 'pnpm-lock.yaml', 'yarn.lock'];

/** `@scope/name` of `@scope/name/deep/file`. */
export function packageNameOf(specifier: string): string {
  const end = specifier.indexOf('/', specifier.startsWith('@') ? specifier.indexOf('/') + 1 : 0);
  return end < 0 ? specifier : specifier.slice(0, end);
}

function parseVersion(text: unknown): Version | undefined {
  const match = typeof text === 'string' ? /^(?:npm:.+@)?[\s^~>=v]*(\d+)(?:\.(\d+))?/.exec(text) : null;
  if (!match) return undefined;
  // A caret range admits later minor versions, and a fresh install takes the last.
  const isOpen = !match[2] || (match[0].includes('^') && match[1] !== '0');
  return { major: Number(match[1]), minor: isOpen ? Infinity : Number(match[2]) };
}

/** The project's `package.json` files. */
export class Packages {
  readonly all: Package[];
  private readonly byName: Map<string, Package>;

  constructor(
    private readonly files: ConfigFiles,
    manifests: readonly string[],
  ) {
    this.all = manifests.flatMap((file) => this.at(path.dirname(file)) ?? []);
    // Where two share a name, the shallower one is the real package and the other a fixture.
    this.byName = new Map(
      this.all.toSorted((a, b) => b.folder.length - a.folder.length).map((each) => [each.name, each]),
    );
  }

  named(name: string): Package | undefined {
    return this.byName.get(name);
  }

  /** The nearest package at or above a folder, installed ones too. */
  readonly holding = cached((folder: string): Package | undefined => {
    const own = this.at(folder);
    if (own?.manifest.name !== undefined || folder === path.dirname(folder)) return own;
    const above = this.holding(path.dirname(folder));
    // A manifest with no name inside an installed package only sets the module type.
    return own && !folder.includes('node_modules') ? own : above;
  });

  /** The range under which a package at or above this folder depends on `name`. */
  declaredRange(folder: string, name: string): string | undefined {
    for (const above of ancestorsOf(folder)) {
      const range = rangeIn(this.at(above), name);
      if (range) return range;
    }
    return undefined;
  }

  installedFolder(folder: string, name: string): string | undefined {
    for (const above of ancestorsOf(folder)) {
      const candidate = path.join(above, 'node_modules', name);
      if (this.at(candidate)) return candidate;
    }
    return undefined;
  }

  /** The installed version, or else the one that a manifest asks for and its lock file settles on. */
  versionOf(folder: string, name: string): Version | undefined {
    const installed = this.installedFolder(folder, name);
    const exact = parseVersion(installed && this.at(installed)?.manifest.version);
    if (exact) return exact;
    const declared = parseVersion(this.declaredRange(folder, name));
    if (declared && declared.minor !== Infinity) return declared;
    return (
      this.lockedVersions(folder, name).find(({ major }) => major === (declared?.major ?? major)) ??
      declared ??
      this.all.map((each) => parseVersion(rangeIn(each, name))).find(Boolean)
    );
  }

  private lockedVersions(folder: string, name: string): Version[] {
    for (const above of ancestorsOf(folder)) {
      const versions = LOCK_FILES.flatMap((lock) => this.versionsIn(path.join(above, lock))(name));
      if (versions.length > 0) return versions;
    }
    return [];
  }

  /** The exact versions that a lock file names, ahead of the ranges. */
  private readonly versionsIn = cached((lock: string) =>
    cached((name: string): Version[] => {
      const escaped = name.replaceAll('.', '\\.');
      const entry = new RegExp(
        `(?:^|[\\s'"]|node_modules/)${escaped}(?:": \\{\\s*"version": "|@[^\\n]*:\\s+version:? "?|['"]?: ['"]?|@)([\\^~]?\\d+\\.\\d+)`,
        'gm',
      );
      const written = Array.from((this.files.text(lock) ?? '').matchAll(entry), ([, version]) => version);
      return [...written.filter((each) => /^\d/.test(each)), ...written].flatMap((each) => parseVersion(each) ?? []);
    }),
  );

  private readonly at = cached((folder: string): Package | undefined => {
    try {
      const manifest = this.files.json(path.join(folder, 'package.json'));
      if (!manifest) return undefined;
      const name = typeof manifest.name === 'string' ? manifest.name : path.basename(folder);
      const hasEntry = ['main', 'exports', 'types', 'typings', 'module'].some((key) => key in manifest);
      return { name, folder, manifest, isPublished: hasEntry && !manifest.private && manifest.name !== undefined };
    } catch (error) {
      // Templates and fixtures hold manifests that are not JSON. The root's is checked with the settings.
      if (error instanceof ConfigError) return undefined;
      throw error;
    }
  });
}

function rangeIn(owner: Package | undefined, name: string): string | undefined {
  for (const key of DEPENDENCY_KEYS) {
    const ranges = owner?.manifest[key];
    if (isObject(ranges) && typeof ranges[name] === 'string') return ranges[name];
  }
  return undefined;
}
