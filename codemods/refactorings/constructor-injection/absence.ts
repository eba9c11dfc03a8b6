// Providers that may give `null` or `undefined`, which a member and a parameter take differently.
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Request } from '../../../wiring/containers/requests';
import { Graph } from '../../../wiring/graph/graph';
import { type Registration, Registrations } from '../../../wiring/graph/registrations';
import { rootBinding } from '../../../wiring/link/types';
import { type Value, optionsOf } from '../../../wiring/link/values';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import type { Binding, Expr, FileFacts, FunctionFacts, TypeFacts } from '../../../wiring/syntax/facts';
import type { Weigh } from '../../verdicts/assumptions';
import { type Blocker, blocked, doubt } from '../../verdicts/blocker';
import { append, firstOf } from '../../../wiring/util/collections';
import { isType, treeOf } from '../../../wiring/syntax/tree';
import type { Move } from '../../constructor/move';

type Absent = null | undefined;

/** A token's registrations, and those that its aliases stand for. */
function sourcesOf(model: Model, { token }: Request): Registration[] {
  const registrations = model.get(Registrations);
  const sources = new Set(token ? registrations.ofToken(token) : []);
  for (const { kind, needs } of sources)
    if (kind === 'alias') for (const next of needs.flatMap((each) => registrations.ofToken(each))) sources.add(next);
  return [...sources];
}

function providedBy(model: Model, { kind, value }: Registration): Value[] {
  const isCalled = kind === 'factory' && value?.kind === 'function';
  return (
    isCalled ? value.fn.returns.map((expr) => model.values.value(expr, value.frame)) : value ? [value] : []
  ).flatMap(optionsOf);
}

/** Whether a type, or what it promises, lists this value. It follows aliases, and fills in their parameters. */
function admits(model: Model, first: TypeFacts | undefined, absent: Absent): boolean {
  const types = new Set([first]);
  const given = new Map<Binding, TypeFacts[]>();
  for (const type of types) {
    if (type?.kind === 'keyword' && type.name === String(absent)) return true;
    if (type?.kind === 'union') type.parts.forEach((part) => types.add(part));
    if (type?.kind !== 'reference') continue;
    const target = model.symbols.of(type.name);
    if (target.kind === 'external' && target.path === 'Promise') types.add(type.args[0]);
    if (target.kind !== 'binding') continue;
    given.get(target.binding)?.forEach((arg) => types.add(arg));
    const alias = target.binding.declaredType;
    if (alias?.kind !== 'alias') continue;
    alias.parameters.forEach((parameter, index) => append(given, parameter, type.args[index]));
    types.add(alias.type);
  }
  return false;
}

/** By the declared type of what it names or calls, or else by what that function returns. */
function mayBe(
  model: Model,
  expr: Expr,
  absent: Absent,
  file?: FileFacts,
  answers = new Map<FunctionFacts, boolean>(),
): boolean {
  if (expr.kind === 'literal') return expr.value === absent;
  if (expr.kind === 'choice') {
    const options = expr.options.filter((option) => mayBe(model, option, absent, file, answers));
    // `a ?? b` and `a || b` drop an absent `a`.
    const dropsFirst = options.length > 0 && file && isType(treeOf(file).at(expr), 'LogicalExpression');
    return options.some((option) => !dropsFirst || option !== expr.options[0]);
  }
  if (expr.kind !== 'call') return admits(model, model.types.declarationOf(expr)?.type, absent);
  const fn = model.types.functionBehind(expr);
  if (fn?.returnType) return admits(model, fn.returnType, absent);
  if (!fn) return false;
  if (!answers.has(fn)) {
    // A recursive call adds nothing to what the other returns give.
    answers.set(fn, false);
    answers.set(
      fn,
      fn.returns.some((returned) => mayBe(model, returned, absent, fn.file, answers)),
    );
  }
  return answers.get(fn)!;
}

/** The `T` of a `FactoryProvider<T>` that the factory is written in. */
function typesAround({ file, start }: FunctionFacts): TypeFacts[] {
  return file.typedValues.flatMap(({ type, value }) =>
    type.kind === 'reference' && value.kind === 'object' && contains(value, start) ? type.args : [],
  );
}

/** A member's type, and where that is a type parameter, what subclasses fill in. */
function typesOf({ hierarchy }: Model, { type, owner }: InjectionPoint): (TypeFacts | undefined)[] {
  const named = type?.kind === 'reference' ? rootBinding(type.name) : undefined;
  if (!owner.facts.typeParameters.some(({ binding }) => binding === named)) return [type];
  return hierarchy.descendants(owner).flatMap(({ facts }) => facts.baseTypeArgs);
}

/** Whether the source shows that a provider may give this, as a value or by a declared type. */
function mayProvide(model: Model, registration: Registration, absent: Absent): boolean {
  const { kind, value } = registration;
  const factory = kind === 'factory' && value?.kind === 'function' ? value.fn : undefined;
  const stated = factory ? [factory.returnType, ...typesAround(factory)] : [];
  if (stated.some((type) => admits(model, type, absent))) return true;
  if (factory?.returns.some((expr) => mayBe(model, expr, absent, factory.file))) return true;
  return providedBy(model, registration).some((option) => {
    if (option.kind === 'external') return absent === undefined && option.path.startsWith('process.env.');
    if (option.kind === 'unknown')
      return kind === 'value' && option.from !== undefined && mayBe(model, option.from, absent);
    return option.kind === 'literal' && option.value === absent;
  });
}

/** Whether a provider computes its value, so that nothing rules out `null`. */
export function isComputed(model: Model, request: Request): boolean {
  const isOpen = (value: Value): boolean =>
    value.kind === 'result'
      ? value.call.kind !== 'new'
      : value.kind === 'literal'
        ? value.value === undefined
        : value.kind === 'unknown' || value.kind === 'parameter';
  const known = sourcesOf(model, request);
  const possible = known.length > 0 || request.token?.class ? known : model.get(Registrations).index().computed;
  return possible.some((each) => each.kind !== 'class' && providedBy(model, each).some(isOpen));
}

function mayBeScoped(model: Model, owner: WiredClass): boolean {
  return [owner, ...model.hierarchy.descendants(owner)]
    .flatMap((wired) => model.get(Registrations).ofClass(wired))
    .some((registration) => model.get(Graph).scopeOf(registration) !== 'singleton');
}

function mayBeMissing(model: Model, { container, request }: Move): boolean {
  if (container.registering.whenMissing !== 'never-throws') return request.optional ?? false;
  return !request.token?.class && sourcesOf(model, request).length === 0;
}

export function absenceBlocker(model: Model, move: Move, weigh: Weigh): Blocker | undefined {
  const { parameterDiffers, label } = move.container;
  if (!move.point) return undefined;
  if (parameterDiffers.includes('missing-per-request') && move.request.optional && mayBeScoped(model, move.owner)) {
    return blocked(
      'absent-value',
      `This version of ${label} may fail on a missing optional parameter when it builds a class for each request.`,
    );
  }
  const hasDefault = move.point.member.initializer !== undefined;
  if (parameterDiffers.includes('missing') && hasDefault && mayBeMissing(model, move)) {
    return blocked(
      'absent-value',
      `This version of ${label} overwrites the default of a missing member with undefined, and a parameter would keep it.`,
    );
  }
  const expects = (absent: Absent): boolean =>
    typesOf(model, move.point!).some((type) => admits(model, type, absent)) && isComputed(model, move.request);
  return firstOf(sourcesOf(model, move.request), (registration) => {
    // Where only the member's type admits the value, no provider is seen to give it.
    const differs = (absent: Absent, admitted: Absent[], message: string): Blocker | undefined => {
      const blocker = blocked('absent-value', message, registration.file, registration);
      if (mayProvide(model, registration, absent)) return blocker;
      return admitted.some(expects) ? weigh(doubt(blocker)) : undefined;
    };
    const passesNull = `Its provider may give null, which ${label} passes to a parameter and never assigns to a member.`;
    const keepsDefault =
      "Its provider may give undefined, which overwrites a member's default and leaves a parameter's.";
    return (
      (parameterDiffers.includes('null') && move.delivery !== 'fallback'
        ? differs(null, [null, undefined], passesNull)
        : undefined) ??
      (parameterDiffers.includes('undefined') && hasDefault ? differs(undefined, [undefined], keepsDefault) : undefined)
    );
  });
}
