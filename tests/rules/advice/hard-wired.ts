import { nestApp, ofRule, shop } from './programs';

const on = 'nest11';
const GATEWAY = "class Remote { kind = 'db'; load() { return fetch('https://db.example'); } }";
const REGISTRY =
  "class Remote { static one = new Remote(); static getInstance() { return Remote.one; } kind = 'db'; load() {} }";
const fromFactory = (made) => [
  [`db = ${made};`, 'constructor(readonly db: Remote) {}'],
  ['providers: [', `providers: [{ provide: Remote, useFactory: () => ${made} }, `],
];
const SETTER = 'private db: Source; setDb(db: Source) { this.db = db; }';
const HANDS_ITSELF = 'constructor(shop: Shop) { shop.setDb(this); }';

export const HARD_WIRED = [
  ...ofRule('no-hard-wired-dependency', [
    {
      id: 'made',
      on,
      says: 'Build it in a factory provider',
      works: true,
      source: GATEWAY + shop('db = new Remote();') + nestApp('providers: [Shop]'),
      repair: fromFactory('new Remote()'),
    },
    {
      id: 'singleton',
      on,
      says: 'Return it from a factory provider',
      works: true,
      source: REGISTRY + shop('db = Remote.getInstance();') + nestApp('providers: [Shop]'),
      repair: fromFactory('Remote.getInstance()'),
    },
    {
      id: 'environment',
      on,
      says: 'Inject the value',
      works: true,
      source:
        shop("private db = { kind: process.env.SHOP_KIND ?? 'db' }; sell(item) { return item; }") +
        nestApp('providers: [Shop]'),
      repair: [
        ["private db = { kind: process.env.SHOP_KIND ?? 'db' };", "constructor(@Inject('DB') private db: object) {}"],
        ['providers: [', "providers: [{ provide: 'DB', useValue: { kind: process.env.SHOP_KIND ?? 'db' } }, "],
      ],
    },
  ]),
  ...ofRule('no-setter-injection', [
    {
      id: 'handCalled',
      on,
      says: 'delete the setter and its calls',
      works: true,
      source:
        "@Injectable() class Source { kind = 'db'; }" +
        shop(SETTER) +
        nestApp('providers: [Source, Shop]', '(app.get(Shop).setDb(app.get(Source)), app.get(Shop).run())'),
      repair: [
        [SETTER, 'constructor(private db: Source) {}'],
        ['app.get(Shop).setDb(app.get(Source)), ', ''],
      ],
    },
    {
      id: 'hidesCycle',
      on,
      says: 'into a third service',
      works: true,
      source: `/**/ ${shop(SETTER)} @Injectable() class Source { kind = 'db'; ${HANDS_ITSELF} } ${nestApp('providers: [Source, Shop]')}`,
      repair: [
        [`kind = 'db'; ${HANDS_ITSELF}`, 'constructor(shop: Shop) {}'],
        ['/**/', "@Injectable() class Kinds { kind = 'db'; }"],
        [SETTER, 'constructor(private db: Kinds) {}'],
        ['providers: [', 'providers: [Kinds, '],
      ],
    },
  ]),
];
