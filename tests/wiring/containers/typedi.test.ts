import { migrates } from '../../harness';

const on = 'typedi';

migrates('keeps a member whose cycle closes through what a decorator injects under another name', {
  on: 'typedi',
  source: `
    const Audited = () => (target: any, _key: string) => { Inject(() => Audit)(target, 'audit'); };
    @Service()
    class Users {
      @Audited() save() {}
    }
    @Service()
    class Audit {
      @Inject(() => Users) users!: Users;
    }`,
  build: ['Audit'],
  keeps: { 'Audit.users': 'cycle' },
});

migrates('moves every form of injection', {
  on,
  verbatim: ['main.ts'],
  files: {
    'main.ts': `
      import { Container, Inject, InjectMany, Service, Token } from 'typedi';
      import { Clock, Db } from './services';

      const URL = new Token<string>('url');
      const RULE = new Token<object>('rule');

      @Service({ id: RULE, multiple: true })
      export class Vat {}

      @Service()
      class Orders {
        @Inject() db!: Db;
        @Inject(() => Clock) clock!: Clock;
        @Inject(URL) url!: string;
        @Inject('port') port!: number;
        @InjectMany(RULE) rules!: object[];
      }

      Container.set(URL, 'u');
      Container.set('port', 80);
      export const main = () => Container.get(Orders);`,
  },
  prints: 'rules: [Vat#',
  converts: 'Orders.db Orders.clock Orders.url Orders.port Orders.rules',
});

migrates('keeps every field without emitDecoratorMetadata', {
  on,
  compilerOptions: { emitDecoratorMetadata: false },
  source: `
    @Service()
    export class Orders {
      @Inject('url') url!: string;
    }`,
  values: { url: "'u'" },
  keeps: { 'Orders.url': 'no-constructor-form' },
});

migrates('keeps a field of a class that has no decorator and takes the container', {
  on,
  files: {
    'main.ts': `
      class Orders {
        @Inject('url') url!: string;
        hasContainer: boolean;

        constructor(container: ContainerInstance) {
          this.hasContainer = container instanceof ContainerInstance;
        }
      }

      Container.set('url', 'u');
      Container.set({ id: Orders, type: Orders });
      export const main = () => Container.get(Orders);`,
  },
  prints: 'hasContainer: true',
  keeps: { 'Orders.url': 'constructor-shape' },
});

migrates('leaves the appended container to a rest parameter', {
  on,
  source: `
    @Service()
    export class Orders {
      @Inject('url') url!: string;
      count: number;

      constructor(...rest: any[]) {
        this.count = rest.length;
      }
    }`,
  values: { url: "'u'" },
  converts: 'Orders.url',
});

migrates("keeps a field where the base's token would win at its index", {
  on,
  source: `
    @Service()
    export class Client {
      constructor(@Inject('url') readonly url: string) {}
    }

    @Service()
    export class LocalClient extends Client {
      @Inject(Db) db!: Db;

      constructor() {
        super('local');
      }
    }`,
  values: { url: "'u'" },
  keeps: { 'LocalClient.db': 'inheritance' },
});

const CYCLE = `
  @Service()
  export class Users {
    @Inject('orders') orders!: object;
    @Inject(Db) db!: Db;
  }

  @Service('orders')
  export class Orders {
    @Inject(() => Users) users!: Users;
  }`;

migrates('keeps a cycle through a string id', {
  on,
  source: CYCLE,
  build: ['Users'],
  converts: 'Users.db',
  keeps: { 'Users.orders': 'cycle', 'Orders.users': 'cycle' },
});

migrates('keeps a field that leads back to its class through a constructor', {
  on,
  source: CYCLE.replace('@Inject(() => Users) users!: Users;', 'constructor(readonly users: Users) {}'),
  build: ['Users'],
  converts: 'Users.db',
  keeps: { 'Users.orders': 'cycle' },
});

migrates('keeps a field that leads back to its class through a factory', {
  on,
  source: `
    @Service()
    export class Users {
      @Inject('report') report!: object;
    }
    Container.set({ id: 'report', factory: () => ({ users: Container.get(Users) }) });`,
  prints: 'users: Users#1',
  keeps: { 'Users.report': 'cycle' },
});

migrates('keeps a field that leads back to its class through a helper function', {
  on,
  source: `
    const users = (): object => Container.get(Users);

    @Service()
    export class Report {
      readonly users = users();
    }

    @Service()
    export class Users {
      @Inject() report!: Report;
    }`,
  build: ['Users'],
  prints: 'users: Users#1',
  keeps: { 'Users.report': 'cycle' },
});

migrates("keeps a base's field that leads back to a subclass", {
  on,
  source: `
    abstract class Handler {
      @Inject(() => Audit) audit!: object;
    }

    @Service()
    export class Audit extends Handler {}

    @Service()
    export class Orders extends Handler {}`,
  keeps: { 'Handler.audit': 'cycle' },
});

migrates('keeps the thunk of a class that is declared further down', {
  on,
  source: `
    @Service()
    export class Orders {
      @Inject(() => Taxes) taxes!: Readonly<Taxes>;
    }

    @Service()
    export class Taxes {}`,
  prints: 'taxes: Taxes#',
  converts: 'Orders.taxes',
});

migrates('keeps the thunk of a class that an import cycle leaves undefined', {
  on,
  files: {
    'taxes.ts': `
      import { Orders } from './orders';

      @Service()
      export class Taxes {
        owner = () => Orders.name;
      }`,
    'orders.ts': `
      import { Taxes } from './taxes';

      @Service()
      export class Orders {
        @Inject(() => Taxes) taxes!: Taxes;
      }`,
  },
  prints: 'taxes: Taxes#',
  converts: 'Orders.taxes',
});

migrates('gives transient and per-container services the same objects', {
  on,
  files: {
    'main.ts': `
      @Service({ transient: true })
      class Draft {}

      @Service()
      class Orders {
        @Inject() first!: Draft;
        @Inject() second!: Draft;
        @Inject('user') user!: string;
      }

      export const main = () => ['ann', 'bob'].map((user) => Container.of(user).set('user', user).get(Orders));`,
  },
  prints: "user: 'bob'",
  converts: 'Orders.first Orders.second Orders.user',
});

migrates('keeps a static field, which is not injected', {
  on,
  source: `
    @Service()
    export class Orders {
      @Inject(Db) static db: Db;
    }`,
  keeps: { 'Orders.db': 'ineffective' },
});

migrates('moves the field of an undecorated subclass that is registered by hand', {
  on,
  files: {
    'main.ts': `
      @Service()
      class Base {
        @Inject() db!: Db;
      }

      class Child extends Base {
        @Inject() clock!: Clock;
      }

      Container.set({ id: Child, type: Child });
      export const main = () => Container.get(Child);`,
  },
  converts: 'Base.db Child.clock',
});

migrates("does not shift what a subclass's erased parameters receive", {
  on: 'typedi',
  source: `
    @Service()
    export class Base {
      @Inject() db!: Db;
    }

    @Service()
    export class Child extends Base {
      constructor(readonly label?: string, readonly more: any = 'more') {
        super();
      }
    }`,
  converts: 'Base.db',
});

migrates('moves by-type fields that are generic, qualified or optional', {
  on: 'typedi',
  files: {
    'parts.ts': `
      @Service()
      export class Box<T> { item?: T }`,
    'app.ts': `
      import * as parts from './parts';

      @Service()
      export class Orders {
        @Inject() box!: parts.Box<string>;
        @Inject() db?: Db;
      }`,
  },
  prints: ['box: Box#', 'db: Db#'],
  converts: 'Orders.box Orders.db',
});

migrates('keeps the type of a by-type field whose initializer makes it optional', {
  on: ['typedi', 'nest11'],
  options: { style: 'assign' },
  source: `
    const make = (): Db => (console.log('made'), new Db());

    @Injectable()
    export class Orders {
      @Inject() db: Db = make();
      @Inject() clock?: Clock;
      @Inject() mailer!: Mailer;
    }

    @Injectable()
    export class Refunds extends Orders {
      constructor(@Inject('n') readonly n: number) {
        super();
      }
    }`,
  values: { n: '1' },
  converts: 'Orders.db Orders.clock Orders.mailer',
});

const REGISTERING = {
  'a helper': `const register = (id: string, type: any) => Container.set({ id, type });
    register('orders', Orders);
    register('users', Users);`,
  'a loop':
    'for (const [id, type] of Object.entries<any>({ orders: Orders, users: Users })) Container.set({ id, type });',
};

for (const [what, registers] of Object.entries(REGISTERING)) {
  migrates(`keeps a cycle whose classes ${what} registers`, {
    on: 'typedi',
    files: {
      'main.ts': `
        interface Directory { orders: Orders }
        class Orders { @Inject('users') users!: Directory; }
        class Users { @Inject('orders') orders!: Orders; }
        ${registers}
        export const main = () => Container.get('orders');`,
    },
    keeps: { 'Orders.users': 'cycle', 'Users.orders': 'cycle' },
  });
}

migrates('keeps a default that a variable of the environment may overwrite', {
  on: ['typedi', 'inversify7'],
  source: `
    @Injectable()
    export class Orders {
      @Inject('url') url: string | undefined = 'default';
    }`,
  values: { url: 'process.env.NO_SUCH_URL' },
  keeps: { 'Orders.url': 'absent-value' },
});
