// Which paths into a package its `exports` let another package import.
import path from 'node:path';
import type { Package } from '../../wiring/config/packages';
import { EXTENSION } from '../../wiring/link/resolver';
import { matching, subpathMap } from '../../wiring/link/subpath-maps';
import type { Project } from '../../wiring/project';
import { slashedRelative } from '../../wiring/source/paths';
import type { FileFacts } from '../../wiring/syntax/facts';

const stemOf = (file: string): string => path.posix.normalize(file).replace(EXTENSION, '');

/** The specifiers that the map lists outright. */
export function entryPointsOf(project: Project, owner: Package, file: FileFacts): string[] {
  const { name, manifest } = owner;
  if (!name || !followsExports(project, owner, file)) return [];
  return subpathMap(manifest.exports).flatMap(([key, targets]) =>
    /^\.\/[^*]+$/.test(key) && targets.length > 0 ? name + key.slice(1) : [],
  );
}

/** What the map's patterns might be filled in to for this file. `isExposed` tells which of them are right. */
export function patternsFor({ name, folder, manifest }: Package, target: string): string[] {
  const parts = stemOf(slashedRelative(folder, target)).split('/');
  const extension = `.${EXTENSION.exec(target)?.[2] ?? ''}js`;
  const stars = parts
    .map((_, index) => parts.slice(index).join('/'))
    .flatMap((stem) => [stem.replace(/\/index$/, ''), stem, stem + extension]);
  return subpathMap(manifest.exports).flatMap(([key]) =>
    key.includes('*') ? stars.map((star) => name + key.slice(1).replace('*', () => star)) : [],
  );
}

/** Whether `file` may load `target` by this specifier, both for its compiler and at run time. */
export function isExposed(
  project: Project,
  owner: Package,
  file: FileFacts,
  specifier: string,
  target: string,
): boolean {
  const { name, folder, manifest } = owner;
  if (manifest.exports === undefined || !name || !specifier.startsWith(`${name}/`)) return true;
  const subpath = `.${specifier.slice(name.length)}`;
  const [pattern, targets = []] = matching(subpathMap(manifest.exports), subpath).at(0) ?? [];
  const source = stemOf(slashedRelative(folder, target));
  const isRealPath = stemOf(subpath) === source;
  if (targets.length === 0 || !(isRealPath || followsExports(project, owner, file))) return false;
  if (pattern === subpath) return true;
  const built = project.isSource(target) ? withinOutput(project, owner, source) : undefined;
  const isBuiltFromIt = (stem: string): boolean =>
    built !== undefined && stem.endsWith(`/${built}`) && !stem.endsWith(`/src/${built}`);
  return targets.some((each) => EXTENSION.test(each) && (stemOf(each) === source || isBuiltFromIt(stemOf(each))));
}

/** Older module resolution does not read the map. A package or project can make up for that. */
function followsExports({ config }: Project, { name, manifest }: Package, file: FileFacts): boolean {
  return (
    config.tsconfigs.forFile(file.path).readsExports ||
    manifest.typesVersions !== undefined ||
    file.imports.some(({ specifier }) => specifier.startsWith(`${name}/`))
  );
}

/** A source's path below the build folder. That has no `src`, unless the build starts above it. */
function withinOutput({ config, resolver }: Project, owner: Package, source: string): string {
  const { folder, manifest } = owner;
  const { rootDir } = config.tsconfigs.forFile(path.join(folder, source));
  const root = `${(rootDir && slashedRelative(folder, rootDir)) || 'src'}/`;
  const entry = resolver.entriesOf(owner).at(0);
  const keepsRoot =
    subpathMap(manifest.exports).some(([, targets]) => targets.some((each) => stemOf(each).includes(`/${root}`))) ||
    (entry ? !slashedRelative(folder, entry).startsWith(root) : rootDir === folder);
  return source.startsWith(root) && !keepsRoot ? source.slice(root.length) : source;
}
