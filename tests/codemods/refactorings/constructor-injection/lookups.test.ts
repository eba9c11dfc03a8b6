import { INVERSIFY, NEST, migrates } from '../../../harness';

const options = { transforms: ['lookup-to-constructor'] };
const lookup = (title, spec) => migrates(title, { options, ...spec });

const nest = (body, head = '') => `${head}
@Injectable()
export class Orders {
  constructor(private readonly moduleRef: ModuleRef) {}
${body.replace(/^ {2}/gm, '')}
}`;

const TYPEDI_ORDERS = `
  @Service()
  export class Orders {
    run() {
      return Container.get(Db);
    }
  }`;

lookup('replaces a lookup in a method, and drops the ModuleRef', {
  on: NEST,
  source: nest(`
    run() {
      const db = this.moduleRef.get(Db);
      return [db, this.moduleRef.get(Db), this.moduleRef.get<string>('url', { strict: false })];
    }`),
  values: { url: "'u'" },
  converts: 'Orders.db Orders.url',
  lacks: 'oduleRef',
});

lookup('replaces a lookup that onModuleInit stores', {
  on: 'nest11',
  source: nest(`
    private db!: Db;

    onModuleInit() {
      this.db = this.moduleRef.get(Db);
    }

    run() {
      return this.db;
    }`),
  prints: 'Db#',
  converts: 'Orders.db',
  lacks: ['oduleRef', 'onModuleInit'],
});

lookup('leaves the ModuleRef to a lookup with a run-time key', {
  on: 'nest11',
  source: nest(`
    find(key: string) {
      const found = this.moduleRef.get(key);
      return found;
    }

    run() {
      return [this.find('url'), this.moduleRef.get(Db)];
    }`),
  values: { url: "'u'" },
  converts: 'Orders.db',
  keeps: { 'Orders.found': 'runtime-key' },
});

lookup('leaves the ModuleRef to a subclass that uses it', {
  on: 'nest11',
  source: `${nest(`
    run(): unknown {
      return this.moduleRef.get(Db);
    }`).replace('private', 'protected')}

@Injectable()
export class Refunds extends Orders {
  override run() {
    return [super.run(), typeof this.moduleRef.create];
  }
}`,
  converts: 'Orders.db',
  contains: 'moduleRef: ModuleRef',
});

lookup('mends the super call of a subclass that passes the ModuleRef on', {
  on: 'nest11',
  source: `${nest(`
    run() {
      return this.moduleRef.get(Db);
    }`)}

@Injectable()
export class Refunds extends Orders {
  constructor(ref: ModuleRef, readonly clock: Clock) {
    super(ref);
  }
}`,
  converts: 'Orders.db',
});

lookup('leaves a public ModuleRef that another file reads', {
  on: 'nest11',
  files: {
    'app.ts': nest(`
    run() {
      return this.moduleRef.get(Db);
    }`).replace('private ', ''),
    'tools.ts': "import { Orders } from './app';\nexport const refOf = (orders: Orders) => orders.moduleRef;",
  },
  converts: 'Orders.db',
});

lookup('keeps a lookup that a test answers with a fake ModuleRef', {
  on: 'nest11',
  files: {
    'app.ts': nest(`
    run() {
      return this.moduleRef.get(Db);
    }`),
    'app.spec.ts': "import { Orders } from './app';\nconsole.log(new Orders({ get: () => 'fake' } as any).run());",
  },
  prints: 'fake',
  keeps: { 'Orders.db': 'manual-construction' },
});

lookup('keeps lookups that give a new object each time', {
  on: 'nest11',
  source: nest(
    `
    async run() {
      const draft = await this.moduleRef.resolve(Draft);
      return [draft, await this.moduleRef.create(Db)];
    }`,
    '@Injectable({ scope: Scope.TRANSIENT })\nexport class Draft {}\n',
  ),
  keeps: { 'Orders.draft': 'lookup-differs' },
});

lookup('keeps a lookup that breaks a cycle', {
  on: 'nest11',
  files: {
    'app.ts': nest(
      `
    run(): string {
      return this.moduleRef.get(Users).name;
    }`,
      "import { Users } from './users';\n",
    ),
    'users.ts': `
      import type { Orders } from './app';

      @Injectable()
      export class Users {
        name = 'users';
        constructor(@Inject('orders') readonly orders: Orders) {}
      }`,
    'main.ts': `
      import { Orders } from './app';
      import { Users } from './users';

      @Module({ providers: [Orders, Users, { provide: 'orders', useExisting: Orders }] })
      class App {}

      export const main = async () => (await NestFactory.createApplicationContext(App, { logger: false })).get(Orders).run();`,
  },
  keeps: { 'Orders.users': 'cycle' },
});

lookup('keeps a lookup of a provider that its module cannot see, or sees in another module only', {
  on: 'nest11',
  files: {
    'app.ts': nest(`
    run() {
      const db = this.moduleRef.get(Db, { strict: false });
      try {
        const clock = this.moduleRef.get(Clock);
        return [db, clock];
      } catch {
        return [db, 'no clock'];
      }
    }`),
    'main.ts': `
      import { Orders } from './app';

      @Module({ providers: [Db, Clock], exports: [Clock] })
      class Storage {}

      @Module({ imports: [Storage], providers: [Orders] })
      class App {}

      export const main = async () => (await NestFactory.createApplicationContext(App, { logger: false })).get(Orders).run();`,
  },
  prints: 'no clock',
  keeps: { 'Orders.db': 'lookup-differs', 'Orders.clock': 'lookup-differs' },
});

lookup('does not name a parameter so that it hides a name in the constructor', {
  on: 'typedi',
  source: `
    const db = 'constant';

    @Service()
    export class Orders {
      seen: unknown[];

      constructor() {
        const clock = Container.get(Clock);
        this.seen = [db, clock, Container.get(Db)];
      }

      run() {
        return this.seen;
      }
    }`,
  converts: 'Orders.clock Orders.db',
});

lookup('replaces lookups in initializers, getters and arrow functions', {
  on: 'typedi',
  source: `
    @Service()
    export class Orders {
      private db = Container.get(Db);
      private kind = this.db.kind;
      private sender = Container.get(Mailer).kind;

      get clock() {
        return Container.get(Clock);
      }

      run = () => [this.kind, this.sender, this.clock];
    }`,
  prints: "['db', 'mailer', Clock#",
  converts: 'Orders.db Orders.mailer Orders.clock',
  lacks: 'Container',
});

lookup('keeps lookups that initializers need under useDefineForClassFields', {
  on: 'typedi',
  compilerOptions: { useDefineForClassFields: true },
  source: `
    @Service()
    export class Orders {
      private db = Container.get(Db);
      private kind = this.db.kind;
      private sender = Container.get(Mailer).kind;
    }`,
  keeps: { 'Orders.db': 'read-before-injection', 'Orders.mailer': 'read-before-injection' },
});

lookup('keeps a lookup whose provider a test replaces', {
  on: 'typedi',
  source: TYPEDI_ORDERS,
  files: {
    'app.spec.ts': `
      import { Orders } from './app';

      const orders = Container.get(Orders);
      Container.set(Db, { kind: 'fake' });
      console.log(orders.run());`,
  },
  prints: 'fake',
  keeps: { 'Orders.db': 'lookup-differs' },
});

for (const use of [
  'const { run } = Container.get(Orders); console.log(run());',
  'const chosen = Date.now() > 0 ? Container.get(Orders).run : String; console.log(chosen());',
  'console.log(Container.get(Orders).run.call(null));',
  "for (const name of ['run'] as const) { const handler = Container.get(Orders)[name]; console.log(handler()); }",
])
  lookup(`keeps a lookup in a method that is detached by ${use}`, {
    on: 'typedi',
    source: `
      @Service()
      export class Orders {
        run() {
          return Container.get(Db);
        }
      }
      ${use}`,
    keeps: { 'Orders.db': 'lookup-differs' },
  });

lookup('converts a lookup of an alias for a singleton', {
  on: 'nest11',
  files: {
    'main.ts': `
      @Injectable()
      class Drafts {}

      @Injectable()
      class Orders {
        constructor(private readonly moduleRef: ModuleRef) {}
        run() {
          return this.moduleRef.get<Drafts>('drafts');
        }
      }

      @Module({ providers: [Orders, Drafts, { provide: 'drafts', useExisting: Drafts }] })
      class App {}

      export async function main() {
        const app = await NestFactory.createApplicationContext(App, { logger: false });
        return app.get(Orders).run() === app.get(Drafts);
      }`,
  },
  prints: 'true',
  converts: 'Orders.drafts',
});

for (const stub of [
  "spyOn(Container, 'get', () => ({ kind: 'fake' }));",
  "(Container as any).get = () => ({ kind: 'fake' });",
  "mock('typedi');",
])
  lookup(`keeps a lookup that a test replaces with ${stub}`, {
    on: 'typedi',
    source: TYPEDI_ORDERS,
    files: {
      'app.spec.ts': `
        const spyOn = (object: any, name: string, fake: unknown) => (object[name] = fake);
        const mock = (name: string) => name;
        export function prepare() {
          ${stub}
        }`,
    },
    keeps: { 'Orders.db': 'lookup-differs' },
  });

lookup('keeps a lookup of a value that is set for each job', {
  on: 'typedi',
  source: `
    @Service()
    export class Orders {
      user() {
        return Container.get<string>('user');
      }
    }`,
  files: {
    'main.ts': `
      import { Orders } from './app';

      function handle(user: string) {
        Container.set('user', user);
        return Container.get(Orders).user();
      }

      export const main = () => ['ann', 'bob'].map(handle);`,
  },
  prints: "['ann', 'bob']",
  keeps: { 'Orders.user': 'lookup-differs' },
});

lookup('keeps a lookup of a value that is set after the service was built', {
  on: 'typedi',
  source: `
    @Service()
    export class Orders {
      url() {
        return Container.get<string>('url');
      }
    }

    export const orders = Container.get(Orders);`,
  files: {
    'main.ts': `
      import { orders } from './app';

      Container.set('url', 'u');
      export const main = () => orders.url();`,
  },
  keeps: { 'Orders.url': 'lookup-differs' },
});

lookup('keeps a lookup of a service that is reset', {
  on: 'typedi',
  source: `
    @Service()
    export class Orders {
      run() {
        const db = Container.get(Db);
        Container.reset();
        return db === Container.get(Db);
      }
    }`,
  prints: 'false',
  keeps: { 'Orders.db': 'lookup-differs' },
});

lookup('keeps a lookup of a transient service', {
  on: 'typedi',
  source: `
    @Service({ transient: true })
    export class Draft {}

    @Service()
    export class Orders {
      run() {
        return Container.get(Draft) === Container.get(Draft);
      }
    }`,
  keeps: { 'Orders.draft': 'lookup-differs' },
});

lookup('does not need at load time a class that an import cycle delays', {
  on: 'typedi',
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
        run(): string {
          return Container.get(Taxes).owner();
        }
      }`,
  },
  prints: "'Orders'",
  keeps: { 'Orders.taxes': 'import-cycle' },
});

const inversify = (rest = '') => ({
  'app.ts': `
    @injectable()
    export class Orders {
      constructor(@inject(Container) private readonly container: Container) {}

      run() {
        return [this.container.get(Db), this.container.get(Db)];
      }
    }`,
  'main.ts': `
    import { Orders } from './app';

    const container = new Container();
    container.bind(Container).toConstantValue(container);
    container.bind(Orders).toSelf();
    container.bind(Db).toSelf()${rest};
    export const main = () => container.get(Orders).run();`,
});

lookup('replaces the lookup of a singleton, and drops the container', {
  on: INVERSIFY,
  files: inversify('.inSingletonScope()'),
  converts: 'Orders.db',
  lacks: 'ontainer',
});

lookup('keeps the lookup of a transient', {
  on: INVERSIFY,
  files: inversify(),
  prints: 'Db#2',
  keeps: { 'Orders.db': 'lookup-differs' },
});

lookup('keeps a lookup on another container than the one that builds the class', {
  on: 'inversify8',
  files: {
    'main.ts': `
      const plugins = new Container();
      plugins.bind(Db).toSelf().inSingletonScope();

      @injectable()
      class Orders {
        run() {
          return plugins.get(Db);
        }
      }

      const app = new Container();
      app.bind(Orders).toSelf();
      export const main = () => app.get(Orders).run();`,
  },
  keeps: { 'Orders.db': 'lookup-differs' },
});

const TSYRINGE = `
  @singleton()
  export class Orders {
    private db = container.resolve(Db);

    run() {
      return this.db;
    }
  }`;

lookup('replaces a lookup on the root container', { on: 'tsyringe', source: TSYRINGE, converts: 'Orders.db' });

lookup('keeps a lookup that a child container would answer otherwise', {
  on: 'tsyringe',
  source: TSYRINGE,
  files: {
    'main.ts': `
      import { Orders } from './app';

      const child = container.createChildContainer().register<object>(Db, { useValue: { kind: 'child' } });
      export const main = () => child.resolve(Orders).run();`,
  },
  prints: "kind: 'db'",
  keeps: { 'Orders.db': 'lookup-differs' },
});

lookup('replaces an awaited lookup on a context', {
  on: 'loopback',
  source: `
    @Injectable()
    export class Orders {
      constructor(@inject.context() private context: Context) {}

      async run() {
        return [await this.context.get<string>('url'), (await this.context.get<string>('url')).length];
      }
    }`,
  values: { url: "'u'" },
  converts: 'Orders.url',
});

lookup('replaces Injector.get', {
  on: 'angular',
  source: `
    @Injectable()
    export class Orders {
      constructor(private injector: Injector) {}

      run() {
        return this.injector.get(Db);
      }
    }`,
  converts: 'Orders.db',
});

migrates('leaves lookups alone unless asked', {
  on: 'typedi',
  source: `
    @Service()
    export class Orders {
      run = () => Container.get(Db);
    }`,
  contains: 'Container.get(Db)',
});

migrates('moves an injected container field and its lookups in one run', {
  on: 'nest11',
  options: { transforms: ['field-to-constructor', 'add-readonly', 'lookup-to-constructor'] },
  source: `
    @Injectable()
    export class Orders {
      @Inject() private moduleRef!: ModuleRef;
      @Inject() private clock!: Clock;

      run() {
        return [this.clock, this.moduleRef.get(Db)];
      }
    }`,
  converts: 'Orders.moduleRef Orders.clock Orders.db',
  lacks: 'oduleRef',
});

lookup('keeps a lookup that guards on has()', {
  on: 'typedi',
  source: `
    if (Date.now() < 0) Container.set('proxy', 'u');

    @Service()
    export class Orders {
      run() {
        return Container.has('proxy') ? Container.get<string>('proxy') : 'none';
      }
    }`,
  prints: 'none',
  keeps: { 'Orders.proxy': 'lookup-differs' },
});

lookup('keeps a lookup whose provider cannot be built, and is never asked for', {
  on: 'typedi',
  source: `
    @Service()
    class Billing {
      constructor(@Inject('stripe key') readonly key: string) {}
    }

    @Service()
    export class Orders {
      charge() {
        return Container.get(Billing).key;
      }
    }`,
  keeps: { 'Orders.billing': 'lookup-differs' },
});

lookup('keeps a lookup in a class that a test builds with new', {
  on: 'typedi',
  source: TYPEDI_ORDERS,
  files: { 'app.spec.ts': "import { Orders } from './app';\nconsole.log(new Orders().run());" },
  keeps: { 'Orders.db': 'manual-construction' },
});

lookup("keeps a lookup in a method that the base's constructor calls", {
  on: 'typedi',
  source: `
    abstract class Base {
      label = this.describe();
      abstract describe(): string;
    }

    @Service()
    export class Orders extends Base {
      describe() {
        return Container.get(Db).kind;
      }
      run() {
        return this.label;
      }
    }`,
  keeps: { 'Orders.db': 'read-before-injection' },
});

lookup('keeps a lookup in a method that is passed without its object', {
  on: 'typedi',
  source: `
    @Service()
    export class Orders {
      handle(id: number) {
        return Container.get(Db).kind + id;
      }
      run() {
        return [1].map(this.handle);
      }
    }`,
  keeps: { 'Orders.db': 'lookup-differs' },
});

lookup("replaces a lookup in a parameter's default, and keeps one in an object's method", {
  on: 'typedi',
  source: `
    @Service()
    export class Orders {
      run(clock = Container.get(Clock)) {
        const tools = { find() { return Container.get(Db); } };
        return [clock, tools.find()];
      }
    }`,
  converts: 'Orders.clock',
  keeps: { 'Orders.db': 'lookup-differs' },
});

lookup('keeps a lookup whose type belongs to its method', {
  on: 'nest11',
  source: nest(`
    run<T>() {
      return this.moduleRef.get<T[]>('urls');
    }`),
  values: { urls: '[]' },
  keeps: { 'Orders.urls': 'unsupported-member' },
});

migrates('names apart what a base and its subclass both look up', {
  on: 'typedi',
  options: { transforms: ['lookup-to-constructor'] },
  source: `
    import { Container } from 'typedi';

    @Injectable()
    export class Audited {
      audit() {
        return Container.get(Clock);
      }
    }

    @Injectable()
    export class Orders extends Audited {
      run() {
        return [this.audit(), Container.get(Clock)];
      }
    }`,
  build: ['Orders'],
  converts: 'Audited.clock Orders.clock',
});

migrates("keeps a lookup in a method that the project's decorator may call without its object", {
  on: 'typedi',
  options: { transforms: ['lookup-to-constructor'] },
  source: `
    import { Container } from 'typedi';

    const handlers: Function[] = [];
    function Route(_target: object, _name: string, { value }: PropertyDescriptor) {
      handlers.push(value);
    }
    function Logged(_target: object, _name: string, descriptor: PropertyDescriptor) {
      const { value } = descriptor;
      descriptor.value = function (...args: unknown[]) {
        return value.apply(this, args);
      };
    }

    @Injectable()
    export class Orders {
      @Route list() {
        return Container.get(Clock);
      }
      @Logged send() {
        return Container.get(Mailer);
      }
      run() {
        return [this.send(), handlers.map((handler) => handler())];
      }
    }`,
  converts: 'Orders.mailer',
  keeps: { 'Orders.clock': 'lookup-differs' },
});

lookup('replaces a lookup in a method that is bound, tested and spoken of in a comment', {
  on: 'typedi',
  source: `
    @Service()
    export class Orders {
      run() {
        return Container.get(Db);
      }
    }

    // Never pass (orders.run) on by itself.
    export const bound = (orders: Orders) => (typeof orders.run === 'function' ? orders.run.bind(orders) : undefined);`,
  converts: 'Orders.db',
});
