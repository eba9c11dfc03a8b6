// Which functions a call runs, as far as the written types tell.
import { classOf } from '../link/types';
import { type Value, optionsOf } from '../link/values';
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import type { CallExpr, ClassFacts, FunctionFacts, MemberFacts, TypeFacts } from '../syntax/facts';
import { flattened, instanceBehind, parameterTypes } from './receivers';

type Functions = FunctionFacts[] | undefined;

/** The project's methods, by name. */
export class Methods {
  readonly named: (name: string) => MemberFacts[];

  constructor({ project }: Model) {
    this.named = project.indexByName(({ classes }) => classes.flatMap(({ members }) => members.filter(({ fn }) => fn)));
  }
}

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

/** Every function that a call may run, with overloads and overrides. Undefined where some cannot be told. */
export function functionsBehind(model: Model, { callee, kind }: Pick<CallExpr, 'callee' | 'kind'>): Functions {
  if (callee.kind === 'this' && callee.isSuper)
    return callee.owner && constructorsOf(model.hierarchy.ancestors(model.classOf(callee.owner)));
  const owner = callee.kind === 'member' && kind === 'call' ? instanceBehind(model, callee.object) : undefined;
  if (owner?.kind === 'class' && callee.kind === 'member') return methodsNamed(model, owner.facts, callee.name);
  const options = optionsOf(model.values.value(callee)).map((value) => functionsOf(model, value));
  return options.includes(undefined) ? undefined : options.flatMap((functions) => functions!);
}

/** The code that a call runs, where all of it is the project's own and no decorator may have replaced it. */
export function bodiesBehind(model: Model, call: CallExpr): Functions {
  const built = classesBuiltBy(model, call);
  if (built.length > 0 && !constructorsOf(built)) return isAllSource(model, built[0]) ? [] : undefined;
  const functions = functionsBehind(model, call) ?? [];
  const isOwn = (fn: FunctionFacts): boolean =>
    model.project.isSource(fn.file.path) && !methodOf(fn)?.decorators.length;
  const bodies = functions.filter(({ hasBody }) => hasBody);
  return bodies.length > 0 && functions.every(isOwn) ? bodies : undefined;
}

/** One parameter's type in each overload, from the declarations of a package that is otherwise known by name alone. */
export function declaredParameterTypes(model: Model, { callee }: CallExpr, index: number): (TypeFacts | undefined)[] {
  const { symbols, values } = model;
  const lineageOf = (facts: ClassFacts): WiredClass[] => model.hierarchy.lineage(model.classOf(facts));
  const inFunction = ({ parameters }: FunctionFacts): TypeFacts | undefined => {
    const { type, isRest } = parameters.at(index) ?? parameters.find((each) => each.isRest) ?? {};
    return isRest && type?.kind === 'array' ? type.element : type;
  };
  const named = symbols.open(symbols.of(callee));
  const facts = classOf(named);
  if (facts) return constructorsOf(lineageOf(facts))?.map(inFunction) ?? [];
  if (named.kind === 'binding')
    return (
      functionsOf(model, values.ofTarget(named))?.map(inFunction) ??
      parameterTypes(model, named.binding.annotation, index)
    );
  if (callee.kind !== 'member') return [];
  // `Module.forRoot(...)`, `server.use(...)`
  const instance = instanceBehind(model, callee.object);
  const owner = symbols.open(instance?.kind === 'external' ? instance : symbols.of(callee.object));
  const ownerClass = instance?.kind === 'class' ? instance.facts : classOf(owner);
  if (ownerClass)
    return lineageOf(ownerClass).flatMap(({ facts: { members } }) =>
      members.flatMap(({ name, fn, type }) =>
        name !== callee.name ? [] : fn ? [inFunction(fn)] : parameterTypes(model, type, index),
      ),
    );
  return flattened(
    model,
    owner.kind === 'binding' ? (owner.binding.declaredType?.type ?? owner.binding.annotation) : undefined,
  )
    .flatMap((part) => (part.kind === 'object' ? part.members : []))
    .flatMap(({ name, type }) => (name === callee.name ? parameterTypes(model, type, index) : []));
}

/** The member that a function is, as against one that it stands in. */
export function methodOf(fn: FunctionFacts): MemberFacts | undefined {
  return fn.member?.fn === fn ? fn.member : undefined;
}

function functionsOf(model: Model, value: Value): Functions {
  if (value.kind === 'class') return constructorsOf(model.hierarchy.lineage(model.classOf(value.facts)));
  if (value.kind === 'function') {
    const method = methodOf(value.fn);
    return method ? methodsNamed(model, method.owner, method.name) : [value.fn];
  }
  if (value.kind !== 'declared') return undefined;
  // A package's function, or a static method of its class.
  const { binding, path } = value;
  if (binding.init?.kind === 'function' && path === binding.name)
    return [...(binding.init.fn.overloads ?? []), binding.init.fn];
  const members = binding.init?.kind === 'class' ? binding.init.facts.members : [];
  const methods = members.flatMap(({ name, fn }) => (path === `${binding.name}.${name}` && fn) || []);
  return methods.length > 0 ? methods : undefined;
}

function methodsNamed(model: Model, owner: ClassFacts, name: string): Functions {
  const members = membersNamed(model, owner, name);
  const areMethods = members.length > 0 && members.every(({ fn, kind }) => fn && kind !== 'getter');
  return areMethods ? members.map(({ fn }) => fn!) : undefined;
}

function constructorsOf(lineage: readonly WiredClass[]): Functions {
  const members = lineage.find(({ facts }) => facts.ctor)?.facts.members;
  return members?.flatMap(({ kind, fn }) => (kind === 'constructor' ? fn! : []));
}
