import { Tangles } from '../codemods/design/tangles';
import { InterceptorCycles } from '../wiring/analysis/interceptor-cycles';
import { defeatsForward, isClass } from '../wiring/graph/cycles';
import { Graph } from '../wiring/graph/graph';
import { defineRule } from './rule';
import { dependenciesIn, isSurelyBuilt, nameOf, placeOf, spell } from './shared/consumers';

/** How many classes are searched for a path to show. */
const SEARCH_LIMIT = 200;
const LONGEST_SHOWN = 12;
/** The measure of a cycle that the container cannot build. Any other has 1. */
export const FATAL_CYCLE = 2;

export const noCircularDependency = defineRule({
  name: 'no-circular-dependency',
  description: 'Disallow dependency cycles, also those that a forward reference or a field hides',
  type: 'problem',
  recommended: 'error',
  wiring: ['error', { onlyFatal: true }],
  messages: {
    intercepted:
      '{{sender}} sends a request while it is built, and an interceptor of that request needs it: {{path}}. So {{container}} fails the request. Send it from a method that runs after construction.',
    fails:
      '{{consumer}} depends on itself: {{path}}. None of these can be built first, so {{container}} throws. {{advice}}.',
    fragile:
      '{{consumer}} depends on itself: {{path}}. None of these can be complete before the others, so {{container}} either fails or lets one see another half built. {{advice}}.',
    unbroken:
      '{{consumer}} depends on itself: {{path}}. Each of these waits for the next, so {{container}} throws or never finishes. {{advice}}.',
  },
  options: {
    defaults: { onlyFatal: false as boolean },
    schema: { onlyFatal: { type: 'boolean', description: 'Report only the cycles that the container cannot build.' } },
  },
  *check(model, file, { onlyFatal }) {
    for (const { container, path, ...place } of model.get(InterceptorCycles).in(file)) {
      const data = { container: container.label, path: path.join(' -> '), sender: path.at(-1) };
      yield { ...place, messageId: 'intercepted', predictsFailure: true, measure: FATAL_CYCLE, data };
    }
    for (const dependency of dependenciesIn(model, file)) {
      const { consumer, container } = dependency;
      const graph = model.get(Graph);
      if (!graph.cycles.isInCycle(consumer, dependency)) continue;
      const allWait = graph.fatalCycles.isInCycle(consumer, dependency);
      const path = (allWait ? graph.fatalCycles : graph.cycles).through(consumer, dependency, SEARCH_LIMIT);
      const isFatal = allWait || (path !== undefined && defeatsForward(graph, path));
      if (onlyFatal && !isFatal) continue;
      // Building any class of a cycle builds them all.
      if (!(path?.filter(isClass) ?? [consumer]).some((each) => isSurelyBuilt(model, each))) continue;
      const names = path?.map((node) =>
        isClass(node) ? node.name : node.token ? nameOf(node.token) : `a ${node.kind}`,
      );
      const start = names?.slice(0, LONGEST_SHOWN - 2) ?? [consumer.name, spell(dependency)];
      const shown = names && names.length <= LONGEST_SHOWN ? names : [...start, '...', consumer.name];
      const { forwardCycles, spelling, registering } = container;
      const lazy = onlyFatal && forwardCycles && path?.length !== 2 ? spelling.lazy?.name : undefined;
      const cut = onlyFatal ? undefined : model.get(Tangles).cutAt(consumer, dependency.point);
      const advice = cut?.extraction ? `${cut.advice}: \`${cut.extraction.command}\`` : cut?.advice;
      yield {
        ...placeOf(dependency),
        messageId: !container.memberCycles ? 'fails' : onlyFatal ? 'unbroken' : 'fragile',
        predictsFailure: isFatal,
        measure: isFatal ? FATAL_CYCLE : 1,
        tangle: cut && (() => model.get(Tangles).planAround(consumer)),
        cause: path
          ?.slice(1)
          .map((node) => (isClass(node) ? node.id : `${node.file.path}:${node.start}`))
          .sort()
          .join(),
        data: {
          consumer: consumer.name,
          path: shown.join(' -> '),
          container: container.label,
          advice: lazy
            ? `Use ${lazy} at each of these steps, or move what they share into a third class`
            : (advice ?? registering.advice.breakCycle),
        },
      };
    }
  },
});
