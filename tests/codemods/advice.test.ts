import { expect, test } from 'vitest';
import { layOut } from '../harness';

const adviceFor = (spec, options) => layOut({ container: 'nest11', ...spec }).plan(options).advice;

const SHOP = `
  @Injectable()
  export class Shop {
    @Inject('carts') carts!: string;
    @Inject('prices') prices!: string;
    @Inject('smtp') smtp!: string;
    @Inject('templates') templates!: string;

    constructor(@Inject('taxes') private taxes: string) {}

    total() { return this.carts + this.prices; }
    tax() { return this.prices + this.taxes; }
    notify() { return this.smtp + this.templates; }
    health() { return this.carts + this.prices + this.taxes + this.smtp + this.templates; }
  }`;

test('names an oversized constructor, with the dependencies that its methods use together', () => {
  const [advice, ...rest] = adviceFor({ source: SHOP });
  expect(rest).toEqual([]);
  expect(advice).toMatchObject({ kind: 'split-class', class: 'Shop', line: 4 });
  expect(advice.message).toContain('5 dependencies');
  expect(advice.groups.map(({ dependencies, methods }) => [dependencies.toSorted(), methods])).toEqual([
    [
      ['carts', 'prices', 'taxes'],
      ['total', 'tax'],
    ],
    [['smtp', 'templates'], ['notify']],
  ]);
});

test('says nothing of a constructor at the limit', () => {
  expect(adviceFor({ source: SHOP }, { maxDependencies: 5 })).toEqual([]);
});

test('says nothing of a constructor that did not change', () => {
  expect(adviceFor({ source: SHOP }, { transforms: ['add-readonly'], maxDependencies: 0 })).toEqual([]);
});

test("tells a subclass how many of its dependencies are its base's", () => {
  const source = `${SHOP}

  @Injectable()
  export class Outlet extends Shop {
    @Inject('stock') stock!: string;
  }`;
  expect(adviceFor({ source }).at(-1)).toMatchObject({
    class: 'Outlet',
    message: expect.stringContaining('6 dependencies, 5 of them for its base class'),
  });
});

const service = (name) => `@Injectable()\nexport class ${name} {\n  @Inject('url') url!: string;\n}\n`;
const PACKAGE = {
  'src/index.ts': "export { Client as Api } from './client';",
  'src/client.ts': service('Client'),
  'src/internal.ts': service('Internal'),
};
const published = (manifest) =>
  adviceFor({ files: PACKAGE, manifest }).flatMap((advice) => (advice.kind === 'published-class' ? advice.class : []));

test('warns of the classes that a published package exports', () => {
  const manifest = { name: 'sdk', version: '1.0.0', private: false };
  expect(published({ ...manifest, exports: './dist/index.js' })).toEqual(['Client']);
  expect(published({ ...manifest, main: './dist/index.js' })).toEqual(['Client', 'Internal']);
});

test('does not warn in an application, whose main is its bundle or the file to start', () => {
  const manifest = { name: 'app', version: '1.0.0', main: './dist/main.js' };
  const files = { 'src/client.ts': service('Client'), 'src/main.ts': "import './client';" };
  expect(adviceFor({ files, manifest: { ...manifest, private: undefined, main: './dist/bundle.js' } })).toEqual([]);
  expect(adviceFor({ files, manifest: { ...manifest, private: false, files: ['dist'] } })).toEqual([]);
  expect(published({ ...manifest, private: false, engines: { vscode: '^1.90.0' } })).toEqual([]);
});

test('does not warn in a private package', () => {
  expect(published({ version: '1.0.0', main: './dist/index.js' })).toEqual([]);
});

test('lists each test that now passes a placeholder, and none whose mocks were folded', () => {
  const advice = adviceFor({
    source: service('Client'),
    files: {
      'app.spec.ts':
        "import { Client } from './app';\nconst full = new Client();\nfull.url = 'u';\nconst bare = new Client();",
    },
  });
  expect(advice).toMatchObject([{ kind: 'test-placeholder', line: 4, message: expect.stringContaining('for url') }]);
});
