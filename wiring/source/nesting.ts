import { isPlainlyShallow } from './shallow';

/** One unit takes at most 1.8 KB of the parser's stack, so this much fits any thread that Node starts. */
const SAFE_DEPTH = 1500;
/** Brackets, `<` and `else` cost the parser about twice what another token does. */
const HEAVY = 2;
/** A slash that is wrongly taken for the start of a regular expression hides no more than this. */
const MAX_REGEX_LENGTH = 300;

const REGEX_LITERAL = /^\/(?:\\.|\[(?:\\.|[^\]\\\r\n])*\]|[^/\\[\r\n])+\//;
const LINE_REST = /[^\n\r\u2028\u2029]*/y;
const TEMPLATE_STOP = /\\[^]|`|\$\{/g;

const SPACE = 0;
const LETTER = 1;
const OPERATOR = 2;
const OPENER = 3;
const CLOSER = 4;
const COMMA = 5;
const SEMICOLON = 6;
const ANGLE = 7;
const QUOTE = 8;
const BACKTICK = 9;
const SLASH = 10;
const KINDS = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (code <= 32) return SPACE;
  if (/[\w$]/.test(character)) return LETTER;
  const group = ['([{', ')]}', ',', ';', '<', `'"`, '`', '/'].findIndex((members) => members.includes(character));
  return group < 0 ? OPERATOR : OPENER + group;
});

function kindOf(code: number): number {
  return code < 128 ? KINDS[code] : OPERATOR;
}

/** What lies between a pair of brackets. Each number is a depth, counted from the top of the file. */
interface Level {
  outer: Level | undefined;
  inTemplate: boolean;
  /** Where the outer level goes on. */
  resume: number;
  /** Where a semicolon falls back to. */
  statement: number;
  /** Where a comma falls back to, or 0 before the statement's first comma. */
  item: number;
}

/** Whether the syntax tree might be too deep for the parser. It errs towards yes. */
export function mayNestDeeply(text: string): boolean {
  return text.length > SAFE_DEPTH && !isPlainlyShallow(text) && scanFindsDepth(text);
}

/**
 * Every token counts as one level below the last until a separator or a closing bracket, which covers chains of any
 * operator without knowing the grammar.
 */
function scanFindsDepth(text: string): boolean {
  let level: Level = { outer: undefined, inTemplate: false, resume: 0, statement: 0, item: 0 };
  let depth = 0;
  let previous = OPERATOR;
  const lastCommentEnd = text.lastIndexOf('*/');
  for (let at = 0; at < text.length;) {
    const start = at;
    let kind = kindOf(text.charCodeAt(at++));
    if (kind === SPACE) continue;
    if (kind === CLOSER && level.outer) {
      if (level.inTemplate) kind = BACKTICK;
      depth = level.resume - 1;
      level = level.outer;
    }
    let opens = kind === OPENER;
    if (kind === LETTER) {
      while (at < text.length && kindOf(text.charCodeAt(at)) === LETTER) at++;
      // An `else` nests across semicolons.
      if (at - start === 4 && text.startsWith('else', start)) {
        level.statement += HEAVY;
        depth += HEAVY;
      }
    } else if (kind === SLASH) {
      const end = endOfComment(text, start, lastCommentEnd);
      if (end > 0) {
        at = end;
        continue;
      }
      if (startsRegex(text, start, previous)) at = endOfRegex(text, start);
    } else if (kind === QUOTE) at = endOfString(text, start);
    else if (kind === BACKTICK) {
      const end = endOfTemplatePart(text, at);
      opens = end > at && text[end - 1] === '{';
      at = end;
    } else if (kind === COMMA) depth = (level.item ||= depth + 1) - 1;
    else if (kind === SEMICOLON) {
      depth = level.statement;
      level.item = 0;
    } else if (kind === ANGLE) {
      // Type arguments nest across commas.
      if (level.item > 0) level.item += HEAVY;
      depth += HEAVY - 1;
    }
    depth++;
    if (opens) {
      level = { outer: level, inTemplate: kind === BACKTICK, resume: depth, statement: depth + 1, item: 0 };
      depth += HEAVY - 1;
    }
    if (depth > SAFE_DEPTH) return true;
    previous = opens ? OPENER : kind;
  }
  return false;
}

/** 0 where no comment starts. One that never ends is JSX text. */
function endOfComment(text: string, start: number, lastCommentEnd: number): number {
  if (text[start + 1] === '/') {
    LINE_REST.lastIndex = start;
    LINE_REST.test(text);
    return LINE_REST.lastIndex;
  }
  return text[start + 1] === '*' && start + 2 <= lastCommentEnd ? text.indexOf('*/', start + 2) + 2 : 0;
}

function startsRegex(text: string, start: number, previous: number): boolean {
  if (previous === OPENER || previous === COMMA || previous === SEMICOLON) return true;
  const before = text.slice(Math.max(0, start - 12), start);
  return /(?:[=:?&|]|=>|[^\w)\]]!|\b(?:return|case))\s*$/.test(before);
}

function endOfRegex(text: string, start: number): number {
  return start + (REGEX_LITERAL.exec(text.slice(start, start + MAX_REGEX_LENGTH))?.[0].length ?? 1);
}

/** A quote with no partner on its line is an apostrophe in JSX text, and stands alone. */
function endOfString(text: string, start: number): number {
  const quote = text.charCodeAt(start);
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === quote) return at + 1;
    if (code === 0x0a || code === 0x0d) break;
    if (code === 0x5c) at += text.startsWith('\r\n', at + 1) ? 2 : 1;
  }
  return start + 1;
}

/** Past the closing backtick or the next `${`. */
function endOfTemplatePart(text: string, start: number): number {
  TEMPLATE_STOP.lastIndex = start;
  for (let stop = TEMPLATE_STOP.exec(text); stop; stop = TEMPLATE_STOP.exec(text)) {
    if (stop[0][0] !== '\\') return TEMPLATE_STOP.lastIndex;
  }
  return start;
}
