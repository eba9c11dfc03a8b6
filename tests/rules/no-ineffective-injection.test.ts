import { noIneffectiveInjection } from '../../rules/no-ineffective-injection';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const parts = (marker: string): string => `@${marker}() class Stock {} @${marker}() class Till {}\n`;
const nest = (code: string): string =>
  `${parts('Injectable')}${code}\n@Module({ providers: [Stock, Till, Shop] }) class App {}`;
const inversify = (code: string): string => `${parts('injectable')}${code}\nnew Container().bind(Shop).toSelf();`;
const nestBase = '@Injectable() class Base { constructor(@Inject(Stock) readonly stock: Stock) {} }\n';
const fieldBase = '@injectable() class Base { @inject(Stock) stock: Stock; }\n';
const define = { compilerOptions: { useDefineForClassFields: true } };
const noMetadata = { compilerOptions: { emitDecoratorMetadata: false } };
const scripts = (scripts) => ({ manifest: { scripts }, file: 'src/main.ts' });
const bare = (name: string): string => nest(`@Injectable() class Shop { constructor(${name}: Till) {} }`);

testRule(noIneffectiveInjection, {
  valid: [
    valid("types that Nest's SWC builder records", 'nest11', bare('till'), {
      ...noMetadata,
      ...scripts({ build: 'nest build -b swc' }),
    }),
    valid('esbuild for the tests alone', 'nest11', bare('till'), scripts({ build: 'tsc', test: 'vitest' })),
    valid('tsx for a script that does not load the class', 'nest11', bare('till'), {
      ...scripts({ build: 'tsx scripts/build.ts', dev: 'tsx scripts/build.ts' }),
      files: { 'scripts/build.ts': '' },
    }),
    valid(
      'a defined field',
      'tsed7',
      `${parts('Injectable')}@Injectable() class Shop { @Inject() stock: Stock; }`,
      define,
    ),
    valid(
      "an unmarked base of a test's class",
      'angular',
      `${parts('Injectable')}class Base { constructor(stock: Stock) {} } @Injectable({ providedIn: 'root' }) class Shop extends Base {}`,
      { file: 'src/shop.spec.ts' },
    ),
    valid(
      'dependencies that the provider lists',
      'angular',
      "import { NgModule } from '@angular/core'; class Stock {} class Shop { constructor(a: Stock) {} } @NgModule({ providers: [Stock, { provide: Shop, useClass: Shop, deps: [Stock] }] }) class App {}",
    ),
    valid(
      'types that another compiler must be recording',
      'nest11',
      parts('Injectable') +
        [...'ABCDEF'].map((name) => `@Injectable() class ${name} { constructor(a: Stock) {} }`).join(' '),
      noMetadata,
    ),
    valid(
      'asked for, and provided as an instance',
      'tsyringe',
      "class Settings { constructor(url: string) {} } @injectable() class Shop { constructor(a: Settings) {} } provide(new Settings('url'));",
    ),
    valid(
      'arguments that the caller passes',
      'midway3',
      "@Provide() class Shop { constructor(id: string) {} } getCurrentApplicationContext().getAsync(Shop, ['id']);",
    ),
    valid(
      'its own types, read before it inherits',
      'inversify7',
      inversify(
        '@injectable() class Base { constructor(a: Stock) {} } @injectFromBase() @injectable() class Shop extends Base { constructor(till: Till) { super(stock); } }',
      ),
    ),

    valid(
      'an unused binding of a class that new builds',
      'inversify6',
      inversify('interface Line {} class Shop { constructor(line: Line) {} } new Shop(line);'),
    ),
    valid(
      'a parameter decorator records the types',
      'nest11',
      nest('class Shop { constructor(@Inject(Stock) a: Stock, b: Till) {} }'),
    ),
    valid('any class decorator records the types', 'nest11', nest('@Traced() class Shop { constructor(a: Stock) {} }')),
    valid(
      'built by a factory',
      'nest11',
      `${parts('Injectable')}class Shop { constructor(a: Stock) {} } @Module({ providers: [{ provide: Shop, useFactory: () => new Shop(new Stock()) }] }) class App {}`,
    ),
    valid(
      'decorated by a call',
      'nest11',
      nest('class Shop { constructor(a: Stock) {} } Inject(Stock)(Shop, undefined, 0);'),
    ),
    valid('an inherited constructor', 'nest11', nest(`${nestBase}class Shop extends Base {}`)),
    valid(
      "a base's parameter, repeated",
      'nest11',
      nest(
        `${nestBase}@Injectable() class Shop extends Base { constructor(stock: Stock, till: Till) { super(stock); } }`,
      ),
    ),
    valid(
      'tokens of its own',
      'nest11',
      nest(
        `${nestBase}@Injectable() class Shop extends Base { constructor(@Inject(Till) till: Till, stock: Stock) { super(stock); } }`,
      ),
    ),
    valid(
      'a base that cannot be read',
      'nest11',
      nest("import { Base } from 'absent'; class Shop extends Base { constructor(a: Stock) { super(); } }"),
    ),
    valid(
      "@Optional over a base's field",
      'nest11',
      'class Base { @Inject(A) a: A; } class Shop extends Base { @Optional() a?: A; }',
    ),
    valid('a house decorator on a setter', 'nest11', 'class Shop { @Wire() set a(a: A) {} }', {
      settings: { injectDecorators: ['Wire'] },
    }),
    valid(
      'setters, and inherited fields',
      'inversify6',
      inversify(`${fieldBase}@injectable() class Shop extends Base { @inject(Till) set till(till: Till) {} }`),
    ),
    valid(
      'the base check turned off',
      'inversify6',
      `${inversify('@injectable() class Base { constructor(a: Stock) {} } @injectable() class Shop extends Base { constructor() { super(new Stock()); } }')} new Container({ skipBaseClassChecks: true });`,
    ),
    valid(
      'an unmanaged parameter that subclasses pass',
      'inversify6',
      inversify(
        "@injectable() class Base { constructor(@unmanaged() id: string, @inject(Stock) a: Stock) {} } @injectable() class Shop extends Base { constructor(@inject(Stock) a: Stock) { super('id', a); } }",
      ),
    ),
    valid(
      'asked for',
      'inversify7',
      inversify(`${fieldBase}@injectable() @injectFromBase() class Shop extends Base {}`),
    ),
    valid(
      'declined',
      'inversify7',
      inversify(`${fieldBase}@injectable() @injectFromBase({ extendProperties: false }) class Shop extends Base {}`),
    ),
    valid(
      'injected again',
      'inversify8',
      inversify(`${fieldBase}@injectable() class Shop extends Base { @inject(Stock) stock: Stock; }`),
    ),
    valid(
      'a field that is set by hand',
      'inversify6',
      `${fieldBase}new Container().bind('a').toDynamicValue(() => { const base = new Base(); base.stock = stock; return base; });`,
    ),
    valid(
      'a listed base whose subclasses pass its arguments',
      'nest11',
      `class Api { constructor(readonly url: string) {} }
      @Injectable() class Films extends Api { constructor() { super('films'); } }
      @Module({ providers: [Api, Films] }) class App {}`,
    ),
    valid("a method's parameter", 'loopback', "class Shop { list(@inject('a') a: A) {} }"),
    valid('a declared field', 'tsed', '@Injectable() class Shop { @Inject(Stock) declare stock: Stock; }', define),
    valid('a setter', 'midway3', '@Provide() class Shop { @Inject() set a(a: A) {} }'),
    valid(
      'a hand-made subclass that declares the field with a value',
      'nest11',
      `@Injectable() class Tokens { @Inject(Clock) clock: Clock; }
 class Fixed extends Tokens { clock = {}; }
 @Module({ providers: [{ provide: Tokens, useValue: new Fixed() }] }) class App {}`,
    ),
    valid(
      'an inherited field that an activation handler sets',
      'inversify7',
      `abstract class Base { @inject(Log) log: Log; }
 @injectable() class Job extends Base {}
 new Container().bind(Job).toSelf().onActivation((context, job) => { job.log = context.get(Log); return job; });`,
    ),
  ],
  invalid: [
    invalid(
      'its own types, read after it inherits',
      'inversify7',
      inversify(
        '@injectable() class Base { constructor(a: Stock) {} } @injectable() @injectFromBase() class Shop extends Base { constructor(«till»: Till) { super(stock); } }',
      ),
      [{ messageId: 'leaked', suggests: ['add', ['(till', '(@inject(Till) till']] }],
    ),
    invalid(
      'no recorded types',
      'nest11',
      nest('@Injectable() class Shop { @Inject() «a»: Stock; constructor(«b»: Till) {} }'),
      ['missingTypes', 'missingTypes'],
      noMetadata,
    ),
    invalid('run by tsx', 'nest11', bare('«till»'), ['missingTypes'], {
      ...scripts({ start: 'tsx src/main.ts' }),
      files: { 'src/main.ts': '' },
    }),
    invalid('built by tsc, and run by tsx too', 'nest11', bare('«till»'), ['missingTypes'], {
      ...scripts({ build: 'tsc', dev: 'tsx watch src/main.ts' }),
      files: { 'src/main.ts': '' },
    }),
    invalid(
      'a guard made by hand',
      'nest11',
      'class Guard { @Inject(A) a: A; } @UseGuards(«new Guard()») class Shop {}',
      ['handMade'],
    ),
    invalid(
      'a lazy list',
      'inversify6',
      "import { LazyServiceIdentifier, multiInject } from 'inversify'; class Shop { @multiInject(new LazyServiceIdentifier(() => A)) «a»: A[]; }",
      ['lazyList'],
    ),
    invalid(
      'asked for, with no marker',
      'tsyringe',
      `${parts('injectable')}class «Desk» { constructor(a: Stock) {} } @injectable() class Shop { constructor(a: Desk) {} }`,
      [{ messageId: 'missingMarker', suggests: ['add', ['class Desk', '@injectable()\nclass Desk']] }],
    ),
    invalid('a bare parameter', 'midway3', '@Provide() class Shop { constructor(«a»: A) {} }', ['noParameters']),

    invalid(
      'places that Nest ignores',
      'nest11',
      'class Shop { @Inject(A) set «a»(a: A) {} @Inject(A) static «b»: A; @Inject(A) accessor «c»: A; run(@Inject(A) «d»: A) {} }',
      [
        {
          messageId: 'inertForm',
          data: {
            container: 'Nest',
            decorator: '@Inject(A)',
            form: 'a setter',
            name: 'a',
            instead: 'a constructor parameter',
          },
        },
        'inertForm',
        'inertForm',
        'inertForm',
      ],
    ),
    invalid('@Optional alone', 'nest11', 'class Shop { @Optional() «a»?: A; }', ['qualifierAlone']),
    invalid('no class decorator', 'nest11', nest('export class «Shop» { constructor(a: Stock) {} }'), [
      { messageId: 'missingMarker', suggests: ['add', ['export class', '@Injectable()\nexport class']] },
    ]),
    invalid(
      'no class decorator, nor its import',
      'nest10',
      'import { Module } from "@nestjs/common"\nclass Stock {}\nclass «Shop» { constructor(a: Stock) {} }\n@Module({ providers: [Stock, Shop] }) class App {}',
      [
        {
          messageId: 'missingMarker',
          suggests: ['add', ['{ Module', '{ Injectable, Module'], ['class Shop', '@Injectable()\nclass Shop']],
        },
      ],
    ),
    invalid(
      'no decorator on the base',
      'nest11',
      nest('class Base { constructor(a: Stock) {} }\n@Injectable() class «Shop» extends Base {}'),
      [{ messageId: 'missingMarker', suggests: ['add', ['class Base', '@Injectable()\nclass Base']] }],
    ),
    invalid(
      "a base's token leaks",
      'nest11',
      nest(
        `${nestBase}@Injectable() class Shop extends Base { constructor(«till»: Till, stock: Stock) { super(stock); } }`,
      ),
      [{ messageId: 'leaked', suggests: ['add', ['constructor(till', 'constructor(@Inject(Till) till']] }],
    ),
    invalid(
      'a ready-made object',
      'nest11',
      "class Shop { @Inject(A) a: A; } @Module({ providers: [{ provide: Shop, useValue: «new Shop()» }, { provide: 'b', useFactory: () => «new Shop()» }] }) class App {}",
      ['handMade', 'handMade'],
    ),
    invalid('a method and a static', 'inversify6', 'class Shop { @inject(A) «a»() {} @inject(A) static «b»: A; }', [
      'breakingForm',
      'breakingForm',
    ]),
    invalid(
      'shifted arguments',
      'inversify6',
      inversify('@injectable() class Shop { constructor(@unmanaged() «id»: string, @inject(Stock) a: Stock) {} }'),
      ['shifted'],
    ),
    invalid(
      'fewer than the base',
      'inversify6',
      inversify(
        '@injectable() class Base { constructor(a: Stock, b: Till) {} } @injectable() class «Shop» extends Base { constructor(a: Stock) { super(a, new Till()); } }',
      ),
      ['fewerThanBase'],
    ),
    invalid(
      "the base's token wins in 6.0",
      'inversify6',
      inversify(`${fieldBase}@injectable() class Shop extends Base { @inject(Till) «stock»: Stock; }`),
      ['baseTokenWins'],
      { manifest: { dependencies: { inversify: '6.0.1' } } },
    ),
    invalid("a base's field", 'inversify7', inversify(`${fieldBase}@injectable() class «Shop» extends Base {}`), [
      {
        messageId: 'notInherited',
        suggests: ['add', ['@injectable() class Shop', '@injectFromBase()\n@injectable() class Shop']],
      },
    ]),
    invalid(
      "a base's field, beside a constructor",
      'inversify8',
      inversify(`${fieldBase}@injectable() class «Shop» extends Base { constructor(till: Till) { super(); } }`),
      [
        {
          messageId: 'notInherited',
          suggests: [
            'add',
            [
              '@injectable() class Shop',
              '@injectFromBase({ extendConstructorArguments: false })\n@injectable() class Shop',
            ],
          ],
        },
      ],
    ),
    invalid(
      "a distant base's parameter",
      'inversify8',
      inversify(
        '@injectable() class Base { constructor(@inject(Stock) a: Stock) {} } abstract class Middle extends Base {}\n@injectable() class «Shop» extends Middle {}',
      ),
      [
        {
          messageId: 'notInherited',
          suggests: [
            'add',
            ['{ Container', '{ injectFromHierarchy, Container'],
            ['@injectable() class Shop', '@injectFromHierarchy()\n@injectable() class Shop'],
          ],
        },
      ],
    ),
    invalid(
      'a class as the token',
      'typedi',
      `${parts('Service')}@Service() class Shop { @Inject(«Stock») a: Stock; }`,
      [{ messageId: 'wrongArgument', suggests: ['write', ['Inject(Stock)', 'Inject(() => Stock)']] }],
    ),
    invalid(
      "the parent's token beats its own",
      'typedi',
      `${parts('Service')}@Service() class Base { constructor(@Inject(() => Stock) a: Stock) {} } @Service() class Shop extends Base { constructor(@Inject(() => Till) «till»: Till, a: Stock) { super(a); } }`,
      ['leaked'],
    ),
    invalid(
      'a grandchild',
      'typedi',
      "@Service() class Base { constructor(@Inject('url') url: string) {} } @Service() class Middle extends Base {} @Service() class «Shop» extends Middle {}",
      ['lostParameter'],
    ),
    invalid(
      'no metadata',
      'typedi',
      "@Service() class Shop { constructor(@Inject('url') «url»: string) {} }",
      ['missingMetadata'],
      noMetadata,
    ),
    invalid(
      'a factory',
      'typedi',
      "@Service({ factory: make }) class Shop { constructor(@Inject('url') «url»: string) {} }",
      ['factoryParameter'],
    ),
    invalid('a field', 'tsyringe', "@injectable() class Shop { @inject('a') «a»: A; }", ['inertForm']),
    invalid(
      'an unmarked base',
      'tsyringe',
      "class Base { constructor(@inject('a') a: A) {} }\n@injectable() class «Shop» extends Base {}",
      [{ messageId: 'missingMarker', suggests: ['add', ['class Base', '@injectable()\nclass Base']] }],
    ),
    invalid('a setter', 'loopback', "class Shop { @inject('a') set «a»(a: A) {} }", ['breakingForm']),
    invalid(
      'a bare parameter',
      'loopback',
      "class Stock {} class Shop { constructor(@inject('a') a: A, «stock»: Stock) {} } new Context().bind('shop').toClass(Shop);",
      ['missingToken'],
    ),
    invalid('a parameter', 'midway3', '@Provide() class Shop { constructor(@Inject() «a»: A) {} }', ['breakingForm']),
    invalid('a bare parameter', 'midway4', `${parts('Provide')}@Provide() class Shop { constructor(«a»: Stock) {} }`, [
      { messageId: 'missingToken', suggests: ['add', ['(a: Stock', '(@Inject() a: Stock']] },
    ]),
    invalid(
      'a class as the token',
      'midway4',
      `${parts('Provide')}@Provide() class Shop { @Inject(«Stock») a: Stock; }`,
      [{ messageId: 'wrongArgument', suggests: ['write', ['Inject(Stock)', 'Inject()']] }],
    ),
    invalid(
      'a defined field',
      'tsed',
      '@Injectable() class Shop { @Inject(A) private readonly «a»!: A; }',
      [{ messageId: 'shadowedGetter', suggests: ['add', ['readonly a!', 'declare readonly a']] }],
      define,
    ),
    invalid(
      'values for a getter',
      'tsed',
      'class Base { @Inject(A) «a»: A = NONE; @Inject(B) b: B; } @Injectable() class Shop extends Base { constructor(readonly «b»: B) { super(); } }',
      ['assignedGetter', 'assignedGetter'],
    ),
    invalid('a function as the token', 'tsed', '@Injectable() class Shop { @Inject(«() => Stock») a: Stock; }', [
      { messageId: 'wrongArgument', suggests: ['write', ['() => Stock', 'Stock']] },
    ]),
    invalid('a field', 'angular', '@Injectable() class Shop { @Inject(A) «a»: A; }', ['inertForm']),
  ],
});
