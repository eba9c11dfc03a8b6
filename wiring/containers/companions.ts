// How a package that brings modules of its own is described. The package is never opened, so it need not be installed.
import { installedPackageOf, packageNameOf } from '../config/packages';
import { itemsOf } from '../link/lists';
import type { External } from '../link/symbols';
import { type Token, stringToken } from '../link/tokens';
import type { Value } from '../link/values';
import type { ClassFacts } from '../syntax/facts';
import type { Evaluator } from '../link/evaluator';
import { patternOf } from '../util/spelling';

/** The package's module that provides a token, and how to import it. */
export interface Supplier {
  package: string;
  /** The module's class, as the package exports it. */
  module: string;
  /** The static method that is called on it, if any. */
  method?: string;
  /** Its arguments, as code. `...` stands for what only the user knows. */
  args?: string;
  /**
   * `anywhere`: each module that needs it imports it. `once`: it is global, and belongs in the root module.
   * `shared`: it holds options, so other modules should get it from the one that imports it.
   */
  imported: 'anywhere' | 'once' | 'shared';
  /** The option that makes it global. */
  globalOption?: string;
  /** What the method's list must hold: a name, and its class where that is known. */
  entry?: {
    name: string;
    class?: ClassFacts;
    /** Where it is listed with a schema: the function that makes one from its class. */
    schemaMaker?: string;
  };
}

/** A token that a package exports or computes. With no supplier, no module provides it, and `advice` says what to do. */
export interface PackageToken extends Token {
  package: string;
  supplier?: Supplier;
  advice?: string;
  /** For an export, the `package:name` or `'string` keys under which code gets hold of it. */
  spellings?: RegExp;
}

/** A token, or what its text looks like where part of it is computed. */
export type Named = PackageToken | RegExp;

/** What one entry of `imports` amounts to. */
export interface PackageModule {
  /** What it provides and exports. */
  provides: Named[];
  /** What those providers need from a global module. */
  needs?: Named;
  /** False if absent. Undefined where an option that is computed decides. */
  isGlobal?: boolean | undefined;
  /** Objects with `imports`, and `useFactory` and `inject`, `useClass` or `useExisting`. */
  asyncOptions?: Value[];
  /** It also exports the providers that those options bring. */
  exportsOptions?: boolean;
}

export type Reader<Result> = (values: Evaluator, args: (Value | undefined)[]) => Result;

export interface Companion {
  package: string;
  /** The library that it connects to the container. */
  wraps?: string;
  /** The classes and constants that are injected as they are. */
  tokens?: PackageToken[];
  /** The decorators and functions that compute a token, by name. */
  helpers?: Record<string, Reader<Named | undefined>>;
  /** By what is written among `imports`, such as `HttpModule` or `HttpModule.register`. */
  modules: Record<string, Reader<PackageModule>>;
  /** What the constructors of its guards and interceptors ask for, by index. The user's modules build them. */
  classes?: Record<string, PackageToken[]>;
  /** Strings that its modules provide mainly for their own use. Nothing is said about them. */
  internal?: RegExp;
}

export function isPackageToken(token: Token | RegExp | undefined): token is PackageToken {
  return token !== undefined && 'package' in token;
}

/** As it is written among `imports`. */
export function importText({ module, method, args = '' }: Supplier): string {
  return method ? `${module}.${method}(${args})` : module;
}

/** What the description of a package says about one of its exports. */
export function described<Kind extends 'helpers' | 'modules' | 'classes'>(
  companions: Companion[],
  kind: Kind,
  { module, path }: Pick<External, 'module' | 'path'>,
): NonNullable<Companion[Kind]>[string] | undefined {
  const name = packageNameOf(module);
  const table = companions.find((each) => each.package === name)?.[kind];
  return table && Object.hasOwn(table, path) ? (table[path] as NonNullable<Companion[Kind]>[string]) : undefined;
}

/** The one token for a package's export, whether it is installed or not and however it is imported. */
export function exportedToken(companions: Companion[], token: Token): PackageToken | undefined {
  const home = token.class && installedPackageOf(token.class.file.path);
  if (token.file && !home) return undefined;
  const key = home ? `${home}:${token.label}` : token.key;
  for (const { tokens = [] } of companions) for (const each of tokens) if (each.spellings!.test(key)) return each;
  return undefined;
}

/** Describes an export of the supplier's package, or whatever `spellings` match. */
export function exported(label: string, supplier: Supplier, spellings?: RegExp): PackageToken {
  return { ...unprovided(label, supplier.package, undefined, spellings), supplier };
}

/** Describes an export that is often injected by mistake. */
export function unprovided(label: string, from: string, advice: string | undefined, spellings?: RegExp): PackageToken {
  spellings ??= new RegExp(`^${from}:${label}$`);
  return { key: `(${from}) ${label}`, kind: 'external', label, package: from, advice, spellings };
}

/** The string that these parts make. Where one is not known, a pattern. */
export function spelled(supplier: Supplier, ...parts: (string | undefined)[]): Named {
  return parts.includes(undefined) ? patternOf(parts) : suppliedBy(supplier, stringToken(parts.join('')));
}

export function suppliedBy(supplier: Supplier, token: Token): PackageToken {
  return { ...token, package: supplier.package, supplier };
}

/** For a method such as `forRootAsync`, which provides what `forRoot` does and takes async options first. */
export function withAsyncOptions(read: Reader<PackageModule>): Reader<PackageModule> {
  return (values, args) => ({ ...read(values, args), asyncOptions: itemsOf(values, args[0]) });
}

/** A string argument. Undefined where it is computed. */
export function textOf(value: Value | undefined, absent?: string): string | undefined {
  if (value && value.kind !== 'literal') return undefined;
  return value?.value ? String(value.value) : absent;
}

/** The name of a connection, given as a string or as options with a `name`. */
export function connectionName(values: Evaluator, value: Value | undefined): string | undefined {
  return textOf(value?.kind === 'object' ? values.member(value, 'name') : value, 'default');
}

/** `, 'name'`, to end a list of arguments with a connection that is not the default. */
export function nameArgument(name: string | undefined, usual = 'default'): string {
  return name === usual ? '' : `, '${name}'`;
}
