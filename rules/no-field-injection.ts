import { defineRule } from './rule';
import { moveFindings, moveMessages } from './shared/moves';
import { Services, injectedMembers } from './shared/services';

export const noFieldInjection = defineRule({
  name: 'no-field-injection',
  description: 'Disallow injecting fields',
  type: 'suggestion',
  recommended: 'error',
  hasSuggestions: true,
  messages: moveMessages(
    '`{{name}}` is injected into a field, so {{owner}} can be built without it and a test cannot pass it in.',
  ),
  *check(model, file) {
    for (const point of model.get(Services).classesIn(file).flatMap(injectedMembers)) {
      if (point.form === 'field' || point.form === 'accessor') yield* moveFindings(model, point);
    }
  },
});
