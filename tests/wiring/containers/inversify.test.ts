import { INVERSIFY, MODERN_INVERSIFY, migrates } from '../../harness';

const WEAPONS = `
  @injectable()
  export class Knight {
    @inject('weapon') @named('main') main!: string;
    @tagged('range', 'far') @inject('weapon') ranged!: string;
    @multiInject('medal') medals!: string[];
    @inject(new LazyServiceIdentifier(() => Db)) db!: Db;
  }

  @injectable()
  export class King extends Knight {
    constructor(@inject(Clock) readonly clock: Clock) {
      super();
    }
  }`;

const armoury = (named, tagged) => `
  import { King, Knight } from './app';

  const container = new Container();
  container.bind('weapon').toConstantValue('sword').${named}('main');
  container.bind('weapon').toConstantValue('bow').${tagged}('range', 'far');
  container.bind('medal').toConstantValue('gold');
  container.bind('medal').toConstantValue('silver');
  container.bind(Db).toSelf();
  container.bind(Clock).toSelf();
  container.bind(Knight).toSelf();
  container.bind(King).toSelf();
  export const main = () => [container.get(Knight), container.get(King)];`;

const QUALIFIED = {
  prints: "main: 'sword', medals: ['gold', 'silver'], ranged: 'bow'",
  converts: 'Knight.main Knight.ranged Knight.medals Knight.db',
};

migrates('takes names, tags, multi-injections and lazy identifiers along', {
  on: 'inversify6',
  files: { 'app.ts': WEAPONS, 'main.ts': armoury('whenTargetNamed', 'whenTargetTagged') },
  ...QUALIFIED,
});

migrates('takes names, tags, multi-injections and lazy identifiers along', {
  on: MODERN_INVERSIFY,
  files: {
    'app.ts': WEAPONS.replace('export class King', '@injectFromBase({ extendConstructorArguments: false })\n  $&'),
    'main.ts': armoury('whenNamed', 'whenTagged'),
  },
  ...QUALIFIED,
});

migrates('moves the fields of a class without @injectable', {
  on: INVERSIFY,
  source: `
    export class Orders {
      @inject(Db) db!: Db;
    }`,
  converts: 'Orders.db',
});

migrates('keeps @postConstruct working', {
  on: INVERSIFY,
  source: `
    @injectable()
    export class Orders {
      @inject(Db) db!: Db;
      kind = '';

      @postConstruct()
      init() {
        this.kind = this.db.kind;
      }
    }`,
  prints: "kind: 'db'}",
  converts: 'Orders.db',
});

migrates('keeps a static field, which is ignored', {
  on: 'inversify8',
  // Its metadata lands on Function itself, so it gets a process of its own.
  type: 'module',
  source: `
    @injectable()
    export class Orders {
      @inject(Db) static db: Db;
    }`,
  keeps: { 'Orders.db': 'ineffective' },
});

migrates('keeps a constraint that looks at the name of the property', {
  on: 'inversify6',
  files: {
    'main.ts': `
      @injectable()
      class Orders {
        @inject('url') backup!: string;
      }

      const container = new Container();
      container.bind('url').toDynamicValue(({ currentRequest }) => currentRequest.target.name.value());
      container.bind(Orders).toSelf();
      export const main = () => container.get(Orders);`,
  },
  prints: "backup: 'backup'",
  keeps: { 'Orders.backup': 'no-constructor-form' },
});

migrates('moves a factory, a symbol and an asynchronous value', {
  on: INVERSIFY,
  files: {
    'main.ts': `
      const TYPES = { Url: Symbol.for('url'), Make: Symbol('make') };

      @injectable()
      class Orders {
        @inject(TYPES.Url) url!: string;
        @inject(TYPES.Make) make!: () => string;
      }

      const container = new Container();
      container.bind(TYPES.Url).toDynamicValue(async () => 'later');
      container.bind<() => string>(TYPES.Make).toFactory((() => () => 'made') as never);
      container.bind(Orders).toSelf();
      export async function main() {
        const orders = await container.getAsync(Orders);
        return [orders.url, orders.make()];
      }`,
  },
  prints: "['later', 'made']",
  converts: 'Orders.url Orders.make',
});

migrates('keeps the members of a class that a dynamic value builds', {
  on: 'inversify8',
  files: {
    'main.ts': `
      @injectable()
      class Orders {
        @inject(Db) db!: Db;
      }

      const container = new Container();
      container.bind(Orders).toDynamicValue(() => new Orders());
      export const main = () => container.get(Orders);`,
  },
  keeps: { 'Orders.db': 'manual-construction' },
});

migrates('keeps the members of a class that is bound as a constructor and built with new', {
  on: 'inversify6',
  files: {
    'main.ts': `
      import type { interfaces } from 'inversify';

      @injectable()
      class Row {
        @inject(Db) db!: Db;
      }

      @injectable()
      class Table {
        constructor(@inject('Row') readonly RowType: interfaces.Newable<Row>) {}
        add = () => new this.RowType();
      }

      const container = new Container();
      container.bind<interfaces.Newable<Row>>('Row').toConstructor(Row);
      export const main = () => container.resolve(Table).add();`,
  },
  keeps: { 'Row.db': 'manual-construction' },
});

migrates('does not disturb parameters that decorate() describes', {
  on: ['inversify6', 'inversify8'],
  source: `
    import { decorate } from 'inversify';

    @injectable()
    export class Orders {
      @inject(Db) db!: Db;

      constructor(readonly url: string = 'none') {}
    }
    decorate(inject('url') as ParameterDecorator, Orders, 0);`,
  values: { url: "'u'" },
  prints: "url: 'u'",
  keeps: { 'Orders.db': 'constructor-shape' },
});

migrates("meets the check of a base's argument count", {
  on: 'inversify6',
  source: `
    @injectable()
    export class Base {
      constructor(@inject('a') readonly a: string, @inject('b') readonly b: string) {}
    }

    @injectable()
    export class Child extends Base {
      @inject(Db) db!: Db;

      constructor(@inject('b') b: string) {
        super('fixed', b);
      }
    }`,
  values: { a: "'a'", b: "'b'" },
  converts: 'Child.db',
});

migrates('gives a bare parameter a token once its neighbour has one', {
  on: INVERSIFY,
  source: `
    @injectable()
    export class Orders {
      @inject('url') url!: string;

      constructor(readonly db: Db) {}
    }`,
  values: { url: "'u'" },
  converts: 'Orders.url',
});

migrates('keeps a field under standard decorators', {
  on: MODERN_INVERSIFY,
  compilerOptions: { experimentalDecorators: false, emitDecoratorMetadata: false },
  verbatim: ['main.ts'],
  files: {
    'main.ts': `
      import { inject } from 'inversify';

      export function declare() {
        class Orders {
          // @ts-expect-error The container has only legacy decorators.
          @inject('url') url!: string;
        }
        return Orders;
      }
      export const main = () => 'not built';`,
  },
  keeps: { 'Orders.url': 'no-constructor-form' },
});

migrates("keeps a member whose binding is chosen by the member's name", {
  on: 'inversify6',
  files: {
    'main.ts': `
      @injectable()
      class Reports {
        @inject('db') replica!: string;
      }

      const container = new Container();
      container.bind('db').toConstantValue('replica').when(({ target }) => target.name.equals('replica'));
      container.bind('db').toConstantValue('primary').when(({ target }) => !target.name.equals('replica'));
      container.bind(Reports).toSelf();
      export const main = () => container.get(Reports);`,
  },
  keeps: { 'Reports.replica': 'no-constructor-form' },
});

migrates('does not make version 6.0 count a parameter that it leaves to its default', {
  on: 'inversify6.0',
  source: `
    @Injectable()
    export class Orders {
      @Inject(Clock) clock!: Clock;
      @Optional() @Inject(Mailer) mailer?: Mailer;

      constructor(
        @Inject(Db) readonly db: Db,
        readonly retries: number = 3,
      ) {}
    }`,
  prints: 'retries: 3',
  converts: 'Orders.clock Orders.mailer',
});
