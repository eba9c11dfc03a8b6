// Checks that depend on what the container would provide for a move.
import type { WiredClass } from '../../../wiring/model/classes';
import { Registrations, type Registration } from '../../../wiring/graph/registrations';
import type { Value } from '../../../wiring/link/values';
import type { Model } from '../../../wiring/model/model';
import type { CallExpr } from '../../../wiring/syntax/facts';
import type { Weigh } from '../../verdicts/assumptions';
import { type Blocker, blocked, doubt } from '../../verdicts/blocker';
import { firstOf } from '../../../wiring/util/collections';
import { LoadOrder } from '../../../wiring/analysis/load-order';
import { usesMember } from '../../../wiring/syntax/occurrences';
import { absenceBlocker } from './absence';
import type { Move } from '../../constructor/move';
import { orderBlocker } from './order';

const STARTS = /^(load|bootstrap|listen|inject|invoke)$/;

export function providerBlocker(model: Model, move: Move, weigh: Weigh = (blocker) => blocker): Blocker | undefined {
  const { token } = move.request;
  const registrations = token ? model.get(Registrations).ofToken(token) : [];
  return (
    absenceBlocker(model, move, weigh) ??
    firstOf(registrations, (registration) => formBlocker(model, move, registration, weigh)) ??
    fallbackTypeBlocker(model, move) ??
    orderBlocker(model, move)
  );
}

/** A call registers when it runs, which in a method, or after the container has started, may be at any time. */
function mayFollowStart(model: Model, { isDeclared, root, file, start }: Registration): boolean {
  if (isDeclared || model.isTest(file)) return false;
  const starts = ({ name, fn, end }: CallExpr): boolean => STARTS.test(name) && fn === root && end <= start;
  return root?.member !== undefined || file.calls.some(starts);
}

function formBlocker(
  model: Model,
  { container, owner, point }: Move,
  registration: Registration,
  weigh: Weigh,
): Blocker | undefined {
  const { label } = container;
  const at = (reason: Blocker['reason'], message: string): Blocker =>
    blocked(reason, message, registration.file, registration);
  const { value, when } = registration;
  // As in `when((request) => request.target.name.equals('db'))`.
  const readsName = (code: Value | undefined): boolean =>
    code?.kind === 'function' && ['target', 'name'].every((member) => usesMember(code.fn.file, member, code.fn));
  if (readsName(value) || (when?.kind === 'unknown' && (readsName(when.test) || when.test?.kind === 'unknown'))) {
    return at('no-constructor-form', "Its provider may read the member's name, which a parameter does not have.");
  }
  const isLazy = container.memberTiming === 'on-read' && point !== undefined;
  if (registration.kind === 'factory' && (container.parameterDiffers.includes('factory') || isLazy)) {
    return at('no-constructor-form', `A factory provides it, and ${label} treats that differently for a parameter.`);
  }
  if (isLazy && mayFollowStart(model, registration)) {
    const message = 'It may be registered after the class is built, which is too late for a parameter.';
    const late = weigh(doubt(at('no-constructor-form', message)));
    if (late) return late;
  }
  if (registration.kind !== 'class' || registration.scope === 'singleton') return undefined;
  if (isLazy)
    return at(
      'no-constructor-form',
      `It is not a singleton, and ${label} resolves a field on first use but a parameter at once.`,
    );
  const family =
    container.parameterDiffers.includes('request-scoped') && registration.scope === 'request'
      ? model.hierarchy.withDescendants(owner)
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
  if (!container.parameterDiffers.includes('undefined-token') || !point?.tokenExpr || !request.token || request.forward)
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
