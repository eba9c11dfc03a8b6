import { expect, test } from 'vitest';
import { renderReport, runChecks } from '../../../cli/api';
import { backEdges } from '../../../codemods/design/back-edges';
import { components } from '../../../wiring/util/collections';
import { diMigrate } from '../../cli/helpers';
import { module, programOf } from '../repairs/repairs';

const service = (needs, body) => {
  const parameters = needs.map(
    (name) => `@Inject(forwardRef(() => ${name})) private readonly ${name.toLowerCase()}: ${name}`,
  );
  return `@Injectable()\nclass _ {\n  constructor(${parameters.join(', ')}) {}\n  ${body}\n}`;
};
const shop = (orders, payments, more = {}) =>
  programOf({
    classes: {
      Orders: service(['Payments'], orders),
      Payments: service(['Orders'], payments),
      ...more,
      App: module(`{ providers: [${['Orders', 'Payments', ...Object.keys(more)].join(', ')}] }`),
    },
  });
const check = (workspace, options) => runChecks({ cwd: workspace.root, ...options });
const cyclesIn = ({ files }) =>
  files.flatMap(({ messages }) => messages.filter(({ ruleId }) => ruleId.endsWith('no-circular-dependency')));
const run = (workspace, { extraction: { class: name, members, into } }) =>
  diMigrate(
    workspace.root,
    '--transform=extract-service',
    `--only=${name}`,
    `--members=${members}`,
    `--into=${into}`,
    '--force',
  );

const ORDERS = 'onModuleInit(): number { return this.payments.charge(); }\n  total$() { return 3; }';
const PAYMENTS = 'charge(): number { return this.orders.total$(); }';

test('every report shows a tangle once, and its command clears it', async () => {
  const workspace = shop(ORDERS, PAYMENTS);
  const result = await check(workspace);
  const [{ classes, cuts }] = result.tangles;
  expect(classes).toEqual(['Orders', 'Payments']);
  expect(cuts).toMatchObject([{ file: 'payments.ts', kind: 'extract', dependency: 'Orders', members: ['total$'] }]);
  const { command } = cuts[0].extraction;
  expect(command).toContain("--only Orders --members 'total$' --into ");
  expect(cyclesIn(result).map(({ message }) => message)).toEqual([
    expect.stringContaining('Orders uses charge of Payments. Move what they share'),
    expect.stringContaining(`Payments uses total$ of Orders. Move that into a new service: \`${command}\``),
  ]);
  for (const format of ['text', 'markdown']) {
    const report = renderReport(result, format);
    expect(report.match(/depends on itself|A tangle of 2 classes/g)).toHaveLength(2);
    expect(report).toContain(command);
    expect(report).toContain('2 errors');
  }
  expect(JSON.parse(renderReport(result, 'json')).flatMap(({ tangles = [] }) => tangles)).toEqual(result.tangles);

  expect(run(workspace, cuts[0]).status).toBe(0);
  expect(cyclesIn(await check(workspace))).toEqual([]);
});

test('a dependency leaves with the only method that uses it', async () => {
  const workspace = shop(
    'place(): number { return this.payments.charge(); }\n  onModuleInit() { return 1; }',
    'charge(): number { return this.orders.onModuleInit(); }',
  );
  const [cut] = (await check(workspace)).tangles[0].cuts;
  expect(cut).toMatchObject({ consumer: 'Orders', extraction: { class: 'Orders', members: ['place'] } });
  expect(run(workspace, cut).status).toBe(0);
  expect(cyclesIn(await check(workspace))).toEqual([]);
});

test('two consumers of the same method share one command', async () => {
  const workspace = programOf({
    classes: {
      Orders: service(
        ['Payments', 'Refunds'],
        'place(): number { return this.payments.charge() + this.refunds.pay() + String(this).length; }\n  total() { return 3; }\n  tax() { return 1; }',
      ),
      Payments: service(['Orders'], 'charge(): number { return this.orders.total(); }'),
      Refunds: service(['Orders'], 'pay(): number { return this.orders.total() + this.orders.tax(); }'),
      App: module('{ providers: [Orders, Payments, Refunds] }'),
    },
  });
  const { cuts } = (await check(workspace)).tangles[0];
  expect(cuts.map(({ extraction }) => extraction.members.join())).toEqual(['total,tax', 'total,tax']);
  expect(cuts[0].extraction.command).toBe(cuts[1].extraction.command);
});

test.for([
  ['remove', 'charge() { return 1; }', 'Payments never uses orders'],
  ['event', 'charge(): number { this.orders.place(); return 1; }', 'Let Orders listen for an event'],
  ['redesign', 'charge(): number { return this.orders.place(); }', 'Move what they share'],
])('gives plain advice where the new service would lead back: %s', async ([kind, payments, advice]) => {
  const { tangles } = await check(shop('place(): number { return this.payments.charge(); }', payments));
  expect(tangles[0].cuts).toMatchObject([{ kind, advice: expect.stringContaining(advice) }]);
});

test('plans nothing for the wiring preset', async () => {
  expect(await check(shop(ORDERS, PAYMENTS), { preset: 'wiring' })).not.toHaveProperty('tangles');
});

test.for([3, 7, 40, 500])('the cuts leave no cycle among %i nodes', (size) => {
  const nodes = [...Array(size).keys()];
  const arcs = nodes.flatMap((from) =>
    [1, from * 7, from * from + 2].map((step) => ({ from, to: (from + step) % size, cost: 1 + (step % 5) })),
  );
  const cut = new Set(backEdges(arcs));
  const left = arcs.filter((arc) => !cut.has(arc));
  const successors = (node) => left.filter(({ from }) => from === node).map(({ to }) => to);
  expect(new Set(components(nodes, successors).values()).size).toBe(size);
  expect(left.filter(({ from, to }) => from === to)).toEqual([]);
  expect(cut.size).toBeLessThan(left.length * 1.5);
});
