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

const SET_MAILER = 'setMailer(mailer: Mailer) { this.mailer = mailer; }';
const MARKED = SET_MAILER.replace('setMailer', '«setMailer»');
const HANDS_OVER = 'constructor(invoices: Invoices, mailer: Mailer) { invoices.setMailer(mailer); }';
const invoices = ({
  field = 'private mailer: Mailer;',
  setter = SET_MAILER,
  use = 'this.mailer.send();',
  startup = HANDS_OVER,
  mailer = '',
}): string => `@Injectable() export class Invoices { ${field} ${setter} issue() { ${use} } }
@Injectable() export class Mailer { ${mailer} send() {} }
@Injectable() export class Startup { ${startup} }
@Module({ providers: [Invoices, Mailer, Startup] }) export class App {}`;

testRule(noSetterInjection, {
  valid: [
    valid('a default', 'nest11', invoices({ field: 'private mailer: Mailer = SILENT;' })),
    valid('an optional call', 'nest11', invoices({ use: 'this.mailer?.send();' })),
    valid('a guard', 'nest11', invoices({ use: 'if (!this.mailer) return; this.mailer.send();' })),
    valid('a replacement', 'nest11', invoices({ field: 'constructor(private mailer: Mailer) {}' })),
    valid('a method that does more', 'nest11', invoices({ setter: SET_MAILER.replace('}', 'this.issue(); }') })),
    valid(
      'what a caller chooses',
      'nest11',
      invoices({
        startup: 'constructor(private all: Invoices) {} use(mailer: Mailer) { this.all.setMailer(mailer); }',
      }),
    ),
    valid('a call in a test alone', 'nest11', invoices({ startup: '' }), {
      files: {
        'src/a.spec.ts': `import { Injectable } from '@nestjs/common'; import { Invoices, Mailer } from './subject';
          @Injectable() class Probe { ${HANDS_OVER} }`,
      },
    }),
    valid('an optional one', 'inversify6', 'class Shop { @inject(A) @optional() set a(a: A | undefined) {} }'),
    valid('an ordinary setter', 'inversify7', '@injectable() class Shop { set level(level: number) {} }'),
    valid('a setter that is never called', 'nest11', 'class Shop { @Inject(A) set a(a: A) {} }'),
    valid('no constructor form', 'midway3', '@Provide() class Shop { @Inject() set a(a: A) {} }'),
  ],
  invalid: [
    invalid(
      'a token that start-up code looks up',
      'nest11',
      `import { Injectable } from '@nestjs/common';
      import { NestFactory } from '@nestjs/core';
      @Injectable() class Invoices { private mailer: Mailer; ${MARKED} issue() { this.mailer.send(); } }
      const app = await NestFactory.create(App);
      const invoices = app.get(Invoices);
      invoices.setMailer(app.get('MAILER'));`,
      ['handCalled'],
    ),
    invalid('a setter that another service calls', 'nest11', invoices({ setter: MARKED }), [
      { messageId: 'handCalled', data: { owner: 'Invoices', field: 'mailer', caller: 'Startup', name: 'setMailer' } },
    ]),
    invalid(
      'a guard that throws',
      'nest11',
      invoices({ setter: MARKED, use: "if (!this.mailer) throw new Error('unset'); this.mailer.send();" }),
      ['handCalled'],
    ),
    invalid(
      'an accessor',
      'nest11',
      invoices({
        setter: 'set «sender»(mailer: Mailer) { this.mailer = mailer; }',
        startup:
          'constructor(private all: Invoices, private mailer: Mailer) {} run() { this.all.sender = this.mailer; }',
      }),
      ['handCalled'],
    ),
    invalid(
      'a service that hands itself over',
      'nest11',
      invoices({ setter: MARKED, startup: '', mailer: 'constructor(all: Invoices) { all.setMailer(this); }' }),
      ['hidesCycle'],
    ),
    invalid(
      'start-up code',
      'inversify7',
      `@injectable() class Mailer { send() {} }
      @injectable() class Invoices { private mailer: Mailer; ${MARKED} issue() { this.mailer.send(); } }
      const container = new Container();
      container.bind(Mailer).toSelf();
      container.bind(Invoices).toSelf().inSingletonScope();
      container.get(Invoices).setMailer(container.get(Mailer));`,
      ['handCalled'],
    ),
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
