import { describe, expect, it } from 'vitest';
import type { Files } from '../wiring/source/scratch';
import { brief, check } from './eslint';
import { type ContainerName, layOut } from './projects';

function filesFlagged(rule: string, container: ContainerName, settings: unknown, files: Files): string[] {
  const root = layOut(container, { files, settings });
  return brief(root, check(root).files)
    .filter((finding) => finding.endsWith(` ${rule}`))
    .map((finding) => finding.split(':')[0]);
}

describe('settings', () => {
  const files = {
    'ours.ts': "import { Wire as Plug } from '@acme/di';\nexport class Shop { @Plug('stock') stock: Stock; }",
    'theirs.ts': "import { Wire } from 'circuits';\nexport class Lamp { @Wire('live') live: Cable; }",
  };

  it('injectDecorators names a house decorator, by its imported name and optionally its module', () => {
    const flagged = (injectDecorators: unknown[]): string[] =>
      filesFlagged('prefer-readonly', 'nest11', { injectDecorators }, files);
    expect(flagged([])).toEqual([]);
    expect(flagged(['Wire'])).toEqual(['ours.ts', 'theirs.ts']);
    expect(flagged([{ name: 'Wire', from: '@acme/di' }])).toEqual(['ours.ts']);
  });

  it("a house decorator's container decides how it behaves", () => {
    const early = { 'shop.ts': 'export class Shop { @Wire() stock: Stock; size = this.stock.size; }' };
    const flagged = (container: string): string[] =>
      filesFlagged('no-use-before-injection', 'nest11', { injectDecorators: [{ name: 'Wire', container }] }, early);
    expect(flagged('nest')).toEqual(['shop.ts']);
    expect(flagged('tsed')).toEqual([]);
  });

  it('classDecorators marks a class as managed', () => {
    const job = {
      'job.ts': "import { Job } from '@acme/di';\n@Job() export class Sweep { constructor(public stock: Stock) {} }",
    };
    expect(filesFlagged('prefer-readonly', 'nest11', {}, job)).toEqual([]);
    expect(filesFlagged('prefer-readonly', 'nest11', { classDecorators: ['Job'] }, job)).toEqual(['job.ts']);
  });

  it("modules names another module for a container's package", () => {
    const shop = {
      'shop.ts': "import { inject } from '@acme/ioc';\nexport class Shop { @inject(Stock) stock: Stock; }",
    };
    expect(filesFlagged('prefer-readonly', 'inversify6', {}, shop)).toEqual([]);
    expect(filesFlagged('prefer-readonly', 'inversify6', { modules: { '@acme/ioc': 'inversify' } }, shop)).toEqual([
      'shop.ts',
    ]);
  });

  it('testFiles replaces the default', () => {
    const code =
      "import { Container, Service } from 'typedi';\n@Service() export class Shop { run() { Container.get('stock'); } }";
    const both = { 'fixtures/shop.ts': code, 'src/shop.spec.ts': code };
    expect(filesFlagged('no-service-locator', 'typedi', {}, both)).toEqual(['fixtures/shop.ts']);
    expect(filesFlagged('no-service-locator', 'typedi', { testFiles: ['fixtures/**'] }, both)).toEqual([
      'src/shop.spec.ts',
    ]);
  });

  it.each([
    [[], '"di-migrate" must be an object'],
    [{ injectDecorator: [] }, '"di-migrate" has an unknown key "injectDecorator". Did you mean "injectDecorators"?'],
    [{ injectDecorators: 'Wire' }, '"di-migrate.injectDecorators" must be an array'],
    [{ classDecorators: [3] }, '"di-migrate.classDecorators[0]" must be a name, or an object with a "name"'],
    [{ injectDecorators: [{ from: 'x' }] }, '"di-migrate.injectDecorators[0].name" must be a non-empty string'],
    [
      { injectDecorators: [{ name: 'A', parameters: 'yes' }] },
      '"di-migrate.injectDecorators[0].parameters" must be a boolean',
    ],
    [
      { injectDecorators: [{ name: 'A', container: 'nests' }] },
      'has an unknown container "nests". Did you mean "nest"?',
    ],
    [
      { modules: { ioc: 'inversfy' } },
      '"di-migrate.modules.ioc" has an unknown container package "inversfy". Did you mean "inversify"?',
    ],
    [{ testFiles: [''] }, '"di-migrate.testFiles[0]" must be a non-empty string'],
    [{ rules: [] }, '"di-migrate.rules" must be an object'],
  ])('refuses %j', (settings, message) => {
    expect(() => check(layOut('nest11', { settings }))).toThrow(message);
  });
});
