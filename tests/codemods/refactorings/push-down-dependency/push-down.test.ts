import { expect, test } from 'vitest';
import { planMigration, renderReport } from '../../../../cli/api';
import { layOut, migrates } from '../../../harness';

const ALONE = { transforms: ['push-down-dependency'] };
const tasks = ({ field = '@Inject(Db) protected store!: Db;', base = '', tidy = '', rest = '' } = {}) => `
  ${rest}
  @Injectable() export abstract class Task {
    // Where reminders are kept.
    ${field}
    ${base}
  }
  @Injectable() export class Tidy extends Task { ${tidy} run() { return 'tidied'; } }
  @Injectable() export class Remind extends Task { run() { return typeof this.store; } }`;

migrates('makes a field a parameter of just the subclass that reads it', {
  on: ['nest11', 'inversify6', 'typedi'],
  options: { transforms: ['push-down-dependency', 'field-to-constructor'] },
  source: tasks(),
  build: ['Tidy', 'Remind'],
  prints: 'object',
  converts: 'Remind.store',
  check({ plan, files }) {
    expect(plan.pushDowns).toMatchObject([{ class: 'Task', member: 'store', to: ['Remind'], status: 'moved' }]);
    expect(files['app.ts'].split('class Remind')[0]).not.toContain('store');
  },
});

migrates('moves a field that the subclasses take over with injectFromBase', {
  on: ['inversify7'],
  options: { transforms: ['push-down-dependency', 'field-to-constructor'] },
  source: tasks({ rest: "import { injectFromBase } from 'inversify';" }).replaceAll(
    'export class',
    '@injectFromBase() export class',
  ),
  build: ['Tidy', 'Remind'],
  prints: 'object',
  converts: 'Remind.store',
});

migrates('carries the import and the comment to a reader in another file', {
  on: ['nest11', 'inversify6'],
  options: ALONE,
  source: `
    @Injectable()
    export class Task {
      // Where reminders are kept.
      @Inject(Db) protected store!: Db;
    }`,
  files: {
    'remind.ts': `
      import { Task } from './app';

      @Injectable()
      export class Remind extends Task {
        run() { return typeof this.store; }
      }`,
  },
  build: ['Remind'],
  prints: 'object',
  keeps: { 'Remind.store': 'not-selected' },
  contains: ['extends Task {\n  // Where reminders are kept.\n  @', '(Db) protected store!: Db;\n\n  run()'],
});

const LOUD = "@Injectable() export class Loud { constructor() { console.log('built'); } }";
const HOOKED = '@Injectable() export class Hooked { @postConstruct() start() {} }';
const SCOPED = '@Injectable({ scope: Scope.REQUEST }) export class Scoped {}';
const field = (name) => `@Inject(${name}) protected store!: ${name};`;

test.for([
  ['Other code may use it', 'nest11', { rest: "export const peek = (task: Task) => task['store'];" }],
  ['Other code may use it', 'nest11', { rest: 'export const peek = (task: any) => task.store;' }],
  ['Tidy reads its members by computed names', 'nest11', { tidy: 'keys() { return Object.keys(this); }' }],
  ['Tidy declares it too', 'nest11', { tidy: 'declare protected store: Db;' }],
  ['not known to be a singleton', 'nest11', { rest: SCOPED, field: field('Scoped') }],
  ['Building Loud has side effects', 'inversify6', { rest: LOUD, field: field('Loud') }],
  ['A start-up hook', 'inversify6', { rest: HOOKED, field: field('Hooked') }],
])('leaves it in the base: %s (%s, %#)', ([message, container, parts]) => {
  const plan = layOut({ container, source: tasks(parts) }).plan(ALONE);
  expect(plan.pushDowns).toMatchObject([{ status: 'kept', message: expect.stringContaining(message) }]);
  expect(plan.files).toEqual([]);
});

test.for([{ base: 'size() { return this.store; }' }, { tidy: 'size() { const { store } = this; return store; }' }])(
  'has nothing to do where the base or every subclass reads it: %j',
  (parts) => {
    expect(layOut({ container: 'nest11', source: tasks(parts) }).plan(ALONE)).toMatchObject({
      pushDowns: [],
      files: [],
    });
  },
);

test.for([
  'export const peek = (given: { store: Db }) => given.store;',
  'export const peek = ({ store }: { store: Db }) => store;',
  'export function peek(given: { all: { store: Db } }) { const { all } = given; const { store } = all; return store; }',
])('moves a protected member past a namesake on another type: %s', (rest) => {
  const plan = layOut({ container: 'nest11', source: tasks({ rest }) }).plan(ALONE);
  expect(plan.pushDowns).toMatchObject([{ status: 'moved' }]);
});

const bound = (name, how) => `export const box = new Container(); box.bind(${name}).${how};`;
const CONTAINER = "import { Container } from 'inversify';";
const ASSUMED = { ...ALONE, assumeSafe: ['Task.store'] };

test.for([
  ['Other code may use it', 'nest11', { rest: 'export function peek(task) { const { store } = task; return store; }' }],
  ['Tidy passes itself on', 'nest11', { tidy: 'tell(peek: (it: { store: Db }) => void) { peek(this as any); }' }],
  [
    'Building Loud has side effects',
    'inversify6',
    { rest: CONTAINER + LOUD + bound('Loud', 'toSelf().inSingletonScope()'), field: field('Loud') },
  ],
  ['A start-up hook', 'inversify6', { rest: CONTAINER + bound('Db', 'toSelf().onActivation((_, db) => db)') }],
])('overrides a doubt on request, and records it: %s (%s)', ([message, container, parts]) => {
  const project = layOut({ container, source: tasks(parts) });
  const found = { message: expect.stringContaining(message) };
  expect(project.plan(ALONE).pushDowns).toMatchObject([{ status: 'kept', isDoubt: true, ...found }]);
  expect(project.plan(ASSUMED).pushDowns).toMatchObject([{ status: 'moved', assumed: [found] }]);
});

test.for([
  { rest: 'export const peek = (task: Task) => (task as any).store;' },
  { rest: CONTAINER + LOUD + bound('Loud', 'toSelf()'), field: field('Loud') },
  { rest: CONTAINER + HOOKED + bound('Hooked', 'toSelf()'), field: field('Hooked') },
])('never overrides a certain break (%#)', (parts) => {
  const [found] = layOut({ container: 'inversify6', source: tasks(parts) }).plan(ASSUMED).pushDowns;
  expect(found.status).toBe('kept');
  expect(found.isDoubt).toBeUndefined();
});

test("ignores another token's activation handler", () => {
  const rest = CONTAINER + HOOKED + bound('Hooked', 'toSelf().onActivation((_, it) => it)');
  const plan = layOut({ container: 'inversify6', source: tasks({ rest }) }).plan(ALONE);
  expect(plan.pushDowns).toMatchObject([{ status: 'moved' }]);
});

test("does not take a test's stand-in for what the application builds", () => {
  const source = tasks({ rest: "import { Pool } from 'pooling';", field: field('Pool') });
  const files = {
    'app.spec.ts': `import { Pool } from 'pooling'; ${CONTAINER} ${bound('Pool', 'toConstantValue({})')}`,
  };
  expect(layOut({ container: 'inversify6', source, files }).plan(ALONE).pushDowns).toMatchObject([
    { status: 'kept', message: expect.stringContaining('cannot be seen') },
  ]);
});

test('is recommended where a wide base would have its member forwarded', async () => {
  const steps = Array.from(
    { length: 10 },
    (_, index) => `@Injectable() export class Step${index} extends Task { constructor() { super(); } }`,
  );
  const { root } = layOut({ container: 'nest11', source: [tasks(), ...steps].join('\n') });
  const result = await planMigration({ cwd: root });
  expect(JSON.parse(renderReport(result, 'json')).pushable).toEqual({ members: 1, doubts: 0 });
  expect(renderReport(result)).toContain('Add push-down-dependency');
  const pushed = await planMigration({ cwd: root, transforms: ['push-down-dependency', 'field-to-constructor'] });
  expect(pushed.pushable).toBeUndefined();
});
