// Takes several items out of a parameter or argument list at once, and may put one in.
import { indentAt, lineEnd, lineStart, nextLineStart, startsLine } from '../../wiring/source/lines';
import type { Range, TextEdit } from '../../wiring/source/text';
import type { CallExpr, FileFacts, MemberFacts } from '../../wiring/syntax/facts';
import type { FileEditor } from './file-editor';
import { type List, type NewItem, extendList, renderList, widthOf } from './lists';
import { commentsIn, editedTextOf, findOutsideComments, leadingComments, reindent, textOf } from './trivia';

export function parameterList({ owner: { file }, nameRange, fn, body }: MemberFacts): List {
  const open = findOutsideComments(file, '(', nameRange.end, body!.start);
  const close = findOutsideComments(file, ')', fn!.parameters.at(-1)?.end ?? open, body!.start);
  return { inside: { start: open + 1, end: close }, items: fn!.parameters };
}

/** Undefined for `new Job`, which has no brackets. */
export function argumentList({ file, callee, typeArgs, argRanges, end }: CallExpr): List | undefined {
  const open = findOutsideComments(file, '(', typeArgs.at(-1)?.end ?? callee.end, end);
  return open < 0 ? undefined : { inside: { start: open + 1, end: end - 1 }, items: argRanges };
}

/** The comments above an item, and those that end its line. */
function commentsOf(file: FileFacts, { inside, items }: List, index: number): { above: Range[]; after: Range[] } {
  const item = items[index];
  const next = items[index + 1]?.start ?? inside.end;
  const stop = lineEnd(file.text, item.end);
  return {
    above: leadingComments(file, items[index - 1]?.end ?? inside.start, item),
    after: commentsIn(file, item.end, stop < next || index === items.length - 1 ? Math.min(stop, next) : item.end),
  };
}

/** An item with its comments and those of `edits` that lie in it, to be written into another list. */
export function copyOfItem(file: FileFacts, list: List, index: number, edits: readonly TextEdit[] = []): NewItem {
  const { above, after } = commentsOf(file, list, index);
  const { start, end } = list.items[index];
  const text = editedTextOf(file, { start: above[0]?.start ?? start, end }, edits);
  return {
    before: 0,
    render: (indent) => reindent(text, indentAt(file.text, start), indent),
    hugs: '{['.includes(text[0]),
    trailing: after.length > 0 ? after.map((comment) => ` ${textOf(file, comment)}`).join('') : undefined,
  };
}

/** `added.before` and the keys of `replaced` count the items as they are now. The comments of a removed item go with it. */
export function reviseList(
  editor: FileEditor,
  list: List,
  removed: ReadonlySet<number>,
  added?: NewItem,
  replaced: ReadonlyMap<number, string> = new Map(),
): void {
  const { file, style } = editor;
  const { inside, items, mustBreak } = list;
  if (removed.size + replaced.size === 0) return editor.add(...extendList(file, style, list, added ? [added] : []));
  const kept = [...items.keys()].filter((index) => !removed.has(index));
  const hasOwnLines = items.every(({ start }) => startsLine(file.text, start)) && startsLine(file.text, inside.end);
  // A formatter would put what is left on one line, if it fits.
  const mayJoin = style.isFormatted && !mustBreak && commentsIn(file, inside.start, inside.end).length === 0;
  const revise = hasOwnLines && kept.length > 0 && !mayJoin ? editLines : rewriteList;
  revise(editor, list, { kept, added, replaced });
}

interface Revision {
  kept: number[];
  added: NewItem | undefined;
  replaced: ReadonlyMap<number, string>;
}

function rewriteList(editor: FileEditor, list: List, { kept, added, replaced }: Revision): void {
  const { file, style } = editor;
  const { text } = file;
  const { inside, mustBreak = false } = list;
  const items = kept.map((index) => ({
    ...copyOfItem(file, list, index),
    ...(replaced.has(index) && { render: () => replaced.get(index)!, hugs: false }),
  }));
  if (added) items.splice(kept.filter((index) => index < added.before).length, 0, added);
  const around =
    text.slice(lineStart(text, inside.start), inside.start) + text.slice(inside.end, lineEnd(text, inside.end));
  editor.replace(inside, renderList(items, style, indentAt(text, inside.start), widthOf(around, style), mustBreak));
}

/** Where each item has lines of its own, those that are kept stay as they are, apart from the last comma. */
function editLines(editor: FileEditor, list: List, { kept, added, replaced }: Revision): void {
  const { file, style } = editor;
  const { text } = file;
  const { inside, items } = list;
  const commaAfter = (index: number): number =>
    findOutsideComments(file, ',', items[index].end, items[index + 1]?.start ?? inside.end);
  const linesOf = (index: number): Range => {
    const { above, after } = commentsOf(file, list, index);
    const end = Math.max(items[index].end, commaAfter(index), after.at(-1)?.end ?? 0);
    return { start: lineStart(text, (above[0] ?? items[index]).start), end: nextLineStart(text, end)! };
  };
  for (const [index, item] of replaced) editor.replace(items[index], item);
  for (const index of items.keys()) if (!kept.includes(index)) editor.replace(linesOf(index), '');
  const last = kept.at(-1)!;
  const endsWithComma = commaAfter(items.length - 1) >= 0;
  const isAddedLast = added !== undefined && added.before > last;
  const comma = commaAfter(last);
  if (isAddedLast && comma < 0) editor.insert(items[last].end, ',');
  if (!isAddedLast && !endsWithComma && comma >= 0) editor.replace({ start: comma, end: comma + 1 }, '');
  if (!added) return;
  const indent = indentAt(text, items[last].start);
  const item = added.render(indent);
  const offset = isAddedLast ? linesOf(last).end : linesOf(kept.find((index) => index >= added.before)!).start;
  editor.insert(offset, `${indent}${item}${isAddedLast && !endsWithComma ? '' : ','}${style.eol}`);
}
