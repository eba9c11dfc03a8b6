import { noCaptiveDependency } from '../../rules/no-captive-dependency';
import { invalid, valid } from './registering-cases';
import { testRule } from './tester';

const inversify = (setUp: string, name = 'basket'): string =>
  `@injectable() class Basket {} @injectable() class Shop { @inject('basket') ${name}: Basket; }\n${setUp}`;
const midway = (call: string, name = 'basket'): string =>
  `@Provide() class Basket {} @Singleton() class Shop { @Inject() ${name}: Basket; }
  import { MidwayContainer } from '@midwayjs/core'; const root = new MidwayContainer(); root.${call};`;
const ROOT = 'const root = new Container(); root.bind(Shop).toSelf().inSingletonScope();';
const BASKET = "root.bind('basket').to(Basket).inRequestScope();";
const loopback = (call: string, name = 'basket'): string =>
  `class Basket {} class Shop { @inject('basket') ${name}: Basket; } const ctx = new Context();
  ctx.bind('shop').toClass(Shop).inScope(BindingScope.SINGLETON); ctx.bind('basket').toClass(Basket).inScope(BindingScope.REQUEST); ctx.${call};`;

testRule(noCaptiveDependency, {
  valid: [
    ...['root.rebind(Shop)', 'root.unbind(Shop); root.bind(Shop)'].map((call) =>
      valid(
        `a scope that ${call} takes back`,
        'inversify6',
        inversify(`${ROOT} ${BASKET} ${call}.toSelf().inRequestScope();`),
      ),
    ),
    valid(
      'a singleton that is registered again',
      'tsyringe',
      '@scoped(Lifecycle.ContainerScoped) class Basket {} @singleton() class Shop { constructor(basket: Basket) {} } container.register(Shop, { useClass: Shop });',
    ),
    valid(
      'a service that is set again',
      'typedi',
      '@Service({ transient: true }) class Basket {} @Service() class Shop { @Inject() basket: Basket; } Container.set({ id: Shop, type: Shop, transient: true });',
    ),
    ...["getBinding('shop').inScope(BindingScope.REQUEST)", "getBinding('basket').inScope(BindingScope.SINGLETON)"].map(
      (call) => valid(`a scope that ${call} changes`, 'loopback', loopback(call)),
    ),
    valid('a default scope', 'inversify6', inversify(`${ROOT} root.bind('basket').to(Basket);`)),
    valid(
      'a singleton in some environments',
      'inversify6',
      inversify(
        `${ROOT} if (process.env.A) root.bind('basket').to(Basket).inRequestScope(); else root.bind('basket').toConstantValue(1);`,
      ),
    ),
    valid(
      'a child that is made for each use',
      'inversify6',
      inversify(`export function open(parent: Container) {
      const child = new Container({ defaultScope: 'Singleton' }); child.parent = parent;
      child.bind(Shop).toSelf(); child.bind('basket').to(Basket).inTransientScope(); }`),
    ),
    valid(
      'a scope that is lifted',
      'nest11',
      '@Injectable({ scope: Scope.REQUEST }) class Basket {} @Injectable() class Shop { constructor(basket: Basket) {} } @Module({ providers: [Basket, Shop] }) class App {}',
    ),
    valid(
      'a getter',
      'loopback',
      "class Shop { @inject.getter('basket') basket: object; } const ctx = new Context(); ctx.bind('shop').toClass(Shop).inScope(BindingScope.SINGLETON); ctx.bind('basket').toClass(Object).inScope(BindingScope.REQUEST);",
    ),
    valid(
      'a downgrade that a base allows',
      'midway3',
      '@Provide() @Scope(ScopeEnum.Request, { allowDowngrade: true }) class Base {} @Provide() class Basket extends Base {} @Singleton() class Shop { @Inject() basket: Basket; }',
    ),
    ...['midway3', 'midway4'].flatMap((version) =>
      ['bind(Basket', 'bindClass(Basket', 'bindClass({ Basket }', 'bindClass([Basket]'].map((call) =>
        valid(`a scope given to ${call}) on ${version}`, version, midway(`${call}, { scope: ScopeEnum.Singleton })`)),
      ),
    ),
    valid(
      'a base that cannot be read',
      'midway3',
      "import { Base } from 'kit'; @Provide() class Basket extends Base {} @Singleton() class Shop { @Inject() basket: Basket; }",
    ),
    valid(
      'a value computed from a transient',
      'tsyringe',
      `import { injectWithTransform } from 'tsyringe';
 class Flags {}
 container.register(Flags, { useClass: Flags }, { lifecycle: Lifecycle.Transient });
 @singleton() class Shop { constructor(@injectWithTransform(Flags, Reader) isOpen: boolean) {} }`,
    ),
  ],
  invalid: [
    invalid(
      'a transient',
      'inversify6',
      inversify(`${ROOT} root.bind('basket').to(Basket).inTransientScope();`, '«basket»'),
      ['kept'],
    ),
    invalid(
      "the container's default, through an alias",
      'inversify7',
      inversify(
        `const root = new Container({ defaultScope: 'Singleton' });
      root.bind(Shop).toSelf(); root.bind(Basket).toSelf().inRequestScope(); root.bind('basket').toService(Basket);`,
        '«basket»',
      ),
      ['kept'],
    ),
    ...[
      `const other = new Container(); other.rebind(Shop).toSelf().inRequestScope();`,
      'root.rebind(Shop).toSelf().inRequestScope(); root.rebind(Shop).toSelf().inSingletonScope();',
    ].map((calls) =>
      invalid(`a singleton after ${calls}`, 'inversify6', inversify(`${ROOT} ${BASKET} ${calls}`, '«basket»'), [
        'kept',
      ]),
    ),
    invalid('a binding that is only tagged later', 'loopback', loopback("getBinding('shop').tag('a')", '«basket»'), [
      'kept',
    ]),
    invalid(
      'one for each child container',
      'tsyringe',
      '@scoped(Lifecycle.ContainerScoped) class Basket {} @singleton() class Shop { constructor(«basket»: Basket) {} }',
      ['kept'],
    ),
    invalid(
      'a transient',
      'typedi',
      '@Service({ transient: true }) class Basket {} @Service() class Shop { @Inject() «basket»: Basket; }',
      ['kept'],
    ),
    invalid(
      'a request scope',
      'loopback',
      "class Basket {} class Shop { @inject('basket') «basket»: Basket; } const ctx = new Context(); ctx.bind('shop').toClass(Shop).inScope(BindingScope.SINGLETON); ctx.bind('basket').toClass(Basket).inScope(BindingScope.REQUEST);",
      ['kept'],
    ),
    invalid(
      'the default scope, which is refused',
      'midway3',
      '@Provide() class Basket {} @Singleton() class Shop { @Inject() «basket»: Basket; }',
      ['refused'],
    ),
    ...[
      'bind(Basket)',
      "bind(Basket, { namespace: 'shop' })",
      'bind(Basket, { scope: ScopeEnum.Request })',
      'bind(Shop, { scope: ScopeEnum.Singleton })',
    ].map((call) => invalid(`the default scope after ${call}`, 'midway3', midway(call, '«basket»'), ['refused'])),
    invalid(
      "a class's own scope, which outranks the options",
      'midway3',
      `@Scope(ScopeEnum.Request) ${midway('bind(Basket, { scope: ScopeEnum.Singleton })', '«basket»')}`,
      ['refused'],
    ),
    invalid(
      'a parameter, which is not checked',
      'midway4',
      '@Provide() @Scope(ScopeEnum.Request) class Basket {} @Singleton() class Shop { constructor(@Inject() «basket»: Basket) {} }',
      ['kept'],
    ),
    invalid(
      'a request scope',
      'tsed',
      '@Injectable() @Scope(ProviderScope.REQUEST) class Basket {} @Injectable() class Shop { constructor(«basket»: Basket) {} }',
      ['kept'],
    ),
  ],
});
