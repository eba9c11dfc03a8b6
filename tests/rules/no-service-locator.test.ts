import { noServiceLocator } from '../../rules/no-service-locator';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const nest = (body: string): string => `@Injectable() class Stock {}
@Injectable({ scope: Scope.REQUEST }) class Basket {}
@Injectable() class Shop { constructor(private readonly ref: ModuleRef) {} ${body} }`;
const inversify = (body: string): string => `class Stock {}
@injectable() class Shop { @inject(Container) readonly ioc: Container; ${body} }`;

testRule(noServiceLocator, {
  valid: [
    valid('a key that a parameter gives', 'nest11', nest('run(job: Job) { this.ref.get(job.handler()); }')),
    valid(
      'a key that a method gives',
      'nest11',
      nest('pick() { try { return load(); } catch { return null; } } run() { this.ref.get(this.pick()); }'),
    ),
    valid(
      'a child container from a helper',
      'inversify6',
      inversify(
        'open(): Container { return this.ioc.createChild(); } run() { const child = this.open(); child.get(Stock); }',
      ),
    ),
    valid(
      'a marked class that only new builds',
      'typedi',
      "@Service() class Job { constructor(queue) {} run() { Container.get('stock'); } } new Job(queue);",
    ),
    valid('a key chosen at run time', 'nest11', nest('run(type: Type) { this.ref.get(type); }')),
    valid('a key that is loaded on use', 'nest11', nest("run() { this.ref.get(require('extra')?.Billing); }")),
    valid(
      'a key that is imported on use',
      'nest11',
      nest("async run() { const { Billing } = await import('extra'); this.ref.get(Billing); }"),
    ),
    valid(
      'a provider that is declared transient',
      'inversify6',
      inversify('run() { this.ioc.get(Stock); }') + ' new Container().bind(Stock).toSelf().inTransientScope();',
    ),
    valid(
      'a key that the method registers',
      'inversify6',
      inversify("run() { const all = this.ioc.get('all'); this.ioc.rebind('all').toConstantValue([...all, 1]); }"),
    ),
    valid('a scoped instance for each call', 'nest11', nest('run() { this.ref.resolve(Basket); }')),
    valid("a request's instance", 'nest11', nest('run(id: ContextId) { this.ref.resolve(Stock, id); }')),
    valid('a map', 'nest11', nest('seen = new Map(); run() { this.seen.get(Stock); }')),
    valid('a test', 'nest11', nest('run() { this.ref.get(Stock); }'), { file: 'src/shop.spec.ts' }),
    valid(
      'a module',
      'nest11',
      '@Module({}) class App { constructor(readonly ref: ModuleRef) {} onModuleInit() { this.ref.get(App); } }',
    ),
    valid(
      'a provider factory in a method',
      'nest11',
      nest("provider() { return { provide: 'x', useFactory: () => this.ref.get(Stock).size }; }"),
    ),
    valid(
      'a class that no container knows',
      'nest11',
      'class Script { constructor(readonly ref: ModuleRef) {} run() { this.ref.get(Script); } }',
    ),
    valid(
      'a name chosen at run time',
      'inversify6',
      inversify('run(name: string) { this.ioc.getNamed(Stock, name); }'),
    ),
    valid('a name chosen at run time', 'inversify7', inversify('run(name: string) { this.ioc.get(Stock, { name }); }')),
    valid(
      'a child container',
      'inversify6',
      inversify('run() { const child = this.ioc.createChild(); child.get(Stock); }'),
    ),
    valid('a container of its own', 'inversify7', inversify('run() { const own = new Container(); own.get(Stock); }')),
    valid("the caller's container", 'inversify6', inversify('run(scope: Container) { scope.get(Stock); }')),
    valid('static set-up code', 'inversify6', inversify('static start(parent: Container) { parent.get(Stock); }')),
    valid("a factory's product", 'inversify6', inversify('createStock() { return this.ioc.get(Stock); }')),
    valid(
      "a request's container",
      'typedi',
      '@Service() class Shop { run(id: string) { Container.of(id).get(Shop); } }',
    ),
    valid(
      'start-up code',
      'midway3',
      '@Configuration({}) class App { onReady() { getCurrentApplicationContext().getAsync(App); } }',
    ),
    valid(
      'inject() during construction',
      'tsed',
      'class Stock {} @Injectable() class Shop { a = inject(Stock); constructor() { inject(Stock); } }',
    ),
    valid(
      'inject() in a helper of the constructor',
      'angular',
      'class Stock {} @Injectable() class Shop { a = this.load(); load() { return inject(Stock); } }',
    ),
  ],
  invalid: [
    invalid(
      'a list as the fallback',
      'angular',
      'class Stock {} @Injectable() class Shop { constructor(readonly ioc: Injector) {} run() { «this.ioc.get(Stock, [])»; } }',
      ['lookup'],
    ),
    invalid('get', 'nest11', nest('run() { «this.ref.get(Stock, { strict: false })»; }'), [
      { messageId: 'lookup', data: { owner: 'Shop', key: 'Stock', form: 'constructor parameter' } },
    ]),
    invalid('resolve of a singleton', 'nest10', nest('run() { «this.ref.resolve(Stock)»; }'), ['lookup']),
    invalid('a fixed name', 'inversify6', inversify("run() { «this.ioc.getNamed(Stock, 'main')»; }"), ['lookup']),
    invalid('through a variable', 'inversify7', inversify('run() { const { ioc } = this; «ioc.get(Stock)»; }'), [
      'lookup',
    ]),
    invalid(
      "the application's container",
      'inversify8',
      'const app = new Container(); @injectable() class Shop { run() { «app.get(Shop)»; } }',
      ['lookup'],
    ),
    invalid(
      'an initializer',
      'tsyringe',
      'class Stock {} @injectable() class Shop { stock = «container.resolve(Stock)»; }',
      ['lookup'],
    ),
    invalid('the global container', 'typedi', "@Service() class Shop { run() { «Container.get('stock')»; } }", [
      'lookup',
    ]),
    invalid(
      'a context',
      'loopback',
      "class Shop { constructor(@inject.context() readonly ctx: Context) {} run() { «this.ctx.get('stock')»; } }",
      ['lookup'],
    ),
    invalid(
      'no constructor form',
      'midway3',
      "@Provide() class Shop { run() { «getCurrentApplicationContext().getAsync('stock')»; } }",
      [{ messageId: 'lookup', data: { owner: 'Shop', key: "'stock'", form: 'field' } }],
    ),
    invalid(
      'both ways',
      'tsed',
      'class Stock {} @Injectable() class Shop { run() { «injector().get(Stock)»; «inject(Stock)»; } }',
      ['lookup', 'lookup'],
    ),
    invalid(
      'both ways',
      'angular',
      'class Stock {} @Injectable() class Shop { di = inject(Injector); run() { «this.di.get(Stock)»; runInInjectionContext(this.di, () => «inject(Stock)»); } }',
      ['lookup', 'lookup'],
    ),
  ],
});
