import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Change, MigrationPlan } from '../../../codemods/verdicts/results';
import { resolveScope } from '../../../cli/scope';
import { verifiedPlan } from '../../../cli/verify';
import { type Planner, withoutFailingChanges } from '../../../cli/verify/search';
import { contentsOf, type Files, scratch } from '../../wiring/source/scratch';
import { changeOf, installTypeScript } from '../helpers';

const config = (options: object = {}, rest: object = {}): string =>
  JSON.stringify({ compilerOptions: { strict: true, types: [], lib: ['es5'], ...options }, ...rest });

const projectOf = (files: Files): string =>
  installTypeScript(scratch({ 'package.json': '{}', 'tsconfig.json': config(), ...files }));

/** Plans replacements by file. Each is a change whose id is the old text and whose region is the whole file. */
function plannerOf(root: string, wanted: Record<string, Record<string, string>>): Planner {
  return (rejected) => {
    const plan: MigrationPlan = { members: [], changes: [], files: [], advice: [] };
    for (const [name, replacements] of Object.entries(wanted)) {
      const file = path.join(root, name);
      const left = Object.entries(replacements).filter(([id]) => !rejected.has(id));
      if (left.length > 0) plan.files.push(changeOf(file, Object.fromEntries(left)));
      const regions = [{ file, start: 0, end: Infinity }];
      plan.changes.push(...left.map(([id]): Change => ({ id, kind: 'readonly', regions })));
    }
    return plan;
  };
}

async function verify(
  root: string,
  wanted: Parameters<typeof plannerOf>[1],
): Promise<{ kept: string[]; notices: string[] }> {
  const { plan, notices } = await verifiedPlan(resolveScope({ cwd: root }), plannerOf(root, wanted), {});
  return { kept: plan.changes.map(({ id }) => id), notices };
}

test('only the changes that add an error are left out, and old errors may shift', async () => {
  const files = {
    'a.ts': 'export const a: number = 1;\nexport const b: number = 2;\nexport const old: string = 0;\n',
    'b.ts': 'export const c = 3;\n',
    'user.ts': "import { c } from './b';\nc.toFixed();\n",
  };
  const root = projectOf(files);
  const { kept, notices } = await verify(root, { 'a.ts': { 1: '\n\n10', 2: '"two"' }, 'b.ts': { 3: 'true' } });
  expect(kept).toEqual(['1']);
  expect(notices).toEqual([expect.stringContaining('TS2322 at a.ts:2'), expect.stringContaining('at user.ts:2')]);
  expect(contentsOf(root)).toMatchObject(files);
});

test("a workspace's packages are built against each other's changes, and nothing is emitted into it", async () => {
  const built = { composite: true, outDir: 'out', module: 'nodenext', tsBuildInfoFile: '../node_modules/.cache/lib' };
  const root = projectOf({
    'tsconfig.json': JSON.stringify({ files: [], references: [{ path: 'app' }] }),
    'lib/package.json': '{ "name": "lib", "types": "out/index.d.ts" }',
    'lib/tsconfig.json': config(built),
    'lib/index.ts': 'export const first = 1, kind = 2;',
    'app/tsconfig.json': config({ composite: true, module: 'nodenext' }, { references: [{ path: '../lib' }] }),
    'app/index.ts': "import { first, kind } from 'lib';\nkind.toFixed(first);",
    'node_modules/.cache/other': '',
  });
  fs.symlinkSync('../lib', path.join(root, 'node_modules/lib'));
  const before = contentsOf(root);
  expect((await verify(root, { 'lib/index.ts': { 1: '10', 2: 'true' } })).kept).toEqual(['1']);
  expect(contentsOf(root)).toEqual(before);
});

test('a base configuration and a compiler above the project are found', async () => {
  const top = installTypeScript(
    scratch({
      'base.json': config({ composite: true, emitDeclarationOnly: true }),
      'app/package.json': '{}',
      'app/tsconfig.json': '{ "extends": "../base.json", "exclude": ["b.ts"] }',
      'app/a.ts': 'export const a: number = 1;',
      'app/b.ts': 'export const b = 2;',
    }),
  );
  const { kept, notices } = await verify(path.join(top, 'app'), { 'a.ts': { 1: 'null' }, 'b.ts': { 2: '20' } });
  expect(kept).toEqual(['2']);
  expect(notices).toContain('--verify could not vouch for b.ts: tsc skips them.');
});

test('a compiler that stops before it checks types is not taken at its word', async () => {
  const root = projectOf({ 'a.ts': 'export const a = 1;', 'broken.ts': 'const = ;' });
  await expect(verify(root, { 'a.ts': { 1: '10' } })).rejects.toThrow(/checks none .* stops at TS\d+ at broken.ts:1/);
});

test.each([
  [{}, 'needs a tsconfig.json'],
  [{ 'tsconfig.json': '{}' }, 'typescript is not installed'],
  [{ 'tsconfig.json': '{}', 'node_modules/typescript/bin/tsc': 'throw new Error("no")' }, 'tsc crashed'],
])('with %j it is refused', async (files, message) => {
  const root = scratch({ 'package.json': '{}', 'a.ts': 'a(1);', ...files });
  await expect(verify(root, { 'a.ts': { 1: '10' } })).rejects.toThrow(message);
});

test('the search finds exactly the failing changes, wherever their errors show', async () => {
  const place = fc.nat(4);
  const specs = fc.array(fc.record({ edits: place, failsAt: fc.option(place, { freq: 2 }) }), { maxLength: 12 });
  const property = fc.asyncProperty(specs, async (list) => {
    const changes = list.map(({ edits }, id): Change => ({
      id: `${id}`,
      kind: 'move',
      regions: [{ file: 'a', start: edits, end: edits }],
    }));
    const { plan } = await withoutFailingChanges(
      (rejected) => ({ members: [], files: [], advice: [], changes: changes.filter(({ id }) => !rejected.has(id)) }),
      async (trial) =>
        trial.changes
          .flatMap(({ id }) => list[Number(id)].failsAt ?? [])
          .map((offset) => ({ file: 'a', offset, description: 'error' })),
    );
    expect(plan.changes).toEqual(changes.filter((_, id) => list[id].failsAt === null));
  });
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});
