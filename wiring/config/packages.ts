import path from 'node:path';
import type * as Yaml from 'yaml';
import { cached, firstOf } from '../util/collections';
import { ancestorsOf } from '../source/paths';
import { type ConfigFiles, toPosix } from './config-files';
import { unlessBroken } from './errors';
import { type JsonObject, isObject, keyOf } from './json';
import { pluggedFolders } from './yarn';

export interface Package {
  name: string;
  folder: string;
  manifest: JsonObject;
  /** Whether code outside the project may import it. */
  isPublished: boolean;
}

/** A part that a range leaves open is `Infinity`, since a fresh install takes the last release. */
export interface Version {
  major: number;
  minor: number;
  patch?: number;
}

export function isBefore(version: Version, major: number, minor = 0, patch = 0): boolean {
  return (version.major - major || version.minor - minor || (version.patch ?? Infinity) - patch) < 0;
}

const DEPENDENCY_KEYS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
export const LOCK_FILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];
const CATALOG = 'catalog:';

/** `@scope/name` of `@scope/name/deep/file`. */
export function packageNameOf(specifier: string): string {
  const end = specifier.indexOf('/', specifier.startsWith('@') ? specifier.indexOf('/') + 1 : 0);
  return end < 0 ? specifier : specifier.slice(0, end);
}

/** The package that a file in `node_modules` belongs to. */
export function installedPackageOf(file: string): string | undefined {
  const parts = toPosix(file).split('/node_modules/');
  return parts.length > 1 ? packageNameOf(parts.at(-1)!) : undefined;
}

function parseVersion(text: unknown): Version | undefined {
  const match = typeof text === 'string' ? /^(?:npm:.+@)?([\s^~>=v]*)(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(text) : null;
  if (!match) return undefined;
  const [, operator, major, minor, patch] = match;
  return {
    major: Number(major),
    minor: !minor || (operator.includes('^') && major !== '0') ? Infinity : Number(minor),
    patch: !patch || /[\^~>]/.test(operator) ? Infinity : Number(patch),
  };
}

function admits(range: Version, { major, minor }: Version): boolean {
  return major === range.major && (range.minor === Infinity || minor === range.minor);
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
    return firstOf(ancestorsOf(folder), (above) => rangeIn(this.at(above), name) || undefined);
  }

  installedFolder(folder: string, name: string): string | undefined {
    const places = ancestorsOf(folder).map((above) => path.join(above, 'node_modules', name));
    return [...pluggedFolders(folder, name), ...places].find(this.at);
  }

  /** What a package needs at run time, as it is installed or as the lock file of npm or pnpm says. */
  dependenciesOf(folder: string, name: string): string[] | undefined {
    const installed = this.installedFolder(folder, name);
    const manifest = installed
      ? this.at(installed)?.manifest
      : [...ancestorsOf(folder)]
          .map((above) => keyOf(this.npmLock(above), `node_modules/${name}`) ?? this.pnpmLock(above)(name))
          .find(isObject);
    const kinds = DEPENDENCY_KEYS.filter((key) => key !== 'devDependencies');
    return manifest && kinds.flatMap((key) => (isObject(manifest[key]) ? Object.keys(manifest[key]) : []));
  }

  /** The lock file is large, so only a package's own entries are parsed: one for each version and set of peers. */
  private readonly pnpmLock = cached((folder: string) => {
    const entries = (this.files.text(path.join(folder, 'pnpm-lock.yaml')) ?? '').split(/^ {2}(?=\S)|^\S.*/m);
    return cached((name: string): JsonObject | undefined => {
      const own = entries.filter((entry) => entry.replace(/^['/]+/, '').startsWith(`${name}@`));
      if (own.length === 0) return undefined;
      const documents = own.map((entry) => (require('yaml') as typeof Yaml).parseDocument(entry));
      if (documents.some(({ errors }) => errors.length > 0)) return undefined;
      const manifests = documents.flatMap((each) => Object.values<unknown>(each.toJS()));
      const lists = manifests.flatMap((manifest) => DEPENDENCY_KEYS.map((key) => keyOf(manifest, key)));
      return { dependencies: Object.assign({}, ...lists.filter(isObject)) };
    });
  });

  /** A lock file in the middle of a merge says nothing. */
  private readonly npmLock = cached((folder: string): unknown =>
    unlessBroken(() => this.files.json(path.join(folder, 'package-lock.json'))?.packages),
  );

  /** The installed version, or else the one that a manifest asks for and its lock file settles on. */
  versionOf(folder: string, name: string): Version | undefined {
    const installed = this.installedFolder(folder, name);
    const exact = parseVersion(installed && this.at(installed)?.manifest.version);
    if (exact) return exact;
    const declared = this.wantedVersion(folder, name);
    if (declared && declared.patch !== Infinity) return declared;
    return (
      this.lockedVersions(folder, name).find((locked) => !declared || admits(declared, locked)) ??
      declared ??
      this.all.map((each) => this.wantedVersion(each.folder, name)).find(Boolean)
    );
  }

  /** Follows `catalog:` and `catalog:next` to the workspace's own list of ranges. */
  private wantedVersion(folder: string, name: string): Version | undefined {
    const range = this.declaredRange(folder, name);
    if (!range?.startsWith(CATALOG)) return parseVersion(range);
    const wanted = range.slice(CATALOG.length).trim() || 'default';
    for (const above of ancestorsOf(folder)) {
      const manifest = this.at(above)?.manifest;
      // pnpm has a file for its catalogs. Bun has them in the root's manifest, in either of two places.
      for (const holder of [this.files.yaml(path.join(above, 'pnpm-workspace.yaml')), manifest?.workspaces, manifest]) {
        const catalog = (wanted === 'default' && keyOf(holder, 'catalog')) || keyOf(keyOf(holder, 'catalogs'), wanted);
        if (keyOf(catalog, name) !== undefined) return parseVersion(keyOf(catalog, name));
      }
    }
    return undefined;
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
        `(?:^|[\\s'"]|node_modules/)${escaped}(?:": \\{\\s*"version": "|@[^\\n]*:\\s+version:? "?|['"]?: ['"]?|@)([\\^~]?\\d+\\.\\d+(?:\\.\\d+)?)`,
        'gm',
      );
      const written = Array.from((this.files.text(lock) ?? '').matchAll(entry), ([, version]) => version);
      return [...written.filter((each) => /^\d/.test(each)), ...written].flatMap((each) => parseVersion(each) ?? []);
    }),
  );

  private readonly at = cached((folder: string): Package | undefined => {
    // Templates and fixtures hold manifests that are not JSON. The root's is checked with the settings.
    const manifest = unlessBroken(() => this.files.json(path.join(folder, 'package.json')));
    if (!manifest) return undefined;
    const name = typeof manifest.name === 'string' ? manifest.name : path.basename(folder);
    const hasEntry = ['main', 'exports', 'types', 'typings', 'module'].some((key) => key in manifest);
    return { name, folder, manifest, isPublished: hasEntry && !manifest.private && manifest.name !== undefined };
  });
}

function rangeIn(owner: Package | undefined, name: string): string | undefined {
  for (const key of DEPENDENCY_KEYS) {
    const ranges = owner?.manifest[key];
    if (isObject(ranges) && typeof ranges[name] === 'string') return ranges[name];
  }
  return undefined;
}
