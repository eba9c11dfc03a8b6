import path from 'node:path';
import { expect, test } from 'vitest';
import { Project } from '../../../wiring/link/project';
import { scratch, writeFiles } from '../source/scratch';

const METADATA = { compilerOptions: { emitDecoratorMetadata: true } };

function setUp(files) {
  const isText = (value) => typeof value === 'string' || Buffer.isBuffer(value);
  const texts = Object.entries(files).map(([name, value]) => [name, isText(value) ? value : JSON.stringify(value)]);
  const root = scratch({ 'src/a.ts': '', ...Object.fromEntries(texts) });
  const project = new Project(root, { live: true });
  const inRoot = (name: string): string => path.join(root, name);
  return { root, project, inRoot, settings: (name = 'src/a.ts') => project.config.tsconfigs.forFile(inRoot(name)) };
}

test.each([
  ['./base', { 'base.json': METADATA }],
  ['./base', { 'base.json': METADATA, 'base/other.json': {} }],
  ['.\\config\\base.json', { 'config/base.json': METADATA }],
  ['./utf16.json', { 'utf16.json': Buffer.from(`\uFEFF// é\r\n${JSON.stringify(METADATA)}`, 'utf16le') }],
  ['preset', { 'node_modules/preset/tsconfig.json': METADATA }],
  ['preset', { 'node_modules/preset/package.json': { tsconfig: 'a.json' }, 'node_modules/preset/a.json': METADATA }],
  [
    '@acme/preset/node',
    {
      'node_modules/@acme/preset/package.json': { exports: { './node': './configs/node.json' } },
      'node_modules/@acme/preset/configs/node.json': METADATA,
    },
  ],
  ['@acme/unlinked/base', { 'tools/package.json': { name: '@acme/unlinked' }, 'tools/base.json': METADATA }],
])('follows extends: %j', (name, files) => {
  const { settings } = setUp({ 'tsconfig.json': { extends: name }, ...files });
  expect(settings()).toMatchObject({ metadata: true, defineFields: false });
});

test('lets a later base overrule an earlier one, and null clear an option', () => {
  const { settings, inRoot } = setUp({
    'tsconfig.json': { extends: ['./a/base', './b/base'], compilerOptions: { outDir: null } },
    'a/base.json': { compilerOptions: { strict: true, outDir: 'out', rootDir: '..', paths: { a: ['./a'] } } },
    'b/base.json': { compilerOptions: { strict: false, paths: { 'b/*': ['./lib/*'] } } },
  });
  expect(settings()).toMatchObject({
    strictNullChecks: false,
    outDir: undefined,
    rootDir: inRoot(''),
    paths: [['b/*', [inRoot('b/lib/*')]]],
  });
});

test('takes ${configDir} for the folder of the tsconfig that inherits it', () => {
  const { settings, inRoot } = setUp({
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
    'tsconfig.app.json': { extends: './config/base.json' },
    'config/base.json': {
      compilerOptions: { outDir: '${configDir}/out', paths: { '@/*': ['${configDir}/src/*'] } },
      include: ['${configDir}/src'],
    },
  });
  expect(settings()).toMatchObject({ outDir: inRoot('out'), paths: [['@/*', [inRoot('src/*')]]] });
  expect(settings('scripts/b.ts').outDir).toBeUndefined();
});

test('knows only what is written where a base is missing', () => {
  const { settings } = setUp({
    'tsconfig.json': { extends: 'not-installed', compilerOptions: { target: 'ES2022', strict: true } },
  });
  expect(settings()).toMatchObject({ metadata: undefined, defineFields: undefined, strictNullChecks: true });
});

test('passes over values of the wrong type', () => {
  const compilerOptions = { ...METADATA.compilerOptions, target: 5, lib: 'es2020', typeRoots: 'types' };
  expect(setUp({ 'tsconfig.json': { compilerOptions, include: 'src', extends: 1 } }).settings().metadata).toBe(true);
});

test.each([
  [{ 'base.json': '{ "a": 1 "b": 2 }' }, 'base.json: invalid JSON at line 1, column 10: comma expected'],
  [{ 'base.json': '[]' }, 'base.json: expected a JSON object'],
  [{ 'base.json': { extends: './tsconfig.json' } }, /tsconfig\.json: Circularity detected.*base\.json/],
])('names the file and the cause for %j', (files, message) => {
  expect(setUp({ 'tsconfig.json': { extends: './base' }, ...files }).settings).toThrow(message);
});

test('sees a base appear and change', () => {
  const { root, project, settings } = setUp({ 'tsconfig.json': { extends: './base' } });
  expect(settings().metadata).toBeUndefined();
  writeFiles(root, { 'base.json': '{}' });
  project.refresh();
  expect(settings().metadata).toBe(false);
  writeFiles(root, { 'base.json': JSON.stringify(METADATA) });
  project.refresh();
  expect(settings().metadata).toBe(true);
});
