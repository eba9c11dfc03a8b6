import { noDuplicateProvider } from '../../rules/no-duplicate-provider';
import { invalid, source, valid } from './registering-cases';
import { testRule } from './tester';

const SHARES = 'providers: [Stock], exports: [Stock]';
const shop = (
  stock: string,
  basket: string,
  app = 'StockModule, BasketModule',
  service = '@Injectable() class Stock {}',
) => `
${service}
@Module({ ${stock} }) class StockModule {}
@Module({ ${basket} }) class BasketModule {}
@Module({ imports: [${app}] }) export class App {}`;
const TAKES_URL = "@Injectable() class Stock { constructor(@Inject('url') url: string) {} }";
const url = (value: string): string => `providers: [Stock, { provide: 'url', useValue: '${value}' }]`;

const jwt = (auth: string, basket: string): string => `; import { JwtModule, JwtService } from '@nestjs/jwt';
${shop(auth, basket)}`;
const SIGNS = "imports: [JwtModule.register({ secret: 's' })]";

testRule(noDuplicateProvider, {
  valid: [
    valid("a package's service without its module", 'nest11', jwt('', 'providers: [JwtService]')),
    valid(
      "a replacement for a package's service",
      'nest11',
      jwt(SIGNS, 'providers: [{ provide: JwtService, useClass: Stock }]'),
    ),
    valid(
      "a package's service that the module sets up by hand",
      'nest11',
      `; import { JwtModule, JwtService } from '@nestjs/jwt';
      @Module({ ${SIGNS}, providers: [JwtService] }) class App { constructor(readonly jwt: JwtService) {} }`,
    ),
    valid('an import', 'nest11', shop(SHARES, 'imports: [StockModule]')),
    valid('modules that are not loaded together', 'nest11', shop(SHARES, 'providers: [Stock]', 'BasketModule')),
    valid(
      'arms of a condition',
      'nest11',
      shop(SHARES, 'providers: [Stock]', 'process.env.A ? StockModule : BasketModule'),
    ),
    valid('another token', 'nest11', shop(SHARES, "providers: [{ provide: 'spare', useClass: Stock }]")),
    valid('a replacement', 'nest11', shop(SHARES, 'providers: [{ provide: Stock, useValue: {} }]')),
    valid('options of its own', 'nest11', shop(url('a'), url('b'), undefined, TAKES_URL)),
    valid(
      'a transient service',
      'nest11',
      shop(SHARES, 'providers: [Stock]', undefined, '@Injectable({ scope: Scope.TRANSIENT }) class Stock {}'),
    ),
  ],
  invalid: [
    invalid("a package's service", 'nest11', jwt(SIGNS, 'providers: [«JwtService»]'), [
      {
        messageId: 'packaged',
        data: {
          owner: 'JwtModule',
          service: 'JwtService',
          exports: '',
          advice: ' Add JwtModule to the exports of StockModule, and StockModule to the imports of BasketModule.',
        },
      },
    ]),
    invalid("beside the package's module", 'nest11', jwt(`${SIGNS}, providers: [«JwtService»]`, ''), [
      { messageId: 'packaged', data: { owner: 'JwtModule', service: 'JwtService', exports: '', advice: '' } },
    ]),
    invalid(
      'an export, where the two modules import each other',
      'nest11',
      shop(
        `imports: [forwardRef(() => BasketModule)], ${SHARES}`,
        'imports: [forwardRef(() => StockModule)], providers: [«Stock»], exports: [Stock]',
      ),
      ['extract'],
    ),
    invalid('an exported service', 'nest11', shop(SHARES, 'providers: [«Stock»]'), [
      { messageId: 'importOwner', data: { owner: 'StockModule', service: 'Stock', module: 'BasketModule' } },
    ]),
    invalid('beside the import', 'nest11', shop(SHARES, 'imports: [StockModule], providers: [«Stock»]'), ['remove']),
    invalid('a private service', 'nest11', shop('providers: [Stock]', 'providers: [«Stock»]'), ['shareOwner']),
    invalid(
      "an import's private service",
      'nest11',
      shop('providers: [Stock]', 'imports: [StockModule], providers: [«Stock»]'),
      ['exportIt'],
    ),
    invalid('a copy that is exported', 'nest11', shop(SHARES, 'providers: [«Stock»], exports: [Stock]'), ['passOn']),
    invalid(
      'where the import would close a cycle',
      'nest11',
      shop(`imports: [forwardRef(() => BasketModule)], ${SHARES}`, 'providers: [«Stock»]'),
      ['extract'],
    ),
    invalid(
      'where the import would hide a global provider',
      'nest11',
      shop(
        `${url('private')}, exports: [Stock, 'url']`,
        'providers: [«Stock»]',
        'StockModule, BasketModule, Urls',
        `@Injectable() class Stock {}
        @Global() @Module({ providers: [{ provide: 'url', useValue: 'public' }], exports: ['url'] }) class Urls {}`,
      ),
      [
        {
          messageId: 'separate',
          data: { owner: 'StockModule', service: 'Stock', module: 'BasketModule', other: "'url'" },
        },
      ],
    ),
    invalid(
      "modules that list each other's service",
      'nest11',
      shop(
        'providers: [Stock, «Basket»]',
        'providers: [Basket, «Stock»]',
        undefined,
        '@Injectable() class Stock {} @Injectable() class Basket {}',
      ),
      ['extract', 'extract'],
    ),
    invalid(
      "the module in the service's folder is its own",
      'nest11',
      `; import { Cart, Orders } from './orders/orders';
      @Module({ imports: [Orders], providers: [«Cart»] }) export class App {}`,
      ['exportIt'],
      {
        files: {
          'src/orders/orders.ts': source(
            'nest11',
            '@Injectable() export class Cart {} @Module({ providers: [Cart] }) export class Orders {}',
          ),
        },
      },
    ),
  ],
});
