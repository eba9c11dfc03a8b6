// The maps of patterns in `paths`, `exports` and `imports`.
import { isObject } from '../config/json';

export type SubpathMap = [pattern: string, targets: string[]][];

/** Matches a pattern with at most one `*`, and gives what the star stands for. */
export function matchPattern(pattern: string, text: string): string | undefined {
  const star = pattern.indexOf('*');
  if (star < 0) return pattern === text ? '' : undefined;
  const [prefix, suffix] = [pattern.slice(0, star), pattern.slice(star + 1)];
  const fits = text.length >= pattern.length - 1 && text.startsWith(prefix) && text.endsWith(suffix);
  return fits ? text.slice(prefix.length, text.length - suffix.length) : undefined;
}

/** The entries that match, the most specific first, with their stars filled in. */
export function matching(entries: SubpathMap, text: string): SubpathMap {
  const rank = (pattern: string): number => (pattern.includes('*') ? pattern.indexOf('*') : pattern.length + 1);
  return entries
    .filter(([pattern]) => matchPattern(pattern, text) !== undefined)
    .sort(([a], [b]) => rank(b) - rank(a) || b.length - a.length)
    .map(([pattern, targets]) => [
      pattern,
      targets.map((target) => target.replaceAll('*', () => matchPattern(pattern, text)!)),
    ]);
}

export function mapped(entries: SubpathMap, text: string): string[] {
  return matching(entries, text).flatMap(([, targets]) => targets);
}

/** Every file that an `exports` or `imports` entry names, under these conditions or else under any. */
export function targetsOf(entry: unknown, conditions?: string[]): string[] {
  if (typeof entry === 'string') return [entry];
  if (typeof entry !== 'object' || !entry) return [];
  return Object.entries(entry).flatMap(([key, inner]) =>
    Array.isArray(entry) || (conditions?.includes(key) ?? true) ? targetsOf(inner, conditions) : [],
  );
}

export function subpathMap(field: unknown, conditions?: string[]): SubpathMap {
  const hasSubpaths = isObject(field) && Object.keys(field).some((key) => /^[.#]/.test(key));
  return Object.entries(hasSubpaths ? field : { '.': field }).map(([key, entry]) => [
    key,
    targetsOf(entry, conditions),
  ]);
}
