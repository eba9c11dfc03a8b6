// Follows classes as values: which ones an expression names, and which may reach it.
import { classOf, rootBinding } from '../../wiring/link/types';
import type { Model } from '../../wiring/model';
import type { Binding, CallExpr, ClassFacts, Expr, FunctionFacts, MemberExpr } from '../../wiring/syntax/facts';

/** How many calls a class is followed through. Further off, nearly everything may reach everything. */
const MAX_CALLS = 2;
const ALIASES = new Set<Expr['kind'] | undefined>(['class', 'name', 'member', 'module']);

export class Flows {
  private readonly callsNamed: (name: string) => CallExpr[];
  private readonly argumentsFor: (parameter: Binding) => Expr[];

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.callsNamed = model.project.indexByName(({ calls }) => calls.filter(({ args }) => args.length > 0));
    this.argumentsFor = memo.perObject((parameter: Binding) => this.findArguments(parameter, parameter.fn!), []);
  }

  /** The project's class that an expression names outright. */
  named(expr: Expr): ClassFacts | undefined {
    if (expr.kind === 'class') return expr.facts;
    const root = rootBinding(expr);
    if (
      !root ||
      root.kind === 'parameter' ||
      (root.kind === 'variable' && !ALIASES.has(root.init?.kind)) ||
      this.model.symbols.isForeign(expr)
    )
      return undefined;
    const target = this.model.symbols.of(expr);
    const facts = classOf(target);
    if (facts) return facts;
    if (
      target.kind === 'binding' &&
      (target.binding.annotation ?? target.binding.assigned ?? !ALIASES.has(target.binding.init?.kind))
    )
      return undefined;
    const value = this.model.values.value(expr);
    return value.kind === 'class' && !value.frame ? value.facts : undefined;
  }

  /** The classes written in an expression, also inside array and object literals. */
  written(expr: Expr, found: ClassFacts[] = []): ClassFacts[] {
    if (expr.kind === 'name' || expr.kind === 'member') {
      const named = mayNameClass(expr) ? this.named(expr) : undefined;
      if (named) found.push(named);
    } else for (const part of partsOf(expr)) this.written(part, found);
    return found;
  }

  /** Every class that may reach an expression, through variables, collections, fields and arguments. */
  reaching(start: Expr): Set<ClassFacts> {
    const found = new Set<ClassFacts>();
    const calls = new Map([[start, 0]]);
    for (const [expr, depth] of calls) {
      const named = this.named(expr);
      if (named) found.add(named);
      if (named || this.model.symbols.isForeign(expr)) continue;
      const parameter = this.parameterOf(expr);
      for (const source of this.sourcesOf(expr)) if (!calls.has(source)) calls.set(source, depth);
      if (!parameter || depth >= MAX_CALLS) continue;
      for (const argument of this.argumentsFor(parameter)) if (!calls.has(argument)) calls.set(argument, depth + 1);
    }
    return found;
  }

  private parameterOf(expr: Expr): Binding | undefined {
    if (expr.kind === 'name') return expr.binding?.kind === 'parameter' ? expr.binding : undefined;
    const facts = expr.kind === 'member' && expr.object.kind === 'this' ? expr.object.owner : undefined;
    const member = facts && this.model.types.memberOf({ kind: 'class', facts }, (expr as MemberExpr).name);
    return member && 'binding' in member ? member.binding : undefined;
  }

  private sourcesOf(expr: Expr): Expr[] {
    switch (expr.kind) {
      case 'name':
      case 'member': {
        const target = this.model.symbols.of(expr);
        if (target.kind === 'binding') return storedIn(target.binding);
        if (target.kind === 'module') return [...target.file.exports.values()];
        if (target.kind === 'expr' && target.expr !== expr) return [target.expr];
        if (expr.kind === 'name' || expr.name === 'constructor' || this.named(expr.object)) return [];
        return expr.object.kind === 'this' && expr.object.owner
          ? storedInField(expr.object.owner, expr.name)
          : [expr.object];
      }
      case 'call': {
        const fn = this.model.types.functionBehind(expr);
        if (fn?.hasBody) return [...fn.returns, ...expr.args.filter((arg) => this.written(arg).length > 0)];
        return expr.callee.kind === 'member' && !this.model.symbols.isForeign(expr.callee)
          ? [expr.callee.object]
          : expr.args;
      }
      case 'new':
        return this.model.symbols.isForeign(expr.callee) ? expr.args : [];
      case 'module': {
        const target = this.model.symbols.of(expr);
        return target.kind === 'module' ? [...target.file.exports.values()] : [];
      }
      case 'index':
        return [expr.object];
      default:
        return partsOf(expr);
    }
  }

  private findArguments(parameter: Binding, fn: FunctionFacts): Expr[] {
    if (fn.passedTo) return fn.passedTo.callee.kind === 'member' ? [fn.passedTo.callee.object] : [];
    const index = fn.parameters.findIndex(({ binding }) => binding === parameter);
    const member = fn.member?.fn === fn ? fn.member : undefined;
    const holder = [...fn.file.bindings.values()].find(({ init }) => init?.kind === 'function' && init.fn === fn);
    const name = member?.kind === 'constructor' ? member.owner.name : (member?.name ?? holder?.name);
    const given = ({ args }: CallExpr): Expr[] =>
      args.slice(index, fn.parameters[index]?.isRest ? undefined : index + 1);
    const callers = (name === undefined ? fn.file.calls : this.callsNamed(name)).filter((call) => {
      const args = given(call);
      if (args.every(({ kind }) => kind === 'literal' || kind === 'function')) return false;
      const callee = this.model.types.functionBehind(call);
      // A method of an object whose type is unknown may be this one.
      return callee ? callee === fn : member !== undefined && args.some((arg) => this.written(arg).length > 0);
    });
    const heirs =
      member?.kind === 'constructor' ? this.model.hierarchy.childrenOf(this.model.classOf(member.owner)) : [];
    return [...callers, ...heirs.flatMap(({ facts }) => facts.ctor?.superCalls ?? [])].flatMap(given);
  }
}

const NO_PARTS: Expr[] = [];

/** A quick test ahead of resolving anything: class names start with a capital. */
export function mayNameClass(expr: Expr): boolean {
  if (expr.kind !== 'name' && expr.kind !== 'member') return partsOf(expr).some(mayNameClass);
  const first = expr.name.charCodeAt(0);
  return ((first >= 65 && first <= 90) || first > 127) && !expr.cast;
}

function partsOf(expr: Expr): Expr[] {
  if (expr.kind === 'array') return expr.items;
  if (expr.kind === 'object') return expr.entries.map(({ value }) => value);
  if (expr.kind === 'spread') return [expr.value];
  return expr.kind === 'choice' ? expr.options : NO_PARTS;
}

function storedIn({ init, assigned = [], mutations = [] }: Binding): Expr[] {
  return [...(init ? [init] : []), ...assigned, ...mutations.flatMap(({ args }) => args)];
}

function storedInField({ file, members }: ClassFacts, name: string): Expr[] {
  const isField = (expr: Expr): boolean => expr.kind === 'member' && expr.name === name && expr.object.kind === 'this';
  const addsToIt = ({ callee, name: method }: CallExpr): boolean =>
    callee.kind === 'member' && isField(callee.object) && /^(push|set|add)$/.test(method);
  return [
    ...members.flatMap((member) => (member.name === name && member.initializer?.value) || []),
    ...file.writes.flatMap((write) => ((write.name === name || isField(write.object)) && write.value?.value) || []),
    ...file.calls.filter(addsToIt).flatMap(({ args }) => args.slice(-1)),
  ];
}
