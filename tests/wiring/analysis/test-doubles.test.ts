// Tests replace modules, prototypes and containers. A migration must leave those doubles working.
import { migrates } from '../../harness';

const ORDERS = `
  @Injectable()
  export class Orders {
    @Inject(Db) db!: Db;
  }`;

const JEST = 'const jest = { mock(_name: string) {}, requireActual: (_name: string): any => ({ Orders: class {} }) };';

migrates('leaves a mock in place where the class is mocked', {
  on: 'nest11',
  source: ORDERS,
  files: {
    'app.spec.ts': `
      import { Orders } from './app';
      ${JEST}
      jest.mock('./app');
      const orders = new Orders();
      orders.db = new Db();`,
  },
  converts: 'Orders.db',
  contains: 'orders.db = new Db();',
});

for (const [mocked, verdict] of [
  ['./app', { keeps: { 'Orders.db': 'manual-construction' } }],
  ['./other', { converts: 'Orders.db' }],
])
  migrates(`minds a subclass whose test mocks ${mocked}`, {
    on: 'nest11',
    source: ORDERS,
    files: {
      'other.ts': 'export {};',
      'refunds.ts': `
        import { Orders } from './app';
        @Injectable()
        export class Refunds extends Orders {
          constructor(readonly clock: Clock) {
            super();
          }
        }`,
      'app.spec.ts': `
        import { Refunds } from './refunds';
        ${JEST}
        jest.mock('${mocked}');
        console.log(Refunds.name);`,
    },
    ...verdict,
  });

migrates('follows a class past a module mock', {
  on: 'nest11',
  source: ORDERS,
  files: {
    'app.spec.ts': `
      ${JEST}
      const { Orders } = jest.requireActual('./app');
      export const orders = new Orders();`,
  },
  converts: 'Orders.db',
  contains: 'new Orders(undefined!)',
});

for (const plant of [
  'Object.assign(Orders.prototype, { db: new Db() });',
  "Object.defineProperty(Orders.prototype, 'db', { value: new Db(), writable: true });",
])
  migrates(`does not hide what ${plant} plants`, {
    on: 'nest11',
    source: ORDERS,
    files: { 'app.spec.ts': `import { Orders } from './app';\n${plant}\nconsole.log(new Orders().db);` },
    keeps: { 'Orders.db': 'manual-construction' },
  });

const WITH_SETTER = `
  @Injectable()
  export class Orders {
    private stored!: Db;
    @Inject(Db) set db(value: Db) {
      this.stored = value;
    }
    kind() {
      return this.stored.kind;
    }
  }`;

for (const [how, code] of Object.entries({
  'an assignment': 'orders.db = new Db();',
  'an interface': 'function rewire(holder: { db: Db }) { holder.db = new Db(); } rewire(orders);',
  'its name': "const stub = (on: any, name: string) => (on[name] = new Db()); stub(orders, 'db');",
}))
  migrates(`leaves a setter that a test reaches through ${how}`, {
    on: 'inversify6',
    source: WITH_SETTER,
    files: {
      'app.spec.ts': `import { Orders } from './app';\nconst orders = new Orders();\n${code}\nconsole.log(orders.kind());`,
    },
    converts: 'Orders.db',
    contains: 'set db(',
  });

const options = { transforms: ['lookup-to-constructor'] };

for (const code of [
  "export const spy = (orders: Orders) => orders['moduleRef'];",
  'export const swap = (orders: Orders) => ((orders as any).moduleRef = {});',
  'export const swap = (builder: any) => builder.overrideProvider(ModuleRef).useValue({});',
])
  migrates(`keeps a lookup beside ${code}`, {
    on: 'nest11',
    options,
    source: `
      @Injectable()
      export class Orders {
        constructor(private readonly moduleRef: ModuleRef) {}
        run() {
          return this.moduleRef.get(Db);
        }
      }`,
    files: { 'app.spec.ts': `import type { Orders } from './app';\n${code}` },
    keeps: { 'Orders.db': 'lookup-differs' },
  });

for (const [when, code, verdict] of [
  [
    'once',
    'Container.get(Orders); export const tidy = () => Container.reset();',
    { keeps: { 'Orders.db': 'lookup-differs' } },
  ],
  ['anew', 'export const prepare = () => (Container.reset(), Container.get(Orders));', { converts: 'Orders.db' }],
])
  migrates(`minds a test that resets the container and resolves its subject ${when}`, {
    on: 'typedi',
    options,
    source: `
      @Service()
      export class Orders {
        run() {
          return Container.get(Db);
        }
      }`,
    files: { 'app.spec.ts': `import { Orders } from './app';\n${code}` },
    ...verdict,
  });

const BOOT = `
  import { Orders } from './app';
  export function boot() {
    const container = new Container();
    container.bind(Orders).toSelf();
    return container;
  }`;
const KEPT = { keeps: { 'Orders.db': 'manual-construction' } };
const CONVERTED = { converts: 'Orders.db' };

for (const [how, mock, imported, verdict, files] of [
  ['automocks it for a real container', "'./app'", './boot', KEPT],
  ['automocks its barrel', "'./index'", './boot', KEPT, { 'index.ts': "export * from './app';" }],
  ['automocks it and runs no container', "'./app'", './app', CONVERTED],
  ['mocks it with a factory', "'./app', () => ({})", './boot', CONVERTED],
  ['has a mock written by hand', "'./app'", './boot', CONVERTED, { '__mocks__/app.ts': 'export {};' }],
])
  migrates(`minds a class whose test ${how}`, {
    on: 'inversify6',
    source: ORDERS,
    files: {
      'boot.ts': BOOT,
      'app.spec.ts': `import '${imported}';\nconst vi = { mock(..._args: unknown[]) {} };\nvi.mock(${mock});`,
      ...files,
    },
    ...verdict,
  });

migrates("puts a base's parameter first where Suites builds the subclass", {
  on: 'nest11',
  source: `
    export abstract class Job {
      @Inject('now') now!: number;
    }

    @Injectable()
    export class Cleanup extends Job {
      constructor(@Inject('days') readonly days: number) {
        super();
      }
    }`,
  files: {
    'node_modules/@suites/unit/index.js': '',
    'app.spec.ts': `
      import '@suites/unit';
      import { Cleanup } from './app';
      const recorded: { index: number; param: string }[] = (Reflect as any).getMetadata('self:paramtypes', Cleanup);
      const agree = ({ index, param }: (typeof recorded)[0]) => recorded.find((each) => each.index === index)!.param === param;
      console.log('first tokens agree', recorded.every(agree));`,
  },
  values: { now: '100', days: '7' },
  prints: 'first tokens agree',
  converts: 'Job.now',
});
