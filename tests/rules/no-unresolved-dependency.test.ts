import { noUnresolvedDependency } from '../../rules/no-unresolved-dependency';
import { PUBLISHED, invalid, source, valid } from './registering-cases';
import { testRule } from './tester';

const CLOCK = '@Injectable() export class Clock {}';
const nest = (modules: string, mark = false): string => `${CLOCK}
@Injectable() export class Alarm { constructor(readonly ${mark ? '«clock»' : 'clock'}: Clock) {} }
${modules}`;
const app = (imports: string, providers = ''): string =>
  `@Module({ imports: [${imports}], providers: [Alarm, ${providers}] }) export class App {}`;
const TIME = '@Module({ providers: [Clock], exports: [Clock] }) class Time {}';
const FOREIGN = "import { Kit } from 'some-kit';";

const ASSIGNED = { 'src/clock.ts': source('nest11', '@Injectable() class Clock {} export = Clock;') };
const REQUIRED = nest(app(''), true).replace(CLOCK, "; import Clock = require('./clock');");

const PAGES = `abstract class Data {} @Injectable({ providedIn: 'root' }) class Books extends Data {}
@Component({}) class Page { constructor(«data»: Data) {} }
@Component({}) class BookPage extends Page { constructor(books: Books) { super(books); } }`;

const byString = (token: string, providers: string, imports = ''): string => `${FOREIGN}
@Injectable() class Alarm { constructor(@Inject(${token}) readonly «zone»: string) {} } ${app(imports, providers)}`;
const unmarked = (code: string): string => code.replace(/[«»]/g, '');

const inversify = (setUp: string, decorators = '@inject(CLOCK)'): string => `export const CLOCK = Symbol('clock');
@injectable() export class Quartz {}
@injectable() export class Alarm { constructor(${decorators} readonly «clock»: object) {} }
export const root = new Container();
root.bind(Alarm).toSelf();
${setUp}`;
const bound = (name: string, setUp: string, decorators?: string) =>
  valid(name, 'inversify6', unmarked(inversify(setUp, decorators)));

const CREATE = 'function create() { const made = new Container(); made.bind(CLOCK).to(Quartz); return made; }';
const rootedIn = (root: string, setUp = CREATE): string => inversify(setUp).replace('new Container()', root);

testRule(noUnresolvedDependency, {
  valid: [
    ...['offline case', 'what is new', 'as in deps: ['].map((words) =>
      valid(
        `a class handed on below a comment that ends in "${words}"`,
        'nest11',
        nest(`${FOREIGN} Kit.add(\n// ${words}\nClock); ${app('')}`),
      ),
    ),
    valid('a class handed on through a namespace, with a comment in the name', 'nest11', nest(app('')), {
      files: { 'src/kit.ts': `${FOREIGN} import * as all from './subject'; Kit.add(all/* time */.Clock);` },
    }),
    valid(
      'providers loaded by a path that follows a comment',
      'nest11',
      nest(`import { load } from './load'; ${app('', '...load()')}`),
      {
        files: {
          'src/load.ts':
            "export const load = () => process.argv.map((name) => require('./' /* own */ + name).default);",
        },
      },
    ),
    valid('a component that is only extended', 'angular', unmarked(PAGES)),
    ...['create()', '({ made: create() }).made', 'new Container({ parent: create() })', '(() => create())()'].map(
      (root) => valid(`a container that a function fills, as ${root}`, 'inversify7', unmarked(rootedIn(root))),
    ),
    bound(
      'a helper that is given one container and fills another',
      'function fill(other: Container) { root.bind(CLOCK).to(Quartz); } fill(new Container());',
    ),
    valid('an export of an import', 'nest11', nest(`${TIME} ${app('Time')}`)),
    valid('a forward reference', 'nest11', nest(`${app('forwardRef(() => Time)')} ${TIME}`)),
    valid(
      'a re-exported module',
      'nest11',
      nest(`${TIME} @Module({ imports: [Time], exports: [Time] }) class Core {} ${app('Core')}`),
    ),
    valid(
      'lists that a module inherits',
      'nest11',
      nest(`${TIME} @Module({}) class Local extends Time {} ${app('Local')}`),
    ),
    valid(
      'an undecorated subclass of a module',
      'nest11',
      nest(`${TIME} class Local extends Time { static of() { return { module: Local }; } } ${app('Local.of()')}`),
    ),
    valid(
      'a module that inherits being global',
      'nest11',
      nest(`@Global() class Shared {} ${TIME.replace('Time', 'Time extends Shared')} ${app('')}`),
    ),
    valid(
      'a base module that its subclass completes',
      'nest11',
      nest(
        `${TIME} ${app('')} @Module({ imports: [Time] }) export class Root extends App {} NestFactory.create(Root);`,
      ),
    ),
    valid('a global module', 'nest11', nest(`@Global() ${TIME} ${app('')}`)),
    valid('a conditional import', 'nest11', nest(`${TIME} ${app('...(timed ? [Time] : [])')}`)),
    valid(
      'ConditionalModule',
      'nest11',
      nest(
        `import { ConditionalModule } from '@nestjs/config'; ${TIME} ${app("ConditionalModule.registerWhen(Time, 'TIME')")}`,
      ),
    ),
    valid(
      'a dynamic global module, completed by its arguments',
      'nest11',
      nest(`@Module({}) class Time { static of(providers) { return { module: Time, global: true, providers, exports: providers }; } }
      @Module({ imports: [Time.of([Clock])] }) class Root {} ${app('')}`),
    ),
    valid(
      "a module builder's static method",
      'nest11',
      nest(`import { Base } from 'some-kit'; ${TIME.replace('Time', 'Time extends Base')} ${app('Time.register({})')}`),
    ),
    valid('providers added with push', 'nest11', nest(`const list = []; list.push(Clock); ${app('', '...list')}`)),
    valid('a class handed to a package', 'nest11', nest(`${FOREIGN} ${app('Kit.forRoot({ services: [Clock] })')}`)),
    valid(
      'a class handed on inside a constant',
      'nest11',
      nest(`${FOREIGN} const options = { main: Clock }; ${app('Kit.forRoot(options)')}`),
    ),
    valid('a class handed on under another name', 'nest11', nest(app('')), {
      files: {
        'src/index.ts': "export { Clock as Timer } from './subject';",
        'src/kit.ts': `${FOREIGN} import { Timer } from '.'; Kit.add(Timer);`,
      },
    }),
    valid('a class handed on through export =', 'nest11', unmarked(REQUIRED), {
      files: { ...ASSIGNED, 'src/kit.ts': `${FOREIGN} import Timer = require('./clock'); Kit.add(Timer);` },
    }),
    valid('an import that cannot be told', 'nest11', nest(`${TIME} ${app('globalThis.modules[process.env.PICK]')}`)),
    valid('providers loaded by path', 'nest11', nest(`import { load } from './load'; ${app('', '...load()')}`), {
      files: { 'src/load.ts': 'export const load = () => process.argv.map((name) => require(name).default);' },
    }),
    valid('an unreadable file that names the class', 'nest11', nest(app('')), {
      files: { 'src/time.ts': '@Global() @Module({ providers: [Clock], exports: [Clock' },
    }),
    valid('a JavaScript file that names the class', 'nest11', nest(app('')), {
      files: { 'src/time.js': "const { Clock } = require('./app');\nexports.time = { providers: [Clock] };" },
    }),
    valid('generated code that names the class', 'nest11', nest(app('')), {
      files: {
        '.gitignore': 'generated.ts',
        'src/main.ts': "import './generated';",
        'src/generated.ts': '@Global() @Module({ providers: [Clock], exports: [Clock] }) class Time {}',
      },
    }),
    valid('a class that no module lists', 'nest11', nest('@Module({}) class App {}')),
    valid("a package's string", 'nest11', unmarked(byString("'CACHE'", '', 'Kit.forRoot()'))),
    valid(
      'a string that a template may give',
      'nest11',
      unmarked(
        byString(
          "'zone-a'",
          "{ provide: 'zone-b', useValue: 1 }, { provide: `zone-${process.env.ZONE}`, useValue: 1 }",
        ),
      ),
    ),
    valid(
      "a library's option token",
      'nest11',
      unmarked(`export const ZONE = Symbol(); ${byString('ZONE', '')}`),
      PUBLISHED,
    ),

    valid(
      'a module that the application never loads',
      'nest11',
      nest(`${FOREIGN} ${app('')} @Module({}) class Root {} Kit.create(Root);`),
    ),
    valid(
      'imports that are added afterwards',
      'nest11',
      nest(`${TIME} @Module({}) class App { static of() {
      const made = { module: App, imports: [], providers: [Alarm] }; made.imports.push(Time); return made; } }`),
    ),
    valid(
      "imports among a module builder's options",
      'nest11',
      nest(`${TIME} ${app('')} @Module({ imports: [App.registerAsync({ imports: [Time] })] }) class Root {}`),
    ),
    valid(
      'a module behind an alias that leads nowhere',
      'nest11',
      nest(`import { Time } from '@app/time'; ${app('Time')}`),
      {
        files: { 'src/time.ts': source('nest11', `import { Clock } from './subject'; ${TIME}`) },
      },
    ),
    valid('a provider behind an alias that leads nowhere', 'nest11', nest(app('')), {
      files: { 'src/time.ts': source('nest11', `import { Clock } from '@app/subject'; @Global() ${TIME}`) },
    }),
    valid(
      'the keys of an object',
      'tsyringe',
      `const all = { zone: 1 }; Object.keys(all).forEach((key) => container.registerInstance(key, all[key]));
      @injectable() class Alarm { constructor(@inject('zone') zone: number) {} }`,
    ),
    valid(
      'a name that is only near the name of a class',
      'midway3',
      '@Provide() class Ledger {} @Provide() class Alarm { @Inject() logger: object; @Inject() lodges: object; }',
    ),
    bound('a container that a package fills', `${FOREIGN} Kit.install(root);`, "@inject('kit.clock')"),
    bound(
      'a name that the caller of a helper adds',
      "function add(bind) { return bind(CLOCK).to(Quartz); } root.load(new ContainerModule((bind) => { add(bind).whenTargetNamed('wal'); bind(CLOCK).to(Quartz).whenTargetNamed('wall'); }));",
      "@inject(CLOCK) @named('wal')",
    ),
    bound(
      'a helper',
      'function bindClock(bind, token) { bind(token).to(Quartz); } root.load(new ContainerModule((bind) => bindClock(bind, CLOCK)));',
    ),
    bound('a loop', '[CLOCK].forEach((token) => root.bind(token).to(Quartz));'),
    bound(
      'a child that supplies it',
      'export function open() { const child = root.createChild(); child.bind(CLOCK).to(Quartz); return child.get(Alarm); }',
    ),
    bound('a parent given later', 'const other = new Container(); other.bind(CLOCK).to(Quartz); root.parent = other;'),
    bound('a token handed to code that cannot be read', `${FOREIGN} Kit.expose(root, CLOCK);`),
    bound('an optional one', '', '@inject(CLOCK) @optional()'),
    bound(
      'a constraint that cannot be told',
      'root.bind(CLOCK).to(Quartz).when(() => true);',
      "@inject(CLOCK) @named('wall')",
    ),
    bound(
      'a matching tag',
      "root.bind(CLOCK).to(Quartz).whenTargetTagged('kind', 1);",
      "@inject(CLOCK) @tagged('kind', 1)",
    ),
    bound('automatic binding', 'new Container({ autoBindInjectable: true });', '@inject(Quartz)'),
    valid('an empty list', 'inversify7', unmarked(inversify('', '@multiInject(CLOCK)'))),
    valid(
      'bundles for another program',
      'inversify6',
      `const CLOCK = Symbol(); @injectable() class Alarm { @inject(CLOCK) clock: object; }
      export default new ContainerModule((bind) => { bind(Alarm).toSelf(); });`,
    ),
    valid(
      'an unregistered class',
      'tsyringe',
      'class Clock {} @injectable() class Alarm { constructor(clock: Clock) {} }',
    ),
    valid(
      'a registry',
      'tsyringe',
      "@registry([{ token: 'zone', useValue: 1 }]) class Setup {} @injectable() class Alarm { constructor(@inject('zone') zone: number) {} }",
    ),
    valid(
      'a class that is made by hand',
      'typedi',
      "@Service() class Alarm { constructor(@Inject('zone') zone: string) {} } new Alarm('utc');",
    ),
    valid(
      'Container.set',
      'typedi',
      'const ZONE = new Token(); Container.set({ id: ZONE, value: 1 }); @Service() class Alarm { @Inject(ZONE) zone: number; }',
    ),
    valid(
      'a key that a booter binds',
      'loopback',
      "class Alarm { @inject('services.Clock') clock: object; } new Context().bind('alarm').toClass(Alarm);",
    ),
    valid(
      "the framework's names",
      'midway3',
      '@Provide() class Alarm { @Inject() ctx: object; @Inject() logger: object; }',
    ),
    valid(
      'a default',
      'tsed',
      'const ZONE = Symbol(); @Injectable() class Alarm { constructor(@Inject(ZONE) zone = 1) {} }',
    ),
    valid(
      'a token with a factory, a route and a parent component',
      'angular',
      `const ZONE = new InjectionToken('zone', { factory: () => 1 });
      @Injectable() class Clock {} export const routes = [{ path: '', providers: [Clock] }];
      @Component({}) class Page {} @Component({}) class Alarm { zone = inject(ZONE); clock = inject(Clock); page = inject(Page); }`,
    ),
    ...Object.entries({
      'a setter': "class Login { constructor(@inject.setter('auth.user') set: unknown) {} }",
      'a binding': "class Login { constructor(@inject.binding('auth.user') binding: unknown) {} }",
      'a key derived from a class':
        "import { createBindingFromClass } from '@loopback/core'; class user {} root.add(createBindingFromClass(user, { namespace: 'auth' }));",
    }).map(([what, code]) =>
      valid(
        what,
        'loopback',
        `class Profile { constructor(@inject('auth.user') user: object) {} }
 const root = new Application(); root.bind('profile').toClass(Profile); ${code}`,
      ),
    ),
    ...[
      'features.reduce((all, each) => [...all, ...each.providers], [])',
      'features.find((each) => each.isOn).providers',
      '[[clock], []].find((each) => each.length > 0)',
    ].map((list) =>
      valid(
        `a provider that goes through ${list}`,
        'nest11',
        nest(`const clock = { provide: Clock, useValue: {} };
 @Module({ providers: [clock], exports: [Clock] }) class Time {}
 const features = [{ isOn: true, providers: [clock] }]; ${app('', `...${list}`)}`),
      ),
    ),
  ],
  invalid: [
    invalid(
      'a class that is only compared, and asked for far down a list',
      'nest11',
      nest(
        `const is = (type) => Clock === type; const make = { inject: [/* ${'-'.repeat(500)} */ Clock] }; ${app('')}`,
        true,
      ),
      ['notProvided'],
    ),
    invalid('a JavaScript file that names the class in a comment', 'nest11', nest(app(''), true), ['notProvided'], {
      files: { 'src/time.js': "// Clock\nrequire('./subject');" },
    }),
    invalid(
      'autobinding that only a comment speaks of',
      'inversify6',
      inversify('// No autoBindInjectable here.', '@inject(Quartz)'),
      ['notProvided'],
    ),
    invalid('a component that is extended and shown', 'angular', `${PAGES} const routes = [{ component: Page }];`, [
      'notProvided',
    ]),
    invalid('a class from export =', 'nest11', REQUIRED, ['notProvided'], { files: ASSIGNED }),
    invalid(
      "a base module's list that the subclass replaces",
      'nest11',
      nest(`${TIME} @Module({ exports: [] }) class Local extends Time {} ${app('Local')}`, true),
      ['notExported'],
    ),
    invalid('not exported', 'nest11', nest(`@Module({ providers: [Clock] }) class Time {} ${app('Time')}`, true), [
      {
        messageId: 'notExported',
        data: { provider: 'Time', token: 'Clock', outcome: 'Nest throws when it builds Alarm' },
      },
    ]),
    invalid(
      'in a module that the application loads',
      'nest11',
      nest(`${FOREIGN} ${app('')} @Module({ imports: [App] }) class Root {} Kit.create(Root);`, true),
      ['notProvided'],
    ),
    invalid(
      'in an application that is imported dynamically',
      'nest11',
      nest(`${FOREIGN} ${app('')} @Module({}) class Tool {} Kit.create(Tool);`, true),
      ['notProvided'],
      {
        files: {
          'src/main.ts': `${FOREIGN} export async function main() { const { App } = await import('./subject'); Kit.create(App); }`,
        },
      },
    ),
    invalid('not imported', 'nest11', nest(`${TIME} ${app('')}`, true), ['notImported']),
    invalid(
      'not re-exported',
      'nest11',
      nest(`${TIME} @Module({ imports: [Time] }) class Core {} ${app('Core')}`, true),
      ['notImported'],
    ),
    invalid('neither', 'nest11', nest(`@Module({ providers: [Clock] }) class Time {} ${app('')}`, true), ['notShared']),
    invalid(
      'a provider that no module lists',
      'nest11',
      nest(`export const clock = { provide: Clock, useValue: {} }; ${app('')}`, true),
      ['unlisted'],
    ),
    invalid(
      "a package's module never sees the class",
      'nest11',
      nest(`${FOREIGN} ${app('Kit.forRootAsync({ inject: [Clock] })', '...Kit.providers()')}`, true),
      ['notProvided'],
    ),
    invalid(
      'unrelated unknowns',
      'nest11',
      nest(app('', '{ provide: globalThis.pick(), useValue: Clock.name }'), true),
      ['notProvided'],
      {
        files: { 'src/broken.ts': 'class {{', 'src/seed.ts': 'import(process.argv[2]);' },
      },
    ),
    invalid('provided only by a test', 'nest11', nest(app(''), true), ['notProvided'], {
      files: { 'src/app.spec.ts': source('nest11', `import { Clock } from './subject'; @Global() ${TIME}`) },
    }),
    invalid(
      'a typing error beside a package',
      'nest11',
      byString("'TIMEZOME'", "{ provide: 'TIMEZONE', useValue: 1 }", 'Kit.forRoot()'),
      [{ messageId: 'nearMiss', suggests: ['replace', ["'TIMEZOME'", "'TIMEZONE'"]] }],
    ),
    invalid(
      'a second symbol of the same name',
      'nest11',
      `const A = Symbol('zone'); const B = Symbol('zone'); ${byString('A', '{ provide: B, useValue: 1 }')}`,
      ['namesake'],
    ),
    invalid(
      "a factory's dependency",
      'nest11',
      `${CLOCK} @Module({ providers: [{ provide: 'now', useFactory: (c) => c, inject: [«Clock»] }] }) class App {}`,
      ['notProvided'],
    ),
    invalid(
      'a guard',
      'nest11',
      nest('@UseGuards(Alarm) @Controller() class Door {} @Module({ controllers: [Door] }) class App {}', true),
      ['notProvided'],
    ),
    invalid(
      'an inherited field that one module cannot see',
      'nest11',
      `${CLOCK} ${TIME}
      abstract class Timed { @Inject() clock: Clock; } @Injectable() class «Alarm» extends Timed {} ${app('')}`,
      ['notImported'],
    ),
    invalid(
      'once, at a base, where nothing provides it',
      'nest11',
      `${CLOCK} abstract class Timed { @Inject() «clock»: Clock; }
      @Injectable() class Alarm extends Timed {} @Injectable() class Bell extends Timed {} ${app('', 'Bell')}`,
      ['notProvided'],
    ),

    invalid('unbound', 'inversify6', inversify('if (root.isBound(CLOCK)) root.get(CLOCK);'), ['notProvided']),
    invalid('an empty list', 'inversify6', inversify('', '@multiInject(CLOCK)'), ['notProvided']),
    invalid(
      'another container',
      'inversify7',
      inversify('const other = new Container(); other.bind(CLOCK).to(Quartz);'),
      ['otherContainer'],
    ),
    invalid(
      'another container from the same function',
      'inversify7',
      rootedIn(
        'create()',
        'function create() { return new Container(); } const other = create(); other.bind(CLOCK).to(Quartz);',
      ),
      ['otherContainer'],
    ),
    invalid('only named bindings', 'inversify7', inversify("root.bind(CLOCK).to(Quartz).whenNamed('wall');"), [
      'noMatch',
    ]),
    invalid(
      'a mistyped name',
      'inversify7',
      inversify("root.bind(CLOCK).to(Quartz).whenNamed('wall');", "@inject(CLOCK) @named('wal')"),
      [{ messageId: 'noMatch', suggests: ['replace', ["'wal'", "'wall'"]] }],
    ),
    invalid(
      'a mistyped name that gets the plain binding',
      'inversify7',
      inversify(
        "root.bind(CLOCK).to(Quartz); root.bind(CLOCK).to(Quartz).whenNamed('wall');",
        "@inject(CLOCK) @named('wal')",
      ),
      [{ messageId: 'fallsBack', suggests: ['replace', ["'wal'", "'wall'"]] }],
    ),
    invalid("a library's own service", 'inversify6', inversify('', '@inject(Quartz)'), ['notProvided'], PUBLISHED),
    invalid(
      "a library's default implementation",
      'inversify6',
      `export const Clock = Symbol(); export interface Clock {}
      @injectable() class ClockImpl implements Clock {} @injectable() class Alarm { @inject(Clock) «clock»: Clock; }
      export default new ContainerModule((bind) => { bind(Alarm).toSelf(); });`,
      ['notProvided'],
      PUBLISHED,
    ),
    invalid(
      'a token',
      'tsyringe',
      'const T = { zone: Symbol(), hour: Symbol() }; container.registerInstance(T.hour, 1); @injectable() class Alarm { constructor(@inject(T.zone) «zone»: number) {} }',
      ['notProvided'],
    ),
    invalid(
      'a class with another id',
      'typedi',
      "@Service('clock') class Clock {} @Service() class Alarm { @Inject() «clock»: Clock; }",
      ['notProvided'],
    ),
    invalid(
      'a mistyped key',
      'loopback',
      "class Alarm { @inject('time.zome') «zone»: string; } const ctx = new Context(); ctx.bind('alarm').toClass(Alarm); ctx.bind('time.zone').to('utc');",
      [{ messageId: 'nearMiss', suggests: ['replace', ["'time.zome'", "'time.zone'"]] }],
    ),
    invalid(
      'a created key',
      'loopback',
      "const ZONE = BindingKey.create('time.zone'); class Alarm { @inject(ZONE) «zone»: string; } new Context().bind('alarm').toClass(Alarm);",
      ['notProvided'],
    ),
    invalid(
      'a class that is not provided',
      'midway3',
      'class Clock {} @Provide() class Alarm { @Inject() «clock»: Clock; }',
      ['notProvided'],
    ),
    invalid(
      'a symbol',
      'tsed',
      'const ZONE = Symbol(); @Injectable() class Alarm { constructor(@Inject(ZONE) «zone»: number) {} }',
      ['notProvided'],
    ),
    invalid(
      'no providedIn',
      'angular',
      "@Injectable() class Clock {} @Injectable({ providedIn: 'root' }) class Alarm { «clock» = inject(Clock); }",
      ['notProvided'],
    ),
  ],
});
