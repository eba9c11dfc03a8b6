import path from 'node:path';
import type { Linter } from 'eslint';
import { describe, expect, it } from 'vitest';
import { type LintMessage, configuredMax } from '../../rules/check';
import { readSettings } from '../../wiring/config/settings';
import { withImports } from './cases';
import { brief, check, eslintIn } from './eslint';
import { layOut } from './projects';

const service = (name: string): string =>
  `@Injectable() export class ${name} { constructor(public a: Stock, readonly b: Stock) {} }`;
const file = (...lines: string[]): string =>
  withImports('nest11', ['@Injectable() class Stock {}', ...lines].join('\n'));

const FILES = {
  'src/faults.ts': file(
    "@Injectable() export class Shop { @Inject('till') till: Till; size = this.till.size;",
    '  constructor(@Optional() readonly stock: Stock, readonly ref: ModuleRef) {}',
    '  @Inject(Stock) set spare(stock: Stock) { this.ref.get(Stock); new Stock(); } }',
    '@Module({ providers: [Shop, Stock] }) export class App {}',
  ),
  'src/lines.ts': file(
    '// eslint-disable-next-line di-migrate/prefer-readonly -- swapped in tests',
    service('A'),
    `${service('B')} // eslint-disable-line`,
    `${service('C')} /* eslint-disable-line "di-migrate/prefer-readonly", no-console */`,
    '/* eslint-disable-next-line\n   di-migrate/prefer-readonly */',
    service('D'),
    '// eslint-disable-next-line no-console',
    service('E'),
    '// eslint-disable',
    service('F'),
    "const text = '/* eslint-disable */';",
    service('G'),
  ),
  'src/blocks.ts': file(
    '/* eslint-disable */',
    service('A'),
    '/* eslint-enable di-migrate/prefer-readonly */',
    service('B'),
    '/* eslint-disable di-migrate/prefer-readonly --- old code */',
    `${service('C')} // eslint-disable-line`,
    '/* eslint-enable */',
    service('D'),
  ),
  'src/off.ts': file(service('A'), '/* eslint di-migrate/prefer-readonly: off */'),
  'src/loose.ts': file(
    "/* eslint di-migrate/prefer-readonly: 1, 'di-migrate/max-dependencies': [error, { max: 1 }] -- small */",
    service('A'),
  ),
  'src/json.ts': file(
    '/* eslint "di-migrate/max-dependencies": ["warn", {"max": 0}]\n   di-migrate/prefer-readonly: 0 */',
    service('A'),
  ),
};

/** The fields of ESLint's messages that `check` gives too. */
function comparable(message: Linter.LintMessage | Linter.SuppressedLintMessage | LintMessage): object {
  const { ruleId, severity, messageId, line, column, endLine, endColumn, fix } = message;
  const suggestions = message.suggestions?.map((each) => ({
    messageId: each.messageId,
    desc: each.desc,
    fix: each.fix,
  }));
  const suppressions = 'suppressions' in message ? message.suppressions : undefined;
  return {
    ruleId,
    severity,
    text: message.message,
    messageId,
    line,
    column,
    endLine,
    endColumn,
    fix,
    suggestions,
    suppressions,
  };
}

describe.each(['recommended', 'strict'] as const)('with the %s preset', (preset) => {
  it('check and ESLint give the same messages, and suppress the same', async () => {
    const root = layOut('nest11', { files: FILES });
    const linted = await eslintIn(root, [], preset).lintFiles('src');
    const { files } = check(root, preset);
    expect(files.map(({ file }) => file)).toEqual(linted.map(({ filePath }) => filePath).sort());
    for (const { file, messages, suppressedMessages } of files) {
      const expected = linted.find(({ filePath }) => filePath === file)!;
      expect(messages.map(comparable), file).toEqual(expected.messages.map(comparable));
      expect(suppressedMessages.map(comparable), file).toEqual(expected.suppressedMessages.map(comparable));
    }
    expect(brief(root, files).filter((finding) => !finding.includes('faults'))).toEqual([
      'src/blocks.ts:7 prefer-readonly',
      'src/blocks.ts:11 prefer-readonly',
      'src/json.ts:6 max-dependencies',
      'src/lines.ts:12 prefer-readonly',
      'src/lines.ts:14 prefer-readonly',
      'src/lines.ts:16 prefer-readonly',
      'src/loose.ts:5 max-dependencies',
      'src/loose.ts:5 prefer-readonly',
    ]);
  });
});

describe('the wiring preset', () => {
  const cycle = `import { Inject, Injectable, Module, forwardRef } from '@nestjs/common';
    @Injectable() class Hen { @Inject(forwardRef(() => Egg)) egg: object; }
    @Injectable() class Egg { @Inject(Hen) hen: object; @Inject('straw') straw: object; }
    @Module({ providers: [Hen, Egg] }) class App {}`;
  const layOutWith = (rules = {}) => layOut('nest11', { files: { 'src/a.ts': cycle }, settings: { rules } });
  const idsIn = ([{ messages }]) => messages.map(({ ruleId }) => ruleId);

  it('reports only what fails, in check and in ESLint', async () => {
    const root = layOutWith();
    expect(idsIn(check(root, 'wiring').files)).toEqual(['di-migrate/no-unresolved-dependency']);
    expect(idsIn(await eslintIn(root, [], 'wiring').lintFiles('src'))).toEqual(['di-migrate/no-unresolved-dependency']);
  });

  it("keeps a rule's options where the settings give only a severity", () => {
    const under = (setting) => idsIn(check(layOutWith({ 'no-circular-dependency': setting }), 'wiring').files);
    expect(under('warn')).not.toContain('di-migrate/no-circular-dependency');
    expect(under(['warn', { onlyFatal: false }])).toContain('di-migrate/no-circular-dependency');
    expect(() => under(['warn', { onlyFatal: 1 }])).toThrow('needs true or false for "onlyFatal"');
  });
});

describe('the rules setting', () => {
  const run = (rules: unknown, files = { 'src/a.ts': file(service('A')) }) =>
    check(layOut('nest11', { files, settings: { rules } }), 'recommended');

  it('sets severities and options, with or without the prefix', () => {
    const { files, rules } = run({ 'prefer-readonly': 'off', 'di-migrate/max-dependencies': [2, { max: 1 }] });
    expect(files[0].messages).toMatchObject([{ ruleId: 'di-migrate/max-dependencies', severity: 2 }]);
    expect(rules.map(({ id }) => id)).not.toContain('di-migrate/prefer-readonly');
  });

  it('keeps its options under a comment that sets only the severity', () => {
    const code = file('/* eslint di-migrate/max-dependencies: error */', service('A'));
    const [{ messages }] = run(
      { 'prefer-readonly': 0, 'max-dependencies': ['off', { max: 1 }] },
      { 'src/a.ts': code },
    ).files;
    expect(messages).toMatchObject([{ ruleId: 'di-migrate/max-dependencies', severity: 2 }]);
  });

  it("is a workspace package's own, where that has one", () => {
    const own = JSON.stringify({ name: 'old', 'di-migrate': { rules: { 'prefer-readonly': 'off' } } });
    const files = { 'old/package.json': own, 'old/a.ts': file(service('A')), 'src/a.ts': file(service('A')) };
    const root = layOut('nest11', { files, manifest: { workspaces: ['old'] } });
    expect(brief(root, check(root).files)).toEqual(['src/a.ts:4 prefer-readonly']);
  });

  it('gives the limit for a migration', () => {
    expect(configuredMax(readSettings({}, 'package.json'))).toBe(4);
    expect(configuredMax(readSettings({ rules: { 'max-dependencies': ['off', { max: 7 }] } }, 'package.json'))).toBe(7);
  });

  it.each([
    [
      { 'prefer-readonley': 'off' },
      '"di-migrate.rules" has an unknown rule "prefer-readonley". Did you mean "prefer-readonly"?',
    ],
    [{ 'prefer-readonly': true }, '"di-migrate.rules.prefer-readonly" must be "off", "warn" or "error"'],
    [{ 'prefer-readonly': ['warn', {}] }, '"di-migrate.rules.prefer-readonly" takes no options'],
    [{ 'max-dependencies': ['warn', 6] }, '"di-migrate.rules.max-dependencies" takes one object of options'],
    [{ 'max-dependencies': ['warn', { mox: 6 }] }, 'has an unknown option "mox". Did you mean "max"?'],
    [{ 'max-dependencies': ['warn', { max: '6' }] }, 'needs a whole number from 0 up for "max"'],
    [{ 'no-hard-wired-dependency': ['warn', { allow: 'Redis' }] }, 'needs an array of names for "allow"'],
    [{ 'no-hard-wired-dependency': ['warn', { allow: ['Redis', 1] }] }, 'needs an array of names for "allow"'],
  ])('refuses %j', (rules, message) => {
    expect(() => run(rules)).toThrow(message);
    expect(() => run(rules)).toThrow(`${path.sep}package.json: `);
  });
});
