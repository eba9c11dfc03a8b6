import fs from 'node:fs';
import path from 'node:path';
import { ConfigFiles } from './config-files';
import { unlessBroken } from './errors';
import { globMatcher } from './globs';
import { type JsonObject, keyOf } from './json';
import { ancestorsOf, slashedRelative } from '../source/paths';
import { findGitRoot } from '../source/repository';
import { LOCK_FILES } from './packages';

/** The real path of the workspace that holds this file or folder, or else of its nearest package. */
export function findProjectRoot(start: string): string {
  const first = fs.realpathSync(fs.statSync(start).isDirectory() ? start : path.dirname(start));
  const gitRoot = findGitRoot(first);
  const ancestors = ancestorsOf(first);
  const folders = gitRoot === undefined ? ancestors : ancestors.slice(0, ancestors.indexOf(gitRoot) + 1);
  const nearest = folders.find(isPackage) ?? folders.find((folder) => has(folder, 'package.json'));
  if (nearest === undefined) return folders.find((folder) => has(folder, 'tsconfig.json')) ?? gitRoot ?? first;
  let root = nearest;
  for (const folder of folders.slice(folders.indexOf(nearest) + 1)) {
    if (isWorkspaceOf(folder, root) || isWorkspaceOf(folder, nearest)) root = folder;
  }
  return root;
}

function has(folder: string, name: string): boolean {
  return fs.existsSync(path.join(folder, name));
}

/** A manifest that only sets the module format of a folder does not make it a package. */
function isPackage(folder: string): boolean {
  return has(folder, 'package.json') && Object.keys(readConfig(folder, 'package.json')).join() !== 'type';
}

function isWorkspaceOf(folder: string, member: string): boolean {
  const relative = slashedRelative(folder, member);
  const globs = memberGlobs(folder).map((glob) => glob.replace(/^(!?)\.\//, '$1').replace(/\/+$/, ''));
  const matches = (glob: string): boolean => glob !== '' && globMatcher([glob])(relative);
  if (globs.some((glob) => glob.startsWith('!') && matches(glob.slice(1)))) return false;
  if (globs.some((glob) => !glob.startsWith('!') && matches(glob))) return true;
  if (listOf(readConfig(folder, 'rush.json').projects).some((entry) => keyOf(entry, 'projectFolder') === relative)) {
    return true;
  }
  // Nx lists no members: every package below it belongs, except one that is installed on its own.
  return has(folder, 'nx.json') && ![...LOCK_FILES, 'bun.lockb'].some((name) => has(member, name));
}

function memberGlobs(folder: string): string[] {
  const { workspaces } = readConfig(folder, 'package.json');
  const pnpm = unlessBroken(() => new ConfigFiles().yaml(path.join(folder, 'pnpm-workspace.yaml')));
  const managed = [workspaces, keyOf(workspaces, 'packages'), keyOf(pnpm, 'packages')].flatMap(listOf);
  const lernaDefault = has(folder, 'lerna.json') && managed.length === 0 ? ['packages/*'] : [];
  const lerna = listOf(readConfig(folder, 'lerna.json').packages ?? lernaDefault);
  return [...managed, ...lerna].filter((glob) => typeof glob === 'string');
}

/** A broken file only fails to claim a member here; it is reported when the project's settings are read. */
function readConfig(folder: string, name: string): JsonObject {
  return unlessBroken(() => new ConfigFiles().json(path.join(folder, name))) ?? {};
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
