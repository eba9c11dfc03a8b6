import fs from 'node:fs';

/** A file's text, without its byte-order mark. Throws an error that names the cause where it cannot be read. */
export function readText(path: string): string {
  return fs.readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
}
