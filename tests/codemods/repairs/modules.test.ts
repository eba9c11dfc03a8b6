import { describe } from 'vitest';
import { leaves, module, repairs, service } from './repairs';

const SHOP = {
  Prices: service(),
  Basket: service('readonly prices: Prices'),
  PricesModule: module('{ providers: [Prices], exports: [Prices] }'),
  BasketModule: module('{ providers: [Basket] }'),
  App: module('{ imports: [PricesModule, BasketModule] }'),
};

describe('a provider that another module owns', () => {
  repairs('is exported', {
    classes: {
      ...SHOP,
      PricesModule: module('{\n\tproviders: [Prices], // cached\n}'),
      BasketModule: module('{ imports: [PricesModule], providers: [Basket] }'),
    },
    does: 'Add Prices to the exports of PricesModule.',
    contains: { 'prices-module.ts': '\tproviders: [Prices], // cached\n\texports: [Prices],\n}' },
  });

  repairs('is imported with its module, also where nothing else imports that', {
    classes: { ...SHOP, App: module('{ imports: [BasketModule] }') },
    does: 'Add PricesModule to the imports of BasketModule.',
    contains: { 'basket-module.ts': '{ imports: [PricesModule], providers: [Basket] }' },
  });

  repairs('is exported by its token, for a factory, and lists that are constants are spread', {
    classes: {
      ...SHOP,
      PricesModule: `const exported = [Prices];\n${module("{ providers: [Prices, { provide: 'VAT', useValue: 7 }], exports: exported }")}`,
      BasketModule: `const imports = [PricesModule];\n${module("{ imports, providers: [{ provide: 'TOTAL', useFactory: (vat: number) => vat, inject: ['VAT'] }] }")}`,
    },
    does: 'Add VAT to the exports of PricesModule.',
    contains: { 'prices-module.ts': "exports: [...exported, 'VAT']" },
  });

  for (const type of ['commonjs', 'module'])
    repairs(`is imported through forward references on both sides of a cycle (${type})`, {
      type,
      classes: { ...SHOP, PricesModule: module('{ imports: [BasketModule], providers: [Prices], exports: [Prices] }') },
      does: 'Add a forward reference to PricesModule to the imports of BasketModule.',
      contains: {
        'basket-module.ts': 'imports: [forwardRef(() => PricesModule)]',
        'prices-module.ts': 'imports: [forwardRef(() => BasketModule)]',
      },
    });

  repairs('is found behind a type-only import, which hides the other faults', {
    classes: {
      ...SHOP,
      Basket: `import type { Prices } from './prices';\n${SHOP.Basket}`,
      PricesModule: module('{ providers: [Prices] }'),
    },
    does: [
      'Import Prices as a value.',
      'Add Prices to the exports of PricesModule, and PricesModule to the imports of BasketModule.',
    ],
  });

  repairs('is imported at its place in a sorted list', {
    classes: {
      ...SHOP,
      Ads: module('{}'),
      Mail: module('{}'),
      Users: module('{}'),
      BasketModule: module('{ imports: [Ads, Mail, Users], providers: [Basket] }'),
    },
    does: 'Add PricesModule to the imports of BasketModule.',
    contains: { 'basket-module.ts': '[Ads, Mail, PricesModule, Users]' },
  });

  repairs('is exported by the arm of a condition that does not', {
    classes: {
      ...SHOP,
      SaleModule: module('{ providers: [Prices], exports: [Prices] }'),
      PricesModule: module('{ providers: [Prices] }'),
      BasketModule: module('{ imports: [process.env.SALE ? SaleModule : PricesModule], providers: [Basket] }'),
      App: module('{ imports: [BasketModule] }'),
    },
    files: { 'globals.ts': 'declare global { const process: { env: Record<string, string> } }\nexport {};' },
    does: 'Add Prices to the exports of PricesModule.',
  });

  leaves('a choice between two owners', {
    classes: {
      ...SHOP,
      SaleModule: SHOP.PricesModule,
      App: module('{ imports: [PricesModule, SaleModule, BasketModule] }'),
    },
  });

  leaves('an owner that is configured, whose bare class would be a second instance', {
    classes: {
      ...SHOP,
      PricesModule: SHOP.PricesModule.replace('_ {}', '_ { static forRoot() { return { module: PricesModule }; } }'),
      App: module('{ imports: [PricesModule.forRoot(), BasketModule] }'),
    },
  });

  leaves("an owner that is the application's root", {
    classes: { ...SHOP, PricesModule: module('{}'), App: module('{ imports: [BasketModule], providers: [Prices] }') },
  });

  leaves('an import that would only turn the fault into a cycle of services', {
    classes: {
      ...SHOP,
      Prices: service("@Inject('BASKET') readonly basket: unknown"),
      PricesModule: module('{ imports: [BasketModule], providers: [Prices], exports: [Prices] }'),
      BasketModule: module("{ providers: [{ provide: 'BASKET', useClass: Basket }], exports: ['BASKET'] }"),
    },
  });
});

describe('a service that no module lists', () => {
  const UNLISTED = { ...SHOP, PricesModule: module('{}') };

  repairs('goes to the module that needs it, and so does what it needs itself', {
    classes: { ...UNLISTED, Prices: service('readonly taxes: Taxes'), Taxes: service() },
    does: ['Add Prices to the providers of BasketModule.', 'Add Taxes to the providers of BasketModule.'],
    contains: { 'basket-module.ts': 'providers: [Basket, Prices, Taxes]' },
  });

  repairs('goes to the module that exports it', {
    classes: { ...SHOP, PricesModule: module('{ exports: [Prices] }') },
    does: ['Add Prices to the providers of PricesModule.', 'Add PricesModule to the imports of BasketModule.'],
  });

  repairs('goes to the module beside its file', {
    classes: {
      Basket: `import { Prices } from './prices/prices';\n${SHOP.Basket}`,
      BasketModule: SHOP.BasketModule,
      App: `import { PricesModule } from './prices/module';\n${SHOP.App}`,
    },
    files: {
      'prices/prices.ts': '@Injectable() export class Prices {}',
      'prices/module.ts': '@Module({})\nexport class PricesModule {}',
    },
    does: [
      'Add Prices to the providers of PricesModule.',
      'Add Prices to the exports of PricesModule, and PricesModule to the imports of BasketModule.',
    ],
    contains: { 'prices/module.ts': '@Module({ providers: [Prices], exports: [Prices] })' },
  });

  leaves('one that two modules need', {
    classes: { ...UNLISTED, Offers: SHOP.Basket, PricesModule: module('{ providers: [Offers] }') },
  });

  leaves('one that could not be built', {
    classes: { ...UNLISTED, Prices: `const VAT = Symbol();\n${service('@Inject(VAT) readonly vat: number')}` },
  });

  leaves('one with a subclass', { classes: { ...UNLISTED, Sale: '@Injectable() class _ extends Prices {}' } });
});

describe('a service among imports', () => {
  repairs('moves to the providers', {
    classes: {
      ...SHOP,
      PricesModule: module('{}'),
      BasketModule: module('{ imports: [Prices], providers: [Basket] }'),
    },
    does: 'Move Prices from the imports of BasketModule to its providers.',
    contains: { 'basket-module.ts': '{ imports: [], providers: [Basket, Prices] }' },
  });

  repairs('gives way to its module', {
    classes: { ...SHOP, BasketModule: module('{ imports: [Prices], providers: [Basket] }') },
    does: 'Add PricesModule to the imports of BasketModule. Remove Prices from the imports of BasketModule.',
    contains: { 'basket-module.ts': '{ imports: [PricesModule], providers: [Basket] }' },
  });

  leaves('one in a shared list', {
    classes: {
      ...SHOP,
      BasketModule: `const SHARED = [Prices, PricesModule];\n${module('{ imports: [...SHARED], providers: [Basket] }')}`,
    },
  });
});

describe('an export that the module does not have', () => {
  const ROOT = { ...SHOP, BasketModule: module('{}'), App: module('{ imports: [CoreModule], providers: [Basket] }') };

  repairs('gives way to the imported module that has it', {
    classes: { ...ROOT, CoreModule: module('{ imports: [PricesModule], exports: [Prices] }') },
    does: 'Export PricesModule from CoreModule in place of Prices.',
    contains: { 'core-module.ts': 'exports: [PricesModule]' },
  });

  repairs('is imported, where it is a module', {
    classes: { ...ROOT, CoreModule: module('{ exports: [PricesModule] }') },
    does: 'Add PricesModule to the imports of CoreModule.',
  });
});
