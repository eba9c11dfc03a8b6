// Lines of a text whose breaks are LF, CRLF or CR, in any mix.

const isBreak = (code: number): boolean => code === 0x0a || code === 0x0d;

export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

export function spansLines(text: string): boolean {
  return /[\r\n]/.test(text);
}

/** The break that most of the text's lines end with. */
export function usualLineBreak(text: string): string {
  if (!text.includes('\r')) return '\n';
  const breaks = text.match(/\r\n?|\n/g)!;
  const count = (kind: string): number => breaks.filter((each) => each === kind).length;
  return ['\n', '\r\n', '\r'].reduce((best, kind) => (count(kind) > count(best) ? kind : best));
}

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !isBreak(text.charCodeAt(start - 1))) start--;
  return start;
}

/** The offset of the line break that ends this offset's line. */
export function lineEnd(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && !isBreak(text.charCodeAt(end))) end++;
  return end;
}

/** Undefined on a last line that has no break. */
export function nextLineStart(text: string, offset: number): number | undefined {
  const end = lineEnd(text, offset);
  return end === text.length ? undefined : end + (text.startsWith('\r\n', end) ? 2 : 1);
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === '';
}

export function endsLine(text: string, offset: number): boolean {
  return text.slice(offset, lineEnd(text, offset)).trim() === '';
}

/** The indentation of the line that holds this offset. */
export function indentAt(text: string, offset: number): string {
  const start = lineStart(text, offset);
  return /^[ \t]*/.exec(text.slice(start, start + 200))![0];
}
