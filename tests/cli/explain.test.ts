import { expect, test } from 'vitest';
import { renderReport, runChecks } from '../../cli/api';
import { shop } from '../codemods/design/shop';
import { diMigrate } from './helpers';

const BODY = `
  sendInvoice() { return [this.a, this.b]; }
  run() { return [this.c, this.d, this.e, this.f, this.g]; }`;

const TILL = `import { Inject, Injectable, Module, Scope, forwardRef } from '@nestjs/common';

@Injectable({ scope: Scope.REQUEST })
export class Session {}

@Injectable()
export class Basket {
  constructor(private readonly session: Session, @Inject(forwardRef(() => Till)) private readonly till: any) {}
  pay() { return this.till.charge(); }
}

@Injectable()
export class Till {
  constructor(private readonly basket: Basket, @Inject('FEE') private readonly fee: number, @Inject('TAX') tax: number) {}
  charge() { return this.fee; }
}

@Module({ providers: [Session, Basket, Till, { provide: 'FEE', useValue: 1 }] })
export class TillModule {}
`;

test('it gives the providers, the effective scope with its reason, the consumers and the cycles', async () => {
  const result = await runChecks({ cwd: shop(BODY, { files: { 'src/till.ts': TILL } }), explain: 'Till' });
  expect(JSON.parse(renderReport(result, 'json'))).toMatchObject({
    version: 1,
    class: 'Till',
    file: 'src/till.ts',
    registrations: [{ module: 'TillModule', line: 18, scope: 'request' }],
    dependencies: [
      { member: 'basket', status: 'found', providers: [{ kind: 'class', class: 'Basket', module: 'TillModule' }] },
      { member: 'fee', token: "'FEE'", providers: [{ kind: 'value', scope: 'singleton' }] },
      { member: 'tax', status: 'missing', providers: [] },
    ],
    consumers: [{ class: 'Basket', member: 'till', uses: ['charge'] }],
    cycles: [{ member: 'basket', path: ['Till', 'Basket', 'Till'] }],
  });
  expect(result.explanation.cuts).toHaveLength(1);
  const text = renderReport(result);
  expect(text).toContain('Scope: request (it depends on Basket -> Session, which lives for one request)');
  expect(text).toContain('basket: Till -> Basket -> Till');
  expect(text).toContain(`Cuts (1)\n  ${result.explanation.cuts[0].advice}`);
  expect(text).toContain('No clean split was found.');
});

test('the command prints the splits, and runs no rule', () => {
  const { status, stdout } = diMigrate(shop(BODY), 'check', '--explain', 'ShopService');
  expect(status).toBe(0);
  expect(stdout).toContain('--only ShopService --members sendInvoice --into ShopInvoiceService');
  expect(stdout).not.toContain('max-dependencies');
});

test('a wrong name gets the near miss, and namesakes are told apart by path', async () => {
  const cwd = shop(BODY, { files: { 'src/one/till.ts': TILL, 'src/two/till.ts': TILL } });
  await expect(runChecks({ cwd, explain: 'ShopServce' })).rejects.toThrow('did you mean ShopService?');
  await expect(runChecks({ cwd, explain: 'Till' })).rejects.toThrow('src/one/till.ts:Till, src/two/till.ts:Till');
  expect((await runChecks({ cwd, explain: 'two/till.ts:Till' })).explanation.file).toBe('src/two/till.ts');
});

test.for([
  [['--format', 'html'], 'text or json'],
  [['--fix'], 'does not go with --fix'],
])('%j is a bad call', ([flags, message]) => {
  const { status, stderr } = diMigrate(shop(BODY), 'check', '--explain', 'ShopService', ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
