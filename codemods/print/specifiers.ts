// How one file would write the path of another.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { toPosix } from '../../wiring/config/config-files';
import { packageNameOf } from '../../wiring/config/packages';
import { EXTENSION } from '../../wiring/link/resolver';
import { matchPattern } from '../../wiring/link/subpath-maps';
import type { Project } from '../../wiring/link/project';
import type { FileFacts } from '../../wiring/syntax/facts';
import { PackageExports } from './package-exports';

/** Specifiers that lead from `file` to `target`, in the order in which its owner would choose them. */
export function specifiersFor(project: Project, file: FileFacts, target: string): string[] {
  const { resolver, config } = project;
  const imports = file.imports.map(({ specifier }) => ({
    specifier,
    resolved: resolver.resolve(file.path, specifier),
  }));
  const packageOf = (each: string): string | undefined => config.packageOf(each)?.folder;
  const isOwn =
    packageOf(target) === packageOf(file.path) && config.nxProjectOf(target) === config.nxProjectOf(file.path);
  const own = imports.filter(({ resolved }) => resolved && packageOf(resolved) === packageOf(target));
  const relativeOnes = own.filter(({ specifier }) => specifier.startsWith('.'));

  // The name of a package, or an alias for one file, does not show how a file's name is written.
  const namesFile = ({ specifier, resolved }: (typeof own)[number]): boolean =>
    specifier.replace(EXTENSION, '').endsWith(`/${path.basename(resolved!).replace(EXTENSION, '')}`) &&
    specifier !== config.packageOf(resolved!)?.name &&
    !config.tsconfigs.forFile(file.path).paths.some(([pattern]) => pattern === specifier);
  const extension = extensionIn((relativeOnes[0] ?? own.find(namesFile))?.specifier) ?? usualExtension(project, file);
  const flavour = EXTENSION.exec(target)?.[2] ?? '';
  const spellings = (stem: string): string[] => {
    if (/ts/.test(extension)) return [stem + path.extname(target)];
    return extension || flavour ? [`${stem}.${flavour}js`] : [stem.replace(/\/index$/, ''), stem];
  };

  const stem = toPosix(target).replace(EXTENSION, '');
  const relative = spellings(path.posix.relative(toPosix(path.dirname(file.path)), stem).replace(/^(?!\.\.?\/)/, './'));
  const aliased = config.tsconfigs.forFile(file.path).paths.flatMap(([pattern, targets]) =>
    targets.flatMap((each) => {
      const star = matchPattern(toPosix(each).replace(EXTENSION, ''), stem);
      return star === undefined ? [] : pattern.includes('*') ? spellings(pattern.replace('*', () => star)) : [pattern];
    }),
  );
  const owner = config.packageOf(target);
  // A deep import of a neighbouring file shows how the package's folders are reached.
  const beside = own.flatMap(({ specifier, resolved }) => {
    if (specifier.startsWith('.') || specifier === owner?.name) return [];
    const folder =
      /[\\/]index\.[^\\/]+$/.test(resolved!) && !/\/index(\.\w+)?$/.test(specifier)
        ? specifier
        : path.posix.dirname(specifier);
    return spellings(path.posix.join(folder, path.posix.relative(toPosix(path.dirname(resolved!)), stem)));
  });
  // Others load a workspace package's build output, where the path of a source leads nowhere.
  const isBuilt = project.isSource(target) && /\.[cm]?js$/.test(String(owner?.manifest.main));
  const deep = owner && !isBuilt ? `${owner.name}/${path.posix.relative(toPosix(owner.folder), stem)}` : undefined;
  const exported = owner && new PackageExports(project, owner, file);
  const inPackage =
    exported && owner.folder !== packageOf(file.path)
      ? [owner.name, ...exported.entryPoints(), ...(deep ? spellings(deep) : []), ...exported.patternsFor(target)]
      : [];

  const leavesFolder = (specifier: string): boolean => specifier.startsWith('..');
  const prefersAlias =
    own.length > relativeOnes.length &&
    (leavesFolder(relative[0])
      ? !relativeOnes.some(({ specifier }) => leavesFolder(specifier))
      : relativeOnes.length === 0);
  const crossesOver = relativeOnes.some(({ resolved }) => config.nxProjectOf(resolved!) === config.nxProjectOf(target));
  const indirect = [...aliased, ...[...beside, ...inPackage].filter((each) => exported?.exposes(each, target) ?? true)];
  const candidates = prefersAlias
    ? [...indirect, ...(isOwn ? relative : [])]
    : [...(isOwn || crossesOver ? relative : []), ...indirect];
  const written = imports.filter(({ resolved }) => resolved === target).map(({ specifier }) => specifier);
  return [...written, ...candidates.filter((specifier) => resolver.resolve(file.path, specifier) === target)];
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

function extensionIn(specifier: string | undefined): string | undefined {
  return specifier === undefined ? undefined : (/\.[cm]?[jt]sx?$/.exec(specifier)?.[0] ?? '');
}

/** For a file that shows no habit of its own: that of its package. */
function usualExtension(project: Project, file: FileFacts): string {
  const { config, resolver } = project;
  const ownPackage = config.packageOf(file.path);
  if (file.path.endsWith('.mts')) return '.js';
  if (!config.isInEsmPackage(file.path)) return '';
  const exampleIn = (each: FileFacts): string | undefined =>
    each.imports.find(
      ({ specifier }) => specifier.startsWith('.') && project.isSource(resolver.resolve(each.path, specifier) ?? ''),
    )?.specifier;
  const other = project
    .allFacts()
    .find((each) => project.isWritable(each.path) && config.packageOf(each.path) === ownPackage && exampleIn(each));
  return extensionIn(other && exampleIn(other)) ?? '.js';
}
