// Gives `super(...)` and `new` calls the arguments that a constructor gained.
import { startsLine } from '../../wiring/source/lines';
import type { CallExpr } from '../../wiring/syntax/facts';
import type { Slot } from './slots';
import type { FileEditor } from '../print/file-editor';
import { type NewItem, extendList } from '../print/lists';
import { commentsIn } from '../print/trivia';

export const PLACEHOLDER = 'undefined!';

/** The texts to insert, each before one of the call's present arguments. `valueOf` may have none for a slot. */
export function newArguments(
  slots: Slot[],
  given: number,
  valueOf: (slot: Slot, index: number) => string | undefined,
): (NewItem & { slot: Slot; isPlaceholder: boolean })[] {
  const values = slots.map((slot, index) => (slot.isNew ? valueOf(slot, index) : undefined));
  const positions: number[] = [];
  let known = 0;
  for (const slot of slots) positions.push(slot.isNew ? known : known++);
  const last = slots.findLastIndex((slot, index) =>
    slot.isNew ? values[index] !== undefined || !slot.isOmissible : positions[index] < given,
  );
  return slots.slice(0, last + 1).flatMap((slot, index) => {
    if (!slot.isNew && positions[index] < given) return [];
    const text = values[index] ?? (slot.isOmissible ? 'undefined' : PLACEHOLDER);
    const before = Math.min(positions[index], given);
    return [{ before, render: () => text, hugs: /^[{[]/.test(text), slot, isPlaceholder: text === PLACEHOLDER }];
  });
}

export function extendCall(editor: FileEditor, call: CallExpr, added: NewItem[]): void {
  const { file, style } = editor;
  const { text } = file;
  if (added.length === 0) return;
  const headEnd = call.typeArgs.at(-1)?.end ?? call.callee.end;
  const bound = call.argRanges[0]?.start ?? call.end - 1;
  const comments = commentsIn(file, headEnd, bound);
  let open = text.lastIndexOf('(', bound - 1);
  while (comments.some(({ start, end }) => start <= open && open < end)) open = text.lastIndexOf('(', open - 1);
  if (open < headEnd) return editor.insert(call.end, `(${added.map((item) => item.render('')).join(', ')})`);
  // A call inside another list, or around another `new`, is left on its line: both may be edited.
  const isNested =
    call.kind === 'new' && ((!call.statement && !call.holder) || /\bnew\b/.test(text.slice(open, call.end)));
  // Other code shares the line in a one-line class.
  const isCrowded = call.name === 'super' && !startsLine(text, call.start);
  editor.add(
    ...extendList(
      file,
      isNested || isCrowded ? { ...style, width: Infinity } : style,
      { inside: { start: open + 1, end: call.end - 1 }, items: call.argRanges },
      added,
    ),
  );
}
