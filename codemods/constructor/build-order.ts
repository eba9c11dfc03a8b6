// Parameters are resolved in their order, and ahead of members. That matters where two builds share a side effect.
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { Container } from '../../wiring/containers/description';
import { Graph } from '../../wiring/graph/graph';
import type { Model } from '../../wiring/model/model';
import { blocked } from '../verdicts/blocker';
import type { Move } from './move';
import { type Builder, Builders, areRivals, memberOrder } from '../../wiring/analysis/builders';
import type { Failure } from './failures';
import { type Slot, isMove } from './slots';
import type { Arrival } from './slot-tokens';

/** One run of a constructor or factory, and the point that sets it off. */
interface Build {
  builder: Builder;
  point: InjectionPoint;
  rank: number;
}

const pointOf = ({ origin }: Pick<Slot, 'origin'>): InjectionPoint | undefined =>
  isMove(origin) ? origin.point : origin;

export class BuildOrder {
  private readonly builders: Builders;
  private readonly keyedBehind: (point: InjectionPoint) => { builder: Builder; key: string }[];

  constructor(private readonly model: Model) {
    this.builders = model.get(Builders);
    this.keyedBehind = model.project.memo.perObject((point: InjectionPoint) =>
      this.builders.behind(point).map(({ builder, isRepeated }) => ({
        builder,
        key: isRepeated ? `${builder.id} ${point.owner.id} ${point.start}` : builder.id,
      })),
    );
  }

  /** A builder whose side effects would be missed if the container no longer resolved this point. */
  builtOnlyFor(point: InjectionPoint, { lookups }: Container): Builder | undefined {
    const buildsAllAtStart = lookups.asParameter.eagerUntil !== undefined;
    return this.builders.actorsBehind(point).find(({ isRepeated }) => isRepeated || !buildsAllAtStart)?.builder;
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
    const actor = points.flatMap(this.builders.actorsBehind).find(({ isRepeated }) => isRepeated)?.builder;
    const message = `${actor?.name} would be built once more for a base's constructor, with its side effects.`;
    return actor && blocked('construction-order', message, wired.file, wired.facts.ctor);
  }

  /** Fails where these slots would swap two dependencies where building one acts on what building the other uses. */
  swapFailure(wired: WiredClass, container: Container, slots: Slot[]): Failure | undefined {
    if (container.resolvesMembers === 'at-once') return undefined;
    // A subclass may lose a parameter's token, which then no longer builds its dependency ahead of the members.
    const injections = this.model.get(Graph).injectionsOf(wired);
    const asked = new Set(injections.filter(({ request }) => request.by !== 'opaque').map(({ point }) => point));
    const sure = slots.filter((slot) => slot.isNew || asked.has(pointOf(slot)!));
    return (
      this.swapAmong(wired, container, slots) ??
      (sure.length < slots.length ? this.swapAmong(wired, container, sure) : undefined)
    );
  }

  private swapAmong(wired: WiredClass, container: Container, slots: Slot[]): Failure | undefined {
    const members = memberOrder(this.model, wired, container);
    const points = slots.flatMap((slot) => pointOf(slot) ?? []);
    const today = [...points.filter(({ form }) => form === 'parameter'), ...members];
    const planned = [...new Set([...points, ...members])];
    const hasSetters = members.some((point) => this.builders.setterAt(wired, point));
    if (!hasSetters && today.every((point, index) => point === planned[index])) return undefined;
    // Only a new parameter can be blamed, and most bring along nothing that touches shared state.
    const added = new Set(slots.flatMap((slot) => (slot.isNew && pointOf(slot)) || []));
    if (![...added].some((point) => point.form === 'setter' || this.builders.behind(point).length > 0))
      return undefined;
    if (today.every((point) => this.builders.actorsBehind(point).length === 0)) return undefined;

    const [before, after] = [this.builds(wired, today, 0), this.builds(wired, planned, new Set(points).size)];
    const runs = [...before].map(([key, { builder: built, rank }]) => ({ built, rank, planned: after.get(key)! }));
    const suspects = runs.filter(({ planned: { point } }) => added.has(point));
    for (const actor of runs.filter(({ built }) => built.acts)) {
      for (const other of added.has(actor.planned.point) ? runs : suspects) {
        const early = actor.rank < other.rank ? actor : other;
        const late = early === actor ? other : actor;
        if (late.planned.rank >= early.planned.rank || !areRivals(early.built, late.built)) continue;
        const culprit = slots.find((slot) => slot.isNew && pointOf(slot) === late.planned.point);
        if (!culprit) continue;
        const { id, name, file, place } = late.built;
        const rival = early.built.id === id ? `another ${name}` : early.built.name;
        const message = `${name} would come before ${rival}, and a side effect could show it.`;
        return {
          ...blocked('construction-order', message, file, place),
          moves: [culprit.origin as Move],
        };
      }
    }
    return undefined;
  }

  /**
   * By a key that is the same for one build in any order of the points. The first `passed` of them are all resolved
   * before any of their setters runs.
   */
  private builds(wired: WiredClass, order: InjectionPoint[], passed: number): Map<string, Build> {
    const builds = new Map<string, Build>();
    const waiting: InjectionPoint[] = [];
    for (const [index, point] of order.entries()) {
      for (const { builder, key } of this.keyedBehind(point))
        if (!builds.has(key)) builds.set(key, { builder, point, rank: builds.size });
      waiting.push(point);
      for (const each of index + 1 < passed ? [] : waiting.splice(0)) {
        const builder = this.builders.setterAt(wired, each);
        if (builder) builds.set(builder.id, { builder, point: each, rank: builds.size });
      }
    }
    return builds;
  }
}
