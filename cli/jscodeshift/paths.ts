import path from 'node:path';
import { findProjectRoot } from '../../wiring/config/project-root';
import { isSourcePath, listProject } from '../../wiring/source/discover';
import { ancestorsOf, isInstalled, isWithin } from '../../wiring/source/paths';
import { cached, groupBy } from '../../wiring/util/collections';

interface ProjectPaths {
  /** Those of the given files that are this project's sources. */
  files: string[];
  /** What the command would be given for just these: a folder stands for its sources where none is left out. */
  paths: string[];
}

/** Sorts real paths into projects. As with the command, a project inside another counts as part of the outer one. */
export function pathsByProject(given: readonly string[]): ProjectPaths[] {
  const candidates = given.filter((file) => isSourcePath(file) && !isInstalled(path.relative(process.cwd(), file)));
  const rootOf = cached(findProjectRoot);
  const roots = new Set(candidates.map((file) => rootOf(path.dirname(file))));
  const outermost = (file: string): string => ancestorsOf(file).findLast((folder) => roots.has(folder))!;
  return [...groupBy(candidates, outermost)].flatMap(([root, group]) => {
    const leftOut = new Set(listProject(root).sources);
    const files = group.filter((file) => leftOut.delete(file));
    const partial = new Set([...leftOut].flatMap(ancestorsOf));
    const widest = (file: string): string =>
      ancestorsOf(file).findLast((each) => isWithin(root, each) && !partial.has(each))!;
    return files.length > 0 ? [{ files, paths: [...new Set(files.map(widest))] }] : [];
  });
}
