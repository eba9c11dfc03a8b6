import { INVERSIFY, NEST, migrates } from '../../../harness';

const OPTIONAL = [...NEST, ...INVERSIFY, 'loopback'];

migrates('keeps defaults, and lets provided values replace them', {
  on: OPTIONAL,
  source: `
    @Injectable()
    export class Http {
      @Optional() @Inject('timeout') timeout: number = 500;
      @Optional() @Inject('retries') retries: number = 2;
      @Optional() @Inject('proxy') proxy?: string;
      @Inject(Clock) clock!: Clock;
    }`,
  values: { retries: '0' },
  prints: 'retries: 0, timeout: 500',
  converts: 'Http.timeout Http.retries Http.proxy Http.clock',
});

migrates('moves a default whose type is inferred', {
  on: ['nest11', 'inversify7'],
  source: `
    @Injectable()
    export class Http {
      @Optional() @Inject('timeout') private timeout = 500;
      @Optional() @Inject('hosts') private readonly hosts = ['a'];
    }`,
  converts: 'Http.timeout Http.hosts',
});

for (const style of [{}, { style: 'assign' }])
  migrates(`keeps the literal type of a readonly string, with ${JSON.stringify(style)}`, {
    on: 'nest11',
    options: style,
    source: `
      const SAFE = 'safe';
      const use = (mode: 'fast' | 'safe') => mode;
      @Injectable()
      export class Http {
        @Optional() @Inject('mode') private readonly mode = 'fast';
        @Optional() @Inject('other') private readonly other = SAFE;
        @Optional() @Inject('host') private host = 'local';
        run() {
          return [use(this.mode), use(this.other), this.host];
        }
      }`,
    converts: 'Http.mode Http.other Http.host',
    contains: ["mode: 'fast' = 'fast'", 'other: typeof SAFE = SAFE'],
    lacks: "host: 'local'",
  });

migrates('evaluates a default that reads another member', {
  on: ['nest11', 'inversify6', 'loopback'],
  source: `
    @Injectable()
    export class Http {
      private base = 100;
      @Optional() @Inject('timeout') timeout: number = this.base * 2;
      @Optional() @Inject('limit') limit: number = this.base * 3;
    }`,
  values: { limit: '7' },
  prints: 'limit: 7, timeout: 200',
  converts: 'Http.timeout Http.limit',
});

migrates('still runs a default that has side effects', {
  on: ['nest11', 'inversify6'],
  source: `
    function fallback() {
      console.log('fallback made');
      return 1;
    }

    @Injectable()
    export class Http {
      @Optional() @Inject('limit') limit: number = fallback();
    }`,
  values: { limit: '7' },
  prints: 'fallback made',
  converts: 'Http.limit',
});

migrates('keeps a default that another initializer reads', {
  on: 'nest11',
  source: `
    @Injectable()
    export class Http {
      @Optional() @Inject('limit') limit: number = 1;
      double = this.limit * 2;
    }`,
  values: { limit: '7' },
  prints: 'double: 2',
  keeps: { 'Http.limit': 'read-before-injection' },
});

migrates('does not let a default see a parameter in place of a module constant', {
  on: 'nest11',
  source: `
    const timeout = 500;
    const name = 'default';

    @Injectable()
    export class Http {
      @Optional() @Inject('timeout') timeout: number = timeout;
      @Optional() @Inject('label') label: string = name;
      @Inject('name') name!: string;
    }`,
  values: { name: "'given'" },
  prints: "label: 'default'",
  converts: 'Http.timeout Http.label Http.name',
});

migrates('finds a place for a required parameter beside optional ones', {
  on: ['nest10', 'nest12', 'inversify6', 'loopback'],
  source: `
    @Injectable()
    export class Http {
      @Inject(Clock) clock!: Clock;

      constructor(@Optional() @Inject('proxy') readonly proxy?: string) {}
    }

    @Injectable()
    export class Https extends Http {
      constructor(@Optional() @Inject('tunnel') tunnel?: string) {
        super(tunnel);
      }
    }`,
  values: { tunnel: "'t'" },
  converts: 'Http.clock',
});

migrates('does not start injecting a trailing parameter that has only a default', {
  on: ['inversify7', 'inversify8', 'loopback'],
  source: `
    @Injectable()
    export class Http {
      @Inject(Clock) clock!: Clock;
      @Optional() @Inject('proxy') proxy?: string;

      constructor(readonly retries = 3) {}
    }`,
  prints: 'retries: 3',
  converts: 'Http.clock Http.proxy',
});

migrates('moves an optional member that is typed as always there', {
  on: ['nest11', 'inversify6'],
  source: `
    @Injectable()
    export class Http {
      @Optional() @Inject('proxy') proxy!: string;
      @Optional() @Inject('agent') agent: string | undefined;
      @Optional() @Inject('port') port?: number = 80;
    }`,
  converts: 'Http.proxy Http.agent Http.port',
});

migrates('compiles under exactOptionalPropertyTypes', {
  on: 'nest11',
  compilerOptions: { exactOptionalPropertyTypes: true },
  options: { style: 'assign' },
  source: `
    @Injectable()
    export class Http {
      @Optional() @Inject('proxy') proxy?: string;
    }`,
  converts: 'Http.proxy',
});

migrates('keeps a member whose provider is null', {
  on: NEST,
  source: `
    @Injectable()
    export class Http {
      @Inject('proxy') proxy: string = 'direct';
    }`,
  values: { proxy: 'null' },
  prints: "proxy: 'direct'",
  keeps: { 'Http.proxy': 'absent-value' },
});

migrates('keeps a default that a binding of undefined overwrites', {
  on: ['inversify6', 'inversify8', 'typedi', 'midway4'],
  source: `
    @Injectable()
    export class Http {
      @Inject('proxy') proxy: string = 'direct';
    }`,
  values: { proxy: 'undefined' },
  prints: 'Http#1 {}',
  keeps: { 'Http.proxy': 'absent-value' },
});

migrates('keeps a default that an absent binding overwrites', {
  on: 'inversify6.0',
  source: `
    @Injectable()
    export class Http {
      @Optional() @Inject('proxy') proxy: string = 'direct';
    }`,
  prints: 'Http#1 {}',
  keeps: { 'Http.proxy': 'absent-value' },
});

migrates('moves an optional multi-injection that nothing is bound to', {
  on: INVERSIFY,
  source: `
    @injectable()
    export class Menu {
      @multiInject('item') @optional() items: string[] = ['about'];
    }`,
  converts: 'Menu.items',
});

migrates("does not wipe a base's default with an absent optional parameter", {
  on: 'nest11',
  source: `
    class Base {
      level?: string = 'info';
    }

    @Injectable()
    export class Logger extends Base {
      @Optional() @Inject('level') override level?: string;
    }`,
  prints: "level: 'info'",
  keeps: { 'Logger.level': 'redeclared' },
});

migrates('leaves an exact optional property as it is declared', {
  on: 'nest11',
  compilerOptions: { exactOptionalPropertyTypes: true },
  source: `
    interface Named {
      prefix?: string;
    }

    @Injectable()
    export class Greeter implements Named {
      @Optional() @Inject('prefix') prefix?: string;
    }`,
  converts: 'Greeter.prefix',
});

for (const constant of ['= { page: 20 }', '= 20', '= 20 as const', ': { page?: number } = {}'])
  migrates(`restates the type of a default that is a constant ${constant}`, {
    on: 'nest11',
    files: {
      'base.ts': `
        const DEFAULTS ${constant};
        export abstract class Base {
          @Optional() @Inject('paging') paging = DEFAULTS;
        }`,
    },
    source: `
      import { Base } from './base';

      @Injectable()
      export class Orders extends Base {
        constructor(readonly db: Db) {
          super();
        }
      }`,
    converts: 'Base.paging',
  });

for (const [parameter, base] of [
  ['clock = new Clock()', 'Base'],
  ['clock = SPARE', 'Base'],
  ['clock?: T', 'Base<Clock>'],
])
  migrates(`does not start to inject a restated ${parameter} by its class`, {
    on: 'typedi',
    source: `
      const SPARE: Clock = new Clock();

      @Injectable()
      export class Base<T = unknown> {
        constructor(readonly ${parameter}) {}
      }

      @Injectable()
      export class Orders extends ${base} {
        @Inject(Clock) real!: Clock;
        run() {
          return this.clock === this.real;
        }
      }

      export class Pinned extends Orders {
        constructor() {
          super(new Clock());
        }
      }`,
    build: ['Orders'],
    converts: 'Orders.real',
  });
