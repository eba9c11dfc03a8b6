// Providers that may give `null` or `undefined`, which a member and a parameter take differently.
import type { InjectionPoint } from '../../../wiring/model/classes';
import type { Request } from '../../../wiring/containers/requests';
import { type Registration, Registrations } from '../../../wiring/graph/registrations';
import { rootBinding } from '../../../wiring/link/types';
import { type Value, optionsOf } from '../../../wiring/link/values';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import type { Expr, FunctionFacts, TypeFacts } from '../../../wiring/syntax/facts';
import { type Blocker, blocked } from '../../verdicts/blocker';
import { firstOf } from '../../../wiring/util/collections';
import type { Move } from '../../constructor/move';

type Absent = null | undefined;

const MAX_DEPTH = 5;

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

/** Whether a type, or what it promises, lists this value. It follows aliases. */
function admits(model: Model, type: TypeFacts | undefined, absent: Absent, depth = 0): boolean {
  const within = (part: TypeFacts | undefined): boolean => admits(model, part, absent, depth + 1);
  if (!type || depth > MAX_DEPTH) return false;
  if (type.kind === 'keyword') return type.name === String(absent);
  if (type.kind !== 'reference') return type.kind === 'union' && type.parts.some(within);
  const target = model.symbols.of(type.name);
  if (target.kind === 'external') return target.path === 'Promise' && within(type.args[0]);
  const declared = target.kind === 'binding' ? target.binding.declaredType : undefined;
  return declared?.kind === 'alias' && within(declared.type);
}

/** By the declared type of what it names or calls, or else by what that function returns. */
function mayBe(model: Model, expr: Expr, absent: Absent, depth = 0): boolean {
  if (expr.kind === 'literal') return expr.value === absent;
  // `a ?? b` and `a || b` drop an absent `a`, and are not told apart from a conditional.
  if (expr.kind === 'choice')
    return (
      expr.options.some((option) => option.kind === 'literal' && option.value === absent) ||
      mayBe(model, expr.options.at(-1)!, absent, depth)
    );
  if (expr.kind !== 'call') return admits(model, model.types.declarationOf(expr)?.type, absent);
  const fn = depth < MAX_DEPTH ? model.types.functionBehind(expr) : undefined;
  if (fn?.returnType) return admits(model, fn.returnType, absent);
  return fn?.returns.some((returned) => mayBe(model, returned, absent, depth + 1)) ?? false;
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
  if (factory?.returns.some((expr) => mayBe(model, expr, absent))) return true;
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

export function absenceBlocker(model: Model, move: Move): Blocker | undefined {
  const { parameterDiffers, label } = move.container;
  if (!move.point) return undefined;
  const hasDefault = move.point.member.initializer !== undefined;
  if (parameterDiffers.includes('missing') && hasDefault && move.request.optional) {
    return blocked(
      'absent-value',
      `This version of ${label} overwrites the default of a missing optional member with undefined, and a parameter would keep it.`,
    );
  }
  const expects = (absent: Absent): boolean =>
    typesOf(model, move.point!).some((type) => admits(model, type, absent)) && isComputed(model, move.request);
  return firstOf(sourcesOf(model, move.request), (registration) => {
    const { file } = registration;
    if (
      parameterDiffers.includes('null') &&
      move.delivery !== 'fallback' &&
      (mayProvide(model, registration, null) || expects(null) || expects(undefined))
    ) {
      return blocked(
        'absent-value',
        `Its provider may give null, which ${label} passes to a parameter and never assigns to a member.`,
        file,
        registration,
      );
    }
    const mayBeUndefined = (): boolean => mayProvide(model, registration, undefined) || expects(undefined);
    if (parameterDiffers.includes('undefined') && hasDefault && mayBeUndefined()) {
      return blocked(
        'absent-value',
        "Its provider may give undefined, which overwrites a member's default and leaves a parameter's.",
        file,
        registration,
      );
    }
    return undefined;
  });
}
