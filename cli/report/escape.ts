/** Control characters other than tab, line separators, and the marks that reverse the direction of text. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** One line that a terminal shows and cannot obey. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, unicodeEscape);
}

/** Like `printable`, for prose such as a compiler's message, whose line breaks mean nothing. */
export function oneLine(text: string): string {
  return printable(text.replace(/\r?\n\s*/g, ' '));
}

/** `JSON.stringify` leaves some characters raw that a terminal would obey. */
export function printableJson(value: unknown, indent: number): string {
  const json = JSON.stringify(value, undefined, indent);
  return `${json.replace(/[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g, unicodeEscape)}\n`;
}

/** A Markdown code span, fenced by more backticks than the text holds in a row. */
export function markdownCode(text: string): string {
  const content = printable(text);
  const longestRun = Math.max(0, ...(content.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  const padding = longestRun > 0 ? ' ' : '';
  return `${fence}${padding}${content}${padding}${fence}`;
}

/** GitHub makes mentions, references, links and emoji of these even after a backslash: `@Inject` would ping a user. */
const LIVE_ON_GITHUB = /@|#\d|gh-\d|:\/\/|www\.|:[\w+-]+:/i;

/** Prose that Markdown shows as it is written. */
export function markdownText(text: string): string {
  return oneLine(text)
    .trim()
    .replace(/\S+/g, (word) =>
      LIVE_ON_GITHUB.test(word) ? markdownCode(word) : word.replace(/[\\`*_[\]<>|~&#$]/g, '\\$&'),
    )
    .replace(/^(\d*)([-+.)])/, '$1\\$2');
}
