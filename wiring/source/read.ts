import fs from 'node:fs';
import { decode, isLegacy } from './encoding';

/** Past this no encoding yields a text within the length limit, so the file is not even loaded. */
const MAX_BYTES = 40_000_000;

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

/** An error in a few words, without the code and the path that Node puts around them. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? error.message;
}

/** Whether a file holds bytes of a legacy code page. One that is not on disk, as in an editor, does not. */
export function hasLegacyBytes(path: string): boolean {
  try {
    return isLegacy(fs.readFileSync(path));
  } catch {
    return false;
  }
}

/** A file's text, without its byte-order mark. Throws an error that names the cause where it cannot be read. */
export function readText(path: string): string {
  try {
    const stats = fs.statSync(path);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? CAUSES.EISDIR : 'it is not a regular file');
    if (stats.size > MAX_BYTES) throw new Error(`the file is larger than ${MAX_BYTES / 1e6} MB`);
    return decode(fs.readFileSync(path));
  } catch (error) {
    throw Object.assign(new Error(causeOf(error), { cause: error }), { code: (error as NodeJS.ErrnoException).code });
  }
}
