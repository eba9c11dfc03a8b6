// A parameter goes without a token only where the compiler records its class.
import { NEST, migrates } from '../../harness';

const BASES = {
  'an optional field': ['@Optional() @Inject() db?: Db;', 'Base.db Orders.clock'],
  'a field with a default': ["@Optional() @Inject() db: Db = { kind: 'db' };", 'Base.db Orders.clock'],
  'a required field that is written with ?': ['@Inject() db?: Db;', 'Base.db Orders.clock'],
  'an optional parameter': ['constructor(@Optional() readonly db?: Db) {}', 'Orders.clock'],
};

for (const [what, [member, converts]] of Object.entries(BASES)) {
  migrates(`delivers ${what} of a base, where a subclass adds a required parameter`, {
    on: NEST,
    source: `
      @Injectable()
      export class Base {
        ${member}
      }

      @Injectable()
      export class Orders extends Base {
        @Inject() clock!: Clock;
      }`,
    prints: 'Db#',
    converts,
  });
}

const subclassing = (head, member = '@Inject() db!: Db;') => ({
  'base.ts': `
    @Injectable()
    export class Base {
      ${member}
    }`,
  'types.ts': "export type { Db } from './services';",
  'orders.ts': `
    import { Base } from './base';
    ${head}

    @Injectable()
    export class Orders extends Base {
      @Inject() clock!: Clock;

      run(): Db {
        return this.db;
      }
    }`,
});

for (const head of ["import type { Db } from './services';", "import { type Db } from './services';"]) {
  migrates(`names the token of a moved field under ${head}`, {
    on: ['nest11', 'typedi'],
    files: subclassing(head),
    converts: 'Base.db Orders.clock',
    lacks: head,
  });

  migrates(`names the token of a restated parameter under ${head}`, {
    on: 'nest11',
    files: subclassing(head, 'constructor(readonly db: Db) {}'),
    converts: 'Orders.clock',
    contains: '@Inject(Db) db: Db',
  });
}

migrates('keeps a member whose class the subclass has from a barrel of types', {
  on: 'nest11',
  files: subclassing("import { Db } from './types';"),
  converts: 'Orders.clock',
  keeps: { 'Base.db': 'unreachable-name' },
});

migrates('names the token of a lookup whose field is optional', {
  on: 'typedi',
  source: `
    @Injectable()
    export class Orders {
      db?: Db;

      constructor() {
        this.db = Container.get(Db);
      }
    }`,
  options: { transforms: ['lookup-to-constructor'] },
  prints: 'Db#',
  converts: 'Orders.db',
});

const handlers = (base, rest) => ({
  'handler.ts': base,
  'checkout.ts': `
    import { Handler } from './handler';

    @Injectable()
    export class Checkout extends Handler {
      constructor(readonly clock: Clock) {
        super();
      }
    }
    ${rest}`,
});

migrates('marks an abstract base in place of giving it tokens that its subclasses would have to answer', {
  on: NEST,
  files: handlers(
    'export abstract class Handler {\n  @Inject() db!: Db;\n}',
    '@Injectable()\n    export class Refund extends Handler {}',
  ),
  prints: 'Db#',
  converts: 'Handler.db',
  contains: '@Injectable()\nexport abstract class Handler {\n  constructor(readonly db: Db) {}',
  lacks: '@Inject(',
});
