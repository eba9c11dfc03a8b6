import { type InjectionPoint, type WiredClass, isEffective } from '../../../wiring/model/classes';
import type { Container } from '../../../wiring/containers/description';
import { ownMember } from '../../../wiring/link/types';
import type { Model } from '../../../wiring/model/model';
import type { Weigh } from '../../verdicts/assumptions';
import { type Blocker, blocked, doubt } from '../../verdicts/blocker';
import { BuildOrder } from '../../constructor/build-order';
import { isOnlyBuiltByTests } from '../../constructor/class-checks';
import { becauseFieldsAreDefined, mayDefineFields } from '../../constructor/toolchain';

/** The injections of the same member in related classes, which must move together with it. */
export function redeclarations(
  model: Model,
  point: InjectionPoint,
  container: Container,
  weigh: Weigh,
): InjectionPoint[] | Blocker {
  const { hierarchy } = model;
  const { owner, name } = point;
  const ancestors = hierarchy.ancestors(owner);
  const descendants = hierarchy.descendants(owner);
  if (
    point.member.isOverride &&
    !hierarchy.isFullyKnown(owner) &&
    !ancestors.some(({ facts }) => ownMember(facts, name))
  ) {
    const message = 'It overrides a member of a base class that cannot be read, and that class may inject it too.';
    const blocker = weigh(doubt(blocked('unreadable-base', message)));
    if (blocker) return blocker;
  }
  const injections: InjectionPoint[] = [];
  for (const other of [...ancestors, ...descendants]) {
    const declaration = ownMember(other.facts, name);
    if (!declaration) continue;
    const conflict = (what: string): Blocker =>
      blocked('redeclared', `${other.name} ${what}.`, other.file, declaration.nameRange);
    const injection = other.members.find(
      (each) => each.name === name && !each.parameter && each.injected && isEffective(each),
    );
    const isField = 'kind' in declaration && declaration.kind === 'field';
    if (injection) {
      if (other.isLibrary)
        return conflict(`injects ${name} too, from a library, and its injection would overwrite the parameter`);
      if (!canMoveTogether(point, injection, container, descendants))
        return conflict(`injects ${name} too, and parameters would not give the same value`);
      const overridden = ancestors.includes(other) ? injection : point;
      const actor =
        container.redeclared === 'resolves-both' && model.get(BuildOrder).builtOnlyFor(overridden, container);
      if (actor)
        return conflict(`injects ${name} too. Today ${actor.name} is built for the one that loses, with side effects`);
      injections.push(injection);
    } else if (ancestors.includes(other)) {
      const hasValue = !('kind' in declaration) || declaration.initializer !== undefined || other.isLibrary;
      if ('kind' in declaration && !isField && !declaration.isAbstract)
        return conflict(`declares ${name} as an accessor or method`);
      if (hasValue && point.request.optional)
        return conflict(`gives ${name} a value that an absent parameter would overwrite`);
    } else if (!isOnlyBuiltByTests(model, other)) {
      // A parameter property of the same name is judged with the subclass's constructor.
      if (!('kind' in declaration)) continue;
      const overwrites = conflict(
        `declares ${name} again. Today the injection overwrites that; after the move, it would overwrite the parameter`,
      );
      if (!isField || declaration.initializer) return overwrites;
      if (!declaration.isDeclared && !declaration.isAbstract && mayDefineFields(model, other.file))
        return becauseFieldsAreDefined(model, other.file, overwrites);
    }
  }
  return injections;
}

function canMoveTogether(
  a: InjectionPoint,
  b: InjectionPoint,
  container: Container,
  descendants: WiredClass[],
): boolean {
  if (container.redeclared === 'base-wins' || container.memberTiming === 'on-read') return false;
  // Where the subclass's token is absent, the base's may still be injected.
  if (a.request.optional && (!a.request.token || a.request.token.key !== b.request.token?.key)) return false;
  if (descendants.some(({ marking }) => marking.inherits?.levels === 'all')) return false;
  return (
    [a, b].every(({ form, member }) => form === 'field' && !member.initializer) &&
    a.request.optional === b.request.optional
  );
}
