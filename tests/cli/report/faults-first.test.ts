import { beforeAll, expect, it } from 'vitest';
import { runChecks } from '../../../cli/check';
import { renderReport } from '../../../cli/report';
import { pageData } from '../../../cli/report/page-data';
import { layOut } from '../../rules/projects';

const IMPORTS = "import { Container, inject, injectable } from 'inversify';\n";
const consumer = (name: string, token: string) =>
  `${IMPORTS}@injectable() export class ${name} { constructor(@inject('${token}') private _it: object, @inject('n') private _n: number) {} }`;

let result;
beforeAll(async () => {
  const files = {
    'a.ts': consumer('Orders', 'mailer'),
    'b.ts': consumer('Users', 'mailer'),
    'c.ts': consumer('Stock', 'database'),
    'main.ts': `${IMPORTS}import { Orders } from './a'; import { Users } from './b'; import { Stock } from './c';
      const root = new Container(); root.bind('n').toConstantValue(1);
      root.bind(Orders).toSelf(); root.bind(Users).toSelf(); root.bind(Stock).toSelf();`,
  };
  result = await runChecks({ cwd: layOut('inversify7', { files }) });
});
const report = (format) => renderReport(result, format, { color: false });

it('starts the text with what fails, and shows each cause once', () => {
  const lines = report('text').split('\n');
  expect(lines.slice(0, 6)).toEqual([
    'error di-migrate/no-unresolved-dependency (2)',
    expect.stringMatching(/^ {2}a\.ts:2:\d+ .*'mailer'/),
    expect.stringMatching(/^ {4}Also in Users at b\.ts:2:\d+$/),
    expect.stringMatching(/^ {2}c\.ts:2:\d+ .*'database'/),
    '',
    'error di-migrate/prefer-readonly (6)',
  ]);
  expect(lines).toContain('8 errors and 0 warnings, at 9 places in 3 of 4 files.');
});

it('lists the other consumers under the cause in Markdown and HTML', () => {
  expect(report('markdown')).toMatch(/'mailer'.*\n {2}- Also in Users at `b\.ts:2:\d+`\n- `c\.ts[^]*prefer-readonly/);
  expect(pageData(result).rows.slice(0, 3)).toMatchObject([
    { place: 'a.ts:2:75', notes: [{ text: 'Also in Users at b.ts:2:74' }] },
    { place: expect.stringContaining('c.ts:'), notes: [] },
    { group: 'prefer-readonly' },
  ]);
});

it('keeps every place in SARIF, failures first', () => {
  const ids = JSON.parse(report('sarif')).runs[0].results.map(({ ruleId }) => ruleId.split('/')[1]);
  expect(ids).toEqual([...Array(3).fill('no-unresolved-dependency'), ...Array(6).fill('prefer-readonly')]);
});

it("keeps ESLint's shape in JSON", () => {
  const messages = JSON.parse(report('json')).flatMap((file) => file.messages);
  expect(messages).toHaveLength(9);
  for (const message of messages) expect(message).not.toHaveProperty('failure');
});
