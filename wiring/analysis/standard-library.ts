// What JavaScript's own functions and collections do to an object that they are given.
import { globalName } from '../link/symbols';
import type { Model } from '../model/model';
import type { CallExpr, Expr } from '../syntax/facts';

export interface Access {
  kind: 'read' | 'write';
  /** `*` for any member. */
  name: string;
}

export const SETS_THIS = new Set(['call', 'apply', 'bind']);
const COLLECTIONS = new Set(['Array', 'ReadonlyArray', 'Set', 'ReadonlySet', 'WeakSet', 'Map', 'WeakMap']);
const GIVES_COLLECTION = new Set(['map', 'flatMap', 'filter', 'slice', 'concat', 'values', 'keys', 'entries']);

const READS_ALL =
  /^(JSON\.stringify|console\.\w+|structuredClone|(Object|Reflect)\.(keys|values|entries|ownKeys|getOwnProperty\w+))$/;
const WRITES_ALL = /^Object\.(freeze|seal|preventExtensions|defineProperties)$/;
const READS_KEY = /^(Reflect\.(get|has)|Object\.(hasOwn|prototype\.hasOwnProperty\.call))$/;
const WRITES_KEY = /^(Reflect\.(set|deleteProperty)|(Object|Reflect)\.defineProperty)$/;
const ONLY_HOLDS =
  /^(Object\.\w+|Reflect\.(\w+Metadata\w*|\w+PrototypeOf)|Promise\.resolve|Array\.isArray|Boolean|Proxy|WeakRef|(Weak)?(Set|Map)|set(Timeout|Interval|Immediate))$/;

/** Whether all that a global does to an object is known. `Reflect.apply` and `String` may run its methods. */
export function isPassive(callee: string): boolean {
  return [READS_ALL, READS_KEY, WRITES_KEY, ONLY_HOLDS].some((names) => names.test(callee));
}

/** `callee` is the global's dotted name, and `index` the position of the object among the arguments. */
export function accessesByGlobal(model: Model, callee: string, { args }: CallExpr, index: number): Access[] {
  if (READS_ALL.test(callee) || (callee === 'Object.assign' && index > 0)) return [{ kind: 'read', name: '*' }];
  if (index > 0) return [];
  if (WRITES_ALL.test(callee)) return [{ kind: 'write', name: '*' }];
  if (READS_KEY.test(callee)) return [{ kind: 'read', name: nameOf(model, args[1]) }];
  if (WRITES_KEY.test(callee)) return [{ kind: 'write', name: nameOf(model, args[1]) }];
  const sources = callee === 'Object.assign' ? args.slice(1) : [];
  return sources.flatMap((source) => keysOf(model, source)).map((name) => ({ kind: 'write', name }));
}

function nameOf({ values }: Model, key: Expr | undefined): string {
  const value = key && values.value(key);
  return value?.kind === 'literal' ? String(value.value) : '*';
}

function keysOf(model: Model, source: Expr): string[] {
  if (source.kind === 'object') return source.entries.map(({ key }) => nameOf(model, key));
  const instance = model.types.instanceOf(source);
  return instance?.kind === 'shape' && instance.type.kind === 'object'
    ? instance.type.members.map(({ name }) => name || '*')
    : ['*'];
}

/** Whether it is a built-in array, set or map, whose methods run no code but their callbacks. */
export function isCollection(model: Model, expr: Expr): boolean {
  const { types } = model;
  const instance = types.instanceOf(expr);
  if (instance) return COLLECTIONS.has(globalName(instance) ?? '');
  if (expr.kind === 'call') {
    const fn = types.functionBehind(expr);
    if (fn) return fn.returnType ? fn.returnType.kind === 'array' : fn.returns[0]?.kind === 'array';
    return expr.callee.kind === 'member' && GIVES_COLLECTION.has(expr.name) && isCollection(model, expr.callee.object);
  }
  const declared = types.declarationOf(expr);
  return declared?.type?.kind === 'array' || (declared?.value ?? expr).kind === 'array';
}
