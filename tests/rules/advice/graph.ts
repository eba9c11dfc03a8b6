import { RUN, TAKES_DB, inversifyApp, nestApp, ofRule, shop } from './programs';

const SCOPED = "@Injectable({ scope: Scope.REQUEST }) class Caller { kind = 'db'; }";
const TAKES_CALLER = 'constructor(readonly caller: Caller) {}';
const ON_USE = 'constructor(readonly moduleRef: ModuleRef) {} caller() { return this.moduleRef.resolve(Caller); }';
const LIFTED = { id: 'lifted', on: 'nest11.2', says: 'get Caller with ModuleRef.resolve()' };
const HOOK = "onModuleInit() { console.log('db'); }";

/** Each use must see another basket. */
const BASKET = 'let count = 0; class Basket { id = ++count; }';
const USES = "async run() { return (await this.basket).id === (await this.basket).id ? 'shared' : 'db'; }";
const CALLS = [
  ['this.basket)', 'this.basket())'],
  ['this.basket)', 'this.basket())'],
];

const cycle = (
  token,
) => `@Injectable() export class Till { constructor(@Inject(${token('Shop')}) readonly shop: any) { void arguments[0]; } }
  ${shop(`constructor(readonly db: Db, @Inject(${token('Till')}) till: any) { void till; }`)}`;

const CAPTIVE = ofRule('no-captive-dependency', [
  {
    ...LIFTED,
    source: `${SCOPED} @Injectable() class Shop { ${TAKES_CALLER} ${HOOK} } ${nestApp('providers: [Caller, Shop]', '0')}`,
    repair: [
      [TAKES_CALLER, ON_USE],
      [HOOK, 'async onModuleInit() { console.log((await this.caller()).kind); }'],
    ],
  },
  {
    ...LIFTED,
    prints: "'sweep'",
    source: `import { Cron, ScheduleModule, SchedulerRegistry } from '@nestjs/schedule';
      ${SCOPED} @Injectable() class Shop { ${TAKES_CALLER} @Cron('0 3 * * *', { name: 'sweep' }) sweep() {} }
      ${nestApp('imports: [ScheduleModule.forRoot()], providers: [Caller, Shop]', '[...app.get(SchedulerRegistry).getCronJobs().keys()]')}`,
    repair: [[TAKES_CALLER, ON_USE]],
  },
  {
    ...LIFTED,
    prints: "'badge'",
    source: `import { PassportStrategy } from '@nestjs/passport'; class Plain { name = 'badge'; }
      ${SCOPED} @Injectable() class Shop extends PassportStrategy(Plain) { constructor(caller: Caller) { super(); } }
      ${nestApp('providers: [Caller, Shop]', "Object.keys(require('passport')._strategies)")}`,
    repair: [['caller: Caller', 'moduleRef: ModuleRef']],
  },
  {
    id: 'scoped',
    on: 'nest11',
    says: 'Move that work to a singleton',
    source: `@Injectable({ scope: Scope.REQUEST }) class Shop { ${HOOK} } ${nestApp('providers: [Shop]', '0')}`,
    repair: [
      [`${HOOK} }`, `} @Injectable() class Start { ${HOOK} }`],
      ['[Shop]', '[Shop, Start]'],
    ],
  },
  {
    id: 'kept',
    on: 'inversify7',
    says: 'Inject a factory (toFactory)',
    source: `${BASKET} @Injectable() class Shop { @Inject(Basket) basket: any; ${USES} }
      ${inversifyApp('container.bind(Basket).toSelf().inTransientScope(); container.bind(Shop).toSelf().inSingletonScope(); /**/')}`,
    repair: [
      ...CALLS,
      ['@Inject(Basket)', "@Inject('make')"],
      ['/**/', "container.bind('make').toFactory((context) => () => context.get(Basket));"],
    ],
  },
  {
    id: 'kept',
    on: 'loopback',
    says: 'Use @inject.getter() with a function type',
    source: `${BASKET} class Shop { @inject('basket') basket: any; ${USES} }
      export function main() {
        const app = new Context();
        app.bind('basket').toClass(Basket).inScope(BindingScope.TRANSIENT);
        app.bind('shop').toClass(Shop).inScope(BindingScope.SINGLETON);
        return app.getSync<Shop>('shop').run();
      }`,
    repair: [...CALLS, ['@inject(', '@inject.getter('], ['basket: any', 'basket: () => Promise<Basket>']],
  },
  {
    id: 'kept',
    on: 'typedi',
    says: 'Inject a factory function',
    source: `${BASKET.replace('class', '@Service({ transient: true }) class')}
      /**/ @Service() export class Shop { @Inject(Basket) basket: any; ${USES} }`,
    repair: [
      ...CALLS,
      ['@Inject(Basket)', "@Inject('make')"],
      ['/**/', "Container.set('make', () => Container.get(Basket));"],
    ],
  },
  {
    id: 'refused',
    on: 'midway3',
    says: 'give both the same @Scope()',
    source: `@Singleton() export class Shop { @Inject() db: Db; ${RUN} }`,
    repair: [['@Singleton()', '@Provide()']],
  },
]);

const CIRCULAR = ofRule('no-circular-dependency', [
  {
    id: 'unbroken',
    on: 'nest11',
    options: { onlyFatal: true },
    says: 'Use forwardRef at each of these steps',
    source:
      cycle((name) => `'${name}'`) +
      nestApp(
        "providers: [Db, { provide: 'Shop', useClass: Shop }, { provide: 'Till', useClass: Till }]",
        "app.get('Shop').run()",
      ),
    repair: ['Shop', 'Till'].map((name) => [`@Inject('${name}')`, `@Inject(forwardRef(() => '${name}'))`]),
  },
  {
    id: 'fragile',
    on: 'nest11',
    says: 'Move what they share into a third provider',
    works: true,
    source: cycle((name) => `forwardRef(() => ${name})`),
    repair: [['@Inject(forwardRef(() => Shop)) readonly shop: any', 'readonly db: Db']],
  },
  {
    id: 'fails',
    on: 'inversify7',
    says: 'inject a factory on one side',
    source:
      cycle((name) => `'${name}'`) +
      inversifyApp(
        "container.bind(Db).toSelf(); container.bind('Shop').to(Shop); container.bind('Till').to(Till); /**/",
        "container.get<Shop>('Shop').run()",
      ),
    repair: [
      ["@Inject('Shop')", "@Inject('make')"],
      ['/**/', "container.bind('make').toFactory((context) => () => context.get('Shop'));"],
    ],
  },
  {
    id: 'fails',
    on: 'tsyringe',
    says: '@inject(delay(() => ...)) on one side',
    source: `${cycle((name) => `'${name}'`)} container.register('Shop', { useClass: Shop }); container.register('Till', { useClass: Till });`,
    repair: [["@Inject('Shop')", '@Inject(delay(() => Shop))']],
  },
]);

const EARLY = ofRule('no-use-before-injection', [
  {
    id: 'early',
    on: 'nest11',
    says: 'Take it as a constructor parameter',
    source: shop('@Inject(Db) db: Db; constructor() { this.run(); }'),
    repair: [['@Inject(Db) db: Db; constructor()', 'constructor(readonly db: Db)']],
  },
  {
    id: 'early',
    on: 'inversify7',
    says: 'move the read to a @postConstruct() method',
    source: shop('@Inject(Db) db: Db; constructor() { this.run(); }'),
    repair: [['constructor()', '@postConstruct() start()']],
  },
  {
    id: 'fromBase',
    on: 'nest11',
    says: 'Pass the value to `super(...)`',
    source: `abstract class Base { abstract run(): string; constructor() { this.run(); } }
      ${shop('constructor(readonly db: Db) { super(); }', 'extends Base')}`,
    repair: [
      ['constructor() {', 'constructor(readonly db: Db) {'],
      ['(readonly db: Db) { super()', '(db: Db) { super(db)'],
    ],
  },
  {
    id: 'beforeConstructor',
    on: 'nest11',
    says: 'Assign `kind` in the constructor.',
    compilerOptions: { useDefineForClassFields: true },
    source: shop(`kind = this.run(); ${TAKES_DB}`),
    repair: [
      [' = this.run()', ': string'],
      ['Db) {}', 'Db) { this.kind = this.run(); }'],
    ],
  },
  {
    id: 'beforeConstructor',
    on: 'nest11',
    says: 'in the constructor, after `db`',
    source: shop('db: Db; kind = this.run(); constructor(db: Db) { this.db = db; }'),
    repair: [
      [' = this.run()', ': string'],
      ['= db;', '= db; this.kind = this.run();'],
    ],
  },
]);

const twoStores = (inject) => shop(`constructor(${inject} readonly db: any) {}`);

const QUALIFIERS = ofRule('require-qualifier', [
  {
    id: 'typeOnlyUnknown',
    on: 'nest11',
    says: 'as a value',
    files: { 'node_modules/stock/index.js': "exports.Stock = class { kind = 'db'; };" },
    source: `import type { Stock } from 'stock';\n${shop('constructor(readonly db: Stock) {}')} ${nestApp("providers: [Shop, require('stock').Stock]")}`,
    repair: [['import type', 'import']],
  },
  {
    id: 'erased',
    on: 'nest11',
    says: 'Name a token with @Inject(',
    source: `interface Store { kind: string } ${shop('constructor(readonly db: Store) {}')}`,
    repair: [['readonly db', '@Inject(Db) readonly db']],
  },
  {
    id: 'typeOnlyImport',
    on: 'nest11',
    says: 'Import it as a value',
    source: `import type { Db } from './services';\n${shop(TAKES_DB)}`,
  },
  ...[
    ['inversify6', 'whenTargetNamed', 'whenTargetIsDefault'],
    ['inversify7', 'whenNamed', 'whenDefault'],
  ].map(([on, named, byDefault]) => ({
    id: 'ambiguous',
    on,
    says: `a name or ${byDefault}()`,
    source:
      twoStores("@Inject('store')") +
      inversifyApp("container.bind('store').to(Db); container.bind('store').to(Clock); container.bind(Shop).toSelf();"),
    repair: [
      ['to(Db)', `to(Db).${byDefault}()`],
      ['to(Clock)', `to(Clock).${named}('time')`],
    ],
  })),
  {
    id: 'shadowed',
    on: 'nest11',
    says: 'Provide each under a token of its own',
    source:
      twoStores("@Inject('store')") +
      nestApp("providers: [Shop, { provide: 'store', useClass: Db }, { provide: 'store', useClass: Clock }]"),
    repair: [["'store', useClass: Clock", "'time', useClass: Clock"]],
  },
]);

const UNRESOLVED = ofRule('no-unresolved-dependency', [
  {
    id: 'notProvided',
    on: 'typedi',
    says: 'under another id: ask for that id with @Inject()',
    source: `@Service('stock') class Stock { kind = 'db'; } ${shop('constructor(readonly db: Stock) {}')}`,
    repair: [['readonly db', "@Inject('stock') readonly db"]],
  },
]);

/** Stock's own module and another both list it. The program prints how many were built. */
function listedTwice(id, says, { owner = '', other = '' }, repair) {
  const modules = [
    `@Module({ ${owner} providers: [Stock] }) class StockModule {}`,
    `@Module({ ${other} providers: [Shop, Stock] }) class ShopModule {}`,
  ];
  if (owner.includes('ShopModule')) modules.reverse();
  const source = `let count = 0; @Injectable() class Stock { id = ++count; }
    @Injectable() class Shop { constructor(readonly stock: Stock) {} }
    ${modules.join(' ')} ${nestApp('imports: [ShopModule, StockModule]', "('built ' + count)")}`;
  return { id, on: 'nest11', says, source, repair, prints: "'built 1'" };
}

const [IMPORTS, EXPORTS] = ['imports: [StockModule],', 'exports: [Stock],'];
const REMOVE = ['providers: [Shop, Stock]', 'providers: [Shop]'];
const IMPORT = ['providers: [Shop]', `${IMPORTS} providers: [Shop]`];
const EXPORT = ['providers: [Stock]', `${EXPORTS} providers: [Stock]`];

const DUPLICATES = ofRule('no-duplicate-provider', [
  {
    id: 'packaged',
    on: 'nest11.2',
    says: 'Remove it.',
    source: `import { JwtModule, JwtService } from '@nestjs/jwt';
      @Injectable() class Shop { constructor(readonly jwt: JwtService) {} run() { return this.jwt.verify(this.jwt.sign('db')); } }
      ${nestApp("imports: [JwtModule.register({ secret: 'example' })], providers: [Shop, JwtService]")}`,
    repair: [['Shop, JwtService', 'Shop']],
  },
  listedTwice('remove', 'Remove it.', { owner: EXPORTS, other: IMPORTS }, [REMOVE]),
  listedTwice('importOwner', 'add StockModule to the imports', { owner: EXPORTS }, [REMOVE, IMPORT]),
  listedTwice('exportIt', 'add it to the exports of StockModule', { other: IMPORTS }, [REMOVE, EXPORT]),
  listedTwice('shareOwner', 'exports of StockModule, and add StockModule to the imports', {}, [REMOVE, IMPORT, EXPORT]),
  listedTwice('passOn', 'import and export StockModule', { other: EXPORTS }, [
    [EXPORTS, 'exports: [StockModule],'],
    REMOVE,
    IMPORT,
    EXPORT,
  ]),
  {
    id: 'separate',
    on: 'nest11',
    says: 'into a module that both import',
    source: `let count = 0; @Injectable() class Stock { id = ++count; }
      @Injectable() class Shop { constructor(stock: Stock, @Inject('url') readonly url: string) {} }
      @Module({ providers: [{ provide: 'url', useValue: 'public' }], exports: ['url'] }) class Urls {}
      @Module({ providers: [Stock, { provide: 'url', useValue: 'private' }], exports: [Stock, 'url'] }) class StockModule {}
      @Module({ imports: [Urls], providers: [Shop, Stock] }) class ShopModule {}
      ${nestApp('imports: [ShopModule, StockModule]', '(app.get(Shop).url + count)')}`,
    repair: [
      ['[Urls], providers: [Shop, Stock]', '[Urls, Shared], providers: [Shop]'],
      ['providers: [Stock, {', 'imports: [Shared], providers: [{'],
      ["[Stock, 'url']", "[Shared, 'url']"],
      [
        '@Injectable() class Shop',
        `@Module({ ${EXPORTS} providers: [Stock] }) class Shared {} @Injectable() class Shop`,
      ],
    ],
    prints: "'public1'",
  },
  listedTwice('extract', 'into a module that both import', { owner: 'imports: [ShopModule],' }, [
    ['providers: [Shop, Stock]', 'imports: [Shared], providers: [Shop]'],
    ['imports: [ShopModule], providers: [Stock]', 'imports: [ShopModule, Shared]'],
    ['@Injectable() class Shop', `@Module({ ${EXPORTS} providers: [Stock] }) class Shared {} @Injectable() class Shop`],
  ]),
]);

export const GRAPH = [...DUPLICATES, ...CAPTIVE, ...CIRCULAR, ...EARLY, ...QUALIFIERS, ...UNRESOLVED];
