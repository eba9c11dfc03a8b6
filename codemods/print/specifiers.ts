// How one file would write the path of another. Imports that work today are the best evidence.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { LoadOrder } from '../../wiring/analysis/load-order';
import { toPosix } from '../../wiring/config/config-files';
import { type Package, packageNameOf } from '../../wiring/config/packages';
import { EXTENSION } from '../../wiring/link/resolver';
import { matchPattern } from '../../wiring/link/subpath-maps';
import type { Project } from '../../wiring/link/project';
import type { Model } from '../../wiring/model/model';
import type { FileFacts, ImportFacts } from '../../wiring/syntax/facts';
import { groupBy } from '../../wiring/util/collections';
import { PackageExports } from './package-exports';

/** An import that the project has. */
interface Example {
  file: FileFacts;
  declaration: ImportFacts;
  resolved: string;
  /** The boundary that it crosses. */
  name: string;
}

/** What an example shows: where `kit/lib/ui/panel` leads to `kit/src/ui/panel.ts`, `kit/lib/` stands for `kit/src/`. */
interface Route {
  /** For a relative import, the folder that it names. */
  written: string;
  folder: string;
  isRelative: boolean;
  /** Undefined where the example names a folder. */
  extension: string | undefined;
}

/** Specifiers that lead to one file, each list in the order in which the owner would choose them. */
export interface Ways {
  /** Modelled on the file's own imports across the same boundary. */
  own: string[];
  /** Where there are none: those that the rest of the project, or the configuration, suggests. */
  others: string[];
}

const stemOf = (file: string): string => toPosix(file).replace(EXTENSION, '');
const isRelative = (specifier: string): boolean => specifier.startsWith('.');
const leavesFolder = (from: string, to: string): boolean => !to.startsWith(path.dirname(from) + path.sep);

function sharedLength(a: string[], b: string[]): number {
  const index = a.findIndex((part, at) => part !== b[at]);
  return index < 0 ? a.length : index;
}

/** How many `../` a relative import of `to` would start with. */
function climb(from: string, to: string): number {
  const folders = path.dirname(from).split(path.sep);
  return folders.length - sharedLength(folders, to.split(path.sep));
}

/**
 * A project may write `../orders` from next door and `src/orders` from afar. So the routes taken from most nearly the
 * same distance come first. From that very distance, imports of the same target count before all others.
 */
function byLikeness(routes: Example[][], file: FileFacts, target: string): Example[][] {
  const distance = climb(file.path, target);
  const gapOf = (example: Example): number => Math.abs(climb(example.file.path, example.resolved) - distance);
  return routes
    .map((examples) => {
      const [gap, nearest] = [...groupBy(examples, gapOf)].sort(([a], [b]) => a - b)[0];
      const same = gap === 0 ? nearest.filter((each) => each.resolved === target).length : 0;
      return { examples, gap, near: nearest.length, same };
    })
    .sort((a, b) => a.gap - b.gap || b.same - a.same || b.near - a.near)
    .map(({ examples }) => examples);
}

export class Specifiers {
  private readonly project: Project;
  private readonly examplesIn: (file: FileFacts) => Example[];
  /** The project's examples, grouped by their route, the commonest first. */
  private readonly examplesAcross: (boundary: string) => Example[][];
  private readonly routeOf: (example: Example) => Route | undefined;
  private readonly ways: (file: FileFacts) => (target: string) => Ways;
  private readonly loadingWays: (file: FileFacts) => (target: string) => Ways;

  constructor(private readonly model: Model) {
    const { project } = model;
    const { memo } = project;
    const read = (file: FileFacts, how: 'resolve' | 'resolveOwn'): Example[] =>
      file.imports.flatMap((declaration) => {
        const resolved = project.resolver[how](file.path, declaration.specifier);
        return resolved ? { file, declaration, resolved, name: this.boundary(file.path, resolved) } : [];
      });
    this.project = project;
    this.routeOf = memo.perObject((example: Example) => this.readRoute(example));
    this.examplesIn = memo.perObject((file: FileFacts) => read(file, 'resolve'));
    const across = project.indexByName((file) => (project.isWritable(file.path) ? read(file, 'resolveOwn') : []));
    this.examplesAcross = memo.perName((boundary) => {
      const groups = groupBy(across(boundary), (example) => JSON.stringify(this.routeOf(example)));
      return [...groups.values()].sort((a, b) => b.length - a.length);
    });
    [this.ways, this.loadingWays] = [false, true].map((loads) =>
      memo.perObject((file: FileFacts) => memo.perName((target) => this.find(file, target, loads))),
    );
  }

  /** `loads`: the import will run. One that the compiler drops is then no evidence, since only the compiler follows it. */
  to(file: FileFacts, target: string, loads: boolean): Ways {
    return (loads ? this.loadingWays : this.ways)(file)(target);
  }

  /** Whether an import that the file has would also work at run time. */
  canLoad(file: FileFacts, specifier: string): boolean {
    const written = this.examplesIn(file).filter(({ declaration }) => declaration.specifier === specifier);
    if (written.length === 0 || written.some((each) => this.runs(each))) return true;
    const { own, others } = this.to(file, written[0].resolved, true);
    return (
      [...own, ...others].includes(specifier) ||
      this.configured(file, written[0].resolved).includes(specifier) ||
      (isRelative(specifier) && this.isBeside(file, written[0].resolved))
    );
  }

  private find(file: FileFacts, target: string, loads: boolean): Ways {
    const { config, resolver } = this.project;
    const owner = config.packageOf(target);
    const exported = owner && new PackageExports(this.project, owner, file);
    const working = (specifiers: string[]): string[] =>
      [...new Set(specifiers)].filter((each) => resolver.resolve(file.path, each) === target);
    const counts = (example: Example): boolean => !loads || this.runs(example);
    const follow = (example: Example): string[] =>
      this.follow(example, file, target).filter(
        (each) =>
          !exported ||
          exported.exposes(each, target) ||
          exported.isBypassedBy(example.declaration.specifier, example.resolved),
      );
    const boundary = this.boundary(file.path, target);
    const nearness = ({ resolved }: Example): number => sharedLength(resolved.split(path.sep), target.split(path.sep));
    const inFile = this.examplesIn(file)
      .filter((each) => config.packageOf(each.resolved) === owner && counts(each))
      .sort((a, b) => nearness(b) - nearness(a));
    const written = inFile
      .filter(({ resolved }) => resolved === target)
      .map(({ declaration }) => declaration.specifier);
    const own = [...written, ...working(inFile.filter(({ name }) => name === boundary).flatMap(follow))];
    if (own.length > 0) return { own, others: [] };

    const groups = this.examplesAcross(boundary);
    const usual = (boundary.startsWith('over ') ? byLikeness(groups, file, target) : groups)
      .flatMap((group) => group.find((each) => counts(each) && this.isComparable(each, file)) ?? [])
      .flatMap(follow);
    const isAlike = ({ resolved }: Example): number =>
      Number(leavesFolder(file.path, resolved) === leavesFolder(file.path, target));
    const habitual = this.isBeside(file, target)
      ? [
          ...inFile.sort((a, b) => isAlike(b) - isAlike(a)).flatMap(follow),
          ...this.spellings(file, target, relativeTo(file, stemOf(target))),
        ]
      : [];
    return { own, others: working([...usual, ...habitual, ...this.configured(file, target)]) };
  }

  /**
   * Imports that enter the same folder from outside are written alike: `src/shared/` for two files of one package, and
   * the top folder of another package, since its `src/` may be built while its `vendor/` is not.
   */
  private boundary(from: string, to: string): string {
    const owner = this.project.config.packageOf(to);
    const parts = to.split(path.sep);
    if (owner && owner !== this.project.config.packageOf(from))
      return `into ${parts.slice(0, Math.min(owner.folder.split(path.sep).length + 1, parts.length - 1)).join('/')}`;
    const entered = parts.slice(0, sharedLength(parts, from.split(path.sep)) + 1).join('/');
    return `${leavesFolder(from, to) ? 'over' : 'down'} ${entered}`;
  }

  /** Tests have their own module mappings, and other packages their own aliases. */
  private isComparable({ file: other, declaration, resolved }: Example, file: FileFacts): boolean {
    const { config } = this.project;
    return (
      (this.model.isTest(file) || !this.model.isTest(other)) &&
      config.isEsModule(other.path) === config.isEsModule(file.path) &&
      (this.isBeside(file, other.path) || packageNameOf(declaration.specifier) === config.packageOf(resolved)?.name)
    );
  }

  private isBeside(file: FileFacts, other: string): boolean {
    const { packageOf, nxProjectOf } = this.project.config;
    return packageOf(other) === packageOf(file.path) && nxProjectOf(other) === nxProjectOf(file.path);
  }

  private runs({ file, declaration }: Example): boolean {
    return this.model.get(LoadOrder).runs(file, declaration);
  }

  /** A package's name, or an alias for one file, shows no route. */
  private readRoute({ file, declaration: { specifier }, resolved }: Example): Route | undefined {
    const place = isRelative(specifier) ? path.join(path.dirname(file.path), specifier) : specifier;
    const written = stemOf(place).replace(/\/$/, '').split('/');
    const actual = stemOf(resolved).split('/');
    const namesFile = actual.at(-1) === written.at(-1);
    if (!namesFile && actual.at(-1) === 'index') actual.pop();
    const packageName = this.project.config.packageOf(resolved)?.name;
    const fixed = packageNameOf(specifier) === packageName ? packageName.split('/').length : 0;
    const shared = sharedLength(written.slice(fixed).reverse(), actual.toReversed());
    if (shared === 0) return undefined;
    const above = (parts: string[]): string => [...parts.slice(0, -shared), ''].join('/');
    const extension = namesFile ? extensionIn(specifier) : undefined;
    return { written: above(written), folder: above(actual), isRelative: isRelative(specifier), extension };
  }

  private follow(example: Example, file: FileFacts, target: string): string[] {
    const route = this.routeOf(example);
    const wanted = stemOf(target);
    if (!route || !wanted.startsWith(route.folder)) return [];
    const stem = route.written + wanted.slice(route.folder.length);
    return this.spellings(file, target, route.isRelative ? relativeTo(file, stem) : stem, route.extension);
  }

  /** What `paths` and the manifest of the target's package allow. */
  private configured(file: FileFacts, target: string): string[] {
    const { config } = this.project;
    const stem = stemOf(target);
    const aliased = config.tsconfigs.forFile(file.path).paths.flatMap(([pattern, targets]) =>
      targets.flatMap((each) => {
        const star = matchPattern(stemOf(each), stem);
        if (star === undefined) return [];
        const filled = pattern.replace('*', () => star);
        return pattern.includes('*') ? this.spellings(file, target, filled) : [pattern];
      }),
    );
    const owner = config.packageOf(target);
    if (!owner?.name) return aliased;
    const exported = new PackageExports(this.project, owner, file);
    const deep = `${owner.name}/${path.posix.relative(toPosix(owner.folder), stem)}`;
    const inPackage =
      owner === config.packageOf(file.path)
        ? []
        : [
            ...exported.entries(),
            ...(this.isBuilt(owner, target) ? [] : this.spellings(file, target, deep)),
            ...exported.patternsFor(target),
          ];
    return [...aliased, ...inPackage].filter((each) => exported.exposes(each, target));
  }

  /** Others load a workspace package's build output, where the path of a source leads nowhere. */
  private isBuilt({ manifest: { main } }: Package, target: string): boolean {
    const { project } = this;
    if (!project.isSource(target)) return false;
    return typeof main === 'string'
      ? !/\.[cm]?tsx?$/.test(main)
      : project.config.tsconfigs.forFile(target).outDir !== undefined;
  }

  private spellings(file: FileFacts, target: string, stem: string, extension = this.extensionFor(file)): string[] {
    if (/ts/.test(extension)) return [stem + path.extname(target)];
    const flavour = EXTENSION.exec(target)?.[2] ?? '';
    return extension || flavour ? [`${stem}.${flavour}js`] : [stem.replace(/\/index$/, ''), stem];
  }

  /** The file's habit, or else that of its package. */
  private extensionFor(file: FileFacts): string {
    const { project } = this;
    const shownIn = (each: FileFacts): string | undefined =>
      extensionIn(
        this.examplesIn(each).find(
          ({ declaration, resolved }) => isRelative(declaration.specifier) && project.isSource(resolved),
        )?.declaration.specifier,
      );
    const own = shownIn(file);
    if (own !== undefined || !project.config.isEsModule(file.path)) return own ?? '';
    const other = project
      .allFacts()
      .find((each) => project.isWritable(each.path) && this.isBeside(file, each.path) && shownIn(each) !== undefined);
    return other && !file.path.endsWith('.mts') ? shownIn(other)! : '.js';
  }
}

export function relativeTo(file: FileFacts, stem: string): string {
  return path.posix.relative(toPosix(path.dirname(file.path)), stem).replace(/^(?!\.\.?\/)/, './');
}

function extensionIn(specifier: string | undefined): string | undefined {
  return specifier === undefined ? undefined : (/\.[cm]?[jt]sx?$/.exec(specifier)?.[0] ?? '');
}

/** Whether `file` can load a package that `from` imports. Strict installers link only what a manifest lists. */
export function mayImport({ config }: Project, file: FileFacts, specifier: string, from: FileFacts): boolean {
  const { packages, packageOf, tsconfigs } = config;
  const { paths, baseUrl } = tsconfigs.forFile(file.path);
  const name = packageNameOf(specifier);
  const folder = path.dirname(file.path);
  return (
    /^[.#]/.test(specifier) ||
    isBuiltin(specifier) ||
    packageOf(file.path) === packageOf(from.path) ||
    [file, from].some((each) => packageOf(each.path)?.name === name) ||
    file.imports.some((each) => packageNameOf(each.specifier) === name) ||
    paths.some(([pattern]) => matchPattern(pattern, specifier) !== undefined) ||
    (baseUrl !== undefined && fs.existsSync(path.join(baseUrl, name))) ||
    packages.declaredRange(folder, name) !== undefined ||
    packages.installedFolder(folder, name) !== undefined
  );
}
