import { nearMiss } from '../util/spelling';
import { ConfigError } from './errors';
import { type JsonObject, isObject } from './json';
import { COMPILERS, type CompilerId } from './toolchain/compilers';

export const SETTINGS_KEY = 'di-migrate';

export interface HouseDecorator {
  name: string;
  /** The module that it is imported from, as written. */
  from?: string;
  /** A container's id. Needed only where the package uses several. */
  container?: string;
  /** Whether it also works on a constructor parameter. */
  parameters?: boolean;
}

export interface Settings {
  /** Where the settings come from, for messages. */
  source: string;
  injectDecorators: HouseDecorator[];
  classDecorators: HouseDecorator[];
  /** Other module names for a container's package. */
  modules: Record<string, string>;
  /** Globs, from the project's root. They replace the default. */
  testFiles: string[] | undefined;
  /** Each list that is given replaces what is detected. */
  compilers: { build?: CompilerId[]; tests?: CompilerId[] };
  /** The most subclasses that may have to pass a base's member to `super`. */
  maxForwarding: number | undefined;
  /** Severities and options for `di-migrate check`, which validates them. */
  rules: JsonObject;
}

/** The containers that settings may name. */
export type KnownContainers = readonly { id: string; packages: string[] }[];

const KEYS = ['injectDecorators', 'classDecorators', 'modules', 'testFiles', 'compilers', 'maxForwarding', 'rules'];
const DECORATOR_KEYS = { name: 'string', from: 'string', container: 'string', parameters: 'boolean' };

/** Validates one layer of settings, and lays it over `base` key by key. */
export function readSettings(value: unknown, source: string, base?: Settings, containers?: KnownContainers): Settings {
  const fail = (key: string, problem: string): never => {
    throw new ConfigError(source, `"${SETTINGS_KEY}${key}" ${problem}`);
  };
  const oneOf = (key: string, word: string, known: string[] | undefined, what: string): void => {
    if (!known || known.includes(word)) return;
    const near = nearMiss(word, known);
    fail(
      key,
      `has an unknown ${what} "${word}". ${near ? `Did you mean "${near}"?` : `Use one of: ${known.join(', ')}.`}`,
    );
  };
  const object = (key: string, item: unknown): JsonObject => (isObject(item) ? item : fail(key, 'must be an object'));
  const array = (key: string, item: unknown): unknown[] => (Array.isArray(item) ? item : fail(key, 'must be an array'));
  const string = (key: string, item: unknown): string =>
    typeof item === 'string' && item ? item : fail(key, 'must be a non-empty string');
  const amount = (key: string, item: unknown): number =>
    Number.isInteger(item) && Number(item) >= 0 ? Number(item) : fail(key, 'must be a whole number, 0 or more');
  const decorator = (key: string, item: unknown): HouseDecorator => {
    if (typeof item === 'string') return { name: string(key, item) };
    if (!isObject(item)) return fail(key, 'must be a name, or an object with a "name"');
    for (const [name, field] of Object.entries(item)) {
      oneOf(key, name, Object.keys(DECORATOR_KEYS), 'key');
      const type = DECORATOR_KEYS[name as keyof typeof DECORATOR_KEYS];
      if (typeof field !== type) fail(`${key}.${name}`, `must be a ${type}`);
    }
    const ids = containers?.map((family) => family.id);
    if (item.container !== undefined) oneOf(`${key}.container`, item.container as string, ids, 'container');
    return { ...item, name: string(`${key}.name`, item.name) };
  };
  const compilerList = (key: string, item: unknown): CompilerId[] =>
    array(key, item).map((name, index) => {
      oneOf(key, string(`${key}[${index}]`, name), Object.keys(COMPILERS), 'compiler');
      return name as CompilerId;
    });
  const compilers = (key: string, item: unknown): Settings['compilers'] => {
    const lists = Array.isArray(item) ? { build: compilerList(key, item), tests: [] } : item;
    if (!isObject(lists)) return fail(key, 'must be an array, or an object with "build" and "tests"');
    for (const role of Object.keys(lists)) oneOf(key, role, ['build', 'tests'], 'key');
    const [build, tests] = ['build', 'tests'].map((role) =>
      lists[role] === undefined ? undefined : compilerList(`${key}.${role}`, lists[role]),
    );
    return build?.length === 0 ? fail(key, 'must name a compiler for the build') : { build, tests };
  };

  const given = object('', value ?? {});
  for (const key of Object.keys(given)) oneOf('', key, KEYS, 'key');
  const list = <T>(name: string, read: (key: string, item: unknown) => T): T[] | undefined =>
    given[name] === undefined
      ? undefined
      : array(`.${name}`, given[name]).map((item, index) => read(`.${name}[${index}]`, item));
  const packages = containers?.flatMap((family) => family.packages);
  const modules = given.modules === undefined ? undefined : object('.modules', given.modules);
  for (const [name, target] of Object.entries(modules ?? {})) {
    oneOf(`.modules.${name}`, string(`.modules.${name}`, target), packages, 'container package');
  }
  return {
    source: given.rules === undefined && base ? base.source : source,
    injectDecorators: list('injectDecorators', decorator) ?? base?.injectDecorators ?? [],
    classDecorators: list('classDecorators', decorator) ?? base?.classDecorators ?? [],
    modules: (modules as Record<string, string> | undefined) ?? base?.modules ?? {},
    testFiles: list('testFiles', string) ?? base?.testFiles,
    compilers: given.compilers === undefined ? (base?.compilers ?? {}) : compilers('.compilers', given.compilers),
    maxForwarding:
      given.maxForwarding === undefined ? base?.maxForwarding : amount('.maxForwarding', given.maxForwarding),
    rules: given.rules === undefined ? (base?.rules ?? {}) : object('.rules', given.rules),
  };
}
