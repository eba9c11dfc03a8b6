import path from 'node:path';
import { expect, test } from 'vitest';
import { Project } from '../../../wiring/link/project';
import { scratch } from '../source/scratch';

const OPTIONS = { target: 'ES2021', experimentalDecorators: true, emitDecoratorMetadata: true };
const SWCRC = { jsc: { target: 'es2018', transform: { legacyDecorator: true, decoratorMetadata: true } } };
const BABELRC = "{ presets: ['@babel/preset-typescript'], /* JSON5 */ }";

function toolchain(manifest, files = {}, file = 'src/main.ts') {
  const all = { 'package.json': manifest, 'tsconfig.json': { compilerOptions: OPTIONS }, [file]: '', ...files };
  const texts = Object.entries(all).map(([name, value]) => [
    name,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  const root = scratch(Object.fromEntries(texts));
  return new Project(root).config.toolchains.forFile(path.join(root, file));
}

const names = ({ compilers, scripts }) => [...compilers, ...scripts].map(({ role, id }) => `${role}:${id}`).join(' ');

test.each([
  ['build:tsc', {}],
  ['build:esbuild', { start: 'NODE_ENV=x node --import=tsx src/main.ts', check: 'tsc --noEmit' }],
  ['build:esbuild', { dev: 'nodemon' }, { 'nodemon.json': { exec: 'tsx src/main' } }],
  ['build:esbuild build:tsc', { dev: 'tsx src/main.ts', build: 'make' }],
  ['build:tsc script:esbuild', { build: 'tsx scripts/build.ts' }, { 'scripts/build.ts': '' }],
  ['build:tsc script:esbuild', { 'test:seed': 'tsx scripts/seed.ts' }, { 'scripts/seed.ts': '' }],
  ['build:tsc script:esbuild', { build: 'esbuild tools/cli.ts' }, { 'tools/cli.ts': '' }],
  ['build:tsc', { lint: 'eslint --ext tsx src/main.ts', bundle: 'esbuild lib/main.js' }],
  ['build:tsc', { build: 'tsc' }, { '.swcrc': SWCRC, '.babelrc': BABELRC }],
  ['build:swc', { build: 'nest build' }, { 'nest-cli.json': { compilerOptions: { builder: { type: 'swc' } } } }],
  ['build:swc', {}, { '.swcrc': SWCRC }],
  ['build:babel', {}, { '.babelrc': BABELRC }],
  ['build:esbuild', { build: 'tsup' }],
  [
    'build:esbuild',
    { build: 'node build.mjs' },
    { 'build.mjs': "import { build } from 'esbuild'; await build({ entryPoints: ['src/main.ts'] });" },
  ],
  [
    'build:tsc',
    { build: 'webpack' },
    {
      '.babelrc': BABELRC,
      'webpack.config.js': "module.exports = { module: { rules: [{ use: ['babel-loader', 'ts-loader'] }] } };",
    },
  ],
  ['build:bun tests:bun', { start: 'bun run src/main.ts', test: 'bun test' }],
  ['build:deno', {}, { 'deno.json': {} }],
  ['build:esbuild', {}, { 'project.json': { targets: { build: { executor: '@nx/esbuild:esbuild' } } } }],
  [
    'build:tsc tests:esbuild',
    { test: 'vitest' },
    { 'vitest.config.ts': "// import swc from 'unplugin-swc';\nexport default {};" },
  ],
  [
    'build:tsc tests:swc',
    { test: 'vitest' },
    {
      'vitest.config.ts':
        "import x from 'unplugin-swc'; import { defineConfig } from 'vitest/config'; const plugins = [x.vite()]; export default defineConfig(() => ({ plugins }));",
    },
  ],
  ['build:tsc tests:oxc', { test: 'vitest' }, { 'node_modules/vite/package.json': { name: 'vite', version: '8.0.1' } }],
  [
    'build:tsc tests:swc',
    { test: 'jest' },
    {
      '.swcrc': SWCRC,
      'jest.config.js': "module.exports = { ...require('./base') };",
      'base.js': "module.exports = { transform: { '\\\\.ts$': '@swc/jest' } };",
    },
  ],
  [
    'build:tsc tests:tsc',
    { test: 'jest -c e2e.json' },
    {
      '.babelrc': BABELRC,
      'e2e.json': { preset: 'ts-jest', transform: { '\\.js$': 'babel-jest' } },
      'nest-cli.json': {},
    },
  ],
  ['build:tsc tests:babel', { test: 'jest' }, { '.babelrc': BABELRC }],
  ['build:tsc tests:esbuild', { test: 'mocha' }, { '.mocharc.yml': '# ts-node/register\nrequire:\n  - tsx/cjs' }],
])('finds %s for %j', (expected, scripts, files = {}) => {
  expect(names(toolchain({ scripts }, files))).toBe(expected);
});

test('a dependency alone is no evidence', () => {
  expect(names(toolchain({ devDependencies: { tsx: '4', esbuild: '0.28', '@swc/core': '1' } }))).toBe('build:tsc');
});

test('never runs a configuration, and survives one that is broken or refers to itself', () => {
  for (const text of [
    'process.exit(1); throw 1;',
    'export default {',
    "module.exports = require('./vitest.config');",
  ]) {
    const { compilers } = toolchain({}, { 'vitest.config.js': text });
    expect(compilers[1]).toMatchObject({ id: 'esbuild', metadata: undefined, evidence: 'vitest.config.js' });
  }
});

test("a package takes the root's compilers for what it does not do itself", () => {
  const root = { scripts: { build: 'tsup', test: 'vitest' } };
  const own = { 'lib/package.json': { scripts: { build: 'tsc' } } };
  expect(names(toolchain(root, own, 'lib/a.ts'))).toBe('build:tsc tests:esbuild');
});

test('answers only what all compilers agree on, and for findings goes by those that the file is written for', () => {
  const manifest = { scripts: { test: 'vitest' } };
  expect(toolchain(manifest)).toMatchObject({ metadata: undefined, defineFields: false, own: { metadata: true } });
  expect(toolchain(manifest, {}, 'src/a.spec.ts')).toMatchObject({ metadata: false, own: { metadata: false } });
});

test.each([
  [{ '.swcrc': SWCRC }, { metadata: true, defineFields: true, loadsRecordedTypes: true }],
  [{ '.swcrc': { jsc: { transform: { useDefineForClassFields: false } } } }, { metadata: false, defineFields: false }],
  [{ '.babelrc': BABELRC }, { metadata: false, parameterDecorators: false }],
  [{ '.babelrc': { presets: ['@babel/preset-typescript', 'house'] } }, { parameterDecorators: undefined }],
  [
    { '.babelrc': { presets: ['@babel/preset-typescript'], plugins: ['babel-plugin-transform-typescript-metadata'] } },
    { metadata: true, parameterDecorators: true, decoratesDefaults: false },
  ],
])("reads a compiler's own options: %j", (files, expected) => {
  expect(toolchain({}, files)).toMatchObject(expected);
});

test.each([
  ['5.9.3', false],
  ['6.0.3', true],
])('with no target, TypeScript %s defines fields: %s', (typescript, expected) => {
  expect(toolchain({ devDependencies: { typescript } }, { 'tsconfig.json': {} }).defineFields).toBe(expected);
});

test.each([
  [['tsc'], 'build:tsc'],
  [{ tests: ['swc'] }, 'build:esbuild tests:swc'],
  [{ build: ['tsc', 'babel'] }, 'build:tsc build:babel tests:esbuild'],
])('the setting %j replaces what is detected', (compilers, expected) => {
  expect(names(toolchain({ scripts: { build: 'tsup', test: 'vitest' }, 'di-migrate': { compilers } }))).toBe(expected);
});

test.each([
  [['esbuidl'], /unknown compiler "esbuidl"\. Did you mean "esbuild"/],
  ['tsc', /"di-migrate.compilers" must be an array, or an object/],
  [{ test: [] }, /unknown key "test"/],
  [[], /must name a compiler for the build/],
])('refuses the setting %j', (compilers, message) => {
  expect(() => toolchain({ 'di-migrate': { compilers } })).toThrow(message);
});
