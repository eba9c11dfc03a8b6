// Whether it would show that fewer classes ask for a dependency, and that the base's file no longer imports it.
import { Builders } from '../../../wiring/analysis/builders';
import { LoadOrder } from '../../../wiring/analysis/load-order';
import { Reach } from '../../../wiring/analysis/reach';
import type { Request } from '../../../wiring/containers/requests';
import { Graph } from '../../../wiring/graph/graph';
import { Registrations } from '../../../wiring/graph/registrations';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import { referencesIn } from '../../../wiring/syntax/ranges';
import { firstOf, reachable } from '../../../wiring/util/collections';
import { hookAmong } from '../../constructor/effects';
import { type Obstacle, obstacle } from './obstacle';

export function buildObstacle(model: Model, point: InjectionPoint): Obstacle | undefined {
  const { request, annotations } = point;
  const { eagerUntil, hooks = [] } = annotations[0].container.lookups.asParameter;
  const builders = model.get(Builders);
  // Where providers are built on demand, one that only reads shared state would read it later.
  const builder = (eagerUntil ? builders.actorsBehind(point) : builders.behind(point)).at(0)?.builder;
  if (builder) {
    const what = builder.acts ? 'has side effects' : 'reads shared state';
    return obstacle(`Building ${builder.name} ${what}.`, builder.file, builder.place);
  }
  const graph = model.get(Graph);
  if (eagerUntil) {
    const providers = request.token ? model.get(Registrations).ofToken(request.token) : [];
    return providers.length > 0 && providers.every((each) => graph.scopeOf(each) === 'singleton')
      ? undefined
      : obstacle('Its provider is not known to be a singleton, and may decide the scope of the subclasses.');
  }
  const built = [...model.get(Reach).builtFor({ point, request })];
  const hook =
    hookAmong(model, built, hooks) ??
    firstOf(model.project.allFacts(), ({ calls }) =>
      calls.find(({ name, callee }) => callee.kind === 'member' && hooks.includes(name)),
    );
  if (hook)
    return obstacle('A start-up hook may run when it is built.', 'owner' in hook ? hook.owner.file : hook.file, hook);
  const requests = [
    request,
    ...built.flatMap((each) => graph.injectionsOf(each).map((injection) => injection.request)),
  ];
  const unseen = requests.find((each) => !isInSight(model, each));
  return (
    unseen && obstacle(`What building ${unseen.token?.label ?? 'it'} does cannot be seen in this project's sources.`)
  );
}

/** It gives a constant, or a class that is written in the project with all its ancestors. */
function isInSight(model: Model, { token }: Request): boolean {
  const isOwn = (wired: WiredClass | undefined): boolean =>
    wired !== undefined &&
    model.hierarchy.isFullyKnown(wired) &&
    model.hierarchy.lineage(wired).every(({ isLibrary }) => !isLibrary);
  const providers = token ? model.get(Registrations).ofToken(token) : [];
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
  return firstOf(reachable(dropped, order.importsOf), (module) => {
    if (module === file) return obstacle('Its import is part of a cycle, which would load in another order.');
    const call = module.calls.find(({ fn, statement, holder }) => !fn && statement && !holder);
    return call && obstacle('A module that it imports runs code as it loads, and would load later.', module, call);
  });
}
