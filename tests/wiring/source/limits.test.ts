import fc from 'fast-check';
import { parseSync } from 'oxc-parser';
import { expect, test } from 'vitest';
import { exceededLimit } from '../../../wiring/source/limits';
import { mayNestDeeply } from '../../../wiring/source/nesting';

/** The start, what repeats before the middle, the middle, and what repeats after it. Each can crash the parser. */
const SHAPES: [string, string, string, string][] = [
  ['x = ', '(', '1', ')'],
  ['x = ', '[0, ', '1', ']'],
  ['x = ', '{ a: ', '1', '}'],
  ['x = ', 'f(")", /[)]/, ', '1', ')'],
  ['x = ', '`}${', '1', '}`'],
  ['x = ', '<a>', '', '</a>'],
  ['', 'class A { m() { a; ', '', '} }'],
  ['', 'if (a) b, c;\nelse ', 'd', ''],
  ['', 'if (a)\n', 'b', ''],
  ['', 'do ', ';', 'while (a);'],
  ['x = ', 'a +\n', '1', ''],
  ['x = ', 'a / ', '1', ''],
  ['x = ', '!', 'a', ''],
  ['x = ', 'typeof\n', 'a', ''],
  ['x = ', 'a => ', '1', ''],
  ['x = ', 'a ? b : ', '1', ''],
  ['x = ', '', 'a', '.b(1, 2)'],
  ['x = ', '', 'a', '()'],
  ['x = ', '', 'a', '``'],
  ['x = ', '', 'a', ' as B'],
  ['type T = ', 'A<B, ', 'C', '>'],
  ['type T = ', 'A<() => B, ', 'C', '>'],
  ['type T = ', '', 'A', '[]'],
  ['type T = ', 'A extends B ? C : ', 'D', ''],
];

/** Makes a text long enough to be looked at. */
const PADDING = `/*${' '.repeat(2000)}*/`;

function deep([start, before, middle, after]: (typeof SHAPES)[number], levels: number): string {
  return start + before.repeat(levels) + middle + after.repeat(levels);
}

test.each(SHAPES)('the scan stops %j %j %j %j well before the parser would crash', (...shape) => {
  expect(mayNestDeeply(PADDING + deep(shape, 1600))).toBe(true);
  expect(mayNestDeeply(PADDING + deep(shape, 100))).toBe(false);
});

test.each(SHAPES)('the parser survives as much of %j %j %j %j as is cleared', (...shape) => {
  let levels = 100;
  while (!mayNestDeeply(deep(shape, levels + 100))) levels += 100;
  expect(parseSync('a.tsx', deep(shape, levels)).errors).toEqual([]);
});

test.each([SHAPES[0], SHAPES[5], SHAPES[10], SHAPES[20]])('100,000 levels of %j %j are refused', (...shape) => {
  expect(exceededLimit(deep(shape, 100_000))).toBe('the code is nested or chained too deeply to parse');
});

test('comments inside a chain do not hide its length', () => {
  const text = `x = ${`${'!'.repeat(390)}/**/`.repeat(400)}a;`;
  expect(exceededLimit(text)).toBe('the code is nested or chained too deeply to parse');
});

test('a huge file is refused', () => {
  expect(exceededLimit(' '.repeat(10_000_001))).toBe('the file has more than 10 million characters');
});

test.each([
  ['strings', `x = "${'('.repeat(5000)}"; y = '\\'${'['.repeat(5000)}';`],
  ['comments', `// ${'('.repeat(5000)}\n/* ${'{\n'.repeat(5000)} */`],
  ['templates', `x = \`${'(\\`${a}'.repeat(300)}${'['.repeat(5000)}\`;`],
  ['regular expressions', 'x = /[(]\\(/;\n'.repeat(5000)],
  ['a data table', `x = [${'{ a: -1, b: ["c"] },\n'.repeat(50_000)}];`],
])('brackets in %s need no trial', (_, text) => {
  expect(mayNestDeeply(text)).toBe(false);
});

test.each([
  ['JSX text', `x = <p>${"it's :( <br/>\n".repeat(5000)}</p>;`],
  ['a huge string of escapes', `x = "${'\\('.repeat(4_900_000)}";`],
  ['a huge template of escapes', `x = \`${'\\('.repeat(4_900_000)}\`;`],
  ['a long union', `type Icon = ${'| "name"\n'.repeat(20_000)};`],
  ['code without semicolons', 'export const a = f(1)\n'.repeat(5000)],
  ['a long concatenation', `x = ${'"line" +\n'.repeat(3000)}"";`],
])('%s looks deep and is accepted', (_, text) => {
  expect(mayNestDeeply(text)).toBe(true);
  expect(exceededLimit(text)).toBeUndefined();
});

test('no valid code before it hides a deep shape', () => {
  const statements = fc.constantFrom(
    'a = b / c / d;',
    'a = /[/"`]\\//g;',
    'a = "\\"`/*";',
    "a = '\\\r\n`';",
    'a = `${`${"}"}`}//`;',
    '/* ` " */',
    '// ` /*\n',
    'a = b! / 2;',
    'a = <b c="/" />;',
    'function f() { return /`/; }',
  );
  const property = fc.property(fc.array(statements), fc.constantFrom(...SHAPES), (parts, shape) => {
    const around = parts.join(' ');
    expect(parseSync('a.tsx', around).errors).toEqual([]);
    expect(mayNestDeeply(`${PADDING}${around} ${deep(shape, 1600)}; ${around}`)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('the parser survives any repeated fragment that the scan clears', () => {
  const tokens = fc.constantFrom(
    ...'( ) [ ] { } < > , ; ` ${ / " = => ? : . ! @ a if(a) else do new class \n'.split(' '),
  );
  const property = fc.property(fc.array(tokens, { minLength: 1, maxLength: 5 }), (fragment) => {
    const text = `${fragment.join(' ')} `.repeat(12_000);
    if (!mayNestDeeply(text)) expect(parseSync('a.ts', text).errors).toBeInstanceOf(Array);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
