import { expect, test } from 'vitest';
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
  on: ['nest11', 'inversify6'],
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
