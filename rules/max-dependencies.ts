import { isEffective } from '../wiring/classes';
import { at, defineRule } from './rule';

export const DEFAULT_MAX = 4;

export const maxDependencies = defineRule({
  name: 'max-dependencies',
  description: 'Limit how many dependencies a class has',
  type: 'suggestion',
  recommended: 'warn',
  messages: {
    tooMany:
      '{{name}} has {{count}} dependencies (the limit is {{max}}), so it likely has more than one job. Move those that are used together into a class of their own.',
  },
  options: {
    defaults: { max: DEFAULT_MAX },
    schema: { max: { type: 'integer', minimum: 0, description: 'The most dependencies that a class may have.' } },
  },
  *check(model, file, { max }) {
    for (const wired of file.classes.map(model.classOf)) {
      if (!wired.container) continue;
      const count = (wired.parameters?.length ?? 0) + wired.members.filter(isEffective).length;
      if (count > max)
        yield { ...at(wired.facts.nameRange), messageId: 'tooMany', data: { name: wired.name, count, max } };
    }
  },
});
