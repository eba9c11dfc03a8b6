import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { describe, expect, it } from 'vitest';
import { renderReport } from '../../../cli/report';
import type { RunResult } from '../../../cli/results';
import { AWKWARD_TEXT, check, checkedFile, finding, migration, ORDERS_BEFORE, resultsHolding } from './results';

interface SarifRun {
  tool: { driver: { rules: { id: string; help: { text: string }; helpUri?: string }[] } };
  invocations: object[];
  results: {
    ruleId: string;
    ruleIndex: number;
    level: string;
    message: { text: string };
    locations: { physicalLocation: { artifactLocation: { uri: string }; region: object } }[];
    partialFingerprints: Record<string, string>;
  }[];
}

const SCHEMA = 'node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json';
const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
const validate = ajv.compile(JSON.parse(readFileSync(SCHEMA, 'utf8')) as object);

const log = (result: RunResult): { runs: SarifRun[] } =>
  JSON.parse(renderReport(result, 'sarif', { color: false })) as { runs: SarifRun[] };
const run = (result: RunResult): SarifRun => log(result).runs[0];
const fingerprints = (result: RunResult): string[] =>
  run(result).results.map(({ partialFingerprints }) => partialFingerprints['diMigrate/v1']);

describe('the SARIF 2.1.0 schema', () => {
  it.each([
    migration(),
    migration({ written: true, errors: [{ file: 'a.ts', message: 'Not UTF-8' }] }),
    check(),
    check({ files: [] }),
    ...resultsHolding(AWKWARD_TEXT),
  ])('accepts report %# ($command)', (result) => {
    validate(log(result));
    expect(validate.errors).toBeNull();
  });

  it('refuses a result that has no message', () => {
    expect(validate({ ...log(check()), runs: [{ ...run(check()), results: [{}] }] })).toBe(false);
  });
});

describe('a check as SARIF', () => {
  it('gives each unsuppressed finding its region and a rule with help', () => {
    const { results, tool } = run(check());
    expect(results.map(({ level }) => level)).toEqual(['warning', 'error', 'error', 'error']);
    expect(results[1].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: 'orders/order.service.ts' },
      region: { startLine: 3, startColumn: 3, endLine: 3, endColumn: 18 },
    });
    expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual(
      results.map(({ ruleId }) => ruleId),
    );
    expect(tool.driver.rules[0].help.text).toContain('docs/rules/no-field-injection.md');
  });

  it("links a rule's help only where that is a web address", () => {
    const [first, second] = check().rules;
    const { tool } = run(check({ files: [], rules: [first, { ...second, url: 'https://example.com/rule' }] }));
    expect(tool.driver.rules.map(({ helpUri }) => helpUri)).toEqual([undefined, 'https://example.com/rule']);
  });

  it('keeps a fingerprint when code moves, is indented anew, or a finding above is mended', () => {
    const before = checkedFile([finding('no-field-injection', 3), finding('no-field-injection', 6)]);
    const after = checkedFile([finding('no-field-injection', 8)], `\n\n${ORDERS_BEFORE.replaceAll('  ', '\t')}`);
    expect(fingerprints(check({ files: [after] }))).toEqual(fingerprints(check({ files: [before] })).slice(1));
  });

  it('tells identical lines apart', () => {
    const twins = checkedFile([finding('no-field-injection', 1), finding('no-field-injection', 2)], 'same\nsame\n');
    expect(new Set(fingerprints(check({ files: [twins] }))).size).toBe(2);
  });

  it('leaves the line hash to the upload action', () => {
    expect(Object.keys(run(check()).results[0].partialFingerprints)).toEqual(['diMigrate/v1']);
  });

  it('keeps the 25,000 most severe results, and says what was cut', () => {
    const warnings = Array(25_000).fill({ ...finding('prefer-readonly', 1), severity: 1 });
    const files = [checkedFile([...warnings, { ...finding('no-field-injection', 3), severity: 2 }])];
    const { results, invocations } = run(check({ files }));
    expect([results.length, results[0].level]).toEqual([25_000, 'error']);
    expect(JSON.stringify(invocations)).toContain('left out: 1 of di-migrate/prefer-readonly');
  });

  it('reports an unreadable file as a failed run', () => {
    expect(run(check({ errors: [{ file: 'a.ts', message: 'Not UTF-8' }] })).invocations).toMatchObject([
      { executionSuccessful: false, toolExecutionNotifications: [{ level: 'error', message: { text: 'Not UTF-8' } }] },
    ]);
  });

  it("makes no link or placeholder of the user's text", () => {
    const [result] = run(resultsHolding('a b#[c](d){0}')[1]).results;
    expect(result.message.text).toBe('a b#\\[c\\](d){{0}}');
    expect(result.locations[0].physicalLocation.artifactLocation.uri).toBe('odd/a%20b%23%5Bc%5D(d)%7B0%7D.ts');
  });
});

describe('a migration as SARIF', () => {
  it('lists what is left to do', () => {
    const listed = (written: boolean): string[] =>
      run(migration({ written })).results.map(({ level, ruleId }) => `${level} ${ruleId}`);
    const left = [
      'warning di-migrate/kept/cycle',
      'note di-migrate/kept/optional-setter',
      'note di-migrate/advice/split-class',
    ];
    expect(listed(true)).toEqual(left);
    expect(listed(false)).toEqual(['note di-migrate/movable', ...left]);
  });

  it("keeps a kept member's fingerprint when the run moves its line", () => {
    expect(fingerprints(migration({ written: true }))).toEqual(fingerprints(migration()).slice(1));
  });
});
