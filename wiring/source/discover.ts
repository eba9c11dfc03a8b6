import fs from 'node:fs';
import path from 'node:path';

export interface Listing {
  /** TypeScript sources, as real absolute paths in a stable order. No declaration files. */
  sources: string[];
  /** Every `package.json` that belongs to the project. */
  manifests: string[];
  /** Folders and ignore files: while none of these changes, neither does the listing. */
  watched: string[];
}

export function isSourcePath(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file) && !/\.d\.([^./\\]+\.)?[cm]?ts$/.test(file);
}

/** Lists a project, without `node_modules` and what git ignores. */
export function listProject(root: string): Listing {
  const listing: Listing = { sources: [], manifests: [], watched: [root] };
  for (const folder of listing.watched) {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory() && entry.name !== 'node_modules' && entry.name !== '.git') listing.watched.push(file);
      else if (entry.isFile() && isSourcePath(file)) listing.sources.push(file);
      else if (entry.name === 'package.json') listing.manifests.push(file);
    }
  }
  listing.sources.sort();
  return listing;
}

/** The real path of the workspace that holds this file or folder, or else of its nearest package. */
export function findProjectRoot(start: string): string {
  const first = fs.realpathSync(fs.statSync(start).isDirectory() ? start : path.dirname(start));
  for (let folder = first; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, 'package.json'))) return folder;
  }
  return first;
}
