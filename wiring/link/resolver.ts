import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type * as Oxc from 'oxc-resolver';
import { cached, firstOf } from '../util/collections';
import type { Configuration } from '../config/configuration';
import { type Package, packageNameOf } from '../config/packages';
import type { CompilerSettings } from '../config/tsconfig';
import { isInstalled, isWithin } from '../source/paths';
import { mapped, subpathMap, targetsOf } from './subpath-maps';

const SUFFIXES = ['.ts', '.tsx', '/index.ts', '/index.tsx', '.mts', '.cts'].map((suffix) => path.normalize(suffix));
const SCRIPT_SUFFIXES = ['', '.js', '.jsx', '.mjs', '.cjs', '.vue', '/index.js', '/index.jsx'].map((suffix) =>
  suffix.replace('/', path.sep),
);
const DECLARATION_SUFFIXES = ['.d.ts', '.d.mts', '.d.cts', `${path.sep}index.d.ts`];
export const EXTENSION = /(\.d)?\.([cm]?)[jt]sx?$/;
const BUILD_FOLDER = /^(dist|lib|build|out)([\\/](cjs|esm|es|types|src))?(?=[\\/]|$)/;

/** Which build of a package that has two. */
type Format = 'import' | 'require';

/**
 * Finds the file behind an import. The project's own modules resolve to their sources, even where a workspace
 * package points at build output that may not exist; installed packages resolve to their declarations.
 */
export class Resolver {
  constructor(
    private readonly config: Configuration,
    private readonly sources: ReadonlySet<string>,
    private readonly isScript: (file: string) => boolean,
  ) {}

  resolve(from: string, specifier: string): string | undefined {
    return this.fromFile(from)(specifier);
  }

  /** The same, where the import leads to the project's own code. It looks into no installed package. */
  resolveOwn(from: string, specifier: string): string | undefined {
    const isOwn = /^[.#]/.test(specifier) || this.config.packages.named(packageNameOf(specifier));
    const file = isOwn ? this.resolve(from, specifier) : this.byAlias(this.config.tsconfigs.forFile(from))(specifier);
    return file && (this.sources.has(file) || !(isInstalled(file) || /\.d\.[cm]?ts$/.test(file))) ? file : undefined;
  }

  /** Whether the import names a file of the project that is not there, such as one that the build generates. */
  isAbsent(from: string, specifier: string): boolean {
    if (this.resolve(from, specifier)) return false;
    const { paths, baseUrl } = this.config.tsconfigs.forFile(from);
    const aliases = paths.filter(([pattern]) => pattern !== '*');
    return (
      specifier.startsWith('.') ||
      mapped(aliases, specifier).length > 0 ||
      (baseUrl !== undefined && specifier.includes('/') && fs.existsSync(path.join(baseUrl, packageNameOf(specifier))))
    );
  }

  /** The source files that other packages reach by importing this one by name. */
  entriesOf(owner: Package): string[] {
    const subpaths = subpathMap(owner.manifest.exports).map(([key]) => key);
    return [...new Set(['.', ...subpaths])].flatMap((subpath) => this.inPackage(owner, subpath) ?? []);
  }

  private readonly fromFile = cached((from: string) => {
    const beside = this.fromFolder(path.dirname(from));
    return cached((specifier: string) => (specifier[0] === '.' ? beside(specifier) : this.byName(from, specifier)));
  });

  private readonly fromFolder = cached((folder: string) =>
    cached((specifier: string): string | undefined => {
      const base = path.join(folder, specifier).replace(/[\\/]$/, `${path.sep}index`);
      const found = this.source(base) ?? (this.script(base) ? undefined : this.builtFrom(base));
      return found ?? declaration(base) ?? this.script(base);
    }),
  );

  /** The source behind a relative import of build output: `../dist/a.js`, or `..` for a package's entry. */
  private builtFrom(base: string): string | undefined {
    const place = base.replace(/[\\/]index$/, '');
    const owner = isInstalled(base) ? undefined : this.config.packages.holding(place);
    return owner && (owner.folder === place ? this.inPackage(owner, '.') : this.sourceBehind(owner, base));
  }

  private readonly byAlias = cached(({ paths, baseUrl }: CompilerSettings) =>
    cached((specifier: string) =>
      firstOf([...mapped(paths, specifier), ...(baseUrl ? [path.join(baseUrl, specifier)] : [])], (target) => {
        const base = path.normalize(target);
        return this.source(base) ?? declaration(base) ?? this.script(base) ?? this.builtFrom(base);
      }),
    ),
  );

  private byName(from: string, specifier: string): string | undefined {
    if (this.sources.has(from) || !from.includes('node_modules')) {
      const found = this.byAlias(this.config.tsconfigs.forFile(from))(specifier);
      if (found) return found;
    }
    if (isBuiltin(specifier)) return undefined;
    const owner = this.config.packageOf(from);
    if (specifier.startsWith('#'))
      return owner && this.firstOf(owner, mapped(subpathMap(owner.manifest.imports), specifier));
    return this.fromPackage(owner?.folder ?? path.dirname(from))(specifier)(this.formatOf(from));
  }

  /** Declarations seldom show their format, so a package is taken to be loaded as the project's sources load theirs. */
  private formatOf(from: string): Format {
    const [source = from] = isInstalled(from) && !this.sources.has(from) ? this.sources : [];
    return this.config.isEsModule(source) ? 'import' : 'require';
  }

  private readonly fromPackage = cached((folder: string) =>
    cached((specifier: string) =>
      cached((format: Format): string | undefined => {
        const name = packageNameOf(specifier);
        const workspace = this.config.packages.named(name);
        const installed = workspace && this.config.packages.installedFolder(folder, name);
        if (
          workspace &&
          (!installed ||
            !fs.realpathSync(installed).includes(`${path.sep}node_modules${path.sep}${path.normalize(name)}`))
        ) {
          return this.inPackage(workspace, `.${specifier.slice(name.length)}`);
        }
        const types = `@types/${specifier.replace(/^@([^/]+)\//, '$1__')}`;
        return this.inNodeModules(folder, specifier, format) ?? this.inNodeModules(folder, types, format);
      }),
    ),
  );

  private inPackage(owner: Package, subpath: string): string | undefined {
    const { exports, source, types, typings, module, main } = owner.manifest;
    const plain =
      subpath === '.' ? [...targetsOf([source, types, typings, module, main]), 'src/index', 'index'] : [subpath];
    return this.firstOf(owner, [...mapped(subpathMap(exports), subpath), ...plain]);
  }

  /** The source or declarations behind the first of these paths in a package that has any. */
  firstOf(owner: Package, targets: string[]): string | undefined {
    const places = targets.map((target) => path.join(owner.folder, target));
    const inSrc = (place: string): string => path.join(owner.folder, 'src', path.relative(owner.folder, place));
    return (
      firstOf(places, (place) => this.source(place) ?? this.sourceBehind(owner, place) ?? this.source(inSrc(place))) ??
      firstOf(places, declaration) ??
      firstOf(places, (place) => this.script(place))
    );
  }

  /** The source that compiles to a path in a package's build folder. */
  private sourceBehind({ folder }: Package, place: string): string | undefined {
    const src = path.join(folder, 'src');
    const { rootDir = src, outDir } = this.config.tsconfigs.forFile(path.join(src, 'index.ts'));
    const relative = path.relative(folder, place);
    const unbuilt = relative.replace(BUILD_FOLDER, '');
    const candidates = [
      ...(outDir && isWithin(outDir, place) ? [rootDir, folder].map((root) => root + place.slice(outDir.length)) : []),
      ...(unbuilt === relative ? [] : [src, folder].map((root) => root + unbuilt)),
    ];
    return firstOf(candidates, (candidate) => this.source(candidate));
  }

  private source(base: string): string | undefined {
    const extension = EXTENSION.exec(base);
    const stem = extension ? base.slice(0, extension.index) : base;
    if (extension?.[2] && this.sources.has(`${stem}.${extension[2]}ts`)) return `${stem}.${extension[2]}ts`;
    const suffix = SUFFIXES.find((each) => this.sources.has(stem + each));
    return suffix && stem + suffix;
  }

  private script(base: string): string | undefined {
    return SCRIPT_SUFFIXES.map((suffix) => base + suffix).find(this.isScript);
  }

  /** The other build will do where only that has declarations. */
  private inNodeModules(folder: string, specifier: string, format: Format): string | undefined {
    return firstOf([format, format === 'import' ? 'require' : 'import'] as const, (each) => {
      const resolver = this.installed(each);
      const found =
        resolver.sync(folder, specifier).path ?? resolver.sync(folder, specifier.replace(EXTENSION, '')).path;
      return found && (/\.[cm]?ts$/.test(found) ? found : declaration(found));
    });
  }

  private readonly installed = cached(
    (format: Format) =>
      new (require('oxc-resolver') as typeof Oxc).ResolverFactory({
        conditionNames: ['types', 'node', format],
        extensions: ['.d.ts', '.ts', '.js'],
        mainFields: ['types', 'typings', 'main'],
        nodePath: false,
      }),
  );
}

/** A file outside the project's listing: declarations, or a source that git ignores, such as generated code. */
function declaration(base: string): string | undefined {
  const stem = base.replace(EXTENSION, '');
  const flavour = EXTENSION.exec(base)?.[2];
  return [...(flavour ? [`.d.${flavour}ts`] : []), ...DECLARATION_SUFFIXES, SUFFIXES[0], SUFFIXES[2]]
    .map((suffix) => stem + suffix)
    .find((file) => fs.existsSync(file));
}
