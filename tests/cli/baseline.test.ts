import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { type CheckOptions, type CheckResult, renderReport, runChecks } from '../../cli/api';
import { commitAll, contentsOf, git, scratch, writeFiles } from '../wiring/source/scratch';
import { diMigrate, project, service } from './helpers';

const IMPORT = "import { Container, inject, injectable } from 'inversify';\n";
const classWith = (name: string, body: string): string => `@injectable()\nexport class ${name} {\n${body}\n}\n`;
const withFields = (name: string, fields: string): string =>
  IMPORT + classWith(name, [...fields].map((each) => `  @inject('${each}') readonly ${each}!: string;`).join('\n'));
const withParameters = (name: string, names: string): string =>
  classWith(name, `constructor(${[...names].map((each) => `@inject('${each}') readonly ${each}: string`).join()}) {}`);

const check = (cwd: string, options: CheckOptions = {}): Promise<CheckResult> =>
  runChecks({ cwd, baseline: 'known.json', ...options });
const update = (cwd: string, options: CheckOptions = {}): Promise<CheckResult> =>
  check(cwd, { ...options, updateBaseline: true });
const reported = ({ files }: CheckResult): string[] =>
  files.flatMap(({ messages }) => messages.map(({ ruleId, subject }) => `${ruleId.split('/')[1]} ${subject}`));
const stored = (root: string): string => fs.readFileSync(path.join(root, 'known.json'), 'utf8');

async function recorded(files = {}, options: CheckOptions = {}): Promise<string> {
  const root = project(files);
  await update(root, options);
  return root;
}

test('the command records, passes, and fails on a new finding', () => {
  const root = project();
  const status = (...args: string[]) => diMigrate(root, 'check', '--baseline', 'known.json', ...args).status;
  expect([status(), status('--update-baseline'), status(), status('--output', './known.json')]).toEqual([2, 0, 0, 2]);
  expect(JSON.parse(stored(root))).toEqual({
    version: 1,
    preset: 'recommended',
    files: {
      'src/alarm.ts': expect.objectContaining({ 'no-field-injection Alarm.clock': 1 }),
      'src/timer.ts': expect.objectContaining({ 'no-field-injection Timer.clock': 1 }),
    },
  });
  writeFiles(root, { 'src/watch.ts': service('Watch') });
  expect(status()).toBe(1);
});

test('moved lines pass, a mended entry is mentioned, and another member in its place is new', async () => {
  const root = await recorded({ 'src/big.ts': withFields('Big', 'ab') });
  writeFiles(root, { 'src/big.ts': `\n\n${withFields('Big', 'ca')}` });
  const result = await check(root);
  expect(reported(result)).toEqual(['no-field-injection Big.c']);
  expect(result.baseline!.mended).toEqual([{ file: 'src/big.ts', key: 'no-field-injection Big.b' }]);
  expect(renderReport(result)).toContain('Mended or improved since the baseline: 1 entry');
  expect((await update(root)).notices.join()).toContain('accepts what is new or worse: 1 entry');
  expect(stored(root)).not.toContain('Big.b');
});

test('a class that grows is an error, though its rule only warns', async () => {
  const big = (names: string) => ({ 'src/big.ts': IMPORT + withParameters('Big', names) });
  const root = await recorded(big('abcdef'));
  writeFiles(root, big('abcde'));
  expect(reported(await check(root))).toEqual([]);
  writeFiles(root, big('abcdefg'));
  expect((await check(root)).files.flatMap(({ messages }) => messages)).toMatchObject([
    { severity: 2, message: expect.stringMatching(/^Up from 6 in the baseline: Big has 7/) },
  ]);
});

test('classes of one name in a file are measured one by one', async () => {
  const twins = (...lists: string[]) => ({
    'src/big.ts': IMPORT + lists.map((names, n) => `namespace N${n} { ${withParameters('Big', names)} }`).join('\n'),
  });
  const root = await recorded(twins('abcde', 'abcdefg'));
  writeFiles(root, twins('abcdefg'));
  expect(reported(await check(root))).toEqual([]);
  writeFiles(root, twins('abcdef', 'abcdef'));
  expect(reported(await check(root))).toContain('max-dependencies Big');
});

test('findings in one method are counted, and told apart by what they ask for', async () => {
  const shop = (...keys: string[]) => ({
    'src/shop.ts': `${IMPORT}const box = new Container();\n${classWith('Shop', `run() { ${keys.map((key) => `box.get(${key});`).join(' ')} }`)}`,
  });
  const root = await recorded(shop("'a'"));
  const after = async (...keys: string[]) => (writeFiles(root, shop(...keys)), reported(await check(root)));
  expect(await after('"a"')).toEqual([]);
  expect(await after("'b'")).toEqual(['no-service-locator Shop.run b']);
  expect(await after("'a'", "'a'")).toHaveLength(2);
});

test('a renamed file keeps its entries, a copy gets none, and a deleted one is mended', async () => {
  const root = await recorded();
  fs.renameSync(path.join(root, 'src/alarm.ts'), path.join(root, 'src/bell.ts'));
  expect(await check(root)).toMatchObject({ baseline: { mended: [] }, notices: [expect.stringContaining('bell.ts')] });
  expect(reported(await check(root))).toEqual([]);
  writeFiles(root, { 'src/copy.ts': service('Timer') });
  expect(reported(await check(root))).toContain('no-field-injection Timer.clock');
  for (const name of ['copy', 'timer']) fs.rmSync(path.join(root, `src/${name}.ts`));
  await update(root);
  expect(Object.keys(JSON.parse(stored(root)).files)).toEqual(['src/bell.ts']);
});

describe('what a run did not look at is neither mended nor dropped', () => {
  test.for<[string, CheckOptions, Record<string, string>]>([
    ['other paths', { paths: ['src/alarm.ts'] }, {}],
    ['rules outside the preset', { preset: 'wiring' }, {}],
    ['a file that cannot be read', {}, { 'src/timer.ts': 'class {{' }],
  ])('%s', async ([, options, files]) => {
    const root = await recorded();
    const before = JSON.parse(stored(root)).files;
    writeFiles(root, files);
    expect((await update(root, options)).baseline!.mended).toEqual([]);
    expect(JSON.parse(stored(root)).files).toEqual(before);
  });
});

test('a stricter preset says why its findings are new', async () => {
  const result = await check(await recorded({}, { preset: 'wiring' }));
  expect(result.notices.join()).toContain('written with --preset wiring');
});

test('the file holds from another folder, in a nested package, and outside the project', async () => {
  const nested = { 'api/package.json': '{"name":"api"}', 'api/big.ts': withFields('Big', 'a') };
  const root = await recorded(nested);
  const outside = path.join(scratch({ 'known.json': stored(root) }), 'known.json');
  for (const [folder, baseline] of [
    ['src', '../known.json'],
    ['api', '../known.json'],
    ['.', outside],
  ]) {
    const result = await check(path.join(root, folder), { baseline });
    expect([reported(result), result.baseline!.mended, result.notices]).toEqual([[], [], []]);
    expect(result.baseline!.known).toBeGreaterThan(0);
  }
});

describe('a tangle', () => {
  const link = (name: string, next: string): string =>
    classWith(name, `@inject('${next}') readonly next!: object;`) +
    `box.bind('${name}').to(${name}).inSingletonScope();\n`;
  const ring = (a: string, b: string): string => `${IMPORT}const box = new Container();\n${link(a, b)}${link(b, a)}`;

  test('is shown in no format while it is known, and neither is a split', async () => {
    const root = await recorded({ 'src/old.ts': ring('Hen', 'Egg'), 'src/big.ts': withFields('Big', 'abcde') });
    expect((await runChecks({ cwd: root })).tangles).toHaveLength(1);
    writeFiles(root, { 'src/new.ts': ring('Ping', 'Pong') });
    const result = await check(root);
    expect(result.tangles!.map(({ classes }) => classes.toSorted())).toEqual([['Ping', 'Pong']]);
    for (const format of ['text', 'json', 'markdown', 'sarif'] as const) {
      expect(renderReport(result, format)).toContain('Ping');
      expect(renderReport(result, format)).not.toMatch(/Hen|Big|"subject"/);
    }
  });
});

test('--fix repairs known findings too, and an update records what is left', async () => {
  const root = project({
    'package.json': '{"name":"app","dependencies":{"@nestjs/common":"^11.0.0"}}',
    'src/app.ts': `import { Inject, Injectable, Module } from '@nestjs/common';
@Injectable() export class Prices {}
@Injectable() export class Basket { constructor(@Inject(Prices) readonly prices: Prices) {} }
@Module({ providers: [Prices] }) export class PricesModule {}
@Module({ imports: [PricesModule], providers: [Basket] }) export class App {}
`,
  });
  await update(root);
  expect(stored(root)).toContain('no-unresolved-dependency Basket.prices');
  const before = contentsOf(root);
  await update(root, { fix: true, dryRun: true });
  expect(contentsOf(root)).toEqual(before);
  const result = await update(root, { fix: true, force: true });
  expect(result).toMatchObject({ repairs: { written: true }, baseline: { written: true } });
  expect(stored(root)).not.toContain('Basket');
});

describe('two branches that update the file', () => {
  async function merged(ours: string, theirs: string): Promise<string> {
    const root = commitAll(await recorded({ 'src/b.ts': withFields('B', 'xy'), 'src/c.ts': withFields('C', 'xy') }));
    for (const [name, fields] of [
      ['B', ours],
      ['C', theirs],
    ]) {
      git(root, 'checkout', '-b', name, ...(name === 'C' ? ['HEAD~'] : []));
      writeFiles(root, { [`src/${name.toLowerCase()}.ts`]: withFields(name, fields) });
      await update(root);
      git(root, 'commit', '--all', '--message', name);
    }
    return root;
  }

  test('merge where they mend neighbouring files', async () => {
    const root = await merged('x', 'y');
    git(root, 'merge', 'B', '--no-edit');
    const result = await check(root);
    expect([reported(result), result.baseline!.mended]).toEqual([[], []]);
  });

  test('are settled by an update where they conflict', async () => {
    const root = await merged('', '');
    expect(() => git(root, 'merge', 'B', '--no-edit')).toThrow();
    await expect(check(root)).rejects.toThrow('known.json: it has a merge conflict');
    await update(root, { paths: ['src/b.ts', 'src/c.ts'] });
    expect(Object.keys(JSON.parse(stored(root)).files)).toEqual(['src/alarm.ts', 'src/timer.ts']);
  });
});

test.for([
  ['{"version":1,"fil', 'invalid JSON'],
  ['[]', 'no "version"'],
  ['{"version":1}', 'no "files"'],
  ['{"version":2}', 'needs a newer di-migrate'],
  ['{"version":1,"files":{"a.ts":{"x":"1"}}}', '"x" in "a.ts" must be a whole number'],
])('%s is refused, and not replaced', async ([text, cause]) => {
  const root = project({ 'known.json': text });
  for (const run of [check, update]) await expect(run(root)).rejects.toThrow(cause);
  expect(stored(root)).toBe(text);
});

test.for<[CheckOptions, string]>([
  [{ baseline: undefined }, '--update-baseline needs --baseline'],
  [{ baseline: 'src/alarm.ts' }, 'does not belong in a source file'],
  [{ baseline: 'src' }, 'it is a folder'],
  [{ explain: 'Alarm' }, '--explain does not go with --baseline'],
])('an update with %j is a bad call', async ([options, message]) => {
  await expect(update(project(), options)).rejects.toThrow(message);
});
