// Modules that say `export =`, and files that take them with `import x = require()`.
import { migrates } from './harness';

const ORDERS = `
  import Parent = require('./base');

  @Injectable()
  export class Orders extends Parent {
    @Inject(Clock) clock!: Clock;
  }`;

const base = (head, member) => `
  ${head}

  @Injectable()
  class Base {
    ${member}
  }

  export = Base;`;

migrates('follows a base and its token through import = require', {
  on: ['nest11', 'inversify6'],
  files: {
    'store.ts': '@Injectable()\nclass Store {}\n\nexport = Store;\n',
    'base.ts': base("import Store = require('./store');", "@Inject('store') store!: Store;"),
    'orders.ts': ORDERS,
  },
  values: { store: '{}' },
  converts: 'Base.store Orders.clock',
  contains: "import Parent = require('./base');\nimport Store = require('./store');",
});

migrates('adds no export to a module that has export =', {
  on: 'nest11',
  files: { 'base.ts': base("const STORE = 'store';", '@Inject(STORE) store!: object;'), 'orders.ts': ORDERS },
  values: { store: '{}' },
  converts: 'Orders.clock',
  keeps: { 'Base.store': 'unreachable-name' },
});

migrates('sees a class built by hand under the name of its import', {
  on: 'nest11',
  files: {
    'base.ts': base('', '@Inject(Db) db!: Db;'),
    'tool.ts': `
      import Made = require('./base');

      @Injectable()
      export class Tool {
        made = new Made();
      }`,
  },
  keeps: { 'Base.db': 'manual-construction' },
});
