import { expect, it } from 'vitest';
import { isReadable, parseFile } from '../../../wiring/syntax/parse';

/** The variable that the code hands to `use`. */
function used(code: string) {
  const file = parseFile('/project/a.ts', code);
  if (!isReadable(file)) throw new Error(file.message);
  const [argument] = file.calls.find(({ name }) => name === 'use')!.args;
  return argument.kind === 'name' ? argument.binding : undefined;
}

it.each([
  '{ var x = Inner; }',
  'if (a) {} else var x = Inner;',
  'for (var x = Inner; ; ) {}',
  'try {} catch { var x = Inner; }',
  'switch (a) { case 1: while (b) { var x = Inner; } }',
])('hoists the var in %s to its function', (statement) => {
  for (const body of [`${statement} use(x);`, `const early = () => use(x); ${statement}`])
    expect(used(`const x = Outer; function f() { ${body} }`)).toMatchObject({
      topLevel: false,
      init: { name: 'Inner' },
    });
});

it.each(['{ let x = Inner; }', 'function f() { { var x = Inner; } }', 'class A { static { { var x = Inner; } } }'])(
  'keeps the variable in %s inside',
  (statement) =>
    expect(used(`const x = Outer; ${statement} use(x);`)).toMatchObject({
      init: { name: 'Outer' },
      assigned: undefined,
    }),
);

it.each([
  'var x = First; if (a) { var x = Second; } var x; use(x);',
  'function f(x = First) { var x = Second; use(x); }',
])('takes a second declaration for an assignment in %s', (code) =>
  expect(used(code)).toMatchObject({ init: { name: 'First' }, assigned: [{ name: 'Second' }] }),
);
