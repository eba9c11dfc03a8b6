import { leaves, module, repairs, service } from './repairs';

const PAIR = {
  Orders: service('private readonly users: Users'),
  Users: service('private readonly orders: Orders'),
  App: module('{ providers: [Orders, Users] }'),
};

repairs('gives a module the forward reference that only the other side has', {
  classes: {
    Teams: module('{ imports: [forwardRef(() => Players)] }'),
    Players: module('{ imports: [Teams] }'),
    App: module('{ imports: [Teams] }'),
  },
  does: 'Refer to Teams as forwardRef(() => Teams).',
});

repairs('gives two services that inject each other a forward reference each', {
  classes: PAIR,
  does: 'Refer to Orders as forwardRef(() => Orders) in Users.',
  contains: {
    'orders.ts': '@Inject(forwardRef(() => Users)) private readonly users: Users',
    'users.ts': '@Inject(forwardRef(() => Orders)) private readonly orders: Orders',
  },
});

repairs('hides the recorded type too, in an ES module', {
  type: 'module',
  classes: PAIR,
  does: 'Refer to Orders as forwardRef(() => Orders) in Users.',
  contains: { 'users.ts': 'orders: Readonly<Orders>' },
});

leaves('a type whose object is handed on, which Readonly<> might not compile for', {
  type: 'module',
  classes: { ...PAIR, Users: PAIR.Users.replace('{}', '{}\n  all(): Orders { return this.orders; }') },
});

repairs('takes a token from the file that declares it, in place of a barrel that is still loading', {
  classes: {
    App: `import { Formatter, CURRENCY } from './money';\n${module("{ providers: [Formatter, { provide: CURRENCY, useValue: 'EUR' }] }")}`,
  },
  files: {
    'money/index.ts': "export * from './formatter';\nexport * from './tokens';",
    'money/tokens.ts': 'export const CURRENCY = Symbol();\nexport const digits = 2;',
    'money/formatter.ts': `
      import { CURRENCY as UNIT, digits } from '.';
      @Injectable()
      export class Formatter {
        constructor(@Inject(UNIT) readonly unit: string) {}
        show = () => digits;
      }`,
  },
  does: "Import UNIT from './tokens'.",
  contains: { 'money/formatter.ts': "import { digits } from '.';\nimport { CURRENCY as UNIT } from './tokens';" },
});

repairs('has the root import a global module that nothing loads', {
  classes: {
    Prices: service(),
    Basket: service('readonly prices: Prices'),
    PricesModule: `@Global()\n${module('{ providers: [Prices], exports: [Prices] }')}`,
    BasketModule: module('{ providers: [Basket] }'),
    App: module('{ imports: [BasketModule] }'),
  },
  does: 'Add PricesModule to the imports of App.',
});

const transient = (text) => text.replace('@Injectable()', '@Injectable({ scope: Scope.TRANSIENT })');

leaves('two transient services that inject each other, which no forward reference helps', {
  classes: { ...PAIR, Orders: transient(PAIR.Orders), Users: transient(PAIR.Users) },
});
