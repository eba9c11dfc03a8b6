// A regular expression runs as machine code from the start, where a loop over characters first has to be compiled:
// on a cold run this costs a fifth of the scan in nesting.ts. No two alternatives match the same text, so a failure
// takes linear time too.

const MAX_LEVELS = 16;
const MAX_PARTS_IN_STATEMENT = 500;
/** A longer text could exhaust the engine's backtracking stack. */
const MAX_LENGTH = 300_000;
/** `else` and `<` nest across semicolons and commas, where the pattern starts counting afresh. */
const MAX_UNCOUNTED = 700;

const PLAIN = /[^()[\]{}'"`/;,]/.source;
const BEFORE_REGEX = /[=(,:?&|[] ?|return /.source;
const PARTS = [
  `${PLAIN}{1,400}(?!${PLAIN})`,
  /'[^'\\\r\n]*(?:\\.[^'\\\r\n]*)*'|"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"/.source,
  /`(?:[^`\\$]|\\[^]|\$(?!\{)|\$\{(?:[^`{}]|\{[^`{}]{0,100}\}|`[^`]{0,100}`){0,200}\})*`/.source,
  /\/\/.*(?!.)|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\//.source,
  `(?<=${BEFORE_REGEX})${/\/(?!\*)(?:\\.|\[(?:\\.|[^\]\\\r\n])*\]|[^/\\[\r\n]){1,200}\//.source}`,
  `(?<!${BEFORE_REGEX})/(?![/*])`,
].join('|');

function statements(levels: number): string {
  const nested = levels > 0 ? `|[([{]${statements(levels - 1)}[)\\]}]` : '';
  return `(?:(?:${PARTS}${nested}){0,${MAX_PARTS_IN_STATEMENT}}(?:[;,]|(?=[)\\]}]|$)))*`;
}

const SHALLOW = new RegExp(`^${statements(MAX_LEVELS)}$`);

/** Whether the text is balanced brackets, few levels deep, around short statements. A no proves nothing. */
export function isPlainlyShallow(text: string): boolean {
  return text.length <= MAX_LENGTH && (text.match(/<|\belse\b/g)?.length ?? 0) <= MAX_UNCOUNTED && SHALLOW.test(text);
}
