import path from 'node:path';
import { expect, test } from 'vitest';
import { ConfigFiles } from '../../../wiring/config/config-files';
import { Packages } from '../../../wiring/config/packages';
import { scratch } from '../source/scratch';

function versionIn(range, files) {
  const root = scratch({ 'app/package.json': JSON.stringify({ dependencies: { inversify: range } }), ...files });
  const version = new Packages(new ConfigFiles(() => {}), []).versionOf(path.join(root, 'app'), 'inversify');
  return version && Object.values(version).join('.').replaceAll('Infinity', 'x');
}

const PNPM = { 'pnpm-workspace.yaml': "catalog:\n  inversify: ^6.2.2\ncatalogs:\n  next: { 'inversify': ~7.10 }\n" };
const CATALOGS = { catalog: { inversify: '6.0.1' }, catalogs: { next: { inversify: '^7.0.0' } } };
const BUN_LOCK = `{ "packages": {
  "old/inversify": ["inversify@6.0.3", "", {}, ""],
  "inversify": ["inversify@7.5.1", "", {}, ""],
} }`;

test.each([
  ['catalog:', '6.x.x', PNPM],
  ['catalog:default', '6.x.x', PNPM],
  ['catalog:next', '7.10.x', PNPM],
  ['catalog:absent', undefined, PNPM],
  ['catalog:', '6.0.1', { 'package.json': JSON.stringify({ workspaces: CATALOGS }) }],
  ['catalog:next', '7.5.1', { 'package.json': JSON.stringify(CATALOGS), 'bun.lock': BUN_LOCK }],
  ['~6.0.1', '6.0.3', { 'bun.lock': BUN_LOCK }],
  ['~6.1.0', '6.1.x', { 'bun.lock': BUN_LOCK }],
])('%s is read as %s', (range, expected, files) => {
  expect(versionIn(range, files)).toBe(expected);
});

test('a workspace file that is not YAML is named', () => {
  expect(() => versionIn('catalog:', { 'pnpm-workspace.yaml': 'catalog: [' })).toThrow(
    /pnpm-workspace.yaml.*invalid YAML/,
  );
});
