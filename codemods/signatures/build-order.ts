// Parameters are resolved in their order, and ahead of members. That matters where two constructors share a side effect.
import { type InjectionPoint, type WiredClass, isEffective } from '../../wiring/classes';
import { components, groupBy } from '../../wiring/collections';
import { Construction } from '../../wiring/construction';
import type { Container } from '../../wiring/containers/description';
import { Registrations } from '../../wiring/graph/registrations';
import type { Model } from '../../wiring/model';
import { blocked } from '../blocker';
import { Reach } from '../moves/cycles';
import { Footprints, actedOn, clash } from '../moves/footprints';
import type { Move } from '../moves/move';
import type { Failure } from './failures';
import { type Slot, isMove } from './slots';
import type { Arrival } from './wiring-check';

/** A class that a dependency brings along. */
interface Part {
  wired: WiredClass;
  /** No singleton lies on the way to it, so every request builds another. */
  isRepeated: boolean;
}

/** One run of a constructor, and the point that sets it off. */
interface Build {
  wired: WiredClass;
  point: InjectionPoint;
  rank: number;
}

const pointOf = ({ origin }: Pick<Slot, 'origin'>): InjectionPoint | undefined =>
  isMove(origin) ? origin.point : origin;

/** A class's injected members, in the order in which the container resolves them. */
export function memberOrder(model: Model, wired: WiredClass, container: Container): InjectionPoint[] {
  const shape = model.hierarchy.shapeOf(wired);
  const chain = [wired, ...model.hierarchy.ancestors(wired)].filter(
    ({ members }, depth) => members.length > 0 && container.inheritsMembers(shape, depth) !== false,
  );
  const isSubclassFirst = container.resolvesMembers === 'subclass-first';
  const points = (isSubclassFirst ? chain : chain.reverse())
    .flatMap(({ members }) => members)
    .filter((point) => !point.parameter && point.form !== 'function' && isEffective(point));
  if (container.resolvesOverridden) return points;
  // A member that is injected again keeps the first one's place.
  return [...groupBy(points, ({ name, member }) => (name.startsWith('#') ? member : name)).values()].map((same) =>
    isSubclassFirst ? same[0] : same.at(-1)!,
  );
}

export class BuildOrder {
  /** What a constructor acts on, such as `console` or an injected `registry`. */
  private readonly subjectsOf: (wired: WiredClass) => string[];
  private readonly partsBehind: (point: InjectionPoint) => Part[];
  /** The parts that act on anything. */
  private readonly actorsBehind: (point: InjectionPoint) => Part[];

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.subjectsOf = memo.perObject((wired: WiredClass) => {
      const { effects } = model.get(Construction).traceOf(wired);
      return [...new Set(effects.filter(({ certain }) => certain).map(actedOn))];
    });
    const behindClass = memo.perObject((wired: WiredClass): Part[] => {
      const { successors } = model.get(Reach);
      const isTransient = (each: WiredClass): boolean => !this.isSingleton(each);
      const repeated = components([wired].filter(isTransient), (each) => successors(each).filter(isTransient));
      // The search finishes with a class after all that it depends on, as the container does.
      return [...components([wired], successors).keys()]
        .filter((each) => this.subjectsOf(each).length > 0 || model.get(Footprints).ofClass(each).touches.size > 0)
        .map((each) => ({ wired: each, isRepeated: repeated.has(each) }));
    });
    this.partsBehind = memo.perObject((point: InjectionPoint) =>
      model.get(Reach).ofMove({ point, request: point.request }).flatMap(behindClass),
    );
    this.actorsBehind = memo.perObject((point: InjectionPoint) =>
      this.partsBehind(point).filter(({ wired }) => this.subjectsOf(wired).length > 0),
    );
  }

  /** A class whose side effects would be missed if the container no longer resolved this point. */
  builtOnlyFor(point: InjectionPoint, { lookups }: Container): WiredClass | undefined {
    const buildsAllAtStart = lookups.asParameter.eagerUntil !== undefined;
    return this.actorsBehind(point).find(({ isRepeated }) => isRepeated || !buildsAllAtStart)?.wired;
  }

  /** A base's tokens may be resolved past the last parameter and dropped. New parameters would take their indexes. */
  surplusFailure(wired: WiredClass, container: Container, surplus: Arrival[]): Failure | undefined {
    const [actor] = surplus.flatMap((arrival) =>
      typeof arrival === 'string' || isMove(arrival.origin) ? [] : (this.builtOnlyFor(arrival.origin, container) ?? []),
    );
    const message = `${actor?.name} is built for a base's constructor and dropped, and its side effects would be lost.`;
    return actor && blocked('construction-order', message, wired.file, wired.facts.ctor);
  }

  /** Or a base's new parameter comes to lie past the last one here, and is built a second time. */
  repeatFailure(wired: WiredClass, surplus: Arrival[]): Failure | undefined {
    const points = surplus.flatMap((arrival) => (typeof arrival === 'string' ? [] : (pointOf(arrival) ?? [])));
    const actor = points.flatMap(this.actorsBehind).find(({ isRepeated }) => isRepeated)?.wired;
    const message = `${actor?.name} would be built once more for a base's constructor, with its side effects.`;
    return actor && blocked('construction-order', message, wired.file, wired.facts.ctor);
  }

  /** Fails where these slots would swap two dependencies where one's constructor acts on what the other's uses. */
  swapFailure(wired: WiredClass, container: Container, slots: Slot[]): Failure | undefined {
    if (container.resolvesMembers === 'at-once') return undefined;
    const members = memberOrder(this.model, wired, container);
    const points = slots.flatMap((slot) => pointOf(slot) ?? []);
    const today = [...points.filter(({ form }) => form === 'parameter'), ...members];
    const planned = [...new Set([...points, ...members])];
    if (today.every((point, index) => point === planned[index])) return undefined;
    if (today.every((point) => this.actorsBehind(point).length === 0)) return undefined;

    const [before, after] = [today, planned].map((order) => this.builds(order));
    const runs = [...before].map(([key, { wired: built, rank }]) => ({ built, rank, planned: after.get(key)! }));
    for (const actor of runs.filter(({ built }) => this.subjectsOf(built).length > 0)) {
      for (const other of runs) {
        const early = actor.rank < other.rank ? actor : other;
        const late = early === actor ? other : actor;
        if (late.planned.rank >= early.planned.rank || !this.areRivals(early.built, late.built)) continue;
        const culprit = slots.find((slot) => slot.isNew && pointOf(slot) === late.planned.point);
        if (!culprit) continue;
        const { name, file, facts } = late.built;
        const rival = early.built === late.built ? `another ${name}` : early.built.name;
        const message = `${name} would be built before ${rival}, and a side effect of their constructors could show it.`;
        return {
          ...blocked('construction-order', message, file, facts.ctor ?? facts),
          moves: [culprit.origin as Move],
        };
      }
    }
    return undefined;
  }

  /** By a key that is the same for one build in any order of the points. */
  private builds(order: InjectionPoint[]): Map<string, Build> {
    const builds = new Map<string, Build>();
    for (const point of order) {
      for (const { wired, isRepeated } of this.partsBehind(point)) {
        const key = isRepeated ? `${wired.id} ${point.owner.id} ${point.start}` : wired.id;
        if (!builds.has(key)) builds.set(key, { wired, point, rank: builds.size });
      }
    }
    return builds;
  }

  private areRivals(a: WiredClass, b: WiredClass): boolean {
    const { ofClass } = this.model.get(Footprints);
    return this.subjectsOf(a).some((subject) => this.subjectsOf(b).includes(subject)) || clash(ofClass(a), ofClass(b));
  }

  private isSingleton(wired: WiredClass): boolean {
    const registrations = this.model.get(Registrations).ofClass(wired);
    return registrations.length > 0 && registrations.every(({ scope }) => scope === 'singleton');
  }
}
