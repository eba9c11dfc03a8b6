import { preferTokenConstant } from '../../rules/prefer-token-constant';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const inline = (what: string, text: string) => ({ messageId: 'inline' as const, data: { what, text } });

testRule(preferTokenConstant, {
  valid: [
    valid(
      'a name that any binding takes',
      'inversify6',
      "class Log {} class Shop { @inject(Log) @named('shop') log: Log; } new Container().bind(Log).toSelf().when(hasName);",
    ),
    valid(
      'a constant and a class',
      'nest11',
      "const DB = 'db'; class Shop { constructor(@Inject(DB) a: A, @Inject(Shop) b: B) {} }",
    ),
    valid(
      'a wrapper that holds the string',
      'nest11',
      "const InjectDb = () => Inject('db'); class Shop { @InjectDb() db: Db; }",
    ),
    valid("another library's decorator", 'nest11', "class Shop { @Column('name') name: string; }"),
    valid(
      'a path into the settings',
      'midway3',
      "class Shop { @Config('shop.name') name: string; @Inject() stock: Stock; }",
    ),
    valid('a path into the settings', 'loopback', "class Shop { @config('port') port: number; }"),
  ],
  invalid: [
    invalid(
      'quotes and backticks',
      'nest11',
      "class Shop { @Inject(«'db'») db: Db; constructor(@Inject(«`url`») url: string) {} }",
      [inline('token', "'db'"), inline('token', '`url`')],
    ),
    invalid(
      'through a wrapper',
      'nest11',
      "const Wire = (token: string) => Inject(token); class Shop { @Wire(«'db'») db: Db; }",
      ['inline'],
    ),
    invalid(
      "a companion's decorator",
      'nest11',
      "import { InjectQueue } from '@nestjs/bullmq'; class Shop { constructor(@InjectQueue(«'mail'») queue: Queue) {} }",
      ['inline'],
    ),
    invalid(
      'a constant at hand',
      'nest11',
      "const DB = 'db'; class Shop { @Inject(«'db'») db: Db; } const LATE = 'db';",
      [{ messageId: 'inline', suggests: ['useConstant', ["Inject('db')", 'Inject(DB)']] }],
    ),
    invalid(
      'names and tags',
      'inversify7',
      "class Shop { @inject(Db) @named(«'main'») a: Db; @inject(Db) @tagged(«'region'», 2) b: Db; }",
      [inline('qualifier', "'main'"), inline('qualifier', "'region'")],
    ),
    ...(['tsyringe', 'loopback'] as const).map((container) =>
      invalid('a token', container, "class Shop { constructor(@inject(«'db'») db: Db) {} }", ['inline']),
    ),
    ...(['typedi', 'midway4', 'tsed', 'angular'] as const).map((container) =>
      invalid('a token', container, "class Shop { constructor(@Inject(«'db'») db: Db) {} }", ['inline']),
    ),
    invalid(
      'no constant that an import cycle leaves undefined',
      'nest11',
      "import { Inject } from '@nestjs/common'; import { DB } from './module'; export class Shop { @Inject(«'db'») db: Db; name = DB; }",
      ['inline'],
      {
        file: 'shop.ts',
        files: { 'module.ts': "import { Shop } from './shop'; export const DB = 'db'; export const all = [Shop];" },
      },
    ),
  ],
});
