import { expect } from 'vitest';
import { NEST, migrates } from '../../harness';

migrates('moves a bare @Inject(), an optional one and a forwardRef', {
  on: NEST,
  source: `
    @Injectable()
    export class Orders {
      @Inject() db!: Db;
      @Inject() @Optional() clock?: Clock;
      @Inject(forwardRef(() => Mailer)) mailer!: Mailer;
    }`,
  prints: 'clock: Clock#',
  converts: 'Orders.db Orders.clock Orders.mailer',
});

migrates('keeps metadata for a by-type field of a class that has no decorator', {
  on: NEST,
  source: `
    export class Orders {
      @Inject() db!: Db;
    }`,
  prints: 'db: Db#',
  converts: 'Orders.db',
});

migrates('does not switch on the bare parameters of a class that has no decorator', {
  on: 'nest11',
  source: `
    export class Orders {
      @Inject(Db) db!: Db;

      constructor(readonly clock?: Clock) {}
    }`,
  prints: "Orders#1 {db: Db#2 {kind: 'db'}}",
  keeps: { 'Orders.db': 'constructor-shape' },
});

migrates('moves explicit tokens without emitDecoratorMetadata', {
  on: NEST,
  compilerOptions: { emitDecoratorMetadata: false },
  source: `
    @Injectable()
    export class Orders {
      @Inject(Db) db!: Db;
    }

    @Injectable()
    export class Refunds extends Orders {
      @Inject(Clock) clock!: Clock;
    }`,
  converts: 'Orders.db Refunds.clock',
});

migrates('does not put a token after a parameter that gets nothing without metadata', {
  on: 'nest11',
  compilerOptions: { emitDecoratorMetadata: false },
  source: `
    @Injectable()
    export class Orders {
      @Inject(Db) db!: Db;

      constructor(readonly limit = 10) {}
    }`,
  prints: 'limit: 10',
  converts: 'Orders.db',
});

migrates('keeps injections that do nothing', {
  on: NEST,
  source: `
    @Injectable()
    export class Orders {
      @Inject(Db) static db: Db;
      @Optional() clock?: Clock;
    }`,
  prints: 'Orders#1 {}',
  keeps: { 'Orders.db': 'ineffective' },
});

migrates('moves a wrapper, and keeps one that forwards no token', {
  on: NEST,
  files: {
    'decorators.ts': `
      export const InjectSetting = (name: string) => Inject(\`setting:\${name}\`);
      export function InjectService(token?: string) {
        return Inject(token);
      }`,
    'app.ts': `
      import { InjectService, InjectSetting } from './decorators';

      @Injectable()
      export class Orders {
        @InjectSetting('port') port!: number;
        @InjectService() db!: Db;
      }`,
  },
  values: { 'setting:port': '80' },
  prints: ['port: 80', 'db: Db#'],
  converts: 'Orders.port',
  keeps: { 'Orders.db': 'unsupported-member' },
});

const COMPOSED = `
  const InjectUrl = () => applyDecorators(Inject('url'));

  @Injectable()
  export class Orders {
    @InjectUrl() url!: string;
  }`;

migrates('keeps a decorator composed with applyDecorators', {
  on: ['nest10', 'nest11'],
  source: COMPOSED,
  values: { url: "'u'" },
  keeps: { 'Orders.url': 'unsupported-decorator' },
});

migrates('keeps a wrapper that is typed as a property decorator', {
  on: 'nest11',
  source: COMPOSED.replace("() => applyDecorators(Inject('url'))", "(): PropertyDecorator => Inject('url')"),
  values: { url: "'u'" },
  keeps: { 'Orders.url': 'unsupported-decorator' },
});

migrates('keeps a wrapper whose type speaks of an index only for its own arguments', {
  on: 'nest11',
  source: COMPOSED.replace(
    "const InjectUrl = () => applyDecorators(Inject('url'))",
    "const InjectUrl: (index?: number) => PropertyDecorator = () => Inject('url')",
  ),
  values: { url: "'u'" },
  keeps: { 'Orders.url': 'unsupported-decorator' },
});

migrates('keeps a wrapper that calls the decorator with two arguments', {
  on: 'nest11',
  source: COMPOSED.replace(
    "() => applyDecorators(Inject('url'))",
    "() => (target: object, key?: string) => Inject('url')(target, key as string)",
  ),
  values: { url: "'u'" },
  keeps: { 'Orders.url': 'unsupported-decorator' },
});

migrates('keeps a field that has another decorator', {
  on: 'nest11',
  source: `
    const Traced = (): PropertyDecorator => (_target, key) => console.log('traced', key);

    @Injectable()
    export class Orders {
      @Traced() @Inject(Db) db!: Db;
      @Inject(Clock) clock!: Clock;
    }`,
  converts: 'Orders.clock',
  keeps: { 'Orders.db': 'unsupported-decorator' },
});

migrates('leaves a decorator of the same name from elsewhere alone', {
  on: 'nest11',
  verbatim: ['app.ts'],
  source: `
    import { Inject as Wire, Injectable } from '@nestjs/common';
    import { Db } from './services';

    const Inject = (value: number) => (target: any, key: string) => void (target[key] = value);

    @Injectable()
    export class Orders {
      @Inject(3) limit!: number;
      @Wire(Db) db!: Db;
    }`,
  converts: 'Orders.db',
});

migrates('moves request-scoped and transient dependencies', {
  on: NEST,
  source: `
    @Injectable({ scope: Scope.TRANSIENT })
    export class Logger {}

    @Injectable({ scope: Scope.REQUEST })
    export class Session {}

    @Injectable()
    export class Orders {
      @Inject(Logger) first!: Logger;
      @Inject(Logger) second!: Logger;
      @Inject(Session) session!: Session;
    }`,
  converts: 'Orders.first Orders.second Orders.session',
});

migrates('has its members by the time of onModuleInit, in the same order', {
  on: NEST,
  source: `
    @Injectable()
    export class Pool {
      onModuleInit() {
        console.log('pool');
      }
    }

    @Injectable()
    export class Orders implements OnModuleInit {
      @Inject(Pool) pool!: Pool;

      onModuleInit() {
        console.log('orders', this.pool);
      }
    }`,
  converts: 'Orders.pool',
});

migrates('moves the fields of controllers, modules and providers of every kind', {
  on: NEST,
  files: {
    'main.ts': `
      const URL = Symbol('url');

      @Injectable()
      class SmtpSender {
        @Inject(URL) url!: string;
      }

      @Controller()
      class MailController {
        @Inject('sender') sender!: SmtpSender;
        @Inject('alias') alias!: SmtpSender;
      }

      @Module({
        controllers: [MailController],
        providers: [
          { provide: URL, useFactory: async () => 'smtp://' },
          { provide: 'sender', useClass: SmtpSender },
          { provide: 'alias', useExisting: 'sender' },
        ],
      })
      class App {
        @Inject(URL) url!: string;
      }

      export async function main() {
        const app = await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });
        return [app.get(MailController), app.get(App)];
      }`,
  },
  converts: 'SmtpSender.url MailController.sender MailController.alias App.url',
});

migrates('keeps the members of a guard that is passed as an instance', {
  on: 'nest11',
  source: `
    import { UseGuards } from '@nestjs/common';

    @Injectable()
    export class Guard {
      @Inject(Db) db!: Db;
      canActivate = () => true;
    }

    @UseGuards(new Guard())
    @Injectable()
    export class Orders {}`,
  keeps: { 'Guard.db': 'manual-construction' },
});

migrates('writes a token where @Dependencies replaces the types of the parameters', {
  on: 'nest11',
  source: `
    import { Dependencies } from '@nestjs/common';

    @Dependencies(Clock)
    @Injectable()
    export class Orders {
      @Inject() db!: Db;

      constructor(readonly clock: unknown) {}
    }`,
  prints: ['clock: Clock#', 'db: Db#'],
  converts: 'Orders.db',
});

migrates('keeps the members of a class that a decorator replaces with a function', {
  on: 'nest11',
  source: `
    function Timed<T extends new (...args: any[]) => object>(Target: T) {
      const Wrapped = function () {
        return new Target();
      };
      Wrapped.prototype = Target.prototype;
      for (const key of Reflect.getMetadataKeys(Target)) Reflect.defineMetadata(key, Reflect.getMetadata(key, Target), Wrapped);
      return Wrapped as unknown as T;
    }

    @Timed
    @Injectable()
    export class Orders {
      @Inject(Db) db!: Db;
    }`,
  prints: 'db: Db#',
  keeps: { 'Orders.db': 'mixin' },
});

migrates('keeps a cycle that forwardRef holds together, and names its path', {
  on: NEST,
  files: {
    'users.ts': `
      import { Orders } from './orders';

      @Injectable()
      export class Users {
        @Inject(forwardRef(() => Orders)) orders!: Readonly<Orders>;
        @Inject(Db) db!: Db;
      }`,
    'orders.ts': `
      import { Users } from './users';

      @Injectable()
      export class Orders {
        @Inject(forwardRef(() => Users)) users!: Readonly<Users>;
      }`,
  },
  converts: 'Users.db',
  keeps: { 'Users.orders': 'cycle', 'Orders.users': 'cycle' },
  check: ({ plan }) =>
    expect(plan.members.find(({ member }) => member === 'orders').message).toMatch(
      /^Users -> Orders -> Users\. Extract/,
    ),
});

migrates('keeps a field whose token an import cycle leaves undefined', {
  on: 'nest11',
  files: {
    'tokens.ts': `
      import { Orders } from './orders';

      export const STORE = 'store';
      export const consumers = [Orders];`,
    'orders.ts': `
      import { STORE } from './tokens';

      @Injectable()
      export class Orders {
        @Inject(STORE) db!: Db;
      }`,
    'main.ts': `
      import { STORE, consumers } from './tokens';

      @Module({ providers: [Db, { provide: STORE, useValue: 'store' }, ...consumers] })
      class App {}

      export const main = async () =>
        (await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false })).get(consumers[0]);`,
  },
  prints: 'db: Db#',
  keeps: { 'Orders.db': 'import-cycle' },
});

migrates('keeps a field that is injected by an erased type', {
  on: 'nest11',
  source: `
    interface Audit {}

    @Injectable()
    export class Orders {
      @Optional() @Inject() audit?: Audit;
    }`,
  keeps: { 'Orders.audit': 'unsupported-member' },
});

migrates('moves a field of an ES module with class fields', {
  on: 'nest12',
  type: 'module',
  compilerOptions: { useDefineForClassFields: true, verbatimModuleSyntax: true },
  source: `
    @Injectable()
    export class Orders {
      @Inject() db!: Db;
      find = () => this.db.kind;
    }`,
  converts: 'Orders.db',
});

migrates('keeps the members that an arrow field of a forwardRef consumer never sees', {
  on: ['nest10', 'nest12'],
  source: `
    @Injectable()
    export class Orders {
      @Inject(forwardRef(() => Db)) db!: Db;
      @Inject(Clock) clock!: Clock;
      run = () => [this.db, this.clock];
    }`,
  prints: '[undefined, undefined]',
  keeps: { 'Orders.db': 'read-before-injection', 'Orders.clock': 'read-before-injection' },
});

migrates('moves INQUIRER and REQUEST', {
  on: ['nest10', 'nest12'],
  source: `
    import { INQUIRER, REQUEST } from '@nestjs/core';

    @Injectable({ scope: Scope.TRANSIENT })
    export class Logger {
      @Inject(INQUIRER) parent!: object;
      name() { return this.parent?.constructor?.name; }
      run() {}
    }

    @Injectable()
    export class Orders {
      @Inject(Logger) logger!: Logger;
      run() { return this.logger.name(); }
    }

    @Injectable({ scope: Scope.REQUEST })
    export class Session {
      @Inject(REQUEST) request: object = { none: true };
    }`,
  converts: 'Logger.parent Orders.logger Session.request',
});

migrates('moves the members of a class that ModuleRef creates', {
  on: 'nest11',
  files: {
    'main.ts': `
      @Injectable()
      class Orders {
        @Inject(Db) db!: Db;
      }

      @Injectable()
      class Maker {
        constructor(private ref: ModuleRef) {}
        make() { return this.ref.create(Orders); }
      }

      @Module({ providers: [Db, Maker] })
      class App {}

      export const main = async () => (await NestFactory.createApplicationContext(App, { logger: false })).get(Maker).make();`,
  },
  prints: 'db: Db#',
  converts: 'Orders.db',
});

migrates('keeps every member of a cycle that has forwardRef on one edge only', {
  on: 'nest12',
  source: `
    @Injectable()
    export class Tree {
      @Inject(Db) db!: Db;
      @Inject(forwardRef(() => Branch)) child!: unknown;
    }

    @Injectable()
    export class Branch extends Tree {
      @Inject('leaf') override child!: unknown;

      constructor(@Inject(Tree) readonly left: object, @Inject(Tree) readonly right: object) {
        super();
      }
    }`,
  values: { leaf: "'leaf'" },
  keeps: { 'Tree.db': 'cycle', 'Tree.child': 'cycle', 'Branch.child': 'cycle' },
});

migrates("knows that an undecorated constructor goes by its base's optional flags", {
  on: 'nest12',
  source: `
    @Injectable()
    export class Base {
      constructor(readonly db: Db, @Optional() @Inject('absent') readonly extra = 'default') {}
    }

    export class Fixed extends Base {
      @Inject(Mailer) mailer!: Mailer;

      constructor() {
        super(null!, 'fixed');
      }
    }`,
  keeps: { 'Fixed.mailer': 'inheritance' },
});

migrates('leaves a parameter unfilled that falls in a gap between inherited tokens', {
  on: 'nest10',
  source: `
    @Injectable()
    export class Base {
      constructor(readonly db: Db, @Inject('url') readonly url: string) {}
    }

    @Injectable()
    export class Fixed extends Base {
      @Inject('url') mirror!: string;

      constructor() {
        super(null!, 'fixed');
      }
    }

    export class Leaf extends Fixed {
      constructor(readonly mailer: Mailer) {
        super();
      }
    }`,
  values: { url: "'db://'" },
  keeps: { 'Fixed.mirror': 'inheritance' },
});

migrates("finds an order in which no required parameter meets a base's optional flag", {
  on: ['nest10', 'nest11'],
  source: `
    @Injectable()
    export class Base {
      @Inject(Db) db!: Db;
      @Optional() @Inject('absent') level = 'info';

      constructor(@Optional() @Inject('absent') readonly label?: string) {}
    }

    @Injectable()
    export class Leaf extends Base {
      constructor(@Inject(Mailer) readonly mailer: Mailer, @Optional() @Inject('absent') label: string) {
        super(label);
      }
    }`,
  converts: 'Base.db Base.level',
});

const wrapping = (token) => ({
  on: 'nest11',
  source: COMPOSED.replace(
    "() => applyDecorators(Inject('url'))",
    `() => (target: object, key?: string, index?: number) => Inject(${token})(target, key, index!)`,
  ),
  values: { url: "'u'" },
});

migrates('moves a wrapper that only hands its place on', { ...wrapping("'url'"), converts: 'Orders.url' });

migrates("keeps a wrapper that takes the member's name for the token", {
  ...wrapping('String(key)'),
  keeps: { 'Orders.url': 'unsupported-decorator' },
});

migrates('passes over a decorator that wraps a method and injects another member', {
  on: 'nest11',
  source: `
    const Timed = () => (target: any, _key: string, descriptor: PropertyDescriptor) => {
      Inject(Clock)(target, 'timer');
      return descriptor;
    };
    @Injectable()
    class Orders {
      @Inject(Clock) clock!: Clock;
      @Timed() list() {}
    }`,
  converts: 'Orders.clock',
});

migrates('guards a default against null from a provider whose token is computed', {
  on: 'nest11',
  files: {
    'main.ts': `
      @Injectable()
      class Cache {
        @Optional() @Inject('ttl') ttl: number = 60;
      }

      const settings = Object.entries({ ttl: null }).map(([provide, useValue]) => ({ provide, useValue }));
      @Module({ providers: [Cache, ...settings] })
      class App {}
      export const main = async () => (await NestFactory.createApplicationContext(App, { logger: false })).get(Cache);`,
  },
  prints: 'ttl: 60',
  converts: 'Cache.ttl',
});

migrates("puts an optional member at the index that a base's constructor makes optional", {
  on: 'nest11',
  source: `
    @Injectable()
    export class Top {
      constructor(@Optional() @Inject('absent') readonly label: unknown) {}
    }

    @Injectable()
    export abstract class Middle extends Top {
      @Inject(Clock) clock!: unknown;
      @Optional() @Inject() db?: Db;
      constructor() {
        super('fixed');
      }
    }

    @Injectable()
    export class Leaf extends Middle {}`,
  converts: 'Middle.clock Middle.db',
});
