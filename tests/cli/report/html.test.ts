import { expect, it } from 'vitest';
import { renderReport } from '../../../cli/report';
import { pageData } from '../../../cli/report/page-data';
import { AWKWARD_TEXT, check, CWD, migration, resultsHolding } from './results';

it('gives every changed file a row with its diff', () => {
  const { rows, listings } = pageData(migration());
  expect(rows.map((row) => [row.status, row.subject, ...row.packages, listings[row.code[0].listing].kind])).toEqual([
    ['kept', 'OrderService.payments', '@shop/orders', 'excerpt'],
    ['kept', 'Catalog.logger', 'shop', 'excerpt'],
    ['advice', 'CheckoutController', 'shop', 'excerpt'],
    ['converted', 'OrderService.mailer', '@shop/orders', 'diff'],
    ['edited', 'shop.test.ts', 'shop', 'diff'],
  ]);
  expect(listings[rows[4].code[0].listing].hunks[0].lines).toEqual([
    '-new OrderService();',
    '+new OrderService(mailer);',
  ]);
});

it('shows a kept member where it is once the files are written', () => {
  const { rows, listings } = pageData(migration({ written: true }));
  const [{ caption, listing, markedLine }] = rows[0].code;
  const [{ oldStart, lines }] = listings[listing].hunks;
  expect(caption).toBe('orders/order.service.ts:3');
  expect(lines[markedLine! - oldStart]).toContain('forwardRef');
});

it('finds the package when the run starts inside it', () => {
  const { rows } = pageData(check({ packages: [{ name: 'outer', folder: '..' }] }));
  expect(new Set(rows.flatMap((row) => row.packages))).toEqual(new Set(['outer']));
});

it('draws one edge for two members of the same class, and none to an unknown class', () => {
  const { classes } = migration().graph();
  const edge = { from: 'OrderService', to: 'PaymentService', member: 'payments', inCycle: true };
  const edges = [edge, { ...edge, member: 'refunds', inCycle: false }, { ...edge, to: 'Elsewhere' }];
  expect(pageData(migration({ graph: () => ({ classes, edges }) })).graph.edges).toEqual([
    { from: 1, to: 2, members: ['payments', 'refunds'], inCycle: true, kept: true },
  ]);
});

it.each(resultsHolding(AWKWARD_TEXT))("lets no text of the user's become markup in $command", (result) => {
  const page = renderReport(result, 'html', { color: false });
  expect(page.match(/<\/script/g)).toHaveLength(2);
  expect(page).not.toMatch(/<img|<!--/);
});

it("carries its libraries' licences, and not the reader's folder", () => {
  const page = renderReport(migration({ cwd: `${CWD}-of-someone` }), 'html', { color: false });
  for (const name of ['@dagrejs/dagre', '@dagrejs/graphlib', 'd3-force', 'd3-zoom']) {
    expect(page).toMatch(new RegExp(`^${name} [\\d.]+\\n\\nCopyright`, 'm'));
  }
  expect(page).not.toContain('of-someone');
});

it('gives a repair a row, and the file that it changed another with the diff', () => {
  const repaired = { file: 'src/Mailer.ts', line: 2, column: 1, ruleId: 'rule', message: 'Broken.', repair: 'Listed.' };
  const files = [{ file: 'src/app.module.ts', before: '[]\n', after: '[Mailer]\n' }];
  const { rows, listings } = pageData(check({ files: [], repairs: { written: false, findings: [repaired], files } }));
  expect(rows.map(({ status, subject }) => `${status} ${subject}`)).toEqual([
    'repaired Mailer.ts',
    'edited app.module.ts',
  ]);
  expect(listings[rows[1].code[0].listing].hunks[0].lines).toEqual(['-[]', '+[Mailer]']);
});
