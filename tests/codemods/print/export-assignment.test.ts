// Modules that say `export =`, and files that take them with `import x = require()`.
import { migrates } from '../../harness';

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

migrates('does not take a namespace import for the module that a base injects', {
  on: 'inversify6',
  files: {
    'events.d.ts':
      "declare module 'events' { class Emitter {} namespace Emitter { const once: object } export = Emitter; }",
    'types.ts': '/// <reference path="./events.d.ts" />\n',
    'base.ts': base("import Emitter = require('events');", '@Inject(Emitter) bus!: object;'),
    'orders.ts': `import * as Emitter from 'events';\nexport const { once } = Emitter;\n${ORDERS}`,
    'main.ts': `
      import 'reflect-metadata';
      import Emitter = require('events');
      import { Orders } from './orders';

      export function main() {
        const container = new Container({ autoBindInjectable: true });
        container.bind<object>(Emitter).toConstantValue(['bus']);
        return [container.get(Orders).bus];
      }`,
  },
  prints: 'bus',
  converts: 'Base.bus Orders.clock',
  contains: "import BaseEmitter = require('events');",
});

const STORE = 'class Store {}\nnamespace Store { export interface Options { size: number } }\nexport = Store;\n';

migrates('imports a class that a namespace import of its module does not give', {
  on: 'nest11',
  files: {
    'store.ts': STORE,
    'base.ts': base("import Store = require('./store');", "@Inject('store') store!: Store;"),
    'orders.ts': `import * as Store from './store';\nexport type Options = Store.Options;\n${ORDERS}`,
  },
  values: { store: '{}' },
  converts: 'Base.store Orders.clock',
  contains: "import BaseStore = require('./store');",
});

migrates('gives an ES module a default import of it', {
  on: 'nest11',
  type: 'module',
  files: {
    'store.cts': STORE,
    'base.cts': base("import Store = require('./store.cjs');", "@Inject('store') store!: Store;"),
    'orders.ts': ORDERS.replace("import Parent = require('./base')", "import Parent from './base.cjs'"),
  },
  values: { store: '{}' },
  converts: 'Base.store Orders.clock',
  contains: "import Store from './store.cjs';",
});
