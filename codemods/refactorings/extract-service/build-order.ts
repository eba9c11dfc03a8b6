// The new service is complete before the class starts to be built. Could a side effect show that new order?
import { type Builder, areRivals, memberOrder } from '../../../wiring/analysis/builders';
import { Construction, type Step } from '../../../wiring/analysis/construction';
import { Footprints, readsChangeable } from '../../../wiring/analysis/footprints';
import type { Container } from '../../../wiring/containers/description';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { type Range, contains } from '../../../wiring/source/text';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { firstOf, reachable } from '../../../wiring/util/collections';
import { rivalOf } from '../../constructor/lifetimes';
import { newCallsOf } from './callers';
import type { Division } from './division';
import { HookedBuilders } from './hooked-builders';
import { type Objection, objection } from './objection';
import { type Part, pointsOf, rangesOf } from './parts';

/** The step in a constructor or initializer that led to this one. */
export function firstStep(step: Step): Step {
  return step.via ? firstStep(step.via) : step;
}

/** A moved field, such as `private id = nextId()`, is set ahead of all that the class does as it is built. */
export function setupOrderObjection(model: Model, { owner, moving }: Division): Objection | undefined {
  const { effects } = model.get(Construction).sureTraceOf(owner);
  const startOf = (step: Step): number => firstStep(step).use.start;
  const state = moving.filter(({ kind, isCopyable }) => kind === 'state' && !isCopyable);
  return firstOf(state, (part) => {
    const code = [...part.members.flatMap(({ initializer }) => initializer ?? []), ...part.statements];
    const isOwn = (step: Step): boolean =>
      step.phase === owner && rangesOf(part).some((range) => contains(range, startOf(step)));
    const isEarlier = (step: Step): boolean => step.phase !== owner || code.some(({ start }) => startOf(step) < start);
    const maySeeEffects =
      part.statements.length > 0 ||
      [...part.needs].some((needed) => needed !== part) ||
      code.some((range) => readsChangeable({ touches: model.get(Footprints).stateIn(owner.file, range) }));
    const effect = effects.find(isOwn) ?? (maySeeEffects ? effects.find(isEarlier) : undefined);
    const message = `${part.name} would be set up earlier, and a side effect could show it.`;
    if (effect) return objection(part.name, message, effect.member.owner.file, effect.use);
    // What `new` is handed may be a double, which counts its calls.
    const shows =
      setupShows(model, owner, part, code) ||
      (callsDependency(owner.file, part) && newCallsOf(model, owner).length > 0);
    return shows ? objection(part.name, message, owner.file, code[0] ?? part.members[0]) : undefined;
  });
}

/** The part comes first. */
function withMethodsCalled(part: Part): Part[] {
  return [...reachable([part], ({ needs }) => [...needs].filter(({ kind }) => kind === 'method'))];
}

/** `this.first = this.load()`, where `load` uses a dependency. */
function callsDependency({ calls }: FileFacts, part: Part): boolean {
  const makesCall = calls.some(
    ({ kind, start }) => kind === 'call' && rangesOf(part).some((range) => contains(range, start)),
  );
  const needed = withMethodsCalled(part).flatMap(({ needs }) => [...needs]);
  return makesCall && needed.some(({ point, needs }) => point ?? pointsOf([...needs]).length > 0);
}

/** The `code` that sets a field up changes shared state, or reads what building some class changes. */
function setupShows(model: Model, owner: WiredClass, part: Part, code: Range[]): boolean {
  const footprints = model.get(Footprints);
  const ranges = [...code, ...withMethodsCalled(part).slice(1).flatMap(rangesOf)];
  const { changes, touches } = footprints.ofCalls(owner, part.uses, pointsOf([...part.needs]));
  if (changes.size > 0 || ranges.some((range) => footprints.changedIn(owner.file, range).length > 0)) return true;
  for (const range of ranges) for (const state of footprints.stateIn(owner.file, range)) touches.add(state);
  return (
    touches.size > 0 &&
    model
      .classes()
      .some(
        (each) => !model.isTest(each.file) && [...footprints.sureOf(each).changes].some((state) => touches.has(state)),
      )
  );
}

/** The class and its dependencies are built in another order once some of those come through the new service. */
export function buildOrderObjection(model: Model, container: Container, division: Division): Objection | undefined {
  const { owner } = division;
  if (container.lookups.asParameter.eagerUntil) {
    const rival = rivalOf(model, owner);
    if (!rival) return undefined;
    const message = `${owner.name} would be built later, and a side effect that it shares with ${rival.name} could show it.`;
    return objection(undefined, message, rival.file, rival.place);
  }
  const swapped = swappedBuilders(model, container, division);
  if (!swapped) return undefined;
  const [first, second] = swapped;
  const message = `${second.name} would be built before ${first.name}, and a side effect could show it.`;
  return objection(undefined, message, second.file, second.place);
}

/** Two that may change places and could notice, in today's order. */
function swappedBuilders(
  model: Model,
  container: Container,
  { owner, moving, staying }: Division,
): [Builder, Builder] | undefined {
  const builders = model.get(HookedBuilders);
  const buildersFor = (points: InjectionPoint[]): Builder[] => [
    ...new Set(points.flatMap((point) => builders.behind(point).map(({ builder }) => builder))),
  ];
  const points = [
    ...(owner.parameters ?? []),
    ...owner.members.filter(({ form }) => form === 'function'),
    ...memberOrder(model, owner, container),
  ];
  const today = buildersFor(points);
  if (!today.some(({ acts }) => acts)) return undefined;

  const kept = points.filter((point) => point.owner !== owner || pointsOf(staying).includes(point));
  const moved = points.filter((point) => point.owner === owner && pointsOf(moving).includes(point));
  const isParameter = ({ form }: InjectionPoint): boolean => form === 'parameter';
  // The new service's place among the kept points is not settled yet, so its earliest and its latest must both do.
  const surelyAhead = pointsOf(moving).every(isParameter) ? kept.filter(isParameter) : [];
  const orders = [buildersFor([...surelyAhead, ...moved, ...kept]), buildersFor([...kept, ...moved])];
  return firstOf(today.entries(), ([index, first]): [Builder, Builder] | undefined => {
    const overtakes = (other: Builder): boolean => orders.some((order) => order.indexOf(other) < order.indexOf(first));
    const second = today
      .slice(index + 1)
      .find((other) => (first.acts || other.acts) && overtakes(other) && areRivals(first, other));
    return second && [first, second];
  });
}
