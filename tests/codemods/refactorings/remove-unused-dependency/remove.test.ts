import { expect, test } from 'vitest';
import { planMigration, renderReport } from '../../../../cli/api';
import { layOut, migrates } from '../../../harness';

const options = { transforms: ['remove-unused-dependency'] };
const IDLE = '@Inject(Clock) private readonly clock: Clock';
const DB = '@Inject(Db) readonly db: Db';
const shop = (parameters = `${IDLE}, ${DB}`, body = '') =>
  `@Injectable() export class Shop { constructor(${parameters}) {} ${body} }`;
const RUNS = 'run() { return this.db.kind; }';

migrates('removes a parameter with its import', {
  on: ['nest11', 'inversify6', 'inversify7', 'typedi', 'tsyringe'],
  options,
  files: { 'shop.ts': shop(undefined, RUNS) },
  prints: 'db',
  check({ plan, files }) {
    expect(plan.unused).toMatchObject([{ class: 'Shop', member: 'clock', status: 'removed' }]);
    expect(files['shop.ts']).not.toMatch(/clock/i);
  },
});

migrates('removes fields, an assigned member and the constructor that they leave empty', {
  on: ['nest11', 'inversify6'],
  options,
  source: `
    @Injectable()
    export class Shop {
      @Inject(Mailer) private mailer!: Mailer;
      private readonly time: Clock;

      constructor(clock: Clock) {
        this.time = clock;
      }

      run() {
        return 'open';
      }
    }`,
  contains: 'export class Shop {\n  run() {',
});

migrates('mends subclasses, their super calls and the calls in tests', {
  on: ['nest11', 'inversify6'],
  options,
  files: {
    'shop.ts': `${shop(undefined, RUNS)}
      @Injectable() export class Kiosk extends Shop {
        constructor(@Inject(Clock) clock: Clock, @Inject(Db) db: Db) { super(clock, db); }
      }
      @Injectable() export class Stall extends Kiosk {}
      @Injectable() export class NightShop extends Shop {
        constructor(@Inject(Db) db: Db, @Inject(Clock) readonly time: Clock) { super(time, db); }
      }`,
    'shop.spec.ts': `import { Kiosk, Shop, Stall } from './shop';
      const clock = new Clock();
      let spare: Clock;
      spare = { kind: 'clock' };
      console.log(new Stall(clock, new Db()).run(), new Shop(clock, new Kiosk(spare, new Db()).db).run());`,
  },
  build: ['Shop', 'Kiosk'],
  contains: [
    ' db: Db) { super(db); }',
    'readonly time: Clock) { super(db); }',
    'new Stall(new Db()).run(), new Shop(new Kiosk(new Db()).db)',
  ],
  lacks: ['const clock', 'spare'],
});

migrates('runs ahead of the other transforms', {
  on: ['nest11'],
  options: { transforms: ['field-to-constructor', 'push-down-dependency', 'remove-unused-dependency'] },
  source: `
    @Injectable() export abstract class Task {
      @Inject(Clock) private clock!: Clock;
      @Inject(Db) protected store!: Db;
    }
    @Injectable() export class Tidy extends Task { run() { return 'tidied'; } }
    @Injectable() export class Remind extends Task { run() { return this.store.kind; } }`,
  build: ['Tidy', 'Remind'],
  converts: 'Remind.store',
  lacks: 'clock: Clock',
});

const needs = (code) => `${code}\n${shop('@Inject(Extra) private readonly extra: Extra', 'run() {}')}`;
const extra = (body, marking = '') => needs(`@Injectable(${marking}) export class Extra { ${body} }`);
const LOUD = "constructor() { console.log('built'); }";

migrates('removes a singleton that is built at start-up anyway', {
  on: ['nest11'],
  options,
  source: extra(LOUD),
  prints: 'built',
  lacks: 'extra',
  build: ['Extra', 'Shop'],
});

const STAYS = {
  'building it prints': ['inversify6', extra(LOUD), 'Building Extra has side effects'],
  'building it starts a timer': ['tsyringe', extra('timer = setTimeout(() => 1);'), 'calls setTimeout'],
  'it has a hook': ['inversify6', extra('@postConstruct() start() {}'), 'start-up hook'],
  'each build of it prints': ['nest11', extra(LOUD, '{ scope: Scope.TRANSIENT }'), 'has side effects'],
  'each build of it has a hook': ['nest11', extra('onModuleInit() {}', '{ scope: Scope.TRANSIENT }'), 'start-up hook'],
  'it lifts the scope': ['nest11', extra('', '{ scope: Scope.REQUEST }'), 'makes Shop request-scoped'],
  'it orders two constructors': [
    'nest11',
    extra(LOUD).replace('extra: Extra) {}', "extra: Extra) { console.log('open'); }"),
    'built ahead of Extra',
  ],
  'it orders two hooks': [
    'nest12',
    extra('onModuleInit() {}').replace('extra: Extra) {}', 'extra: Extra) {} onModuleInit() {}'),
    'hooks',
  ],
  'a token of the base would reach another index': [
    'nest11',
    `${shop("private readonly clock: Clock, @Inject('name') readonly name: string")}
     @Injectable() export class Kiosk extends Shop {
       constructor(readonly db: Db, name: string) { super(new Clock(), name); }
     }`,
    'other arguments',
  ],
  'its argument has an effect': [
    'nest11',
    `${shop(IDLE)} declare function start(): Clock; export const spare = () => new Shop(start());`,
    'Making the argument',
  ],
  'its argument is spread': [
    'nest11',
    `${shop(IDLE)} export const spare = (...args: [Clock]) => new Shop(...args);`,
    'spread arguments',
  ],
};

test.for(Object.entries(STAYS))('keeps a dependency where %s', ([, [container, source, message]]) => {
  const plan = layOut({ container, source, values: { name: "'corner'" } }).plan(options);
  expect(plan.unused).toMatchObject([{ status: 'kept', message: expect.stringContaining(message) }]);
  expect(plan.files).toEqual([]);
});

const importing = (first) => ({
  'shop.ts': `import { Extra } from './extra';\n${shop('@Inject(Extra) private readonly extra: Extra')}`,
  'extra.ts': `${first}\n@Injectable() export class Extra {}`,
});

test.for([
  ['prints', "console.log('loaded');"],
  ['registers a token', "@Service('mailer') class Post {}"],
])('keeps the only import of a file that %s', ([, first]) => {
  const plan = layOut({ container: 'typedi', files: importing(first), build: ['Shop'] }).plan(options);
  expect(plan.unused).toMatchObject([{ status: 'kept', message: expect.stringContaining('runs code as it loads') }]);
});

test('keeps the import that enters a cycle of files at the right place, and removes the others', () => {
  const files = {
    'shop.ts': `import { Extra } from './extra';\nimport { Base } from './base';\n
      ${shop(`@Inject(Extra) private readonly extra: Extra, ${IDLE}`, 'base = Base;')}`,
    'extra.ts': "import { Base } from './base';\n@Injectable() export class Extra extends Base {}",
    'base.ts': "import { Extra } from './extra';\nexport class Base { kind() { return Extra.name; } }",
  };
  expect(layOut({ container: 'typedi', files, build: ['Shop'] }).plan(options).unused).toMatchObject([
    { member: 'extra', status: 'kept', message: expect.stringContaining('read Base before it is defined') },
    { member: 'clock', status: 'removed' },
  ]);
});

test('the reports give the reason, and a doubt can be overridden', async () => {
  const { root } = layOut({ container: 'inversify6', source: extra(LOUD) });
  const result = await planMigration({ cwd: root, ...options });
  for (const format of ['text', 'markdown']) expect(renderReport(result, format)).toContain('Extra has side effects');
  expect(renderReport(result)).toContain('0 of 1 unused dependency removed');
  expect(JSON.parse(renderReport(result, 'json')).unused).toMatchObject([
    { file: 'app.ts', member: 'extra', status: 'kept', isDoubt: true },
  ]);
  const assumed = await planMigration({ cwd: root, ...options, assumeSafe: ['Shop.extra'] });
  expect(assumed.unused).toMatchObject([{ status: 'removed', assumed: [{ cause: { file: 'app.ts' } }] }]);
});

migrates('removes a field that is the only use of its file', {
  on: ['nest11', 'inversify7', 'typedi', 'loopback', 'midway3', 'tsed'],
  options,
  files: {
    'shop.ts': `import { Extra } from './extra';
      @Injectable() export class Shop { @Inject(Extra) private extra!: Extra; run() { return 'open'; } }`,
    'extra.ts': '@Injectable() export class Extra { run() {} }',
  },
  lacks: 'extra',
});
