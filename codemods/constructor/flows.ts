// Follows classes as values, to tell which ones may reach an expression.
import { append } from '../../wiring/util/collections';
import { tokenOf } from '../../wiring/link/tokens';
import type { Model } from '../../wiring/model/model';
import type { Binding, CallExpr, ClassFacts, Expr, FunctionFacts, TypeFacts } from '../../wiring/syntax/facts';
import { ClassNames, listOf, partsOf } from './class-names';
import { Decorated } from './decorated';
import { Stores } from './stores';

/** How many calls a class is followed through. Further off, nearly everything may reach everything. */
const MAX_CALLS = 2;
const MAX_KEYS = 3;

/** An expression that the search has come to. */
interface Step {
  expr: Expr;
  /** The members that are read from it on the way, first one first. Only an object literal is narrowed by them. */
  keys: string[];
  calls: number;
}

export class Flows {
  private readonly names: ClassNames;
  private readonly callsNamed: (name: string) => CallExpr[];
  private readonly loopsCalling: (name: string) => { call: CallExpr }[];
  private readonly argumentsFor: (parameter: Binding) => Expr[];

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.names = model.get(ClassNames);
    this.callsNamed = model.project.indexByName(({ calls }) => calls.filter(({ args }) => args.length > 0));
    this.loopsCalling = model.project.indexByName(({ calls }) =>
      calls.filter(listOf).flatMap((call) => ('name' in call.args[0] ? [{ name: call.args[0].name, call }] : [])),
    );
    this.argumentsFor = memo.perObject((parameter: Binding) => this.findArguments(parameter, parameter.fn!), []);
  }

  /**
   * Every class that may reach an expression, through variables, collections, fields, arguments and decorators. `wrapper`
   * is code that passes on all the arguments it gets, so a class that it decorates is left out.
   */
  reaching(start: Expr, wrapper?: FunctionFacts): Set<ClassFacts> {
    const found = new Set<ClassFacts>();
    const steps: Step[] = [];
    const seen = new Map<Expr, string[]>();
    const visit = (expr: Expr, keys: string[], calls: number): void => {
      const kept = keys.length > MAX_KEYS ? [] : keys;
      if (seen.get(expr)?.includes(kept.join('.'))) return;
      append(seen, expr, kept.join('.'));
      steps.push({ expr, keys: kept, calls });
    };
    visit(start, [], 0);
    for (const { expr, keys, calls } of steps) {
      const named = this.names.named(expr);
      if (named) found.add(named);
      if (named || this.model.symbols.isForeign(expr)) continue;
      if (expr.kind === 'object' && expr.entries.some(({ key }) => isKey(key, keys[0]))) {
        for (const { key, value } of expr.entries)
          if (key?.kind !== 'literal' || isKey(key, keys[0])) visit(value, key ? keys.slice(1) : keys, calls);
        continue;
      }
      for (const facts of this.implied(expr)) found.add(facts);
      for (const source of this.sourcesOf(expr))
        visit(source, expr.kind === 'member' && source === expr.object ? [expr.name, ...keys] : keys, calls);
      const parameter = parameterOf(expr);
      if (!parameter) continue;
      if (!isInside(wrapper, parameter.fn!))
        for (const facts of this.model.get(Decorated).classesGivenTo(parameter)) found.add(facts);
      if (calls < MAX_CALLS) for (const argument of this.argumentsFor(parameter)) visit(argument, keys, calls + 1);
    }
    return found;
  }

  /** The classes that an expression stands for without naming them: `x.constructor`, a static `this`, a `typeof` type. */
  private implied(expr: Expr): ClassFacts[] {
    const { hierarchy, classOf, types } = this.model;
    const owners =
      expr.kind === 'member' && expr.name === 'constructor'
        ? this.classesOfInstance(expr.object)
        : expr.kind === 'this' && expr.isStatic && expr.owner
          ? [expr.owner]
          : [];
    const declared = expr.kind === 'name' || expr.kind === 'member' ? types.declarationOf(expr)?.type : undefined;
    return [
      ...owners.flatMap((owner) => [owner, ...hierarchy.descendants(classOf(owner)).map(({ facts }) => facts)]),
      ...[expr.cast, declared].flatMap((type) => this.queriedIn(type)),
    ];
  }

  private classesOfInstance(expr: Expr): ClassFacts[] {
    if (expr.kind === 'call' && expr.name === 'getPrototypeOf' && expr.args.length > 0)
      return this.classesOfInstance(expr.args[0]);
    const parameter = parameterOf(expr);
    const given = parameter ? this.argumentsFor(parameter) : [];
    const instances = [expr, ...given].map((each) => this.model.types.instanceOf({ ...each, cast: undefined }));
    return [
      ...instances.flatMap((instance) => (instance?.kind === 'class' ? instance.facts : [])),
      ...(parameter ? this.model.get(Decorated).ownersGivenTo(parameter) : []),
    ];
  }

  private queriedIn(type: TypeFacts | undefined): ClassFacts[] {
    if (type?.kind === 'query') return this.names.written(type.name);
    if (type?.kind === 'array') return this.queriedIn(type.element);
    return type?.kind === 'union' ? type.parts.flatMap((part) => this.queriedIn(part)) : [];
  }

  private sourcesOf(expr: Expr): Expr[] {
    const stores = this.model.get(Stores);
    switch (expr.kind) {
      case 'name':
      case 'member': {
        const target = this.model.symbols.of(expr);
        if (target.kind === 'binding') return stores.inVariable(target.binding);
        if (target.kind === 'module') return [...target.file.exports.values()];
        if (target.kind === 'expr' && target.expr !== expr) return [target.expr];
        if (expr.kind === 'name' || expr.name === 'constructor') return [];
        const owner = stores.ownerOf(expr);
        return owner ? stores.inMember(owner, expr.name) : [expr.object];
      }
      case 'call': {
        const { callee, args, name } = expr;
        if (/^get(Own)?Metadata$/.test(name) && this.model.symbols.isForeign(callee))
          return this.metadataUnder(args[0]);
        const fn = this.model.types.functionBehind(expr);
        const overridden = fn?.member?.fn === fn && fn?.member ? stores.inMember(fn.member.owner, name) : [];
        if (fn?.hasBody)
          return [...fn.returns, ...overridden, ...args.filter((arg) => this.names.written(arg).length > 0)];
        return callee.kind === 'member' && !this.model.symbols.isForeign(callee)
          ? [callee.object, ...overridden]
          : args;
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

  /** What `Reflect.defineMetadata` and its like may have stored under a key. */
  private metadataUnder(key: Expr | undefined): Expr[] {
    const { values } = this.model;
    const idOf = (expr: Expr | undefined): string | undefined => expr && tokenOf(values, values.value(expr))?.key;
    const wanted = idOf(key);
    return ['defineMetadata', 'metadata', 'SetMetadata']
      .flatMap(this.callsNamed)
      .filter(({ args }) => wanted === undefined || (idOf(args[0]) ?? wanted) === wanted)
      .flatMap(({ args }) => args.slice(1, 2));
  }

  private findArguments(parameter: Binding, fn: FunctionFacts): Expr[] {
    const receiver = fn.passedTo?.callee;
    // `describe.each(table)(title, callback)` hands the callback its rows.
    if (receiver?.kind === 'call') return receiver.args;
    if (receiver) return receiver.kind === 'member' ? [receiver.object] : [];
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
      return callee ? callee === fn : member !== undefined && args.some((arg) => this.names.written(arg).length > 0);
    });
    const heirs =
      member?.kind === 'constructor' ? this.model.hierarchy.childrenOf(this.model.classOf(member.owner)) : [];
    const lists = (index === 0 && name !== undefined ? this.loopsCalling(name) : []).flatMap(({ call }) => {
      const callback = this.model.values.value(call.args[0]);
      return callback.kind !== 'function' || callback.fn === fn ? listOf(call)! : [];
    });
    return [...[...callers, ...heirs.flatMap(({ facts }) => facts.ctor?.superCalls ?? [])].flatMap(given), ...lists];
  }
}

function isKey(key: Expr | undefined, name: string | undefined): boolean {
  return key?.kind === 'literal' && String(key.value) === name;
}

function parameterOf(expr: Expr): Binding | undefined {
  return expr.kind === 'name' && expr.binding?.kind === 'parameter' ? expr.binding : undefined;
}

function isInside(inner: FunctionFacts | undefined, outer: FunctionFacts): boolean {
  return inner !== undefined && (inner === outer || isInside(inner.parent, outer));
}
