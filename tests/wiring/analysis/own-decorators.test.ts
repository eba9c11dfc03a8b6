// Code that the project's own decorators and mixins add to a class.
import { migrates } from '../../harness';

const wrapped = (body) => `
  function Wrapped<T extends new (...args: any[]) => any>(Target: T): any {
    return class extends (Target as new (...args: any[]) => any) {
      ${body}
    };
  }

  @Wrapped
  @Injectable()
  export class Orders {
    @Inject() db!: Db;
    mode = '';

    start() {
      this.mode = this.db ? 'db' : 'memory';
    }
  }`;

const KEPT = {
  'passes no arguments': ['constructor() { super(); }', 'mixin'],
  'passes one argument': ['constructor(first?: object) { super(first); }', 'mixin'],
  'calls a method': ['constructor(...all: any[]) { super(...all); this.start(); }', 'read-before-injection'],
  'has a field of that name': ["db = 'default';", 'redeclared'],
};

for (const [what, [body, reason]] of Object.entries(KEPT)) {
  migrates(`keeps a member where a decorator's subclass ${what}`, {
    on: 'nest11',
    source: wrapped(body),
    keeps: { 'Orders.db': reason },
  });
}

migrates("moves a member where a decorator's subclass passes everything on", {
  on: 'nest11',
  source: wrapped('constructor(...all: any[]) { super(...all); this.since = 1; }'),
  converts: 'Orders.db',
});

migrates('keeps a member that the decorator of a method reads during construction', {
  on: 'nest11',
  source: `
    function Noted(_: object, __: string, descriptor: PropertyDescriptor) {
      const method = descriptor.value;
      descriptor.value = function (this: any) {
        console.log(this.db?.kind);
        return method.call(this);
      };
    }

    @Injectable()
    export class Orders {
      @Inject() db!: Db;
      @Inject() clock!: Clock;

      constructor() {
        this.warm();
      }

      @Noted
      warm() {}
    }`,
  converts: 'Orders.clock',
  keeps: { 'Orders.db': 'read-before-injection' },
});

const TIMED = `
  function timed(method: Function) {
    return function (this: any) {
      console.log(this.db?.kind);
      return method.call(this);
    };
  }

  function Timed(_: object, __: string, descriptor: PropertyDescriptor) {
    descriptor.value = timed(descriptor.value);
  }

  function TimedAll({ prototype }: Function) {
    for (const key of Object.getOwnPropertyNames(prototype))
      if (key !== 'constructor') prototype[key] = timed(prototype[key]);
  }`;

for (const [onClass, onMethod] of [
  ['@TimedAll', ''],
  ['', '@Timed'],
]) {
  migrates(`keeps a member that a helper of ${onClass || onMethod} reads during construction`, {
    on: 'nest11',
    source: `${TIMED}

      @Injectable() ${onClass}
      export class Orders {
        @Inject() db!: Db;
        @Inject() clock!: Clock;

        constructor() {
          this.warm();
        }

        ${onMethod} warm() {}
      }

      @Injectable() ${onClass}
      export class Idle {
        @Inject() db!: Db;

        ${onMethod} warm() {}
      }`,
    converts: 'Orders.clock Idle.db',
    keeps: { 'Orders.db': 'read-before-injection' },
  });
}

migrates('leaves a setter in place that a class decorator wraps', {
  on: 'inversify6',
  source: `
    function Traced({ prototype }: Function) {
      for (const [key, { set }] of Object.entries(Object.getOwnPropertyDescriptors(prototype)))
        if (set) Object.defineProperty(prototype, key, { set(value) { console.log(key); set.call(this, value); } });
    }

    @Injectable() @Traced
    export class Orders {
      private held!: Db;

      @Inject(Db) set store(db: Db) {
        this.held = db;
      }
    }`,
  prints: 'store',
  converts: 'Orders.store',
  contains: 'set store(',
});

const PLANTED = {
  'is assigned to the prototype': ['start?(): void;', 'Orders.prototype.start = start;'],
  'comes from a copied mixin': [
    '',
    'export interface Orders { start(): void }\nObject.assign(Orders.prototype, { start });',
  ],
};

for (const [how, [declaration, planting]] of Object.entries(PLANTED)) {
  migrates(`keeps a member where the constructor calls a method that ${how}`, {
    on: 'nest11',
    source: `
      function start(this: Orders) {
        console.log(this.db);
      }

      @Injectable()
      export class Orders {
        @Inject() db!: Db;
        ${declaration}

        constructor() {
          this.start?.();
        }
      }
      ${planting}`,
    keeps: { 'Orders.db': 'read-before-injection' },
  });
}
