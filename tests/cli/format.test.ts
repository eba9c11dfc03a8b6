import fs from 'node:fs';
import path from 'node:path';
import * as prettier from 'prettier';
import { expect, test } from 'vitest';
import { applyMigration, planMigration, runChecks } from '../../cli/api';
import { CHECKOUT, project, service } from './helpers';

// A shared configuration, which only Prettier itself can read.
const NARROW = { singleQuote: true, printWidth: 50, trailingComma: 'none' };
const CONFIG = { '.prettierrc': '"./shared.cjs"', 'shared.cjs': `module.exports = ${JSON.stringify(NARROW)};` };
const WRAPPED = '  constructor(\n    @inject(Clock) private readonly clock: Clock\n  ) {}';
const ON_ONE_LINE = '  constructor(@inject(Clock) private readonly clock: Clock) {}';

function withPrettier(files = {}) {
  const root = project({ ...CONFIG, ...files });
  fs.mkdirSync(path.join(root, 'node_modules'), { recursive: true });
  fs.symlinkSync(path.join(CHECKOUT, 'node_modules/prettier'), path.join(root, 'node_modules/prettier'));
  return root;
}

const textsOf = ({ files }) => Object.fromEntries(files.map(({ file, after }) => [path.basename(file), after]));

test('formats the files that were clean, and writes the text that the plan shows', async () => {
  const cwd = withPrettier({
    'src/timer.ts': `${service('Timer')}const  untidy = 1\n`,
    'src/bell.ts': service('Bell'),
    '.prettierignore': 'bell.ts\n',
  });
  const plan = await planMigration({ cwd });
  const texts = textsOf(plan);
  expect(texts['alarm.ts']).toContain(WRAPPED);
  expect(texts['bell.ts']).toContain(ON_ONE_LINE);
  expect(texts['timer.ts']).toContain(ON_ONE_LINE);
  expect(texts['timer.ts']).toContain('const  untidy = 1\n');
  expect(plan.notices).toEqual([]);
  await applyMigration(plan, { force: true });
  for (const { file, after } of plan.files) expect(fs.readFileSync(path.join(cwd, file), 'utf8')).toBe(after);
});

test.for([
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
])('keeps a formatted file in %s', async ([, encode]) => {
  const cwd = withPrettier();
  const file = path.join(cwd, 'src/alarm.ts');
  fs.writeFileSync(file, encode(`// Réveil\n${service('Alarm')}`));
  const { 'alarm.ts': after } = textsOf(await applyMigration(await planMigration({ cwd }), { force: true }));
  expect(after).toContain(WRAPPED);
  expect(fs.readFileSync(file)).toEqual(encode(after));
});

test.for([
  ['throws', "throw new Error('no such preset');", 'no such preset'],
  ['ends the process', 'process.exit(3);', 'it ended with code 3'],
])('migrates with a notice where the configuration %s', async ([, code, cause]) => {
  const plan = await planMigration({ cwd: withPrettier({ 'shared.cjs': code }) });
  expect(textsOf(plan)['alarm.ts']).toContain(ON_ONE_LINE);
  expect(plan.notices).toEqual([`Format src/alarm.ts, src/timer.ts yourself. Prettier failed: ${cause}`]);
});

test('does not let a plugin change the order of imports', async () => {
  const plugin = `
    const { typescript } = require('prettier/plugins/typescript').parsers;
    const preprocess = (text) => text.includes('constructor') ? text.replace(/^(.*\\n)(.*\\n)/, '$2$1') : text;
    module.exports = { singleQuote: true, plugins: [{ parsers: { typescript: { ...typescript, preprocess } } }] };`;
  const plan = await planMigration({ cwd: withPrettier({ 'shared.cjs': plugin }) });
  expect(textsOf(plan)['alarm.ts']).toMatch(/^import \{ inject/);
  expect(plan.notices).toEqual([expect.stringContaining('would change the order in which modules load')]);
});

test('formats what check --fix repairs', async () => {
  const options = { ...NARROW, parser: 'typescript' };
  const source = `
    import { Injectable, Module } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    @Injectable() export class MailerService {}
    @Injectable() export class OrdersService { constructor(mailer: MailerService) {} }
    @Module({ providers: [OrdersService] }) export class App {}
    NestFactory.create(App);`;
  const cwd = withPrettier({
    'package.json': JSON.stringify({ dependencies: { '@nestjs/common': '11.0.0', '@nestjs/core': '11.0.0' } }),
    'tsconfig.json': JSON.stringify({ compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } }),
    'src/main.ts': await prettier.format(source, options),
  });
  const { repairs } = await runChecks({ cwd, fix: true, dryRun: true });
  const after = textsOf(repairs)['main.ts'];
  expect(after).toContain('@Module({\n');
  expect(after).toBe(await prettier.format(after, options));
});

test('asks Biome for the new text, and whether the file on disk is clean', async () => {
  const cwd = project({
    'node_modules/@biomejs/biome/package.json': '{ "name": "@biomejs/biome" }',
    'node_modules/@biomejs/biome/bin/biome': `
      const last = process.argv.at(-1);
      if (last.startsWith('--stdin-file-path=')) console.log(require('fs').readFileSync(0, 'utf8') + '// tidy');
      else process.exitCode = last.endsWith('alarm.ts') ? 0 : 1;`,
  });
  const texts = textsOf(await planMigration({ cwd }));
  expect(texts['alarm.ts']).toContain('// tidy');
  expect(texts['timer.ts']).not.toContain('// tidy');
});

test.for([
  ['.prettierrc', '{}', 'return "ding";'],
  ['.editorconfig', '[*]\nindent_size = 2\n', "return 'ding';"],
])('formats a new file only for a configuration of its own: %s', async ([name, text, expected]) => {
  const cwd = withPrettier({
    'src/bell.ts': service('Bell').replace('  now()', "  ring() {\n    return 'ding';\n  }\n\n  now()"),
    'src/main.ts': `import { Container } from 'inversify';\nimport { Bell } from './bell';\nnew Container().bind(Bell).toSelf();\n`,
  });
  fs.rmSync(path.join(cwd, '.prettierrc'));
  fs.writeFileSync(path.join(cwd, name), text);
  const plan = await planMigration({
    cwd,
    transforms: ['extract-service'],
    only: ['Bell'],
    members: ['ring'],
    into: 'Ringer',
  });
  expect(textsOf(plan)['ringer.ts']).toContain(expected);
});
