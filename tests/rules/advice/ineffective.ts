import { RUN, TAKES_DB, inversifyApp, nestApp, ofRule, shop } from './programs';

const FIELD = '@Inject(Db) db: Db;';
const BASE = `@Injectable() abstract class Base { ${FIELD} }`;
const SETTER = 'db: Db; @Inject(Db) set store(db: Db) { this.db = db; }';
const METHOD = 'db: Db; @Inject(Db) use(db: Db) { this.db = db; }';
const INJECTS_DB = 'constructor(@Inject(Db) readonly db: Db) {}';
const NO_TYPES = { emitDecoratorMetadata: false };

const factory = (list) =>
  nestApp(
    `providers: [Db, Clock, { provide: 'kind', useFactory: (clock: Clock, db: Db) => clock && db.kind, inject: ${list} }]`,
    "app.get('kind')",
  );

const unmarkedBase = (parameter) => `interface Store { kind: string }
  abstract class Base { constructor(${parameter}) {} }
  ${shop('', 'extends Base')}`;

export const INEFFECTIVE = ofRule('no-ineffective-injection', [
  {
    id: 'inertForm',
    on: 'nest11',
    says: 'as a constructor parameter',
    source: shop(SETTER),
    repair: [[SETTER, TAKES_DB]],
  },
  {
    id: 'breakingForm',
    on: 'inversify6',
    says: 'as a constructor parameter',
    source: shop(METHOD),
    repair: [[METHOD, INJECTS_DB]],
  },
  {
    id: 'qualifierAlone',
    on: 'nest11',
    says: 'Add `@Inject`',
    source: shop('@Optional() db: Db;'),
    repair: [['db:', '@Inject(Db) db:']],
  },
  { id: 'wrongArgument', on: 'typedi', says: 'Write `@Inject(() => Db )`', source: shop('@Inject(Db ) db: Db;') },
  {
    id: 'lazyList',
    on: 'inversify6',
    says: 'Name the token directly',
    source: shop('@multiInject(new LazyServiceIdentifier(() => Db)) all: Db[]; get db() { return this.all[0]; }'),
    repair: [['new LazyServiceIdentifier(() => Db)', 'Db']],
  },
  {
    id: 'shadowedGetter',
    on: 'tsed',
    says: 'Write `declare`',
    source: shop(FIELD),
    compilerOptions: { useDefineForClassFields: true },
  },
  {
    id: 'assignedGetter',
    on: 'tsed',
    says: 'Remove the initializer',
    source: shop('@Inject(Db) db: Db = null;'),
    repair: [[' = null', '']],
  },
  {
    id: 'factoryParameter',
    on: 'typedi',
    says: 'Pass it from the factory',
    source: `@Service({ factory: () => new Shop() }) export class Shop { ${INJECTS_DB} ${RUN} }`,
    repair: [
      ['new Shop()', 'new Shop(Container.get(Db))'],
      ['@Inject(Db) ', ''],
    ],
  },
  {
    id: 'handMade',
    on: 'nest11',
    says: 'Provide the class itself',
    source: shop(FIELD) + nestApp('providers: [Db, { provide: Shop, useValue: new Shop() }]'),
    repair: [['useValue: new Shop()', 'useClass: Shop']],
  },
  { id: 'missingMarker', on: 'nest11', says: 'Add that decorator', source: unmarkedBase('readonly db: Db') },
  {
    id: 'needsConstructor',
    on: 'nest11',
    says: 'Give Shop a constructor',
    source: unmarkedBase('readonly db: Store'),
    repair: [['extends Base {', 'extends Base { constructor(db: Db) { super(db); }']],
  },
  {
    id: 'markerAndMore',
    on: 'nest11',
    says: 'add it, and name a token for `db`',
    source: `interface Store { kind: string } export class Shop { constructor(readonly db: Store) {} ${RUN} }`,
    repair: [
      ['export class', '@Injectable() export class'],
      ['readonly db', '@Inject(Db) readonly db'],
    ],
  },
  {
    id: 'markerAndMore',
    on: 'nest11',
    says: 'add it, and provide Stock',
    source: `class Stock { kind = 'db'; } ${unmarkedBase('readonly db: Stock')} ${nestApp('providers: [Shop]')}`,
    repair: [
      ['abstract', '@Injectable() abstract'],
      ['[Shop]', '[Shop, Stock]'],
    ],
  },
  { id: 'missingToken', on: 'midway4', says: 'Add `@Inject`', source: shop(TAKES_DB) },
  {
    id: 'missingMetadata',
    on: 'typedi',
    says: 'Turn on emitDecoratorMetadata',
    source: shop(INJECTS_DB),
    compilerOptions: NO_TYPES,
    setsOptions: { emitDecoratorMetadata: true },
  },
  {
    id: 'missingTypes',
    on: 'nest11',
    says: 'name a token',
    source: shop(TAKES_DB),
    compilerOptions: NO_TYPES,
    repair: [[TAKES_DB, INJECTS_DB]],
  },
  {
    id: 'noParameters',
    on: 'midway3',
    says: 'Inject it as a field',
    source: shop(TAKES_DB),
    repair: [[TAKES_DB, FIELD]],
  },
  {
    id: 'shifted',
    on: 'inversify6',
    says: 'Put unmanaged parameters last',
    source: shop('constructor(@unmanaged() size: number, @Inject(Db) readonly db: Db) {}'),
    repair: [
      ['@unmanaged() size: number, ', ''],
      ['db: Db)', 'db: Db, @unmanaged() size: number)'],
    ],
  },
  {
    id: 'leaked',
    on: 'nest11',
    says: 'Give this parameter a token of its own',
    source: `abstract class Base { constructor(@Inject(Clock) clock: Clock) {} }
      ${shop('constructor(readonly db: Db, clock: Clock) { super(clock); }', 'extends Base')}`,
  },
  {
    id: 'fewerThanBase',
    on: 'inversify6',
    says: 'as `@unmanaged()`',
    source: `@Injectable() abstract class Base { constructor(a: string, b: string) {} }
      ${shop("constructor(@Inject(Db) readonly db: Db) { super('a', 'b'); }", 'extends Base')}`,
    repair: [['a: string, b', '@unmanaged() a: string, @unmanaged() b']],
  },
  {
    id: 'lostParameter',
    on: 'typedi',
    says: 'Give it a constructor that repeats',
    values: { store: "{ kind: 'db' }" },
    source: `@Injectable() abstract class Base { constructor(@Inject('store') readonly db: any) {} }
      abstract class Middle extends Base {} ${shop('/**/', 'extends Middle')}`,
    repair: [['/**/', "constructor(@Inject('store') db: any) { super(db); }"]],
  },
  { id: 'notInherited', on: 'inversify7', says: 'Add `@injectFromBase()`', source: BASE + shop('', 'extends Base') },
  {
    id: 'notInheritedByEach',
    on: 'inversify7',
    says: 'to each of Shop, Middle',
    // It is told a version that has no @injectFromHierarchy.
    files: { 'node_modules/inversify/package.json': '{ "name": "inversify", "version": "7.0.0" }' },
    source: `${BASE} @Injectable() abstract class Middle extends Base {} ${shop('', 'extends Middle')}`,
    repair: [
      ['abstract class Middle', '@injectFromBase() abstract class Middle'],
      ['export class Shop', '@injectFromBase() export class Shop'],
    ],
  },
  {
    id: 'unmarked',
    on: 'inversify6.0',
    says: 'Add that decorator to Base',
    source: `class Base {} ${shop(FIELD, 'extends Base')}`,
    repair: [['class Base', '@Injectable() class Base']],
  },
  {
    id: 'unmarked',
    on: 'inversify6.0',
    says: 'skipBaseClassChecks: true',
    source: shop(FIELD, 'extends Map') + inversifyApp('container.bind(Db).toSelf(); container.bind(Shop).toSelf();'),
    repair: [['new Container()', 'new Container({ skipBaseClassChecks: true })']],
  },
  {
    id: 'tokenlessParameter',
    on: 'nest9',
    says: 'Name the token',
    source: shop('constructor(@Inject() readonly db: Db) {}'),
    repair: [['@Inject()', '@Inject(Db)']],
  },
  {
    id: 'baseTokenWins',
    on: 'inversify6.0',
    says: 'Give the member another name',
    source: `@Injectable() abstract class Base { @Inject(Clock) db: any; } ${shop(FIELD, 'extends Base')}`,
    repair: [
      [FIELD, '@Inject(Db) store: Db;'],
      ['this.db', 'this.store'],
    ],
  },
  {
    id: 'shortList',
    on: 'nest11',
    says: 'one token for each parameter',
    source: factory('[Clock]').replace('clock && ', ''),
    repair: [['[Clock]', '[Clock, Db]']],
  },
  {
    id: 'misfitList',
    on: 'nest11',
    says: 'in their order',
    source: factory('[Db, Clock]'),
    repair: [['inject: [Db, Clock]', 'inject: [Clock, Db]']],
  },
]);
