// The code of a Vue, Svelte or Astro file. Everything else is blanked, so that offsets stay those of the file.
import type { Range } from '../source/text';

/** Code in the markup: a value that is handed to the framework, the target of a two-way binding, or a handler's body. */
interface Embedded extends Range {
  role: keyof typeof BRACKETS;
}

/** `:is="A"` is read as `$(A)`, a call that cannot be followed, and `v-model="a.b"` as `++(a.b)`, a write. */
const BRACKETS = { value: [';$(', ')'], target: [';++(', ')'], statements: [';{', '}'] };

const FRONT_MATTER = /^(\s*---)([^]*?)\n---/;
const BLOCK = /<!--[^]*?-->|<(script|style)(\s(?:"[^"]*"|'[^']*'|[^"'>])*?)?(?:\/>|>([^]*?)<\/\1\s*>)/dg;
const DATA_TYPE = /\stype=(?!["']?(?:module|\w+\/(?:java|type)script))/;
const VUE_CODE =
  /\{\{([^]*?)\}\}(?!\})|(?<=[\s(,"'])((?:v-|[:@.])[^\s="'<>]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/dg;
const SVELTE_BLOCK = /^\s*(?:(?:#if|:else if|#key|@\w+)\b([^]*)|#(?:each|await)\b([^]*?)(?:\s(?:as|then|catch)\b|$))/d;
const TOKEN = /"(?:\\.|[^"\\\n])*"|(?<!\w)'(?:\\.|[^'\\\n])*'|[{}]/g;

export function isComponentPath(file: string): boolean {
  return /\.(vue|svelte|astro)$/.test(file);
}

export function componentCode(file: string, text: string): { code: string; lang: 'ts' | 'tsx' } {
  const code = new Array<string>(text.length).fill(' ');
  const put = (at: number, piece: string): void => piece.split('').forEach((char, index) => (code[at + index] = char));
  const keepScript = (start: number, end: number): void => put(start - 1, `;${text.slice(start, end)}\n;`);
  const front = file.endsWith('.astro') ? FRONT_MATTER.exec(text) : null;
  if (front) keepScript(front[1].length, front[1].length + front[2].length);

  const body = text.slice(front?.[0].length).padStart(text.length);
  let lang: 'ts' | 'tsx' = 'tsx';
  for (const { 1: tag, 2: attributes = '', indices } of body.matchAll(BLOCK)) {
    if (tag !== 'script' || DATA_TYPE.test(attributes)) continue;
    if (indices![3]) keepScript(...indices![3]);
    if (!front && /\slang=["']?ts\b/.test(attributes)) lang = 'ts';
  }

  const markup = body.replace(BLOCK, ({ length }) => ' '.repeat(length));
  for (const { start, end, role } of file.endsWith('.vue') ? inDirectives(markup) : inBraces(markup)) {
    const [open, close] = BRACKETS[role];
    // `{a}{b}` leaves no room for more than `(a)(b)`.
    const hasRoom = code.slice(start - open.length, start).join('') === ' '.repeat(open.length);
    const lead = hasRoom ? open : open.slice(-1);
    put(start - lead.length, lead + text.slice(start, end) + close);
  }
  return { code: code.join(''), lang };
}

function* inDirectives(markup: string): Generator<Embedded> {
  for (const { 2: name = '', indices } of markup.matchAll(VUE_CODE)) {
    const [start, end] = indices![1] ?? indices![3] ?? indices![4] ?? indices![5]!;
    if (name.startsWith('v-slot')) continue;
    if (name === 'v-for')
      yield { start: start + markup.slice(start, end).search(/(?<=\s(in|of)\s)/), end, role: 'value' };
    else if (/^v-model|\.sync$/.test(name)) yield { start, end, role: 'target' };
    else yield { start, end, role: /^(@|v-on:)/.test(name) ? 'statements' : 'value' };
  }
}

function* inBraces(markup: string): Generator<Embedded> {
  for (let open = markup.indexOf('{'); open >= 0;) {
    const [start, end] = [open + 1, closingBrace(markup, open)];
    const inner = markup.slice(start, end);
    const head = SVELTE_BLOCK.exec(inner)?.indices;
    const [from, to] = head?.[1] ?? head?.[2] ?? [0, inner.length];
    // `bind:value={get, set}` names two functions.
    const isBound = /\sbind:\w+=["']?$/.test(markup.slice(Math.max(0, open - 40), open)) && !inner.includes(',');
    if (head || !/^\s*(?:[#:]|\/\w)/.test(inner))
      yield { start: start + from, end: start + to, role: isBound ? 'target' : 'value' };
    open = markup.indexOf('{', end);
  }
}

function closingBrace(markup: string, open: number): number {
  let depth = 0;
  for (const { 0: token, index } of markup.slice(open).matchAll(TOKEN)) {
    if (token === '{') depth += 1;
    else if (token === '}' && --depth === 0) return open + index;
  }
  return markup.length;
}
