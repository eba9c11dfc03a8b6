// Every way of writing a class.
import { migrates } from '../../harness';

const form = (title, source, rest = {}) =>
  migrates(title, { on: 'inversify6', source, converts: 'Orders.db', prints: 'Db#', ...rest });

const ORDERS = '@injectable()\nexport class Orders {\n  @inject(Db) db!: Db;\n}\n';

form('a class on one line', '@injectable() export class Orders { @inject(Db) db!: Db }');
form('a decorator after export', 'export @injectable() class Orders {\n  @inject(Db) db!: Db;\n}\n');
form('a default export without a name', '@injectable()\nexport default class {\n  @inject(Db) db!: Db;\n}\n', {
  files: {
    'child.ts':
      "import Base from './app';\n@injectable()\nexport class Child extends Base { constructor() { super(); } }",
  },
  converts: 'default.db',
});

for (const file of ['orders.tsx', 'orders.cts']) {
  form(`a file named ${file}`, undefined, { files: { [file]: ORDERS }, compilerOptions: { jsx: 'react' } });
}
form('a file named orders.mts', undefined, { files: { 'orders.mts': ORDERS }, type: 'module' });

form(
  'a class in a namespace and one in a function',
  `
  namespace shop {
    @injectable()
    class Orders {
      @inject(Db) db!: Db;
    }
    export const type = Orders;
  }

  function define() {
    @injectable()
    class Carts {
      @inject(Db) db!: Db;
    }
    return Carts;
  }

  @injectable()
  export class Shop {
    constructor(@inject(Db) private readonly store: Db) {}

    run() {
      const container = new Container();
      container.bind(Db).toConstantValue(this.store);
      return [container.resolve(shop.type), container.resolve(define())];
    }
  }`,
  { converts: 'Orders.db Carts.db' },
);

form(
  'a class expression that extends it without a constructor',
  `${ORDERS}export const Special = class extends Orders {};`,
);

form(
  'a class expression that extends it with a constructor, which cannot have decorators',
  `${ORDERS}const Special = class extends Orders { constructor() { super(); } };
const container = new Container({ skipBaseClassChecks: true });
container.bind(Db).toSelf();
console.log(container.resolve(Special));`,
  { converts: '', keeps: { 'Orders.db': 'constructor-shape' } },
);

form(
  'no semicolons, before a line that starts with a bracket',
  `
  @injectable()
  export class Orders {
    first = 1
    @inject(Db) db!: Db;
    ['second'] = 2
    private seen = 0

    constructor() {
      [this.seen] = [1]
    }

    *[Symbol.iterator]() {}
  }`,
);

form(
  'no semicolons, with assignments before a line that starts with a bracket',
  `
  @injectable()
  export class Orders {
    @inject(Db) db!: Db
    private seen = 0

    constructor() {
      [this.seen] = [1]
    }
  }`,
  { options: { style: 'assign' } },
);

form(
  'comments in every position',
  `
  @injectable()
  export class Orders {
    // line above
    /** Doc. */
    /* a */ @inject(/* b */ Db /* c */) /* d */ private /* e */ db /* f */ !: /* g */ Db /* h */; // trailing
    @inject(Clock) // after the decorator
    // between
    clock!: Clock; /* i */ /* j */

    constructor(/* k */) /* l */ {
      // m
    }
  }`,
  { converts: 'Orders.db Orders.clock' },
);

form(
  'comments in a parameter list and in super',
  `${ORDERS}
@injectable()
export class Refunds extends Orders {
  @inject(Mailer) mailer!: Mailer;

  constructor(
    @inject(Clock) readonly clock: Clock // last, without a comma
    // dangling
  ) {
    super(
      // nothing yet
    );
  }
}`,
  { converts: 'Orders.db Refunds.mailer' },
);

form(
  'a suppression above the member',
  `
  @injectable()
  export class Orders {
    // @ts-expect-error It has no initializer.
    @inject(Db) db: Db;
  }`,
  { converts: '', keeps: { 'Orders.db': 'unsupported-member' } },
);

form(
  'a suppression that the member still needs',
  `
  @injectable()
  export class Orders {
    // @ts-ignore
    @inject(Db) db!: Missing;
  }`,
);

form('a declared member', '@injectable()\nexport class Orders {\n  @inject(Db) declare readonly db: Db;\n}\n', {
  compilerOptions: { useDefineForClassFields: true },
});

form(
  'an auto-accessor',
  '@injectable()\nexport class Orders {\n  @inject(Db) accessor db!: Db;\n  run() { return this.db; }\n}\n',
);

form(
  'quoted names, keywords and names outside ASCII',
  `
  // Überblick: 注文 🧾
  @injectable()
  export class Orders {
    @inject(Db) 'db'!: Db;
    @inject(Db) 'x-db'!: Db;
    @inject(Db) default!: Db;
    @inject(Db) package!: Db;
    @inject(Db) arguments!: Db;
    @inject(Db) await!: Db;
    @inject(Db) readonly!: Db;
    @inject(Db) größe!: Db;
    @inject(Db) $db!: Db;
  }`,
  {
    converts: 'db x-db default package arguments await readonly größe $db'.replace(/\S+/g, 'Orders.$&'),
  },
);

form('a member named after its class token', '@injectable()\nexport class Orders {\n  @inject(Db) Db!: Db;\n}\n', {
  converts: 'Orders.Db',
});

form('a computed name', 'const key = Symbol();\n@injectable()\nexport class Orders {\n  @inject(Db) [key]!: Db;\n}\n', {
  converts: '',
  prints: [],
  keeps: { 'Orders.key': 'unsupported-member' },
});

form(
  'types over several lines, and a member without one',
  `
  @injectable()
  export class Orders {
    @inject(Db) db!: {
      // what it is
      kind: \`d\${string}\`;
    };
    @inject(Clock)
    clock!:
      | Clock
      | (() => Clock);
    @inject(Mailer) mailer;
  }`,
  { compilerOptions: { noImplicitAny: false }, converts: 'Orders.db Orders.clock Orders.mailer' },
);

form(
  'a type that refers to this',
  `
  interface Source<Owner> { owner?: Owner }

  @injectable()
  export class Orders {
    @inject(Db) db!: Source<this>;
  }`,
  { converts: '', keeps: { 'Orders.db': 'unsupported-member' } },
);

form(
  'a type that has the word this in a string, a key and a comment',
  `
  @injectable()
  export class Orders {
    @inject(Db) db!: Db & { this?: 'this' | /* or this */ 'next' };
  }`,
);

form(
  'a type that refers to the type of another member',
  `
  @injectable()
  export class Orders {
    fallback = new Db();
    @inject(Db) db!: typeof this.fallback;
  }`,
  { converts: '', keeps: { 'Orders.db': 'unsupported-member' } },
);

form(
  'static blocks, index signatures and stray semicolons',
  `
  @injectable()
  export class Orders {
    [key: string]: unknown;
    static count = 0;
    static { Orders.count++; };
    @inject(Db) db!: Db;;
    find(id: number): void;
    find(id: string): void;
    find(_id: unknown) {}
  }`,
);

form(
  'a token that is a static member of the class',
  `
  @injectable()
  export class Orders {
    static readonly STORE = Db;
    @inject(Orders.STORE) db!: Db;
  }`,
);

form(
  'a constructor that takes its parameter apart',
  ORDERS.replace(
    '\n}',
    `
  kind: string;
  constructor(@inject(Clock) { kind: db }: Clock) { this.kind = db; }
}`,
  ),
);

const SHAPES = {
  overloads: "constructor();\n  constructor(name = 'x') { console.log(name); }",
  arguments: 'constructor() { console.log(arguments.length); }',
  'a returned object': 'constructor() { return Object.create(Orders.prototype); }',
};
for (const [what, code] of Object.entries(SHAPES)) {
  form(`a constructor with ${what}`, ORDERS.replace('\n}', `\n  ${code}\n}`), {
    on: 'inversify8',
    converts: '',
    keeps: { 'Orders.db': 'constructor-shape' },
  });
}

form('erasableSyntaxOnly, which forbids parameter properties', ORDERS, {
  compilerOptions: { erasableSyntaxOnly: true },
});

form('tabs, CRLF and a byte-order mark', undefined, {
  verbatim: ['orders.ts'],
  files: {
    'orders.ts':
      "\uFEFFimport { inject, injectable } from 'inversify';\r\nimport { Db } from './services';\r\n\r\n@injectable()\r\nexport class Orders {\r\n\t/**\r\n\t * Où?\r\n\t */\r\n\t@inject(Db) db!: Db;\r\n}",
  },
  becomes: {
    'orders.ts':
      "\uFEFFimport { inject, injectable } from 'inversify';\r\nimport { Db } from './services';\r\n\r\n@injectable()\r\nexport class Orders {\r\n\tconstructor(\r\n\t\t/**\r\n\t\t * Où?\r\n\t\t */\r\n\t\t@inject(Db) readonly db: Db\r\n\t) {}\r\n}",
  },
});
