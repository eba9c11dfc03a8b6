// The constructors that removals leave, and whether each parameter of those still receives what it does today.
import type { Unread } from '../../../wiring/analysis/unread-dependencies';
import { type Argument, type ClassShape, nearest } from '../../../wiring/containers/shapes';
import { Graph } from '../../../wiring/graph/graph';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import { firstOf } from '../../../wiring/util/collections';
import { isBuilt } from '../../constructor/class-checks';
import { extentOf } from '../../print/members';
import { commentsIn } from '../../print/trivia';
import { type Obstacle, doubt, obstacle } from '../../verdicts/obstacle';
import type { Removal } from './removal';

export class Constructors {
  constructor(
    private readonly model: Model,
    private readonly removals: Removal[],
  ) {}

  goneFrom(wired: WiredClass): Unread[] {
    return this.removals.flatMap(({ declarations }) => declarations.filter(({ point }) => point.owner === wired));
  }

  /** The indexes of the parameters that a class's own constructor loses. */
  lostBy(wired: WiredClass): Set<number> {
    return new Set(
      this.goneFrom(wired).flatMap(({ point }) => (point.parameter ? wired.parameters!.indexOf(point) : [])),
    );
  }

  /** Nothing is left of it but `constructor() {}`, or `constructor() { super(); }` below a base that takes nothing. */
  isEmptied(wired: WiredClass): boolean {
    const { file, facts, parameters } = wired;
    const { ctor } = facts;
    const { size } = this.lostBy(wired);
    if (!ctor || size === 0 || size < parameters!.length || (ctor.accessibility ?? 'public') !== 'public') return false;
    if (commentsIn(file, extentOf(ctor).start, extentOf(ctor).end).length > 0) return false;
    const dropped = this.removals.flatMap(({ args }) => args);
    const idle = [
      ...this.goneFrom(wired).flatMap(({ assignment }) => assignment ?? []),
      ...ctor.superCalls.filter((call) => dropped.filter((each) => each.call === call).length === call.args.length),
    ];
    if (!ctor.body!.statements.every((statement) => idle.some(({ start }) => contains(statement, start)))) return false;
    const { hierarchy } = this.model;
    const inherited = nearest(this.shapeAbove(wired), (each) => each.parameters !== undefined)?.parameters ?? [];
    const isOpen = hierarchy
      .ancestors(wired)
      .every((each) => (each.facts.ctor?.accessibility ?? 'public') === 'public');
    return (
      inherited.length === 0 &&
      isOpen &&
      hierarchy.isFullyKnown(wired) &&
      hierarchy.heritageOf(wired).kind !== 'builtin'
    );
  }

  /** A base's tokens may reach a subclass by index, and the last decorator takes the recorded types with it. */
  obstacleBelow(owner: WiredClass): Obstacle | undefined {
    const { model } = this;
    const { hierarchy } = model;
    return firstOf(hierarchy.withDescendants(owner), (wired) => {
      const { name, file, facts } = wired;
      const container = model.get(Graph).containerOf(wired);
      const holder = hierarchy.lineage(wired).find(({ parameters }) => parameters);
      const before = holder && isBuilt(model, wired) && container?.argumentsFor(hierarchy.shapeOf(wired));
      if (!before) return undefined;
      const lost = this.lostBy(holder);
      const expected = before.filter((_, index) => !lost.has(index));
      const after = container!.argumentsFor(this.shapeOf(wired));
      const count = holder.parameters!.at(-1)?.parameter!.isRest ? Infinity : holder.parameters!.length - lost.size;
      // An argument past the last parameter is resolved all the same.
      const fits =
        after &&
        expected.slice(0, count).every((each, index) => isSame(each, after.at(index))) &&
        after.every((each, index) =>
          index < count
            ? isSame(each, expected.at(index))
            : typeof each === 'string' || before.some((old) => isSame(old, each)),
        );
      if (!fits) return obstacle(`The container would then pass ${name} other arguments, or refuse it.`, file, facts);
      const shifts = holder.parameters!.some(
        ({ injected }, index) => !injected && !lost.has(index) && index > Math.min(...lost),
      );
      return shifts && container!.baseTokens !== 'never' && !hierarchy.isFullyKnown(wired)
        ? doubt(`A base of ${name} cannot be read, and its tokens may reach parameters by their index.`, file, facts)
        : undefined;
    });
  }

  private shapeAbove(wired: WiredClass): ClassShape | undefined {
    const { hierarchy } = this.model;
    const { parent } = hierarchy.heritageOf(wired);
    return hierarchy.parentShape(wired, parent && this.shapeOf(parent));
  }

  private shapeOf(wired: WiredClass): ClassShape {
    const fields = this.goneFrom(wired).flatMap(({ point }) => (point.parameter ? [] : point.name));
    const shape = this.model.hierarchy.withParent(wired, this.shapeAbove(wired), fields);
    const lost = this.lostBy(wired);
    const parameters = this.isEmptied(wired) ? undefined : shape.parameters?.filter((_, index) => !lost.has(index));
    return { ...shape, parameters };
  }
}

function isSame(one: Argument, other: Argument = 'nothing'): boolean {
  if (typeof one === 'string' || typeof other === 'string') return one === other;
  return one.from === other.from && one.byType === other.byType && one.optional === other.optional;
}
