import { expect } from 'vitest';
import { migrates } from '../../harness';

const ORDERS = `
  @Injectable()
  export class Orders {
    @Inject(Db) db!: Db;
    @Inject(Clock) private clock!: Clock;

    kinds() {
      return [this.db?.kind, this.clock?.kind];
    }
  }`;

const BOTH_KEPT = { 'Orders.db': 'manual-construction', 'Orders.clock': 'manual-construction' };

const PRODUCTION = {
  new: 'export const made = new Orders();',
  'new without parentheses': 'export const made = new Orders;',
  'an alias': 'const Made = Orders;\nexport const made = new Made();',
  'a generic factory': 'const make = <T>(type: new () => T) => new type();\nexport const made = make(Orders);',
  'a factory that takes any constructor':
    'function make(type: new (...args: any[]) => unknown) { return new type(); }\nexport const made = make(Orders);',
  'a table of classes': "const kinds = { orders: Orders };\nexport const made = new kinds['orders']();",
  'a list of classes': 'export const made = [Orders].map((Kind) => new Kind());',
  'a loop over classes': 'for (const Kind of [Orders]) console.log(new Kind());',
  'a Map of classes': "const kinds = new Map([['a', Orders]]);\nexport const made = new (kinds.get('a')!)();",
  'Reflect.construct': 'export const made = Reflect.construct(Orders, []);',
  'a conditional': 'export const made = new (Date.now() > 0 ? Orders : Orders)();',
  'a dynamic import':
    "export const made = async () => new (await import('./app.js')).Orders();\nexport type T = Orders;",
  'a destructured import':
    "export const made = import('./app.js').then(({ Orders: Kind }) => new Kind());\nexport type T = Orders;",
  'an anonymous subclass': 'export const made = new (class extends Orders {})();',
  'a subclass': 'class Special extends Orders {}\nexport const made = new Special();',
  'a function that returns the class': 'const kind = () => Orders;\nexport const made = new (kind())();',
  'a constructor type in an interface':
    'interface Plugin { type: { new (): object } }\nexport const plugin: Plugin = { type: Orders };',
  'a satisfies clause': 'export const kind = Orders satisfies new () => object;',
  'a return type': 'export function kind(): new () => object { return Orders; }',
  'a default argument': 'export function make(Kind = Orders) { return new Kind(); }',
};

for (const [how, code] of Object.entries(PRODUCTION)) {
  migrates(`keeps the members of a class that production code builds through ${how}`, {
    on: 'typedi',
    source: ORDERS,
    files: { 'made.ts': `import { Orders } from './app';\n${code}` },
    keeps: BOTH_KEPT,
    check: ({ plan }) => expect(plan.members[0].cause.file).toMatch(/made\.ts$/),
  });
}

migrates('keeps the members of a class that copies itself', {
  on: 'typedi',
  source: `
    @Injectable()
    export class Query {
      @Inject(Db) db!: Db;

      run() {
        return new (this.constructor as typeof Query)();
      }
    }`,
  keeps: { 'Query.db': 'manual-construction' },
});

migrates("keeps the members of a class that its base's static method builds", {
  on: 'typedi',
  source: `
    class Model {
      static create<T>(this: new () => T) {
        return new this();
      }
    }

    @Injectable()
    export class Query extends Model {
      @Inject(Db) db!: Db;

      run() {
        return Query.create();
      }
    }`,
  keeps: { 'Query.db': 'manual-construction' },
});

migrates('keeps the members of a class that a class decorator builds', {
  on: 'typedi',
  source: `
    const Sample = (target: new () => object) => console.log(new target());

    @Sample
    @Injectable()
    export class Query {
      @Inject(Db) db!: Db;
    }`,
  keeps: { 'Query.db': 'manual-construction' },
});

migrates('is not misled by another class of the same name', {
  on: 'typedi',
  source: ORDERS,
  files: { 'other.ts': 'class Orders {}\nexport const made = new Orders();' },
  converts: 'Orders.db Orders.clock',
});

migrates('moves the members of a class that is only named as a value', {
  on: 'typedi',
  source: ORDERS,
  files: {
    'uses.ts': `
      import { Orders } from './app';

      export const label = Orders.name;
      export const isOrders = (value: unknown) => value instanceof Orders;
      export const bare: Orders = Object.create(Orders.prototype);
      export const error = new Error(Orders.name);
      export const all = new Set([Orders]);`,
  },
  converts: 'Orders.db Orders.clock',
});

const spec = (title, body, { on = 'typedi', source = ORDERS, converts = 'Orders.db Orders.clock', ...rest } = {}) =>
  migrates(`in a test, ${title}`, {
    on,
    source,
    files: { 'app.spec.ts': `import { Orders } from './app';\n${body.replace(/^ +/gm, '')}\n` },
    converts,
    ...rest,
  });

spec(
  'folds an assignment and a cast into the call',
  `const db = new Db();
  const clock = new Clock();
  const orders = new Orders();
  orders.db = db;
  (orders as any).clock = clock;
  console.log(orders.kinds());`,
  { on: ['nest11', 'inversify6', 'typedi'], contains: ['new Orders(db, clock);\nconsole', 'readonly db'] },
);

spec(
  'folds Object.assign and a string index',
  `const orders = new Orders();
  orders['clock'] = new Clock();
  Object.assign(orders, { db: new Db() });
  console.log(orders.kinds());`,
  { contains: 'new Orders(new Db(), new Clock());\nconsole' },
);

spec(
  'folds mocks into a variable that a hook assigns',
  `let orders: Orders;
  const beforeEach = (hook: () => void) => hook();
  beforeEach(() => {
  orders = new Orders();
  orders.db = { kind: 'db' };
  });
  console.log(orders!.kinds());`,
  { contains: "new Orders({ kind: 'db' }, undefined!)" },
);

spec(
  'passes a partial mock with its cast',
  `const orders = new Orders();
  (orders as any).db = { fake: true };
  console.log(orders);`,
  { contains: 'new Orders({ fake: true } as any, undefined!)' },
);

spec(
  'minds a mock that is declared after the call',
  `const orders = new Orders();
  const db = new Db();
  orders.db = db;
  console.log(orders.kinds());`,
  { prints: "['db', undefined]" },
);

spec(
  'leaves a mock that is planted after the object was used',
  `const orders = new Orders();
  console.log(orders.kinds());
  orders.db = new Db();
  console.log(orders.kinds());`,
  { prints: '[undefined, undefined]' },
);

spec(
  'takes the last of two mocks for one member',
  `const orders = new Orders();
  (orders as any).db = { first: true };
  orders.db = new Db();
  console.log(orders);`,
  { prints: 'db: Db#' },
);

spec(
  'keeps the order of mocks that have side effects',
  `const note = <T>(value: T) => (console.log(value), value);
  const orders = new Orders();
  orders['clock'] = note(new Clock());
  orders.db = note(new Db());
  console.log(orders.kinds());`,
);

spec(
  'does not read a variable before the mock that sets it',
  `let shared: any;
  const share = () => ((shared = { kind: 'shared' }), shared);
  const orders = new Orders();
  orders['clock'] = share();
  orders.db = shared;
  console.log(orders.kinds());`,
  { prints: "['shared', 'shared']" },
);

for (const [how, helpers, mock] of [
  ['a function', 'function fake(): Db { console.log(orders.kinds()); return new Db(); }', 'fake()'],
  [
    'a second function',
    'const look = () => console.log(orders.kinds()); const fake = () => (look(), new Db());',
    'fake()',
  ],
  ['a class', 'class Fake extends Db { owner = orders; }', 'new Fake()'],
  ['a base class', 'class Owned extends Db { owner = orders; } class Fake extends Owned {}', 'new Fake()'],
  [
    'a callback',
    'const look = () => orders.kinds(); const fake = (run: () => void) => (run(), new Db());',
    'fake(look)',
  ],
])
  spec(
    `leaves a mock that looks at the object through ${how}`,
    `const describe = (suite: () => void) => suite();
    describe(() => {
    let orders: Orders;
    ${helpers}
    orders = new Orders();
    orders.db = ${mock};
    console.log(orders);
    });`,
    { contains: `orders.db = ${mock};` },
  );

spec(
  'folds a mock from a helper that leaves the object alone',
  `const fake = (): Db => new Db();
  const orders = new Orders();
  orders.db = fake();
  console.log(orders.kinds());`,
  { contains: 'new Orders(fake(), undefined!)' },
);

for (const [what, read, change] of [
  ['a setting', 'settings.mode', "settings.mode = 'fake'"],
  ['the time', 'Date.now() > 0', 'Date.now = () => 0'],
])
  migrates(`leaves a mock that changes ${what} which the constructor reads`, {
    on: 'nest11',
    source: `
      export const settings = { mode: 'real' };
      @Injectable()
      export class Orders {
        @Inject(Db) db!: Db;
        seen = ${read};
      }`,
    files: {
      'app.spec.ts': `
        import { Orders, settings } from './app';
        const now = Date.now;
        function fake() { ${change}; return new Db(); }
        const orders = new Orders();
        orders.db = fake();
        Date.now = now;
        console.log(orders.seen, settings);`,
    },
    converts: 'Orders.db',
    contains: 'orders.db = fake();',
  });

migrates('lets a mock that is an object literal hug the brackets', {
  on: 'nest11',
  source: '@Injectable()\nexport class Orders {\n  @Inject(Db) db!: Db;\n}',
  files: {
    'app.spec.ts': "import { Orders } from './app';\nconst orders = new Orders();\norders.db = {\n  kind: 'db',\n};",
  },
  converts: 'Orders.db',
  contains: "new Orders({\n  kind: 'db',\n});",
});

spec(
  'keeps the comments around mocks',
  `const orders = new Orders(/* bare */); // no container here
  // The only one that matters.
  orders.db = new Db(); // real
  console.log(orders.kinds());`,
);

spec(
  'passes placeholders, and says where',
  `console.log(new Orders().kinds(), new Orders, Object.assign(new Orders(), { db: new Db() }));`,
  {
    contains: 'new Orders(undefined!, undefined!).kinds()',
    check: ({ plan }) =>
      expect(plan.advice).toContainEqual(
        expect.objectContaining({ kind: 'test-placeholder', class: 'Orders', line: 3 }),
      ),
  },
);

spec(
  'leaves a mock that is the body of a condition',
  `const orders = new Orders();
  if (Date.now() < 0) orders.db = new Db();
  console.log(orders.kinds());`,
  { prints: '[undefined, undefined]' },
);

spec(
  'does not fold across the end of a condition',
  `let orders = new Orders();
  if (Date.now() < 0) orders = new Orders();
  orders.db = new Db();
  console.log(orders.kinds());`,
  { prints: "['db', undefined]" },
);

spec(
  'mends a subclass that the test declares',
  `class FakeOrders extends Orders {
  constructor(readonly label: string) {
  super();
  }
  }
  console.log(new FakeOrders('fake'), new (class extends Orders {})());`,
);

spec('keeps arguments at their parameters', `console.log(new Orders(), new Orders('eu'), new Orders('eu', 2));`, {
  on: 'nest11',
  source: `
      @Injectable()
      export class Orders {
        @Inject(Db) db!: Db;
        @Optional() @Inject('page') page: number = 10;

        constructor(@Optional() @Inject('region') readonly region?: string, @Optional() @Inject('tier') readonly tier = 1) {}
      }`,
  converts: 'Orders.db Orders.page',
});

spec('does not call a setter with a placeholder', 'console.log(new Orders());', {
  source: `
    @Injectable()
    export class Orders {
      kind = 'none';

      @Inject(Db)
      set db(value: Db) {
        this.kind = value.kind;
      }
    }`,
  converts: '',
  keeps: { 'Orders.db': 'manual-construction' },
});

spec('does not hide a mock on the prototype', 'Orders.prototype.db = new Db();\nconsole.log(new Orders().kinds());', {
  converts: 'Orders.clock',
  keeps: { 'Orders.db': 'manual-construction' },
});

spec('keeps the members where the arguments are spread', 'console.log(new Orders(...([] as [])));', {
  converts: '',
  keeps: BOTH_KEPT,
});

spec('keeps the members where the test lies outside the paths', 'console.log(new Orders());', {
  options: { paths: ['app.ts'] },
  converts: '',
  keeps: { 'Orders.db': 'outside-paths', 'Orders.clock': 'outside-paths' },
});

migrates('keeps the members of a class that a provider factory builds', {
  on: 'nest11',
  source: ORDERS,
  files: {
    'main.ts': `
      import { Orders } from './app';

      @Module({ providers: [Db, Clock, { provide: Orders, useFactory: () => new Orders() }] })
      class App {}

      export const main = async () => (await NestFactory.createApplicationContext(App, { logger: false })).get(Orders);`,
  },
  prints: 'Orders#1 {}',
  keeps: BOTH_KEPT,
});

migrates('keeps the members of a service with a factory', {
  on: 'typedi',
  source: `
    @Service({ factory: (): object => Object.create(Orders.prototype) })
    export class Orders {
      @Inject(Db) db!: Db;
    }`,
  prints: 'db: Db#',
  keeps: { 'Orders.db': 'manual-construction' },
});

migrates('in a test, keeps an initializer where a placeholder would go', {
  on: 'typedi',
  options: { style: 'assign' },
  source: `
    @Service()
    export class Orders {
      @Inject('page') page: number = 10;
      @Inject('size') size: number = Math.max(1, 2);
    }`,
  files: { 'app.spec.ts': "import { Orders } from './app';\nconsole.log(new Orders());" },
  values: { page: '1', size: '3' },
  prints: 'page: 10, size: 2',
  converts: 'Orders.page Orders.size',
});

migrates('in a test, keeps the inferred type arguments of a generic class', {
  on: 'typedi',
  source: `
    @Service()
    export class Orders<T = string> {
      @Inject('item') item!: T;
      @Inject() db!: Db;
    }`,
  files: {
    'app.spec.ts': `
      import { Orders } from './app';

      const a = new Orders<number>(), b = new Orders();
      a.item = (Date.now(), 1) as number;
      b.db = new Db();
      const c = new Orders();
      c.item = 'x';
      const d: Orders<string> = c;
      const e = new Orders();
      const f: Orders<string> = e;
      console.log(a, b, d, f);`,
  },
  values: { item: "'i'" },
  converts: 'Orders.db',
  keeps: { 'Orders.item': 'manual-construction' },
});

migrates("in a test, leaves a subclass's fields that stand in for injections", {
  on: 'inversify6',
  source: `
    @injectable()
    export class Orders {
      @inject(Db) protected db!: Db;
      @inject(Clock) protected clock!: Clock;
    }`,
  files: {
    'app.spec.ts': `
      import { Orders } from './app';

      class TestOrders extends Orders {
        constructor() {
          super();
          this.db = new Db();
        }
      }
      console.log(new TestOrders());`,
  },
  converts: 'Orders.db Orders.clock',
});

spec("does not wipe a base's initializer with a placeholder", 'console.log(new Orders());', {
  source: `
    class Paged {
      page = 10;
    }

    @Injectable()
    export class Orders extends Paged {
      @Inject('page') override page!: number;
    }`,
  values: { page: '1' },
  prints: 'page: 10',
  converts: '',
  keeps: { 'Orders.page': 'manual-construction' },
});

migrates('keeps the members of a class that generated code builds', {
  on: 'inversify6',
  source: `
    @Injectable()
    export class Orders {
      @Inject(Db) db!: Db;
    }`,
  files: {
    '.gitignore': 'generated.ts',
    'client.ts': "export { orders } from './generated';",
    'generated.ts': "import { Orders } from './app';\nexport const orders = new Orders();",
  },
  keeps: { 'Orders.db': 'unreadable-file' },
});

const planting = (declaration, spec, typeArguments = '') => ({
  on: 'nest11',
  source: `
    @Injectable()
    export class ${declaration}`,
  files: { 'app.spec.ts': `import { Queue } from './app';\n\nconst queue = new Queue${typeArguments}();\n${spec}` },
  values: { items: '[]' },
});

migrates('leaves a mock in place where it narrows an optional member', {
  ...planting(
    "Queue { @Optional() @Inject('items') items?: string[]; }",
    'queue.items = [];\nconsole.log(queue.items.length);',
  ),
  converts: 'Queue.items',
  contains: 'queue.items = [];',
});

migrates("keeps a member whose argument would decide a test's type arguments", {
  ...planting("Queue<T> { @Inject('items') items!: T[]; }", "queue.items = [];\nqueue.items.push('a');"),
  keeps: { 'Queue.items': 'manual-construction' },
});

migrates('passes a mock to a generic class whose type arguments are written', {
  ...planting("Queue<T> { @Inject('items') items!: T[]; }", 'queue.items = [];', '<string>'),
  converts: 'Queue.items',
  contains: 'new Queue<string>([])',
});
