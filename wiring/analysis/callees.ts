// Which of the project's code a call runs, as far as the written types tell.
import { globalName } from '../link/symbols';
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import type { CallExpr, ClassFacts, Expr, FunctionFacts, MemberFacts } from '../syntax/facts';

const COLLECTIONS = new Set(['Array', 'ReadonlyArray', 'Set', 'ReadonlySet', 'WeakSet', 'Map', 'WeakMap']);
const GIVES_COLLECTION = new Set(['map', 'flatMap', 'filter', 'slice', 'concat', 'values', 'keys', 'entries']);

/** A constructor, or a field's initializer that is not just a function. */
export function runsOnNew({ kind, isStatic, initializer, fn }: MemberFacts): boolean {
  return kind === 'constructor' || (!isStatic && initializer !== undefined && !fn);
}

/** The class that `new X()` or `super()` builds, then its ancestors. */
export function classesBuiltBy(model: Model, { kind, name, callee, fn }: CallExpr): readonly WiredClass[] {
  if (name === 'super' && fn?.member) return model.hierarchy.ancestors(model.classOf(fn.member.owner));
  const value = kind === 'new' ? model.values.value(callee) : undefined;
  const wired = value?.kind === 'class' ? model.classOf(value.facts) : undefined;
  return wired ? model.hierarchy.lineage(wired) : [];
}

/** Whether the class and everything that it extends is in the project. */
export function isAllSource({ hierarchy }: Model, wired: WiredClass): boolean {
  return hierarchy
    .lineage(wired)
    .every((each) => !each.isLibrary && ['class', 'none'].includes(hierarchy.heritageOf(each).kind));
}

/** The members of this name in a class, its ancestors and its descendants. */
export function membersNamed(model: Model, facts: ClassFacts, name: string): MemberFacts[] {
  return model.hierarchy
    .sharingMembers(facts)
    .flatMap((each) => each.members.filter((member) => member.name === name && member.kind !== 'constructor'));
}

/** The functions that may receive a call's arguments, overrides included. Undefined where some cannot be read. */
export function calleesOf(model: Model, call: CallExpr): FunctionFacts[] | undefined {
  const built = classesBuiltBy(model, call);
  let found: (FunctionFacts | undefined)[];
  if (built.length > 0) {
    const ctor = built.find(({ facts }) => facts.ctor)?.facts.ctor;
    if (!ctor) return isAllSource(model, built[0]) ? [] : undefined;
    found = [ctor.fn];
  } else {
    const fn = model.types.functionBehind(call);
    const method = fn?.member?.fn === fn ? fn?.member : undefined;
    const methods = method ? membersNamed(model, method.owner, method.name) : [];
    // A decorator may put other code in a method's place.
    if (methods.some(({ decorators, kind }) => decorators.length > 0 || kind === 'getter')) return undefined;
    found = method ? methods.map((each) => each.fn) : [fn];
  }
  if (!found.every((fn): fn is FunctionFacts => fn !== undefined && model.project.isSource(fn.file.path)))
    return undefined;
  const bodies = found.filter(({ hasBody }) => hasBody);
  return bodies.length > 0 ? bodies : undefined;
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
