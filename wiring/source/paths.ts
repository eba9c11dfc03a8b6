import path from 'node:path';

/** Whether `file` is `folder` or lies below it. Both are absolute and normalised. */
export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** Whether a path leads through `node_modules`. */
export function isInstalled(file: string): boolean {
  return file.split(path.sep).includes('node_modules');
}

/** A relative path with forward slashes, as git, globs and reports spell it. Takes normalised paths. */
export function slashedRelative(from: string, to: string): string {
  const isBelow = to[from.length] === path.sep && to.startsWith(from);
  return (isBelow ? to.slice(from.length + 1) : path.relative(from, to)).replaceAll(path.sep, '/');
}

/** The folder itself, then each one above it. */
export function ancestorsOf(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}
