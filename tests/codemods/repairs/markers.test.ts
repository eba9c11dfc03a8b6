import { leaves, module, repairs, service } from './repairs';

const STOCK = 'class _ {\n  count() {\n    return 1;\n  }\n}';
const UNMARKED = 'class _ {\n  constructor(readonly stock: Stock) {}\n}';
const ANGULAR = "Injector.create({ providers: [{ provide: ɵINJECTOR_SCOPE, useValue: 'root' }] })";

/** Starts a container, and uses the stock of the shop that it gives. */
const main = (shop, head = "import 'reflect-metadata';", stock = '') => ({
  'main.ts': `// @ts-nocheck\n${head}\nimport { Shop } from './shop';\n${stock}\nexport async function main() {\n  ${shop}.stock.count();\n}`,
});
const angular = main(
  `${ANGULAR}.get(Shop)`,
  "import '@angular/compiler';\nimport { ɵINJECTOR_SCOPE } from '@angular/core';",
);
const STOCK_IMPORT = "import { Stock } from './stock';";
const ROOT_SHOP = "@Injectable({ providedIn: 'root' })\nclass _ { stock = inject(Stock); }";

for (const [container, marker, shop] of [
  ['tsyringe', 'injectable', 'container.resolve(Shop)'],
  ['tsed', 'Injectable', 'await injector().load(); inject(Shop)'],
  [
    'inversify6.0',
    'injectable',
    'const c = new Container(); c.bind(Stock).toSelf(); c.bind(Shop).toSelf(); c.get(Shop)',
  ],
])
  repairs(`marks a class whose constructor has dependencies (${container})`, {
    container,
    classes: {
      Stock: `@Injectable()\n${STOCK}`,
      Shop: container !== 'inversify6.0' ? UNMARKED : UNMARKED.replace('(readonly', '(@Inject(Stock) readonly'),
      Mall: service('@Inject(Shop) readonly shop: Shop'),
    },
    files: main(shop, undefined, shop.includes('Stock') ? STOCK_IMPORT : ''),
    does: `Add @${marker}() to Shop.`,
    contains: { 'shop.ts': `@${marker}()\nexport class Shop` },
  });

const nestShop = (list) => ({ Stock: `@Injectable()\n${STOCK}`, App: module(`{ ${list} }`) });
const nestMain = main(
  '(await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false })).get(Shop)',
  undefined,
  "import { App } from './app';",
);

repairs('marks a provider of a module', {
  classes: { ...nestShop('providers: [Stock, Shop]'), Shop: UNMARKED },
  files: nestMain,
  does: 'Add @Injectable() to Shop.',
});

leaves('a controller, which needs another decorator', {
  classes: {
    ...nestShop('providers: [Stock], controllers: [Shop]'),
    Shop: `import { Get } from '@nestjs/common';\n${UNMARKED.replace('{}', '{}\n  @Get() list() {}')}`,
  },
});

repairs('lists a service that has no marker', {
  classes: { ...nestShop('providers: [Shop]'), Stock: STOCK, Shop: service('readonly stock: Stock') },
  does: 'Add Stock to the providers of App.',
});

repairs('registers a class with @Service()', {
  container: 'typedi',
  classes: { Stock: STOCK, Shop: service('readonly stock: Stock') },
  files: main('Container.get(Shop)'),
  does: 'Add @Service() to Stock.',
  contains: { 'stock.ts': "import { Service } from 'typedi';" },
});

repairs('registers a class with @Provide()', {
  container: 'midway3',
  classes: { Stock: STOCK, Shop: '@Provide()\nclass _ { @Inject() stock!: Stock; }' },
  files: main(
    "const c = new MidwayContainer(); c.bindClass(Shop); c.bindClass(require('./stock')); (await c.getAsync(Shop))",
  ),
  does: 'Add @Provide() to Stock.',
});

for (const [marker, does] of [
  ['', "Add @Injectable({ providedIn: 'root' }) to Stock."],
  ['@Injectable()\n', "Give { providedIn: 'root' } to the @Injectable() of Stock."],
])
  repairs(`provides a class in the root: ${does}`, {
    container: 'angular',
    classes: { Stock: marker + STOCK, Shop: ROOT_SHOP },
    files: angular,
    does,
  });

for (const [title, Stock] of [
  ['a class of options', 'class _ { url!: string; }'],
  ['a class that takes a value', 'class _ { constructor(readonly url: string) {} }'],
  ['a class that is made by hand', `${STOCK}\nexport const stock = new Stock();`],
])
  leaves(title, {
    container: 'typedi',
    classes: { Stock, Shop: service('readonly stock: Stock') },
    files: main('Container.get(Shop)'),
  });
