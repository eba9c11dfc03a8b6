import fs from 'node:fs';
import path from 'node:path';
import { findProjectRoot } from '../wiring/config/project-root';
import { isSourcePath } from '../wiring/source/discover';
import { isWithin, slashedRelative } from '../wiring/source/paths';
import { causeOf } from '../wiring/source/read';
import { nearMiss } from '../wiring/util/spelling';
import type { RunOptions } from './options';
import { Refusal } from './refusal';

/** Where a run works. All paths are real and absolute. */
export interface Scope {
  cwd: string;
  root: string;
  targets: string[];
  includes: (file: string) => boolean;
  /** A path as results and messages spell it. */
  relative: (file: string) => string;
}

export function resolveScope({ cwd: givenCwd = process.cwd(), paths = [] }: RunOptions): Scope {
  const cwd = realPath(path.sep, path.resolve(givenCwd));
  const relative = (file: string): string => slashedRelative(cwd, file) || '.';
  const targets = paths.length > 0 ? paths.map((given) => realPath(cwd, given)) : [cwd];
  const stranger = targets.find((target) => !isSourcePath(target) && !fs.statSync(target).isDirectory());
  if (stranger) throw new Refusal(`${relative(stranger)}: not a TypeScript source file or a folder`);

  const roots = targets.map(findProjectRoot);
  const root = roots.reduce((outermost, other) => (isWithin(other, outermost) ? other : outermost));
  const apart = roots.find((other) => !isWithin(root, other));
  if (apart) {
    throw new Refusal(`${relative(root)} and ${relative(apart)} are separate projects; run di-migrate once for each`);
  }
  return { cwd, root, targets, relative, includes: (file) => targets.some((target) => isWithin(target, file)) };
}

function realPath(cwd: string, given: string): string {
  if (given === '') throw new Refusal('a path is empty');
  // A script written on Windows may spell its paths with backslashes.
  const spelling = fs.existsSync(path.resolve(cwd, given)) ? given : given.replaceAll('\\', '/');
  try {
    return fs.realpathSync(path.resolve(cwd, spelling));
  } catch (error) {
    const hint = nearMiss(given, ['check'], 2) ? '; did you mean di-migrate check?' : '';
    throw new Refusal(`${given}: ${causeOf(error)}${hint}`);
  }
}
