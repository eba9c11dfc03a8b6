import { extracts, service } from './extracts';

const orders = (body, options) => ({ 'orders.ts': service('Orders', body, options) });

extracts('refuses to split state, and names the methods that share it', {
  members: 'add',
  files: orders(`
    private items: number[] = [];
    run() { this.add(1); return this.size(); }
    add(item: number) { this.items.push(item); }
    size() { return this.items.length; }`),
  refuses: 'add and size, which stays, both use items',
  alternative: 'add size',
});

extracts('asks for a helper that both halves call', {
  members: 'total',
  files: orders(`
    run() { return [this.total(), this.round(1.4)]; }
    total() { return this.round(2.6); }
    private round(value: number) { return Math.round(value); }`),
  refuses: 'both use round',
  alternative: 'total round',
});

extracts('refuses a decorated method, and offers the others', {
  members: 'total tax',
  files: orders(
    `
    run() { return [this.total(), this.tax()]; }
    @SetMetadata('job', true) total() { return 1; }
    tax() { return 2; }`,
    { imports: "import { SetMetadata } from '@nestjs/common';" },
  ),
  refuses: "@SetMetadata('job', true) ties total to Orders",
  alternative: 'tax',
});

extracts('refuses a method that a subclass overrides', {
  members: 'total',
  files: {
    ...orders('run() { return this.total(); }\ntotal() { return 1; }'),
    'rush.ts':
      "import { Orders } from './orders';\n@Injectable()\nexport class Rush extends Orders { override total() { return 2; } }\n",
  },
  refuses: 'Rush overrides total',
});

for (const [what, member, refuses] of [
  ['a lifecycle hook', 'onModuleInit() { console.log("up"); }', 'calls onModuleInit by its name'],
  ['a method that hands on this', 'total() { return Object.keys(this); }', 'total hands on this'],
  [
    'a method that names its class',
    'total(other?: unknown) { return other instanceof Orders; }',
    'uses the class Orders itself',
  ],
  [
    'state that is set up with a side effect',
    'private n = this.start();\nprivate start() { console.log("s"); return 1; }\ntotal() { return this.n; }',
    'n would be set up earlier',
  ],
])
  extracts(`refuses ${what}`, {
    members: member.includes('total') ? 'total' : 'onModuleInit',
    files: orders(`run() { return 0; }\n${member}`),
    refuses,
  });

for (const [what, reach, refuses] of [
  ['replaces a method', 'orders.tax = () => 9;', 'A test spies on or replaces tax'],
  ['spies on a prototype', "spyOn(Orders.prototype, 'tax');", 'A test spies on or replaces tax'],
  ['spies by a name in backticks', 'spyOn(orders, `tax`);', 'A test spies on or replaces tax'],
  ['plants a dependency', "(orders as any).db = { kind: 'fake' };", 'A test spies on or replaces db'],
  ['reads private state', "console.log(orders['calls']);", 'A test reaches for calls'],
])
  extracts(`refuses where a test ${what}`, {
    members: 'total tax',
    files: {
      ...orders(`
        private calls = 0;
        constructor(private readonly db: Db) {}
        run() { return 0; }
        total() { return this.tax() + 1; }
        tax() { return this.db.kind.length + this.calls++; }`),
      'orders.spec.ts': `
        import { Orders } from './orders';
        export const spyOn = (target: any, name: string) => (target[name] = () => 9);
        const orders = new Orders(new Db());
        ${reach}
        console.log(orders.total());`,
    },
    refuses,
  });

const COUNTER = service('Counter', 'private count = 0;\nnext() { return ++this.count; }');
const TRANSIENT = {
  'counter.ts': COUNTER,
  'main.ts': `
    import 'reflect-metadata';
    import { Counter } from './counter';
    import { Orders } from './orders';
    export function main() {
      const container = new Container();
      container.bind(Counter).toSelf();
      container.bind(Orders).toSelf();
      return container.get(Orders).run();
    }`,
  ...orders(
    `
    constructor(@Inject(Counter) private readonly counter: Counter) {}
    run() { return [this.counter.next(), this.total()]; }
    total() { return this.counter.next(); }`,
    { imports: "import { Counter } from './counter';" },
  ),
};

extracts('refuses to give each half its own transient dependency', {
  on: 'inversify7',
  members: 'total',
  files: TRANSIENT,
  refuses: 'each would be given an instance of its own',
});

extracts('does so where that dependency holds nothing', {
  on: 'inversify7',
  members: 'total',
  files: { ...TRANSIENT, 'counter.ts': service('Counter', 'next() { return 1; }') },
  contains: { 'main.ts': 'container.bind(Totals).toSelf();' },
});

extracts('refuses to swap two dependencies that print as they are built', {
  on: ['inversify7', 'tsyringe', 'angular'],
  members: 'total',
  build: ['First', 'Second', 'Orders'],
  files: {
    'loud.ts': ['First', 'Second'].map((name) => service(name, `constructor() { console.log('${name}'); }`)).join(''),
    ...orders(
      `
      constructor(@Inject(First) private readonly first: First, @Inject(Second) private readonly second: Second) {}
      run() { return [typeof this.second, this.total()]; }
      total() { return typeof this.first; }`,
      { imports: "import { First, Second } from './loud';" },
    ),
  },
  refuses: 'Second would be built before First',
});

extracts('refuses where a defined field calls the method before the parameters are stored', {
  members: 'total',
  compilerOptions: { useDefineForClassFields: true },
  files: orders('private readonly first = this.total();\nrun() { return this.first; }\ntotal() { return 1; }'),
  refuses: 'total is called while Orders is built',
});

extracts('refuses to move a service that shares the file', {
  members: 'total',
  files: {
    'orders.ts':
      service('Prices', 'of() { return 1; }') +
      service(
        'Orders',
        'constructor(private readonly prices: Prices) {}\nrun() { return this.total(); }\ntotal() { return this.prices.of(); }',
      ),
  },
  refuses: 'Give Prices a file of its own first',
});

extracts('refuses where a file that must change is outside the run', {
  members: 'total',
  options: { paths: ['orders.ts'] },
  files: orders('run() { return this.total(); }\ntotal() { return 1; }'),
  refuses: 'outside this run',
});

extracts("refuses to move what a decorator of the project's own reads", {
  members: 'total',
  files: {
    'noted.ts': `
      export function Noted(_: object, __: string, descriptor: PropertyDescriptor) {
        descriptor.value = function (this: any) { return this.notes.length; };
      }`,
    ...orders("private notes: string[] = [];\n@Noted run() { return 0; }\ntotal() { return this.notes.push('a'); }", {
      imports: "import { Noted } from './noted';",
    }),
  },
  refuses: 'Other code reaches for notes',
});

const view = (body) =>
  orders(body, {
    imports: "import { Component } from '@angular/core';",
    decorator: "@Component({ template: '{{ total() }} {{ calls }}' })",
  });

extracts('refuses to move state that a template may show', {
  on: 'angular',
  members: 'total',
  files: view('protected calls = 0;\nrun() { return 0; }\nprotected total() { return ++this.calls; }'),
  refuses: 'The template may use calls',
});

const shop = (body) => ({
  ...orders('run() { return 0; }\ntotal() { return 1; }'),
  'shop.ts': service('Shop', `constructor(private readonly orders: Orders) {}\nrun() { ${body} }`, {
    imports: "import { Orders } from './orders';",
  }),
});

for (const [how, body] of [
  ['directly', 'return [1].map(this.orders.total);'],
  ['by a key in a constant', "const key = 'total'; return [1].map(this.orders[key]);"],
])
  extracts(`refuses a method without this that is passed on unbound ${how}`, {
    members: 'total',
    files: shop(body),
    refuses: 'Other code reaches for total',
  });

extracts('pays no heed to a string that only equals the name of such a method', {
  members: 'total',
  files: shop("return ['total', this.orders.total(), this.orders.run()];"),
  reports: { delegates: ['total'] },
});

extracts("refuses to move a field whose set-up calls what may be a test's double", {
  members: 'total',
  files: {
    ...orders(`
      private readonly first: string;
      constructor(private readonly db: Db) { this.first = this.total(); }
      run() { return 0; }
      private total(): string { return this.first ?? this.db.kind.trim(); }`),
    'orders.spec.ts': "import { Orders } from './orders';\nnew Orders(new Db());\n",
  },
  refuses: 'first would be set up earlier',
});
