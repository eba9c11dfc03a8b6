import { TAKES_DB, nestApp, shop } from './programs';

const on = 'nest11';
const FIELD = '@Inject(Db) db: Db;';
const OWN_DB = 'db = new Db();';
const LOOKS_UP = 'constructor(readonly moduleRef: ModuleRef) {} get db() { return this.moduleRef.get(Db); }';
const NAMES = ['A', 'B', 'C', 'D', 'E', 'F', 'G', 'H'];
const parameters = (names) => names.map((name) => `readonly ${name.toLowerCase()}: ${name}`).join(', ');
const stock = (body) => `@Injectable() export class Stock { ${body} get kind() { return this.db.kind; } }`;

export const STYLE = [
  {
    rule: 'no-unused-dependency',
    id: 'removable',
    on,
    says: 'Remove it',
    works: true,
    source: shop('constructor(private clock: Clock, readonly db: Db) {}'),
  },
  {
    rule: 'no-unused-dependency',
    id: 'needsHand',
    on: 'inversify6',
    says: 'name it `_banner`',
    works: true,
    prints: 'shown',
    build: ['Banner', 'Shop'],
    source:
      "@Injectable() export class Banner { constructor() { console.log('shown'); } }" +
      shop('constructor(private banner: Banner, readonly db: Db) {}'),
    repair: [['private banner', 'private _banner']],
  },
  {
    rule: 'no-field-injection',
    id: 'movable',
    on,
    says: 'Take it as a constructor parameter',
    works: true,
    source: shop(FIELD),
  },
  {
    rule: 'no-setter-injection',
    id: 'movable',
    on: 'inversify6',
    says: 'Take it as a constructor parameter',
    works: true,
    source: shop('private db: Db; @Inject(Db) set store(db: Db) { this.db = db; }'),
  },
  {
    rule: 'no-service-locator',
    id: 'lookup',
    on,
    says: 'as a constructor parameter',
    works: true,
    source: shop(LOOKS_UP),
    repair: [[LOOKS_UP, TAKES_DB]],
  },
  {
    rule: 'no-manual-instantiation',
    id: 'manual',
    on,
    says: 'Let the container provide Db',
    works: true,
    source: shop(OWN_DB),
    repair: [[OWN_DB, TAKES_DB]],
  },
  {
    rule: 'no-manual-instantiation',
    id: 'unsetField',
    on,
    says: 'Inject Stock into Shop',
    build: ['Shop', 'Stock'],
    source: stock(FIELD) + shop('db = new Stock();'),
    repair: [['db = new Stock();', 'constructor(readonly db: Stock) {}']],
  },
  {
    rule: 'no-manual-instantiation',
    id: 'unsetWithArguments',
    on: 'inversify6',
    says: 'Make `db` a constructor parameter',
    build: ['Shop'],
    source: stock(`${FIELD} constructor(@unmanaged() size: number) {}`) + shop('get db() { return new Stock(3); }'),
    repair: [
      [`${FIELD} constructor(`, 'constructor(@Inject(Db) readonly db: Db, '],
      ['get db() { return new Stock(', '@Inject(Db) store: Db; get db() { return new Stock(this.store, '],
    ],
  },
  {
    rule: 'no-manual-instantiation',
    id: 'unsetOutside',
    on,
    says: 'Get it from the container',
    source: shop(FIELD) + nestApp('providers: [Db, Shop]', 'new Shop().run()'),
    repair: [['new Shop()', 'app.get(Shop)']],
  },
  {
    rule: 'max-dependencies',
    id: 'tooMany',
    on,
    says: 'into a class of their own',
    works: true,
    source: `${NAMES.map((name) => `@Injectable() export class ${name} {}`).join(' ')} /**/ ${shop(`constructor(readonly db: Db, ${parameters(NAMES.slice(0, 6))}) {}`)}`,
    repair: [
      [parameters(NAMES.slice(0, 4)), 'readonly group: Group'],
      ['/**/', `@Injectable() export class Group { constructor(${parameters(NAMES.slice(0, 4))}) {} }`],
    ],
  },
  {
    rule: 'prefer-abstraction',
    id: 'concrete',
    on,
    says: 'Inject Store, typed as Store',
    works: true,
    source: `abstract class Store { abstract kind: string; } @Injectable() class Stock extends Store { kind = 'db'; }
      ${shop('constructor(readonly db: Stock) {}')} ${nestApp('providers: [Shop, Stock, { provide: Store, useExisting: Stock }]')}`,
    repair: [['db: Stock', 'db: Store']],
  },
  {
    rule: 'prefer-readonly',
    id: 'mutable',
    on,
    says: 'Make it `readonly`',
    works: true,
    source: shop('constructor(private db: Db) {}'),
  },
  {
    rule: 'prefer-readonly',
    id: 'reassigned',
    on,
    says: 'Keep the changing value in a member of its own',
    works: true,
    source: shop('constructor(private db: Db) {} use(db: Db) { this.db = db; }'),
    repair: [
      [
        'constructor(private db: Db) {}',
        'private db: Db; constructor(private readonly first: Db) { this.db = this.first; }',
      ],
    ],
  },
  {
    rule: 'prefer-token-constant',
    id: 'inline',
    on,
    says: 'Export it as a constant',
    works: true,
    source: `/**/ ${shop("constructor(@Inject('store') readonly db: Db) {}")} ${nestApp("providers: [Shop, { provide: 'store', useClass: Db }]")}`,
    repair: [
      ["'store'", 'STORE'],
      ["'store'", 'STORE'],
      ['/**/', "export const STORE = 'store';"],
    ],
  },
  {
    rule: 'require-optional-fallback',
    id: 'noFallback',
    on,
    says: 'Let the type admit that',
    works: true,
    source: shop('constructor(@Optional() readonly db: Db) {}'),
  },
  {
    rule: 'require-optional-fallback',
    id: 'defaultIgnored',
    on: 'angular22',
    says: 'fall back with `??`',
    source: `const STORE = new InjectionToken('store'); ${shop("constructor(@Optional() @Inject(STORE) readonly db: { kind: string } = { kind: 'db' }) {}")}`,
    repair: [
      ["= { kind: 'db' }", '| null'],
      ['this.db.kind', "this.db?.kind ?? 'db'"],
    ],
  },
];
