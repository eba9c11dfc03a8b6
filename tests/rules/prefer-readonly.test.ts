import { preferReadonly } from '../../rules/prefer-readonly';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const shop = 'export class Shop { @Inject(A) «stock»: A; }';

testRule(preferReadonly, {
  valid: [
    valid(
      'readonly already',
      'nest11',
      '@Injectable() class Shop { @Inject(A) readonly a: A; constructor(private readonly b: B) {} }',
    ),
    valid(
      'state, and a plain class',
      'nest11',
      '@Injectable() class Shop { count = 0; constructor(a: A) {} } class Item { constructor(public a: A) {} }',
    ),
    valid(
      'what cannot be readonly',
      'inversify6',
      '@injectable() class Shop { @inject(A) accessor a: A; @inject(B) set b(b: B) {} }',
    ),
    valid(
      'an unmanaged parameter',
      'inversify7',
      '@injectable() class Shop { constructor(@unmanaged() public a: A) {} }',
    ),
    valid('a field that is never injected', 'tsyringe', '@injectable() class Shop { @inject(A) a: A; }'),
    valid(
      'parameters that a factory fills',
      'typedi',
      '@Service({ factory: make }) class Shop { constructor(public a: A) {} }',
    ),
  ],
  invalid: [
    invalid('no fix, and no blame, for a write to an object of unknown type', 'nest11', shop, ['mutable'], {
      files: { 'src/fill.ts': 'find().stock = 9;' },
    }),
    invalid(
      'a fix where such a write cannot see the member',
      'nest11',
      'class Shop { @Inject(A) protected «stock»: A; }',
      ['mutable'],
      { files: { 'src/fill.ts': 'find().stock = 9;' }, fixes: [['stock', 'readonly stock']] },
    ),
    invalid(
      'a parameter property',
      'nest11',
      '@Injectable() class Shop { constructor(protected «a»: A) {} }',
      ['mutable'],
      { fixes: [['protected a', 'protected readonly a']] },
    ),
    invalid(
      'after override',
      'inversify6',
      '@injectable() class Shop extends Base { @inject(A) public override «a»: A; }',
      ['mutable'],
      { fixes: [['override a', 'override readonly a']] },
    ),
    invalid(
      'assigned in the constructor',
      'tsyringe',
      '@injectable() class Shop { «#a»: A; constructor(a: A) { this.#a = a; } }',
      ['mutable'],
      { fixes: [['#a:', 'readonly #a:']] },
    ),
    invalid('inject()', 'angular', '@Injectable() class Shop { private «a» = inject(A); }', ['mutable'], {
      fixes: [['private a', 'private readonly a']],
    }),
    ...(['typedi', 'midway3', 'midway4', 'tsed'] as const).map((container) =>
      invalid('a field', container, 'class Shop { @Inject() «a»: A; }', ['mutable'], {
        fixes: [['a: A', 'readonly a: A']],
      }),
    ),
    invalid('no marker', 'loopback', "class Shop { constructor(@inject('a') public «a»: A) {} }", ['mutable'], {
      fixes: [['public a', 'public readonly a']],
    }),
    invalid(
      'no fix where a method assigns it',
      'nest11',
      'class Shop { @Inject(A) «a»: A;\n swap(a: A) { this.a = a; } }',
      [{ messageId: 'reassigned', data: { name: 'a', place: 'line 4' } }],
    ),
    invalid(
      'no fix where a test assigns it',
      'nest11',
      shop,
      [{ messageId: 'reassigned', data: { name: 'stock', place: '../test/shop.spec.ts:2' } }],
      {
        files: { 'test/shop.spec.ts': "import { Shop } from '../src/subject';\nnew Shop().stock = fake;" },
      },
    ),
    invalid('no fix where a broken file may assign it', 'nest11', shop, ['mutable'], {
      files: { 'src/draft.ts': 'new Shop().stock = (' },
    }),
    invalid("a fix in spite of a write to another class's member", 'nest11', shop, ['mutable'], {
      files: { 'src/depot.ts': 'export class Depot { stock = 0; fill() { this.stock = 9; } }' },
      fixes: [['stock', 'readonly stock']],
    }),
    ...Object.entries({
      'a mixin': 'const swappable = (Base: typeof Shop) => class extends Base { swap(a: A) { this.stock = a; } };',
      'an interface that extends the class':
        'interface Spied extends Shop { calls: number } const plant = (spied: Spied, a: A) => { spied.stock = a; };',
      'a narrowed interface': 'const plant = (any: { stock: A }, a: A) => { if (any instanceof Shop) any.stock = a; };',
      'a guarded class': 'class Stall {} const plant = (any: Stall, a: A) => { if (isShop(any)) any.stock = a; };',
    }).map(([through, code]) =>
      invalid(`no fix beside a write through ${through}`, 'nest11', `${shop} ${code}`, ['mutable']),
    ),
  ],
});
