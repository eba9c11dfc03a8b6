// What an expression is declared to be, and which package it comes from, as far as the written types tell.
import type { External } from '../link/symbols';
import { type Instance, classOf, ownMember, rootBinding } from '../link/types';
import type { Model } from '../model/model';
import type { CallExpr, ClassFacts, Expr, TypeFacts } from '../syntax/facts';

const MAX_DEPTH = 30;

/** The class that an expression names outright: `Job`, `jobs.Job`, or a constant that is nothing but an alias. */
export function classNamedBy({ symbols, values }: Model, expr: Expr): ClassFacts | undefined {
  if (expr.kind === 'class') return expr.facts;
  if (!rootBinding(expr) || symbols.isForeign(expr)) return undefined;
  const target = symbols.of(expr);
  if (target.kind !== 'binding' || target.binding.kind === 'class') return classOf(target);
  const { kind, annotation, assigned, init } = target.binding;
  const isAlias = kind === 'variable' && !annotation && !assigned && init?.kind !== 'call';
  const value = isAlias ? values.value(expr) : undefined;
  return value?.kind === 'class' && !value.frame ? value.facts : undefined;
}

/** Also knows that `container.get(Mailer)` and `inject(Mailer)` give a `Mailer`. */
export function instanceBehind(model: Model, expr: Expr): Instance | undefined {
  const declared = model.types.instanceOf(expr) ?? model.types.instance(typeBehind(model, expr));
  const value = declared || expr.kind === 'call' ? expr : model.types.declarationOf(expr)?.value;
  const facts = !declared && value?.kind === 'call' && isLookup(model, value) && classNamedBy(model, value.args[0]);
  return facts ? { kind: 'class', facts } : declared;
}

/** The declared type of a name or member. A callback's parameter has the type that its receiver declares for it. */
export function typeBehind(model: Model, expr: Expr, depth = 0): TypeFacts | undefined {
  if (depth > MAX_DEPTH || (expr.kind !== 'name' && expr.kind !== 'member')) return expr.cast;
  const declared = model.types.declarationOf(expr);
  const stated = expr.cast ?? declared?.type;
  if (stated || declared?.value) return stated ?? typeBehind(model, declared!.value!, depth + 1);
  if (expr.kind === 'member')
    return flattened(model, typeBehind(model, expr.object, depth + 1))
      .flatMap((part) => (part.kind === 'object' ? part.members : []))
      .find(({ name }) => name === expr.name)?.type;
  const fn = expr.binding?.kind === 'parameter' ? expr.binding.fn : undefined;
  if (!fn?.passedTo) return undefined;
  const position = fn.passedTo.args.findIndex((arg) => arg.kind === 'function' && arg.fn === fn);
  const callback =
    model.types.functionBehind(fn.passedTo)?.parameters[position]?.type ??
    parameterTypes(model, typeBehind(model, fn.passedTo.callee, depth + 1), position)[0];
  return parameterTypes(
    model,
    callback,
    fn.parameters.findIndex(({ binding }) => binding === expr.binding),
  )[0];
}

/** The type of one parameter, in each signature of a function's type. */
export function parameterTypes(model: Model, type: TypeFacts | undefined, index: number): (TypeFacts | undefined)[] {
  return flattened(model, type).flatMap((part) => (part.kind === 'function' ? [part.parameters[index]] : []));
}

/** A type with its aliases followed, and its intersections, bases and call signatures laid side by side. */
export function flattened({ symbols }: Model, type: TypeFacts | undefined): TypeFacts[] {
  const parts = new Set(type && [type]);
  for (const part of parts) {
    const aliased = symbols.ofType(part)?.declaredType?.type;
    if (aliased) parts.add(aliased);
    if (part.kind === 'intersection') for (const each of part.parts) parts.add(each);
    if (part.kind === 'object') for (const { name, type: each } of part.members) if (!name) parts.add(each);
  }
  return [...parts];
}

export function isLookup(model: Model, { name, args }: CallExpr): boolean {
  return (
    args.length > 0 &&
    model
      .containersInUse()
      .some(({ lookups, injectFunctions = {} }) => lookups.methods.test(name) || name in injectFunctions)
  );
}

/** The package or global that an object or function comes from: `inversify` for `bind(A).to`, where `bind` is its. */
export function packageBehind(model: Model, expr: Expr, depth = 0): External | undefined {
  const { symbols, types } = model;
  const behind = (inner: Expr | undefined): External | undefined =>
    inner && depth < MAX_DEPTH ? packageBehind(model, inner, depth + 1) : undefined;
  const target = symbols.of(expr);
  if (target.kind === 'external') return target;
  const instance = instanceBehind(model, expr);
  if (instance) return instance.kind === 'external' ? instance : undefined;
  if (expr.kind === 'call' || expr.kind === 'new') {
    // What a lookup gives is the project's own object.
    if (isLookup(model, expr)) return undefined;
    const fn = types.functionBehind(expr);
    return behind(fn?.hasBody ? fn.returns.at(0) : expr.callee);
  }
  if (target.kind === 'binding' && target.binding.kind === 'parameter') {
    // `new ContainerModule((bind, unbind) => ...)`, `toDynamicValue((context) => ...)`
    const fn = target.binding.fn!;
    const { passedTo, parameters } = fn;
    if (passedTo?.kind !== 'new' && parameters[0].binding !== target.binding) return undefined;
    // `const make: interfaces.FactoryCreator<Job> = (context) => ...`
    const stated = fn.file.typedValues.find(({ value }) => value.kind === 'function' && value.fn === fn)?.type;
    const giver = passedTo ? behind(passedTo.callee) : types.instance(stated);
    return giver?.kind === 'external' && giver.module ? giver : undefined;
  }
  if (expr.kind !== 'name' && expr.kind !== 'member') return undefined;
  const declared = types.declarationOf(expr);
  if (declared || expr.kind === 'name') return behind(declared?.value);
  // In `class App extends Application`, a method that no class of the project declares is the package's.
  const owner = instanceBehind(model, expr.object);
  if (owner?.kind !== 'class') return behind(expr.object);
  const chain = model.hierarchy.lineage(model.classOf(owner.facts)).filter(({ isLibrary }) => !isLibrary);
  return chain.some(({ facts }) => ownMember(facts, expr.name)) ? undefined : behind(chain.at(-1)?.facts.base);
}
