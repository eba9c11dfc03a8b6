import { requireOptionalFallback } from '../../rules/require-optional-fallback';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const shop = (
  parameters: string,
  body = '',
): string => `class Cache {} type Maybe<T> = T | undefined; type Store = Cache;
@Injectable() class Shop { constructor(${parameters}) { ${body} } }`;
const becomes = (before: string, after: string) => [
  {
    messageId: 'noFallback' as const,
    suggests: ['admitAbsence', [before, after]] as ['admitAbsence', [string, string]],
  },
];

testRule(requireOptionalFallback, {
  valid: [
    valid(
      'types that admit absence',
      'nest11',
      shop(
        "@Optional() @Inject('a') a: Cache | null, @Optional() @Inject('b') b: Maybe<Cache>, @Optional() @Inject('c') c: any, @Optional() d?: Cache",
      ),
    ),
    valid('a default', 'nest11', shop('@Optional() cache: Cache = new Cache()')),
    valid('a fallback in the body', 'nest11', shop('@Optional() cache: Cache', 'this.cache = cache ?? new Cache();')),
    valid(
      'a type that cannot be read',
      'nest11',
      `import { Inject, Optional } from '@nestjs/common'; import { Handle } from 'absent'; class Shop { @Optional() @Inject('a') a: Handle; }`,
    ),
    valid('a required one', 'nest11', shop('cache: Cache')),
    valid(
      'a list and a setter',
      'inversify7',
      "class Shop { @multiInject('a') @optional() a: string[]; @inject('b') @optional() set b(b: string) {} }",
    ),
    valid('a getter', 'loopback', "class Shop { @inject.getter('a', { optional: true }) a: () => Promise<string>; }"),
    valid('inject()', 'angular', 'class Shop { cache = inject(Cache, { optional: true }); }'),
    valid(
      'options spread over defaults',
      'nest11',
      `interface Options { size?: number }
 @Injectable() class Shop { options: Options; constructor(@Optional() @Inject('options') options: Options) { this.options = { size: 1, ...options }; } }`,
    ),
  ],
  invalid: [
    invalid(
      'the last parameter',
      'nest11',
      shop('@Optional() «cache»: Cache'),
      becomes('cache: Cache', 'cache?: Cache'),
    ),
    invalid(
      'an earlier one with a token',
      'nest11',
      shop("@Optional() @Inject('a') «a»: Store, b: Cache"),
      becomes('a: Store', 'a: Store | undefined'),
    ),
    invalid('no suggestion where a union would lose the token', 'nest11', shop('@Optional() «a»: Cache, b: Cache'), [
      'noFallback',
    ]),
    invalid(
      'a function',
      'nest11',
      shop("@Optional() @Inject('a') «a»: () => void, b: Cache"),
      becomes('() => void', '(() => void) | undefined'),
    ),
    invalid('a field', 'inversify6', "class Shop { @inject('a') @optional() «a»!: string; }", becomes('a!:', 'a?:')),
    invalid(
      'an option',
      'tsyringe',
      "@injectable() class Shop { constructor(@inject('a', { isOptional: true }) «a»: string) {} }",
      becomes('a: string', 'a?: string'),
    ),
    invalid(
      'an option',
      'loopback',
      "class Shop { @inject('a', { optional: true }) «a»: string; }",
      becomes('a: string', 'a?: string'),
    ),
    invalid(
      'null',
      'angular',
      '@Injectable() class Shop { constructor(@Optional() @Inject(NAME) «a»: string) {} }',
      becomes('a: string', 'a: string | null'),
    ),
    invalid(
      'a default that null overrides',
      'angular',
      "@Injectable() class Shop { constructor(@Optional() @Inject(NAME) «a»: string = '') {} }",
      ['defaultIgnored'],
    ),
    invalid(
      'a default that 6.0 overwrites',
      'inversify6',
      "class Shop { @inject('a') @optional() «a»: string = ''; }",
      ['defaultIgnored'],
      { manifest: { dependencies: { inversify: '6.0.1' } } },
    ),
  ],
});
