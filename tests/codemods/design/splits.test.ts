import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { applyMigration, planMigration, renderReport, runChecks } from '../../../cli/api';
import { parseCall } from '../../../cli/arguments';
import { CHECKOUT } from '../../cli/helpers';
import { layOut, migrateSafely } from '../../harness';
import { shop } from './shop';

const splitIn = ({ files }) => files.flatMap(({ messages }) => messages).find(({ split }) => split).split;
const splitOf = async (body, options) => splitIn(await runChecks({ cwd: shop(body, options) }));
const optionsOf = (command) => parseCall(command.split(' ').slice(2)).options;

const TWO_JOBS = `
  sendInvoice() { return [this.a, this.b]; }
  voidInvoice() { return [this.b, this.c]; }
  trackParcel() { return [this.d, this.e]; }
  run() { return [this.f, this.g, 'the rest of the work']; }
  stop() { return [this.f, this.g, this]; }`;

test('proposals are ranked by what the class loses, and can be followed one after the other', async () => {
  const cwd = shop(TWO_JOBS);
  const { proposals } = splitIn(await runChecks({ cwd }));
  expect(proposals).toMatchObject([
    { members: ['sendInvoice', 'voidInvoice'], into: 'ShopInvoiceService', loses: ['a', 'b', 'c'] },
    { members: ['trackParcel'], into: 'ShopParcelService', loses: ['d', 'e'] },
  ]);
  for (const { command, loses } of proposals) {
    const { extraction } = await applyMigration(await planMigration({ cwd, ...optionsOf(command) }), { force: true });
    expect(extraction).toMatchObject({ status: 'extracted', lostDependencies: loses });
  }
});

test('every report has them', async () => {
  const result = await runChecks({ cwd: shop(TWO_JOBS) });
  const { proposals } = splitIn(result);
  for (const format of ['text', 'markdown'])
    for (const { command } of proposals) expect(renderReport(result, format).split(command)).toHaveLength(2);
  const { splits, messages } = JSON.parse(renderReport(result, 'json')).find((file) => file.splits);
  expect(splits).toEqual([{ class: 'ShopService', line: 5, dependencies: 7, proposals }]);
  expect(messages[0].message).toContain(proposals[0].command);
  expect(messages[0]).not.toHaveProperty('split');
});

test('methods that share state move together', async () => {
  const { proposals } = await splitOf(`
    private sent = 0;
    countSent() { return this.sent; }
    ${TWO_JOBS.replace('sendInvoice() {', 'sendInvoice() { this.sent++;')}`);
  expect(proposals[0].members).toEqual(['countSent', 'sendInvoice', 'voidInvoice']);
});

test('a group that the planner refuses gives way to the next best', async () => {
  const spec = `import { ShopService } from './shop.service';\njest.spyOn(ShopService.prototype, 'voidInvoice');`;
  const { proposals } = await splitOf(TWO_JOBS, { files: { 'src/shop.spec.ts': spec } });
  expect(proposals.map(({ members }) => members)).toEqual([['trackParcel']]);
});

test('methods that only share one dependency are not lumped together', async () => {
  const pairs = [...'bcde'].map(
    (name) => `${name}One() { return [this.a, this.${name}]; }\n${name}Two() { return this.${name}; }`,
  );
  const { proposals } = await splitOf(
    `${pairs.join('\n')}\nrun() { return [this.f, this.g, this, '${'work '.repeat(40)}']; }`,
  );
  expect(Math.max(0, ...proposals.map(({ loses }) => loses.length))).toBeLessThan(5);
});

test('a name that is taken is not suggested, and the command is quoted for a shell', async () => {
  const files = { 'src/shop-invoice.service.ts': 'export {};' };
  const { proposals } = await splitOf(TWO_JOBS.replace('voidInvoice', 'voidInvoice$'), { files });
  expect(proposals[0].into).not.toBe('ShopInvoiceService');
  expect(proposals[0].command).toContain("--members 'sendInvoice,voidInvoice$' ");
});

test.for([
  ['one method uses everything', 'run() { return [this.a, this.b, this.c, this.d, this.e, this.f, this.g]; }\nid() {}'],
  ['each dependency is used alone', [...'abcdefg'].map((name) => `use${name}() { return this.${name}; }`).join('\n')],
  ['the methods are routes', TWO_JOBS.replace(/^ {2}/gm, '@Get() '), '@Get() ties'],
])('there is no clean split where %s', async ([, body, reason = 'No close-knit group']) => {
  const result = await runChecks({ cwd: shop(body) });
  expect(splitIn(result).proposals).toEqual([]);
  expect(renderReport(result)).toContain(`No clean split was found. ${reason}`);
});

test("a migration's advice leads to commands that work on the migrated code", async () => {
  const cwd = shop(TWO_JOBS, { asFields: true });
  const result = await applyMigration(await planMigration({ cwd }), { force: true });
  const [{ groups }] = result.advice;
  expect(groups[0].dependencies).toEqual(['a', 'b', 'c']);
  expect(renderReport(result)).toContain('check --explain ShopService');
  const { proposals } = splitIn(await runChecks({ cwd }));
  expect((await planMigration({ cwd, ...optionsOf(proposals[0].command) })).extraction.status).toBe('extracted');
});

test("the guide's example gives the message and the file that it shows, and the program does the same", async () => {
  const guide = fs.readFileSync(path.join(CHECKOUT, 'docs/splitting.md'), 'utf8').replaceAll('\r\n', '\n');
  const [before, created] = Array.from(guide.matchAll(/^```ts\n\/\/ src\/.*\n([^]*?)^```/gm), ([, code]) => code);
  const methods = {
    Stock: 'reserve release',
    Payments: 'charge refund',
    Taxes: 'addTo',
    Printer: 'print',
    Mailer: 'send',
  };
  const services = Object.entries(methods).map(
    ([name, own]) =>
      `@Injectable()\nexport class ${name} {\n${own.replace(/\w+/g, '$&(...args: unknown[]) { return `$&(${args})`; }')}\n}\n`,
  );
  const files = {
    'orders.service.ts': before.replace(/}\n$/, "\n  run() {\n    return this.place('tea', 3);\n  }\n}\n"),
    'services.ts': `import { Injectable } from '@nestjs/common';\n${services.join('')}`,
  };
  const spec = { container: 'nest11', files, verbatim: ['orders.service.ts', 'services.ts'], isRepeatable: false };
  const workspace = layOut(spec);
  const result = await runChecks({ cwd: workspace.root });
  const { message, split } = result.files.flatMap(({ messages }) => messages).find((each) => each.split);
  expect(guide).toContain(message);
  const options = { ...optionsOf(split.proposals[0].command), paths: undefined };
  await migrateSafely(workspace, { ...spec, options, prints: 'send(print(tea,addTo(3)))' });
  expect(workspace.files['orders-invoice.service.ts']).toBe(created);
});
