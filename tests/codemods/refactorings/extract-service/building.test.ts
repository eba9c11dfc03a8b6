// What is built, and in which order, stays the same wherever that can show.
import { extracts, service } from './extracts';

const IDS = service('Ids', 'private last = 0;\nnext() { return ++this.last; }\npeek() { return this.last; }');
const WITH_IDS = { imports: "import { Ids } from './ids';" };
const QUOTES = service(
  'Quotes',
  'constructor(@Inject(Orders) private readonly orders: Orders) {}\nrun() { return this.orders.total(); }',
  { imports: "import { Orders } from './orders';" },
);

const ordersAsking = (first, second) =>
  service(
    'Orders',
    `
    private readonly id: number;
    private readonly series: number;
    constructor(@Inject(Ids) ids: Ids) {
      this.id = ids.${first}();
      this.series = ids.${second}();
    }
    run() { return [this.id, this.total()]; }
    total() { return this.series; }`,
    WITH_IDS,
  );

for (const [first, second] of [
  ['peek', 'next'],
  ['next', 'peek'],
])
  extracts(`keeps a field that is set by ${second}() after ${first}(), where one changes the dependency`, {
    on: ['nest11', 'inversify7'],
    members: 'total',
    files: { 'ids.ts': IDS, 'orders.ts': ordersAsking(first, second) },
    refuses: 'series would be set up earlier',
  });

extracts('moves a field that is set by a call which changes nothing', {
  members: 'total',
  files: { 'ids.ts': IDS, 'orders.ts': ordersAsking('peek', 'peek') },
  contains: { 'totals.ts': 'this.series = ids.peek()' },
});

extracts('leaves a consumer with a class whose constructor changes a dependency through its answer', {
  on: 'inversify7',
  members: 'total',
  build: ['Ids', 'Orders', 'Quotes'],
  files: {
    'ids.ts': IDS,
    'orders.ts': service(
      'Orders',
      `
      readonly id: number;
      constructor(@Inject(Ids) ids: Ids) { this.id = ids.next(); }
      run() { return this.id; }
      total() { return 1; }`,
      WITH_IDS,
    ),
    'quotes.ts': QUOTES,
  },
  reports: { consumers: [] },
});

extracts('leaves a consumer with a transient class that prints, which Nest builds only for it', {
  members: 'total',
  build: ['Orders', 'Quotes'],
  files: {
    'orders.ts': service('Orders', "constructor() { console.log('built'); }\nrun() {}\ntotal() { return 1; }", {
      decorator: '@Injectable({ scope: Scope.TRANSIENT })',
    }),
    'quotes.ts': QUOTES,
  },
  prints: 'built',
  reports: { consumers: [], delegates: ['total'] },
});

extracts('goes on making an argument that has an effect, though nothing calls what needs it', {
  members: 'total',
  files: {
    'orders.ts': service(
      'Orders',
      'constructor(private readonly db: Db) {}\nrun() {}\nprivate total() { return this.db.kind; }',
    ),
    'orders.spec.ts': `
      import { Orders } from './orders';
      function connect() { console.log('connected'); return new Db(); }
      new Orders(connect()).run();`,
  },
  prints: 'connected',
  contains: { 'orders.spec.ts': 'new Orders(new Totals(connect()))' },
});

extracts('exports the service beside the token under which the class is exported', {
  members: 'total',
  files: {
    'orders.ts': service('Orders', 'run() {}\ntotal() { return 1; }'),
    'quotes.ts': QUOTES.replace('@Inject(Orders)', "@Inject('orders')"),
    'main.ts': `
      import 'reflect-metadata';
      import { Orders } from './orders';
      import { Quotes } from './quotes';
      @Module({ providers: [{ provide: 'orders', useClass: Orders }], exports: ['orders'] })
      class OrdersModule {}
      @Module({ imports: [OrdersModule], providers: [Quotes] })
      class App {}
      export async function main() {
        return (await NestFactory.createApplicationContext(App, { logger: false })).get(Quotes).run();
      }`,
  },
  contains: { 'main.ts': "exports: ['orders', Totals]" },
});

extracts('refuses where the class would print after one that only a forward reference leads to', {
  members: 'total',
  source: `
    @Injectable() export class Rates { constructor(@Inject(forwardRef(() => Stock)) readonly stock: unknown) {} }
    @Injectable() export class Stock {
      constructor(@Inject(forwardRef(() => Rates)) readonly rates: unknown) { console.log('stock'); }
    }
    @Injectable() export class Orders {
      constructor(private readonly rates: Rates) { console.log('orders'); }
      run() { return this.total(); }
      total() { return 1; }
    }`,
  refuses: 'shares with Stock',
});

extracts('refuses where two dependencies that print from a hook would be built in another order', {
  on: ['inversify6', 'inversify7'],
  members: 'total',
  source: `
    @Injectable() export class Rates { @postConstruct() start() { console.log('rates'); } }
    @Injectable() export class Stock { @postConstruct() start() { console.log('stock'); } }
    @Injectable() export class Orders {
      constructor(@Inject(Rates) private readonly rates: Rates, @Inject(Stock) private readonly stock: Stock) {}
      run() { return [this.stock, this.total()]; }
      total() { return this.rates; }
    }`,
  refuses: 'Stock would be built before Rates',
});

extracts('refuses an arrow function that would delegate through a field which Nest sets on another object', {
  members: 'total',
  source: `
    @Injectable() export class Stock { constructor(@Inject(forwardRef(() => Orders)) readonly orders: unknown) {} run() {} }
    @Injectable() export class Orders {
      @Inject(forwardRef(() => Stock)) private readonly stock!: Stock;
      run() { return [this.stock.run(), this.total()]; }
      total = () => 1;
    }`,
  refuses: 'total is an arrow function',
});

extracts('keeps the forward reference of a consumer that asked by another token, and is still in a cycle', {
  members: 'total',
  files: {
    'orders.ts': service(
      'Orders',
      `constructor(@Inject(forwardRef(() => Quotes)) private readonly quotes: Quotes) {}
      run() {}
      total(): string { return typeof this.quotes.run; }`,
      { imports: "import { Quotes } from './quotes';" },
    ),
    'quotes.ts': QUOTES.replace('@Inject(Orders)', "@Inject(forwardRef(() => 'orders'))"),
    'main.ts': `
      import 'reflect-metadata';
      import { Orders } from './orders';
      import { Quotes } from './quotes';
      @Module({ providers: [{ provide: 'orders', useClass: Orders }, Quotes] })
      class App {}
      export async function main() {
        return (await NestFactory.createApplicationContext(App, { logger: false })).get(Quotes).run();
      }`,
  },
  contains: { 'quotes.ts': '@Inject(forwardRef(() => Totals))' },
});

extracts('refuses a method that a constructor calls on a class in a cycle', {
  on: 'nest10',
  members: 'total',
  source: `
    @Injectable() export class Stock { constructor(@Inject(forwardRef(() => Orders)) readonly orders: unknown) {} }
    @Injectable() export class Orders {
      constructor(@Inject(forwardRef(() => Stock)) readonly stock: Stock) {}
      run() {}
      total() { return 1; }
    }
    @Injectable() export class Quotes {
      readonly first: number;
      constructor(orders: Orders) { this.first = orders.total(); }
    }`,
  refuses: 'total is called at start-up',
});

extracts("refuses a method that a transient class's hook calls", {
  on: 'nest10',
  members: 'total',
  source: `
    @Injectable({ scope: Scope.TRANSIENT }) export class Orders {
      onModuleInit() { console.log(this.total()); }
      total() { return 1; }
    }`,
  refuses: 'total is called at start-up',
});
