import { extracts, service } from './extracts';

const EVERY = ['nest11', 'inversify6', 'inversify7', 'typedi', 'tsyringe', 'angular'];

extracts('moves methods with the helper, state and dependency that only they use', {
  on: EVERY,
  members: 'total count',
  files: {
    'orders.ts': service(
      'Orders',
      `
      /** How often a total was asked for. */
      private calls = 0;

      constructor(
        // Has the prices.
        @Inject(Db) private readonly db: Db,
        @Inject(Mailer) private readonly mailer: Mailer,
      ) {}

      run() {
        return [this.mailer.kind, this.total(2), this.total(3), this.count()];
      }

      total(items: number): string {
        this.calls++;
        return this.label() + items;
      }

      count(): number {
        return this.calls;
      }

      private label(): string {
        return this.db.kind;
      }`,
    ),
  },
  prints: 'db3',
  reports: { lostDependencies: ['db'], alsoMoved: ['calls', 'label'] },
  contains: { 'totals.ts': ['/** How often', '// Has the prices.', 'private label()'] },
  lacks: { 'orders.ts': ['Db', 'calls', 'label'] },
});

extracts('writes the new file as the old one is written, with its notice and the declarations that it needs', {
  members: 'total',
  into: 'OrderTotalsService',
  from: 'OrdersService',
  verbatim: ['orders.service.ts'],
  files: {
    'orders.service.ts': `
      // Copyright Example
      import { Injectable, Logger } from "@nestjs/common"

      import { Db, Mailer } from "./services"

      /** In cents. */
      const FEE = 5
      export const RATE = 2

      interface Line { price: number }
      export interface Order { lines: Line[] }
      type Sum = number

      @Injectable()
      export class OrdersService {
          private readonly logger = new Logger(OrdersService.name)

          constructor(private readonly db: Db, private readonly mailer: Mailer) {}

          run() {
              return [this.mailer.kind, RATE, this.context(), this.total({ lines: [{ price: 1 }] })]
          }

          context() {
              return (this.logger as any).context
          }

          total(order: Order) {
              const sum: Sum = order.lines[0].price * RATE + FEE
              return [sum, this.db.kind, (this.logger as any).context]
          }
      }`,
  },
  prints: 'OrdersService',
  becomes: {
    'order-totals.service.ts': `
      // Copyright Example
      import { Injectable, Logger } from "@nestjs/common"

      import type { Order } from "./orders.service"
      import { Db } from "./services"

      /** In cents. */
      const FEE = 5
      export const RATE = 2

      type Sum = number

      @Injectable()
      export class OrderTotalsService {
          private readonly logger = new Logger("OrdersService")

          constructor(private readonly db: Db) {}

          total(order: Order) {
              const sum: Sum = order.lines[0].price * RATE + FEE
              return [sum, this.db.kind, (this.logger as any).context]
          }
      }`,
  },
  contains: { 'orders.service.ts': 'export { RATE } from "./order-totals.service"' },
});

extracts('hands the name of the class to a logger that takes the class', {
  members: 'total',
  build: ['Orders'],
  files: {
    'logger.ts': `
      export class AppLogger {
        readonly context: string | undefined;
        constructor(context?: { name: string }) {
          this.context = context?.name;
        }
      }`,
    'orders.ts': service(
      'Orders',
      `
      private readonly logger = new AppLogger(Orders);
      run() { return [this.logger.context, this.total()]; }
      total() { return 'total in ' + this.logger.context; }`,
      { imports: "import { AppLogger } from './logger';" },
    ),
  },
  prints: 'total in Orders',
  contains: { 'totals.ts': "new AppLogger({ name: 'Orders' })" },
});

extracts('hands the name of the class to a logger that takes the class or a string', {
  members: 'total',
  build: ['Orders'],
  files: {
    'logger.ts': `
      export class AppLogger {
        readonly context: string | undefined;
        constructor(context?: { name: string } | string) {
          this.context = typeof context === 'string' ? context : context?.name;
        }
      }`,
    'orders.ts': service(
      'Orders',
      `
      private readonly logger = new AppLogger(Orders);
      run() { return [this.logger.context, this.total()]; }
      total() { return 'total in ' + this.logger.context; }`,
      { imports: "import { AppLogger } from './logger';" },
    ),
  },
  prints: 'total in Orders',
  contains: { 'totals.ts': "new AppLogger('Orders')" },
});

extracts('moves fields that the constructor assigns, and assigns the new service likewise', {
  on: ['nest11', 'inversify7'],
  members: 'total',
  files: {
    'orders.ts': service(
      'Orders',
      `
      private readonly db: Db;
      private readonly mailer: Mailer;
      private readonly seen: string[];

      constructor(@Inject(Db) db: Db, @Inject(Mailer) mailer: Mailer) {
        this.db = db;
        this.mailer = mailer;
        // Starts with one.
        this.seen = [db.kind];
      }

      run() { return [this.mailer.kind, this.total(), this.total()]; }

      total() { return this.seen.push(this.db.kind); }`,
    ),
  },
  prints: '3',
  contains: { 'orders.ts': 'this.totals = totals;', 'totals.ts': ['this.db = db;', '// Starts with one.'] },
});

extracts('keeps to field injection in a class that has no constructor', {
  on: ['nest11', 'inversify6', 'typedi'],
  members: 'total',
  files: {
    'orders.ts': service(
      'Orders',
      `
      @Inject(Db)
      protected readonly db!: Db;

      @Inject(Mailer)
      protected readonly mailer!: Mailer;

      run() { return [this.mailer.kind, this.total()]; }

      total() { return this.db.kind; }`,
    ),
  },
  prints: 'db',
  contains: { 'orders.ts': 'Totals)\n  protected readonly totals!: Totals;' },
  lacks: { 'orders.ts': 'constructor' },
});

extracts('keeps to inject() in a class that uses it', {
  on: 'angular',
  members: 'total',
  files: {
    'orders.ts': service(
      'Orders',
      `
      private readonly db = inject(Db);
      private readonly first = this.total();

      run() { return this.first; }

      total() { return this.db.kind; }`,
    ),
  },
  prints: 'db',
  contains: {
    'orders.ts': 'private readonly totals = inject(Totals);\n  private readonly first = this.totals.total();',
  },
});

extracts('moves private static members, and opens a private method that it is given', {
  members: 'total round',
  files: {
    'orders.ts': service(
      'Orders',
      `
      private static readonly RATES = new Map([['a', 2.4]]);

      run() { return [this.round(1.2), [1].map(this.total.bind(this))]; }

      total(items: number) { return this.round(items * Orders.RATES.get('a')!); }

      private round(value: number) { return Math.round(value); }`,
    ),
  },
  prints: '2',
  contains: { 'totals.ts': ['Totals.RATES', '\n  round('], 'orders.ts': 'this.totals.total.bind(this.totals)' },
});

extracts('delegates for other callers, whatever the signature', {
  members: 'total lines size pick',
  files: {
    'orders.ts': service(
      'Orders',
      `
      private readonly items = [1, 2];

      run() { return 0; }

      async total(factor = 2, ...more: number[]): Promise<number> { return this.items[1] * factor + more.length; }

      *lines() { yield* this.items; }

      get size() { return this.items.length; }

      pick({ at }: { at: number }, fallback = this.items[0]) { return this.items[at] ?? fallback; }`,
    ),
    'shop.ts': service(
      'Shop',
      `
      constructor(private readonly orders: Orders) {}
      async run() {
        const { orders } = this;
        return [await orders.total(), [...orders.lines()], orders.size, orders.pick({ at: 9 }), orders.run()];
      }`,
      { imports: "import { Orders } from './orders';" },
    ),
  },
  prints: '4',
  reports: { delegates: ['total', 'lines', 'size', 'pick'], consumers: [] },
  contains: {
    'orders.ts':
      'total(factor = 2, ...more: number[]): Promise<number> {\n    return this.totals.total(factor, ...more);',
  },
});

for (const [file, name, created] of [
  ['OrderBook.ts', 'OrderBook', 'TaxTotals.ts'],
  ['orderBook.ts', 'OrderBook', 'taxTotals.ts'],
  ['order_book.ts', 'OrderBook', 'tax_totals.ts'],
  ['order-book.service.ts', 'OrderBookService', 'tax-totals.service.ts'],
])
  extracts(`names the file ${created} beside ${file}`, {
    on: 'typedi',
    from: name,
    members: 'total',
    into: 'TaxTotals',
    files: { [file]: service(name, 'run() { return this.total(); }\ntotal() { return 7; }') },
    prints: '7',
    contains: { [created]: 'class TaxTotals' },
  });

extracts('works in ES modules', {
  type: 'module',
  members: 'total',
  files: {
    'orders.ts': service(
      'Orders',
      'constructor(private readonly db: Db) {}\nrun() { return this.total(); }\ntotal() { return this.db.kind; }',
    ),
  },
  prints: 'db',
  contains: { 'orders.ts': "from './totals.js'" },
});

extracts('extracts from a provider that has no decorator and no import', {
  members: 'total',
  files: { 'orders.ts': 'export class Orders {\n  run() {\n    return 1;\n  }\n  total() { return 2; }\n}\n' },
  becomes: {
    'totals.ts':
      "import { Injectable } from '@nestjs/common';\n\n@Injectable()\nexport class Totals {\n  total() { return 2; }\n}\n",
  },
});

extracts("moves a private helper that has the name of another class's static method", {
  members: 'total',
  files: {
    'orders.ts': service(
      'Orders',
      `
      constructor(@Inject(Db) private readonly db: Db) {}

      run() {
        return this.total();
      }

      total(): string {
        return this.format();
      }

      private format(): string {
        return Money.format(this.db.kind);
      }`,
      { imports: "import { Money } from './money';" },
    ),
    'money.ts': 'export class Money {\n  static format(text: string): string {\n    return `$${text}`;\n  }\n}\n',
  },
  prints: '$db',
  reports: { alsoMoved: ['format'] },
});

extracts('leaves an arrow function to delegate for one, since it may be passed on unbound', {
  members: 'total tax',
  source: `
    @Injectable()
    export class Orders {
      private calls = 0;
      readonly total = async (net: number) => ({ net, calls: ++this.calls });
      tax = ({ net }: { net: number }) => { return net / 10; };
      run() { return 1; }
    }
    @Injectable()
    export class Quotes {
      constructor(private readonly orders: Orders) {}
      run() { return Promise.all([this.orders.run(), ...[5].map(this.orders.total), this.orders.tax({ net: 20 })]); }
    }`,
  prints: 'calls: 1',
  contains: { 'app.ts': 'readonly total = (net: number) => this.totals.total(net);' },
});

extracts("moves a private helper that has the name of an array's method", {
  members: 'total',
  files: {
    'orders.ts': service(
      'Orders',
      `
      run() { return this.total(); }
      total() { return this.sort([2, 1]).join(); }
      private sort(prices: number[]) { return prices.sort(); }`,
    ),
  },
  prints: '1,2',
  reports: { alsoMoved: ['sort'] },
});

extracts('leaves a blank line where neighbouring declarations go along', {
  members: 'total',
  files: {
    'orders.ts': service('Orders', 'run() { return [KEPT, this.total()]; }\ntotal(): Sum { return FEE; }', {
      imports: 'const KEPT = 1;\nconst FEE = 2;\n\ntype Sum = number;\n',
    }),
  },
  contains: { 'orders.ts': 'const KEPT = 1;\n\n@Injectable()' },
});

extracts('imports a moved function that the parameters of a delegate name in a type', {
  members: 'total',
  files: {
    'orders.ts':
      'const sum = (a: number, b: number) => a + b;\n' +
      service('Orders', 'run() { return 0; }\ntotal(...args: Parameters<typeof sum>) { return sum(...args); }'),
    'shop.ts': service(
      'Shop',
      'constructor(private readonly orders: Orders) {}\nrun() { return [this.orders.total(1, 2), this.orders.run()]; }',
      { imports: "import { Orders } from './orders';" },
    ),
  },
  reports: { delegates: ['total'] },
});

extracts("leaves a section's heading in the class", {
  members: 'total',
  files: {
    'orders.ts': service(
      'Orders',
      '// --- Sums --- //\n// In cents.\ntotal() { return 2; }\nrun() { return this.total(); }',
    ),
  },
  contains: { 'orders.ts': '// --- Sums --- //', 'totals.ts': '// In cents.' },
  lacks: { 'totals.ts': 'Sums' },
});
