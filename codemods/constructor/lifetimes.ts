// How the dependencies of a class decide how long it lives, and when it is built.
import { type Builder, Builders, areRivals } from '../../wiring/analysis/builders';
import { readsChangeable } from '../../wiring/analysis/footprints';
import { Reach } from '../../wiring/analysis/reach';
import type { Container } from '../../wiring/containers/description';
import type { Scope } from '../../wiring/containers/requests';
import { Graph } from '../../wiring/graph/graph';
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { firstOf, reachable } from '../../wiring/util/collections';
import { hookAmong } from './effects';

/** The scopes of what may arrive at a point. */
export function scopesAt(
  model: Model,
  container: Container,
  { owner, request }: InjectionPoint,
): (Scope | 'unknown')[] {
  const graph = model.get(Graph);
  const { token } = request;
  if (token && !token.class && container.registering.requestTokens?.test(token.label)) return ['request'];
  const candidates = token ? graph.candidatesFor(owner, token, request) : [];
  if (candidates.length > 0) return candidates.map((each) => graph.scopeOf(each));
  return [(token?.class && model.classOf(token.class).marking.scope) ?? container.registering.defaultScope];
}

/** The class lives for one request only because something that it depends on does. */
export function isLifted(model: Model, container: Container, points: InjectionPoint[]): boolean {
  return (
    container.registering.captives === 'lifts' &&
    points.some((point) => scopesAt(model, container, point).includes('request'))
  );
}

/** Where all is built at once, a class is finished sooner or later as its chain of dependencies shrinks or grows. */
export function rivalOf(model: Model, wired: WiredClass): Builder | undefined {
  const builders = model.get(Builders);
  const own = builders.of(wired);
  if (!own) return undefined;
  const graph = model.get(Graph);
  const isInCycle = model.get(Reach).loops().around(wired).size > 1;
  // A class does not wait for what it has a forward reference to, nor its fields for a class of a cycle.
  const awaited = (one: WiredClass): WiredClass[] =>
    graph
      .dependenciesOf(one)
      .flatMap((point) =>
        point.request.forward || (point.form !== 'parameter' && isInCycle)
          ? []
          : model.get(Reach).ofDependency({ point, request: point.request }),
      );
  const needs = (one: WiredClass, other: WiredClass): boolean => reachable([one], awaited).has(other);
  return firstOf(model.classes(), (each) => {
    const other = each !== wired && !model.isTest(each.file) && graph.isBuilt(each) ? builders.of(each) : undefined;
    return other && (own.acts || other.acts) && areRivals(own, other) && !needs(wired, each) && !needs(each, wired)
      ? other
      : undefined;
  });
}

/** Even a container that builds its singletons at start-up builds the others only when they are asked for. */
export function isBuiltOnDemand(model: Model, container: Container, point: InjectionPoint): boolean {
  return (
    !container.lookups.asParameter.eagerUntil ||
    scopesAt(model, container, point).some((scope) => scope !== 'singleton')
  );
}

/** The container calls a method of one of these classes once it is built. */
export function hasStartHook(model: Model, container: Container, built: WiredClass[]): boolean {
  return (
    hookAmong(model, built, container.lookups.asParameter.hooks ?? container.startUpWork?.hooks ?? []) !== undefined
  );
}

/** Whether it could show that these points are resolved later, or never. */
export function isMissedIfUnbuilt(model: Model, container: Container, points: InjectionPoint[]): boolean {
  return points.some(
    (point) =>
      isBuiltOnDemand(model, container, point) &&
      (model
        .get(Builders)
        .behind(point)
        .some(({ builder }) => builder.acts || readsChangeable(builder.footprint)) ||
        hasStartHook(model, container, [...model.get(Reach).builtFor({ point, request: point.request })])),
  );
}
