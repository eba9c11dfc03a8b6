import { defineRule } from './rule';
import { moveFindings, moveMessages } from './shared/moves';
import { Services, injectedMembers } from './shared/services';

export const noSetterInjection = defineRule({
  name: 'no-setter-injection',
  description: 'Disallow injecting a required dependency through a setter',
  type: 'suggestion',
  recommended: 'error',
  hasSuggestions: true,
  messages: moveMessages(
    '`{{name}}` is required, yet it arrives through a setter, so {{owner}} is incomplete until then and anyone can replace it.',
  ),
  *check(model, file) {
    for (const point of model.get(Services).classesIn(file).flatMap(injectedMembers)) {
      if (point.form === 'setter' && !point.request.optional) yield* moveFindings(model, point);
    }
  },
});
