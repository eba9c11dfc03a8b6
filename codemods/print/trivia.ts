// Comments and white space around pieces of code.
import { lineEnd, lineStart, linesOf } from '../../wiring/source/lines';
import { type Range, type TextEdit, applyEdits, contains, lowerBound } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';

/** Markers that belong to a stretch of code, not to the member below them, such as `// --- Orders ---`. */
const STAYS = /^\/[/*]\s*(#(end)?region\b|eslint-(dis|en)able(?!-))|^\/\/\s*[-=*]{3}/;

/** The end of another member that was commented out, which says nothing about the one below. */
const DISABLED_CODE =
  /^(\/\/|\/\*(?!\*))\s*(\};?|(@\w+\(|(private|protected|public|readonly)\s+[\w$ ]+[!?]?\s*[:=])[^]*;)\s*(\*\/)?$/;
/** It reaches the next line of code, across blank lines and other comments. */
const COMPILER_DIRECTIVE = /^\/[/*]+\s*@ts-(ignore|expect-error)/;

export function commentsIn({ comments }: FileFacts, start: number, end: number): Range[] {
  const indexOf = (offset: number): number => lowerBound(comments, offset, (comment) => comment.start);
  return comments.slice(indexOf(start), indexOf(end));
}

export function textOf({ text }: FileFacts, { start, end }: Range): string {
  return text.slice(start, end);
}

/** The text of a range, after those of the file's edits that start in it. */
export function editedTextOf(file: FileFacts, range: Range, edits: readonly TextEdit[]): string {
  const shifted = edits
    .filter(({ start }) => contains(range, start))
    .map(({ start, end, text }) => ({ start: start - range.start, end: end - range.start, text }));
  return applyEdits(textOf(file, range), shifted);
}

export function expectsError(file: FileFacts, comment: Range): boolean {
  return textOf(file, comment).includes('@ts-expect-error');
}

/** The first `char` in the range that is not inside a comment, or -1. */
export function findOutsideComments(file: FileFacts, char: string, start: number, end: number): number {
  const comments = commentsIn(file, start, end);
  for (let at = file.text.indexOf(char, start); at >= 0 && at < end; at = file.text.indexOf(char, at + 1)) {
    if (!comments.some((comment) => comment.start <= at && at < comment.end)) return at;
  }
  return -1;
}

/** The comments that stand directly above or before a piece of code, after `floor`. */
export function leadingComments(file: FileFacts, floor: number, { start }: Range): Range[] {
  const { text } = file;
  const found: Range[] = [];
  let next = start;
  const comments = commentsIn(file, floor, start);
  const directive = comments.findLast((comment) => COMPILER_DIRECTIVE.test(textOf(file, comment)));
  for (const comment of comments.reverse()) {
    const breaks = linesOf(text.slice(comment.end, next)).length - 1;
    const isDoc = text.startsWith('/**', comment.start) && found.length === 0;
    const trailsOther = breaks > 0 && lineStart(text, comment.start) < floor;
    const stays = [STAYS, DISABLED_CODE].some((pattern) => pattern.test(textOf(file, comment)));
    const isPinned = directive !== undefined && comment.start >= directive.start;
    if (trailsOther || (!isPinned && ((breaks > 1 && !isDoc) || stays))) break;
    found.unshift(comment);
    next = comment.start;
  }
  return found;
}

/** The comments between a piece of code and the end of its line, where no other code follows. */
export function trailingComments(file: FileFacts, { end }: Range, ceiling: number): Range[] {
  const stop = lineEnd(file.text, end);
  return stop > ceiling ? [] : commentsIn(file, end, stop);
}

/** Moves the later lines of a text from one indentation to another. A template's lines are data, and stay. */
export function reindent(text: string, from: string, to: string, isComment = false): string {
  if (!isComment && text.includes('`')) return text;
  return text.replace(
    /(?<=[\r\n])[ \t]*(?=[^\r\n])/g,
    (old) => to + (old.startsWith(from) ? old.slice(from.length) : ''),
  );
}
