// What a planned parameter asks the container for, and the token that it gains where that is the wrong thing.
import { toolchainOf } from '../../wiring/analysis/toolchain';
import type { Container } from '../../wiring/containers/description';
import type { Request } from '../../wiring/containers/requests';
import type { ParameterShape } from '../../wiring/containers/shapes';
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { containerDecorator, injectDecorator } from '../print/decorators';
import { type Code, type Part, codeOf } from '../print/portable';
import type { Move } from './move';
import { recordedToday } from './recorded-types';
import { type Slot, isMove, writtenSlot } from './slots';

export type Origin = Move | InjectionPoint;

/** What arrives at a parameter: what `origin` asks for, by its decorator or by its declared type. */
export type Arrival =
  /** `isRetyped`: it is asked for by a recorded type that is no longer the origin's. */
  { origin: Origin; byType: boolean; optional: boolean; isRetyped?: boolean } | 'nothing' | 'container';

/** The parameter that a slot would be written as. */
export function slotShape(model: Model, slot: Slot): ParameterShape {
  const { origin, repair, decorators, isOmissible, role } = slot;
  const own: ParameterShape = isMove(origin)
    ? {
        request: origin.request,
        injected: origin.request.by !== 'type' || namesToken(origin),
        decorated: decorators!.length > 0,
        hasDefault: false,
        isRest: false,
      }
    : model.hierarchy.parameterShape(origin);
  const hasDefault =
    role === 'own' && isMove(origin)
      ? origin.delivery === 'property' && origin.field?.initializer !== undefined
      : role === 'written' && own.hasDefault;
  const unmanaged: Request = { by: 'none', token: undefined, unmanaged: true };
  return repair
    ? {
        ...own,
        request: repair.like ? (repair.byType ? own.request : repair.like.request) : unmanaged,
        injected: true,
        decorated: true,
        hasDefault,
      }
    : { ...own, hasDefault: hasDefault && isOmissible };
}

/** Gives a slot the decorator under which it receives what is expected. False where it has one, or can have none. */
export function repairSlot(
  model: Model,
  container: Container,
  slot: Slot,
  expected: Arrival,
  wired: WiredClass,
): boolean {
  if (slot.repair || slotShape(model, slot).injected || wired.facts.isExpression || expected === 'container')
    return false;
  if (slotShape(model, slot).hasDefault && !toolchainOf(model, wired.file).decoratesDefaults) return false;
  const { spelling } = container;
  if (expected === 'nothing') {
    if (spelling.unmanaged)
      slot.repair = {
        decorators: [containerDecorator(container, wired.file, spelling.unmanaged)],
        like: undefined,
      };
  } else if (expected.byType || expected.origin.request.by === 'type') {
    const name = classNameOf(expected.origin);
    if (name && recordedToday(model, expected.origin)?.kind !== 'erased')
      slot.repair = {
        decorators: [injectDecorator(container, wired.file, name, true)],
        like: expected.origin,
        byType: true,
      };
  } else if (!isMove(expected.origin) && slot.decorators?.length === 0) {
    // It receives an ancestor's token by index today, and needs that token once the index changes.
    const { decorators } = writtenSlot(model, expected.origin);
    if (decorators) slot.repair = { decorators, like: expected.origin, byType: false };
  }
  return slot.repair !== undefined;
}

/** Whether a member that is injected by its type still has the decorator that says so. */
function namesToken({ point, decorators }: Move): boolean {
  return decorators.length > 0 && decorators.length === new Set(point?.annotations.map(({ written }) => written)).size;
}

/** The declared class of a by-type injection, as a value. */
function classNameOf(origin: Origin): Code | undefined {
  const point = isMove(origin) ? origin.point : origin;
  const asValue = (part: Part): Part => (typeof part === 'string' ? part : { ...part, isValue: true });
  // A lookup goes by type only where its type is the class that it asked for.
  if (!point) return (origin as Move).type?.code.map(asValue);
  const parts = point.type?.kind === 'union' ? point.type.parts : point.type ? [point.type] : [];
  const [reference, ...others] = parts.filter((part) => part.kind === 'reference');
  return reference && others.length === 0 ? codeOf(point.owner.file, reference.name).map(asValue) : undefined;
}
