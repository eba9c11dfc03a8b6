import { INVERSIFY, NEST, migrates } from '../../../harness';

const SETTING = [...INVERSIFY, 'typedi'];

migrates('turns a plain setter into a parameter', {
  on: SETTING,
  source: `
    @Injectable()
    export class Orders {
      private store!: Db;

      @Inject(Db)
      set db(value: Db) {
        this.store = value;
      }
    }`,
  prints: 'store: Db#',
  converts: 'Orders.db',
  contains: 'private readonly store: Db',
  lacks: 'set db',
});

migrates("still runs a setter's logic, once", {
  on: SETTING,
  source: `
    @Injectable()
    export class Orders {
      private kinds: string[] = [];

      @Inject(Db)
      set db(value: Db) {
        this.kinds.push(value.kind);
      }
    }`,
  prints: "kinds: ['db']",
  converts: 'Orders.db',
});

migrates('leaves a setter that has a getter', {
  on: 'inversify7',
  source: `
    @Injectable()
    export class Orders {
      #db!: Db;

      @Inject(Db)
      set db(value: Db) {
        this.#db = value;
      }

      get db() {
        return this.#db;
      }

      run() {
        return this.db.kind;
      }
    }`,
  prints: "['db']",
  converts: 'Orders.db',
});

migrates('moves an injection that is written on the getter of a pair', {
  on: 'inversify6',
  source: `
    @Injectable()
    export class Orders {
      private _db!: Db;

      @Inject(Db)
      get db(): Db {
        return this._db;
      }

      set db(value: Db) {
        this._db = value;
      }
    }`,
  prints: '_db: Db#',
  converts: 'Orders.db',
});

migrates('leaves a plain setter that other code calls', {
  on: 'typedi',
  source: `
    @Injectable()
    export class Orders {
      private store!: Db;

      @Inject(Db)
      set db(value: Db) {
        this.store = value;
      }
    }`,
  files: {
    'orders.spec.ts': `
      import { Orders } from './app';

      const orders = Container.get(Orders);
      Object.assign(orders, { db: { kind: 'fake' } });
      console.log(orders);`,
  },
  prints: "store: Object#2 {kind: 'fake'}",
  converts: 'Orders.db',
});

migrates('stores the value of a plain setter in a #private field', {
  on: 'inversify8',
  source: `
    @Injectable()
    export class Orders {
      #db!: Db;

      @Inject(Db)
      set db(value: Db) {
        this.#db = value;
      }

      run() {
        return this.#db.kind;
      }
    }`,
  converts: 'Orders.db',
});

migrates('calls a setter after the field that it reads has arrived', {
  on: ['inversify6', 'typedi'],
  source: `
    @Injectable()
    export class Orders {
      @Inject('prefix') prefix!: string;
      table = '';

      @Inject('name')
      set name(value: string) {
        this.table = this.prefix + value;
      }
    }`,
  values: { prefix: "'shop_'", name: "'orders'" },
  prints: 'shop_orders',
  converts: 'Orders.prefix Orders.name',
});

migrates('keeps a setter, and the field that it reads before that has arrived', {
  on: 'inversify6',
  source: `
    @Injectable()
    export class Orders {
      table = '';

      @Inject('name')
      set name(value: string) {
        this.table = this.prefix + value;
      }

      @Inject('prefix') prefix!: string;
    }`,
  values: { prefix: "'shop_'", name: "'orders'" },
  prints: 'undefinedorders',
  keeps: { 'Orders.name': 'construction-order', 'Orders.prefix': 'read-before-injection' },
});

migrates("keeps a setter whose work a subclass's initializer would undo", {
  on: 'inversify6',
  source: `
    @Injectable()
    export class Base {
      protected tags: string[] = [];

      @Inject('tag')
      set tag(value: string) {
        this.tags.push(value);
      }
    }

    @Injectable()
    export class Child extends Base {
      protected override tags = ['child'];
    }`,
  values: { tag: "'injected'" },
  prints: "['child', 'injected']",
  keeps: { 'Base.tag': 'construction-order' },
});

migrates('keeps a setter whose override needs the fields of its subclass', {
  on: 'inversify6',
  source: `
    @Injectable()
    export class Base {
      @Inject('tag')
      set tag(value: string) {
        console.log('base', value);
      }
    }

    @Injectable()
    export class Child extends Base {
      private tags: string[] = [];

      override set tag(value: string) {
        this.tags.push(value);
      }
    }`,
  values: { tag: "'injected'" },
  prints: "tags: ['injected']",
  keeps: { 'Base.tag': 'redeclared' },
});

migrates('runs setters in the order of their declarations', {
  on: ['inversify6', 'inversify8', 'typedi'],
  source: `
    @Injectable()
    export class Pipeline {
      steps = ['start'];

      constructor() {
        this.steps.push('constructor');
      }

      @Inject('b') set second(step: string) { this.steps.push(step); }
      @Inject('a') set first(step: string) { this.steps.push(step); }
    }`,
  values: { a: "'a'", b: "'b'" },
  prints: "['start', 'constructor', 'b', 'a']",
  converts: 'Pipeline.second Pipeline.first',
});

migrates('calls a setter that takes a multi-injection apart', {
  on: 'inversify7',
  source: `
    @injectable()
    export class Menu {
      head = '';

      @multiInject('item')
      set items([head]: string[]) {
        this.head = head;
      }
    }`,
  values: { item: "'open'" },
  prints: "head: 'open'",
  converts: 'Menu.items',
});

migrates('keeps an optional setter', {
  on: INVERSIFY,
  source: `
    @injectable()
    export class Orders {
      level = 'info';

      @inject('level') @optional()
      set logLevel(value: string) {
        this.level = value;
      }
    }`,
  prints: "level: 'info'",
  keeps: { 'Orders.logLevel': 'optional-setter' },
});

migrates('keeps a setter that the container never calls', {
  on: [...NEST, 'midway4'],
  source: `
    @Injectable()
    export class Orders {
      @Inject(Db)
      set db(value: Db) {
        console.log('called', value);
      }
    }`,
  keeps: { 'Orders.db': 'ineffective' },
});

migrates('leaves setters alone in a run for fields', {
  on: 'inversify7',
  options: { transforms: ['field-to-constructor'] },
  source: `
    @Injectable()
    export class Orders {
      @Inject(Clock) clock!: Clock;

      @Inject(Db)
      set db(value: Db) {
        console.log(value.kind, this.clock.kind);
      }
    }`,
  converts: 'Orders.clock',
  keeps: { 'Orders.db': 'not-selected' },
  lacks: 'readonly clock',
});

migrates('keeps a setter with logic that uses a dependency of a subclass', {
  on: 'inversify6',
  source: `
    @injectable()
    export abstract class Base {
      @inject('name')
      set name(value: string) {
        this.onName(value);
      }
      protected abstract onName(value: string): void;
    }

    @injectable()
    export class Child extends Base {
      constructor(@inject(Db) private db: Db) {
        super();
      }
      protected onName(value: string) {
        console.log(value, this.db.kind);
      }
    }`,
  values: { name: "'n'" },
  keeps: { 'Base.name': 'construction-order' },
});

migrates('keeps a setter whose value a field of the same class then overwrites', {
  on: 'inversify7',
  source: `
    @injectable()
    export class Orders {
      @inject('a')
      set first(value: string) {
        this.value = value;
      }

      @inject('b') value!: string;
    }`,
  values: { a: "'a'", b: "'b'" },
  prints: "value: 'b'",
  keeps: { 'Orders.first': 'construction-order', 'Orders.value': 'read-before-injection' },
});

migrates('moves a setter that writes a static or a module variable', {
  on: 'inversify6',
  source: `
    let current = '';

    @injectable()
    export class Orders {
      static last = '';
      @inject('a') set name(value: string) { Orders.last = current = value; }
      run() { return [current, Orders.last]; }
    }`,
  values: { a: "'a'" },
  converts: 'Orders.name',
});

migrates('ends a one-line statement that closes with a brace', {
  on: 'typedi',
  source: `
    @Injectable()
    export class Orders {
      stored: object
      constructor() { this.stored = {} }
      @Inject(Db) set db(value: Db) { this.stored = [value] }
    }`,
  converts: 'Orders.db',
});

for (const type of ["Pick<Orders, 'run' | 'db'>", "Orders['db']"]) {
  migrates(`leaves a setter that ${type} names`, {
    on: 'inversify6',
    source: `
      @Injectable()
      export class Orders {
        private stored!: Db;

        @Inject(Db) set db(value: Db) {
          this.stored = value;
        }

        run() {
          return this.stored;
        }
      }

      export type Part = ${type};`,
    converts: 'Orders.db',
    contains: 'set db(',
  });
}
