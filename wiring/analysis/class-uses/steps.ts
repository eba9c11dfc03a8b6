// The steps by which a class is followed forwards, and the uses at which the search ends.
import type { Range } from '../../source/text';
import type { Binding, CallExpr, ClassFacts, Expr, FileFacts } from '../../syntax/facts';
import { type Node, treeOf } from '../../syntax/tree';

/** A use of a class that depends on its constructor's parameters, or may. */
export interface ClassUse extends Range {
  /**
   * - `new`: `new Job()`, a call that can be edited.
   * - `indirect`: it reaches a `new` as a value, as in `[Job].map((Kind) => new Kind())`.
   * - `provided`: the container hands out the class itself, as with `useValue: Job`.
   * - `typed`: it has to fit a type that fixes its parameters, such as `new () => Job`. The place is that type.
   * - `fitted`: likewise, but the type is inferred or a package's. The place is the value that has to fit.
   * - `derived`: a type is made of its parameters, such as `ConstructorParameters<typeof Job>`.
   * - `mixin`: a function makes a subclass of it.
   * - `described`: a call decorates one of its parameters by index.
   * - `escapes`: it goes where it cannot be followed.
   * - `lost`: the search reached one of its limits here.
   */
  kind: 'new' | 'indirect' | 'provided' | 'typed' | 'fitted' | 'derived' | 'mixin' | 'described' | 'escapes' | 'lost';
  file: FileFacts;
  /** For `new`. */
  call?: CallExpr;
}

/** Where the class lies within a value. In `{ jobs: [Job] }` that is `['jobs', '0']`; the class itself has `[]`. */
export type Path = readonly string[];

/** Any member or item. */
export const ANY = '*';
/** What a function returns. A promise needs no key: it is taken for its value. */
export const RESULT = '()';
export const MAP_KEY = '<key>';
export const MAP_VALUE = '<value>';
/** An instance or a prototype leads to its class too. */
export const INSTANCE: Path = ['constructor'];

export type Step =
  | { kind: 'end'; use: ClassUse }
  | ({ path: Path } & (
      | /** An expression gives it. */ { kind: 'value'; file: FileFacts; at: Range }
      | /** A type stands for it, as `typeof Job` does. */ { kind: 'type'; file: FileFacts; at: Range }
      | /** It is bound or assigned to a name, a member or a pattern. */ { kind: 'target'; file: FileFacts; at: Range }
      | /** A variable holds it, or an export with no name. */ { kind: 'variable'; origin: Binding | Expr }
      | { kind: 'member'; owner: ClassFacts; name: string }
      | { kind: 'argument'; call: CallExpr; index: number }
      | /** It is put into the object that an expression gives. */ { kind: 'store'; file: FileFacts; holder: Expr }
    ));

/** A step's place is a node where the step came from the tree, and a bare range where it came from the facts. */
export function nodeAt(file: FileFacts, at: Range): Node {
  return 'type' in at ? (at as Node) : treeOf(file).at(at);
}

/** The search ends here, at a use that matters. A harmless use gives no step at all. */
export function ends(kind: ClassUse['kind'], file: FileFacts, { start, end }: Range): Step[] {
  return [{ kind: 'end', use: { kind, file, start, end } }];
}

/** The expression gives a value with the class at `path`. With no path, the value does not hold the class. */
export function gives(file: FileFacts, at: Range, path: Path | undefined): Step[] {
  return path ? [{ kind: 'value', file, at, path }] : [];
}

/** As `gives`, for a name, pattern or member that is set to the value. */
export function binds(file: FileFacts, at: Range, path: Path | undefined): Step[] {
  return path ? [{ kind: 'target', file, at, path }] : [];
}

/** The path within a member of the value, if that member may hold the class. */
export function within(path: Path, key: string): Path | undefined {
  const [first] = path;
  if (first === undefined) return key === 'prototype' ? INSTANCE : undefined;
  const isNoMember = [RESULT, MAP_KEY, MAP_VALUE, ...INSTANCE].includes(first);
  return first === key || (!isNoMember && (first === ANY || key === ANY)) ? path.slice(1) : undefined;
}

/** The path within what iterating the value gives. A map gives `[key, value]`. */
export function inItem([first, ...rest]: Path): Path | undefined {
  if (first === MAP_KEY || first === MAP_VALUE) return [first === MAP_KEY ? '0' : '1', ...rest];
  return first === ANY || Number.isInteger(Number(first)) ? rest : undefined;
}

export function under(key: string, path: Path | undefined): Path | undefined {
  return path && [key, ...path];
}
