import { MODERN_INVERSIFY, migrates } from '../../harness';

const orders = (body) => `
@Injectable()
export class Orders {
  @Inject(Db) db!: Db;
${body.replace(/^ {4}/gm, '  ')}
}`;

const EARLY_READS = {
  'the constructor': `
    seen: unknown;
    constructor() { this.seen = this.db; }`,
  'an initializer': `
    seen = (this as Orders).db;`,
  'a method that the constructor calls': `
    seen: unknown;
    constructor() { this.look(); }
    private look() { this.seen = this.db?.kind; }`,
  'a getter that an initializer reads': `
    seen = this.isReady;
    get isReady() { return this.db !== undefined; }`,
  'a destructuring of this': `
    seen: unknown;
    constructor() { const { db } = this; this.seen = db; }`,
  'a callback that runs at once': `
    seen: unknown[];
    constructor() { this.seen = [1].map(() => this.db); }`,
  'an arrow field that the constructor calls': `
    look = () => typeof this.db;
    seen: string;
    constructor() { this.seen = this.look(); }`,
  'a helper object that is handed this': `
    seen = new (class Probe { db: unknown; constructor(owner: { db: unknown }) { this.db = owner.db; } })(this);`,
  'a function that is handed this': `
    seen: unknown;
    constructor() { const look = (owner: Orders) => owner.db; this.seen = look(this); }`,
  'an alias of this': `
    seen: unknown;
    constructor() { const self = this; this.seen = self.db; }`,
  'a spread of this': `
    seen: unknown;
    constructor() { this.seen = Object.keys({ ...this }); }`,
  'an element access': `
    seen: unknown;
    constructor() { this.seen = this['db']; }`,
  'a promise executor': `
    seen: unknown;
    constructor() { new Promise(() => { this.seen = this.db; }); }`,
  'an async method before its first await': `
    seen: unknown;
    constructor() { void this.start(); }
    async start() { this.seen = this.db; await 0; }`,
  'a read whose failure is caught': `
    seen = 'untried';
    constructor() { this.tryIt(true); }
    tryIt(really: boolean) { if (really) try { this.seen = this.db.kind; } catch { this.seen = 'failed'; } }`,
  'a static method that is handed this': `
    seen = Orders.look(this);
    static look(owner: Orders): unknown { return owner.db; }`,
  'a method called with call': `
    seen: unknown;
    constructor() { this.look.call(this); }
    look() { this.seen = this.db; }`,
  'a default argument of a method': `
    seen = this.look();
    look(db: unknown = this.db) { return db; }`,
};

for (const [where, body] of Object.entries(EARLY_READS)) {
  migrates(`keeps a field that is read in ${where}`, {
    on: 'typedi',
    source: orders(body),
    keeps: { 'Orders.db': 'read-before-injection' },
  });
}

const LATE_READS = {
  'an arrow field': `
    run = () => this.db.kind;`,
  'a method that the constructor only binds': `
    constructor() { this.run = this.run.bind(this); }
    run() { return this.db.kind; }`,
  'a listener that the constructor registers': `
    private listeners: (() => string)[] = [];
    constructor() { this.listeners.push(() => this.db.kind); }
    run() { return this.listeners[0](); }`,
  'a promise callback': `
    private ready = Promise.resolve().then(() => this.db.kind);
    run() { return this.ready; }`,
  'an async method after its first await': `
    private ready = this.start();
    private async start() { await 0; return this.db.kind; }
    run() { return this.ready; }`,
  'an object of callbacks': `
    private handlers = { find: () => this.db.kind };
    run() { return this.handlers.find(); }`,
};

for (const [where, body] of Object.entries(LATE_READS)) {
  migrates(`moves a field that is read later, in ${where}`, {
    on: 'typedi',
    source: orders(body),
    prints: "['db']",
    converts: 'Orders.db',
  });
}

migrates('keeps a field that the constructor assigns', {
  on: ['nest11', 'inversify7'],
  source: orders(`
    constructor() { this.db = { kind: 'db' }; }`),
  keeps: { 'Orders.db': 'assigned-during-construction' },
});

migrates('keeps a field that Object.assign may fill in the constructor', {
  on: 'nest11',
  source: orders(`
    constructor(@Inject('options') options: object) { Object.assign(this, options); }`),
  values: { options: "{ db: 'from options' }" },
  keeps: { 'Orders.db': 'assigned-during-construction' },
});

migrates("keeps a base's field that a subclass's initializer reads", {
  on: 'nest11',
  source: `${orders('')}

@Injectable()
export class Refunds extends Orders {
  hasDb = Boolean(this.db);
}`,
  prints: 'hasDb: false',
  keeps: { 'Orders.db': 'read-before-injection' },
});

migrates("keeps a base's field that its constructor reads through an override", {
  on: 'nest11',
  source: `
    abstract class Base {
      @Inject(Db) db!: Db;
      label = this.describe();
      protected abstract describe(): string;
    }

    @Injectable()
    export class Child extends Base {
      protected describe() {
        return this.db ? 'online' : 'offline';
      }
    }`,
  prints: 'offline',
  keeps: { 'Base.db': 'read-before-injection' },
});

migrates('moves a field that is written later, without readonly', {
  on: 'nest11',
  source: orders(`
    run() { this.db = { kind: 'db' }; return this.db; }`),
  converts: 'Orders.db',
  lacks: 'readonly db',
});

const OUTSIDE_WRITES = {
  'a typed parameter': 'export function reset(orders: Orders) { orders.db = new Db(); }',
  'an array element': 'export function reset(all: Orders[]) { all[0].db = new Db(); }',
  'a callback parameter': 'export function reset(all: Orders[]) { all.forEach((each) => { each.db = new Db(); }); }',
  'a destructuring': 'export function reset(orders: Orders) { ({ db: orders.db } = { db: new Db() }); }',
  'a logical assignment': 'export function reset(orders: Orders) { orders.db ??= new Db(); }',
  'a string index': "export function reset(orders: Orders) { orders['db'] = new Db(); }",
  'a key of the class': 'export function reset(orders: Orders, key: keyof Orders) { orders[key] = new Db(); }',
  'a mapped type': "export function reset(orders: Pick<Orders, 'db'>) { orders.db = new Db(); }",
  'an awaited result': 'export async function reset(get: () => Promise<Orders>) { (await get()).db = new Db(); }',
};

for (const [how, code] of Object.entries(OUTSIDE_WRITES)) {
  migrates(`leaves a member writable that another file writes through ${how}`, {
    on: 'typedi',
    files: { 'orders.ts': orders(''), 'reset.ts': `import { Orders } from './orders';\n${code}` },
    converts: 'Orders.db',
    lacks: 'readonly db',
  });
}

const noisy = (owner) => `
  @Injectable()
  export class Connection {
    constructor() {
      console.log('connect');
    }
  }

  @Injectable()
  export class Server {
    @Inject(Connection) connection!: Connection;

    constructor() {
      ${owner}
    }
  }`;

migrates('keeps a field where two constructors with side effects would swap', {
  on: MODERN_INVERSIFY,
  source: noisy("console.log('listen');"),
  keeps: { 'Server.connection': 'construction-order' },
});

migrates('moves it where the dependency is built first already', {
  on: ['nest11', 'inversify6'],
  source: noisy("console.log('listen');"),
  converts: 'Server.connection',
});

migrates('moves it where only one of the constructors has side effects', {
  on: ['inversify8', 'typedi'],
  source: noisy(''),
  converts: 'Server.connection',
});

migrates('keeps a field where both constructors count in a shared variable', {
  on: ['typedi', 'loopback'],
  source: `
    let next = 0;

    @Injectable()
    export class Tab {
      id = ++next;
    }

    @Injectable()
    export class Window {
      id = ++next;
      @Inject(Tab) tab!: Tab;
    }`,
  keeps: { 'Window.tab': 'construction-order' },
});

migrates('keeps the order in which dependencies are built', {
  on: ['inversify6', 'inversify8', 'typedi'],
  files: {
    'parts.ts': `
      @Injectable()
      export class First {
        constructor() {
          console.log('first');
        }
      }

      @Injectable()
      export class Second {
        constructor() {
          console.log('second');
        }
      }`,
    'app.ts': `
      import { First, Second } from './parts';

      @Injectable()
      export class Machine {
        @Inject(Second) second!: Second;

        constructor(@Inject(First) readonly first: First | null = null) {}
      }`,
  },
  converts: 'Machine.second',
});

migrates('does not let a new parameter hide a name that the constructor uses', {
  on: 'nest11',
  source: `
    const db = { kind: 'module constant' };

    @Injectable()
    export class Orders {
      @Inject(Db) db!: Db;
      first = db.kind;
      second: string;

      constructor() {
        this.second = db.kind;
      }
    }`,
  converts: 'Orders.db',
});

migrates('does not let a new parameter hide its own token', {
  on: 'inversify7',
  source: `
    const url = 'url';

    @Injectable()
    export class Orders {
      @Inject(url) url!: string;
    }`,
  values: { url: "'u'" },
  converts: 'Orders.url',
});

migrates('keeps a field that an initializer copies into an object', {
  on: 'typedi',
  source: `
    @Service()
    export class Orders {
      @Inject() db!: Db;
      readonly tools = { db: (this as Orders).db, owner: this };
    }`,
  keeps: { 'Orders.db': 'read-before-injection' },
});

migrates('keeps a field that a registry reads when the constructor signs up', {
  on: 'typedi',
  source: `
    @Service()
    export class Registry {
      seen: unknown[] = [];
      add(plugin: { describe(): unknown }) {
        this.seen.push(plugin.describe());
      }
    }

    @Service()
    export class Orders {
      @Inject() db!: Db;

      constructor(readonly registry: Registry) {
        registry.add(this);
      }

      describe() {
        return this.db?.kind;
      }
    }`,
  keeps: { 'Orders.db': 'read-before-injection' },
});

migrates('keeps a field that a subscription reads at once', {
  on: 'typedi',
  source: `
    @Service()
    export class State {
      subscribe(listener: (value: number) => void) {
        listener(1);
      }
    }

    @Service()
    export class Orders {
      @Inject() db!: Db;
      seen: unknown;

      constructor(state: State) {
        state.subscribe(() => (this.seen = this.db?.kind));
      }
    }`,
  keeps: { 'Orders.db': 'read-before-injection' },
});

migrates('keeps a field that `in` tests in the constructor', {
  on: 'typedi',
  source: `
    @Service()
    export class Orders {
      @Inject() db!: Db;
      has = 'db' in this;
    }`,
  keeps: { 'Orders.db': 'read-before-injection' },
});

migrates("moves a field that a base's constructor assigns first", {
  on: 'typedi',
  source: `
    abstract class Base {
      constructor() {
        Object.assign(this, { db: 'from the base' });
      }
    }

    @Service()
    export class Orders extends Base {
      @Inject() db!: Db;
    }`,
  converts: 'Orders.db',
});

migrates('moves a field of a class whose base returns a proxy', {
  on: 'typedi',
  source: `
    abstract class Observed {
      constructor() {
        return new Proxy(this, { set: (target, key, value) => (console.log('set', key), Reflect.set(target, key, value)) });
      }
    }

    @Service()
    export class Orders extends Observed {
      @Inject() db!: Db;
    }`,
  converts: 'Orders.db',
});

migrates('leaves a member writable that is deleted, incremented or a loop target', {
  on: 'typedi',
  source: `
    @Service()
    export class Orders {
      @Inject('n') a?: number;
      @Inject('n') b!: number;
      @Inject('n') c!: number;

      reset() {
        delete this.a;
        this.b++;
        for (this.c of [1]);
      }
    }`,
  values: { n: '1' },
  converts: 'Orders.a Orders.b Orders.c',
  lacks: 'readonly',
});

migrates('leaves a member writable that is written through a subclass, a union or a constraint', {
  on: 'typedi',
  source: `
    @Service()
    export class Orders {
      @Inject('n') a!: number;
      @Inject('n') b!: number;
      @Inject('n') c!: number;
      @Inject('n') d!: number;
      @Inject('n') e!: number;
    }

    export function reset<T extends Orders>(one: T, two: Orders | { b: number }, three: Partial<Orders>, four: unknown) {
      one.a = 1;
      two.b = 1;
      three.c = 1;
      if (four instanceof Orders) four.d = 1;
      const { orders } = { orders: Container.get(Orders) };
      orders.e = 1;
    }`,
  values: { n: '1' },
  converts: 'Orders.a Orders.b Orders.c Orders.d Orders.e',
  lacks: 'readonly',
});

const HELPERS = {
  'lists its keys': 'const inspect = (target: any) => Object.keys(target);',
  'loops over it':
    'function inspect(target: any) { const keys = []; for (const key in target) keys.push(key); return keys; }',
  'hands it to one that spreads it':
    'const copy = (from: any) => ({ ...from }); const inspect = (target: any) => copy(target);',
};

for (const [what, helper] of Object.entries(HELPERS)) {
  migrates(`keeps a field where the constructor hands this to a function that ${what}`, {
    on: 'nest11',
    source: helper + orders('  seen: unknown;\n  constructor() { this.seen = inspect(this); }'),
    keeps: { 'Orders.db': 'read-before-injection' },
  });
}

migrates('moves a field that only a generator reads, which nothing asks yet', {
  on: 'nest11',
  source: orders('  kinds = this.list();\n  *list() { yield this.db.kind; }\n  run() { return [...this.kinds]; }'),
  converts: 'Orders.db',
});
