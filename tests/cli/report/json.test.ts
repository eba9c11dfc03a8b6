import path from 'node:path';
import { ESLint } from 'eslint';
import { describe, expect, it } from 'vitest';
import { renderReport } from '../../../cli/report';
import type { CheckReport, MigrationReport } from '../../../cli/report/json';
import type { RunResult } from '../../../cli/results';
import { AWKWARD_TEXT, check, CWD, migration, ORDERS_BEFORE, resultsHolding } from './results';

const json = (result: RunResult): string => renderReport(result, 'json', { color: true });

describe('a migration as JSON', () => {
  it('has the documented fields, with the lines from before the run', () => {
    const result = migration({ written: true, errors: [{ file: 'src/c.ts', message: 'Unexpected token' }] });
    const orders = { file: 'orders/order.service.ts', class: 'OrderService', kind: 'field' } as const;
    expect(JSON.parse(json(result))).toStrictEqual({
      version: 1,
      dryRun: false,
      summary: {
        converted: 1,
        kept: 2,
        keptByReason: { cycle: 1, 'optional-setter': 1 },
        madeReadonly: 1,
        changedFiles: 2,
      },
      members: [
        { ...orders, line: 3, member: 'mailer', status: 'converted' },
        {
          ...orders,
          line: 6,
          member: 'payments',
          status: 'kept',
          reason: 'cycle',
          message: 'OrderService -> PaymentService -> OrderService.',
          cause: { file: 'src/PaymentService.ts', line: 4 },
        },
        {
          file: 'src/Catalog.ts',
          line: 5,
          class: 'Catalog',
          member: 'logger',
          kind: 'setter',
          status: 'kept',
          reason: 'optional-setter',
        },
      ],
      changedFiles: ['orders/order.service.ts', 'src/shop.test.ts'],
      advice: result.advice,
      errors: [{ file: 'src/c.ts', message: 'Unexpected token' }],
      notices: [],
    } satisfies MigrationReport);
  });

  it('keeps any text exactly, and prints no control character', () => {
    const report = json(resultsHolding(AWKWARD_TEXT)[0]);
    expect((JSON.parse(report) as MigrationReport).members[0].message).toBe(AWKWARD_TEXT);
    expect(report).not.toMatch(/(?!\n)[\p{Cc}\p{Cf}]/u);
  });
});

describe('a check as JSON', () => {
  const errors = [{ file: 'src/broken.ts', line: 2, column: 9, message: 'Unexpected token' }];
  const report = JSON.parse(json(check({ errors }))) as CheckReport;
  const [orders, clean, broken] = report;

  it('counts findings by file, under absolute paths', () => {
    expect(orders).toMatchObject({
      filePath: path.join(CWD, 'orders/order.service.ts'),
      errorCount: 3,
      warningCount: 1,
      fixableErrorCount: 1,
      fixableWarningCount: 0,
      suppressedMessages: [{ line: 7, suppressions: [{ kind: 'directive' }] }],
      source: ORDERS_BEFORE,
    });
    expect(clean).toMatchObject({ messages: [], errorCount: 0 });
  });

  it('gives an unreadable file a fatal message', () => {
    expect(broken).toMatchObject({
      messages: [{ ruleId: null, fatal: true, severity: 2, message: 'Unexpected token', line: 2, column: 9 }],
      errorCount: 1,
      fatalErrorCount: 1,
    });
  });

  it("has the fields of ESLint's results, and feeds its formatters", async () => {
    const eslint = new ESLint({ overrideConfigFile: true, overrideConfig: { rules: { 'no-debugger': 'error' } } });
    const [real] = await eslint.lintText('debugger;');
    expect(Object.keys(orders).sort()).toEqual(Object.keys(real).sort());
    const formatter = await eslint.loadFormatter('stylish');
    expect(await formatter.format(report)).toContain('5 problems (4 errors, 1 warning)');
  });
});
