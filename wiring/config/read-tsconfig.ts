// Reads one tsconfig with all that it extends. `get-tsconfig` finds the bases and merges them.
import path from 'node:path';
import { parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig';
import { type ConfigFiles, toPosix } from './config-files';
import { ConfigError } from './errors';
import { type JsonObject, isObject } from './json';

export interface Tsconfig {
  /** The flags and `TEXT_OPTIONS` that are written out. Folders are relative to the tsconfig. */
  options: JsonObject;
  /** `paths`, and the folder of the file that states them. */
  aliases?: { paths: JsonObject; folder: string };
  /** False where a base is missing, as before an install. */
  complete: boolean;
  lists: Pick<TsConfigJsonResolved, 'files' | 'include' | 'exclude'>;
  references: string[];
}

/** Gives the folder of a package of the workspace. */
export type FindPackage = (name: string) => string | undefined;

export const MISSING: Tsconfig = { options: {}, complete: false, lists: {}, references: [] };

const TEXT_OPTIONS = ['target', 'module', 'moduleResolution', 'baseUrl', 'rootDir', 'outDir'];

export const strings = (value: unknown): string[] => [value].flat().filter((item) => typeof item === 'string');

export function readTsconfig(config: string, files: ConfigFiles, findPackage: FindPackage): Tsconfig {
  const own = files.json(config);
  if (!own) return MISSING;
  const stated = new Set<string>();
  let aliases: Tsconfig['aliases'];
  let complete = true;

  // Files come in order of precedence. The library throws on a missing base or a mistyped value, so it is shown neither.
  const { compilerOptions = {}, ...lists } = parseThrough(config, (file) => {
    const json = files.json(file) ?? {};
    const folder = path.dirname(file);
    const written = isObject(json.compilerOptions) ? json.compilerOptions : {};
    if (isObject(written.paths)) aliases ??= { paths: written.paths, folder };
    const options = Object.entries(written).filter(
      ([name, value]) => value === null || typeof value === (TEXT_OPTIONS.includes(name) ? 'string' : 'boolean'),
    );
    for (const [name] of options) stated.add(name);
    const bases = strings(json.extends).map((name) => findBase(toPosix(name), folder, files, findPackage));
    complete &&= !bases.includes(undefined);
    const list = (name: string): string[] | undefined => (json[name] ? strings(json[name]) : undefined);
    return {
      extends: strings(bases),
      compilerOptions: Object.fromEntries(options),
      files: list('files'),
      include: list('include'),
      exclude: list('exclude'),
    };
  });
  // The library also fills in defaults, which a missing base could overrule.
  const options = Object.fromEntries(Object.entries(compilerOptions).filter(([name]) => stated.has(name)));
  const references = [own.references]
    .flat()
    .flatMap((entry) => (isObject(entry) ? strings(entry.path) : []))
    .map((entry) => path.resolve(path.dirname(config), toPosix(entry)))
    .map((entry) => (entry.endsWith('.json') ? entry : path.join(entry, 'tsconfig.json')));
  return { options, aliases, complete, lists, references };
}

/** What `extends` names: as the compiler finds it, or else in a package of the workspace that is not linked yet. */
function findBase(name: string, folder: string, files: ConfigFiles, findPackage: FindPackage): string | undefined {
  const [, packageName, subpath] = /^((?:@[^/]+\/)?[^/]*)(.*)$/s.exec(name)!;
  const isPath = name.startsWith('.') || path.isAbsolute(name);
  const installed = isPath ? undefined : findInstalled(name, folder);
  if (installed) return installed;
  const start = isPath ? folder : findPackage(packageName);
  if (start === undefined) return undefined;
  const place = path.resolve(start, isPath ? name : `.${subpath}`);
  return [`${place}.json`, path.join(place, 'tsconfig.json'), place].find((file) => files.text(file) !== undefined);
}

/** The library does not export its search, so it is given a tsconfig that does nothing but extend this name. */
function findInstalled(name: string, folder: string): string | undefined {
  const read: string[] = [];
  try {
    parseThrough(path.join(folder, 'probe.json'), (file) => (read.push(file) === 1 ? { extends: name } : {}));
    // A package's `exports` may lead to its code.
    return read[1].endsWith('.json') ? read[1] : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The library looks in its cache before it reads a file. Answering there lets us decode the file, watch it, and report
 * its syntax errors, which the library would pass over.
 */
function parseThrough(config: string, read: (file: string) => JsonObject): TsConfigJsonResolved {
  const cache = new Map<string, string>();
  // The library replaces an error of reading with one that names no cause.
  let failure: unknown;
  cache.get = (key) => {
    const file = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
    if (file === undefined || path.basename(file) === 'package.json') return undefined;
    try {
      return JSON.stringify(read(path.normalize(file)));
    } catch (error) {
      throw (failure = error);
    }
  };
  try {
    return parseTsconfig(config, cache);
  } catch (error) {
    throw failure ?? new ConfigError(config, (error as Error).message);
  }
}
