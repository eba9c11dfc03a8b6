// Calls that take something out of a container.
import type { WiredClass } from './classes';
import { EVERY_VERSION } from '../containers';
import type { Container } from '../containers/description';
import type { Evaluator } from '../link/evaluator';
import type { External, Symbols } from '../link/symbols';
import type { Instance, Types } from '../link/types';
import { type Value, optionsOf } from '../link/values';
import type { Decorators } from './decorators';
import type { Hierarchy } from './hierarchy';
import type { CallExpr, ClassFacts, Expr, FileFacts } from '../syntax/facts';

export interface Lookup {
  call: CallExpr;
  container: Container;
  /** The expression that gives the container. */
  receiver: Expr;
  /** The class whose code it stands in. */
  owner: WiredClass | undefined;
  key: Value;
  /** False where the key is chosen at run time. */
  hasFixedKey: boolean;
}

/** The parts of the model that lookups are read from. */
interface Linked {
  symbols: Symbols;
  values: Evaluator;
  types: Types;
  decorators: Decorators;
  hierarchy: Hierarchy;
  classOf(facts: ClassFacts): WiredClass;
}

const MAX_DEPTH = 8;

/** Every lookup method of any version, to pass over most calls without resolving a name. */
const METHOD_PATTERNS = EVERY_VERSION.map(({ lookups }) => lookups.methods.source);
const MAY_LOOK_UP = new RegExp([...new Set(METHOD_PATTERNS)].join('|'));

export function readLookups(model: Linked, file: FileFacts): Lookup[] {
  return file.calls.flatMap((call): Lookup[] => {
    if (call.kind !== 'call' || call.callee.kind !== 'member' || call.args.length === 0 || !MAY_LOOK_UP.test(call.name))
      return [];
    const receiver = call.callee.object;
    const container = containerBehind(model, receiver);
    if (!container?.lookups.methods.test(call.name)) return [];
    const key = model.values.value(call.args[0]);
    const owner = call.fn?.member && model.classOf(call.fn.member.owner);
    return [{ call, container, receiver, owner, key, hasFixedKey: isFixedKey(model, key) }];
  });
}

export function isFixedKey(model: Linked, key: Value): boolean {
  if (key.kind === 'result')
    return (
      !key.call.fn ||
      (isFixedFunction(key.call.callee) && model.values.args(key).every((arg) => isFixedKey(model, arg)))
    );
  return (
    ['literal', 'class', 'external', 'declared', 'function'].includes(key.kind) || (key.kind === 'object' && !key.frame)
  );
}

/** What a method of a parameter, a local or `this` returns may differ from call to call. */
function isFixedFunction(callee: Expr): boolean {
  if (callee.kind === 'member') return isFixedFunction(callee.object);
  return callee.kind === 'name' && !callee.binding?.fn;
}

/** The container that an expression gives access to, if it does. */
export function containerBehind(model: Linked, expr: Expr, depth = 0): Container | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const { types, symbols, decorators } = model;
  const listed = (external: External, list: 'types' | 'objects'): Container | undefined => {
    const container = decorators.containerOf(external);
    return container?.lookups[list]?.includes(external.path) ? container : undefined;
  };
  const ofInstance = (instance: Instance | undefined): Container | undefined => {
    if (instance?.kind !== 'class') return instance?.kind === 'external' ? listed(instance, 'types') : undefined;
    // `this.get()` in a subclass of the container is part of the container, not a lookup.
    if (expr.kind === 'this') return undefined;
    const wired = model.classOf(instance.facts);
    const bases = model.hierarchy.lineage(wired).map(({ facts }) => facts.base && symbols.of(facts.base));
    return bases.map((base) => (base?.kind === 'external' ? listed(base, 'types') : undefined)).find(Boolean);
  };

  const typed = ofInstance(types.instanceOf(expr));
  if (typed) return typed;
  const named = expr.kind === 'call' ? expr.callee : expr;
  if (named.kind !== 'name' && named.kind !== 'member') return undefined;
  const target = symbols.of(named);
  const object = target.kind === 'external' && listed(target, 'objects');
  if (object) return object;
  if (expr.kind === 'call' && expr.args[0] && decorators.injectFunctionOf(expr)) {
    const [token] = optionsOf(model.values.value(expr.args[0]));
    return token.kind === 'external' ? listed(token, 'types') : undefined;
  }
  const declared = expr.kind === 'call' ? undefined : types.declarationOf(expr);
  if (declared?.value && !declared.type) return containerBehind(model, declared.value, depth + 1);
  if (named.kind !== 'member') return undefined;
  const holder = types.instanceOf(named.object);
  const container =
    (holder?.kind === 'external' && decorators.containerOf(holder)) || containerBehind(model, named.object, depth + 1);
  return container?.lookups.leadsTo?.includes(named.name) ? container : undefined;
}
