// Whether the new service would get and keep the same objects as the class did.
import type { Container } from '../../../wiring/containers/description';
import { Graph } from '../../../wiring/graph/graph';
import { Registrations } from '../../../wiring/graph/registrations';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { firstOf, reachable } from '../../../wiring/util/collections';
import { hookAmong } from '../../constructor/effects';
import { scopesAt } from '../../constructor/lifetimes';
import { type Division, movesState } from './division';
import { type Objection, objection } from './objection';
import { type Part, Parts, pointsOf } from './parts';

export function lifetimeObjection(model: Model, container: Container, division: Division): Objection | undefined {
  const needs = pointsOf(division.moving);
  const refused = firstOf(needs, (point) => dependencyObjection(model, container, division, point));
  if (refused) return refused;
  const hasState = movesState(division) || needs.some((point) => !isStateless(model, container, point));
  return hasState ? sharingObjection(model, division) : undefined;
}

function dependencyObjection(
  model: Model,
  container: Container,
  { owner, staying }: Division,
  point: InjectionPoint,
): Objection | undefined {
  const { name, form, request } = point;
  const against = (message: string): Objection => objection(name, message, owner.file, point);
  if (form === 'parameter' && (!model.get(Graph).dependenciesOf(owner).includes(point) || request.unmanaged))
    return against(`The container does not provide ${name}.`);
  if (dependsOnConsumer(model, container, owner, point))
    return against(`What arrives in ${name} depends on which class asks for it.`);
  return pointsOf(staying).includes(point) && !isStateless(model, container, point)
    ? against(`Both halves use ${name}, and each would be given an instance of its own.`)
    : undefined;
}

/** A binding with `.when(...)`, or `@Inject(INQUIRER)` here or in a transient provider. */
function dependsOnConsumer(model: Model, container: Container, owner: WiredClass, point: InjectionPoint): boolean {
  const graph = model.get(Graph);
  const candidates = point.request.token ? graph.candidatesFor(owner, point.request.token, point.request) : [];
  if (candidates.some(({ when }) => when?.kind === 'unknown')) return true;
  const indirect = candidates.flatMap(({ target, scope }) =>
    target && scope === 'transient' ? graph.dependenciesOf(target) : [],
  );
  return [point, ...indirect].some(({ request }) =>
    container.extraction!.consumerTokens?.test(request.token?.label ?? ''),
  );
}

/** The class is registered twice in one injector, or is unbound and built anew, while there is only one new service. */
function sharingObjection(model: Model, { owner, moving }: Division): Objection | undefined {
  const builders = model
    .get(Graph)
    .buildersOf(owner)
    .filter(({ isDeclared }) => !isDeclared);
  const twin = builders.find((one, index) =>
    builders.slice(0, index).some((other) => other.injector.key === one.injector.key),
  );
  const { removals } = model.get(Registrations).index();
  const other = twin ?? removals.find(({ token }) => token !== 'any' && token?.class === owner.facts);
  if (!other) return undefined;
  const state = moving.find(({ kind }) => kind !== 'method')!.name;
  return objection(
    state,
    `One container may build ${owner.name} twice, and the two would share ${state}.`,
    other.file,
    other,
  );
}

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
    !wired.facts.base &&
    !wired.isLibrary &&
    model.get(Parts).of(wired).every(isStatelessPart) &&
    !hookAmong(model, [wired], container.lookups.asParameter.hooks ?? []);
  return [...built].every((wired) => wired && holdsNothing(wired));
}

function isStatelessPart({ kind, isCopyable, isStatic, statements, looseUse }: Part): boolean {
  if (isCopyable || isStatic) return true;
  return kind === 'method' ? looseUse?.kind !== 'escape' : kind === 'setup' && statements.length === 0;
}
