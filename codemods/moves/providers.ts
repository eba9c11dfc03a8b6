// Checks that depend on what the container would provide for a move.
import type { WiredClass } from '../../wiring/classes';
import type { Request } from '../../wiring/containers/description';
import { Registrations, type Registration } from '../../wiring/graph/registrations';
import { isNullish } from '../../wiring/link/types';
import { type Value, optionsOf } from '../../wiring/link/values';
import type { Model } from '../../wiring/model';
import type { CallExpr, Expr, TypeFacts } from '../../wiring/syntax/facts';
import { type Blocker, blocked, firstOf } from '../blocker';
import { LoadOrder } from '../code/load-order';
import { textOf } from '../text/trivia';
import type { Move } from './move';
import { orderBlocker } from './order';

const STARTS = /^(load|bootstrap|listen|inject|invoke)$/;

export function providerBlocker(model: Model, move: Move): Blocker | undefined {
  const { token } = move.request;
  const registrations = token ? model.get(Registrations).ofToken(token) : [];
  return (
    absenceBlocker(model, move, registrations) ??
    firstOf(registrations, (registration) => formBlocker(model, move, registration)) ??
    fallbackTypeBlocker(model, move) ??
    orderBlocker(model, move)
  );
}

function providedBy(model: Model, { kind, value }: Registration): Value[] {
  const isCalled = kind === 'factory' && value?.kind === 'function';
  return (
    isCalled ? value.fn.returns.map((expr) => model.values.value(expr, value.frame)) : value ? [value] : []
  ).flatMap(optionsOf);
}

/** Whether the source shows that a provider may give this, as a value or by a declared type. */
function mayProvide(model: Model, registration: Registration, absent: null | undefined): boolean {
  const admits = (type: TypeFacts | undefined): boolean => {
    if (type?.kind === 'reference')
      return type.args.length === 1 && 'name' in type.name && type.name.name === 'Promise' && admits(type.args[0]);
    return type?.kind === 'union' && type.parts.some((part) => part.kind === 'keyword' && part.name === String(absent));
  };
  const typeOf = (expr: Expr): TypeFacts | undefined =>
    expr.kind === 'call' ? model.types.functionBehind(expr)?.returnType : model.types.declarationOf(expr)?.type;
  const { kind, value } = registration;
  const factory = kind === 'factory' && value?.kind === 'function' ? value.fn : undefined;
  if (factory && [factory.returnType, ...factory.returns.map(typeOf)].some(admits)) return true;
  return providedBy(model, registration).some((option) =>
    option.kind === 'external'
      ? absent === undefined && option.path.startsWith('process.env.')
      : option.kind === 'literal' && option.value === absent,
  );
}

/** Whether a provider computes its value, so that nothing rules out `null`. */
export function isComputed(model: Model, { token }: Request): boolean {
  const isOpen = (value: Value): boolean =>
    value.kind === 'result'
      ? value.call.kind !== 'new'
      : value.kind === 'literal'
        ? value.value === undefined
        : value.kind === 'unknown' || value.kind === 'parameter';
  const registrations = model.get(Registrations);
  const known = token ? registrations.ofToken(token) : [];
  const possible = known.length > 0 || token?.class ? known : registrations.index().computed;
  return possible.some((each) => each.kind !== 'class' && providedBy(model, each).some(isOpen));
}

function absenceBlocker(model: Model, move: Move, registrations: Registration[]): Blocker | undefined {
  const { absence, label } = move.container;
  if (!move.point) return undefined;
  const hasDefault = move.point.member.initializer !== undefined;
  if (absence.missingOverwritesDefault && hasDefault && move.request.optional) {
    return blocked(
      'absent-value',
      `This version of ${label} overwrites the default of a missing optional member with undefined, and a parameter would keep it.`,
    );
  }
  const { type } = move.point;
  const expectsAbsence = (): boolean =>
    type?.kind === 'union' && type.parts.some(isNullish) && isComputed(model, move.request);
  return firstOf(registrations, (registration) => {
    const { file } = registration;
    if (
      absence.nullSkipsMember &&
      move.delivery !== 'fallback' &&
      (mayProvide(model, registration, null) || expectsAbsence())
    ) {
      return blocked(
        'absent-value',
        `Its provider may give null, which ${label} passes to a parameter and never assigns to a member.`,
        file,
        registration,
      );
    }
    const mayBeUndefined = (): boolean =>
      mayProvide(model, registration, undefined) ||
      (move.point!.type?.kind === 'union' && move.type!.admitsUndefined && isComputed(model, move.request));
    if (absence.undefinedOverwritesDefault && hasDefault && mayBeUndefined()) {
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

/** A call registers when it runs, which in a method, or after the container has started, may be at any time. */
function mayFollowStart(model: Model, { isDeclared, root, file, start }: Registration): boolean {
  if (isDeclared || model.isTest(file)) return false;
  const starts = ({ name, fn, end }: CallExpr): boolean => STARTS.test(name) && fn === root && end <= start;
  return root?.member !== undefined || file.calls.some(starts);
}

function formBlocker(model: Model, { container, owner, point }: Move, registration: Registration): Blocker | undefined {
  const { label } = container;
  const at = (reason: Blocker['reason'], message: string): Blocker =>
    blocked(reason, message, registration.file, registration);
  const { value, when } = registration;
  const readsName = (code: Value | undefined): boolean =>
    code?.kind === 'function' && /\btarget\??\.name\b/.test(textOf(code.fn.file, code.fn));
  if (readsName(value) || (when?.kind === 'unknown' && readsName(when.test))) {
    return at('no-constructor-form', "Its provider reads the member's name, which a parameter does not have.");
  }
  const isLazy = container.memberTiming === 'on-read' && point !== undefined;
  if (registration.kind === 'factory' && (container.parametersSkipFactories || isLazy)) {
    return at('no-constructor-form', `A factory provides it, and ${label} treats that differently for a parameter.`);
  }
  if (isLazy && mayFollowStart(model, registration))
    return at(
      'no-constructor-form',
      'It may be registered after the class is built, which is too late for a parameter.',
    );
  if (registration.kind !== 'class' || registration.scope === 'singleton') return undefined;
  if (isLazy)
    return at(
      'no-constructor-form',
      `It is not a singleton, and ${label} resolves a field on first use but a parameter at once.`,
    );
  const family =
    container.parametersSkipScopeCheck && registration.scope === 'request'
      ? [owner, ...model.hierarchy.descendants(owner)]
      : [];
  const mayBeSingleton = (wired: WiredClass): boolean => {
    const bound = model.get(Registrations).ofClass(wired);
    const scopes = wired.marking.scope ? [wired.marking.scope] : bound.map(({ scope }) => scope);
    return scopes.includes('singleton') || scopes.includes('unknown');
  };
  return family.some(mayBeSingleton)
    ? at(
        'no-constructor-form',
        `It may be request-scoped in a singleton, which ${label} checks on a member and lets pass on a parameter.`,
      )
    : undefined;
}

/** In an import cycle a token may still be undefined when the decorator runs, and a member then falls back to its type. */
function fallbackTypeBlocker(model: Model, { container, point, request, owner }: Move): Blocker | undefined {
  if (!container.absence.undefinedTokenMeansType || !point?.tokenExpr || !request.token || request.forward)
    return undefined;
  const type = model.types.runtimeType(point.type, true);
  if (
    type.kind !== 'class' ||
    type.token.key === request.token.key ||
    model.get(Registrations).ofToken(type.token).length === 0
  )
    return undefined;
  return model.get(LoadOrder).mayBeUndefined(owner.file, point.tokenExpr)
    ? blocked(
        'import-cycle',
        `Its token comes through an import cycle. Where that leaves it undefined, ${container.label} injects a member by its type but fails on a parameter.`,
      )
    : undefined;
}
