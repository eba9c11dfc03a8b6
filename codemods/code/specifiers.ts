// How one file would write the path of another.
import path from 'node:path';
import { toPosix } from '../../wiring/config/config-files';
import { EXTENSION, matchPattern } from '../../wiring/link/resolver';
import type { Project } from '../../wiring/project';
import type { FileFacts } from '../../wiring/syntax/facts';

/** Specifiers that lead from `file` to `target`, in the order in which its owner would choose them. */
export function specifiersFor(project: Project, file: FileFacts, target: string): string[] {
  const { resolver, config } = project;
  const imports = file.imports.map(({ specifier }) => ({
    specifier,
    resolved: resolver.resolve(file.path, specifier),
  }));
  const packageOf = (each: string): string | undefined => config.packageOf(each)?.folder;
  const isOwn = packageOf(target) === packageOf(file.path);
  const own = imports.filter(({ resolved }) => resolved && packageOf(resolved) === packageOf(target));
  const relativeOnes = own.filter(({ specifier }) => specifier.startsWith('.'));

  const isEsm = config.packageOf(file.path)?.manifest.type === 'module';
  const example = (relativeOnes[0] ?? own[0])?.specifier;
  const extension = example === undefined ? (isEsm ? '.js' : '') : (/\.[cm]?[jt]sx?$/.exec(example)?.[0] ?? '');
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
  const inPackage =
    owner && !isOwn
      ? [owner.name, ...(isBuilt ? [] : spellings(`${owner.name}/${path.posix.relative(toPosix(owner.folder), stem)}`))]
      : [];
  const isExposed = (specifier: string): boolean =>
    !owner?.name ||
    !specifier.startsWith(`${owner.name}/`) ||
    resolver.exposes(owner, `.${specifier.slice(owner.name.length)}`);

  const leavesFolder = (specifier: string): boolean => specifier.startsWith('..');
  const prefersAlias =
    own.length > relativeOnes.length &&
    (leavesFolder(relative[0])
      ? !relativeOnes.some(({ specifier }) => leavesFolder(specifier))
      : relativeOnes.length === 0);
  const indirect = [...aliased, ...[...beside, ...inPackage].filter(isExposed)];
  const candidates = prefersAlias
    ? [...indirect, ...(isOwn ? relative : [])]
    : [...(isOwn || relativeOnes.length > 0 ? relative : []), ...indirect];
  const written = imports.filter(({ resolved }) => resolved === target).map(({ specifier }) => specifier);
  return [...written, ...candidates.filter((specifier) => resolver.resolve(file.path, specifier) === target)];
}
