// What a call does with an argument that holds a class.
import { packageNameOf } from '../../config/packages';
import { familyOfPackage } from '../../containers';
import type { Container } from '../../containers/description';
import { Registrations } from '../../graph/registrations';
import type { External } from '../../link/symbols';
import { classToken } from '../../link/tokens';
import type { WiredClass } from '../../model/classes';
import type { Model } from '../../model/model';
import { contains } from '../../source/text';
import type { CallExpr, Expr, FileFacts, FunctionFacts, ParameterFacts, TypeFacts } from '../../syntax/facts';
import { Methods, declaredParameterTypes, functionsBehind } from '../callees';
import { instanceBehind, packageBehind, parameterTypes, typeBehind } from '../receivers';
import { givenToCollection, givenToGlobal } from './builtins';
import { type ConstructorTypes, isString } from './constructor-types';
import { ANY, type Path, type Step, ends, gives, inItem } from './steps';

/** What test libraries call the functions that compare with a class, or fake it without building it. */
const TEST_FUNCTIONS =
  /^(describe|expect|any|(toBe|not)?[iI]nstance[oO]f|to(Be|Equal|Throw(Error)?|HaveBeen\w*CalledWith)|(strict|deep)?[eE]qual|throws?|spyOn|spy|stub|createStubInstance|mock|mocked|doMock)$/;
const TOKEN_TYPES = /(Identifier|Token|BindingAddress)$/;
/** The keys of a provider whose value is handed out as it is. */
const VALUE_KEYS = new Set(['useValue', 'useFactory', 'useAsyncFactory', 'value', 'factory']);

export class Calls {
  constructor(
    private readonly model: Model,
    private readonly wired: WiredClass,
    private readonly types: ConstructorTypes,
  ) {}

  argument(call: CallExpr, index: number, path: Path): Step[] {
    const { file, args, callee } = call;
    const origin = packageBehind(this.model, callee);
    const container = origin && this.model.decorators.containerOf(origin);
    // `class Draft extends PartialType(Job)`: a package makes a subclass that cannot be read.
    const isBase = file.classes.some(({ base }) => base && contains(base, call.start));
    if (isBase && path.length === 0 && this.model.symbols.isForeign(callee)) return ends('mixin', file, args[index]);
    if (container && this.needsFixedParameters(container, origin, call, index, path))
      return ends('fitted', file, args[index]);
    if (container) return this.givenToContainer(container, origin, call, index, path);
    const stated = [
      ...call.typeArgs,
      ...(callee.kind === 'member' && 'typeArgs' in callee.object ? callee.object.typeArgs : []),
    ];
    const typed = this.types.check(stated, path, file, args[index]);
    const named = this.model.symbols.of(callee);
    const builtin =
      named.kind === 'external' && !named.module ? givenToGlobal(named.path, call, index, path) : undefined;
    if (builtin) return [...typed, ...builtin];

    const functions = functionsBehind(this.model, call);
    if (this.isTestFunction(call, functions)) return [];
    if (functions?.every((fn) => !this.model.project.isSource(fn.file.path))) {
      // `isPlainObject(value): value is object`
      if (functions.every(({ returnType }) => returnType?.kind === 'predicate')) return [];
      if (functions.every((fn) => this.isGeneric(parameterAt(fn, index)?.type)))
        return this.givenToGeneric(functions, call, index, path);
    }
    if (functions) {
      // After a spread, any later parameter may get it.
      const spread = args.findIndex(({ kind }) => kind === 'spread');
      const indexes = (fn: FunctionFacts): number[] =>
        spread < 0 || spread > index ? [index] : [spread, ...[...fn.parameters.keys()].slice(spread + 1)];
      // A package's function that returns a class may return this one, or a subclass of it.
      const mayReturnIt = functions.some(({ hasBody, returnType }) => !hasBody && this.types.takesAny(returnType, []));
      return [
        ...typed,
        ...gives(file, call, mayReturnIt ? [] : undefined),
        ...functions.flatMap((fn) => indexes(fn).flatMap((at) => this.passed(fn, at, path, file, args[index]))),
      ];
    }
    const registering = path.length === 0 ? this.registeringWith(call) : undefined;
    if (registering) return this.givenToContainer(registering, origin, call, index, path);
    // Of a function that is known only by its type, only a token's parameter says what it may do with a class.
    const declared = parameterTypes(this.model, typeBehind(this.model, callee), index);
    if (declared.length > 0 && path.length === 0 && declared.every((type) => this.isToken(type))) return [];
    const receiver = callee.kind === 'member' ? instanceBehind(this.model, callee.object) : undefined;
    const mayBeBuiltIn = receiver ? receiver.kind === 'external' && !receiver.module : !origin?.module;
    const inCollection = mayBeBuiltIn ? givenToCollection(call, index, path) : undefined;
    if (!inCollection)
      return [...typed, ...this.types.check(declared, path, file, args[index]), ...ends('escapes', file, args[index])];
    // With no type to go by, `registry.get(Job)` may search a map, or run any of the project's methods of that name.
    const isUntyped = !receiver && !origin && inCollection.length === 0;
    const namesakes = isUntyped ? this.model.get(Methods).named(call.name) : [];
    const meant = namesakes.filter(({ fn }) => !isString(parameterAt(fn!, index)?.type));
    return [...inCollection, ...meant.flatMap(({ fn }) => this.passed(fn!, index, path, file, args[index]))];
  }

  /** A callback or a decorator is called with the class. */
  calledBack(callee: Expr, index: number, path: Path, file: FileFacts): Step[] {
    const functions = functionsBehind(this.model, { callee, kind: 'call' });
    return functions?.flatMap((fn) => this.passed(fn, index, path, file, callee)) ?? ends('escapes', file, callee);
  }

  passed(fn: FunctionFacts, index: number, path: Path, file: FileFacts, at: Expr): Step[] {
    const parameter = parameterAt(fn, index);
    const inner = parameter?.isRest ? [ANY, ...path] : path;
    if (fn.usesArguments) return ends('escapes', file, at);
    if (!parameter) return [];
    const typed = this.types.check([parameter.type], inner, file, at);
    if (fn.hasBody) return [...typed, { kind: 'target', file: fn.file, at: parameter.nameRange, path: inner }];
    // An overload or an abstract method has its body elsewhere among the functions. A package's cannot be read.
    const isHarmless = this.model.project.isSource(fn.file.path)
      ? fn.member !== undefined
      : this.types.takesAny(parameter.type, inner);
    return isHarmless || typed.length > 0 ? typed : ends('escapes', file, at);
  }

  /** `T`, `T[]` or `MaybeArray<T>`, where nothing is asked of `T`. */
  private isGeneric(type: TypeFacts | undefined): boolean {
    if (type?.kind === 'array') return this.isGeneric(type.element);
    const target = type?.kind === 'reference' ? this.model.symbols.of(type.name) : undefined;
    const declared = target?.kind === 'binding' ? target.binding.declaredType : undefined;
    if (declared?.kind === 'parameter') return declared.type === undefined;
    const parts =
      declared?.type?.kind === 'union' && type?.kind === 'reference' ? [...declared.type.parts, ...type.args] : [];
    return parts.length > 0 && parts.every((part) => this.isGeneric(part));
  }

  /**
   * A package's function that knows nothing of `T` cannot build one. It can return it, or put it into another argument,
   * as `distinctAdd(list, Job)` does. That is not followed, so it passes only for a class with no optional parameter to displace.
   */
  private givenToGeneric(functions: FunctionFacts[], call: CallExpr, index: number, path: Path): Step[] {
    const { file, args, callee } = call;
    const isMethod = callee.kind === 'member' && functions.some(({ member }) => member && !member.isStatic);
    if (isMethod || args.some(({ kind }) => kind === 'function') || (args.length > 1 && this.types.hasTrailing))
      return ends('escapes', file, args[index]);
    if (functions.every(({ returnType }) => returnType?.kind === 'keyword' && returnType.name === 'void')) return [];
    return [path, inItem(path), [ANY, ...path]].flatMap((inner) => gives(file, call, inner));
  }

  /** A container takes a class as a token, or builds it from its parameters, unless it is told to hand it out. */
  private givenToContainer(
    container: Container,
    origin: External | undefined,
    call: CallExpr,
    index: number,
    path: Path,
  ): Step[] {
    const { file, args, name } = call;
    const handsOut = [name, origin?.path ?? ''].some((each) => container.registering.handsOut?.[each] === index);
    if (handsOut || path.some((key) => VALUE_KEYS.has(key))) return ends('provided', file, args[index]);
    // `decorate(inject(Clock), Job, 0)`
    if (name === 'decorate' && args[2]?.kind === 'literal' && typeof args[2].value === 'number')
      return ends('described', file, call);
    return [];
  }

  /** A companion's parameter may be a `new () => T`. The container's own functions take any class. */
  private needsFixedParameters(
    container: Container,
    origin: External,
    call: CallExpr,
    index: number,
    path: Path,
  ): boolean {
    const name = packageNameOf(origin.module);
    if (familyOfPackage(name)!.packages.includes(name)) return false;
    const declared = declaredParameterTypes(this.model, call, index);
    if (declared.length > 0) return this.types.areAllFixed(declared, path);
    return path.length === 0 && call.kind === 'new' && container.registering.takesNoParameters?.[origin.path] === index;
  }

  /** The container of `bind(Job).toSelf()`, `toService(Job)` or `unbind(Job)`, also where no type says what `bind` is. */
  private registeringWith({ file, start }: CallExpr): Container | undefined {
    const registrations = this.model.get(Registrations);
    const token = classToken(this.wired.facts);
    return [
      ...registrations.ofClass(this.wired),
      ...registrations.ofToken(token),
      ...registrations.aliasesOf(token),
      ...registrations.index().removals,
    ].find((each) => each.file === file && each.start === start && !each.isDeclared)?.container;
  }

  /** A container's `ServiceIdentifier<T>` or `InjectionToken<T>`, which cannot be called with `new`. */
  private isToken(type: TypeFacts | undefined): boolean {
    const named = this.model.types.instance(type);
    return (
      named?.kind === 'external' &&
      TOKEN_TYPES.test(named.path) &&
      this.model.decorators.containerOf(named) !== undefined
    );
  }

  private isTestFunction({ name, file }: CallExpr, functions: FunctionFacts[] | undefined): boolean {
    const { model } = this;
    return (
      TEST_FUNCTIONS.test(name) && model.isTest(file) && !functions?.some((fn) => model.project.isSource(fn.file.path))
    );
  }
}

function parameterAt(fn: FunctionFacts, index: number): ParameterFacts | undefined {
  const parameters = fn.parameters.filter(({ name }) => name !== 'this');
  return parameters.at(index) ?? parameters.find(({ isRest }) => isRest);
}
