import { noUseBeforeInjection } from '../../rules/no-use-before-injection';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const shop = (body: string): string => `@Injectable() class Shop { @Inject(Stock) readonly stock: Stock; ${body} }`;
const early = (where: string, value = 'undefined') => ({
  messageId: 'early' as const,
  data: {
    name: 'stock',
    where,
    value,
    container: 'Nest',
    repair: 'Take it as a constructor parameter, or move the read to onModuleInit().',
  },
});

testRule(noUseBeforeInjection, {
  valid: [
    ...Object.entries({
      'an inject() field that stands above': 'db = inject(Db); kind = this.read();',
      'a callback that runs later': 'kind = computed(() => this.read()); db = inject(Db);',
      'a function in a field': 'kind = () => this.read(); db = inject(Db);',
      'a parameter property, where fields are assigned': 'kind = this.read(); constructor(readonly db: Db) {}',
    }).map(([name, body]) =>
      valid(name, 'angular', `@Injectable() class Shop { ${body} read() { return this.db.kind; } }`),
    ),
    valid(
      'a parameter property, where defined fields are rewritten',
      'nest11',
      'class Db {} @Injectable() class Shop { kind = this.read(); constructor(readonly db: Db) {} read() { return this.db.kind; } }',
      { compilerOptions: { target: 'ES2021', useDefineForClassFields: true } },
    ),
    valid(
      'a guard with a comment in it',
      'nest11',
      shop('constructor() { this.a(); } a() { if (/* not during construction */ this.stock) report(); }'),
    ),
    valid(
      'later code',
      'nest11',
      shop(
        'size = () => this.stock.size; onModuleInit() { this.stock.load(); } constructor() { setTimeout(() => this.stock.load()); }',
      ),
    ),
    valid('a listener', 'nest11', shop("constructor(bus: Bus) { bus.on('sold', () => this.stock.take()); }")),
    valid(
      'operators on a stream',
      'nest11',
      shop('a = sales.pipe(map((sale) => this.stock.take(sale))); b = Event.map(sales, () => this.stock.size);'),
    ),
    valid(
      'after an await',
      'nest11',
      shop('constructor() { this.load(); } async load() { await ready; this.stock.load(); }'),
    ),
    valid(
      'a method that guards itself',
      'nest11',
      shop(
        'constructor() { this.a(); this.b(); this.c(); } a() { if (!this.ready) return; this.stock.load(); } b() { this.stock?.load(); } c() { if (this.stock) this.stock.load(); }',
      ),
    ),
    valid('a generator', 'nest11', shop('items = this.list(); *list() { yield this.stock.size; }')),
    valid('assigned first', 'nest11', shop('constructor(stock: Stock) { this.stock = stock; this.stock.load(); }')),
    valid(
      'a parameter property',
      'nest11',
      '@Injectable() class Shop extends Object { size = this.stock.size; constructor(readonly stock: Stock) { super(); } }',
    ),
    valid('a getter', 'tsed', '@Injectable() class Shop { @Inject(Stock) stock: Stock; size = this.stock.size; }'),
    valid(
      'a getter',
      'midway3',
      "@Provide() class Shop { @Config('shop') config: Settings; size = this.config.size; }",
    ),
    valid('inject()', 'angular', '@Injectable() class Shop { stock = inject(Stock); size = this.stock.size; }'),
    valid(
      'a decorated method',
      'nest11',
      shop('constructor() { this.load(); } @Debounce() load() { this.stock.load(); }'),
    ),
    valid(
      'a list that may be empty',
      'nest11',
      shop('ids: string[] = []; constructor() { this.load(); } load() { this.ids.forEach(() => this.stock.load()); }'),
    ),
    valid(
      'a call that a base makes only on request',
      'nest11',
      `class Base { constructor(eager = false) { if (eager) this.load(); } load() {} }
 @Injectable() class Shop extends Base { constructor(private stock: Stock) { super(); } load() { this.stock.load(); } }`,
    ),
  ],
  invalid: [
    invalid(
      'a condition that reads through the member',
      'nest11',
      shop('constructor() { this.a(); } a() { if («this.stock».size) report(); }'),
      ['early'],
    ),
    invalid('in the constructor', 'nest11', shop('constructor() { «this.stock»?.load(); }'), [
      early('in the constructor'),
    ]),
    invalid('in an initializer', 'nest11', shop('view = new View(«this.stock»);'), [
      early('in the initializer of `view`'),
    ]),
    invalid('through a method', 'nest11', shop('constructor() { this.load(); } load() { «this.stock».load(); }'), [
      early('by `load`, which the constructor runs'),
    ]),
    invalid("in an array's callback", 'nest11', shop("sizes = ['a'].map((key) => «this.stock».size(key));"), ['early']),
    invalid(
      'a default',
      'nest11',
      'class Shop { @Optional() @Inject(Stock) stock = NONE; size = «this.stock».size; }',
      [early('in the initializer of `size`', 'its default')],
    ),
    invalid(
      'once, not again for a subclass',
      'nest11',
      `${shop('size = «this.stock».size;')} class Outlet extends Shop {}`,
      ['early'],
    ),
    invalid("a base's field", 'nest11', `${shop('')} class Outlet extends Shop { size = «this.stock».size; }`, [
      'early',
    ]),
    invalid(
      "an override that the base's constructor runs",
      'nest11',
      'class Base { constructor() { this.load(); } load() {} } class Shop extends Base { @Inject(Stock) stock: Stock; load() { «this.stock».load(); } }',
      [early('by `load`, which the constructor of Base runs')],
    ),
    invalid(
      "in the base's own code",
      'nest11',
      'abstract class Base { abstract stock: Stock; size = this.stock.size; } class Shop extends Base { @Inject(Stock) «stock»: Stock; }',
      ['early'],
    ),
    invalid(
      'a parameter that is stored too late',
      'tsyringe',
      'class Base { constructor() { this.load(); } load() {} } @injectable() class Shop extends Base { constructor(readonly stock: Stock) { super(); } load() { «this.stock».load(); } }',
      [{ messageId: 'fromBase', data: { name: 'stock', base: 'Base', owner: 'Shop' } }],
    ),
    ...(['inversify6', 'inversify8', 'loopback'] as const).map((container) =>
      invalid('a field', container, "class Shop { @inject('stock') stock: Stock; size = «this.stock».size; }", [
        'early',
      ]),
    ),
    ...(['typedi', 'midway3', 'midway4'] as const).map((container) =>
      invalid('a field', container, "class Shop { @Inject('stock') stock: Stock; size = «this.stock».size; }", [
        'early',
      ]),
    ),
  ],
});
