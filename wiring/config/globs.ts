import type Picomatch from 'picomatch';

/** Tests paths with forward slashes. The library loads on first use, since most runs need no glob. */
export function globMatcher(globs: readonly string[]): (file: string) => boolean {
  if (globs.length === 0) return () => false;
  return (require('picomatch') as typeof Picomatch)([...globs], { dot: true });
}
