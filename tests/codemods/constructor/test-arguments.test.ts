// What a test's `new` is given for the parameters that a constructor gains.
import { expect, test } from 'vitest';
import { layOut, migrates } from '../../harness';

const source = `
  @Injectable()
  export class Orders {
    @Inject(Db) private db!: Db;

    kind() { return this.load(); }
    load() { return typeof this.db; }
    title() { return 'orders'; }
  }`;

const HEAD = `import { Orders } from './app';
function mock<T>(): T { return {} as T; }
const beforeEach = (run: () => void) => run();
const it = beforeEach;
`;
const USES_HELPER = 'console.log(mock<Date>());\n';

const spec = (title, code, expected) =>
  migrates(title, { on: 'nest11', source, files: { 'app.spec.ts': HEAD + code }, converts: 'Orders.db', ...expected });

for (const [plant, argument] of [
  ['(orders as any).db = { rows: 1 };', '{ rows: 1 } as any'],
  ['(orders as any).db = (id: number) => id;', '((id: number) => id) as any'],
  ['(orders as unknown as { db: number }).db = 1;', '1 as never'],
])
  spec(`carries over the cast in ${plant}`, `const orders = new Orders();\n${plant}\nconsole.log(orders.kind());`, {
    contains: `new Orders(${argument})`,
    lacks: ').db =',
  });

spec(
  'lifts a mock that is made after the call',
  `let orders!: Orders;
let db: Db;
beforeEach(() => {
  orders = new Orders();
  db = mock<Db>();
  (orders as any).db = db;
});
console.log(orders.kind());`,
  { contains: '  db = mock<Db>();\n  orders = new Orders(db);\n});' },
);

spec(
  'leaves a mock below the call where making it has an effect',
  `const orders = new Orders();
const db = (console.log('made'), {});
(orders as any).db = db;
console.log(orders.kind());`,
  { contains: 'new Orders(undefined!);\nconst db' },
);

for (const [title, code, argument] of [
  ['is never read', 'const orders = new Orders();\nconsole.log(orders.title());', 'mock<Db>()'],
  [
    'is planted further down',
    "const orders = new Orders();\nconsole.log('built');\n(orders as any).db = 1;\nconsole.log(orders.kind());",
    'mock<Db>()',
  ],
  [
    'is planted by each test',
    'let orders!: Orders;\nbeforeEach(() => { orders = new Orders(); });\nit(() => { (orders as any).db = 1; console.log(orders.kind()); });',
    'mock<Db>()',
  ],
  [
    'is planted by only one test',
    'let orders!: Orders;\nbeforeEach(() => { orders = new Orders(); });\nit(() => console.log(orders.kind()));\nit(() => { (orders as any).db = 1; });',
    'undefined!',
  ],
  ['is read through another method', 'const orders = new Orders();\nconsole.log(orders.kind());', 'undefined!'],
  ['is read by a computed name', "const key = 'kind';\nconsole.log(new Orders()[key]());", 'undefined!'],
  ['is printed with the object', 'const orders = new Orders();\nconsole.log(JSON.stringify(orders));', 'undefined!'],
  ['may be read by another file', 'export const orders = new Orders();', 'undefined!'],
])
  spec(`passes ${argument} for a member that ${title}`, USES_HELPER + code, { contains: `new Orders(${argument})` });

migrates("converts the base of a test's subclass that only lends its name to a logger", {
  on: 'nest11',
  source: `
    export abstract class Feed {
      @Inject(Db) db!: Db;

      constructor(readonly options: { topic: string }) {}
    }

    @Injectable()
    export class News extends Feed {
      constructor() {
        super({ topic: 'news' });
      }
    }`,
  build: ['News'],
  files: {
    'app.spec.ts': `
      import { Feed } from './app';
      const label = (owner: { name: string } | string) => (typeof owner === 'string' ? owner : owner.name);
      class Fake extends Feed {
        label: string = label(Fake);
      }
      console.log(new Fake({ topic: 'sport' }).label);`,
  },
  converts: 'Feed.db',
});

const MOCK_PACKAGE = {
  'node_modules/jest-mock-extended/package.json': '{ "name": "jest-mock-extended", "types": "index.d.ts" }',
  'node_modules/jest-mock-extended/index.d.ts': 'export declare const mock: <T, R extends T = T>() => R;',
};

test.for([
  ['installed', MOCK_PACKAGE],
  ['not installed', {}],
])('makes a mock with the helper of a package that is %s, and sorts its type among the imports', ([, files]) => {
  const spec = `
    import { mock } from 'jest-mock-extended';
    import { Orders } from './app';
    import { zone } from './zone';

    const orders = new Orders();
    console.log(orders.title(), mock<Date>(), zone);`;
  const shop = layOut({
    container: 'nest11',
    source: `import { Store } from './store';\n${source.replaceAll('Db', 'Store')}`,
    files: {
      ...files,
      'store.ts': "export class Store {}\nconsole.log('store');",
      'zone.ts': "import 'reflect-metadata';\nexport const zone = 'UTC';",
      'orders.spec.ts': spec,
    },
  });
  shop.apply(shop.plan());
  expect(shop.files['orders.spec.ts']).toContain('new Orders(mock<Store>())');
  expect(shop.files['orders.spec.ts']).toMatch(/'\.\/app';\s+import \{ Store \} from '\.\/store';\s+import \{ zone/);
});
