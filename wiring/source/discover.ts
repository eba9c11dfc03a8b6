import fs from 'node:fs';
import path from 'node:path';
import { IgnoreRules } from './gitignore';
import { isInstalled, isWithin } from './paths';
import { causeOf } from './read';

export interface Listing {
  /** TypeScript sources, as real absolute paths in a stable order. No declaration files. */
  sources: string[];
  /** Every `package.json` that belongs to the project. */
  manifests: string[];
  /** JavaScript and component files. */
  scripts: string[];
  /** Folders and ignore files: while none of these changes, neither does the listing. */
  watched: string[];
  /** Folders that could not be listed, and so may hide sources. */
  unreadable: { file: string; message: string }[];
}

export function isSourcePath(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file) && !/\.d\.([^./\\]+\.)?[cm]?ts$/.test(file);
}

/**
 * Lists a project, without `node_modules`, other worktrees and what git ignores. Symbolic links are followed, since a
 * linked file can hold a subclass, so a source may lie outside the root.
 */
export function listProject(root: string): Listing {
  const realRoot = fs.realpathSync(root);
  const listing: Listing = { sources: [], manifests: [], scripts: [], watched: [], unreadable: [] };
  const visited = new Set<string>();
  const links: { link: string; rules: IgnoreRules }[] = [];

  function visit(folder: string, inherited: IgnoreRules): void {
    if (visited.has(folder)) return;
    visited.add(folder);
    listing.watched.push(folder);
    let entries: fs.Dirent[];
    try {
      entries = fs.readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      listing.unreadable.push({ file: folder, message: `the folder cannot be listed: ${causeOf(error)}` });
      return;
    }
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    if (has('.git') && inherited.isOtherWorktree(folder)) return;
    const rules = inherited.withOwn(folder, has);
    const prefix = folder.endsWith(path.sep) ? folder : folder + path.sep;
    for (const entry of entries) {
      const { name } = entry;
      if (name === 'node_modules' || name === '.git') continue;
      if (entry.isDirectory()) {
        if (!rules.ignores(`${name}/`)) visit(prefix + name, rules.below(`${name}/`));
      } else if (entry.isSymbolicLink()) {
        if (!rules.ignores(name)) links.push({ link: prefix + name, rules });
      } else if (entry.isFile() && (name === 'package.json' || isSourcePath(name)) && !rules.ignores(name)) {
        (name === 'package.json' ? listing.manifests : listing.sources).push(prefix + name);
      } else if (entry.isFile() && /\.([cm]?js|jsx|vue|svelte|astro)$/.test(name) && !rules.ignores(name)) {
        listing.scripts.push(prefix + name);
      }
    }
  }

  visit(realRoot, IgnoreRules.above(realRoot, listing.watched));
  // Links come last, so that a folder is judged by the ignore rules of its real place where it has one.
  for (const { link, rules } of links) {
    const target = targetOf(link);
    if (!target || isWithin(target.file, realRoot) || isInstalled(path.relative(realRoot, target.file))) continue;
    const name = `${path.basename(link)}/`;
    if (target.isFolder && !rules.ignores(name)) visit(target.file, rules.below(name));
    else if (!target.isFolder && isSourcePath(link) && isSourcePath(target.file)) listing.sources.push(target.file);
  }
  listing.sources = [...new Set(listing.sources)].sort();
  listing.manifests.sort();
  return listing;
}

/** Undefined for a link that is broken or loops. */
function targetOf(link: string): { file: string; isFolder: boolean } | undefined {
  try {
    const file = fs.realpathSync(link);
    return { file, isFolder: fs.statSync(file).isDirectory() };
  } catch {
    return undefined;
  }
}
