import { migrates } from '../../harness';

const on = 'midway4';

migrates('keeps everything where constructors are not injected', {
  on: 'midway3',
  source: `
    @Provide()
    export class Orders {
      @Inject() db!: Db;

      @Inject('url')
      set url(value: string) {
        console.log(value);
      }
    }`,
  values: { url: "'u'" },
  prints: 'db: Db#',
  keeps: { 'Orders.db': 'no-constructor-form', 'Orders.url': 'no-constructor-form' },
});

migrates('names the token of a field that is injected by its name', {
  on,
  source: `
    interface Cache {}
    class Unprovided {}

    @Provide()
    export class Orders {
      find(id: number) {
        return id;
      }

      @Inject() cache!: Cache;
      @Inject() port!: number;
      @Inject() pool!: Unprovided;
      @Inject() store!: Db;
    }`,
  values: { cache: "'cache'", port: '80', pool: "'pool'" },
  converts: 'Orders.cache Orders.port Orders.pool Orders.store',
  contains: ["@Inject('cache')", "@Inject('port')", "@Inject('pool')", '@Inject() readonly store'],
});

migrates('names every token without emitDecoratorMetadata', {
  on,
  compilerOptions: { emitDecoratorMetadata: false },
  source: `
    @Provide()
    export class Orders {
      @Inject() db!: Db;
    }`,
  converts: 'Orders.db',
  contains: "@Inject('db')",
});

migrates('does not disturb a parameter that is injected by its name', {
  on,
  source: `
    @Provide()
    export class Orders {
      @Inject('url') url!: string;

      constructor(@Inject() readonly port?: number) {}
    }`,
  values: { url: "'u'", port: '80' },
  prints: 'port: 80',
  converts: 'Orders.url',
});

migrates('keeps @Config and @ApplicationContext', {
  on,
  source: `
    @Provide()
    export class Orders {
      @Config('page') page!: number;
      @ApplicationContext() context!: MidwayContainer;
      @Inject() db!: Db;

      run() {
        return [this.page, typeof this.context, this.db];
      }
    }`,
  converts: 'Orders.db',
  keeps: { 'Orders.page': 'no-constructor-form', 'Orders.context': 'no-constructor-form' },
});

migrates("runs a dependency's @Init before its consumer's", {
  on,
  source: `
    @Provide()
    export class Pool {
      isOpen = false;

      @Init()
      async open() {
        await 0;
        this.isOpen = true;
      }
    }

    @Provide()
    export class Orders {
      @Inject() pool!: Pool;

      @Init()
      start() {
        console.log('open', this.pool.isOpen);
      }
    }`,
  prints: "['open', true]",
  converts: 'Orders.pool',
});

migrates('keeps the result of a provider factory', {
  on,
  files: {
    'main.ts': `
      const makeUrl = () => 'made';
      providerWrapper([{ id: 'url', provider: makeUrl }]);

      @Provide()
      class Orders {
        @Inject('url') url!: string;
      }

      export function main() {
        const container = new MidwayContainer();
        container.bind('url', makeUrl);
        container.bind(Orders);
        return container.getAsync(Orders);
      }`,
  },
  prints: "url: 'made'",
  keeps: { 'Orders.url': 'no-constructor-form' },
});

migrates('keeps the members of a class that is given its arguments', {
  on,
  files: {
    'main.ts': `
      @Provide()
      class Orders {
        @Inject() db!: Db;

        constructor(readonly tenant: string) {}
      }

      export function main() {
        const container = new MidwayContainer();
        container.bindClass({ Db, Orders });
        return container.getAsync(Orders, ['acme']);
      }`,
  },
  prints: "tenant: 'acme'",
  keeps: { 'Orders.db': 'manual-construction' },
});

migrates('does not let the parameters of a method leak into a new constructor', {
  on,
  source: `
    @Provide()
    export class Orders {
      @Inject('url') url!: string;

      list(@Inject('user') user: string) {
        return user;
      }
    }`,
  values: { url: "'u'", user: "'ann'" },
  prints: "url: 'u'",
  converts: 'Orders.url',
});

migrates('keeps a lazy cycle', {
  on,
  source: `
    @Singleton()
    export class Users {
      @LazyInject(() => Orders) orders!: { name: string };
      name = 'users';
      run() {
        return this.orders.name;
      }
    }

    @Singleton()
    export class Orders {
      @LazyInject(() => Users) users!: { name: string };
      name = 'orders';
      run() {
        return this.users.name;
      }
    }`,
  prints: "['orders', 'users']",
  converts: 'Users.orders Orders.users',
});

migrates("gives a subclass the token of its base's by-name field, whatever the parameter is called", {
  on: 'midway4',
  source: `
    @Provide()
    export class Base {
      @Inject() private port!: number;
    }

    @Provide()
    export class Child extends Base {
      constructor(@Inject('url') readonly address: string) {
        super();
        const port = 1;
        console.log(port);
      }
    }`,
  values: { port: '80', url: "'u'" },
  converts: 'Base.port',
});

migrates('keeps a request-scoped field of a singleton', {
  on: 'midway4',
  source: `
    @Provide()
    @Scope(ScopeEnum.Request, { allowDowngrade: true })
    export class Session {}

    @Singleton()
    export class Orders {
      @Inject() session!: Session;
    }`,
  keeps: { 'Orders.session': 'no-constructor-form' },
});

migrates('keeps a request-scoped member of a class that a call makes a singleton', {
  on: 'midway4',
  source: `
    import { type MidwayContainer, ScopeEnum } from '@midwayjs/core';

    @Provide()
    export class Session {}

    @Provide()
    export class Orders {
      @Inject() session!: Session;
    }

    export function bindOnce(container: MidwayContainer) {
      container.bind(Orders, { scope: ScopeEnum.Singleton });
    }`,
  build: ['Session'],
  keeps: { 'Orders.session': 'no-constructor-form' },
});
