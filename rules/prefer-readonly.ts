import path from 'node:path';
import { mayBeReadonly } from '../codemods/constructor/readonly';
import { slashedRelative } from '../wiring/source/paths';
import { positionsIn } from '../wiring/source/text';
import type { FileFacts, WriteFacts } from '../wiring/syntax/facts';
import { readonlyOffset } from '../codemods/print/members';
import { Writes, holdersIn } from '../wiring/analysis/writes';
import { quote } from '../wiring/syntax/source-text';
import { at, defineRule } from './rule';
import { Services } from './shared/services';
import { insertAt } from './shared/source';

export const preferReadonly = defineRule({
  name: 'prefer-readonly',
  description: 'Require injected members to be `readonly`',
  type: 'suggestion',
  recommended: 'error',
  fixable: true,
  messages: {
    mutable: '`{{name}}` holds an injected dependency, and can be replaced after construction. Make it `readonly`.',
    reassigned:
      '`{{name}}` holds an injected dependency, and is replaced at {{place}}. Keep the changing value in a member of its own, or inject the other one, and make `{{name}}` `readonly`.',
  },
  *check(model, file) {
    const services = model.get(Services);
    for (const wired of services.classesIn(file)) {
      if (!wired.container) continue;
      for (const { declaration, point } of holdersIn(wired, services.injectedParameters(wired))) {
        if (declaration.isReadonly || point.request.unmanaged) continue;
        const { name, nameRange } = declaration;
        const writes = model.get(Writes);
        const write = writes.againstReadonly(wired, declaration);
        const target = write && write.name !== '*' ? model.types.instanceOf(write.object) : undefined;
        // A write to an object of unknown type only withholds the fix.
        if (write && target?.kind === 'class' && writes.isOnRelative(write, wired, target.facts)) {
          yield { ...at(nameRange), messageId: 'reassigned', data: { name, place: placeOf(write, file) } };
          continue;
        }
        const isSafe = name !== '' && !write && mayBeReadonly(model, wired, declaration, () => false);
        const fix = isSafe ? [insertAt(readonlyOffset(file, declaration), 'readonly ')] : undefined;
        yield {
          ...at(nameRange),
          messageId: 'mutable',
          data: { name: name || quote(file, nameRange) },
          fix,
        };
      }
    }
  },
});

function placeOf(write: WriteFacts, from: FileFacts): string {
  const { line } = positionsIn(write.file.text)(write.start);
  return write.file === from ? `line ${line}` : `${slashedRelative(path.dirname(from.path), write.file.path)}:${line}`;
}
