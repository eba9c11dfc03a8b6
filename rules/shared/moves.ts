// What `no-field-injection` and `no-setter-injection` can offer for a member, from the migration's own planner.
import { ForwardingLimit, suggestMove } from '../../codemods/refactorings/constructor-injection/suggest';
import type { InjectionPoint } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import type { TextEdit } from '../../wiring/source/text';
import { type Finding, at } from '../rule';
import { quote } from '../../wiring/syntax/source-text';
import { containerOfPoint } from './services';

type MoveMessage = 'movable' | 'needsCommand' | 'needsHand' | 'move';

/** `problem` says what is wrong with the member, `{{name}}`. */
export function moveMessages(problem: string): Record<MoveMessage, string> {
  return {
    movable: `${problem} Take it as a constructor parameter.`,
    needsCommand: `${problem} Take it as a constructor parameter: \`npx di-migrate --only {{owner}}\` does that, and updates the other files.`,
    needsHand: `${problem} Take it as a constructor parameter, which needs a hand here: {{obstacle}}`,
    move: 'Move `{{name}}` into the constructor.',
  };
}

/** Nothing where the container has no constructor form for the member, or the `maxForwarding` setting keeps it. */
export function moveFindings(model: Model, point: InjectionPoint): Finding<MoveMessage>[] {
  if (containerOfPoint(point).forms.parameter !== 'works' || point.request.memberOnly) return [];
  if (model.get(ForwardingLimit).keeps(point)) return [];
  const { owner, nameRange } = point;
  const data = { name: point.name || quote(owner.file, nameRange), owner: owner.name };
  const move = suggestMove(model, point);
  if (move.kind === 'local') {
    const suggestion = {
      messageId: 'move' as const,
      data,
      get edits(): TextEdit[] {
        return move.edits();
      },
    };
    return [{ ...at(nameRange), messageId: 'movable', data, suggestions: [suggestion] }];
  }
  if (move.kind === 'project') return [{ ...at(nameRange), messageId: 'needsCommand', data }];
  if (move.reason === 'no-constructor-form' || move.reason === 'ineffective') return [];
  return [{ ...at(nameRange), messageId: 'needsHand', data: { ...data, obstacle: move.message } }];
}
