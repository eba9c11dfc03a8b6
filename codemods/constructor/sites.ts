// Every place outside the container that calls a constructor, or depends on its parameters.
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import type { Range } from '../../wiring/source/text';
import type { CallExpr, ClassFacts, Expr, FileFacts, ParameterFacts, TypeFacts } from '../../wiring/syntax/facts';
import { ClassNames, listOf } from './class-names';
import { ExpectedTypes, parameterAt } from './expected-types';
import { FixedTypes } from './fixed-types';
import { Flows } from './flows';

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
  /** It counts only if a method of this name fixes the parameters. Asked late, since any file may change the answer. */
  method?: string;
}

type Place = Pick<Site, 'kind' | 'target' | 'start' | 'end' | 'call' | 'includesSubclasses' | 'method'>;

function placesOf(kind: Site['kind'], targets: Iterable<ClassFacts>, { start, end }: Range, call?: CallExpr): Place[] {
  return Array.from(targets, (target) => ({ kind, target, start, end, call, includesSubclasses: false }));
}

function withSubclasses(places: Place[]): Place[] {
  return places.map((place) => ({ ...place, includesSubclasses: true }));
}

/** Whether a subclass hands its base the very arguments that it is given. */
function passesAllOn({ ctor }: ClassFacts): boolean {
  if (!ctor) return true;
  const [first] = ctor.fn!.parameters as (ParameterFacts | undefined)[];
  const isAll = (arg: Expr): boolean =>
    arg.kind === 'spread' &&
    arg.value.kind === 'name' &&
    (arg.value.name === 'arguments' || (first?.isRest === true && arg.value.binding === first.binding));
  return ctor.superCalls.every(({ args }) => args.length === 1 && isAll(args[0]));
}

export class Sites {
  private readonly named: (name: string) => Site[];
  private readonly inherited: (wired: WiredClass) => Site[];
  private readonly names: ClassNames;
  private readonly flows: Flows;
  private readonly expected: ExpectedTypes;
  private readonly fixed: FixedTypes;

  constructor(private readonly model: Model) {
    this.names = model.get(ClassNames);
    this.flows = model.get(Flows);
    this.expected = model.get(ExpectedTypes);
    this.fixed = model.get(FixedTypes);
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
    const counts = ({ method }: Site): boolean =>
      method === undefined || this.fixedBy(this.expected.ofMethodsNamed(method), [facts]).length > 0;
    return this.named(name).filter((site) => site.target === facts && counts(site));
  }

  private read(file: FileFacts): Site[] {
    const places: Place[] = [];
    for (const call of file.calls) {
      if (call.kind === 'new' || call.name === 'construct') places.push(...this.builtBy(call));
      this.addPassed(call, places);
    }
    for (const facts of file.classes) this.addDeclared(facts, places);
    for (const { type, value } of file.typedValues) this.addTyped(value, () => [type], places);
    for (const write of file.writes)
      if (write.value) this.addTyped(write.value.value, () => this.expected.ofWrite(write), places);
    for (const [target, range] of this.fixed.derivedIn(file)) places.push(...placesOf('derived', [target], range));
    return places.map((place) => ({ ...place, name: place.target.name, file }));
  }

  /** For a `new` or a `Reflect.construct`. */
  private builtBy(call: CallExpr): Place[] {
    const callee = call.kind === 'new' ? call.callee : call.args.at(0);
    if (!callee) return [];
    const named = this.names.named(callee);
    if (named) return placesOf(call.kind === 'new' && !callee.cast ? 'new' : 'indirect', [named], call, call);
    const self = callee.kind === 'member' && callee.name === 'constructor' ? callee.object : callee;
    if (self.kind === 'this') return withSubclasses(placesOf('indirect', self.owner ? [self.owner] : [], call, call));
    if (this.model.symbols.isForeign(callee)) return [];
    const forwards = call.kind === 'new' ? call.args[0]?.kind === 'spread' : call.args[1]?.kind === 'name';
    return placesOf('indirect', this.flows.reaching(callee, forwards ? call.fn : undefined), call, call);
  }

  /** Classes that a call is given, as arguments or as the items of a list. */
  private addPassed(call: CallExpr, places: Place[]): void {
    const { names, expected } = this;
    const { args, name } = call;
    const position = name === 'decorate' ? args.at(2) : undefined;
    if (position?.kind === 'literal' && typeof position.value === 'number')
      places.push(...placesOf('described', names.written(args[1]), call));
    const list = listOf(call);
    if (list) this.addTyped(list, () => expected.ofFirstArgument(args[0]), places);
    for (let index = 0; index < args.length; index++) {
      const passed = names.held(args[index]);
      if (!this.mayChange(passed)) continue;
      const fn = expected.functionOf(call);
      const parameter = parameterAt(fn, index);
      const fixed = this.fixedBy([parameter?.type, ...expected.aroundCall(call, fn)], passed);
      const extendsIt = ({ base }: ClassFacts): boolean => base?.kind === 'name' && base.binding === parameter!.binding;
      if (fixed.length > 0) places.push(...placesOf('typed', fixed, args[index]));
      else if (parameter?.binding.file.classes.some(extendsIt)) places.push(...placesOf('mixin', passed, args[index]));
      else if (!fn && expected.isKnownByName(call))
        places.push(...placesOf('typed', passed, args[index]).map((place) => ({ ...place, method: name })));
    }
  }

  /** What a class's decorators, base and members do with classes. */
  private addDeclared(facts: ClassFacts, places: Place[]): void {
    const { names, flows, expected } = this;
    const { symbols, values } = this.model;
    const { base, decorators, members, implemented } = facts;
    for (const { value } of decorators) {
      if (symbols.isForeignDecorator(value)) continue;
      places.push(...placesOf('typed', this.fixedBy(expected.ofFirstArgument(value), [facts]), value));
    }
    if (base && !names.named(base) && !symbols.isForeign(base)) {
      const value = base.kind === 'call' ? undefined : values.value(base);
      const isAlias = value?.kind === 'class' && !value.frame;
      if (!isAlias)
        places.push(...placesOf('mixin', flows.reaching(base, passesAllOn(facts) ? facts.fn : undefined), base));
    }
    for (const { isStatic, fn } of members) {
      const self = isStatic && fn?.parameters[0]?.name === 'this' ? fn.parameters[0] : undefined;
      if (self) places.push(...withSubclasses(placesOf('typed', this.fixedBy([self.type], [facts]), self)));
    }
    if (!base && implemented.length === 0) return;
    for (const member of members) {
      if (member.isStatic || member.type || member.fn?.returnType) continue;
      for (const value of member.fn?.returns ?? (member.initializer ? [member.initializer.value] : []))
        this.addTyped(value, () => expected.inheritedBy(member), places);
    }
  }

  private addTyped(value: Expr, types: () => TypeFacts[], places: Place[]): void {
    const held = this.names.held(value);
    if (this.mayChange(held)) places.push(...placesOf('typed', this.fixedBy(types(), held), value));
  }

  private fixedBy(types: (TypeFacts | undefined)[], classes: readonly ClassFacts[]): ClassFacts[] {
    return classes.filter((facts) => types.some((type) => this.fixed.fixesParameters(type, facts)));
  }

  /** Resolving a callee may open a library, which is only worth it for a class that a migration could change. */
  private mayChange(classes: readonly ClassFacts[]): boolean {
    const { model } = this;
    return classes.length > 0 && classes.some((facts) => model.containerOf(model.classOf(facts)) !== undefined);
  }
}
