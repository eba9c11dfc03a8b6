import { describe, expect, test } from 'vitest';
import { planMigration, renderReport, runChecks } from '../../cli/api';
import { parseCall } from '../../cli/arguments';
import { layOut } from '../harness';
import { project, service } from './helpers';

const IMPORTS = "import { Alarm } from './alarm';\nimport { Timer } from './timer';\n";
const verdicts = ({ members }) => members.map((each) => `${each.class}.${each.member} ${each.reason ?? each.status}`);

describe('the line that keeps members', () => {
  const configured = (type, body = 'void kind;') =>
    project({
      'src/configure.ts': `import type { Clock } from './clock';\nexport function configure(\n  kind: ${type},\n) {\n  ${body}\n}\n`,
      'src/main.ts': `${IMPORTS}import { configure } from './configure';\nconfigure(Alarm);\nconfigure(Timer);\n`,
    });

  test.each(['typeof Clock', 'new () => Clock'])('is the annotation %s, in every report', async (type) => {
    const result = await planMigration({ cwd: configured(type) });
    expect(JSON.parse(renderReport(result, 'json')).causes).toEqual([
      { file: 'src/configure.ts', line: 3, reason: 'manual-construction', members: 2 },
    ]);
    expect(renderReport(result)).toContain('src/configure.ts:3  Change this line to free up to 2 members.');
    for (const format of ['markdown', 'html'] as const)
      expect(renderReport(result, format)).toContain('Change this line to free up to 2 members.');
  });

  test('frees them once it is changed as advised', async () => {
    const result = await planMigration({ cwd: configured('new (...args: any[]) => Clock') });
    expect(verdicts(result)).toEqual(['Alarm.clock converted', 'Timer.clock converted']);
  });

  test('is the new behind the annotation, which another type would not mend', async () => {
    const { members } = await planMigration({ cwd: configured('new () => Clock', 'new kind();') });
    expect(members[0].cause).toEqual({ file: 'src/configure.ts', line: 5 });
  });

  test("is not a parameter of a function in the class's namespace", async () => {
    const alarm = `${service('Alarm')}export namespace Alarm {\n  export function use(kind: typeof Alarm) {\n    void kind;\n  }\n}\n`;
    const result = await planMigration({ cwd: project({ 'src/alarm.ts': alarm }) });
    expect(verdicts(result)).toContain('Alarm.clock converted');
  });

  test("is not a script's own function of the same name, and is a doubt where only the name is known", async () => {
    const script = "require('./clock');\nproto.Alarm = function () {};\nnew proto.Alarm();\nnew proto.Timer();\n";
    const { members } = await planMigration({ cwd: project({ 'src/generated.js': script }) });
    expect(members).toMatchObject([{ status: 'converted' }, { reason: 'unreadable-file', isDoubt: true }]);
  });

  test('is where the search gave up', async () => {
    const main = `${IMPORTS}\nlet tree: any = Alarm;\ntree = { child: tree };\n`;
    const { members } = await planMigration({ cwd: project({ 'src/main.ts': main }) });
    expect(members[0]).toMatchObject({ reason: 'escapes', isDoubt: true, cause: { file: 'src/main.ts', line: 5 } });
  });
});

describe('--assume-safe', () => {
  const ESCAPE = `${IMPORTS}export function each(visit: (kind: any) => void) {\n  visit(Alarm);\n  visit(Timer);\n}\n`;
  const plan = (assumeSafe, files = {}) =>
    planMigration({ cwd: project({ 'src/main.ts': ESCAPE, ...files }), assumeSafe });

  test('takes a list', () => {
    expect(parseCall(['--assume-safe', 'A,B.c'])).toMatchObject({ options: { assumeSafe: ['A', 'B.c'] } });
  });

  test('moves the named class in spite of a doubt, updates its tests, and records the doubt', async () => {
    const result = await plan(['Alarm'], { 'src/alarm.spec.ts': `${IMPORTS}new Alarm();\n` });
    expect(verdicts(result)).toEqual(['Alarm.clock converted', 'Timer.clock escapes']);
    expect(result.files.find(({ file }) => file === 'src/alarm.spec.ts')?.after).toMatch(/new Alarm\(.+\)/);
    expect(JSON.parse(renderReport(result, 'json')).members[0].assumed).toMatchObject([
      { reason: 'escapes', cause: { file: 'src/main.ts', line: 4 } },
    ]);
    for (const format of ['text', 'markdown', 'html'] as const)
      expect(renderReport(result, format)).toContain('Assumed safe');
  });

  test('moves only the named member', async () => {
    const alarm = service('Alarm').replace('\n\n  now', '\n  @inject(Clock) spare!: Clock;\n\n  now');
    const result = await plan(['Alarm.spare'], { 'src/alarm.ts': alarm });
    expect(verdicts(result)).toEqual(['Alarm.clock escapes', 'Alarm.spare converted', 'Timer.clock escapes']);
  });

  test('never overrides a certain break, also one behind a doubt', async () => {
    const timer = service('Timer').replace('\n\n  now', '\n  constructor(...all: any[]);\n  constructor() {}\n\n  now');
    const result = await plan(['Alarm', 'Timer'], { 'src/make.ts': `${IMPORTS}new Alarm();\n`, 'src/timer.ts': timer });
    expect(verdicts(result)).toEqual(['Alarm.clock manual-construction', 'Timer.clock constructor-shape']);
    expect(result.notices).toContainEqual(expect.stringContaining('changed nothing for Alarm, Timer'));
  });

  test('overrides a read that may come early, and not one that does', async () => {
    const reading = (name, code) => service(name).replace('\n\n  now', `\n  constructor() { ${code} }\n\n  now`);
    const cwd = project({
      'src/alarm.ts': `declare function later(run: () => void): void;\n${reading('Alarm', 'later(() => this.clock?.now());')}`,
      'src/timer.ts': reading('Timer', 'this.clock?.now();'),
    });
    const result = await planMigration({ cwd, assumeSafe: ['Alarm', 'Timer'] });
    expect(verdicts(result)).toEqual(['Alarm.clock converted', 'Timer.clock read-before-injection']);
    expect(result.members[0].assumed).toMatchObject([{ reason: 'read-before-injection' }]);
  });

  test('still sees a new beside a member that too many files mention', async () => {
    const mentions = Array.from({ length: 41 }, (_, index) => [`src/m${index}.ts`, 'export const kind = 1;\n']);
    const maker = `${IMPORTS}export class Maker {\n  kind = Alarm;\n  make() { return new this.kind(); }\n}\n`;
    const result = await plan(['Alarm'], { ...Object.fromEntries(mentions), 'src/maker.ts': maker });
    expect(result.members[0]).toMatchObject({
      reason: 'manual-construction',
      cause: { file: 'src/maker.ts', line: 5 },
    });
  });

  test('overrides a null that only the type admits, and not one that a provider gives', () => {
    const source = `
      declare function open(): any;
      export const providers = [{ provide: 'cache', useFactory: () => open() }, { provide: 'none', useValue: null }];
      @Injectable()
      export class Shop {
        @Inject('cache') cache!: object | null;
        @Inject('none') none!: object | null;
      }
      @Module({ providers: [Shop, ...providers] })
      export class ShopModule {}`;
    const shop = layOut({ container: 'nest11', source });
    expect(verdicts(shop.plan())).toEqual(['Shop.cache absent-value', 'Shop.none absent-value']);
    expect(verdicts(shop.plan({ assumeSafe: ['Shop'] }))).toEqual(['Shop.cache converted', 'Shop.none absent-value']);
  });

  test('refuses a name that matches nothing', async () => {
    await expect(plan(['Alarm.clok'])).rejects.toThrow(/Alarm.clok matches no injected member.*mean Alarm.clock\?/);
  });
});

test('check promises a migration only for what would move', async () => {
  const cwd = project({ 'src/make.ts': `${IMPORTS}new Alarm();\n` });
  const result = await runChecks({ cwd });
  const fixable = result.files.flatMap(({ messages }) => messages.filter(({ fix }) => fix)).length;
  // Of the two fields, only Timer's moves.
  expect(renderReport(result)).toContain(`it may mend ${fixable + 1} of these`);
});
