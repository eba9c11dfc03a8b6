// Where, and under what conditions, a registering call runs.
import type { Container } from '../containers/description';
import type { Frame } from '../link/values';
import type { Model } from '../model/model';
import type { Range } from '../source/text';
import type { Branch, CallExpr, FileFacts, FunctionFacts } from '../syntax/facts';
import type { Injector } from './injectors';

export type FileRange = Range & { file: FileFacts };

/** A class or factory that requests dependencies, with the injector that it requests them from. */
export interface Consumer {
  container: Container;
  injector: Injector;
  file: FileFacts;
  /** A function lists it for some arguments, which may not be those that this injector gave. */
  isForSomeCalls?: boolean;
}

export interface Site extends Range, Consumer {
  /** The branches that must be taken for it to run. `unknown` where it may be left out for any other reason. */
  conditions: Branch[] | 'unknown';
  /** The function in which the calls that lead to it begin. Undefined at the top level. */
  root: FunctionFacts | undefined;
  /** The file in which they begin. */
  origin: FileFacts;
  /** A decorator makes it, whenever its class is loaded. */
  isDeclared?: boolean;
  /** A provider object that no list is seen to hold. */
  isLoose?: boolean;
}

/** A registration that a list or a decorator makes, with no call that could be skipped. */
export function plainSite(container: Container, { file, start, end }: FileRange, injector: Injector): Site {
  return { container, file, start, end, injector, conditions: [], root: undefined, origin: file };
}

/** Whether production code makes it, for this container. */
export function isInProduction(model: Model, site: Site, { id }: Container): boolean {
  return site.container.id === id && !model.isTest(site.origin);
}

export function conditionsOf(call: CallExpr, frame: Frame | undefined): Branch[] {
  const conditions: Branch[] = [];
  const add = ({ branch }: CallExpr): void => {
    for (let each = branch; each; each = each.parent) conditions.push(each);
  };
  add(call);
  for (let each = frame; each; each = each.caller) if (each.call) add(each.call);
  return conditions;
}

/** Whether `site` is sure to run wherever `other` does. */
export function follows(site: Site, other: Site): boolean {
  const given = other.conditions;
  if (site.conditions === 'unknown') return false;
  return site.conditions.every((branch) => given !== 'unknown' && given.includes(branch));
}

/** The calls made on a call's result, in order: `to` and `inSingletonScope` in `bind(A).to(B).inSingletonScope()`. */
export function chainAfter({ next }: CallExpr): CallExpr[] {
  const chain: CallExpr[] = [];
  for (let each = next; each; each = each.next) chain.push(each);
  return chain;
}
