// A lookup stays where it matters when, or whether, it runs.
import { INVERSIFY, migrates } from '../../../harness';

const lookup = (title, spec) => migrates(title, { options: { transforms: ['lookup-to-constructor'] }, ...spec });

const mailing = (transport, run) => ({
  on: 'typedi',
  source: `
    const PORT = 25;
    const settings = { host: '' };

    @Injectable()
    export class Transport {
      ${transport}
    }

    @Injectable()
    export class Orders {
      run() {
        ${run}
      }
    }`,
  build: ['Orders'],
});

lookup('keeps a lookup that may never run, of a class that may throw', {
  ...mailing(
    "constructor() { if (PORT < 1024) throw new Error('reserved'); }",
    'return settings.host && Container.get(Transport);',
  ),
  keeps: { 'Orders.transport': 'construction-order' },
});

lookup('replaces the lookup of a class that says throw only in a string', {
  ...mailing("onError = 'throw';", 'return Container.get(Transport);'),
  converts: 'Orders.transport',
});

lookup('keeps the lookup of a class that reads what is set before it', {
  ...mailing('host = settings.host;', "settings.host = 'mail'; return Container.get(Transport);"),
  prints: "'mail'",
  keeps: { 'Orders.transport': 'construction-order' },
});

lookup('replaces the lookup of a class that reads a constant', {
  ...mailing('port = PORT;', "settings.host = 'mail'; return Container.get(Transport);"),
  converts: 'Orders.transport',
});

const binding = (early, late) => ({
  on: INVERSIFY,
  files: {
    'main.ts': `
      const container = new Container({ defaultScope: 'Singleton' });
      let host = 'none';

      @injectable()
      class Transport {
        constructor(@inject('host') readonly host: string) {}
      }

      @injectable()
      class Orders {
        run() {
          return container.get(Transport);
        }
      }

      container.bind(Transport).toSelf();
      container.bind(Orders).toSelf();
      ${early}

      export function main() {
        const orders = container.get(Orders);
        host = 'mail';
        ${late}
        return orders.run();
      }`,
  },
  prints: "'mail'",
});

lookup('keeps the lookup of a class whose own dependency is bound late', {
  ...binding('', "container.bind('host').toConstantValue(host);"),
  keeps: { 'Orders.transport': 'lookup-differs' },
});

lookup('keeps a lookup with a factory behind it that reads a variable', {
  ...binding("container.bind('host').toDynamicValue(() => host);", ''),
  keeps: { 'Orders.transport': 'construction-order' },
});

const asking = (health) => ({
  on: 'nest11',
  source: `
    @Injectable()
    export class Orders {
      private db!: Db;

      constructor(private readonly moduleRef: ModuleRef) {}

      onModuleInit() {
        this.db = this.moduleRef.get(Db);
      }

      run() {
        return Boolean(this.db);
      }
    }

    @Injectable()
    export class Health {
      ${health}
    }`,
});

lookup('keeps a field that another constructor sees before the start hook sets it', {
  ...asking("constructor(orders: Orders) { console.log('ready ' + orders.run()); }"),
  prints: 'ready false',
  keeps: { 'Orders.db': 'read-before-injection' },
});

lookup('replaces it where others ask only later', {
  ...asking('constructor(private readonly orders: Orders) {} run() { return this.orders.run(); }'),
  converts: 'Orders.db',
});

const activating = (hook, binding = '', later = '') => `
  import 'reflect-metadata';

  const container = new Container({ defaultScope: 'Singleton' });

  @injectable()
  class Store {
    ${hook} open() {
      console.log('open');
    }
  }

  @injectable()
  class Orders {
    report() {
      return container.get(Store);
    }
  }

  container.bind(Store).toSelf()${binding};
  container.bind(Orders).toSelf();
  ${later}

  export const main = () => [typeof container.get(Orders)];`;

const OPENS = '(_, store) => (store.open(), store)';
const HOOKS = {
  '@postConstruct': activating('@postConstruct()'),
  "a binding's onActivation": activating('', `.onActivation(${OPENS})`),
  "the container's onActivation": activating('', '', `container.onActivation(Store, ${OPENS});`),
};

for (const [hook, main] of Object.entries(HOOKS))
  lookup(`keeps a lookup that may never run ${hook}`, {
    on: INVERSIFY,
    files: { 'main.ts': main },
    keeps: { 'Orders.store': 'construction-order' },
  });

lookup('replaces that lookup where there is no hook', {
  on: INVERSIFY,
  files: { 'main.ts': activating('') },
  converts: 'Orders.store',
});
