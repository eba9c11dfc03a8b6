import { endsLine, lineStart, nextLineStart, startsLine } from '../../wiring/source/lines';
import type { Range, TextEdit } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';

/** Removes a statement, and its line where nothing else stands on it. */
export function removeStatement({ text }: FileFacts, { start, end }: Range): TextEdit {
  const first = lineStart(text, start);
  const next = nextLineStart(text, end);
  if (startsLine(text, start) && endsLine(text, end) && next !== undefined)
    return { start: first, end: next, text: '' };
  return { start, end: end + /^[ \t]*/.exec(text.slice(end, end + 80))![0].length, text: '' };
}
