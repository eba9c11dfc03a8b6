// Each program is checked, with its packages installed and without, and started on the real packages.
import { createRequire } from 'node:module';
import ts from 'typescript';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WITH_MODULES } from '../../harness/containers';
import { Workspace } from '../../harness/workspace';
import { check } from '../../rules/eslint';
import { layOut } from '../../rules/projects';

const compilerOptions = {
  target: 'ES2022',
  module: 'commonjs',
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  useDefineForClassFields: false,
};

interface Program {
  /** What `Shop`'s constructor takes. */
  asks?: string;
  /** The imports of `ShopModule`, of `AppModule`, and of `Shared`, which `ShopModule` imports. */
  shop?: string;
  app?: string;
  shared?: string;
  sharedExports?: string;
  providers?: string;
}

function source(
  header: string,
  { asks = '', shop = '', app = '', shared = '', sharedExports = '', providers = '' }: Program,
) {
  return `
    import { Global, Inject, Injectable, Logger, Module } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    @Injectable() export class Secrets {}
    @Module({ providers: [Secrets], exports: [Secrets] }) export class SecretsModule {}
    ${header}
    @Module({ imports: [${shared}], exports: [${sharedExports}] }) export class Shared {}
    @Injectable() export class Shop { constructor(${asks}) {} }
    @Module({ imports: [Shared, ${shop}], providers: [Shop, ${providers}] }) export class ShopModule {}
    @Module({ imports: [ShopModule, ${app}] }) export class AppModule {}
    export const start = (options) => NestFactory.createApplicationContext(AppModule, options);`;
}

function findings(root: string): string[] {
  return check(root, 'wiring').files.flatMap(({ messages }) =>
    messages.filter(({ severity }) => severity === 2).map(({ message }) => message),
  );
}

const uninstalled = (text: string, files = {}) =>
  findings(layOut('nest11', { files: { 'main.ts': text, ...files }, manifest: { dependencies: WITH_MODULES } }));

/** A preview resolves every dependency and builds nothing, so it needs no server. */
async function outcome(text: string, preview: boolean) {
  const workspace = new Workspace('nest-modules', {
    'package.json': JSON.stringify({ private: true, dependencies: WITH_MODULES }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'main.ts': text,
  });
  onTestFinished(() => workspace.remove());
  const found = findings(workspace.root);
  workspace.write({ 'main.js': ts.transpileModule(text, { compilerOptions }).outputText });
  try {
    const { start } = createRequire(workspace.pathOf('main.js'))('./main.js');
    await (await start({ logger: false, abortOnError: false, preview })).close();
    return { found };
  } catch (error) {
    return { found, error: error.message };
  }
}

/** Each row is a program that fails, the repair that its finding names, and what that repair changes. */
function repairs(name: string, header: string, rows: [Program, string, Program][], { preview = false } = {}) {
  describe(name, () => {
    test.for(rows.map(([broken, advice, repair]) => ({ broken, advice, repair })))(
      '$advice',
      async ({ broken, advice, repair }) => {
        const [before, after] = [broken, { ...broken, ...repair }].map((program) => source(header, program));
        const { found, error } = await outcome(before, preview);
        expect(error).toContain("can't resolve dependencies");
        expect(found).toEqual([expect.stringContaining(advice)]);
        expect(uninstalled(before)).toEqual(found);
        expect(await outcome(after, preview)).toEqual({ found: [] });
        expect(uninstalled(after)).toEqual([]);
      },
    );
  });
}

const TYPEORM = `
  import { InjectDataSource, InjectEntityManager, InjectRepository, TypeOrmModule, getRepositoryToken } from '@nestjs/typeorm';
  import { DataSource, EntityManager, Repository } from 'typeorm';
  class Book {}
  class Loan {}
  class Shelves extends Repository<Book> {}
  @Module({ imports: [TypeOrmModule.forRoot({ type: 'sqljs' })] }) class Database {}`;
const BOOKS = '@InjectRepository(Book) books: Repository<Book>';
const ARCHIVE = "TypeOrmModule.forRoot({ type: 'sqljs', name: 'archive' })";

// prettier-ignore
repairs('@nestjs/typeorm', TYPEORM, [
  [{ asks: BOOKS, app: 'Database', shop: 'TypeOrmModule.forFeature([Loan])' },
    'Add Book to the list of TypeOrmModule.forFeature() in ShopModule', { shop: 'TypeOrmModule.forFeature([Loan, Book])' }],
  [{ asks: '@Inject(getRepositoryToken(Book)) books: object', app: 'Database', shared: 'TypeOrmModule.forFeature([Book])' },
    'Add TypeOrmModule.forFeature([Book]) to the imports of ShopModule', { sharedExports: 'TypeOrmModule' }],
  [{ asks: "@InjectRepository(Book, 'archive') books: object", app: `Database, ${ARCHIVE}`, shop: 'TypeOrmModule.forFeature([Book])' },
    "Add TypeOrmModule.forFeature([Book], 'archive') to", { shop: "TypeOrmModule.forFeature([Book], 'archive')" }],
  [{ asks: '@InjectRepository(Shelves) shelves: Shelves', app: 'Database' },
    'Add TypeOrmModule.forFeature([Shelves]) to', { shop: 'TypeOrmModule.forFeature([Shelves])' }],
  [{ asks: 'books: Repository<Book>', app: 'Database', shop: 'TypeOrmModule.forFeature([Book])' },
    'Name its entity with @InjectRepository()', { asks: `${BOOKS}, source: DataSource, manager: EntityManager` }],
  [{ asks: BOOKS, shop: 'TypeOrmModule.forFeature([Book])' },
    'Add Database to the imports of AppModule', { app: 'Database' }],
  [{ asks: "@InjectEntityManager('archive') manager: EntityManager", app: 'Database' },
    "Add TypeOrmModule.forRoot({ name: 'archive', ... }) to the imports of the root module", { app: ARCHIVE }],
]);

const CONFIG = `
  import { ConfigModule, ConfigService, registerAs } from '@nestjs/config';
  import { HttpModule, HttpService } from '@nestjs/axios';
  import { JwtModule, JwtService } from '@nestjs/jwt';
  const mail = registerAs('mail', () => ({}));
  @Injectable() class JwtOptions { constructor(secrets: Secrets) {} createJwtOptions() { return {}; } }`;
const factory = (more: string) => `HttpModule.registerAsync({ useFactory: () => ({}), ${more} })`;

// prettier-ignore
repairs('@nestjs/config, axios and jwt', CONFIG, [
  [{ asks: 'config: ConfigService', app: 'ConfigModule.forRoot()' },
    'Add ConfigModule to the imports of ShopModule', { shop: 'ConfigModule' }],
  [{ asks: '@Inject(mail.KEY) mail: object', app: 'ConfigModule.forRoot({ isGlobal: true })' },
    'Add ConfigModule.forFeature(mail) to the imports of ShopModule', { shop: 'ConfigModule.forFeature(mail)' }],
  [{ asks: 'http: HttpService', shared: 'HttpModule' }, 'Add HttpModule to the imports of ShopModule', { shop: 'HttpModule' }],
  [{ asks: 'jwt: JwtService', app: 'JwtModule.register({})' },
    'Give JwtModule the option global: true in AppModule', { app: 'JwtModule.register({ global: true })' }],
  [{ asks: 'jwt: JwtService', shared: 'JwtModule.register({})' },
    'Add JwtModule to the exports of Shared.', { sharedExports: 'JwtModule' }],
  [{ shop: `ConfigModule, ${factory('inject: [ConfigService]')}` },
    'Add ConfigModule to the imports of HttpModule.registerAsync()', { shop: factory('inject: [ConfigService], imports: [ConfigModule]') }],
  [{ shop: 'SecretsModule, JwtModule.registerAsync({ useClass: JwtOptions })' },
    'Add SecretsModule to the imports of JwtModule.registerAsync()', { shop: 'JwtModule.registerAsync({ useClass: JwtOptions, imports: [SecretsModule] })' }],
  [{ shop: 'JwtModule.registerAsync({ useExisting: JwtOptions })' },
    'Nothing provides JwtOptions', { shop: 'JwtModule.registerAsync({ useExisting: JwtOptions, extraProviders: [JwtOptions, Secrets] })' }],
]);

const SERVICES = `
  import { CACHE_MANAGER, CacheModule } from '@nestjs/cache-manager';
  import { DiscoveryModule, DiscoveryService, ModuleRef, Reflector } from '@nestjs/core';
  import { CommandBus, CqrsModule } from '@nestjs/cqrs';
  import { EventEmitterModule } from '@nestjs/event-emitter';
  import { ClientsModule } from '@nestjs/microservices';
  import { AuthModuleOptions, PassportModule } from '@nestjs/passport';
  import { ScheduleModule, SchedulerRegistry } from '@nestjs/schedule';
  import { HealthCheckService, TerminusModule } from '@nestjs/terminus';
  import { InjectThrottlerStorage, ThrottlerModule } from '@nestjs/throttler';
  import { EventEmitter2 } from 'eventemitter2';`;

// prettier-ignore
repairs('packages of services', SERVICES, [
  [{ asks: '@Inject(CACHE_MANAGER) cache: object', app: 'CacheModule.register()' },
    'Give CacheModule the option isGlobal: true', { app: 'CacheModule.register({ isGlobal: true })', asks: "@Inject('CACHE_MANAGER') cache: object" }],
  [{ asks: 'bus: CommandBus', app: 'CqrsModule' }, 'Add CqrsModule to the imports of ShopModule', { app: 'CqrsModule.forRoot()' }],
  [{ asks: 'events: EventEmitter2' }, 'Add EventEmitterModule.forRoot() to', { app: 'EventEmitterModule.forRoot()' }],
  [{ asks: 'jobs: SchedulerRegistry' }, 'Add ScheduleModule.forRoot() to', { app: 'ScheduleModule.forRoot()' }],
  [{ asks: 'health: HealthCheckService', app: 'TerminusModule' }, 'Add TerminusModule to', { shop: 'TerminusModule' }],
  [{ asks: '@InjectThrottlerStorage() storage: object' }, 'Add ThrottlerModule.forRoot(...) to', { app: 'ThrottlerModule.forRoot([])' }],
  [{ asks: 'options: AuthModuleOptions', shop: 'PassportModule' }, 'Add PassportModule.register(...) to', { shop: 'PassportModule.register({})' }],
  [{ asks: "@Inject('STOCK') stock: object", app: "ClientsModule.register([{ name: 'STOCK' }])" },
    'Give ClientsModule the option isGlobal: true', { app: "ClientsModule.register({ clients: [{ name: 'STOCK' }], isGlobal: true })" }],
  [{ asks: 'discovery: DiscoveryService, ref: ModuleRef, reflector: Reflector' }, 'Add DiscoveryModule to', { shop: 'DiscoveryModule' }],
  [{ asks: 'logger: Logger' }, 'list it among the providers', { providers: 'Logger' }],
]);

const ENHANCERS = `import { Controller, UseGuards, UseInterceptors } from '@nestjs/common';
  import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
  import { ThrottlerGuard, ThrottlerModule } from '@nestjs/throttler';
  @Injectable() class ByUser extends ThrottlerGuard {}
  @Injectable() class Fixed extends ThrottlerGuard { constructor() { super([], null, null); } }
  @Injectable() class Own extends ThrottlerGuard { constructor(@Inject('own') a: any, @Inject('own') b: any) { super(a, b, null); } }
  @Controller() @UseInterceptors(CacheInterceptor) class Pages {}
  @Module({ controllers: [Pages] }) class PagesModule {}`;

// prettier-ignore
repairs("packages' guards and interceptors", ENHANCERS, [
  [{ providers: "{ provide: 'APP_GUARD', useClass: ThrottlerGuard }" }, 'Add ThrottlerModule.forRoot(...) to', { app: 'ThrottlerModule.forRoot([])' }],
  [{ providers: 'ByUser' }, 'cannot see THROTTLER_OPTIONS', { app: 'ThrottlerModule.forRoot([])' }],
  [{ providers: 'Fixed' }, 'cannot see THROTTLER_OPTIONS', { providers: "Own, { provide: 'own', useValue: [] }" }],
  [{ app: 'PagesModule' }, 'PagesModule cannot see CACHE_MANAGER', { app: 'PagesModule, CacheModule.register({ isGlobal: true })' }],
], { preview: true });

test('the CacheModule of Nest 9 provides its cache and nothing else', () => {
  const header =
    "import { CACHE_MANAGER, CacheModule } from '@nestjs/common'; import { CommandBus } from '@nestjs/cqrs';";
  const asks = '@Inject(CACHE_MANAGER) cache: object, bus: CommandBus';
  expect(uninstalled(source(header, { asks, shop: 'CacheModule.register()' }))).toEqual([
    expect.stringContaining('Add CqrsModule to'),
  ]);
});

const MONGOOSE = "import { InjectConnection, InjectModel, MongooseModule } from '@nestjs/mongoose'; class Book {}";
const MONGO = "MongooseModule.forRoot('')";

// prettier-ignore
repairs('@nestjs/mongoose', MONGOOSE, [
  [{ asks: '@InjectModel(Book.name) books: object, @InjectConnection() db: object', app: MONGO },
    "Add MongooseModule.forFeature([{ name: 'Book', schema: ... }]) to", { shop: "MongooseModule.forFeature([{ name: 'Item', discriminators: [{ name: 'Book' }] }])" }],
  [{ asks: "@InjectModel('Book', 'old') books: object", app: MONGO, shop: "MongooseModule.forFeatureAsync([{ name: 'Book', useFactory: () => ({}) }], 'old')" },
    "Add MongooseModule.forRoot(..., { connectionName: 'old' }) to", { app: "MongooseModule.forRoot('', { connectionName: 'old' })" }],
], { preview: true });

// prettier-ignore
repairs('@nestjs/sequelize', "import { InjectModel, SequelizeModule } from '@nestjs/sequelize'; import { Sequelize } from 'sequelize-typescript'; class Book {}", [
  [{ asks: '@InjectModel(Book) books: object, db: Sequelize', app: 'SequelizeModule.forRoot({})' },
    'Add SequelizeModule.forFeature([Book]) to', { shop: 'SequelizeModule.forFeature([Book])' }],
  [{ asks: "@InjectModel(Book, 'old') books: object", shop: "SequelizeModule.forFeature([Book], 'old')" },
    "Add SequelizeModule.forRoot({ name: 'old', ... }) to", { app: "SequelizeModule.forRoot({ name: 'old' })" }],
], { preview: true });

const MIKRO_ORM = `
  import { InjectRepository, MikroOrmModule } from '@mikro-orm/nestjs';
  import { MikroORM } from '@mikro-orm/core';
  import { EntityManager, PostgreSqlDriver } from '@mikro-orm/postgresql';
  class Book {}`;
const POSTGRES = 'MikroOrmModule.forRoot({ driver: PostgreSqlDriver })';

// prettier-ignore
repairs('@mikro-orm/nestjs', MIKRO_ORM, [
  [{ asks: '@InjectRepository(Book) books: object', app: POSTGRES },
    'Add MikroOrmModule.forFeature([Book]) to', { shop: 'MikroOrmModule.forFeature({ entities: [Book] })' }],
  [{ asks: 'orm: MikroORM' }, 'Add MikroOrmModule.forRoot(...) to', { app: POSTGRES, asks: 'orm: MikroORM, manager: EntityManager' }],
], { preview: true });

// prettier-ignore
for (const name of ['bull', 'bullmq'])
  repairs(`@nestjs/${name}`, `import { BullModule, InjectQueue } from '@nestjs/${name}';`, [
    [{ asks: "@InjectQueue('mail') queue: object", app: "BullModule.registerQueue({ name: 'mail' })" },
      "Add BullModule.registerQueue({ name: 'mail' }) to", { shop: "BullModule.registerQueue({ name: 'sms' }, { name: 'mail' })" }],
  ], { preview: true });

// prettier-ignore
repairs('flows of @nestjs/bullmq', "import { BullModule, InjectFlowProducer } from '@nestjs/bullmq';", [
  [{ asks: "@InjectFlowProducer('orders') flow: object" },
    "Add BullModule.registerFlowProducer({ name: 'orders' }) to", { shop: "BullModule.registerFlowProducer({ name: 'orders' })" }],
], { preview: true });

test('a module that is global only in another application', () => {
  const seeds = `@Module({ imports: [ConfigModule.forRoot({ isGlobal: true })] }) class Seeds {}
    export const seed = () => NestFactory.create(Seeds);`;
  expect(uninstalled(source(CONFIG + seeds, { asks: 'config: ConfigService', app: 'ConfigModule.forRoot()' }))).toEqual(
    [expect.stringContaining('Add ConfigModule to the imports of ShopModule')],
  );
});

describe('what cannot be told silences only what it could affect', () => {
  const header = `${TYPEORM}${CONFIG}
    import { Crud } from 'some-crud';
    import { MulterModule } from '@nestjs/platform-express';
    import { ServeStaticModule } from '@nestjs/serve-static';
    declare const unknown: any;`;
  const asks = `${BOOKS}, config: ConfigService, jwt: JwtService`;
  const lock = (dependencies: object) => ({
    'package-lock.json': JSON.stringify({ packages: { 'node_modules/some-crud': { dependencies } } }),
  });
  const ALL = 'BookRepository ConfigService JwtService';

  test.for<[string, Program, string, object?]>([
    ['computed options', { app: 'ConfigModule.forRoot(unknown)' }, 'BookRepository JwtService'],
    ['a computed option that is another', { app: 'ConfigModule.forRoot({ envFilePath: unknown })' }, ALL],
    ['computed entities', { app: 'Database', shop: 'TypeOrmModule.forFeature(unknown)' }, 'ConfigService JwtService'],
    ['computed entities elsewhere', { app: 'Database, TypeOrmModule.forFeature(unknown)' }, ALL],
    ['a module that is spread', { app: '{ ...JwtModule.register({}), global: true }' }, 'BookRepository ConfigService'],
    [
      'a provider for a computed token',
      { providers: '{ provide: getRepositoryToken(Book), useValue: {} }' },
      'ConfigService JwtService',
    ],
    ['a package that is not installed', { app: 'Crud.forRoot()' }, 'BookRepository'],
    ['a package that is handed the entity', { shop: 'Crud.forFeature([Book])' }, ''],
    [
      'a package whose dependencies are locked',
      { app: 'Crud.forRoot()' },
      'BookRepository JwtService',
      lock({ '@nestjs/config': '4' }),
    ],
    [
      'a package whose peers pnpm has locked',
      { app: 'Crud.forRoot()' },
      'BookRepository JwtService',
      {
        'pnpm-lock.yaml': [
          "packages:\n\n  some-crud@1.0.0:\n    peerDependencies:\n      '@nestjs/config': ^4.0.0\n",
          "  some-crud-auth@1.0.0:\n    peerDependencies:\n      '@nestjs/jwt': ^11.0.0\n",
          'snapshots:\n\n  some-crud@1.0.0(@nestjs/config@4.0.0): {}\n',
        ].join('\n'),
      },
    ],
    ['well-known packages', { app: 'ServeStaticModule.forRoot(), MulterModule' }, ALL],
    [
      "another package's async options",
      { app: 'ServeStaticModule.forRootAsync({ useFactory: () => [], inject: [Secrets] })' },
      `${ALL} Secrets`,
    ],
  ])('%s', ([, program, expected, files]) => {
    const found = uninstalled(source(header, { asks, ...program }), files);
    expect(found.map((message) => /cannot see '?(\w+)/.exec(message)?.[1] ?? message).join(' ')).toBe(expected);
  });
});

test("a testing module lacks a package's constant, unless a stub spells it", () => {
  const spec = (stub: string) => ({
    'shop.spec.ts': `import { Test } from '@nestjs/testing'; import { CACHE_MANAGER } from '@nestjs/cache-manager';
      import { Shop } from './main';
      it('builds', async () => { await Test.createTestingModule({ providers: [Shop, ${stub}] }).compile(); });`,
  });
  const text = source(SERVICES, { asks: '@Inject(CACHE_MANAGER) cache: object', shop: 'CacheModule.register()' });
  expect(uninstalled(text, spec(''))).toEqual([expect.stringContaining('The testing module lacks CACHE_MANAGER')]);
  for (const token of ['CACHE_MANAGER', "'CACHE_MANAGER'"])
    expect(uninstalled(text, spec(`{ provide: ${token}, useValue: {} }`))).toEqual([]);
});
