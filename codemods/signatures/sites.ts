// Every place outside the container that calls a constructor, or depends on its parameters.
import type { WiredClass } from '../../wiring/classes';
import { append, groupBy } from '../../wiring/collections';
import { classOf, rootBinding } from '../../wiring/link/types';
import type { Model } from '../../wiring/model';
import type { Range } from '../../wiring/source/text';
import type {
  Binding,
  CallExpr,
  ClassFacts,
  Expr,
  FileFacts,
  FunctionFacts,
  TypeFacts,
} from '../../wiring/syntax/facts';

export interface Site extends Range {
  /**
   * `new`: the class is named, so the call can be edited. `indirect`: it reaches a `new` as a value. `typed`: it is
   * used as a constructor type with fixed parameters. `mixin`: a function makes a subclass of it.
   */
  kind: 'new' | 'indirect' | 'typed' | 'mixin';
  target: ClassFacts;
  /** Whether subclasses reach it too, as with `new this()`. */
  includesSubclasses: boolean;
  file: FileFacts;
  call: CallExpr | undefined;
}

const MAX_TYPE_DEPTH = 4;

export class Sites {
  private readonly byClass: () => Map<ClassFacts, Site[]>;
  private readonly callsByName: (file: FileFacts) => Map<string, CallExpr[]>;

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    const inFile = memo.perObject((file: FileFacts) => this.read(file));
    this.callsByName = memo.perObject((file: FileFacts) => groupBy(file.calls, (call) => call.name));
    this.byClass = memo.once(() => {
      const sites = new Map<ClassFacts, Site[]>();
      for (const file of model.project.allFacts()) for (const site of inFile(file)) append(sites, site.target, site);
      return sites;
    });
  }

  of(wired: WiredClass): Site[] {
    const sitesOf = ({ facts }: WiredClass): Site[] => this.byClass().get(facts) ?? [];
    return [
      ...sitesOf(wired),
      ...this.model.hierarchy
        .ancestors(wired)
        .flatMap((each) => sitesOf(each).filter((site) => site.includesSubclasses)),
    ];
  }

  private read(file: FileFacts): Site[] {
    const sites: Site[] = [];
    const add = (
      kind: Site['kind'],
      targets: Iterable<ClassFacts>,
      { start, end }: Range,
      call?: CallExpr,
      includesSubclasses = false,
    ): void => {
      for (const target of targets) sites.push({ kind, target, file, start, end, call, includesSubclasses });
    };
    for (const call of file.calls) {
      const callee = call.kind === 'new' ? call.callee : call.name === 'construct' ? call.args[0] : undefined;
      const named = callee && this.named(callee);
      const self = callee?.kind === 'member' && callee.name === 'constructor' ? callee.object : callee;
      if (named) add(call.kind === 'new' && !callee.cast ? 'new' : 'indirect', [named], call, call);
      else if (self?.kind === 'this') add('indirect', self.owner ? [self.owner] : [], call, call, true);
      else if (callee && !this.isForeign(callee)) add('indirect', this.flowingInto(callee), call, call);
      call.args.forEach((arg, index) => {
        const passed = this.written(arg);
        const parameter = passed.length > 0 ? this.functionBehind(call)?.parameters.at(index) : undefined;
        const fixed = passed.filter((facts) => this.fixesParameters(parameter?.type, facts));
        if (fixed.length > 0) add('typed', fixed, arg);
        else if (
          parameter?.binding.file.classes.some(
            ({ base }) => base?.kind === 'name' && base.binding === parameter.binding,
          )
        )
          add('mixin', passed, arg);
      });
    }
    for (const { base } of file.classes) {
      if (base && !this.named(base) && !this.isForeign(base))
        add('mixin', base.kind === 'call' ? this.flowingInto(base) : this.extendedIndirectly(base), base);
    }
    for (const { type, value } of file.typedValues) {
      add(
        'typed',
        this.written(value).filter((facts) => this.fixesParameters(type, facts)),
        value,
      );
    }
    return sites;
  }

  /** The classes behind `extends Name`, where `Name` is no plain alias of one. */
  private extendedIndirectly(base: Expr): Iterable<ClassFacts> {
    const value = this.model.values.value(base);
    return value.kind === 'class' && !value.frame ? [] : this.flowingInto(base);
  }

  /** A global, or a name from a package. */
  private isForeign(expr: Expr): boolean {
    if (expr.kind === 'member') return this.isForeign(expr.object);
    if (expr.kind !== 'name') return false;
    const { binding } = expr;
    if (!binding?.imported) return !binding;
    const { project } = this.model;
    return !project.isSource(project.resolver.resolve(binding.file.path, binding.imported.from.specifier) ?? '');
  }

  /** The project's class that an expression names outright. */
  private named(expr: Expr): ClassFacts | undefined {
    if (expr.kind === 'class') return expr.facts;
    const root = rootBinding(expr);
    if (
      !root ||
      root.kind === 'parameter' ||
      (root.kind === 'variable' && !/^(class|name|member|module)$/.test(root.init?.kind ?? '')) ||
      this.isForeign(expr)
    )
      return undefined;
    const target = this.model.symbols.of(expr);
    if (target.kind === 'binding' && (target.binding.annotation ?? target.binding.assigned)) return undefined;
    const value = classOf(target) ? undefined : this.model.values.value(expr);
    return classOf(target) ?? (value?.kind === 'class' && !value.frame ? value.facts : undefined);
  }

  /** The classes written in an expression, also inside array and object literals. */
  private written(expr: Expr): ClassFacts[] {
    switch (expr.kind) {
      case 'name':
      case 'member': {
        const named = /^[A-Z]/.test(expr.name) && !expr.cast ? this.named(expr) : undefined;
        return named ? [named] : [];
      }
      case 'array':
        return expr.items.flatMap((item) => this.written(item));
      case 'object':
        return expr.entries.flatMap(({ value }) => this.written(value));
      case 'choice':
        return expr.options.flatMap((option) => this.written(option));
      default:
        return [];
    }
  }

  private functionBehind(call: CallExpr): FunctionFacts | undefined {
    const { types, values } = this.model;
    const method =
      call.callee.kind === 'member' ? types.memberOf(types.instanceOf(call.callee.object), call.name) : undefined;
    if (method) return 'fn' in method ? method.fn : undefined;
    const callee = values.value(call.callee);
    if (callee.kind === 'declared')
      return callee.binding.init?.kind === 'function' ? callee.binding.init.fn : undefined;
    return callee.kind === 'function' ? callee.fn : callee.kind === 'class' ? callee.facts.ctor?.fn : undefined;
  }

  /** Whether the type holds a constructor type that a class with more parameters would no longer fit. */
  private fixesParameters(type: TypeFacts | undefined, facts: ClassFacts, depth = 0): boolean {
    if (!type || depth > MAX_TYPE_DEPTH) return false;
    const within = (part: TypeFacts | undefined): boolean => this.fixesParameters(part, facts, depth + 1);
    switch (type.kind) {
      case 'constructor':
        return !type.variadic || type.fixed > this.requiredCount(facts);
      case 'reference': {
        const target = this.model.symbols.of(type.name);
        return (
          type.args.some(within) ||
          (target.kind === 'binding' && target.binding.kind !== 'class' && within(target.binding.declaredType?.type))
        );
      }
      case 'query':
        return this.named(type.name) !== undefined;
      case 'array':
        return within(type.element);
      case 'object':
        return type.members.some((member) => within(member.type));
      case 'union':
        return type.parts.some(within) && !type.parts.some((part) => part.kind === 'constructor' && part.variadic);
      case 'intersection':
      case 'other':
        return type.parts.some(within);
      default:
        return false;
    }
  }

  /** New parameters go after these. */
  private requiredCount(facts: ClassFacts): number {
    const wired = this.model.classOf(facts);
    const { parameters = [] } = [wired, ...this.model.hierarchy.ancestors(wired)].find((each) => each.parameters) ?? {};
    return parameters.filter(
      ({ parameter, request }) => !parameter!.isOptional && !parameter!.initializer && !request.unmanaged,
    ).length;
  }

  /** Every class that may reach an expression, through variables, collections, fields and arguments. */
  private flowingInto(start: Expr): Set<ClassFacts> {
    const found = new Set<ClassFacts>();
    const pending = new Set([start]);
    for (const expr of pending) {
      const named = this.named(expr);
      if (named) found.add(named);
      else if (!this.isForeign(expr)) for (const source of this.sourcesOf(expr)) pending.add(source);
    }
    return found;
  }

  private sourcesOf(expr: Expr): Expr[] {
    const { symbols, types } = this.model;
    switch (expr.kind) {
      case 'name':
      case 'member': {
        const target = symbols.of(expr);
        if (target.kind === 'binding') return this.valuesOf(target.binding);
        if (target.kind === 'module') return [...target.file.exports.values()];
        if (expr.kind === 'name' || expr.name === 'constructor')
          return target.kind === 'expr' && target.expr !== expr ? [target.expr] : [];
        if (expr.object.kind !== 'this' || !expr.object.owner) return [expr.object];
        const { file, members } = expr.object.owner;
        const isField = (other: Expr): boolean =>
          other.kind === 'member' && other.name === expr.name && other.object.kind === 'this';
        const declared = types.memberOf({ kind: 'class', facts: expr.object.owner }, expr.name);
        return [
          ...members.flatMap((member) => (member.name === expr.name && member.initializer?.value) || []),
          ...(declared && 'binding' in declared ? this.valuesOf(declared.binding) : []),
          ...file.writes.flatMap(
            (write) => ((write.name === expr.name || isField(write.object)) && write.value?.value) || [],
          ),
          ...file.calls.flatMap(({ callee, args, name }) =>
            callee.kind === 'member' && isField(callee.object) && /^(push|set|add)$/.test(name) ? args.slice(-1) : [],
          ),
        ];
      }
      case 'call':
      case 'new': {
        const fn = expr.kind === 'call' ? this.functionBehind(expr) : undefined;
        if (fn?.hasBody) return [...fn.returns, ...expr.args];
        return expr.callee.kind === 'member' && !this.isForeign(expr.callee) ? [expr.callee.object] : expr.args;
      }
      case 'index':
        return [expr.object];
      case 'spread':
        return [expr.value];
      case 'array':
        return expr.items;
      case 'object':
        return expr.entries.map(({ value }) => value);
      case 'choice':
        return expr.options;
      default:
        return [];
    }
  }

  private valuesOf(binding: Binding): Expr[] {
    const { init, assigned = [], mutations = [], fn } = binding;
    const own = [...(init ? [init] : []), ...assigned, ...mutations.flatMap(({ args }) => args)];
    if (binding.kind !== 'parameter' || !fn) return own;
    if (fn.passedTo) return fn.passedTo.callee.kind === 'member' ? [...own, fn.passedTo.callee.object] : own;
    const index = fn.parameters.findIndex((parameter) => parameter.binding === binding);
    const member = fn.member?.fn === fn ? fn.member : undefined;
    const holder = [...fn.file.bindings.values()].find((each) => each.init?.kind === 'function' && each.init.fn === fn);
    const names = member?.kind === 'constructor' ? [member.owner.name, 'super'] : [member?.name ?? holder?.name];
    const calls =
      names[0] === undefined
        ? fn.file.calls
        : this.model.project
            .allFacts()
            .flatMap((file) => names.flatMap((name) => this.callsByName(file).get(name!) ?? []));
    const callers = calls.filter((call) =>
      call.name === 'super'
        ? call.fn?.member?.owner.base && this.named(call.fn.member.owner.base) === member?.owner
        : (this.functionBehind(call) ?? (member && fn)) === fn,
    );
    return [
      ...own,
      ...callers.flatMap(({ args }) => args.slice(index, fn.parameters[index]?.isRest ? undefined : index + 1)),
    ];
  }
}
