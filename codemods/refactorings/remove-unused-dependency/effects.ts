// What an injection does although nothing reads it: it has its provider built, and may decide its class's scope and turn.
import { type Builder, Builders, areRivals } from '../../../wiring/analysis/builders';
import { Footprints, packagesIn, readsChangeable } from '../../../wiring/analysis/footprints';
import { Reach } from '../../../wiring/analysis/reach';
import { unreadAt } from '../../../wiring/analysis/unread-dependencies';
import type { Container } from '../../../wiring/containers/description';
import { Graph } from '../../../wiring/graph/graph';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { MemberFacts } from '../../../wiring/syntax/facts';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { hasWord } from '../../../wiring/syntax/source-text';
import { append, firstOf, reachable } from '../../../wiring/util/collections';
import { isLifted, rivalOf, scopesAt } from '../../constructor/lifetimes';
import { lateBuildDoubt } from '../../constructor/lost-builds';
import { type Obstacle, doubt, obstacle } from '../../verdicts/obstacle';

const TIMERS = new Set(['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask', 'fetch']);

export function effectObstacles(model: Model, point: InjectionPoint): (Obstacle | undefined)[] {
  const { owner, request, form } = point;
  const graph = model.get(Graph);
  const consumers = model.hierarchy
    .withDescendants(owner)
    .filter((each) => each === owner || graph.dependenciesOf(each).includes(point));
  const container = firstOf(consumers, (each) => graph.containerOf(each));
  if (!container) return [];
  const mock = mockDoubt(model, container, point);
  if (request.deferred || (form === 'field' && container.memberTiming === 'on-read')) return [mock];
  const repeated = model
    .get(Builders)
    .actorsBehind(point)
    .find(({ isRepeated }) => isRepeated)?.builder;
  if (repeated) return [obstacle(`Building ${repeated.name} has side effects.`, repeated.file, repeated.place)];
  if (!container.lookups.asParameter.eagerUntil) return [unbuiltDoubt(model, container, point), mock];
  return [...consumers.map((each) => startUpObstacle(model, container, point, each)), mock];
}

/** Where providers are built on demand, this one would be built later, or never. */
function unbuiltDoubt(model: Model, container: Container, point: InjectionPoint): Obstacle | undefined {
  const vendor = container.spelling.module.split('/')[0];
  const isOfContainer = (specifier: string): boolean => specifier.split('/')[0] === vendor;
  const usesPackage = ({ footprint }: Builder): boolean => packagesIn(footprint).some((each) => !isOfContainer(each));
  const builder = model
    .get(Builders)
    .behind(point)
    .map((part) => part.builder)
    .sort((a, b) => Number(b.acts) - Number(a.acts))
    .find((each) => each.acts || readsChangeable(each.footprint) || usesPackage(each));
  if (builder) {
    const what = builder.acts ? 'has side effects' : 'uses shared state or a package';
    return doubt(`Building ${builder.name} ${what}, and would happen later or never.`, builder.file, builder.place);
  }
  // `timer = setInterval(...)` keeps its result, so it does not count as a call for an effect.
  const timer = firstOf(model.get(Reach).builtFor({ point, request: point.request }), (built) => {
    const code = model.get(Footprints).codeOf(built);
    return code
      .flatMap(({ owner }) => owner.file.calls)
      .find(({ name, fn }) => TIMERS.has(name) && fn?.member && code.includes(fn.member));
  });
  if (timer) return doubt(`Building it calls ${timer.name}, which would happen later or never.`, timer.file, timer);
  // The container's own services, such as Angular's `ElementRef`, only wait to be used.
  const isInert = ({ owner, tokenExpr, type }: InjectionPoint): boolean => {
    const named = tokenExpr ?? type;
    const from = named && referencesIn(owner.file, named).at(0)?.binding?.imported?.from;
    return from !== undefined && isOfContainer(from.specifier);
  };
  return lateBuildDoubt(model, point, container.lookups.asParameter.hooks ?? [], isInert);
}

/** Where every provider is built at start-up, a singleton is built anyway. */
function startUpObstacle(
  model: Model,
  container: Container,
  point: InjectionPoint,
  wired: WiredClass,
): Obstacle | undefined {
  const graph = model.get(Graph);
  const { name, file } = wired;
  const others = (): InjectionPoint[] =>
    graph.dependenciesOf(wired).filter((each) => each !== point && !unreadAt(model, each));
  const scopes = scopesAt(model, container, point);
  const isScopedAnyway = (): boolean => wired.marking.scope === 'request' || isLifted(model, container, others());
  if (scopes.includes('request') && !isScopedAnyway())
    return obstacle(`It makes ${name} request-scoped; without it, all requests would share one instance.`);
  if (scopes.includes('unknown') && !isScopedAnyway())
    return doubt(`Its provider's scope cannot be read, and may decide that of ${name}.`);
  const reach = model.get(Reach);
  const { hooksFollowDependencies } = container.startUpWork ?? {};
  // The hooks at shutdown run for each instance too, and in the opposite order.
  const hookOf = (classes: Iterable<WiredClass>): MemberFacts | undefined =>
    [...classes]
      .flatMap((each) => model.hierarchy.lineage(each))
      .flatMap(({ facts }) => facts.members)
      .find((member) => container.extraction?.hooks?.test(member.name));
  const dependency = { point, request: point.request };
  const isTransient = (each: WiredClass): boolean => graph.buildersOf(each).some(({ scope }) => scope === 'transient');
  const transients = scopes.includes('transient') ? reach.ofDependency(dependency) : [];
  const hook = hookOf(reachable(transients, (each) => reach.successors(each).filter(isTransient)));
  if (hook) return obstacle('A start-up hook runs each time it is built.', hook.owner.file, hook);
  const earlier = hooksFollowDependencies ? hookOf(reach.builtFor(dependency)) : undefined;
  if (earlier && hookOf(dependentsOf(model, wired)))
    return doubt(`${name} waits for its hooks, which may then run in another order.`, earlier.owner.file, earlier);

  const builders = model.get(Builders);
  const behind = (points: InjectionPoint[]): Builder[] =>
    points
      .filter(({ request }) => !request.forward)
      .flatMap((each) => builders.behind(each).map((part) => part.builder));
  const awaited = behind([point]);
  const still = new Set(awaited.length > 0 ? behind(others()) : []);
  const lost = awaited.filter((builder) => !still.has(builder));
  // The class no longer waits for these, and neither does whatever depends on it.
  const waiting = lost.some(({ acts }) => acts) ? dependentsOf(model, wired) : [wired];
  const rival = firstOf(waiting, (each) => {
    const own = builders.of(each);
    return own && lost.find((other) => other !== own && (own.acts || other.acts) && areRivals(own, other));
  });
  const other = rival ?? (builders.of(wired)?.acts ? rivalOf(model, wired) : undefined);
  if (other)
    return doubt(
      `${name} may then be built ahead of ${other.name}, and a side effect could show it.`,
      other.file,
      other.place,
    );
  const loop = reach.loops().around(wired);
  return loop.size > 1 && reach.hasPlainEdge(loop)
    ? doubt(`${name} is in a cycle that lacks a forward reference, and may only resolve in today's order.`, file, point)
    : undefined;
}

/** The class, and all that is built from it. */
function dependentsOf(model: Model, wired: WiredClass): WiredClass[] {
  const consumers = new Map<WiredClass, WiredClass[]>();
  for (const each of model.classes().filter(({ file }) => !model.isTest(file)))
    for (const needed of model.get(Reach).successors(each)) append(consumers, needed, each);
  return [...reachable([wired], (each) => consumers.get(each) ?? [])];
}

/** A test bed that mocks whatever a class asks for has no mock to hand out once the class stops asking. */
function mockDoubt(model: Model, { testBed }: Container, { owner, request }: InjectionPoint): Obstacle | undefined {
  const label = request.token?.label.replace(/^'|'$/g, '');
  if (!testBed || !label) return undefined;
  const test = model.project
    .allFacts()
    .filter((file) => model.isTest(file) && hasWord(file, owner.name) && hasWord(file, label))
    .find(
      ({ imports, calls }) =>
        imports.some(({ specifier }) => testBed.packages.test(specifier)) ||
        calls.some(({ name }) => name === 'useMocker'),
    );
  return test && doubt(`A test mocks what ${owner.name} asks for, and may look ${label} up.`, test);
}
