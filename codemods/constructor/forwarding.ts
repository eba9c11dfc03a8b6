// How a subclass's constructor supplies its parent's.
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import { Registrations } from '../../wiring/graph/registrations';
import type { Model } from '../../wiring/model/model';
import type { CallExpr } from '../../wiring/syntax/facts';
import { type Blocker, blocked } from '../verdicts/blocker';
import { plainText } from '../print/portable';
import type { Move } from './move';
import { ClassUses } from '../../wiring/analysis/class-uses';
import { type Slot, isMove } from './slots';
import type { Arrival } from './slot-tokens';

/** The slot that hands a parent's new parameter its value: a member injected again, an equal parameter, or a new one. */
export function carrier(
  model: Model,
  wired: WiredClass,
  slot: Slot,
  added: Slot[],
  known: Slot[],
  receivesSame: (other: Slot) => boolean,
): Slot | Blocker {
  const move = slot.origin as Move;
  const again = added.find(
    ({ origin, role }) => role === 'own' && move.point && (origin as Move).point && origin.name === move.name,
  );
  if (again) return again;
  const registrations = move.request.token ? model.get(Registrations).ofToken(move.request.token) : [];
  const isShared = registrations.length > 0 && registrations.every(({ scope }) => scope === 'singleton');
  const typeText = ({ type }: Slot): string | undefined => type && plainText(type.code);
  const written = known.filter(({ role }) => role === 'written');
  const pointOf = ({ origin }: Slot): InjectionPoint => origin as InjectionPoint;
  const initializerOf = ({ origin }: Slot): unknown => (isMove(origin) ? origin.field : origin.parameter)?.initializer;
  const isEqual = (each: Slot): boolean =>
    each.isOmissible === slot.isOmissible &&
    !initializerOf(each) &&
    !(each.role === 'written' && pointOf(each).parameter!.binding.assigned) &&
    typeText(each) === typeText(slot) &&
    receivesSame(each);
  const equal = isShared ? [...written, ...added].find(isEqual) : undefined;
  const namesake = written.find((each) => each.name === move.target && pointOf(each).parameter!.isProperty);
  if (!namesake || namesake === equal) return equal ?? slot;
  const message = `${wired.name} has a parameter property ${move.target}, which the injection overwrites today.`;
  return blocked('redeclared', message, wired.file, pointOf(namesake));
}

/** The `new` and `super` calls that run the constructor which a class without one inherits. */
export function callsOfInherited(model: Model, wired: WiredClass): CallExpr[] {
  const heirs = [wired];
  for (const each of heirs) if (each === wired || !each.facts.ctor) heirs.push(...model.hierarchy.childrenOf(each));
  return heirs.flatMap(
    (each) =>
      each.facts.ctor?.superCalls ??
      model
        .get(ClassUses)
        .of(each)
        .flatMap(({ call }) => call ?? []),
  );
}

/** A new constructor leaves out an inherited optional parameter that nobody fills. */
export function withoutUnused(
  model: Model,
  wired: WiredClass,
  slots: Slot[],
  expected: (slot: Slot) => Arrival,
): Slot[] {
  const needed = slots.findLastIndex((slot) => !slot.isOmissible || expected(slot) !== 'nothing') + 1;
  if (needed === slots.length) return slots;
  const counts = callsOfInherited(model, wired).map(({ args }) =>
    args.some(({ kind }) => kind === 'spread') ? slots.length : args.length,
  );
  return slots.slice(0, Math.max(needed, ...counts));
}

/** For each of the parent's parameters, the slot whose value it gets. */
export function parentOrder(
  wired: WiredClass,
  above: Slot[],
  passes: (Slot | undefined)[],
  known: Slot[],
): (Slot | undefined)[] {
  const args = wired.facts.ctor?.superCalls[0]?.args;
  if (!args) return passes;
  const passedAs = (index: number): Slot | undefined => {
    const arg = args.at(index);
    return known.find(
      ({ origin }) => arg?.kind === 'name' && arg.binding === (origin as InjectionPoint).parameter!.binding,
    );
  };
  let index = 0;
  return above.length > 0
    ? above.map((slot, at) => (slot.isNew ? passes[at] : passedAs(index++)))
    : args.map((_, at) => passedAs(at));
}
