import { migrates } from '../../../harness';

const boot = (providers) => `
  import { Cache } from './app';

  class Settings {
    find(): string | null { return JSON.parse('null'); }
  }

  @Module({ providers: [Cache, Settings, ${providers}] })
  class App {}

  export const main = async () => (await NestFactory.createApplicationContext(App, { logger: false })).get(Cache).store;`;

migrates('keeps a default where a computed provider gives null', {
  on: 'nest11',
  source: `
    @Injectable()
    export class Cache {
      @Inject('store') store: string = 'memory';
    }`,
  files: { 'main.ts': boot(`{ provide: 'store', useFactory: () => JSON.parse('null') }`) },
  prints: 'memory',
  converts: 'Cache.store',
  contains: 'this.store = store ?? this.store;',
});

migrates('keeps a member whose factory returns what a nullable method does', {
  on: 'nest11',
  source: `
    @Injectable()
    export class Cache {
      @Inject('store') store!: string;
    }`,
  files: {
    'main.ts': boot(`{ provide: 'store', inject: [Settings], useFactory: (settings: Settings) => settings.find() }`),
  },
  keeps: { 'Cache.store': 'absent-value' },
});

migrates('adds no readonly that would narrow a field to its first value', {
  on: 'nest11',
  options: { transforms: ['add-readonly'] },
  source: `
    @Injectable()
    export class Parser {
      @Optional() @Inject('mode') private mode = 'lax';
      run() { return this.mode === 'strict'; }
    }`,
  keeps: { 'Parser.mode': 'not-selected' },
  lacks: 'readonly',
});

migrates("keeps a member that a base initializes, where a test's placeholder would overwrite that", {
  on: 'inversify6',
  source: `
    export class Base {
      label: string = 'base';
    }

    @Injectable()
    export class Child extends Base {
      @Inject('label') label!: string;
    }`,
  values: { label: "'injected'" },
  files: { 'app.spec.ts': `import { Child } from './app';\nexport const label = new Child().label;` },
  keeps: { 'Child.label': 'manual-construction' },
});

migrates('keeps a lookup in a class that a testing module builds without the provider', {
  on: 'nest11',
  options: { transforms: ['lookup-to-constructor'] },
  source: `
    import { ModuleRef } from '@nestjs/core';

    @Injectable()
    export class Orders {
      constructor(private readonly ref: ModuleRef) {}
      run() { return this.ref.get(Db).kind; }
    }`,
  files: {
    'app.spec.ts': `
      import { Orders } from './app';

      declare const Test: { createTestingModule(metadata: object): unknown };
      export const build = () => Test.createTestingModule({ providers: [Orders] });`,
  },
  keeps: { 'Orders.db': 'lookup-differs' },
});

migrates('keeps a member that admits undefined, where a computed provider gives null', {
  on: 'nest11',
  source: `
    @Injectable()
    export class Cache {
      @Inject('store') store!: string | undefined;
    }`,
  files: { 'main.ts': boot(`{ provide: 'store', useFactory: () => JSON.parse('null') }`) },
  keeps: { 'Cache.store': 'absent-value' },
});
