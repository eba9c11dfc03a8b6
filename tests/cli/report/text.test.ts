import { stripVTControlCharacters } from 'node:util';
import { applyPatch } from 'diff';
import { describe, expect, it } from 'vitest';
import { renderReport } from '../../../cli/report';
import type { RunResult } from '../../../cli/results';
import {
  AWKWARD_TEXT,
  AWKWARD_TEXT_SHOWN,
  check,
  checkedFile,
  finding,
  largeMigration,
  migration,
  ORDERS_AFTER,
  ORDERS_BEFORE,
  resultsHolding,
  verdict,
} from './results';

const text = (result: RunResult, color = false): string => renderReport(result, 'text', { color });

describe('a migration as text', () => {
  it('groups kept members by reason and ends with the summary', () => {
    expect(text(migration({ written: true }))).toMatchInlineSnapshot(`
      "Changed files (2)
        orders/order.service.ts
        src/shop.test.ts

      Kept: Part of a dependency cycle (1)  cycle
        Extract a third service or an event, then run again.
        orders/order.service.ts:3  OrderService.payments
          OrderService -> PaymentService -> OrderService.
          See src/PaymentService.ts:4

      Kept: An optional setter (1)  optional-setter
        Nothing to do: this is what setters are for.
        src/Catalog.ts:5  Catalog.logger

      Advice: Classes to split (1)
        src/CheckoutController.ts:2  CheckoutController
          Its constructor takes 5 dependencies.
          * orders, payments: used by pay, refund

      1 converted, 2 kept, 1 made readonly. 2 files changed.
        1  cycle            Part of a dependency cycle
        1  optional-setter  An optional setter

      Next:
        Review the changes with git diff, then run your build and tests.
        Work through the kept members: docs/kept-reasons.md has a section for each reason.
      "
    `);
  });

  it.each(['\n', '\r\n'])('shows a dry run as a diff that applies, with line ending %j', (ending) => {
    const [before, after] = [ORDERS_BEFORE, ORDERS_AFTER].map((source) => source.replaceAll('\n', ending).trimEnd());
    const report = text(migration({ files: [{ file: 'a.ts', before, after }] }));
    expect(report).toMatch(/^--- a\/a\.ts\n\+\+\+ b\/a\.ts\n@@/);
    expect(applyPatch(before, report.slice(0, report.indexOf('\n\nKept:') + 1))).toBe(after);
    expect(report).toContain('Run again without --dry-run');
  });

  it('points at a kept member where it stands now', () => {
    expect(text(migration({ written: false }))).toContain('order.service.ts:6  OrderService.payments');
    expect(text(migration({ written: true }))).toContain('order.service.ts:3  OrderService.payments');
  });

  it('follows a repeated line, and a rewritten one, into the written file', () => {
    const files = [
      { file: 'a.ts', before: 'gone\n@Inject()\nx\n@Inject()\nnew A()', after: '@Inject()\nx\n@Inject()\nnew A(b)' },
    ];
    const members = [verdict('A.y', 'a.ts', 4, { reason: 'manual-construction', cause: { file: 'a.ts', line: 5 } })];
    expect(text(migration({ written: true, files, members }))).toContain('a.ts:3  A.y\n    See a.ts:4');
  });

  it('stays short with 3,000 members, and counts what it leaves out', () => {
    const report = text({ ...largeMigration(), written: true });
    expect(report.split('\n').length).toBeLessThan(300);
    expect(report).toContain('... and 570 more');
    expect(report).toContain('2784 converted, 216 kept, 1 made readonly. 600 files changed.');
  });

  it('says so when there is nothing to migrate', () => {
    const report = text(migration({ members: [], files: [], advice: [], notices: ['No container was found.'] }));
    expect(report).toBe('No container was found.\n\nNothing to migrate: 0 converted, 0 kept.\n');
  });
});

describe('a check as text', () => {
  it('groups findings by rule, errors first, and names unreadable files', () => {
    const errors = [{ file: 'src/broken.ts', line: 2, column: 9, message: 'Unexpected token' }];
    expect(text(check({ errors }))).toMatchInlineSnapshot(`
      "error di-migrate/no-field-injection (2)
        orders/order.service.ts:3:3  Breaks no-field-injection.
        orders/order.service.ts:6:3  Breaks no-field-injection.

      error di-migrate/prefer-readonly (1)
        orders/order.service.ts:4:3  Breaks prefer-readonly.

      warning di-migrate/max-dependencies (1)
        orders/order.service.ts:2:3  Breaks max-dependencies.

      Could not be read, and left alone
        src/broken.ts:2:9  Unexpected token

      3 errors and 1 warning in 1 of 2 files. 1 file could not be read.
        2  di-migrate/no-field-injection  error
        1  di-migrate/prefer-readonly     error
        1  di-migrate/max-dependencies    warning

      Next:
        Mend the files that could not be read, then run again.
        Run npx di-migrate --dry-run: it may mend 3 of these for you.
        Each rule has a page with examples in docs/rules.
      "
    `);
  });

  it('lists every finding, however many', () => {
    const messages = Array.from({ length: 500 }, (_, index) => finding('no-field-injection', index + 1));
    expect(text(check({ files: [checkedFile(messages)] })).match(/order\.service\.ts:\d+:3/g)).toHaveLength(500);
  });

  it('is one line when all is well', () => {
    expect(text(check({ files: [checkedFile([])] }))).toBe('No problems in 1 file.\n');
  });
});

describe.each(resultsHolding(AWKWARD_TEXT))('$command on a terminal', (result) => {
  it('shows control characters and sends none', () => {
    expect(text(result)).toContain(AWKWARD_TEXT_SHOWN);
    expect(text(result)).not.toMatch(/(?!\n)[\p{Cc}\p{Cf}]/u);
  });

  it('differs by colour alone when coloured', () => {
    expect(text(result, true)).toContain('\u001b[36m');
    expect(stripVTControlCharacters(text(result, true))).toBe(text(result));
  });
});

it.each(resultsHolding('a\nforged line'))('lets no name or message of $command start a line', (result) => {
  expect(text(result)).not.toMatch(/^forged/m);
});
