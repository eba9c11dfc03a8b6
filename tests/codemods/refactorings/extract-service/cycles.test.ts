import { extracts, service } from './extracts';

const needs = (...names) => ({
  imports: names.map((name) => `import { ${name} } from './${name.toLowerCase()}';`).join('\n'),
});
const forward = (name) => `@Inject(forwardRef(() => ${name})) private readonly ${name.toLowerCase()}: ${name}`;
const ORDERS = service('Orders', 'run() { return this.total(); }\ntotal() { return 3; }');
const QUOTES = service(
  'Quotes',
  'constructor(private readonly orders: Orders) {}\nrun() { return this.orders.total(); }',
  needs('Orders'),
);
const main = (imports, providers, result) => `
  import 'reflect-metadata';
  ${imports}
  @Module({ providers: [${providers}] }) class App {}
  export async function main() {
    const app = await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });
    return ${result};
  }`;

/** A test of Reports, whose dependencies are made up. It loads Quotes, and replaces a method of the made-up Orders. */
const withMocker = (providers) => ({
  install: 'helpers',
  members: 'total',
  files: {
    'orders.ts': ORDERS,
    'quotes.ts': QUOTES,
    'reports.ts': service(
      'Reports',
      'constructor(private readonly orders: Orders, readonly quotes: Quotes) {}\nrun() { return [this.orders.total(), this.orders.run()]; }',
      needs('Orders', 'Quotes'),
    ),
    'reports.spec.ts': `
      import { Test } from '@nestjs/testing';
      ${needs('Orders', 'Reports', ...providers.filter((name) => name !== 'Orders')).imports}
      Object.assign(globalThis, {
        async tests() {
          const module = await Test.createTestingModule({ providers: [${['Reports', ...providers].join(', ')}] })
            .useMocker(() => ({ run: () => 0, total: () => 1 }))
            .compile();
          const orders = module.get(Orders);
          orders.total = () => 40;
          return module.get(Reports).run().join();
        },
      });`,
    'main.ts': main(
      `import './reports.spec';\n${needs('Orders', 'Quotes', 'Reports').imports}`,
      'Orders, Quotes, Reports',
      '[app.get(Quotes).run(), await (globalThis as any).tests()]',
    ),
  },
});

extracts('pays no heed to a spy on a made-up double, in a test that builds neither class', {
  ...withMocker([]),
  prints: '40,0',
  reports: { consumers: ['Quotes'] },
});

extracts('keeps a consumer on the class where a test builds it with a made-up double', {
  ...withMocker(['Quotes']),
  reports: { consumers: [] },
});

extracts('refuses where that test lists the class itself', {
  ...withMocker(['Orders']),
  refuses: 'spies on or replaces total',
});

extracts('asks for the new service plainly, in a class that stays in another cycle', {
  members: 'total',
  files: {
    'orders.ts': service(
      'Orders',
      `constructor(${forward('Quotes')}) {}\nrun(): number { return this.quotes.run(); }\ntotal() { return 3; }`,
      needs('Quotes'),
    ),
    'quotes.ts': service(
      'Quotes',
      `constructor(${forward('Orders')}, ${forward('Rates')}) {}\nrun(): number { return this.orders.total() + this.rates.rate(); }`,
      needs('Orders', 'Rates'),
    ),
    'rates.ts': service(
      'Rates',
      `constructor(${forward('Quotes')}) {}\nrate(): number { return this.quotes ? 1 : 0; }`,
      needs('Quotes'),
    ),
    'main.ts': main(needs('Orders', 'Quotes', 'Rates').imports, 'Orders, Quotes, Rates', 'app.get(Orders).run()'),
  },
  prints: '4',
  contains: { 'quotes.ts': ['forwardRef(() => Rates)', 'totals: Totals'] },
  lacks: { 'quotes.ts': '=> Totals' },
});

extracts("names the file as the project's services are named, beside a class that is not", {
  members: 'total',
  into: 'TotalsService',
  files: {
    'orders.ts': ORDERS,
    'rates.service.ts': service('RatesService', 'run() { return 1; }'),
    'main.ts': main(needs('Orders').imports, 'Orders', 'app.get(Orders).run()'),
  },
  contains: { 'totals.service.ts': 'class TotalsService' },
});
