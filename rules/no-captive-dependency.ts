import type { WiredClass } from '../wiring/model/classes';
import { Graph } from '../wiring/graph/graph';
import { type Registration, Registrations } from '../wiring/graph/registrations';
import type { Model } from '../wiring/model/model';
import { type Finding, at, defineRule } from './rule';
import { dependenciesIn, placeOf, spell } from './shared/consumers';
import { lostWork, requestScopePath } from './shared/request-scope';

export const noCaptiveDependency = defineRule({
  name: 'no-captive-dependency',
  description: 'Disallow a singleton that holds a shorter-lived dependency, or that request scope switches off',
  type: 'problem',
  recommended: 'warn',
  wiring: 'warn',
  messages: {
    lifted:
      '{{consumer}} becomes request-scoped through {{path}}, so {{loss}}. Depend only on singletons here, and get {{token}} with ModuleRef.resolve() where it is used.',
    scoped: '{{consumer}} is request-scoped, so {{loss}}. Move that work to a singleton.',
    kept: '{{consumer}} is a singleton and {{token}} is {{scope}}, so it is given one instance for good, however many callers it serves. {{advice}}.',
    refused:
      '{{consumer}} is a singleton and {{token}} is request-scoped, so {{container}} throws when it builds {{consumer}}. {{advice}}.',
  },
  *check(model, file) {
    for (const facts of file.classes) yield* switchedOff(model, model.classOf(facts));
    for (const dependency of dependenciesIn(model, file)) {
      const { consumer, container, point, request } = dependency;
      const { captives, advice } = container.registering;
      const graph = model.get(Graph);
      if (captives === 'safe' || captives === 'lifts' || !request.token || request.deferred || request.transformed)
        continue;
      const keepsScope = (registration: Registration): boolean => !graph.resolver.mayBeRescoped(registration);
      if (!graph.buildersOf(consumer).filter(isLongLived).some(keepsScope)) continue;
      const isChecked =
        captives === 'refuses' && !(point.parameter && container.parameterDiffers.includes('request-scoped'));
      // A default scope says nothing of what the author meant, unless the container holds them to it.
      const isShortLived = ({ scope, statedScope, target }: Registration): boolean =>
        (statedScope
          ? statedScope === 'transient' || statedScope === 'request'
          : isChecked && scope === 'request' && !mayGetScope(model, target)) && !mayBeHeld(model, target);
      const given = graph.candidatesFor(consumer, request.token, request);
      const held = given.filter(isShortLived).find(keepsScope);
      if (!held || (!request.many && !given.every(isShortLived))) continue;
      yield {
        ...placeOf(dependency),
        messageId: isChecked && held.scope === 'request' ? 'refused' : 'kept',
        data: {
          consumer: consumer.name,
          token: spell(dependency),
          scope: held.scope === 'request' ? 'request-scoped' : 'transient',
          container: container.label,
          advice: advice.shortLived!,
        },
      };
    }
  },
});

/** Where request scope spreads to consumers, no instance of theirs exists at start-up. */
function* switchedOff(model: Model, consumer: WiredClass): Iterable<Finding<'lifted' | 'scoped'>> {
  const graph = model.get(Graph);
  const container = model.containerOf(consumer);
  const loss = container?.startUpWork && lostWork(model, consumer, container.startUpWork);
  const builders = loss && !model.isTest(consumer.file) ? graph.buildersOf(consumer) : [];
  if (builders.length === 0) return;
  const data = { consumer: consumer.name, loss };
  if (builders.every(({ scope }) => scope === 'request')) {
    yield { ...at(consumer.facts.nameRange), messageId: 'scoped', data };
    return;
  }
  for (const injection of graph.injectionsOf(consumer)) {
    const { token } = injection.request;
    const paths = builders.map((builder) => token && requestScopePath(model, builder, token));
    if (paths.includes(undefined)) continue;
    yield {
      ...placeOf({ ...injection, consumer, container: container! }),
      messageId: 'lifted',
      data: { ...data, token: spell(injection), path: paths[0]!.join(' -> ') },
    };
  }
}

/** A singleton of a child container that a function makes on each call lives only as long as that child. */
function isLongLived({ scope, injector }: Registration): boolean {
  return scope === 'singleton' && !injector.isPerCall;
}

/** Whether a call may bind the class with a scope in place of the default. */
function mayGetScope(model: Model, wired: WiredClass | undefined): boolean {
  return (
    wired !== undefined &&
    model
      .get(Registrations)
      .ofClass(wired)
      .some(({ scope }) => scope === 'unknown')
  );
}

function mayBeHeld({ hierarchy }: Model, wired: WiredClass | undefined): boolean {
  return wired !== undefined && hierarchy.lineage(wired).some(({ marking }) => marking.mayBeHeld);
}
