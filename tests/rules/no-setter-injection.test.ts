import { noSetterInjection } from '../../rules/no-setter-injection';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const SETTER = `set «stock»(stock: Stock) {
    this.held = stock;
  }`;
const shop = (marker: string, decorator: string): string => `@${marker}()
export class Stock {}

@${marker}()
export class Shop {
  private held: Stock;

  ${decorator} ${SETTER}
}
`;
const inOutlet =
  "import { injectable } from 'inversify';\nimport { Shop } from './subject';\n@injectable() export class Outlet extends Shop { constructor() { super(); } }";
const moved = (decorator: string) => [
  {
    messageId: 'movable' as const,
    suggests: [
      'move',
      [
        `private held: Stock;\n\n  ${decorator} ${SETTER.replace(/[«»]/g, '')}`,
        `constructor(${decorator} private readonly held: Stock) {}`,
      ],
    ] as ['move', [string, string]],
  },
];

testRule(noSetterInjection, {
  valid: [
    valid('an optional one', 'inversify6', 'class Shop { @inject(A) @optional() set a(a: A | undefined) {} }'),
    valid('an ordinary setter', 'inversify7', '@injectable() class Shop { set level(level: number) {} }'),
    valid('a setter that is never called', 'nest11', 'class Shop { @Inject(A) set a(a: A) {} }'),
    valid('no constructor form', 'midway3', '@Provide() class Shop { @Inject() set a(a: A) {} }'),
  ],
  invalid: [
    invalid('a move within the file', 'inversify6', shop('injectable', '@inject(Stock)'), moved('@inject(Stock)')),
    invalid('a move within the file', 'inversify8', shop('injectable', '@inject(Stock)'), moved('@inject(Stock)')),
    invalid('a move within the file', 'typedi', shop('Service', '@Inject(() => Stock)'), moved('@Inject(() => Stock)')),
    invalid(
      'a move that reaches a subclass elsewhere',
      'inversify6',
      shop('injectable', '@inject(Stock)'),
      ['needsCommand'],
      { files: { 'src/outlet.ts': inOutlet } },
    ),
    invalid(
      'a constructor that may return early',
      'inversify6',
      shop(
        'injectable',
        'constructor() { if (closed) return; } fill(stock: Stock) { this.stock = stock; } @inject(Stock)',
      ),
      ['needsHand'],
    ),
  ],
});
