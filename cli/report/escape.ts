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
