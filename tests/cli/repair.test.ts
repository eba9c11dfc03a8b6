import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { renderReport } from '../../cli/api';
import { fix, leftIn, module, programOf, service } from '../codemods/repairs/repairs';
import { eslintIn } from '../rules/eslint';
import { diMigrate } from './helpers';

const SHOP = {
  Prices: service(),
  Basket: service('readonly prices: Prices'),
  PricesModule: module('{ providers: [Prices] }'),
  BasketModule: module('{ imports: [PricesModule], providers: [Basket] }'),
  App: module('{ imports: [BasketModule] }'),
};
const WITH_ANOTHER_FAULT = {
  ...SHOP,
  Till: service('readonly drawer: Drawer'),
  Drawer: `const KEY = Symbol();\n${service('@Inject(KEY) readonly key: string')}`,
  App: module('{ imports: [BasketModule], providers: [Till] }'),
};
const read = (workspace, file) => fs.readFileSync(workspace.pathOf(file), 'latin1');

test('--dry-run shows the diff, git guards the writing, and the exit code is for what is left', () => {
  const workspace = programOf({ classes: SHOP });
  const check = (...args) => diMigrate(workspace.root, 'check', '--preset', 'wiring', ...args);
  const dry = check('--fix', '--dry-run');
  expect(dry).toMatchObject({ status: 0, stdout: expect.stringContaining('+@Module({ providers: [Prices], exports') });
  expect(check('--fix')).toMatchObject({ status: 2, stderr: expect.stringContaining('outside any repository') });
  expect(check('--force')).toMatchObject({ status: 2, stderr: expect.stringContaining('without --fix') });
  expect(read(workspace, 'prices-module.ts')).not.toContain('exports');

  for (const args of ['init -q', 'add .', '-c user.name=test -c user.email=test@example.com commit -qm start'])
    execFileSync('git', args.split(' '), { cwd: workspace.root });
  const written = check('--fix');
  expect(written.status).toBe(0);
  expect(written.stdout).toMatch(
    /Repaired \(1\)\n {2}basket\.ts:\d+:\d+ {2}Add Prices to the exports of PricesModule\./,
  );
  expect(read(workspace, 'prices-module.ts')).toContain('exports: [Prices]');
});

test('a repair that would cause a finding is left out, and the others are made', () => {
  const { root } = programOf({ classes: WITH_ANOTHER_FAULT });
  const { status, stdout } = diMigrate(root, 'check', '--preset', 'wiring', '--fix', '--force');
  expect(status).toBe(1);
  expect(stdout).toContain('Nothing provides Drawer');
  expect(stdout).toContain('1 repair in 1 file. Now: 1 error');
});

test('the JSON and Markdown reports name the repairs', async () => {
  const result = await fix(programOf({ classes: SHOP }), { dryRun: true });
  const entry = (name) => JSON.parse(renderReport(result, 'json')).find(({ filePath }) => filePath.endsWith(name));
  expect(entry('prices-module.ts').output).toContain('exports: [Prices]');
  expect(entry('basket.ts').repaired).toMatchObject([{ ruleId: 'di-migrate/no-unresolved-dependency' }]);
  expect(renderReport(result, 'markdown')).toMatch(/### Would repair \(1\)\n\n- .*Add Prices to the exports/);
});

test.for([
  ['a comment', { classes: { ...SHOP, Basket: `/* eslint-disable */\n${SHOP.Basket}` } }, {}],
  ['a setting', { classes: SHOP, manifest: { 'di-migrate': { rules: { 'no-unresolved-dependency': 'off' } } } }, {}],
  ['the paths', { classes: SHOP }, { paths: ['prices-module.ts'] }],
])('a finding that %s hid is not repaired', async ([, spec, options]) => {
  const result = await fix(programOf(spec), options);
  expect([...result.repairs.files, ...leftIn(result)]).toEqual([]);
});

test('a file outside the paths is named, and not written', async () => {
  const result = await fix(programOf({ classes: SHOP }), { paths: ['basket.ts'] });
  expect(result.repairs.files).toEqual([]);
  expect(result.notices.join()).toContain('outside the given paths: prices-module.ts');
});

test('several repairs of one file keep its line endings, and bytes that are not UTF-8', async () => {
  const workspace = programOf({
    classes: {
      ...SHOP,
      Taxes: service(),
      Basket: service('readonly prices: Prices, readonly taxes: Taxes'),
      PricesModule: module('{\n  providers: [Prices, Taxes], // caf?\n}'),
    },
  });
  const before = read(workspace, 'prices-module.ts').replaceAll('\n', '\r\n').replace('?', '\xe9');
  fs.writeFileSync(workspace.pathOf('prices-module.ts'), before, 'latin1');
  await fix(workspace);
  expect(read(workspace, 'prices-module.ts')).toBe(before.replace('\xe9', '\xe9\r\n  exports: [Prices, Taxes],'));
});

test('the editor is offered a repair only where it lies in the linted file', async () => {
  const { root } = programOf({
    classes: { ...SHOP, App: module('{ imports: [BasketModule, Clerk] }'), Clerk: service() },
  });
  const linted = await eslintIn(root, [], 'wiring').lintFiles(['app.ts', 'basket.ts']);
  expect(linted.map(({ messages }) => messages.map(({ suggestions }) => suggestions?.[0].desc))).toEqual([
    ['Move Clerk from the imports of App to its providers.'],
    [undefined],
  ]);
  const [{ source, messages }] = linted;
  const { range, text } = messages[0].suggestions[0].fix;
  expect(source.slice(0, range[0]) + text + source.slice(range[1])).toContain(
    '{ imports: [BasketModule], providers: [Clerk] }',
  );
});
