import { noManualInstantiation } from '../../rules/no-manual-instantiation';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const nest = (
  body: string,
  name = 'Shop',
): string => `@Injectable() class Mailer { constructor(readonly sender?: Sender) {} }
@Injectable() class ${name} { ${body} }
@Module({ providers: [Mailer, ${name}] }) class App {}`;

testRule(noManualInstantiation, {
  valid: [
    ...Object.entries({
      'options that are filled in': ['limit = 1; check() {}', 'run() { const made = new Part(); made.limit = 2; }'],
      'options in a field': ['limit = 1; check() {}', 'made = new Part(); run() { this.made.limit = 2; }'],
      'plain data': ['limit = 1;', 'made = new Part();'],
      'a pipe': ['transform() {}', 'made = new Part();', 'implements PipeTransform'],
      'an argument that has no token': ['constructor(limit: number) {} check() {}', 'made = new Part(60);'],
    }).map(([name, [part, body, heritage = '']]) =>
      valid(
        name,
        'nest11',
        `@Injectable() class Part ${heritage} { ${part} } @Injectable() class Shop { ${body} } @Module({ providers: [Part, Shop] }) class App {}`,
      ),
    ),
    valid(
      'a provided value behind a quoted key and a comment',
      'nest11',
      nest("run() { return { 'useValue': /* shared */ new Mailer() }; }"),
    ),
    valid('a default that is a list', 'nest11', nest("@Optional() @Inject('all') all = [new Mailer()];")),
    valid(
      'a marker on a helper that nothing registers',
      'inversify6',
      '@injectable() class Cache {} @injectable() class Shop { cache = new Cache(); }',
    ),
    valid(
      'classes that no container manages',
      'nest11',
      `class RetryService {} ${nest('run() { new RetryService(); new Map(); }')}`,
    ),
    valid('outside a service', 'nest11', `${nest('')} new Mailer(); class Script { mailer = new Mailer(); }`),
    valid('a test', 'nest11', nest('run() { new Mailer(); }'), { file: 'test/shop.ts' }),
    valid('a factory method', 'nest11', nest('createMailer() { const mailer = new Mailer(); return mailer; }')),
    valid(
      'what a factory holds for others',
      'nest11',
      nest('all: Mailer; constructor() { this.all = new Mailer(); }', 'MailerFactory'),
    ),
    valid('a factory class', 'nest11', nest('next() { return new Mailer(); }', 'MailerFactory')),
    valid('a provider', 'nest11', nest("provider() { return { provide: 'x', useValue: new Mailer() }; }")),
    valid(
      "one for each caller's data",
      'nest11',
      nest('run(order: Order) { const { sender } = order; new Mailer(sender).send(); }'),
    ),
    valid('a copy of itself', 'nest11', nest('clone() { return new Shop(); }')),
    valid(
      'defaults',
      'nest11',
      nest(
        '@Optional() @Inject() a: Mailer = new Mailer(); constructor(@Optional() b: Mailer = new Mailer(), @Optional() c?: Mailer) { this.c = c ?? new Mailer(); }',
      ),
    ),
    valid(
      'a class that injects itself',
      'tsyringe',
      '@autoInjectable() class Mailer {} @injectable() class Shop { mailer = new Mailer(); }',
    ),
  ],
  invalid: [
    invalid(
      'a field that stays unset in start-up code',
      'typedi',
      "@Service() class Report { @Inject('rows') rows: Rows; } export const start = () => «new Report()».rows;",
      ['unsetOutside'],
    ),
    invalid(
      'a service that a factory also builds',
      'nest11',
      nest('run() { «new Mailer()».send(); }').replace(
        '[Mailer,',
        '[{ provide: Mailer, useFactory: () => new Mailer() },',
      ),
      ['manual'],
    ),
    invalid(
      'below a comment that ends like a key',
      'nest11',
      nest('run() {\n// not from a factory\n«new Mailer()».send(); }'),
      ['manual'],
    ),
    invalid('in a method', 'nest11', nest('run() { «new Mailer()».send(); }'), [
      { messageId: 'manual', data: { owner: 'Shop', name: 'Mailer' } },
    ]),
    invalid(
      'from its own dependencies',
      'nest11',
      nest('constructor(sender: Sender) { this.mailer = «new Mailer(sender)»; }'),
      ['manual'],
    ),
    invalid(
      'a field that stays unset',
      'inversify6',
      `@injectable() class Mailer { @inject(Sender) readonly sender: Sender; }
       @injectable() class Shop { run(to: string) { «new Mailer(to)».send(); } }
       new Container().bind(Mailer).toSelf();`,
      [{ messageId: 'unsetField', data: { owner: 'Shop', name: 'Mailer', field: 'sender' } }],
    ),
    invalid(
      'no markers',
      'loopback',
      "class Mailer {} class Shop { @inject('a') a: A; mailer = «new Mailer()»; } new Context().bind('mailer').toClass(Mailer);",
      ['manual'],
    ),
    invalid('a service', 'typedi', '@Service() class Mailer {} @Service() class Shop { mailer = «new Mailer()»; }', [
      'manual',
    ]),
    invalid(
      'a service',
      'tsyringe',
      '@injectable() class Mailer {} @injectable() class Shop { mailer = «new Mailer()»; }',
      ['manual'],
    ),
    invalid('a service', 'midway4', '@Provide() class Mailer {} @Provide() class Shop { mailer = «new Mailer()»; }', [
      'manual',
    ]),
    invalid(
      'fields that work after new',
      'tsed',
      '@Injectable() class Mailer { @Inject(A) a: A; } @Injectable() class Shop { mailer = «new Mailer()»; }',
      ['manual'],
    ),
    invalid(
      'a service',
      'angular',
      "@Injectable({ providedIn: 'root' }) class Mailer {} @Injectable() class Shop { mailer = «new Mailer()»; }",
      ['manual'],
    ),
  ],
});
