import { endsLine, indentAt, lineEnd, lineStart, nextLineStart, startsLine } from '../../wiring/source/lines';
import type { Range, TextEdit } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import type { Style } from './style';
import { commentsIn } from './trivia';

/** Removes a statement, and its line where nothing else stands on it. */
export function removeStatement({ text }: FileFacts, { start, end }: Range): TextEdit {
  const first = lineStart(text, start);
  const next = nextLineStart(text, end);
  if (startsLine(text, start) && endsLine(text, end) && next !== undefined)
    return { start: first, end: next, text: '' };
  return { start, end: end + /^[ \t]*/.exec(text.slice(end, end + 80))![0].length, text: '' };
}

/** A new statement below another, past the comment that ends its line. */
export function statementAfter(file: FileFacts, { eol }: Style, other: Range, code: string): TextEdit {
  const { text } = file;
  const statement = code + (text[other.end - 1] === ';' ? ';' : '');
  let end = other.end;
  for (const comment of commentsIn(file, end, lineEnd(text, end)))
    if (text.slice(end, comment.start).trim() === '') end = comment.end;
  if (startsLine(text, other.start) && endsLine(text, end))
    return { start: end, end, text: eol + indentAt(text, other.start) + statement };
  return { start: other.end, end: other.end, text: `${statement.endsWith(';') ? '' : ';'} ${statement}` };
}

export function statementBefore({ text }: FileFacts, { eol }: Style, { start, end }: Range, code: string): TextEdit {
  const rest = startsLine(text, start) ? (text[end - 1] === ';' ? ';' : '') + eol + indentAt(text, start) : '; ';
  return { start, end: start, text: code + rest };
}
