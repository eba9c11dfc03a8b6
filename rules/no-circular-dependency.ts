import { isClass } from '../wiring/graph/cycles';
import { Graph } from '../wiring/graph/graph';
import { defineRule } from './rule';
import { dependenciesIn, isSurelyBuilt, nameOf, placeOf, spell } from './shared/consumers';

/** How many classes are searched for a path to show. */
const SEARCH_LIMIT = 200;
const LONGEST_SHOWN = 12;

export const noCircularDependency = defineRule({
  name: 'no-circular-dependency',
  description: 'Disallow dependency cycles, also those that a forward reference or a field hides',
  type: 'problem',
  recommended: 'error',
  wiring: ['error', { onlyFatal: true }],
  messages: {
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
    for (const dependency of dependenciesIn(model, file)) {
      const { consumer, container } = dependency;
      const graph = model.get(Graph);
      if (!graph.cycles.isInCycle(consumer, dependency)) continue;
      const isFatal = graph.fatalCycles.isInCycle(consumer, dependency);
      if (onlyFatal && !isFatal) continue;
      const cycles = isFatal ? graph.fatalCycles : graph.cycles;
      const path = cycles.through(consumer, dependency, SEARCH_LIMIT);
      // Building any class of a cycle builds them all.
      if (!(path?.filter(isClass) ?? [consumer]).some((each) => isSurelyBuilt(model, each))) continue;
      const names = path?.map((node) =>
        isClass(node) ? node.name : node.token ? nameOf(node.token) : `a ${node.kind}`,
      );
      const start = names?.slice(0, LONGEST_SHOWN - 2) ?? [consumer.name, spell(dependency)];
      const shown = names && names.length <= LONGEST_SHOWN ? names : [...start, '...', consumer.name];
      yield {
        ...placeOf(dependency),
        messageId: !container.memberCycles ? 'fails' : onlyFatal ? 'unbroken' : 'fragile',
        predictsFailure: isFatal,
        cause: path
          ?.slice(1)
          .map((node) => (isClass(node) ? node.id : `${node.file.path}:${node.start}`))
          .sort()
          .join(),
        data: {
          consumer: consumer.name,
          path: shown.join(' -> '),
          container: container.label,
          advice: container.registering.advice.breakCycle,
        },
      };
    }
  },
});
