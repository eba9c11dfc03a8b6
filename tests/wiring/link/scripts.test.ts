// JavaScript, components and generated code: read for what they do to the sources, and never written.
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { runChecks, planMigration } from '../../../cli/api';
import { openProject } from '../../../wiring/model/model';
import { scratch } from '../source/scratch';

const PROJECT = {
  'package.json': JSON.stringify({
    name: 'shop',
    main: 'built/orders.js',
    imports: { '#src/*': './src/*.ts', '#js/*': './js/*.js' },
    dependencies: { inversify: '^6.0.0', kit: '1' },
  }),
  'tsconfig.json': JSON.stringify({
    compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, rootDir: 'src', outDir: 'built' },
  }),
  'src/orders.ts': `import { inject, injectable } from 'inversify';
@injectable()
export class Orders {
  @inject('DB') db!: string;
}
@injectable()
export class Prefs {
  constructor(@inject('LOCALE') public locale: string) {}
}
export default Orders;
`,
};

async function migrate(files) {
  const {
    members,
    errors,
    files: edited,
    madeReadonly,
  } = await planMigration({ cwd: scratch({ ...PROJECT, ...files }) });
  expect(errors).toEqual([]);
  expect(edited.filter(({ file }) => file !== 'src/orders.ts')).toEqual([]);
  expect(members).toHaveLength(1);
  return { ...members[0], madeReadonly };
}

const IMPORT = "import Base from './src/orders';";

describe('keeps a class that a script extends or builds', () => {
  it.each([
    ['a renamed require', { 'a.cjs': "const { Orders: Base } = require('./src/orders');\nnew Base();" }],
    [
      'a dynamic import',
      { 'a.mjs': "const { default: Base } = await import('#src/orders');\nclass A extends Base {}" },
    ],
    ['JSX in .js', { 'a.js': `${IMPORT}\nexport const page = <p>{new Base().db}</p>;` }],
    ['a return at the top', { 'a.js': "if (!process.env.ON) return;\nnew (require('./src/orders').default)();" }],
    ['the output folder', { 'a.js': "import Base from './built/orders.js';\nnew Base();" }],
    ['a usual build folder', { 'a.js': "import Base from './dist/orders.js';\nnew Base();" }],
    ["the package's folder", { 'js/a.js': "const Base = require('..').default;\nnew Base();" }],
    ['an alias of the bundler', { 'a.js': "import { Orders as Base } from '@/orders';\nnew Base();" }],
    ['a computed path', { 'a.js': "const { Orders } = require(__dirname + '/x');\nnew Orders();" }],
    [
      'module.exports',
      {
        'a.js': "const B = require('#js/b');\nnew B();",
        'js/b.js': "module.exports = require('../src/orders').Orders;",
      },
    ],
    [
      'exports.name',
      { 'a.js': "const { B } = require('./b');\nnew B();", 'b.js': "exports.B = require('./src/orders').Orders;" },
    ],
    [
      'a spread of exports',
      {
        'a.js': "const B = require('./b').Orders;\nnew B();",
        'b.js': "module.exports = { ...require('./src/orders') };",
      },
    ],
    ['a file that does not parse', { 'a.js': `${IMPORT}\nclass A extends Base {` }],
    ['a Vue script', { 'a.vue': `<script setup lang="ts" generic="T extends Set<1>">${IMPORT}\nnew Base();</script>` }],
    ['a Vue template', { 'a.vue': `<script setup>${IMPORT}</script>\n<template><p :a="new Base()" /></template>` }],
    ['Svelte markup', { 'a.svelte': `<script>${IMPORT}</script>\n{#each [new Base()] as one}{one}{one}{/each}` }],
    ['Astro markup', { 'a.astro': `---\n${IMPORT}\n---\n{[1].map(() => <p>It's {new Base().db}</p>)}` }],
  ])('%s', async (_, files) => {
    expect(await migrate(files)).toMatchObject({
      status: 'kept',
      reason: 'unreadable-file',
      cause: { file: Object.keys(files)[0] },
    });
  });
});

describe('converts a class', () => {
  it.each([
    ['that a script only asks for', { 'a.js': `${IMPORT}\nexport const get = (container) => container.get(Base);` }],
    ["with a package's namesake", { 'a.js': `${IMPORT}\nimport { Orders } from 'kit';\nnew Orders();` }],
    [
      'that a comment or a heading names',
      { 'a.vue': `<script>${IMPORT} // new Base()</script><h1>new Orders</h1><!-- {{ new Base() }} -->` },
    ],
    ['beside a broken script that cannot reach it', { 'a.js': "import 'inversify';\nclass {" }],
    ['that build output extends', { 'built/a.js': "class A extends require('./orders').Orders {}" }],
  ])('%s', async (_, files) => {
    expect(await migrate(files)).toMatchObject({ status: 'converted', madeReadonly: 1 });
  });
});

describe('adds no readonly to a member that a component writes', () => {
  it.each([
    ['a.vue', `<template><a @click="open = true; prefs.locale = 'de'" /></template>`],
    ['a.vue', '<template><input v-for="(prefs, i) in all" v-model.trim="prefs.locale"></template>'],
    ['a.vue', `<template><a @click="a &amp;&amp; (prefs.locale = 'de')" /></template>`],
    ['a.svelte', '<style>a { color: red }</style><input bind:value={prefs.locale}>'],
    ['a.svelte', "{#if a}<a onclick={() => { prefs.locale = '}'; }}>x</a>{:else}{b}{/if}"],
    ['a.astro', "---\nif (!a) return b;\n---\n<script>prefs.locale = 'de'</script>"],
  ])('%s: %s', async (file, text) => {
    expect(await migrate({ [file]: text })).toMatchObject({ status: 'converted', madeReadonly: 0 });
    const read = text.replace('prefs.locale', 'prefs.other');
    expect(await migrate({ [file]: read })).toMatchObject({ madeReadonly: 1 });
  });
});

it('counts what JavaScript writes to a private member, but not its exports', async () => {
  const files = { 'src/orders.ts': PROJECT['src/orders.ts'].replace('public', 'private') };
  const withScript = (code) => migrate({ ...files, 'a.js': `require('./src/orders');\n${code}` });
  expect(await withScript("exports.set = (prefs) => (prefs.locale = 'de');")).toMatchObject({ madeReadonly: 0 });
  expect(await withScript("exports.locale = 'de';")).toMatchObject({ madeReadonly: 1 });
});

it('points at the line of a component', async () => {
  const text = `<template>\n  <p>é😀</p>\n</template>\n<script>\n${IMPORT}\nnew Base();\n</script>`;
  expect((await migrate({ 'a.vue': text })).cause).toEqual({ file: 'a.vue', line: 6 });
});

it('reads only the scripts that may matter', () => {
  const root = scratch({
    ...PROJECT,
    '.gitignore': 'generated',
    'src/main.ts': "import './generated'; import '../js/setup'; import '../js/chart.min.js';",
    'src/generated/index.ts': "export * from './client';",
    'src/generated/client.ts': '',
    'src/generated/unused.ts': '',
    'src/orders.js': IMPORT,
    'js/setup.js': '',
    'js/chart.min.js': 'a();'.repeat(600),
    'js/direct.js': "require('../src/orders');",
    'js/indirect.js': "require('./direct');",
    'js/mapped.js': "require('../src/orders');\n//# sourceMappingURL=mapped.js.map",
    'vendor/a.js': "require('./b'); require('kit'); require('node:fs');",
    'vendor/b.js': '',
  });
  const read = openProject(root)
    .allFacts()
    .map((file) => path.relative(root, file.path).replaceAll(path.sep, '/'));
  expect(read).toEqual([
    'src/main.ts',
    'src/orders.ts',
    'js/direct.js',
    'js/indirect.js',
    'js/setup.js',
    'src/generated/client.ts',
    'src/generated/index.ts',
  ]);
});

it('gives a script no findings, and a broken one silences none', async () => {
  const findings = async (files) => {
    const result = await runChecks({ cwd: scratch({ ...PROJECT, ...files }) });
    expect(result.errors).toEqual([]);
    return result.files.flatMap(({ file, messages }) => messages.map(({ ruleId }) => `${file} ${ruleId}`));
  };
  const alone = await findings({});
  expect(alone).not.toEqual([]);
  const script = "import { inject, injectable } from 'inversify';\n@injectable() class A { @inject('B') b; }";
  expect(await findings({ 'a.js': script, 'b.js': `${script} {` })).toEqual(alone);
});
