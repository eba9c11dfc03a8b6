import { extracts, service } from './extracts';

const IMPORT = { imports: "import { Orders } from './orders';" };
const ORDERS = `
  private calls = 0;
  run() { return this.total(); }
  total() { return ++this.calls; }`;
const QUOTES = service(
  'Quotes',
  'constructor(@Inject(Orders) private readonly orders: Orders) {}\nrun() { return this.orders.total(); }',
  IMPORT,
);

const nestMain = (modules, body) => `
  import 'reflect-metadata';
  import { Orders } from './orders';
  import { Quotes } from './quotes';
  ${modules}
  export async function main() {
    const app = await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });
    ${body}
  }`;

extracts('gives a consumer of only moved methods the new service, and both the same state', {
  on: ['nest11', 'inversify7', 'typedi', 'tsyringe', 'angular'],
  members: 'total',
  files: { 'orders.ts': service('Orders', ORDERS), 'quotes.ts': QUOTES },
  prints: '2',
  reports: { consumers: ['Quotes'], delegates: [] },
  contains: { 'quotes.ts': ['totals: Totals', 'this.totals.total()'] },
  lacks: { 'quotes.ts': 'Orders' },
});

extracts('exports the service where a consumer in another module needs it', {
  members: 'total',
  files: {
    'orders.ts': service('Orders', ORDERS),
    'quotes.ts': QUOTES,
    'main.ts': nestMain(
      `const provider = { provide: Orders, useClass: Orders };
  @Module({ providers: [provider], exports: [Orders] }) class Sales {}
  @Module({ imports: [Sales], providers: [Quotes] }) class App {}`,
      'return [app.get(Orders).run(), app.get(Quotes).run()];',
    ),
  },
  prints: '2',
  contains: { 'main.ts': 'providers: [provider, Totals], exports: [Orders, Totals]' },
});

extracts('joins a list of providers that a constant holds, and no other list of classes', {
  members: 'total',
  files: {
    'orders.ts': service('Orders', ORDERS),
    'quotes.ts': service('Quotes', 'run() { return 0; }'),
    'main.ts': nestMain(
      'const SERVICES = [Orders, Quotes];\n  @Module({ providers: [...SERVICES], exports: SERVICES }) class App {}',
      'return [Orders, Quotes].map((each) => app.get(each).run());',
    ),
  },
  contains: { 'main.ts': ['SERVICES = [Orders, Totals, Quotes]', 'return [Orders, Quotes]'] },
});

extracts("provides a controller's new service in its module", {
  members: 'total',
  files: {
    'orders.ts': service('Orders', ORDERS, { decorator: "@Controller('orders')" }),
    'quotes.ts': service('Quotes', 'run() { return 0; }'),
    'main.ts': nestMain(
      '@Module({ controllers: [Orders], providers: [Quotes] }) class App {}',
      'return app.get(Orders).run();',
    ),
  },
  contains: { 'main.ts': 'providers: [Quotes, Totals]', 'totals.ts': '@Injectable()' },
  lacks: { 'totals.ts': 'Controller' },
});

extracts('states the request scope that a dependency which stays gave the class', {
  members: 'total',
  files: {
    'visit.ts': service('Visit', 'readonly id = 1;', { decorator: '@Injectable({ scope: Scope.REQUEST })' }),
    'orders.ts': service('Orders', `constructor(readonly visit: Visit) {}${ORDERS}`, {
      imports: "import { Visit } from './visit';",
    }),
    'quotes.ts': QUOTES,
    'main.ts': nestMain(
      "import { Visit } from './visit';\n  @Module({ providers: [Orders, Quotes, Visit] }) class App {}",
      'return [(await app.resolve(Orders)).run(), (await app.resolve(Quotes)).run()].join();',
    ),
  },
  prints: '1,1',
  contains: { 'totals.ts': '@Injectable({ scope: Scope.REQUEST })' },
});

extracts('binds the service by its class where the old one has a symbol', {
  on: ['inversify6', 'inversify7'],
  members: 'total',
  files: {
    'types.ts': "export const ORDERS = Symbol('orders');\n",
    'orders.ts': service('Orders', ORDERS),
    'quotes.ts': `import { ORDERS } from './types';\n${QUOTES.replace('@Inject(Orders)', '@Inject(ORDERS)')}`,
    'main.ts': `
      import 'reflect-metadata';
      import { Orders } from './orders';
      import { Quotes } from './quotes';
      import { ORDERS } from './types';
      export function main() {
        const container = new Container();
        container.bind<Orders>(ORDERS).to(Orders).inSingletonScope();
        container.bind(Quotes).toSelf();
        return [container.get<Orders>(ORDERS).run(), container.get(Quotes).run()].join();
      }`,
  },
  prints: '1,2',
  contains: { 'main.ts': 'container.bind(Totals).toSelf().inSingletonScope();', 'quotes.ts': '@inject(Totals)' },
});

extracts("repeats a tsyringe registration's lifecycle", {
  on: 'tsyringe',
  members: 'total',
  files: {
    'orders.ts': service('Orders', ORDERS, { decorator: '@injectable()' }),
    'main.ts': `
      import 'reflect-metadata';
      import { Lifecycle, container } from 'tsyringe';
      import { Orders } from './orders';
      export function main() {
        container.register('orders', { useClass: Orders }, { lifecycle: Lifecycle.Singleton });
        return [1, 2].map(() => container.resolve<Orders>('orders').run()).join();
      }`,
  },
  prints: '1,2',
  contains: { 'main.ts': 'container.register(Totals, { useClass: Totals }, { lifecycle: Lifecycle.Singleton });' },
});

extracts('leaves a consumer with the class where building that has an effect', {
  on: 'inversify7',
  members: 'total',
  files: {
    'orders.ts': service('Orders', `@postConstruct() start() { console.log('up'); }${ORDERS}`),
    'quotes.ts': QUOTES,
  },
  reports: { consumers: [], delegates: ['total'] },
});

const cyclic = (name, other, body) =>
  service(name, `constructor(@Inject(forwardRef(() => ${other})) private readonly other: ${other}) {}\n${body}`, {
    imports: `import { ${other} } from './${other.toLowerCase()}';`,
  });

extracts('drops the forward references of a cycle that it ends', {
  on: ['nest10', 'nest11'],
  members: 'total',
  files: {
    'orders.ts': cyclic('Orders', 'Quotes', 'run(): number { return this.other.run(); }\ntotal() { return 5; }'),
    'quotes.ts': cyclic('Quotes', 'Orders', 'run(): number { return this.other.total(); }'),
  },
  prints: '5',
  lacks: { 'orders.ts': ['forwardRef', 'Totals'], 'quotes.ts': 'forwardRef' },
});

extracts('keeps a cycle working that now runs through the new service', {
  on: ['nest10', 'nest11'],
  members: 'total',
  files: {
    'orders.ts': cyclic(
      'Orders',
      'Quotes',
      'run(): number { return this.total(); }\ntotal(): number { return this.other.fee(); }\nbase() { return 5; }',
    ),
    'quotes.ts': cyclic(
      'Quotes',
      'Orders',
      'run(): number { return this.other.run(); }\nfee(): number { return this.other.base(); }',
    ),
  },
  prints: '5',
  contains: { 'orders.ts': 'forwardRef(() => Totals)', 'totals.ts': 'forwardRef(() => Quotes)' },
});

extracts('hands a double that both halves need to both, as one object', {
  members: 'total',
  files: {
    'orders.ts': service(
      'Orders',
      `
      constructor(private readonly db: Db, private readonly mailer: Mailer) {}
      run() { return this.total() === this.db; }
      total() { return this.mailer && this.db; }`,
    ),
    'orders.spec.ts': `
      import { Orders } from './orders';
      const orders = new Orders({ kind: 'db' }, new Mailer());
      console.log('same', orders.run());`,
  },
  prints: 'true',
  contains: { 'orders.spec.ts': 'new Orders(db, new Totals(db, new Mailer()))' },
});

extracts("keeps a consumer's tests on their doubles", {
  install: 'helpers',
  members: 'total',
  files: {
    'orders.ts': service('Orders', ORDERS),
    'quotes.ts': QUOTES,
    'quotes.spec.ts': `
      import { Test } from '@nestjs/testing';
      import { Orders } from './orders';
      import { Quotes } from './quotes';
      export async function tests() {
        const fake = { total: () => 40 };
        const doubled = await Test.createTestingModule({ providers: [Quotes, { provide: Orders, useValue: fake }] }).compile();
        const real = await Test.createTestingModule({ providers: [Quotes, Orders] }).compile();
        return [doubled.get(Quotes).run(), real.get(Quotes).run(), new Quotes(fake as unknown as Orders).run()].join();
      }`,
    'main.ts': nestMain(
      "import { tests } from './quotes.spec';\n  @Module({ providers: [Orders, Quotes] }) class App {}",
      'return [app.get(Quotes).run(), await tests()];',
    ),
  },
  prints: '40,1,40',
  contains: {
    'quotes.spec.ts': [
      '{ provide: Totals, useExisting: Orders }',
      '[Quotes, Orders, Totals]',
      'fake as unknown as Totals',
    ],
  },
});

extracts("provides a component's new service on the component, and keeps what its template calls", {
  on: 'angular',
  members: 'total',
  verbatim: ['main.ts'],
  files: {
    'orders.ts': service(
      'Orders',
      'private calls = 0;\nrun() { return 0; }\nprotected total() { return ++this.calls; }',
      {
        imports: "import { Component } from '@angular/core';",
        decorator: "@Component({ template: '{{ total() }}' })",
      },
    ),
    'main.ts':
      "import '@angular/compiler';\nimport { Orders } from './orders';\nexport const main = () => Orders.name;\n",
  },
  contains: {
    'orders.ts': ['providers: [Totals]', 'protected total() {\n    return this.totals.total()'],
    'totals.ts': '@Injectable()',
  },
});

extracts('keeps a service in the root injector', {
  on: 'angular',
  members: 'total',
  files: { 'orders.ts': service('Orders', ORDERS, { decorator: "@Injectable({ providedIn: 'root' })" }) },
  contains: { 'totals.ts': "@Injectable({ providedIn: 'root' })" },
});

extracts('binds the service beside the call of a helper that binds the class', {
  on: 'inversify6',
  members: 'total',
  files: {
    'orders.ts': service('Orders', ORDERS),
    'quotes.ts': QUOTES,
    'views.ts': `
      import type { interfaces } from 'inversify';
      export function bindView(bind: interfaces.Bind, view: any) {
        const syntax = bind(view).toSelf().inSingletonScope();
        bind('view').toService(view);
        return syntax;
      }`,
    'main.ts': `
      import 'reflect-metadata';
      import { Orders } from './orders';
      import { Quotes } from './quotes';
      import { bindView } from './views';
      export function main() {
        const container = new Container();
        container.load(new ContainerModule((bind) => {
          bindView(bind, Orders);
          bind(Quotes).toSelf();
        }));
        return [container.get(Orders).run(), container.get(Quotes).run(), container.getAll('view').length].join();
      }`,
  },
  prints: '1,2,1',
  contains: { 'main.ts': 'bind(Totals).toSelf().inSingletonScope();' },
});

for (const [what, token, becomes] of [
  ['the name', "Orders.name + 'Rate'", "'Orders' + 'Rate'"],
  ['a constant', 'Orders.RATE', 'Totals.RATE'],
])
  extracts(`rewrites a parameter whose token is made from ${what} of the class`, {
    members: 'total',
    files: {
      'orders.ts': service(
        'Orders',
        `
        static readonly RATE = 'OrdersRate';
        constructor(@Inject(${token}) private readonly rate: number) {}
        run() { return this.total(); }
        total() { return this.rate; }`,
      ),
      'quotes.ts': QUOTES,
      'main.ts': nestMain(
        "@Module({ providers: [Orders, Quotes, { provide: 'OrdersRate', useValue: 7 }] }) class App {}",
        'return app.get(Orders).run();',
      ),
    },
    prints: '7',
    contains: { 'totals.ts': `@Inject(${becomes})` },
  });

extracts("takes along a constant that the class's decorator reads", {
  members: 'total',
  files: {
    'orders.ts': service('Orders', 'run() { return this.total(); }\ntotal() { return 1; }', {
      imports: 'const OPTIONS = { durable: false };',
      decorator: '@Injectable(OPTIONS)',
    }),
  },
  contains: { 'totals.ts': ['export const OPTIONS', '@Injectable(OPTIONS)'] },
});

extracts('leaves a test alone in which the consumer is a double too', {
  install: 'helpers',
  members: 'total',
  files: {
    'orders.ts': service('Orders', ORDERS),
    'quotes.ts': QUOTES,
    'other.spec.ts': `
      import { Test } from '@nestjs/testing';
      import { Orders } from './orders';
      import { Quotes } from './quotes';
      const providers = [{ provide: Quotes, useValue: {} }, { provide: Orders, useValue: {} }];
      void Test.createTestingModule({ providers }).compile().then((module) => module.get(Quotes));`,
  },
  reports: { consumers: ['Quotes'] },
  lacks: { 'other.spec.ts': 'Totals' },
});

extracts('leaves a consumer with the class where its side effect must come second', {
  members: 'total',
  files: {
    'orders.ts': service('Orders', `constructor() { console.log('orders'); }${ORDERS}`),
    'quotes.ts': QUOTES.replace('orders: Orders) {}', "orders: Orders) { console.log('quotes'); }"),
  },
  reports: { consumers: [], delegates: ['total'] },
});
