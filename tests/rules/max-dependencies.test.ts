import { maxDependencies } from '../../rules/max-dependencies';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const two = { options: { max: 2 } };
const tooMany = (count: number, max = 2) => [{ messageId: 'tooMany' as const, data: { name: 'Shop', count, max } }];

testRule(maxDependencies, {
  valid: [
    valid(
      'parameter properties that the base has too',
      'nest11',
      `@Injectable() class Base { constructor(readonly a: A, readonly b: B) {} }
       @Injectable() class Shop extends Base { constructor(readonly a: A, readonly b: B, readonly c: C) { super(a, b); } }`,
      two,
    ),
    valid('four by default', 'nest11', '@Injectable() class Shop { constructor(a: A, b: B, c: C, d: D) {} }'),
    valid('a plain class', 'nest11', 'class Shop { constructor(a: A, b: B, c: C) {} }', two),
    valid(
      'injections that do nothing',
      'nest11',
      '@Injectable() class Shop { @Inject(A) static a: A; @Inject(B) set b(b: B) {} constructor(c: C) {} }',
      two,
    ),
    valid(
      'plain values and unmanaged parameters',
      'inversify6',
      "@injectable() class Shop { constructor(@inject(A) a: A, @unmanaged() b: B, size = 3, name: string = '') {} }",
      { options: { max: 1 } },
    ),
    valid(
      'what is only handed to the base, or declared again',
      'inversify6',
      `@injectable() class Base { @inject(D) d: D; constructor(@inject(A) a: A, @inject(B) b: B) {} }
       @injectable() class Shop extends Base {
         @inject(D) override d: D;
         constructor(@inject(A) a: A, @inject(B) b: B, @inject(C) readonly c: C, @inject(E) readonly e: E, @inject(F) readonly f: F) { super(a, b); }
       }`,
      { options: { max: 3 } },
    ),
    valid(
      'options that an abstract class takes from its subclasses',
      'nest11',
      '@Injectable() abstract class Shop { constructor(a: A, b: B, c: C) {} }',
      two,
    ),
    valid(
      "a method's parameters",
      'loopback',
      "class Shop { list(@inject('a') a: A, @inject('b') b: B, @inject('c') c: C) {} }",
      two,
    ),
  ],
  invalid: [
    invalid(
      'forwarded parameters, with countForwarded',
      'nest11',
      `@Injectable() class Base { constructor(readonly a: A, readonly b: B) {} }
       @Injectable() class «Shop» extends Base { constructor(a: A, b: B, readonly c: C) { super(a, b); } }`,
      tooMany(3),
      { options: { max: 2, countForwarded: true } },
    ),
    invalid(
      "an abstract class's services",
      'nest11',
      'class A {} @Injectable() abstract class «Shop» { constructor(a: A, b: A, c: A) {} }',
      tooMany(3),
      two,
    ),
    invalid(
      'what is handed to a plain base',
      'nest11',
      'class Base { constructor(a: A, b: B) {} } @Injectable() class «Shop» extends Base { constructor(a: A, b: B, c: C) { super(a, b); } }',
      tooMany(3),
      two,
    ),
    invalid(
      'five by default',
      'nest11',
      '@Injectable() class «Shop» { constructor(a: A, b: B, c: C, d: D, e: E) {} }',
      tooMany(5, 4),
    ),
    invalid(
      'every style',
      'inversify7',
      '@injectable() class «Shop» { @inject(A) a: A; @inject(B) set b(b: B) {} constructor(@inject(C) c: C) {} }',
      tooMany(3),
      two,
    ),
    invalid(
      'a forwarded parameter that it also keeps',
      'nest11',
      '@Injectable() class «Shop» extends Base { constructor(readonly a: A, b: B, c: C) { super(a); } }',
      tooMany(3),
      two,
    ),
    invalid(
      'inject() fields',
      'angular',
      '@Injectable() class «Shop» { a = inject(A); b = inject(B); constructor(c: C) {} }',
      tooMany(3),
      two,
    ),
    invalid(
      'no marker',
      'loopback',
      "class «Shop» { constructor(@inject('a') a: A, @inject('b') b: B, @inject('c') c: C) {} }",
      tooMany(3),
      two,
    ),
    invalid(
      'fields',
      'midway3',
      '@Provide() class «Shop» { @Inject() a: A; @Inject() b: B; @Inject() c: C; }',
      tooMany(3),
      two,
    ),
    invalid('types', 'tsyringe', '@injectable() class «Shop» { constructor(a: A, b: B, c: C) {} }', tooMany(3), two),
    invalid('types', 'typedi', '@Service() class «Shop» { constructor(a: A, b: B, c: C) {} }', tooMany(3), two),
    invalid(
      'both kinds of field',
      'tsed',
      '@Injectable() class «Shop» { @Inject() a: A; b = inject(B); constructor(c: C) {} }',
      tooMany(3),
      two,
    ),
  ],
});
