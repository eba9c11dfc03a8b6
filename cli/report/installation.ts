import { readFileSync } from 'node:fs';
import { ownManifest, ownPath } from '../../wiring/source/installation';
import { isWithin, slashedRelative } from '../../wiring/source/paths';

export function readOwnFile(file: string): string {
  return readFileSync(ownPath(file), 'utf8');
}

export function ownVersion(): string {
  return ownManifest().version;
}

/** A page or folder of the installed docs, as a path that opens from the current folder. */
export function docsPath(page: string): string {
  const file = ownPath(`docs/${page}`);
  return isWithin(process.cwd(), file) ? slashedRelative(process.cwd(), file) : file;
}
