import { noCircularDependency } from '../../rules/no-circular-dependency';
import { invalid, valid } from './registering-cases';
import { testRule } from './tester';

const inversify = (egg: string, name = 'egg'): string => `
@injectable() class Hen { @inject('egg') ${name}: object; }
@injectable() class Egg { constructor(@inject('hen') ${name === 'egg' || !egg.includes('.to(Egg)') ? 'hen' : '«hen»'}: object) {} }
const root = new Container();
root.bind('hen').to(Hen);
${egg}`;

const RING = 300;
const ring = Array.from(
  { length: RING },
  (_, index) => `@Service() class C${index} { @Inject(() => C${(index + 1) % RING}) «next»: object; }`,
);

testRule(noCircularDependency, {
  valid: [
    valid(
      'a factory',
      'inversify6',
      inversify("root.bind('egg').toFactory((context) => () => context.container.get('hen'));"),
    ),
    valid(
      'a lookup on one path only',
      'inversify6',
      inversify("root.bind('egg').toDynamicValue(({ container }) => (process.env.A ? container.get('hen') : 1));"),
    ),
    valid(
      'a binding that is replaced',
      'inversify6',
      inversify("root.bind('egg').to(Egg); root.rebind('egg').toConstantValue(1);"),
    ),
    valid(
      'alternatives',
      'inversify6',
      inversify("if (process.env.A) root.bind('egg').to(Egg); else root.bind('egg').toConstantValue(1);"),
    ),
    valid(
      'two containers',
      'inversify6',
      inversify(
        "root.bind('egg').toConstantValue(1); const other = new Container(); other.bind('egg').to(Egg); other.bind('hen').toConstantValue(1);",
      ),
    ),
    valid(
      'a decorator of its own interface',
      'inversify7',
      `@injectable() class Cached { @inject('store') @named('plain') inner: object; }
      const root = new Container(); root.bind('store').to(Cached).whenDefault(); root.bind('store').toConstantValue(1).whenNamed('plain');`,
    ),
    valid(
      'a token that each module provides for itself',
      'nest11',
      `@Injectable() class Hen { @Inject('egg') egg: object; } @Injectable() class Egg { @Inject() hen: Hen; }
      @Module({ providers: [Hen, { provide: 'egg', useValue: 1 }], exports: [Hen] }) class Farm {}
      @Module({ imports: [Farm], providers: [{ provide: 'egg', useClass: Egg }] }) class App {}`,
    ),
    valid(
      'delay',
      'tsyringe',
      '@injectable() class Hen { constructor(@inject(delay(() => Egg)) egg: object) {} } @injectable() class Egg { constructor(hen: Hen) {} }',
    ),
    valid(
      'a getter',
      'loopback',
      "class Hen { @inject.getter('hen') self: object; } new Context().bind('hen').toClass(Hen);",
    ),
    valid(
      'a lazy field',
      'midway4',
      '@Provide() class Hen { @LazyInject(() => Egg) egg: object; } @Provide() class Egg { @Inject() hen: Hen; }',
    ),
    valid(
      'an ancestor of the same class',
      'angular',
      '@Component({}) class Menu { parent = inject(Menu, { skipSelf: true, optional: true }); constructor(@SkipSelf() other: Menu) {} }',
    ),
    valid(
      'a registration that delays',
      'tsyringe',
      `@injectable() class Hen { constructor(@inject('egg') egg: object) {} }
 @injectable() class Egg { constructor(@inject('hen') hen: object) {} }
 container.register('hen', { useClass: Hen });
 container.register('egg', { useToken: delay(() => Egg) });`,
    ),
  ],
  invalid: [
    invalid(
      'a cycle through a factory',
      'nest11',
      `@Injectable() class Hen { constructor(@Inject('egg') «egg»: object) {} }
      @Module({ providers: [Hen, { provide: 'egg', useFactory: (hen) => ({}), inject: [Hen] }] }) class App {}`,
      [
        {
          messageId: 'fragile',
          data: {
            consumer: 'Hen',
            path: "Hen -> 'egg' -> Hen",
            container: 'Nest',
            advice: 'Move what they share into a third provider; forwardRef only hides the cycle',
          },
        },
      ],
    ),
    invalid(
      'one side is also made with new',
      'typedi',
      `@Service() class Hen { @Inject(() => Egg) «egg»: object; }
      @Service() class Egg { @Inject(() => Hen) «hen»: object; } new Egg();`,
      ['fragile', 'fragile'],
    ),
    invalid('a field and a parameter', 'inversify6', inversify("root.bind('egg').to(Egg);", '«egg»'), [
      {
        messageId: 'fails',
        data: {
          consumer: 'Hen',
          path: 'Hen -> Egg -> Hen',
          container: 'Inversify',
          advice: 'Move what they share into a third class, or inject a factory on one side',
        },
      },
      'fails',
    ]),
    invalid('through an alias', 'inversify6', inversify("root.bind('egg').toService('hen');", '«egg»'), ['fails']),
    invalid(
      'through a dynamic value',
      'inversify6',
      inversify("root.bind('egg').toDynamicValue((context) => context.container.get('hen'));", '«egg»'),
      ['fails'],
    ),
    invalid(
      'through a factory provider',
      'nest11',
      `@Injectable() class Hen { @Inject('egg') «egg»: object; }
      @Module({ providers: [Hen, { provide: 'egg', useFactory: (hen) => hen, inject: [Hen] }] }) class App {}`,
      ['fragile'],
    ),
    invalid(
      'an inherited field',
      'nest11',
      `class Base { @Inject(forwardRef(() => Hen)) hen: object; } @Injectable() class «Hen» extends Base {}
      @Module({ providers: [Hen] }) class App {}`,
      ['fragile'],
    ),
    invalid(
      'classes that nobody registers',
      'tsyringe',
      '@injectable() class Hen { constructor(«egg»: Egg) {} } @injectable() class Egg { constructor(«hen»: Hen) {} }',
      ['fails', 'fails'],
    ),
    invalid(
      'keys',
      'loopback',
      "class Hen { @inject('hen') «self»: object; } new Context().bind('hen').toClass(Hen);",
      ['fails'],
    ),
    invalid(
      'fields',
      'midway3',
      '@Provide() class Hen { @Inject() «egg»: Egg; } @Provide() class Egg { @Inject() «hen»: Hen; }',
      ['fragile', 'fragile'],
    ),
    invalid(
      'fields',
      'tsed',
      '@Injectable() class Hen { @Inject() «egg»: Egg; } @Injectable() class Egg { constructor(«hen»: Hen) {} }',
      ['fragile', 'fragile'],
    ),
    invalid(
      'inject()',
      'angular',
      "@Injectable({ providedIn: 'root' }) class Hen { «egg» = inject(Egg); } @Injectable({ providedIn: 'root' }) class Egg { «hen» = inject(Hen); }",
      ['fails', 'fails'],
    ),
    invalid(
      'a long ring',
      'typedi',
      ring.join('\n'),
      ring.map(() => 'fragile'),
    ),
  ],
});

const FATAL = { options: { onlyFatal: true } };
const farm = (hen: string, egg: string, scope = '', provider = 'Egg'): string =>
  `@Injectable(${scope}) class Hen { constructor(${hen}: object) {} }
  @Injectable(${scope}) class Egg { constructor(${egg}: object) {} }
  @Module({ providers: [{ provide: 'hen', useClass: Hen }, { provide: 'egg', ${provider === 'Egg' ? 'useClass: Egg' : provider} }] }) class App {}`;
const LAZY_EGG = "@Inject(forwardRef(() => 'egg')) egg";
const REQUEST = '{ scope: Scope.REQUEST }';

testRule(noCircularDependency, {
  valid: [
    valid('onlyFatal: forwardRef on one side', 'nest11', farm(LAZY_EGG, "@Inject('hen') hen"), FATAL),
    valid('onlyFatal: request scope, before Nest 11', 'nest10', farm(LAZY_EGG, "@Inject('hen') hen", REQUEST), FATAL),
    valid(
      'onlyFatal: request scope, with forwardRef on both sides',
      'nest11',
      farm(LAZY_EGG, "@Inject(forwardRef(() => 'hen')) hen", REQUEST),
      FATAL,
    ),
    valid(
      "onlyFatal: forwardRef in a factory's list",
      'nest11',
      farm("@Inject('egg') egg", 'unused', '', "useFactory: (hen) => hen, inject: [forwardRef(() => 'hen')]"),
      FATAL,
    ),
    valid(
      'onlyFatal: a field',
      'typedi',
      '@Service() class Hen { @Inject(() => Egg) egg: object; } @Service() class Egg { constructor(hen: Hen) {} }',
      FATAL,
    ),
  ],
  invalid: [
    invalid(
      'onlyFatal: no forwardRef',
      'nest11',
      farm("@Inject('egg') «egg»", "@Inject('hen') «hen»"),
      [
        {
          messageId: 'unbroken',
          data: {
            consumer: 'Hen',
            path: 'Hen -> Egg -> Hen',
            container: 'Nest',
            advice: 'Use forwardRef at each of these steps, or move what they share into a third class',
          },
        },
        'unbroken',
      ],
      FATAL,
    ),
    invalid(
      'onlyFatal: request scope, with forwardRef on one side',
      'nest11',
      farm(LAZY_EGG, "@Inject('hen') «hen»", REQUEST),
      ['unbroken'],
      FATAL,
    ),
    invalid(
      'onlyFatal: a class that asks for itself',
      'nest11',
      farm("@Inject(forwardRef(() => 'hen')) «self»", 'other'),
      ['unbroken'],
      FATAL,
    ),
    invalid(
      'onlyFatal: parameters',
      'typedi',
      '@Service() class Hen { constructor(@Inject(() => Egg) «egg»: object) {} } @Service() class Egg { constructor(«hen»: Hen) {} }',
      ['unbroken', 'unbroken'],
      FATAL,
    ),
    invalid(
      'onlyFatal: a field',
      'inversify6',
      inversify("root.bind('egg').to(Egg);", '«egg»'),
      ['fails', 'fails'],
      FATAL,
    ),
  ],
});
