import { expect, test } from 'vitest';
import { planMigration, renderReport, runChecks } from '../../../cli/api';
import { parseCall } from '../../../cli/arguments';
import { pageData } from '../../../cli/report/page-data';
import { layOut, migrates } from '../../harness';

const subclass = (name, body = 'constructor() { super(); }') =>
  `@Injectable() export class ${name} extends Command { ${body} }`;
const COMMAND = `@Injectable() export class Command { @Inject(Db) db!: Db; }`;
// Stop forwards only because its own field gives it a constructor.
const source = [
  COMMAND,
  subclass('Start'),
  subclass('Stop', '@Inject(Clock) clock!: Clock;'),
  subclass('Help', ''),
].join('\n');

migrates('keeps a member that more subclasses would forward than the limit allows', {
  on: 'nest11',
  source,
  options: { maxForwarding: 1 },
  converts: 'Stop.clock',
  keeps: { 'Command.db': 'forwarding' },
});

migrates('does not count a subclass that inherits its constructor', {
  on: 'nest11',
  source,
  options: { maxForwarding: 2 },
  converts: 'Command.db Stop.clock',
});

test.for([
  [1, ['clock']],
  [2, ['db', 'clock']],
])('with the setting at %i, no-field-injection reports %j', async ([maxForwarding, names]) => {
  const { root } = layOut({ container: 'nest11', source, manifest: { 'di-migrate': { maxForwarding } } });
  const { files } = await runChecks({ cwd: root });
  const found = files.flatMap(({ messages }) => messages).filter(({ ruleId }) => ruleId.endsWith('no-field-injection'));
  expect(found.map(({ message }) => message.split('`')[1])).toEqual(names);
  const { members } = await planMigration({ cwd: root });
  expect(members.filter(({ status }) => status === 'converted').map(({ member }) => member)).toEqual(names);
});

test('reports the cost of a base, and leads the summary with a limit', async () => {
  const wide = Array.from({ length: 10 }, (_, index) => subclass(`Step${index}`));
  const files = { 'app.spec.ts': "import { Start } from './app';\nnew Start();" };
  const { root } = layOut({ container: 'nest11', source: [source, ...wide].join('\n'), files });
  const result = await planMigration({ cwd: root });
  expect(JSON.parse(renderReport(result, 'json'))).toMatchObject({
    summary: { forwardingOnly: 11 },
    bases: [{ class: 'Command', members: [{ name: 'db', subclasses: 12 }], forwardingOnly: 11, testCalls: 1 }],
    recommendation: { maxForwarding: 0, converted: 1, changedFiles: 1, forwardingOnly: 0 },
  });
  for (const report of [renderReport(result), renderReport(result, 'markdown'), JSON.stringify(pageData(result))]) {
    expect(report).toContain('11 classes change only to pass parameters to super.');
    expect(report).toContain('1 member to pass in 12 subclasses and 1 test call');
  }
  expect((await planMigration({ cwd: root, maxForwarding: 0 })).recommendation).toBeUndefined();
});

test('recommends a limit where subclasses with members of their own would mostly forward', async () => {
  const fields = Array.from({ length: 10 }, (_, index) => `@Inject(Db) protected db${index}!: Db;`);
  const steps = Array.from(
    { length: 11 },
    (_, index) => `@Injectable() export class Step${index} extends Wide { @Inject(Db) private own!: Db; }`,
  );
  const wide = `@Injectable() export class Wide { ${fields.join(' ')} }`;
  const result = await planMigration({
    cwd: layOut({ container: 'nest11', source: [wide, ...steps].join('\n') }).root,
  });
  expect(result.recommendation).toMatchObject({ maxForwarding: 0, converted: 11, forwardingOnly: 0 });
  expect(renderReport(result)).toContain('110 new parameters are only passed on to super.');
});

test('refuses a limit that is no whole number', async () => {
  expect(() => parseCall(['--max-forwarding', '1.5'])).toThrow('--max-forwarding takes a whole number');
  await expect(planMigration({ maxForwarding: -1 })).rejects.toThrow('maxForwarding takes a whole number');
  const { root } = layOut({ container: 'nest11', source, manifest: { 'di-migrate': { maxForwarding: '2' } } });
  await expect(planMigration({ cwd: root })).rejects.toThrow('"di-migrate.maxForwarding" must be a whole number');
});
