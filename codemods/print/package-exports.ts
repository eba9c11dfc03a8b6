// Which paths into a package its `exports` let another package import.
import path from 'node:path';
import { type Package, packageNameOf } from '../../wiring/config/packages';
import { EXTENSION } from '../../wiring/link/resolver';
import { type SubpathMap, matching, subpathMap } from '../../wiring/link/subpath-maps';
import type { Project } from '../../wiring/link/project';
import { slashedRelative } from '../../wiring/source/paths';
import type { FileFacts } from '../../wiring/syntax/facts';

/** Where the copy of the package that a file loads was built from, and to. Each is empty or ends in a slash. */
interface Build {
  from: string;
  to: string;
}

const stemOf = (file: string): string => path.posix.normalize(file).replace(EXTENSION, '');

/** A package's `exports`, as one file sees them. With no map, every path is exposed. */
export class PackageExports {
  /** Under the conditions that hold for the file at run time. */
  private readonly map: SubpathMap;
  private readonly build: Build | undefined;

  constructor(
    private readonly project: Project,
    private readonly owner: Package,
    private readonly file: FileFacts,
  ) {
    const { config } = project;
    const imports = config.isEsModule(file.path) || config.tsconfigs.forFile(file.path).emitsImports;
    this.map = subpathMap(owner.manifest.exports, ['node', imports ? 'import' : 'require', 'default']);
    this.build = this.readBuild();
  }

  /** The package's name, where it has an entry, and the specifiers that the map lists outright. */
  entries(): string[] {
    const { project, owner, file } = this;
    const listed = this.specifiers((key) => key !== '.' && !key.includes('*')).filter((specifier) => {
      const target = project.resolver.resolve(file.path, specifier);
      return target !== undefined && this.exposes(specifier, target);
    });
    return this.hasEntry() ? [owner.name, ...listed] : listed;
  }

  /** What the map's patterns might be filled in to for this file. `exposes` tells which of them are right. */
  patternsFor(target: string): string[] {
    const patterns = this.specifiers((key) => key.includes('*'));
    const parts = (patterns.length > 0 && this.builtStem(target)?.split('/')) || [];
    const extension = `.${EXTENSION.exec(target)?.[2] ?? ''}js`;
    const stars = parts
      .map((_, index) => parts.slice(index).join('/'))
      .flatMap((stem) => [stem.replace(/\/index$/, ''), stem, stem + extension]);
    return patterns.flatMap((pattern) => stars.map((star) => pattern.replace('*', () => star)));
  }

  /** Whether the file may load `target` by this specifier, both for its compiler and at run time. */
  exposes(specifier: string, target: string): boolean {
    const { project, owner } = this;
    if (owner.manifest.exports === undefined || !specifier.startsWith(`${owner.name}/`)) return true;
    const { loaded, isPattern } = this.entryFor(specifier);
    const isRealPath = stemOf(specifier.slice(owner.name.length + 1)) === this.stemIn(target);
    if (loaded === undefined || !(isRealPath || this.isFollowed())) return false;
    if (isPattern) return EXTENSION.test(loaded) && stemOf(loaded) === this.builtStem(target);
    if (!project.isSource(target)) return true;
    // Another build of the same source would have tokens of its own.
    return project.resolver.firstOf(owner, [loaded]) === target && stemOf(loaded).startsWith(this.build?.to ?? '');
  }

  /** An alias that works where the map forbids it shows that `paths`, and not the map, is followed at run time. */
  isBypassedBy(specifier: string, resolved: string): boolean {
    const { paths } = this.project.config.tsconfigs.forFile(this.file.path);
    return matching(paths, specifier).length > 0 && !this.exposes(specifier, resolved);
  }

  /** The resolver takes `src/index.ts` for the entry of a package that states none, where Node finds nothing. */
  private hasEntry(): boolean {
    const { project, owner, file } = this;
    const { exports, main, module, types, typings } = owner.manifest;
    const entry = owner.name && project.resolver.resolve(file.path, owner.name);
    if (!entry) return false;
    if (project.config.tsconfigs.forFile(file.path).paths.some(([pattern]) => pattern === owner.name)) return true;
    if (exports !== undefined) return matching(subpathMap(exports), '.').length > 0;
    return (main ?? module ?? types ?? typings) !== undefined || path.dirname(entry) === owner.folder;
  }

  private specifiers(test: (key: string) => boolean): string[] {
    const { name } = this.owner;
    return name ? this.map.flatMap(([key]) => (test(key) ? name + key.slice(1) : [])) : [];
  }

  /** The file that runs, relative to the package. */
  private entryFor(specifier: string): { loaded: string | undefined; isPattern: boolean } {
    const [key = '', targets = []] = matching(this.map, `.${specifier.slice(this.owner.name.length)}`).at(0) ?? [];
    return { loaded: targets.at(0), isPattern: key.includes('*') };
  }

  /** Older module resolution does not read the map. A package or project can make up for that. */
  private isFollowed(): boolean {
    const { project, owner, file } = this;
    return (
      project.config.tsconfigs.forFile(file.path).readsExports ||
      owner.manifest.typesVersions !== undefined ||
      file.imports.some(({ specifier }) => specifier.startsWith(`${owner.name}/`))
    );
  }

  private stemIn(file: string): string {
    return stemOf(slashedRelative(this.owner.folder, file));
  }

  private builtStem(target: string): string | undefined {
    const [stem, build] = [this.stemIn(target), this.build];
    return build && stem.startsWith(build.from) ? build.to + stem.slice(build.from.length) : undefined;
  }

  /** Read off an import that works today: what differs between the path of its source and that of the file that runs. */
  private readBuild(): Build | undefined {
    const { project, owner, file } = this;
    const written = file.imports.map(({ specifier }) => specifier).filter((each) => packageNameOf(each) === owner.name);
    for (const specifier of [...written, ...this.specifiers((key) => !key.includes('*'))]) {
      const { loaded } = this.entryFor(specifier);
      if (loaded === undefined) continue;
      const source = project.resolver.resolve(file.path, specifier);
      if (source === undefined) continue;
      const [from, to] = [this.stemIn(source).split('/'), stemOf(loaded).split('/')];
      if (from.at(-1) !== to.at(-1)) continue;
      while (from.length > 0 && from.at(-1) === to.at(-1)) for (const parts of [from, to]) parts.pop();
      return { from: [...from, ''].join('/'), to: [...to, ''].join('/') };
    }
    return undefined;
  }
}
