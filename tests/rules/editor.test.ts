import fs from 'node:fs';
import path from 'node:path';
import type { ESLint, Linter } from 'eslint';
import { describe, expect, it } from 'vitest';
import { type Files, commitAll, scratch, writeFiles } from '../wiring/source/scratch';
import { brief, eslintIn } from './eslint';
import { type Layout, layOut } from './projects';

const SHOP = `import { Injectable } from '@nestjs/common';
import { Stock } from './stock';
export class Shop {
  constructor(readonly stock: Stock) {}
}
`;
const STOCK = "import { Injectable } from '@nestjs/common';\n@Injectable() export class Stock {}\n";
const appWith = (providers: string): string => `import { Module } from '@nestjs/common';
import { Shop } from './shop';
import { Stock } from './stock';
@Module({ providers: [${providers}] }) export class App {}
`;
const MUTABLE =
  "import { Injectable } from '@nestjs/common';\n@Injectable() export class Till { constructor(public till: Drawer) {} }\n";

function setUp(files: Files, layout: Layout = {}, config: Linter.Config[] = []) {
  const root = layOut('nest11', { ...layout, files });
  const eslint: ESLint = eslintIn(root, config);
  const lint = async (name: string, text?: string): Promise<ESLint.LintResult[]> => {
    const filePath = path.resolve(root, name);
    return eslint.lintText(text ?? fs.readFileSync(filePath, 'utf8'), { filePath });
  };
  const rulesIn = async (name: string, text?: string): Promise<string[]> =>
    brief(root, await lint(name, text)).map((finding) => finding.split(' ')[1]);
  return { root, eslint, lint, rulesIn };
}

const padding = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`src/more/${index}.ts`, 'export {};']));

describe.each([
  ['a small project', {}],
  ['a project large enough to ration its refreshes', padding],
])('one running ESLint, on %s', (_, more) => {
  const UNMARKED = ['no-ineffective-injection'];

  it('follows a second file as it is added, saved, renamed and deleted', async () => {
    const { root, rulesIn } = setUp({ 'src/shop.ts': SHOP, 'src/stock.ts': STOCK, ...more });
    expect(await rulesIn('src/shop.ts')).toEqual([]);
    writeFiles(root, { 'src/app.ts': appWith('Stock, Shop') });
    expect(await rulesIn('src/shop.ts')).toEqual(UNMARKED);
    writeFiles(root, { 'src/app.ts': appWith('Stock') });
    expect(await rulesIn('src/shop.ts')).toEqual([]);
    writeFiles(root, { 'src/app.ts': appWith('Shop, Stock') });
    expect(await rulesIn('src/shop.ts')).toEqual(UNMARKED);
    fs.renameSync(path.join(root, 'src/app.ts'), path.join(root, 'src/app.spec.ts'));
    expect(await rulesIn('src/shop.ts')).toEqual([]);
    fs.renameSync(path.join(root, 'src/app.spec.ts'), path.join(root, 'src/root.ts'));
    expect(await rulesIn('src/shop.ts')).toEqual(UNMARKED);
    fs.rmSync(path.join(root, 'src/root.ts'));
    expect(await rulesIn('src/shop.ts')).toEqual([]);
  });

  it('reads the linted buffer, and the disk once another file is linted', async () => {
    const { rulesIn } = setUp({
      'src/shop.ts': SHOP,
      'src/stock.ts': STOCK,
      'src/app.ts': appWith('Stock, Shop'),
      ...more,
    });
    expect(await rulesIn('src/shop.ts', SHOP.replace('export', '@Injectable() export'))).toEqual([]);
    await rulesIn('src/app.ts', appWith('Stock'));
    await rulesIn('src/app.ts', appWith('Stock'));
    expect(await rulesIn('src/shop.ts')).toEqual(UNMARKED);
  });

  it('goes on while another file is half typed', async () => {
    const { root, rulesIn } = setUp({
      'src/shop.ts': SHOP,
      'src/stock.ts': STOCK,
      'src/app.ts': appWith('Stock, Shop'),
      ...more,
    });
    expect(await rulesIn('src/shop.ts')).toEqual(UNMARKED);
    writeFiles(root, { 'src/app.ts': appWith('Stock, Shop').slice(0, -25) });
    expect(await rulesIn('src/shop.ts')).toEqual([]);
  });

  it('sees a file that was created a moment ago', async () => {
    const { root, rulesIn } = setUp({ 'src/stock.ts': STOCK, ...more });
    await rulesIn('src/stock.ts');
    writeFiles(root, { 'src/till.ts': MUTABLE });
    expect(await rulesIn('src/till.ts')).toEqual(['prefer-readonly']);
  });

  it('names bad settings once, and recovers when they are mended', async () => {
    const { root, lint, rulesIn } = setUp({ 'src/till.ts': MUTABLE, ...more }, { settings: { testFile: [] } });
    const manifest = fs.readFileSync(path.join(root, 'package.json'), 'utf8');
    const message = `di-migrate cannot check this file. ${path.join(root, 'package.json')}: "di-migrate" has an unknown key "testFile". Did you mean "testFiles"?`;
    expect((await lint('src/till.ts'))[0].messages).toMatchObject([{ message, line: 1, severity: 2 }]);
    writeFiles(root, { 'package.json': manifest.replace('testFile', 'testFiles') });
    expect(await rulesIn('src/till.ts')).toEqual(['prefer-readonly']);
    writeFiles(root, { 'package.json': manifest });
    expect((await lint('src/till.ts'))[0].messages).toMatchObject([{ message }]);
  });
});

describe('unusual files', () => {
  it('lints a file that is not saved yet, in a folder that does not exist', async () => {
    const { rulesIn } = setUp({ 'src/stock.ts': STOCK });
    expect(await rulesIn('src/new/till.ts', MUTABLE)).toEqual(['prefer-readonly']);
    expect(await rulesIn('src/stock.ts')).toEqual([]);
  });

  it('passes over JavaScript, declarations and what git ignores', async () => {
    const { root, eslint } = setUp({
      '.gitignore': 'generated/',
      'generated/till.ts': MUTABLE,
      'src/a.js': 'export class A {}',
      'src/a.d.ts': 'export declare class A {}',
    });
    commitAll(root);
    const results = await eslint.lintFiles('.');
    expect(results).toHaveLength(3);
    expect(brief(root, results)).toEqual([]);
  });

  it('lints through a linked folder and a linked file', async () => {
    const { root } = setUp({ 'src/till.ts': MUTABLE });
    const link = path.join(scratch(), 'link');
    fs.symlinkSync(root, link, 'junction');
    fs.symlinkSync(path.join(root, 'src/till.ts'), path.join(root, 'alias.ts'));
    const results = await eslintIn(link).lintFiles(['alias.ts', 'src/till.ts']);
    expect(brief(link, results)).toEqual(['alias.ts:2 prefer-readonly', 'src/till.ts:2 prefer-readonly']);
  });

  it('places a fix rightly after a byte-order mark and text outside ASCII', async () => {
    const text = `// 😀 é\r\n${MUTABLE}`;
    const { eslint } = setUp({ 'src/till.ts': `\uFEFF${text}` });
    const [{ messages }] = await eslint.lintFiles('src/till.ts');
    const offset = text.indexOf('till:');
    expect(messages).toMatchObject([{ line: 3, fix: { range: [offset, offset], text: 'readonly ' } }]);
  });

  it("passes over a processor's blocks", async () => {
    const processor = {
      preprocess: (text: string) => [{ text, filename: '0.ts' }],
      postprocess: (messages: Linter.LintMessage[][]) => messages.flat(),
    };
    const { rulesIn } = setUp({ 'guide.md': MUTABLE }, {}, [{ files: ['**/*.md'], processor }]);
    expect(await rulesIn('guide.md')).toEqual([]);
  });

  it("lets ESLint's settings override the package's, file by file", async () => {
    const code = "import 'inversify';\nexport class Till { @Wire('drawer') drawer: Drawer; }";
    const config = [{ files: ['src/a.ts'], settings: { 'di-migrate': { injectDecorators: [] } } }];
    const { rulesIn } = setUp(
      { 'src/a.ts': code, 'src/b.ts': code },
      { settings: { injectDecorators: ['Wire'] } },
      config,
    );
    expect(await rulesIn('src/a.ts')).toEqual([]);
    expect(await rulesIn('src/b.ts')).toContain('prefer-readonly');
  });
});
