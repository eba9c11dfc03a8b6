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
  messages: {
    fails:
      '{{consumer}} depends on itself: {{path}}. None of these can be built first, so {{container}} throws. {{advice}}.',
    fragile:
      '{{consumer}} depends on itself: {{path}}. None of these can be complete before the others, so {{container}} either fails or lets one see another half built. {{advice}}.',
  },
  *check(model, file) {
    for (const dependency of dependenciesIn(model, file)) {
      const { consumer, container } = dependency;
      const { cycles } = model.get(Graph);
      if (!cycles.isInCycle(consumer, dependency)) continue;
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
        messageId: container.memberCycles ? 'fragile' : 'fails',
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
