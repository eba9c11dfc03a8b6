// What a container injects into a class, with what the class inherits.
import { type InjectionPoint, type WiredClass, isEffective } from '../model/classes';
import type { Container } from '../containers/description';
import type { Request } from '../containers/requests';
import type { Model } from '../model/model';

export interface Injection {
  /** It may be declared in an ancestor. */
  point: InjectionPoint;
  /** What is really asked for, which inheritance can make differ from `point.request`. */
  request: Request;
}

export function readInjections(model: Model, container: Container, wired: WiredClass): Injection[] {
  const { hierarchy } = model;
  const shape = hierarchy.shapeOf(wired);
  const injections: Injection[] = [];
  const optionalIndexes = optionalInBase(model, container, wired);
  for (const [index, argument] of (container.argumentsFor(shape) ?? []).entries()) {
    if (typeof argument === 'string') continue;
    const point = hierarchy.pointOf(argument.from);
    if (!point) continue;
    const { request, owner } = point;
    const { byType } = argument;
    const optional = argument.optional || optionalIndexes.includes(index);
    const areTypesReplaced = owner.marking.replacesTypes || wired.marking.replacesTypes;
    if (byType && (request.by !== 'type' || areTypesReplaced || mayInheritToken(model, point)))
      injections.push({ point, request: { by: 'opaque', token: undefined, optional } });
    else if (optional === (request.optional ?? false)) injections.push({ point, request });
    else injections.push({ point, request: { ...request, optional } });
  }
  const members = new Map<string, InjectionPoint>();
  hierarchy.lineage(wired).forEach((each, depth) => {
    for (const point of each.members) {
      if (point.parameter || !isEffective(point)) continue;
      if (depth > 0 && point.form !== 'function' && container.inheritsMembers?.(shape, depth) === false) continue;
      if (!members.has(point.name) || container.redeclared === 'base-wins') members.set(point.name, point);
    }
  });
  for (const point of members.values()) injections.push({ point, request: point.request });
  return injections;
}

/** `class Guard extends AuthGuard('jwt')` inherits an `@Optional()` for its first parameter, from code that is not read. */
function optionalInBase({ hierarchy, values }: Model, { optionalInBases }: Container, wired: WiredClass): number[] {
  const written = optionalInBases && hierarchy.lineage(wired).at(-1)!.facts.base;
  if (!written) return [];
  const value = values.value(written);
  const base = value.kind === 'result' ? value.callee : value;
  return (base.kind === 'external' && optionalInBases[`${base.module}:${base.path}`]) || [];
}

/** A parameter that is handed to a base which cannot be read may get the base's token at its index. */
function mayInheritToken({ hierarchy }: Model, { owner, member, parameter }: InjectionPoint): boolean {
  const isForwarded = member.superCalls.some(({ args }) =>
    args.some((arg) => arg.kind === 'name' && arg.binding === parameter?.binding),
  );
  return isForwarded && !hierarchy.isFullyKnown(owner);
}
