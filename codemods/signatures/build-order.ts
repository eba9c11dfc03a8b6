// Parameters are resolved in their order, and ahead of members. That matters where two constructors share a side effect.
import { type InjectionPoint, type WiredClass, isEffective } from '../../wiring/classes';
import { Construction } from '../../wiring/construction';
import type { Container } from '../../wiring/containers/description';
import type { Model } from '../../wiring/model';
import { blocked } from '../blocker';
import { Reach } from '../moves/cycles';
import type { Move } from '../moves/move';
import type { Failure } from './failures';
import { type Slot, isMove } from './slots';
import type { Arrival } from './wiring-check';

const pointOf = ({ origin }: Slot): InjectionPoint | undefined => (isMove(origin) ? origin.point : origin);

/** A class's injected members, in the order in which the container resolves them. */
export function memberOrder(model: Model, wired: WiredClass, { resolvesMembers }: Container): InjectionPoint[] {
  const chain = [wired, ...model.hierarchy.ancestors(wired)];
  const points = (resolvesMembers === 'subclass-first' ? chain : chain.reverse()).flatMap(({ members }) => members);
  return points.filter((point) => !point.parameter && point.form !== 'function' && isEffective(point));
}

export class BuildOrder {
  /** What a constructor acts on, such as `console` or an injected `registry`. */
  private readonly subjectsOf: (wired: WiredClass) => string[];
  /** The classes with such effects that a dependency brings along. */
  private readonly actorsBehind: (point: InjectionPoint) => WiredClass[];
  private readonly hasRivals: () => boolean;

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.subjectsOf = memo.perObject((wired: WiredClass) => {
      const { effects } = model.get(Construction).traceOf(wired);
      const roots = effects
        .filter(({ certain }) => certain)
        .map(({ use, member }) => use.name || member.owner.file.text.slice(use.start, use.end).split(/\W/)[0]);
      return [...new Set(roots)];
    });
    const subjects = model.project.gather(({ classes }) =>
      classes.map(model.classOf).flatMap((wired) => (wired.container ? this.subjectsOf(wired) : [])),
    );
    this.hasRivals = memo.once(() => new Set(subjects()).size < subjects().length);
    const behindClass = memo.perObject((wired: WiredClass) => {
      const built = new Set([wired]);
      for (const each of built) for (const next of model.get(Reach).successors(each)) built.add(next);
      return [...built].filter((each) => this.subjectsOf(each).length > 0);
    });
    this.actorsBehind = memo.perObject((point: InjectionPoint) =>
      model.get(Reach).ofMove({ point, request: point.request }).flatMap(behindClass),
    );
  }

  /** A base's tokens may be resolved past the last parameter and dropped. New parameters would take their indexes. */
  surplusFailure(wired: WiredClass, container: Container, surplus: Arrival[]): Failure | undefined {
    if (container.resolvesMembers === 'at-once') return undefined;
    const [actor] = surplus.flatMap((arrival) =>
      typeof arrival === 'string' || isMove(arrival.origin) ? [] : this.actorsBehind(arrival.origin),
    );
    const message = `${actor?.name} is built for a base's constructor and dropped, and its side effects would be lost.`;
    return actor && blocked('construction-order', message, wired.file, wired.facts.ctor);
  }

  /** Fails where these slots would swap two dependencies whose constructors act on the same thing. */
  swapFailure(wired: WiredClass, container: Container, slots: Slot[]): Failure | undefined {
    if (container.resolvesMembers === 'at-once') return undefined;
    const members = memberOrder(this.model, wired, container);
    const points = slots.flatMap((slot) => pointOf(slot) ?? []);
    const today = [...points.filter(({ form }) => form === 'parameter'), ...members];
    const planned = [...new Set([...points, ...members])];
    if (today.every((point, index) => point === planned[index]) || !this.hasRivals()) return undefined;

    const [before, after] = [today, planned].map((order) => [...new Set(order.flatMap(this.actorsBehind))]);
    for (const [index, late] of before.entries()) {
      const early = before
        .slice(0, index)
        .find(
          (each) =>
            after.indexOf(each) > after.indexOf(late) &&
            this.subjectsOf(each).some((subject) => this.subjectsOf(late).includes(subject)),
        );
      const culprit =
        early && slots.find((slot) => slot.isNew && pointOf(slot) && this.actorsBehind(pointOf(slot)!).includes(late));
      if (!culprit) continue;
      const message = `${late.name} would be built before ${early.name}, and the side effects of their constructors would swap.`;
      return {
        ...blocked('construction-order', message, late.file, late.facts.ctor ?? late.facts),
        moves: [culprit.origin as Move],
      };
    }
    return undefined;
  }
}
