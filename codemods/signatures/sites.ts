// Every place outside the container that calls a constructor, or depends on its parameters.
import type { WiredClass } from '../../wiring/classes';
import { rootBinding } from '../../wiring/link/types';
import type { Model } from '../../wiring/model';
import type { Range } from '../../wiring/source/text';
import type { CallExpr, ClassFacts, Expr, FileFacts, MemberExpr, TypeFacts } from '../../wiring/syntax/facts';
import { Flows, mayNameClass } from './flows';

export interface Site extends Range {
  /**
   * `new`: the class is named, so the call can be edited. `indirect`: it reaches a `new` as a value. `typed`: it is
   * used as a constructor type with fixed parameters. `mixin`: a function makes a subclass of it. `described`: a call decorates
   * one of its parameters by index. `derived`: a type is made of its parameters.
   */
  kind: 'new' | 'indirect' | 'typed' | 'mixin' | 'described' | 'derived';
  target: ClassFacts;
  /** The target's. */
  name: string;
  /** Whether subclasses reach it too, as with `new this()`. */
  includesSubclasses: boolean;
  file: FileFacts;
  call: CallExpr | undefined;
}

const MAX_TYPE_DEPTH = 4;
const PARAMETERS_OF = /\b(ConstructorParameters\s*<\s*typeof\s+)([\p{ID_Continue}$.]+)(?:\s*>\[(\d+)\])?/gu;

export class Sites {
  private readonly named: (name: string) => Site[];
  private readonly inherited: (wired: WiredClass) => Site[];
  private readonly flows: Flows;

  constructor(private readonly model: Model) {
    this.flows = model.get(Flows);
    this.named = model.project.indexByName(model.project.memo.perObject((file: FileFacts) => this.read(file)));
    this.inherited = model.project.memo.inherited(
      (wired: WiredClass) => model.hierarchy.heritageOf(wired).parent,
      (wired, above: Site[] | undefined) => [
        ...(above ?? []),
        ...this.own(wired).filter((site) => site.includesSubclasses),
      ],
    );
  }

  of(wired: WiredClass): Site[] {
    return [...new Set([...this.own(wired), ...this.inherited(wired)])];
  }

  private own({ facts, name }: WiredClass): Site[] {
    return this.named(name).filter(({ target }) => target === facts);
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
      for (const target of targets)
        sites.push({ kind, target, name: target.name, file, start, end, call, includesSubclasses });
    };
    // Resolving a callee may open a library, which is only worth it for a class that a migration could change.
    const takesPart = (facts: ClassFacts): boolean => this.model.containerOf(this.model.classOf(facts)) !== undefined;
    const passesOne = (arg: Expr): boolean => mayNameClass(arg) && this.flows.written(arg).some(takesPart);
    for (const call of file.calls) {
      const callee = call.kind === 'new' ? call.callee : call.name === 'construct' ? call.args[0] : undefined;
      const named = callee && this.flows.named(callee);
      const self = callee?.kind === 'member' && callee.name === 'constructor' ? callee.object : callee;
      if (named) add(call.kind === 'new' && !callee.cast ? 'new' : 'indirect', [named], call, call);
      else if (self?.kind === 'this') add('indirect', self.owner ? [self.owner] : [], call, call, true);
      else if (callee && !this.model.symbols.isForeign(callee))
        add('indirect', this.flows.reaching(callee), call, call);
      const position = call.name === 'decorate' ? call.args.at(2) : undefined;
      if (position?.kind === 'literal' && typeof position.value === 'number')
        add('described', this.flows.written(call.args[1]), call);
      if (!call.args.some(passesOne)) continue;
      const parameters = this.model.types.functionBehind(call)?.parameters;
      const stated = this.typesAround(call);
      if (!parameters && stated.length === 0) continue;
      call.args.forEach((arg, index) => {
        const parameter = parameters?.at(index);
        const passed = this.flows.written(arg);
        const types = parameter?.type ? [parameter.type, ...stated] : stated;
        const fixed = passed.filter((facts) => types.some((type) => this.fixesParameters(type, facts)));
        const extendsIt = ({ base }: ClassFacts): boolean =>
          base?.kind === 'name' && base.binding === parameter!.binding;
        if (fixed.length > 0) add('typed', fixed, arg);
        else if (passed.length > 0 && parameter?.binding.file.classes.some(extendsIt)) add('mixin', passed, arg);
      });
    }
    for (const facts of file.classes) {
      const { base, decorators } = facts;
      for (const { value } of decorators) if (this.buildsItsTarget(value)) add('indirect', [facts], value);
      if (base && !this.flows.named(base) && !this.model.symbols.isForeign(base))
        add('mixin', base.kind === 'call' ? this.flows.reaching(base) : this.extendedIndirectly(base), base);
    }
    for (const { type, value } of file.typedValues.filter((each) => mayNameClass(each.value))) {
      add(
        'typed',
        this.flows.written(value).filter((facts) => this.fixesParameters(type, facts)),
        value,
      );
    }
    for (const [target, range] of this.derivedTypesIn(file)) add('derived', [target], range);
    return sites;
  }

  /** Each `ConstructorParameters<typeof Class>`, unless it picks a parameter that stays in its place. */
  private derivedTypesIn(file: FileFacts): [ClassFacts, Range][] {
    if (!file.text.includes('ConstructorParameters')) return [];
    return [...file.text.matchAll(PARAMETERS_OF)].flatMap(({ index, 1: opening, 2: path, 3: picked }) => {
      const reference = file.references.find(({ start }) => start === index + opening.length);
      if (!reference) return [];
      const { start, end, name, binding } = reference;
      const named = path
        .split('.')
        .slice(1)
        .reduce<Expr>((object, name) => ({ kind: 'member', start, end, object, name }), {
          kind: 'name',
          start,
          end,
          name,
          binding,
        });
      const target = this.flows.named(named);
      const stays = target && picked !== undefined && Number(picked) < this.requiredCount(target);
      return target && !stays ? [[target, reference]] : [];
    });
  }

  /** Types that a generic method's arguments may be checked against: `new Map<K, V>()`, `bind<T>()`. */
  private typesAround({ callee, typeArgs }: CallExpr): TypeFacts[] {
    const receiver = callee.kind === 'member' ? callee.object : undefined;
    const isLocal =
      receiver?.kind === 'name'
        ? receiver.binding?.kind === 'variable' || receiver.binding?.kind === 'import'
        : receiver?.kind === 'member';
    const declared =
      isLocal && /^(set|add|push|unshift)$/.test((callee as MemberExpr).name)
        ? this.model.types.declarationOf(receiver!)
        : undefined;
    const made = declared?.value ?? receiver;
    const stated = [
      ...typeArgs,
      ...(declared?.type ? [declared.type] : []),
      ...(made?.kind === 'call' || made?.kind === 'new' ? made.typeArgs : []),
    ];
    return stated.filter(
      (type) => type.kind !== 'reference' || type.args.length > 0 || rootBinding(type.name)?.kind !== 'class',
    );
  }

  /** A class decorator of the project's own that calls `new` on the class, without handing all arguments on. */
  private buildsItsTarget(decorator: Expr): boolean {
    if (this.model.symbols.isForeign(decorator.kind === 'call' ? decorator.callee : decorator)) return false;
    const value = this.model.values.value(decorator);
    const target = value.kind === 'function' ? value.fn.parameters.at(0)?.binding : undefined;
    const builds = ({ kind, callee, args }: CallExpr): boolean =>
      kind === 'new' && callee.kind === 'name' && callee.binding === target && args[0]?.kind !== 'spread';
    return target?.file.calls.some(builds) ?? false;
  }

  /** The classes behind `extends Name`, where `Name` is no plain alias of one. */
  private extendedIndirectly(base: Expr): Iterable<ClassFacts> {
    const value = this.model.values.value(base);
    return value.kind === 'class' && !value.frame ? [] : this.flows.reaching(base);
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
        return this.flows.named(type.name) !== undefined;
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
}
