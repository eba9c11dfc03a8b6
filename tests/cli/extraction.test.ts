import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { planMigration, renderReport } from '../../cli/api';
import { diMigrate, project } from './helpers';

const ORDERS = `import { injectable } from 'inversify';

@injectable()
export class Orders {
  private items: number[] = [];

  add(item: number): void {
    this.items.push(item);
  }

  total(): number {
    return this.items.length;
  }

  tax(): number {
    return 2;
  }
}
`;
const MAIN = `import { Container } from 'inversify';
import { Orders } from './orders';

const container = new Container();
container.bind(Orders).toSelf();
container.get(Orders).tax();
`;
const shop = (files) => project({ 'src/orders.ts': ORDERS, 'src/main.ts': MAIN, ...files });
const extract = (cwd, ...args) => diMigrate(cwd, '--force', '--transform', 'extract-service', ...args);
const options = (members) => ({ transforms: ['extract-service'], only: ['Orders'], members, into: 'Taxes' });

test('writes the new file with the others, and says what it did', () => {
  const cwd = shop();
  const { status, stdout } = extract(cwd, '--only', 'Orders', '--members', 'tax', '--into', 'Taxes');
  expect(stdout).toContain('Taxes, in src/taxes.ts, has tax from Orders.');
  expect(stdout).toContain('1 method extracted. 3 files changed.');
  expect(status).toBe(0);
  expect(fs.readFileSync(path.join(cwd, 'src/taxes.ts'), 'utf8')).toContain('export class Taxes');
});

test('takes a class by a path that has spaces', () => {
  const cwd = shop({ 'src/old shop/my orders.ts': `${ORDERS}new Orders().tax();\n` });
  const args = ['--only', 'old shop/my orders.ts:Orders', '--members', 'add total', '--into', 'Items'];
  expect(extract(cwd, ...args).stdout).toContain('Items, in src/old shop/items.ts');
});

test('names the member and the choice that would work, in every report', async () => {
  const result = await planMigration({ cwd: shop(), ...options(['total']) });
  expect(JSON.parse(renderReport(result, 'json')).extraction).toMatchObject({
    status: 'kept',
    member: 'items',
    cause: { file: 'src/orders.ts', line: 5 },
    alternative: ['add', 'total'],
  });
  expect(renderReport(result)).toContain('This would work: --members add,total');
  expect(renderReport(result, 'markdown')).toContain('add,total');
  expect(result.files).toEqual([]);
});

test.each([
  ['--only Order --members tax --into Taxes', {}, 'no class Order; did you mean Orders?'],
  ['--only Orders --members totl --into Taxes', {}, 'Orders has no method totl; did you mean total?'],
  ['--only Orders --members items --into Taxes', {}, 'name the methods that use it'],
  ['--only Orders --members tax --into 2x', {}, '2x cannot be the name of a class'],
  ['--only Orders --members tax --into Alarm', {}, 'there is a class Alarm already: src/alarm.ts'],
  ['--only Orders --members tax --into Container', {}, 'the name Container is in use already: src/main.ts'],
  [
    '--only Orders --members tax --into Taxes',
    { 'src/taxes.ts': '' },
    'exists already; choose another name: src/taxes.ts',
  ],
  ['--only Orders --members tax', {}, 'takes one class, its methods and a new name'],
  ['--only Orders --members tax --into Taxes --transform add-readonly', {}, 'does not go with other transforms'],
  [
    '--only Orders --members tax --into Taxes',
    { 'src/old/orders.ts': ORDERS },
    'write one of src/old/orders.ts:Orders, src/orders.ts:Orders',
  ],
])('refuses %s with one line', (args, files, message) => {
  const cwd = shop(files);
  const { status, stderr } = extract(cwd, ...args.split(' '));
  expect(stderr).toContain(message);
  expect([status, stderr.trim().split('\n').length]).toEqual([2, 1]);
  expect(fs.readFileSync(path.join(cwd, 'src/orders.ts'), 'utf8')).toBe(ORDERS);
});

test('tells namesakes apart by path', async () => {
  const cwd = shop({ 'src/old/orders.ts': ORDERS });
  const { extraction } = await planMigration({ cwd, ...options(['tax']), only: ['src/orders.ts:Orders'] });
  expect(extraction).toMatchObject({ status: 'extracted', createdFile: 'src/taxes.ts' });
});

test('refuses --members without the transform', async () => {
  await expect(planMigration({ cwd: shop(), members: ['tax'] })).rejects.toThrow('go with --transform extract-service');
});
