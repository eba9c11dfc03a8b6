import { preferAbstraction } from '../../rules/prefer-abstraction';
import { invalid, valid } from './registering-cases';
import { testRule } from './tester';

const inversify = (shop: string, more = ''): string => `const Store = Symbol(); interface Store { save(): void }
@injectable() class Disk implements Store { save() {} defragment() {} }
@injectable() class Shop { ${shop} }
const root = new Container();
root.bind(Shop).toSelf(); root.bind(Disk).toSelf(); root.bind(Store).toService(Disk);
${more}`;
const FIELD = '@inject(Disk) disk: Disk;';
const withGlobal = (name: string, imports: string): string => `interface Store { save(): void }
@Injectable() class Disk implements Store { save() {} }
@Global() @Module({ providers: [{ provide: 'store', useClass: Disk }], exports: ['store'] }) class Storage {}
@Injectable() class Shop { constructor(readonly ${name}: Disk) {} }
@Module({ providers: [Shop, Disk] }) class Shops {}
@Module({ imports: [Storage] }) class Api {}
@Module({ imports: [Shops, ${imports}] }) class Worker {}`;

testRule(preferAbstraction, {
  valid: [
    valid('it is returned', 'inversify6', inversify(`${FIELD} get() { return this.disk; }`)),
    valid(
      'it is destructured',
      'inversify6',
      inversify(`${FIELD} run() { const { disk } = this; disk.defragment(); }`),
    ),
    valid(
      'it is stored under another name',
      'inversify6',
      inversify('constructor(@inject(Disk) disk: Disk) { this.kept = disk; } run() { this.kept.defragment(); }'),
    ),
    valid('a member that the interface lacks', 'inversify6', inversify(`${FIELD} run() { this.disk.defragment(); }`)),
    valid(
      'a subclass needs more',
      'inversify6',
      inversify(FIELD, 'class Depot extends Shop { run() { this.disk.defragment(); } }'),
    ),
    valid('it is handed on', 'inversify6', inversify(`${FIELD} run() { tidy(this.disk); }`)),
    valid(
      'one of a list',
      'inversify6',
      inversify(FIELD, '@injectable() class Backup { @multiInject(Store) all: Store[]; }'),
    ),
    valid(
      'the token is given something else',
      'inversify6',
      inversify(
        FIELD,
        'export const remote = new ContainerModule((bind, unbind, isBound, rebind) => { rebind(Store).toConstantValue({}); });',
      ),
    ),
    valid(
      'a consumer of two implementations',
      'inversify6',
      `const Store = Symbol(); interface Store { save(): void }
      @injectable() class Disk implements Store { save() {} } @injectable() class Cloud implements Store { save() {} }
      @injectable() class Shop { @inject(Disk) disk: Disk; @inject(Cloud) cloud: Cloud; }
      const root = new Container(); root.bind(Shop).toSelf(); root.bind(Disk).toSelf(); root.bind(Cloud).toSelf();
      if (process.env.A) root.bind(Store).to(Disk); else root.bind(Store).to(Cloud);`,
    ),
    valid('a consumer of the token too', 'inversify6', inversify(`${FIELD} @inject(Store) store: Store;`)),
    valid("another application's global module", 'nest11', withGlobal('disk', '')),
    valid('a wrapper of the same interface', 'inversify6', inversify(FIELD, 'new Container().bind(Store).to(Shop);')),
    valid(
      "the framework's token",
      'nest11',
      `import { APP_GUARD } from '@nestjs/core'; interface Check { run(): void } class Guard implements Check { run() {} }
      @Injectable() class Shop { constructor(guard: Guard) {} } @Module({ providers: [Shop, Guard, { provide: APP_GUARD, useExisting: Guard }] }) class App {}`,
    ),
    valid(
      'a name derived from the class',
      'midway3',
      'interface Store { save(): void } @Provide() class Disk implements Store { save() {} } @Provide() class Shop { @Inject() disk: Disk; }',
    ),
  ],
  invalid: [
    invalid('a use in a comment', 'inversify6', inversify('@inject(Disk) «disk»: Disk; /* this.disk.defragment() */'), [
      'concrete',
    ]),
    invalid("the application's own global module", 'nest11', withGlobal('«disk»', 'Storage'), ['concrete']),
    invalid('an alias', 'inversify6', inversify('@inject(Disk) «disk»: Disk; run() { this.disk.save(); }'), [
      { messageId: 'concrete', data: { name: 'disk', concrete: 'Disk', token: 'Store', abstraction: 'Store' } },
    ]),
    invalid(
      'an abstract class',
      'nest11',
      `abstract class Store { abstract save(): void } @Injectable() class Disk extends Store { save() {} }
      @Injectable() class Shop { constructor(«disk»: Disk) { this.disk = disk; } }
      @Module({ providers: [Shop, Disk, { provide: Store, useClass: Disk }] }) class App {}`,
      ['concrete'],
    ),
    invalid(
      'a string',
      'tsyringe',
      `interface Store { save(): void } @injectable() class Disk implements Store { save() {} }
      @injectable() class Shop { constructor(readonly «disk»: Disk) {} } container.register('Store', { useClass: Disk });`,
      ['concrete'],
    ),
  ],
});
