import { expect } from 'vitest';
import { migrates } from '../../harness';

const vitest = { scripts: { build: 'tsc', test: 'vitest' } };
const orders = (more = '') => `
  @Injectable()
  export class Orders {
    @Inject('url') url!: string;
    ${more}
  }`;
const values = { url: "'/api'", retries: '5' };
const babelrc = (...plugins) => ({ '.babelrc': JSON.stringify({ presets: ['@babel/preset-typescript'], plugins }) });

migrates('keeps a field where the tests record no types, and the container needs them', {
  on: 'typedi',
  source: orders(),
  values,
  manifest: vitest,
  keeps: { 'Orders.url': 'toolchain' },
  check: ({ plan }) =>
    expect(plan.members[0].message).toMatch(/^esbuild .*"test" script of package.json.*unplugin-swc/),
});

migrates('moves it where a token is enough', {
  on: ['nest11', 'inversify6'],
  source: orders(),
  values,
  manifest: vitest,
  converts: 'Orders.url',
});

migrates('keeps a field whose parameter would follow one that gets nothing without types', {
  on: 'nest11',
  source: orders('constructor(readonly db: Db) {}'),
  values,
  manifest: vitest,
  keeps: { 'Orders.url': 'toolchain' },
});

migrates('counts the compiler of a script only for what the script loads', {
  on: 'typedi',
  source: orders(),
  files: { 'seed.ts': "import './seeded';", 'seeded.ts': orders().replace('Orders', 'Seeded') },
  values,
  manifest: { scripts: { seed: 'tsx seed.ts' } },
  converts: 'Orders.url',
  keeps: { 'Seeded.url': 'toolchain' },
});

migrates('keeps a field where Babel would drop the decorator of a parameter', {
  on: 'inversify6',
  source: orders(),
  files: babelrc(),
  values,
  keeps: { 'Orders.url': 'toolchain' },
});

migrates('gives no default to a parameter where Babel would drop its decorator', {
  on: 'inversify6',
  source: orders("@Inject('retries') retries: number = 1;"),
  files: babelrc('babel-plugin-transform-typescript-metadata'),
  values,
  converts: 'Orders.url Orders.retries',
  check: ({ files }) => expect(files['app.ts']).not.toMatch(/@inject\('retries'\).*= 1/),
});

migrates('keeps a field that a subclass narrows, where SWC defines fields', {
  on: 'nest11',
  source: `${orders()}
  @Injectable()
  export class RushOrders extends Orders {
    url!: '/api';
  }`,
  files: { '.swcrc': '{ "jsc": { "transform": { "legacyDecorator": true, "decoratorMetadata": true } } }' },
  values,
  keeps: { 'Orders.url': 'toolchain' },
});
