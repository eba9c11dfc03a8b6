// Whether it would show that fewer classes ask for a dependency, and that the base's file no longer imports it.
import { Builders } from '../../wiring/analysis/builders';
import { LoadOrder } from '../../wiring/analysis/load-order';
import { Reach } from '../../wiring/analysis/reach';
import type { Request } from '../../wiring/containers/requests';
import { Graph } from '../../wiring/graph/graph';
import { type Registration, Registrations } from '../../wiring/graph/registrations';
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { contains } from '../../wiring/source/text';
import type { CallExpr } from '../../wiring/syntax/facts';
import { referencesIn } from '../../wiring/syntax/ranges';
import { firstOf, reachable } from '../../wiring/util/collections';
import { hookAmong } from './effects';
import { type Obstacle, doubt, obstacle } from '../verdicts/obstacle';

/**
 * What happens once for each request would certainly happen less often. What happens once in all would happen later or
 * never, unless another class asks first. That depends on the order in which the program builds them, so it is a doubt.
 */
export function buildObstacle(model: Model, point: InjectionPoint): Obstacle | undefined {
  const { request, annotations } = point;
  const { eagerUntil, hooks = [] } = annotations[0].container.lookups.asParameter;
  const builders = model.get(Builders);
  const repeated = builders.actorsBehind(point).find(({ isRepeated }) => isRepeated)?.builder;
  if (repeated) return obstacle(`Building ${repeated.name} has side effects.`, repeated.file, repeated.place);
  const graph = model.get(Graph);
  const providers = providersOf(model, request);
  if (eagerUntil && (providers.length === 0 || providers.some((each) => graph.scopeOf(each) !== 'singleton')))
    return obstacle('Its provider is not known to be a singleton, and may decide the scope of the subclasses.');
  const transients = providers.flatMap(({ scope, target }) => (scope === 'transient' && target) || []);
  const ownHook = hookAmong(model, transients, hooks);
  if (ownHook) return obstacle('A start-up hook runs each time it is built.', ownHook.owner.file, ownHook);
  // Where providers are built on demand, one that only reads shared state would read it later.
  const builder = (eagerUntil ? builders.actorsBehind(point) : builders.behind(point)).at(0)?.builder;
  if (builder) {
    const what = builder.acts ? 'has side effects' : 'reads shared state';
    return doubt(`Building ${builder.name} ${what}, and may happen later.`, builder.file, builder.place);
  }
  return eagerUntil ? undefined : lateBuildDoubt(model, point, hooks);
}

/** `isInert` names the points whose providers are known to do nothing, though they cannot be seen. */
export function lateBuildDoubt(
  model: Model,
  point: InjectionPoint,
  hooks: string[],
  isInert?: (point: InjectionPoint) => boolean,
): Obstacle | undefined {
  const built = [...model.get(Reach).builtFor({ point, request: point.request })];
  const requests = [{ point, request: point.request }, ...built.flatMap((each) => model.get(Graph).injectionsOf(each))]
    .filter((each) => !isInert?.(each.point))
    .map(({ request }) => request);
  const hook = hookAmong(model, built, hooks) ?? attachedHook(model, requests, hooks);
  if (hook)
    return doubt('A start-up hook may run when it is built.', 'owner' in hook ? hook.owner.file : hook.file, hook);
  const unseen = requests.find((each) => !isInSight(model, each));
  return unseen && doubt(`What building ${unseen.token?.label ?? 'it'} does cannot be seen in this project's sources.`);
}

/** A call such as `bind(Db).toSelf().onActivation(open)`, unless it evidently belongs to another token. */
function attachedHook(model: Model, requests: Request[], hooks: string[]): CallExpr | undefined {
  const keys = new Set(requests.map(({ token }) => token?.key));
  const isForOthers = (call: CallExpr): boolean => {
    const { byToken, computed } = model.get(Registrations).index();
    const all = [...byToken.values(), computed].flat();
    const bound = all.filter(({ file, start }) => file === call.file && contains(call.callee, start));
    return bound.length > 0 && bound.every(({ token }) => token && !keys.has(token.key));
  };
  return firstOf(model.project.allFacts(), ({ calls }) =>
    calls.find((call) => call.callee.kind === 'member' && hooks.includes(call.name) && !isForOthers(call)),
  );
}

/** A test's stand-in says nothing about what the application builds. */
function providersOf(model: Model, { token }: Request): Registration[] {
  return token
    ? model
        .get(Registrations)
        .ofToken(token)
        .filter(({ origin }) => !model.isTest(origin))
    : [];
}

/** It gives a constant, or a class that is written in the project with all its ancestors. */
function isInSight(model: Model, request: Request): boolean {
  const { token } = request;
  const isOwn = (wired: WiredClass | undefined): boolean =>
    wired !== undefined &&
    model.hierarchy.isFullyKnown(wired) &&
    model.hierarchy.lineage(wired).every(({ isLibrary }) => !isLibrary);
  const providers = providersOf(model, request);
  return providers.length === 0
    ? isOwn(token?.class && model.classOf(token.class))
    : providers.every(({ kind, target }) => kind === 'value' || (kind === 'class' && isOwn(target)));
}

/** The modules that only the member's imports load would be loaded later. */
export function loadObstacle(model: Model, { owner: { file }, member }: InjectionPoint): Obstacle | undefined {
  const order = model.get(LoadOrder);
  const modules = referencesIn(file, member).flatMap(({ binding }) => {
    const isLastUse = file.references.every((each) => each.binding !== binding || contains(member, each.start));
    return (isLastUse && binding?.imported && order.sourceOf(file, binding.imported.from)) || [];
  });
  const dropped = order.importsOf(file).filter((module) => modules.includes(module));
  const loaded = reachable(dropped, order.importsOf);
  if (loaded.has(file)) return obstacle('Its import is part of a cycle, which would load in another order.');
  return firstOf(loaded, (module) => {
    const call = module.calls.find(({ fn, statement, holder }) => !fn && statement && !holder);
    return call && doubt('A module that it imports runs code as it loads, and may load later.', module, call);
  });
}
