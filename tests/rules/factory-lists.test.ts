import { noIneffectiveInjection } from '../../rules/no-ineffective-injection';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const program = (lists) => `import { Injectable, Module } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { JwtModule } from '@nestjs/jwt';
@Injectable() class Locale { code = 'fi'; } @Injectable() class Clock { hour = 9; } @Injectable() class Finnish extends Locale {}
@Module({ providers: [Locale, Clock, Finnish] }) class Parts {}
@Module({ ${lists} }) class App {}`;
const provider = (rest) => program(`providers: [{ provide: 'a', ${rest} }]`);

testRule(noIneffectiveInjection, {
  valid: Object.entries({
    'an unused parameter': 'useFactory: (locale: Locale) => 1',
    'an optional parameter': 'useFactory: (locale?: Locale) => use(locale)',
    'a parameter that is tested': 'useFactory: (locale: Locale) => (locale ? locale.code : 1)',
    'a spread in the list': 'useFactory: (locale: Locale, clock: Clock) => clock.hour, inject: [...tokens]',
    'a spread in the object': 'useFactory: (locale: Locale) => locale.code, ...rest',
    'a longer list': 'useFactory: (locale: Locale) => locale.code, inject: [Locale, Clock]',
    'a subclass': 'useFactory: (locale: Locale) => locale.code, inject: [Finnish, Locale]',
    'a string for the same type': "useFactory: (a: Locale, b: Locale) => a.code + b.code, inject: ['home', Locale]",
  })
    .map(([name, rest]) => valid(name, 'nest11', provider(rest)))
    .concat(
      valid(
        'a factory that is also called by hand',
        'nest11',
        `const redis = { provide: 'redis', useFactory: (prefix: string) => ({ prefix }) };
      export const cache = redis.useFactory('cache');
      ${program('providers: [redis]')}`,
      ),
    ),
  invalid: [
    invalid('another class', 'nest11', provider('useFactory: (locale: Locale) => locale.code, inject: «[Clock]»'), [
      'misfitList',
    ]),
    invalid(
      "swapped with a package's class",
      'nest11',
      provider(
        'useFactory: (config: ConfigService, clock: Clock) => config.get(clock.hour), inject: «[Clock, ConfigService]»',
      ),
      ['misfitList'],
    ),
    invalid(
      'async options with no list',
      'nest11',
      program("imports: [JwtModule.registerAsync({ «useFactory»: (config: ConfigService) => config.get('jwt') })]"),
      ['shortList'],
    ),
  ],
});
