// Picks the texts that need a trial parse. It cannot use a syntax tree, since building one is what may crash.

/** One unit takes at most 1.8 KB of the parser's stack, so this much fits any thread that Node starts. */
const SAFE_DEPTH = 1500;
/** Brackets, `<` and `else` cost the parser about twice what another token does. */
const HEAVY = 2;

// Each repeated group has a bound, past which it would overflow the stack of the regular expression engine.
const quoted = (quote: string): string =>
  String.raw`${quote}[^${quote}\\\r\n]*(?:\\(?:\r\n|[^])[^${quote}\\\r\n]*){0,100000}${quote}`;
const AFTER_OPERATOR = /(?<=(?:[([{,;=:?&|]|=>|[^\w)\]]!|\breturn|\bcase)\s{0,12}\/)/.source;
/** Bounded, so that a slash which is wrongly taken for the start of one hides little. */
const REGEX_LITERAL = String.raw`/${AFTER_OPERATOR}(?!\*)(?:\\.|\[(?:\\.|[^\]\\\r\n]){0,300}\]|[^/\\[\r\n]){1,300}/`;
/** A quote with no partner on its line is an apostrophe in JSX text, and stands alone like any other character. */
const TOKEN = new RegExp([/[\w$]+|\/\/.*/.source, quoted('"'), quoted("'"), REGEX_LITERAL, '[^]'].join('|'), 'y');
/** Up to and with the closing backtick or the next `${`. */
const TEMPLATE_PART = /[^`\\$]*(?:(?:\\[^]|\$(?!\{))[^`\\$]*){0,100000}(?:`|\$\{)|/y;

/** What lies between a pair of brackets. Each number is a depth, counted from the top of the file. */
interface Level {
  outer?: Level;
  inTemplate?: boolean;
  /** Where the outer level goes on. */
  resume: number;
  /** Where a semicolon falls back to. */
  statement: number;
  /** Where a comma falls back to, or 0 before the statement's first comma. */
  item: number;
}

/**
 * Whether the syntax tree might be too deep for the parser. It errs towards yes: every token counts as one level below
 * the last until a separator or a closing bracket, which covers chains of any operator without knowing the grammar.
 */
export function mayNestDeeply(text: string): boolean {
  if (text.length <= SAFE_DEPTH) return false;
  let level: Level = { resume: 0, statement: 0, item: 0 };
  let depth = 0;
  // A comment that never ends is JSX text.
  const lastCommentEnd = text.lastIndexOf('*/');
  for (let at = 0; at < text.length && depth <= SAFE_DEPTH;) {
    const start = at++;
    if (text.charCodeAt(start) <= 32) continue;
    const first = text[start];
    if (first === '/' && text[at] === '*' && at < lastCommentEnd) {
      at = text.indexOf('*/', at + 1) + 2;
      continue;
    }
    let inTemplate = first === '`';
    if (level.outer && (first === ')' || first === ']' || first === '}')) {
      inTemplate = level.inTemplate === true;
      depth = level.resume - 1;
      level = level.outer;
    }
    at = inTemplate ? endOf(TEMPLATE_PART, text, at) : endOf(TOKEN, text, start);
    if (first === '/' && text[start + 1] === '/') continue;
    depth++;
    if (inTemplate ? text[at - 1] === '{' : first === '(' || first === '[' || first === '{') {
      level = { outer: level, inTemplate, resume: depth, statement: depth + 1, item: 0 };
      depth += HEAVY - 1;
    } else if (first === ',') depth = level.item ||= depth;
    else if (first === ';') {
      depth = level.statement + 1;
      level.item = 0;
    } else if (first === '<') {
      // Type arguments nest across commas.
      if (level.item > 0) level.item += HEAVY;
      depth += HEAVY - 1;
    } else if (at - start === 4 && text.startsWith('else', start)) {
      // An `else` nests across semicolons.
      level.statement += HEAVY;
      depth += HEAVY;
    }
  }
  return depth > SAFE_DEPTH;
}

function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(text);
  return pattern.lastIndex;
}
