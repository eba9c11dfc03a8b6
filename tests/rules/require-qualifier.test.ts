import { requireQualifier } from '../../rules/require-qualifier';
import { invalid, valid } from './registering-cases';
import { testRule } from './tester';

const PARTS = { files: { 'src/parts.ts': 'export interface Store {} export class Disk {}' } };
const STORE = "import { Store } from './parts';";

const inversify = (setUp: string, name = 'store'): string => `const STORE = Symbol();
@injectable() class Disk {} @injectable() class Cloud {}
@injectable() class Shop { @inject(STORE) ${name}: object; }
const root = new Container();
root.bind(Shop).toSelf();
${setUp}`;
const DISK = 'bind(STORE).to(Disk)';
const CLOUD = 'bind(STORE).to(Cloud)';
const BUNDLES = `const a = new ContainerModule((bind) => { ${DISK}; }); const b = new ContainerModule((bind) => { ${CLOUD}; });`;

const nest = (imports: string, providers = '', name = 'store'): string => `class Disk {} class Cloud {}
const disk = { provide: 'store', useClass: Disk }; const cloud = { provide: 'store', useClass: Cloud };
@Module({ providers: [disk], exports: ['store'] }) class Local {}
@Module({ providers: [cloud], exports: ['store'] }) class Remote {}
@Injectable() class Shop { @Inject('store') ${name}: object; }
@Module({ imports: [${imports}], providers: [Shop, ${providers}] }) class App {}`;

const RETRIES = '@injectable() class Shop { constructor(retries: number = 3) {} } new Container().bind(Shop).toSelf();';
const LOCKS = {
  'package-lock.json': JSON.stringify(
    { packages: { '': { dependencies: { inversify: '^6.0.1' } }, 'node_modules/inversify': { version: '6.0.1' } } },
    undefined,
    2,
  ),
  'yarn.lock': '"inversify@npm:^6.0.1":\n  version: 6.0.1\n',
  'pnpm-lock.yaml': 'packages:\n\n  inversify@6.0.1:\n    resolution: {}\n',
};

testRule(requireQualifier, {
  valid: [
    valid(
      'an optional argument of a class that no module lists',
      'nest11',
      '@Injectable() export class Trim { constructor(pick?: (query: object) => string) {} }',
    ),
    valid(
      'a class that the application does not list',
      'nest11',
      `import { NestFactory } from '@nestjs/core';
      interface Store {} @Injectable() export class Shop { constructor(store: Store) {} }
      @Module({}) class App {} NestFactory.create(App);`,
    ),
    ...Object.entries(LOCKS).map(([lock, text]) =>
      valid(`a default that the version in ${lock} does not count`, 'inversify6', RETRIES, {
        manifest: { dependencies: { inversify: '^6.0.1' } },
        files: { [lock]: text },
      }),
    ),
    valid('a default that the container does not count', 'inversify60', RETRIES),
    valid(
      'a type from a package that is not installed',
      'nest11',
      "import { Store } from 'kit'; @Injectable() class Shop { constructor(store: Store) {} }",
    ),
    valid(
      'a default, in a class that nothing registers',
      'nest11',
      'interface Options {} @Injectable() class Limit { constructor(options: Options = {}) {} }',
    ),
    valid(
      'a type parameter, in a class that nothing registers',
      'nest11',
      'export function crud() { @Controller() class Base<S> { constructor(service: S) {} } return Base; }',
    ),
    valid('an optional argument', 'nest11', '@Injectable() class Shop { constructor(@Optional() size?: number) {} }'),
    valid(
      'a class made by a factory',
      'nest11',
      '@Injectable() class Shop { constructor(size: number) {} } @Module({ providers: [{ provide: Shop, useFactory: () => new Shop(1) }] }) class App {}',
    ),
    valid(
      'a base that may name the token',
      'nest11',
      `${STORE} import { Guard } from 'kit'; @Injectable() class Shop extends Guard { constructor(store: Store) { super(store); } }`,
      PARTS,
    ),
    valid(
      "a package's decorator",
      'nest11',
      `${STORE} import { InjectStore } from 'kit'; @Injectable() class Shop { constructor(@InjectStore() store: Store) {} }`,
      PARTS,
    ),
    valid('a class made by hand', 'typedi', '@Service() class Job { constructor(agenda: any) {} } new Job({});'),
    valid(
      'a class made by hand in its test',
      'inversify6',
      "@injectable() class Job { constructor(name: string) {} } new Job('a');",
      { file: 'src/job.spec.ts' },
    ),
    valid('a default that is kept', 'typedi', '@Service() class Shop { constructor(size: number = 3) {} }'),
    valid('a trailing default', 'inversify7', '@injectable() class Shop { constructor(size: number = 3) {} }'),
    valid(
      'a base directive',
      'angular',
      '@Directive() class Base { constructor(show: () => boolean) {} } @Directive({}) class If extends Base { constructor() { super(() => true); } }',
    ),
    valid(
      'a nullable class',
      'angular',
      '@Injectable() class Disk {} @Injectable() class Shop { constructor(disk: Disk | null) {} }',
    ),
    valid('injection by name', 'midway3', `${STORE} @Provide() class Shop { @Inject() store: Store; }`, PARTS),

    valid('alternatives', 'inversify6', inversify(`if (process.env.LOCAL) root.${DISK}; else root.${CLOUD};`)),
    valid(
      'a fallback',
      'inversify6',
      inversify(`if (process.env.LOCAL) root.${DISK}; if (!root.isBound(STORE)) root.${CLOUD};`),
    ),
    valid('unbound in between', 'inversify6', inversify(`root.${DISK}; root.unbind(STORE); root.${CLOUD};`)),
    valid('a child that shadows', 'inversify6', inversify(`root.${DISK}; root.createChild().${CLOUD};`)),
    valid(
      'two set-up functions',
      'inversify6',
      inversify(`export function local() { root.${DISK}; } export function remote() { root.${CLOUD}; }`),
    ),
    valid('one of two bundles', 'inversify6', inversify(`${BUNDLES} root.load(process.env.LOCAL ? a : b);`)),
    valid(
      'a helper called in either arm',
      'inversify6',
      inversify(
        'function use(container: Container, store) { container.bind(STORE).to(store); } if (process.env.LOCAL) use(root, Disk); else use(root, Cloud);',
      ),
    ),
    valid(
      'a constraint added later',
      'inversify6',
      inversify(`root.${DISK}; const binding = root.${CLOUD}; binding.whenTargetNamed('cloud');`),
    ),
    valid('one of two imports', 'nest11', nest('process.env.LOCAL ? Local : Remote')),
    valid('an own provider beats imports', 'nest11', nest('Local, Remote', 'disk')),
    valid('defaults that are overridden', 'nest11', nest('', '...[disk], cloud')),
    valid(
      'ConditionalModule',
      'nest11',
      `import { ConditionalModule as If } from '@nestjs/config'; ${nest("If.registerWhen(Local, 'A'), If.registerWhen(Remote, 'B')")}`,
    ),
    valid(
      'all of them',
      'tsyringe',
      "container.register('a', { useValue: 1 }); container.register('a', { useValue: 2 }); @injectable() class Shop { constructor(@injectAll('a') a: number[]) {} }",
    ),
    valid(
      'arguments that a provider lists',
      'angular',
      `interface Options {}
 @Injectable() class Api { constructor(options: Options) {} }
 export const provider = { provide: Api, deps: ['options'] };`,
    ),
    valid(
      'arguments that the decorator lists',
      'tsed',
      `interface Options {}
 @Injectable({ deps: ['options'] }) class Api { constructor(options: Options) {} }`,
    ),
    valid(
      '@Dependencies',
      'nest11',
      `import { Dependencies } from '@nestjs/common';
 interface Options {}
 @Injectable() @Dependencies('options') class Api { constructor(options: Options) {} }`,
    ),
    valid(
      'a module that is unloaded',
      'inversify6',
      `@injectable() class Api { constructor(@inject('url') url: string) {} }
 const live = new ContainerModule((bind) => { bind('url').toConstantValue('live'); });
 const mock = new ContainerModule((bind) => { bind('url').toConstantValue('mock'); });
 const root = new Container(); root.bind(Api).toSelf(); root.load(live); root.unload(live); root.load(mock);`,
    ),
    valid(
      'a container that is reset',
      'tsyringe',
      `@injectable() class Api { constructor(@inject('url') url: string) {} }
 container.register('url', { useValue: 'live' }); container.reset(); container.register('url', { useValue: 'mock' });`,
    ),
    valid(
      'a decorator that a call applies',
      'nest11',
      `interface Options {}
 @Injectable() class Api { constructor(options: Options) {} }
 Inject('options')(Api, undefined, 0);
 @Module({ providers: [Api] }) class App {}`,
    ),
    valid(
      'two aliases of one token',
      'nest11',
      `@Injectable() class Db {}
 @Injectable() class Api { constructor(@Inject('reader') reader: object) {} }
 @Module({ providers: [{ provide: 'reader', useExisting: Db }], exports: ['reader'] }) class Users {}
 @Module({ providers: [{ provide: 'reader', useExisting: Db }], exports: ['reader'] }) class Orders {}
 @Module({ imports: [Users, Orders], providers: [Api] }) class App {}`,
    ),
  ],
  invalid: [
    invalid(
      'a type-only import with a comment',
      'tsyringe',
      "import /* a type at first */ type { Disk } from './parts'; @injectable() class Shop { constructor(«disk»: Disk) {} }",
      [{ messageId: 'typeOnlyImport', suggests: ['importValue', ['type { Disk', '{ Disk']] }],
      PARTS,
    ),
    invalid(
      'a default that the container fills',
      'inversify6',
      '@injectable() class Shop { constructor(«retries»: number = 3) {} } new Container().bind(Shop).toSelf();',
      ['erased'],
    ),
    invalid(
      'an interface',
      'nest11',
      `${STORE} @Injectable() class Shop { constructor(«store»: Store) {} }`,
      [
        {
          messageId: 'erased',
          data: {
            name: 'store',
            what: 'the type `Store`, an interface',
            container: 'Nest',
            outcome: 'would fail',
            inject: 'Inject',
            token: '...',
          },
        },
      ],
      PARTS,
    ),
    invalid(
      'an interface whose token is at hand',
      'nest11',
      `${STORE} const TOKENS = { store: Symbol() }; class Disk implements Store {}
      @Injectable() class Shop { constructor(@Optional() «store»?: Store) {} }
      @Module({ providers: [Shop, { provide: TOKENS.store, useClass: Disk }] }) class App {}`,
      [
        {
          messageId: 'erased',
          suggests: ['addToken', ['@Optional() store', '@Inject(TOKENS.store) @Optional() store']],
        },
      ],
      PARTS,
    ),
    invalid(
      'a union that hides a class',
      'typedi',
      '@Service() class Disk {} @Service() class Shop { @Inject() «disk»: Disk | undefined; }',
      [{ messageId: 'erased', suggests: ['addToken', ['@Inject() disk', '@Inject(() => Disk) disk']] }],
    ),
    invalid(
      'a type-only import',
      'nest11',
      "import type { Disk } from './parts'; @Injectable() class Shop { constructor(«disk»: Disk) {} }",
      [{ messageId: 'typeOnlyImport', suggests: ['importValue', ['import type {', 'import {']] }],
      PARTS,
    ),
    invalid(
      'a type-only name among others',
      'tsyringe',
      "import { type Disk, Store } from './parts'; @injectable() class Shop { constructor(«disk»: Disk) {} }",
      [{ messageId: 'typeOnlyImport', suggests: ['importValue', ['type Disk', 'Disk']] }],
      PARTS,
    ),
    invalid(
      'an inherited constructor',
      'nest11',
      '@Injectable() abstract class Base { constructor(«size»: number) {} } @Injectable() class Shop extends Base {}',
      ['erased'],
    ),
    invalid(
      'a default that does not help',
      'inversify6',
      '@injectable() class Shop { constructor(«size»: number = 3) {} }',
      ['erased'],
    ),
    invalid(
      'a bare service',
      'loopback',
      `${STORE} @injectable() class Shop { constructor(@service() «store»: Store) {} }`,
      ['erased'],
      PARTS,
    ),
    invalid(
      'an interface',
      'tsed',
      `${STORE} @Injectable() class Shop { constructor(«store»: Store) {} }`,
      ['erased'],
      PARTS,
    ),
    invalid(
      'a primitive',
      'angular',
      "@Injectable({ providedIn: 'root' }) class Shop { constructor(«url»: string) {} }",
      ['erased'],
    ),

    invalid('two bindings', 'inversify6', inversify(`root.${DISK}; root.${CLOUD};`, '«store»'), ['ambiguous']),
    invalid('two bundles', 'inversify6', inversify(`${BUNDLES} root.load(a, b);`, '«store»'), ['ambiguous']),
    invalid(
      "a bundle's options",
      'inversify7',
      inversify(`root.${DISK}; root.load(new ContainerModule(({ bind }) => { ${CLOUD}; }));`, '«store»'),
      ['ambiguous'],
    ),
    invalid(
      'a helper called twice',
      'inversify6',
      inversify(
        'function use(container: Container, store) { container.bind(STORE).to(store); } use(root, Disk); use(root, Cloud);',
        '«store»',
      ),
      ['ambiguous'],
    ),
    invalid(
      'a default, in a class that a module lists',
      'nest11',
      'interface Options {} @Injectable() class Limit { constructor(«options»: Options = {}) {} } @Module({ providers: [Limit] }) class App {}',
      ['erased'],
    ),
    invalid('two imports', 'nest11', nest('Local, Remote', '', '«store»'), ['shadowed']),
    invalid('two providers', 'nest11', nest('', 'disk, cloud', '«store»'), ['shadowed']),
    invalid(
      'two registrations',
      'tsyringe',
      "container.register('a', { useValue: 1 }); container.register('a', { useValue: 2 }); @injectable() class Shop { constructor(@inject('a') «a»: number) {} }",
      ['shadowed'],
    ),
    invalid(
      'two services',
      'typedi',
      "@Service('a') class Disk {} @Service('a') class Cloud {} @Service() class Shop { @Inject('a') «a»: object; }",
      ['shadowed'],
    ),
  ],
});
