import { readFileSync } from 'node:fs';
import path from 'node:path';

/** Reads a file of di-migrate itself, whether this code runs from source or from `dist`. */
export function readOwnFile(file: string): string {
  const root = path.dirname(require.resolve('di-migrate/package.json'));
  return readFileSync(path.join(root, file), 'utf8');
}

export function ownVersion(): string {
  return (JSON.parse(readOwnFile('package.json')) as { version: string }).version;
}
