import { suggestRemoval } from '../codemods/refactorings/remove-unused-dependency';
import { unreadDependencies } from '../wiring/analysis/unread-dependencies';
import type { TextEdit } from '../wiring/source/text';
import { at, defineRule } from './rule';
import { Services } from './shared/services';

const PROBLEM = '`{{name}}` is injected, and nothing reads it.';

export const noUnusedDependency = defineRule({
  name: 'no-unused-dependency',
  description: 'Disallow injected dependencies that nothing reads',
  type: 'suggestion',
  recommended: 'warn',
  hasSuggestions: true,
  messages: {
    removable: `${PROBLEM} Remove it.`,
    needsCommand: `${PROBLEM} \`npx di-migrate --transform remove-unused-dependency --only {{owner}}\` removes it from every file, if they still load as they do now.`,
    needsHand: `${PROBLEM} Removing it needs care: {{obstacle}} If it has to stay, name it \`{{kept}}\`.`,
    remove: 'Remove `{{name}}`.',
  },
  *check(model, file) {
    for (const wired of model.get(Services).classesIn(file)) {
      for (const unread of unreadDependencies(model, wired)) {
        const { name, nameRange } = unread;
        const removal = suggestRemoval(model, unread);
        if (removal.kind === 'kept') {
          const data = { name, obstacle: removal.message, kept: name.replace(/^#?/, '$&_') };
          yield { ...at(nameRange), messageId: 'needsHand', data };
        } else if (removal.kind === 'project') {
          yield { ...at(nameRange), messageId: 'needsCommand', data: { name, owner: wired.name } };
        } else {
          const suggestion = {
            messageId: 'remove' as const,
            data: { name },
            get edits(): TextEdit[] {
              return removal.edits();
            },
          };
          yield { ...at(nameRange), messageId: 'removable', data: { name }, suggestions: [suggestion] };
        }
      }
    }
  },
});
