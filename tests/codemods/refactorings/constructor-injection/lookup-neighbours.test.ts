// Other bindings, containers and tests stand in a lookup's way only where they can change its answer.
import { expect, test } from 'vitest';
import { layOut, migrates } from '../../../harness';

const LOOKUPS = { transforms: ['lookup-to-constructor'] };
const lookup = (title, spec) => migrates(title, { options: LOOKUPS, ...spec });
const CONVERTS = { converts: 'Orders.db' };
const KEEPS = { keeps: { 'Orders.db': 'lookup-differs' } };

for (const [on, when, get] of [
  ['inversify6', 'whenTargetNamed', (name) => `getNamed<string>('url', ${name})`],
  ['inversify7', 'whenNamed', (name) => `get<string>('url', { name: ${name} })`],
])
  lookup('gives a parameter the name that its lookup asks for, where that is fixed', {
    on,
    files: {
      'main.ts': `
        const container = new Container();
        container.bind('url').toConstantValue('a').${when}('read');
        container.bind('url').toConstantValue('b').${when}('write');

        @Injectable()
        class Orders {
          run(side: string) {
            const chosen = container.${get('side')};
            const target = container.${get("'write'")};
            return [chosen, target, container.${get("'read'")}];
          }
        }
        container.bind(Orders).toSelf();

        export const main = () => container.get(Orders).run('read');`,
    },
    converts: 'Orders.target Orders.url',
    keeps: { 'Orders.chosen': 'runtime-key' },
    check: ({ plan }) => expect(plan.files[0].after).toMatch(/@named\('write'\).*@named\('read'\).*this\.readUrl/s),
  });

for (const [use, verdict] of [
  ["Container.of('jobs').get(Clock);", CONVERTS],
  ["const jobs = Container.of('jobs'); jobs.set('size', 1); jobs.get('size');", CONVERTS],
  ["Container.of('jobs').get(Orders);", KEEPS],
  ["const take = (from: any) => from.get(Orders); take(Container.of('jobs'));", KEEPS],
])
  lookup(`minds the named container in ${use}`, {
    on: 'typedi',
    source: `
      @Service()
      export class Orders {
        run() {
          return Container.get(Db);
        }
      }

      export function work() { ${use} }`,
    ...verdict,
  });

const SPY = `
  const spyOn = (object: any, name: string) => (object[name] = () => 'fake');
  const ref: ModuleRef = { get() {} } as unknown as ModuleRef;
  spyOn(ref, 'get');`;
const FAKE_DB = '{ provide: Db, useValue: {} }';

for (const [what, code, verdict] of [
  ['spies on a ModuleRef of its own', SPY, CONVERTS],
  [
    'gives its ModuleRef to the class',
    `import { Orders } from './app';${SPY}\nOrders.prototype.run.call({ moduleRef: ref });`,
    KEEPS,
  ],
  ['fakes the provider for another class', `@Module({ providers: [Clock, ${FAKE_DB}] })\nclass Testing {}`, CONVERTS],
  [
    'fakes the class too',
    `import { Orders } from './app';\n@Module({ providers: [{ provide: Orders, useValue: {} }, ${FAKE_DB}] })\nclass Testing {}`,
    CONVERTS,
  ],
  [
    'fakes the provider beside a helper that only loads the class',
    `import { size } from './app';\nconsole.log(size);\n@Module({ providers: [${FAKE_DB}] })\nclass Testing {}`,
    CONVERTS,
  ],
  [
    'fakes the provider beside a list that holds the class',
    `import { all } from './app';\n@Module({ providers: [...all, ${FAKE_DB}] })\nclass Testing {}`,
    KEEPS,
  ],
  [
    'fakes the provider for the class',
    `import { Orders } from './app';\n@Module({ providers: [Orders, ${FAKE_DB}] })\nclass Testing {}`,
    KEEPS,
  ],
])
  lookup(`minds a test that ${what}`, {
    on: 'nest11',
    source: `
      @Injectable()
      export class Orders {
        constructor(private readonly moduleRef: ModuleRef) {}

        run() {
          return this.moduleRef?.get(Db);
        }
      }

      export const size = 1;
      export const all = [Orders];`,
    files: { 'other.spec.ts': code },
    ...verdict,
  });

const nestLookup = (statement) => `
  import { ModuleRef } from '@nestjs/core';

  @Injectable()
  export class Store {}

  @Injectable()
  export class Orders {
    constructor(private readonly ref: ModuleRef) {}

    run() {
      ${statement}
    }
  }`;

test('writes no token beside parameters that go by their types', () => {
  const plan = layOut({ container: 'nest11', source: nestLookup('return this.ref.get(Store);') }).plan(LOOKUPS);
  expect(plan.files[0].after).toMatch(/[(,]\s*private readonly store: Store/);
});

test.for([
  ['try { return this.ref.get(Store); } catch { return null; }', 'converted'],
  ['try { return this.ref.get(/* late */ Store); } catch { return null; }', 'kept'],
])('assumeSafe overrides only the doubts about %s', ([statement, status]) => {
  const shop = layOut({ container: 'nest11', source: nestLookup(statement) });
  expect(shop.plan(LOOKUPS).members).toMatchObject([{ status: 'kept' }]);
  expect(shop.plan({ ...LOOKUPS, assumeSafe: ['Orders.store'] }).members).toMatchObject([{ status }]);
});

test('points at the module that cannot see the provider', () => {
  const files = {
    'app.ts': nestLookup('return this.ref.get(Store, { strict: false });'),
    'stores.ts': "import { Store } from './app';\n@Module({ providers: [Store] })\nexport class Stores {}",
    'shop.ts': "import { Orders } from './app';\n@Module({ providers: [Orders] })\nexport class Shop {}",
    'main.ts': '',
  };
  expect(layOut({ container: 'nest11', files }).plan(LOOKUPS).members).toMatchObject([
    { message: expect.stringContaining('Store is not visible'), cause: { file: expect.stringMatching(/shop\.ts$/) } },
  ]);
});
