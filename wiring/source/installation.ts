// Where di-migrate's own files are, whether this code runs from source or from `dist`, and under whatever package name.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ancestorsOf } from './paths';

const ROOT = ancestorsOf(__dirname).find((folder) => fs.existsSync(path.join(folder, 'package.json')))!;

export function ownPath(file: string): string {
  return path.join(ROOT, file);
}

export function ownManifest(): { name: string; version: string } {
  return require(ownPath('package.json')) as { name: string; version: string };
}

/** The address of a rule's page in the installed docs. */
export function ruleUrl(name: string): string {
  return pathToFileURL(ownPath(`docs/rules/${name}.md`)).href;
}
