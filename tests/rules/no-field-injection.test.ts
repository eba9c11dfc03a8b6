import { noFieldInjection } from '../../rules/no-field-injection';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const shop = (marker: string, field: string): string => `@${marker}()
export class Stock {}

@${marker}()
export class Shop {
  ${field} private readonly «stock»: Stock;
}
`;
const moved = (field: string, parameter = field) => [
  {
    messageId: 'movable' as const,
    suggests: [
      'move',
      [`${field} private readonly stock: Stock;`, `constructor(${parameter} private readonly stock: Stock) {}`],
    ] as ['move', [string, string]],
  },
];

testRule(noFieldInjection, {
  valid: [
    valid(
      'a decorator that injects another member',
      'nest11',
      `const Setting = () => (target: object, key: string) => { Inject('config')(target, 'config'); define(target, key); };
      @Injectable() class Shop { @Setting() host: string; }`,
    ),
    valid(
      'a parameter, and plain state',
      'nest11',
      '@Injectable() class Shop { count = 0; constructor(@Inject(A) readonly a: A) {} }',
    ),
    valid(
      'a namesake',
      'nest11',
      "import { Inject } from 'templates';\nclass Letter { @Inject('greeting') greeting: string; }",
    ),
    valid('a static field, which is never injected', 'nest11', 'class Shop { @Inject(A) static a: A; }'),
    valid('a field, which is never injected', 'tsyringe', '@injectable() class Shop { @inject(A) a: A; }'),
    valid('no constructor form', 'midway3', '@Provide() class Shop { @Inject() a: A; }'),
    valid('no constructor form', 'midway4', "@Provide() class Shop { @Config('shop') settings: Settings; }"),
    valid('inject()', 'angular', '@Injectable() class Shop { a = inject(A); }'),
    valid('inject()', 'tsed', '@Injectable() class Shop { a = inject(A); }'),
  ],
  invalid: [
    ...['String(key)', 'key.toString()', 'name'].map((member) =>
      invalid(
        `a decorator that injects its own member as ${member}`,
        'nest11',
        `const Setting = () => (target: object, key: string) => { const name = key; Inject('config')(target, ${member}); };
        @Injectable() class Shop { @Setting() «host»: string; }`,
        ['needsHand'],
      ),
    ),
    invalid('a move within the file', 'nest11', shop('Injectable', '@Inject(Stock)'), moved('@Inject(Stock)')),
    invalid('a move within the file', 'inversify6', shop('injectable', '@inject(Stock)'), moved('@inject(Stock)')),
    invalid('a move within the file', 'inversify8', shop('injectable', '@inject(Stock)'), moved('@inject(Stock)')),
    invalid('a move within the file', 'typedi', shop('Service', '@Inject(() => Stock)'), moved('@Inject(() => Stock)')),
    invalid('a move within the file', 'loopback', shop('injectable', "@inject('stock')"), moved("@inject('stock')")),
    invalid('a move within the file', 'tsed', shop('Injectable', '@Inject(Stock)'), moved('@Inject(Stock)')),
    invalid('a move within the file', 'midway4', shop('Provide', '@Inject()'), moved('@Inject()')),
    invalid(
      'a move that reaches a subclass elsewhere',
      'nest11',
      shop('Injectable', '@Inject(Stock)'),
      [{ messageId: 'needsCommand', data: { name: 'stock', owner: 'Shop' } }],
      {
        files: {
          'src/outlet.ts':
            "import { Injectable } from '@nestjs/common';\nimport { Shop } from './subject';\n@Injectable() export class Outlet extends Shop { constructor() { super(); } }",
        },
      },
    ),
    invalid(
      'a move that would change what a read sees',
      'nest11',
      shop('Injectable', 'size = this.stock?.size; @Inject(Stock)'),
      ['needsHand'],
    ),
  ],
});
