// Dependencies that are missing only in one application, under one setting, in a test or in start-up code.
import { noUnresolvedDependency } from '../../rules/no-unresolved-dependency';
import { invalid, source, valid } from './registering-cases';
import { testRule } from './tester';

const unmarked = (code: string): string => code.replace(/[«»]/g, '');
const SERVICES = `; import { NestFactory } from '@nestjs/core';
@Injectable() export class Clock {}
@Injectable() export class Alarm { constructor(readonly «clock»: Clock) {} }
@Module({ providers: [Clock], exports: [Clock] }) export class Time {}
@Module({}) export class Empty {}
`;
const app = (lists: string): string => `@Module({ ${lists} }) export class App {} NestFactory.create(App);`;
const GLOBAL = `${SERVICES} @Global() @Module({ imports: [Time], exports: [Time] }) export class Shared {}
@Module({ providers: [Alarm] }) export class Alarms {}`;
const arms = (imports: string, providers = 'Alarm', before = ''): string =>
  SERVICES + before + app(`imports: [${imports}], providers: [${providers}]`);

const NEST_7 = { manifest: { dependencies: { '@nestjs/common': '7.6.18', '@nestjs/core': '7.6.18' } } };
const CHOSEN = "{ provide: 'alarm', useClass: process.env.A ? Alarm : Clock }";
const guarded = (
  decorator: string,
  imports = '',
): string => `${SERVICES} import { applyDecorators } from '@nestjs/common';
const Auth = (isTimed?: boolean) => ${decorator};
@Controller() export class Routes { @Auth() list() {} } ${app(`imports: [${imports}], controllers: [Routes]`)}`;

const passportGuard = (
  parameters: string,
): string => `${unmarked(SERVICES)} import { AuthGuard } from '@nestjs/passport';
@Injectable() export class Guard extends AuthGuard('jwt') { constructor(${parameters}) { super(); } }
${app('providers: [Guard, { provide: Alarm, useValue: {} }]')}`;

const UNDER_TEST = {
  file: 'src/alarm.spec.ts',
  files: {
    'src/app.ts': source(
      'nest11',
      `${unmarked(GLOBAL)} @Injectable() export class Guard { constructor(clock: Clock) {} }
      @Controller() @UseGuards(Guard) export class Routes {}`,
    ),
  },
};
const spec = (
  lists: string,
  steps = '',
): string => `; import { Test } from '@nestjs/testing'; import { Kit } from 'some-kit';
import { Alarm, Alarms, Clock, Guard, Routes, Shared, Time } from './app';
it('works', async () => { await Test.createTestingModule({ ${lists} })${steps}.compile(); });`;
const passes = (name: string, code: string) => valid(`testing: ${name}`, 'nest11', code, UNDER_TEST);
const fails = (name: string, code: string, id: keyof typeof noUnresolvedDependency.messages) =>
  invalid(`testing: ${name}`, 'nest11', code, [id], UNDER_TEST);

const started = (lookup: string): string => `${unmarked(SERVICES)} @Controller() class Routes {}
@Module({ imports: [Time], controllers: [Routes] }) class App {}
async function main() { const app = await NestFactory.create(App); ${lookup}; }`;
const BOUND = `export const ENGINE = Symbol('engine'); export const FUEL = Symbol('fuel');
@injectable() export class Engine {}
export const root = new Container(); root.bind(ENGINE).to(Engine);`;

testRule(noUnresolvedDependency, {
  valid: [
    ...Object.entries({
      'a global module that is imported': GLOBAL + app('imports: [Shared, Alarms]'),
      'a global module that is handed to other code': GLOBAL + app('imports: [Alarms]') + 'load(Shared);',
      'a global module where no application is seen': GLOBAL,
      'a global module that only a static method describes': arms(
        'Zone.register(), Alarms',
        '',
        `@Global() class Zone { static register() { return { module: Zone, providers: [Clock], exports: [Clock] }; } }
        @Module({ imports: [Zone], providers: [Alarm] }) class Alarms {}`,
      ),
      'a class that other arguments would list': arms(
        '',
        '...some(false)',
        'const some = (all) => (all ? [Alarm] : []);',
      ),
      'a factory that other arguments would list': arms(
        '',
        '...some()',
        `function some({ few } = { few: true }) {
          if (few) return [];
          return [{ provide: 'now', useFactory: (clock) => clock, inject: [Clock] }];
        }`,
      ),
      'both arms provide': arms(
        'process.env.A ? Time : Other',
        'Alarm',
        '@Module({ imports: [Time], exports: [Time] }) class Other {}',
      ),
      'a consumer under the same condition': arms('process.env.A ? Time : Empty', '...(process.env.A ? [Alarm] : [])'),
      'another entry makes up for an arm': arms('process.env.A ? Time : Empty, process.env.A ? Empty : Time'),
      'a class that is chosen along with its import': arms('process.env.A ? Time : Empty', CHOSEN),
      'a guard in a decorator of the project': guarded('applyDecorators(UseGuards(Alarm))', 'Time'),
      'a guard that a decorator may leave out': guarded('applyDecorators(UseGuards(...(isTimed ? [Alarm] : [])))'),
      'a condition that is constant': arms('TIMED ? Time : Empty', 'Alarm', 'const TIMED = true;'),
    }).map(([name, code]) => valid(name, 'nest11', unmarked(code))),

    ...['./generated/clocks', 'src/generated/clocks', '@app/clocks'].map((specifier) =>
      valid(
        `a module from ${specifier}, which is not there yet`,
        'nest11',
        `import { Clocks } from '${specifier}';
        @Injectable() export class Clock {} @Injectable() class Alarm { constructor(clock: Clock) {} }
        @Module({ imports: [Clocks], providers: [Alarm] }) class App {}`,
        { compilerOptions: { baseUrl: '.', paths: { '@app/*': ['src/generated/*'] } } },
      ),
    ),

    valid("a parameter that a package's base class makes optional", 'nest11', passportGuard('clock: Clock')),
    valid(
      'a module that nothing imports, in an application whose manifest has a main file',
      'nest11',
      `${unmarked(SERVICES)} @Module({ providers: [Alarm] }) export class Unused {} ${app('imports: [Time]')}`,
      {
        manifest: { name: 'server', private: false, main: 'src/main.ts' },
        files: { 'src/main.ts': "import './subject';" },
      },
    ),

    passes('a stub', spec('providers: [Alarm, { provide: Clock, useValue: {} }]')),
    passes('an import', spec('imports: [Time], providers: [Alarm]')),
    passes('a global module', spec('imports: [Shared, Alarms]')),
    passes('a stub that takes the place of the consumer', spec('providers: [Alarm, { provide: Alarm, useValue: {} }]')),
    passes(
      'a consumer that is built on request',
      spec('providers: [{ provide: Alarm, useClass: Alarm, scope: Scope.REQUEST }]'),
    ),
    passes('a mocker', spec('providers: [Alarm]', '.useMocker(() => ({}))')),
    passes('an overridden consumer', spec('providers: [Alarm]', '.overrideProvider(Alarm).useValue({})')),
    passes('an overridden guard', spec('controllers: [Routes]', '.overrideGuard(Guard).useValue({})')),
    passes('an overridden module', spec('imports: [Alarms]', '.overrideModule(Alarms).useModule(Time)')),
    passes('providers that cannot be read', spec('providers: [Alarm, ...stubs()]')),
    passes('a token that a package is given', spec('imports: [Kit.with(Clock)], providers: [Alarm]')),
    passes('a mocked file', `${spec('providers: [Alarm]')} jest.mock('./app');`),
    passes('a skipped test', spec('providers: [Alarm]').replace('it(', 'it.skip(')),
    passes(
      'an expected failure',
      spec('providers: [Alarm]').replace(/await (.*\(\));/, 'await expect($1).rejects.toThrow();'),
    ),

    valid('lookups in any module', 'nest11', started('app.get(Clock); app.get(Routes)')),
    valid('a lookup that may fail', 'nest11', started('try { app.get(Alarm); } catch {}')),
    valid('a bound token', 'inversify7', `${BOUND} root.get(ENGINE);`),
    valid(
      'a lookup that asks first',
      'inversify7',
      `${BOUND} function f() { if (!root.isBound(FUEL)) return; root.get(FUEL); }`,
    ),
    valid('an optional lookup', 'inversify7', `${BOUND} root.get(FUEL, { optional: true });`),
    valid('a class that is built on request', 'inversify6', `${BOUND} root.resolve(Engine);`),
  ],
  invalid: [
    invalid(
      "a parameter after the one that a package's base class makes optional",
      'nest11',
      passportGuard('alarm: Alarm, «clock»: Clock'),
      ['notImported'],
    ),
    invalid(
      'a class that all arguments list',
      'nest11',
      arms('', '...some(false)', 'const some = (all) => (all ? [Alarm, Date] : [Alarm]);'),
      ['notImported'],
    ),
    invalid(
      'a connection that only a test makes, in Nest 7',
      'nest10',
      `; import { TypeOrmModule } from '@nestjs/typeorm'; class Book {}
      @Module({ imports: [«TypeOrmModule.forFeature([Book])»] }) export class Books {}`,
      ['packageModule'],
      {
        ...NEST_7,
        files: {
          'src/books.spec.ts': `import { Test } from '@nestjs/testing'; import { TypeOrmModule } from '@nestjs/typeorm';
        Test.createTestingModule({ imports: [TypeOrmModule.forRoot()] });`,
        },
      },
    ),
    invalid('one of the classes that a provider chooses from', 'nest11', arms('', CHOSEN), ['notImported']),
    invalid('a guard in a decorator of the project', 'nest11', guarded('applyDecorators(UseGuards(Alarm))'), [
      'notImported',
    ]),
    invalid(
      'testing: a named token, where no types are recorded',
      'nest11',
      spec('providers: [Alarm, «Named»]') + 'class Named { constructor(@Inject(Time) time: object) {} }',
      ['notInTest'],
      { ...UNDER_TEST, compilerOptions: { emitDecoratorMetadata: false } },
    ),
    invalid(
      'a global module that Nest 7 does not load',
      'nest10',
      GLOBAL + app('imports: [Alarms]'),
      ['notLoaded'],
      NEST_7,
    ),
    invalid(
      'a global module that nothing imports',
      'nest11',
      GLOBAL.replace('imports: [Time], exports: [Time]', 'providers: [Clock], exports: [Clock]') +
        app('imports: [Alarms]'),
      [
        {
          messageId: 'notLoaded',
          data: { provider: 'Shared', root: 'App', token: 'Clock', outcome: 'Nest throws when it builds Alarm' },
        },
      ],
    ),
    invalid('a global module that passes another on', 'nest11', GLOBAL + app('imports: [Alarms, Time]'), [
      {
        messageId: 'notLoaded',
        data: { provider: 'Shared', root: 'App', token: 'Clock', outcome: 'Nest throws when it builds Alarm' },
      },
    ]),
    invalid(
      'a global module of another application',
      'nest11',
      `${GLOBAL + app('imports: [Shared, Alarms]')} NestFactory.createMicroservice(Alarms);`,
      ['notLoaded'],
    ),
    invalid('an arm of the imports', 'nest11', arms('process.env.A ? Time : Empty'), [
      {
        messageId: 'oneArm',
        data: {
          token: 'Clock',
          module: 'App',
          test: 'process.env.A',
          truth: 'false',
          outcome: 'Nest throws when it builds Alarm',
        },
      },
    ]),
    invalid(
      'an arm of the providers',
      'nest11',
      arms('', 'Alarm, ...(off ? [] : [Clock])', 'const off = process.env.A;'),
      ['oneArm'],
    ),

    fails('a provider', spec('providers: [«Alarm»]'), 'notInTest'),
    fails(
      'an override with no provider',
      spec('providers: [«Alarm»]', '.overrideProvider(Clock).useValue({})'),
      'notInTest',
    ),
    fails("beside a package's module", spec('imports: [Kit.forRoot()], providers: [«Alarm»]'), 'notInTest'),
    fails('a guard', spec('controllers: [«Routes»]'), 'notInTest'),
    fails('a factory', spec("providers: [«{ provide: 'now', useFactory: (c) => c, inject: [Clock] }»]"), 'notInTest'),
    fails('an import', spec('imports: [«Alarms»], providers: [Clock]'), 'notInTestGlobal'),

    invalid('a lookup in no module', 'nest11', started('«app.get(Alarm)»'), ['notProvided']),
    invalid('a lookup with no binding', 'inversify7', `${BOUND} «root.get(FUEL)»;`, ['notProvided']),
    invalid('a lookup by the wrong token', 'inversify7', `${BOUND} «root.get(Engine)»;`, [
      { messageId: 'otherToken', data: { token: 'Engine', meant: 'ENGINE', outcome: 'this lookup throws' } },
    ]),
  ],
});
