import { HandCalledSetters } from './hard-wired/setters';
import { at, defineRule } from './rule';
import { moveFindings, moveMessages } from './shared/moves';
import { Services, injectedMembers } from './shared/services';

const HAND_CALLED = '{{owner}} needs `{{field}}`, yet has none until {{caller}} hands it to `{{name}}`.';

export const noSetterInjection = defineRule({
  name: 'no-setter-injection',
  description: 'Disallow injecting a required dependency through a setter',
  type: 'suggestion',
  recommended: 'error',
  hasSuggestions: true,
  messages: {
    ...moveMessages(
      '`{{name}}` is required, yet it arrives through a setter, so {{owner}} is incomplete until then and anyone can replace it.',
    ),
    handCalled: `${HAND_CALLED} Let the container provide it as a constructor parameter, and delete the setter and its calls.`,
    hidesCycle: `${HAND_CALLED} The setter hides a cycle, since {{dependency}} depends on {{owner}}. Move what {{owner}} uses of it into a third service, and inject that.`,
  },
  *check(model, file) {
    for (const point of model.get(Services).classesIn(file).flatMap(injectedMembers)) {
      if (point.form === 'setter' && !point.request.optional) yield* moveFindings(model, point);
    }
    for (const { setter, field, caller, cycleThrough } of model.get(HandCalledSetters).in(file)) {
      const data = { owner: setter.owner.name, name: setter.name, field, caller, dependency: cycleThrough?.name };
      yield { ...at(setter.nameRange), messageId: cycleThrough ? 'hidesCycle' : 'handCalled', data };
    }
  },
});
