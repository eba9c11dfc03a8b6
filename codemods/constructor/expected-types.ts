// The types that the compiler checks a value against, as far as annotations tell.
import { rootBinding } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import type {
  CallExpr,
  ClassFacts,
  Expr,
  FunctionFacts,
  MemberFacts,
  ParameterFacts,
  TypeFacts,
  WriteFacts,
} from '../../wiring/syntax/facts';
import { ADDING_METHODS } from '../../wiring/syntax/read-calls';

const MAX_DEPTH = 6;

/** The parameter that takes the argument at an index. */
export function parameterAt(fn: FunctionFacts | undefined, index: number): ParameterFacts | undefined {
  const parameters = fn?.parameters.filter(({ name }) => name !== 'this') ?? [];
  return parameters.at(index) ?? parameters.find(({ isRest }) => isRest);
}

export class ExpectedTypes {
  private readonly methodsNamed: (name: string) => MemberFacts[];

  constructor(private readonly model: Model) {
    this.methodsNamed = model.project.indexByName(({ classes }) =>
      classes.flatMap(({ members }) => members.filter(({ fn, isStatic }) => fn && !isStatic)),
    );
  }

  /** The function that a call runs, also where that is an inherited constructor. */
  functionOf(call: CallExpr): FunctionFacts | undefined {
    const { types, values } = this.model;
    const { callee, kind, name } = call;
    if (name === 'super' && callee.kind === 'this') return callee.owner && this.inheritedConstructor(callee.owner);
    const fn = types.functionBehind(call);
    const built = !fn && kind === 'new' ? values.value(callee) : undefined;
    return built?.kind === 'class' ? this.inheritedConstructor(built.facts) : fn;
  }

  /** For every argument of a call: what a function type asks, and what a generic method may be checked against. */
  aroundCall(call: CallExpr, fn: FunctionFacts | undefined): TypeFacts[] {
    return [...(fn ? [] : this.parametersOf(call.callee)), ...this.typeArgumentsAround(call)];
  }

  /** For the first argument of a function that is given as a value, as a callback or a decorator is. */
  ofFirstArgument(expr: Expr): TypeFacts[] {
    const { values, types } = this.model;
    const value = values.value(expr);
    const own = value.kind === 'function' ? parameterAt(value.fn, 0)?.type : undefined;
    const stated =
      expr.kind === 'call'
        ? this.signaturesIn(types.functionBehind(expr)?.returnType).flatMap(({ parameters }) => parameters)
        : this.parametersOf(expr);
    return own ? [own, ...stated] : stated;
  }

  /** For a member's value: what its class's bases and interfaces declare under that name. */
  inheritedBy({ owner, name }: MemberFacts): TypeFacts[] {
    const { hierarchy, classOf } = this.model;
    const ancestors = hierarchy.ancestors(classOf(owner)).map(({ facts }) => facts);
    const declared = ancestors
      .flatMap(({ members }) => members.filter((member) => member.name === name))
      .flatMap(({ type, fn }) => type ?? fn?.returnType ?? []);
    const promised = [owner, ...ancestors]
      .flatMap(({ implemented }) => implemented)
      .flatMap((type) => this.membersIn(type, name));
    return [...declared, ...promised].flatMap((type) => (type.kind === 'function' ? (type.returns ?? []) : type));
  }

  ofWrite({ start, end, object, name }: WriteFacts): TypeFacts[] {
    const written: Expr = name === '*' ? object : { kind: 'member', start, end, object, name };
    const type = this.model.types.declarationOf(written)?.type;
    return type ? [type] : [];
  }

  /** Where only inference tells a receiver's type, a name as telling as `registerLayer` may mean any method of that name. */
  isKnownByName({ callee, name }: CallExpr): boolean {
    const { types, symbols } = this.model;
    return (
      callee.kind === 'member' &&
      /[a-z][A-Z]/.test(name) &&
      !symbols.isForeign(callee) &&
      !types.instanceOf(callee.object)
    );
  }

  ofMethodsNamed(name: string): TypeFacts[] {
    return this.methodsNamed(name).flatMap(({ fn }) => fn!.parameters.flatMap(({ type }) => type ?? []));
  }

  private inheritedConstructor(facts: ClassFacts): FunctionFacts | undefined {
    const { hierarchy, classOf } = this.model;
    return hierarchy.ancestors(classOf(facts)).find((ancestor) => ancestor.facts.ctor)?.facts.ctor!.fn;
  }

  /** Of a callee that is known only by its type. */
  private parametersOf(callee: Expr): TypeFacts[] {
    const { types } = this.model;
    const owner = callee.kind === 'member' ? types.instanceOf(callee.object) : undefined;
    const declared =
      callee.kind === 'member' && owner?.kind === 'shape'
        ? this.membersIn(owner.type, callee.name)
        : [types.declarationOf(callee)?.type];
    return declared.flatMap((type) => this.signaturesIn(type)).flatMap(({ parameters }) => parameters);
  }

  private signaturesIn(type: TypeFacts | undefined): (TypeFacts & { kind: 'function' })[] {
    return this.partsOf(type)
      .flatMap((part) => (part.kind === 'object' ? this.membersIn(part, '') : part))
      .filter((part) => part.kind === 'function');
  }

  private membersIn(type: TypeFacts, name: string): TypeFacts[] {
    return this.partsOf(type).flatMap((part) =>
      part.kind === 'object' ? part.members.flatMap((member) => (member.name === name ? member.type : [])) : [],
    );
  }

  /** A type with its aliases followed, and its unions, intersections and bases laid side by side. */
  private partsOf(type: TypeFacts | undefined, depth = 0): TypeFacts[] {
    if (!type || depth > MAX_DEPTH) return [];
    const inner = (part: TypeFacts | undefined): TypeFacts[] => this.partsOf(part, depth + 1);
    if (type.kind === 'union' || type.kind === 'intersection') return type.parts.flatMap(inner);
    if (type.kind === 'object')
      return [
        type,
        ...type.members.flatMap((each) => (!each.name && each.type.kind === 'reference' ? inner(each.type) : [])),
      ];
    if (type.kind !== 'reference') return [type];
    const target = this.model.symbols.of(type.name);
    return target.kind === 'binding' ? inner(target.binding.declaredType?.type) : [];
  }

  /** `new Map<K, V>()`, `bind<T>()`. */
  private typeArgumentsAround({ callee, typeArgs, name }: CallExpr): TypeFacts[] {
    const receiver = callee.kind === 'member' ? callee.object : undefined;
    const isLocal =
      receiver?.kind === 'name'
        ? receiver.binding?.kind === 'variable' || receiver.binding?.kind === 'import'
        : receiver?.kind === 'member';
    const declared = isLocal && ADDING_METHODS.has(name) ? this.model.types.declarationOf(receiver!) : undefined;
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
}
