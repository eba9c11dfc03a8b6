// Whether the new service would get, keep and build the same objects as the class did.
import { type Builder, areRivals, memberOrder } from '../../../wiring/analysis/builders';
import { Construction, type Step } from '../../../wiring/analysis/construction';
import { Footprints, readsChangeable } from '../../../wiring/analysis/footprints';
import type { Container } from '../../../wiring/containers/description';
import { Graph } from '../../../wiring/graph/graph';
import { Registrations } from '../../../wiring/graph/registrations';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { type Range, contains } from '../../../wiring/source/text';
import { firstOf, reachable } from '../../../wiring/util/collections';
import { hookAmong } from '../../constructor/effects';
import { scopesAt, rivalOf } from '../../constructor/lifetimes';
import { type Division, movesState } from './division';
import { HookedBuilders } from './hooked-builders';
import { type Objection, objection } from './objection';
import { type Part, Parts, rangesOf } from './parts';

export const pointsOf = (parts: Part[]): InjectionPoint[] => parts.flatMap(({ point }) => point ?? []);

/** No code could tell two instances of what a point is given from one. */
function isStateless(model: Model, container: Container, point: InjectionPoint): boolean {
  const graph = model.get(Graph);
  const isShared = (each: InjectionPoint): boolean =>
    scopesAt(model, container, each).every((scope) => scope === 'singleton' || scope === 'request');
  const classesAt = ({ owner, request }: InjectionPoint): (WiredClass | undefined)[] => {
    const candidates = request.token ? graph.candidatesFor(owner, request.token, request) : [];
    if (candidates.length === 0) return [request.token?.class && model.classOf(request.token.class)];
    return candidates.map(({ kind, target }) => (kind === 'class' ? target : undefined));
  };
  const builtFor = (points: InjectionPoint[]): (WiredClass | undefined)[] =>
    points.filter((each) => !isShared(each)).flatMap(classesAt);
  const built = reachable(builtFor([point]), (wired) => (wired ? builtFor(graph.dependenciesOf(wired)) : []));
  const holdsNothing = (wired: WiredClass): boolean =>
    !wired.isLibrary &&
    model
      .get(Parts)
      .of(wired)
      .every(
        ({ kind, isCopyable, isStatic, statements, looseUse }) =>
          isCopyable ||
          isStatic ||
          (kind === 'method' && looseUse?.kind !== 'escape') ||
          (kind === 'setup' && statements.length === 0),
      );
  return [...built].every(
    (wired) =>
      wired &&
      !wired.facts.base &&
      holdsNothing(wired) &&
      !hookAmong(model, [wired], container.lookups.asParameter.hooks ?? []),
  );
}

export function lifetimeObjection(model: Model, container: Container, division: Division): Objection | undefined {
  const { owner, moving, staying } = division;
  const { file, name } = owner;
  const graph = model.get(Graph);
  const dependency = firstOf(moving, ({ point }) => {
    if (!point) return undefined;
    const { token } = point.request;
    const against = (message: string): Objection => objection(point.name, message, file, point);
    if (point.form === 'parameter' && (!graph.dependenciesOf(owner).includes(point) || point.request.unmanaged))
      return against(`The container does not provide ${point.name}.`);
    const candidates = token ? graph.candidatesFor(owner, token, point.request) : [];
    const asked = [
      point,
      ...candidates.flatMap(({ target, scope }) =>
        target && scope === 'transient' ? graph.dependenciesOf(target) : [],
      ),
    ];
    const isPersonal =
      candidates.some(({ when }) => when?.kind === 'unknown') ||
      asked.some(({ request }) => container.extraction!.consumerTokens?.test(request.token?.label ?? ''));
    if (isPersonal) return against(`What arrives in ${point.name} depends on which class asks for it.`);
    const isInBoth = staying.some((part) => part.point === point);
    return isInBoth && !isStateless(model, container, point)
      ? against(`Both halves use ${point.name}, and each would be given an instance of its own.`)
      : undefined;
  });
  if (dependency || !(movesState(division) || pointsOf(moving).some((point) => !isStateless(model, container, point))))
    return dependency;
  const builders = graph.buildersOf(owner).filter(({ isDeclared }) => !isDeclared);
  const twin = builders.find((one, index) =>
    builders.slice(0, index).some((other) => other.injector.key === one.injector.key),
  );
  const removal = model
    .get(Registrations)
    .index()
    .removals.find(({ token }) => token !== 'any' && token?.class === owner.facts);
  const other = twin ?? removal;
  const state = moving.find(({ kind }) => kind !== 'method')!.name;
  return (
    other &&
    objection(state, `One container may build ${name} twice, and the two would share ${state}.`, other.file, other)
  );
}

/** The `code` that sets a field up changes shared state, or reads what building some class changes. */
function setupShows(model: Model, owner: WiredClass, part: Part, code: Range[]): boolean {
  const footprints = model.get(Footprints);
  const run = [...reachable([part], ({ needs }) => [...needs].filter(({ kind }) => kind === 'method'))];
  const ranges = [...code, ...run.slice(1).flatMap(rangesOf)];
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

/** The new service is complete before the class starts to be built. */
export function orderObjection(model: Model, container: Container, division: Division): Objection | undefined {
  const { owner, moving, staying } = division;
  const { effects } = model.get(Construction).sureTraceOf(owner);
  const origin = ({ via, use }: Step): number => (via ? origin(via) : use.start);
  const state = moving.filter(({ kind, isCopyable }) => kind === 'state' && !isCopyable);
  const early = firstOf(state, (part) => {
    const own = effects.find(
      (step) => step.phase === owner && rangesOf(part).some((range) => contains(range, origin(step))),
    );
    const code = [...part.members.flatMap(({ initializer }) => initializer ?? []), ...part.statements];
    const looksAround =
      part.statements.length > 0 ||
      part.needs.size > 1 ||
      code.some((range) => readsChangeable({ touches: model.get(Footprints).stateIn(owner.file, range) }));
    const before =
      looksAround && effects.find((step) => step.phase !== owner || code.some(({ start }) => origin(step) < start));
    const step = own ?? before;
    const message = `${part.name} would be set up earlier, and a side effect could show it.`;
    if (step) return objection(part.name, message, step.member.owner.file, step.use);
    return setupShows(model, owner, part, code) ? objection(part.name, message, owner.file, code[0]) : undefined;
  });
  if (early) return early;

  const builders = model.get(HookedBuilders);
  if (container.resolvesMembers === 'at-once') {
    const rival = rivalOf(model, owner);
    return (
      rival &&
      objection(
        undefined,
        `${owner.name} would be built later, and a side effect that it shares with ${rival.name} could show it.`,
        rival.file,
        rival.place,
      )
    );
  }
  const today = [
    ...(owner.parameters ?? []),
    ...owner.members.filter(({ form }) => form === 'function'),
    ...memberOrder(model, owner, container),
  ];
  const [kept, moved] = [staying, moving].map((parts) =>
    today.filter((point) =>
      (point.owner !== owner) === (parts === moving) ? false : point.owner !== owner || pointsOf(parts).includes(point),
    ),
  );
  const inOrder = (points: InjectionPoint[]): Builder[] => [
    ...new Set(points.flatMap((point) => builders.behind(point).map(({ builder }) => builder))),
  ];
  const before = inOrder(today);
  if (!before.some(({ acts }) => acts)) return undefined;
  const isEarly = ({ form }: InjectionPoint): boolean =>
    form === 'parameter' && pointsOf(moving).every((each) => each.form === 'parameter');
  const after = inOrder([...kept.filter(isEarly), ...moved, ...kept]);
  const alternative = inOrder([...kept, ...moved]);
  return firstOf(before.entries(), ([index, first]) => {
    const isSwapped = (other: Builder): boolean =>
      [after, alternative].some((list) => list.indexOf(other) < list.indexOf(first));
    const second = before
      .slice(index + 1)
      .find((other) => (first.acts || other.acts) && isSwapped(other) && areRivals(first, other));
    return (
      second &&
      objection(
        undefined,
        `${second.name} would be built before ${first.name}, and a side effect could show it.`,
        second.file,
        second.place,
      )
    );
  });
}
