// Takes members out of a class body, and finds the place for a new constructor.
import {
  endsLine,
  indentAt,
  lineEnd,
  lineStart,
  linesOf,
  nextLineStart,
  spansLines,
  startsLine,
} from '../../wiring/source/lines';
import type { Range, TextEdit } from '../../wiring/source/text';
import type { ClassFacts, FileFacts, MemberFacts } from '../../wiring/syntax/facts';
import { isType, treeOf } from '../../wiring/syntax/tree';
import type { FileEditor } from './file-editor';
import { commentsIn, leadingComments, textOf, trailingComments } from './trivia';

/** Where `readonly ` goes: ahead of the name, or of the bracket in `['name']`. */
export function readonlyOffset(file: FileFacts, { name, nameRange }: { name: string; nameRange: Range }): number {
  const field = textOf(file, nameRange) === name ? undefined : treeOf(file).at(nameRange).parent;
  const hasBrackets = isType(field, 'PropertyDefinition') && field.computed;
  return hasBrackets ? file.text.lastIndexOf('[', nameRange.start) : nameRange.start;
}

export function commentsAround(member: MemberFacts): { leading: Range[]; trailing: Range[] } {
  const { file, members, body } = member.owner;
  const index = members.indexOf(member);
  return {
    leading: leadingComments(file, members[index - 1]?.end ?? body.start + 1, member),
    trailing: trailingComments(file, member, members[index + 1]?.start ?? body.end - 1),
  };
}

/** The member with its comments. */
export function extentOf(member: MemberFacts): Range {
  const { leading, trailing } = commentsAround(member);
  return { start: leading[0]?.start ?? member.start, end: trailing.at(-1)?.end ?? member.end };
}

interface Run extends Range {
  members: MemberFacts[];
}

/** Removed members that only white space separates. */
function runsOf({ members, file }: ClassFacts, removed: ReadonlySet<MemberFacts>): Run[] {
  const runs: Run[] = [];
  for (const member of members) {
    if (!removed.has(member)) continue;
    const extent = extentOf(member);
    const last = runs.at(-1);
    if (last && /^[\s;]*$/.test(file.text.slice(last.end, extent.start))) {
      last.end = extent.end;
      last.members.push(member);
    } else runs.push({ ...extent, members: [member] });
  }
  return runs;
}

/** Deletes a run with its lines, and leaves one blank line at most where there was one. */
function deletion(text: string, { start, end }: Range, body: Range): TextEdit {
  const before = start - /\s*$/.exec(text.slice(Math.max(body.start, start - 400), start))![0].length;
  const after = end + /^\s*/.exec(text.slice(end, end + 400))![0].length;
  const [above, below] = [text.slice(before, start), text.slice(end, after)];
  const breaks = (gap: string): number => linesOf(gap).length;
  const isFirst = before === body.start + 1;
  const isLast = after === body.end - 1;
  const lines = (gap: string): string => gap.slice(0, lineStart(gap, gap.length));
  const keepsAbove = !(isLast && breaks(below) > 1) && (isFirst || breaks(above) > breaks(below));
  const indent = linesOf(breaks(below) > 1 ? below : above).at(-1)!;
  return { start: before, end: after, text: keepsAbove && breaks(above) > 1 ? lines(above) + indent : below };
}

/** The field after which a constructor conventionally stands: the last one ahead of the first method. */
function lastLeadingField({ members }: ClassFacts, removed: ReadonlySet<MemberFacts>): MemberFacts | undefined {
  const firstCode = members.findIndex(
    (member) =>
      !removed.has(member) &&
      !member.isStatic &&
      (member.kind === 'method' || member.fn?.hasBody === true) &&
      member.kind !== 'getter' &&
      member.kind !== 'setter',
  );
  return members
    .slice(0, firstCode < 0 ? undefined : firstCode)
    .findLast((member) => removed.has(member) || member.kind === 'field' || member.kind === 'accessor');
}

/** Gives the text of a new constructor. `isInline`: other code shares its line. */
type Render = (indent: string, isInline: boolean) => string;

export function editMembers(
  editor: FileEditor,
  facts: ClassFacts,
  removed: ReadonlySet<MemberFacts>,
  renderConstructor: Render | undefined,
): void {
  const { text } = editor.file;
  const { members, body } = facts;
  const runs = runsOf(facts, removed);
  const anchor = renderConstructor && (lastLeadingField(facts, removed) ?? runs[0]?.members[0]);
  for (const run of runs) {
    const previous = members[members.indexOf(run.members[0]) - 1] as MemberFacts | undefined;
    const next = members[members.indexOf(run.members.at(-1)!) + 1] as MemberFacts | undefined;
    if (anchor && run.members.includes(anchor)) placeConstructor(editor, body, run, renderConstructor);
    else {
      // Without a semicolon, the field above would run on into `*method()` or `[name]`.
      const isOpen = previous && previous !== anchor && !previous.body && text[previous.end - 1] !== ';';
      if (isOpen && next && /^([*[]|in(stanceof)?\b)/.test(text.slice(next.start, next.start + 12)))
        editor.insert(previous.end, ';');
      editor.add(deletion(text, run, body));
    }
  }
  if (!renderConstructor || (anchor && removed.has(anchor))) return;
  if (anchor) insertAfter(editor, anchor, renderConstructor);
  else insertFirst(editor, facts, renderConstructor);
}

function lineBelow(text: string, offset: number): string {
  const start = nextLineStart(text, offset) ?? text.length;
  return text.slice(start, lineEnd(text, start));
}

function placeConstructor(editor: FileEditor, body: Range, run: Range, render: Render): void {
  const { file, style } = editor;
  const { text } = file;
  const isInline = !startsLine(text, run.start);
  const above = text.slice(body.start + 1, lineStart(text, run.start));
  const previousLine = linesOf(above).at(-2) ?? '';
  const blankAbove =
    !isInline && previousLine.trim() !== '' && spansLines(above.trimStart()) && !/^\s*\/\//.test(previousLine);
  const rest = text.slice(run.end, body.end - 1);
  const blankBelow =
    !isInline &&
    endsLine(text, run.end) &&
    rest.trim() !== '' &&
    !/^\s*($|\/\/\s*#endregion)/.test(lineBelow(text, run.end));
  if (blankAbove) editor.insert(lineStart(text, run.start), style.eol);
  editor.replace(run, render(indentAt(text, run.start), isInline) + (blankBelow ? style.eol : ''));
}

function insertAfter(editor: FileEditor, field: MemberFacts, render: Render): void {
  const { file, style } = editor;
  const { text } = file;
  const { end } = extentOf(field);
  const indent = indentAt(text, field.start);
  if (!endsLine(text, end))
    return editor.insert(field.end, `${text[field.end - 1] === ';' ? '' : ';'} ${render(indent, true)}`);
  const needsBlank = !/^\s*($|\})/.test(lineBelow(text, end));
  editor.insert(end, `${style.eol}${style.eol}${indent}${render(indent, false)}${needsBlank ? style.eol : ''}`);
}

function insertFirst(editor: FileEditor, { body, members, start }: ClassFacts, render: Render): void {
  const { file, style } = editor;
  const { text } = file;
  const outer = indentAt(text, start);
  const inside = { start: body.start + 1, end: body.end - 1 };
  if (members.length === 0 && commentsIn(file, inside.start, inside.end).length === 0) {
    const indent = outer + style.indent;
    return editor.replace(inside, `${style.eol}${indent}${render(indent, false)}${style.eol}${outer}`);
  }
  const first = members.length > 0 ? extentOf(members[0]).start : commentsIn(file, inside.start, inside.end)[0].start;
  const indent = indentAt(text, first);
  if (startsLine(text, first)) editor.insert(first, `${render(indent, false)}${style.eol}${style.eol}${indent}`);
  else editor.insert(first, `${render(indent, true)} `);
}

/** Removes a member's decorators, and keeps the comments among them. */
export function stripDecorators(editor: FileEditor, { decorators }: MemberFacts): void {
  const { file } = editor;
  for (const decorator of decorators) {
    const space = /^\s*/.exec(file.text.slice(decorator.end, decorator.end + 200))![0];
    editor.replace({ start: decorator.start, end: decorator.end + space.length }, '');
  }
}
