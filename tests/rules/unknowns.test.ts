// An unknown silences only what it could affect. Each case that is reported has a twin that must stay silent.
import { noUnresolvedDependency } from '../../rules/no-unresolved-dependency';
import { requireQualifier } from '../../rules/require-qualifier';
import { invalid, source, valid } from './registering-cases';
import { testRule } from './tester';

const unmarked = (code: string): string => code.replace(/[«»]/g, '');
const KIT = "import { Kit } from 'some-kit'; import { Logger } from '@nestjs/common';";
const nest = (use: string): string => `${KIT} @Injectable() export class Clock {}
@Injectable() export class Alarm { constructor(readonly «clock»: Clock) {} }
@Module({ providers: [Alarm] }) export class App {} ${use}`;

const HARMLESS = [
  'new Logger(Clock);',
  'class Job { private log = new Logger(); run() { this.log.warn("late", Clock); } }',
  'console.log({ owner: Clock });',
  "import { ApiResponse } from '@nestjs/swagger'; ApiResponse({ type: () => [Clock] });",
  'function label(owner: { name: string }) { return `${owner.name}`; } label(Clock);',
  'class Log extends Logger {} new Log(Clock);',
  'class Log extends Logger { constructor(owner) { super(owner); } } new Log(Clock);',
  "class Log { name; constructor(of) { this.name = typeof of === 'string' ? of : of?.name; } } new Log(Clock);",
  'class Log { constructor(private of) {} say() { return this.of.name; } } new Log(Clock);',
  'class Logs { for(of) { const own = of ?? Logs; return new Logger(own); } } new Logs().for(Clock);',
];
const HANDED_ON = [
  'function add(type) { Kit.add(type); } add(Clock);',
  'function same(type) { return type; } Kit.add(same(Clock));',
  'function add() { Kit.add(arguments[0]); } add(Clock);',
  'function add(...types) { Kit.add(types[1]); } add(1, Clock);',
  'function add(options) { Kit.add(options.type); } add({ type: Clock });',
  'const options = { type: Clock }; function add(given) { Kit.add(given.type); } add(options);',
  'let last; function keep(type) { last = type; } keep(Clock); Kit.add(last);',
  'class Box { constructor(readonly type) {} } Kit.add(new Box(Clock).type);',
  'class Box { #type; constructor(type) { this.#type = type; } open() { Kit.add(this.#type); } } new Box(Clock);',
  "function add(type) { Kit.add(typeof type !== 'string' ? type : null); } add(Clock);",
  'class Log { use(type) {} } class Own extends Log { use(type) { Kit.add(type); } } (log: Log) => log.use(Clock);',
  'class Log extends Kit {} new Log(Clock);',
];

const inversify = (setUp: string, decorators = '@inject(ids.Clock)'): string => `import ids from './ids';
@injectable() export class Alarm { constructor(${decorators} readonly «clock»: object) {} }
export const root = new Container(); root.bind(Alarm).toSelf(); ${setUp}`;
const IDS = { 'src/ids.ts': "export default Object.freeze({ Clock: Symbol.for('Clock'), Bell: Symbol() });" };
const withFiles = (files: object) => ({ files: { ...IDS, ...files } });
const BINDS = source(
  'inversify7',
  "import ids from './ids'; export function fill(container: Container) { container.bind(ids.Clock).toConstantValue({}); }",
);
const withMain = (manifest: object, files = {}) => ({
  ...withFiles(files),
  manifest: { private: undefined, main: 'dist/index.js', ...manifest },
});
const BUNDLE = 'export const time = new ContainerModule(({ bind }) => { bind(ids.Clock).toConstantValue(1); });';
const variants = (imports: string, global = false): string =>
  nest(`@Module({}) export class Time {
  static of() { return { module: Time, global: ${global}, providers: [Clock], exports: [Clock] }; } }`).replace(
    '{ providers: [Alarm]',
    `{ imports: [${imports}], providers: [Alarm]`,
  );
const ELSEWHERE = '@Module({ imports: [Time.of(), App] }) class Root {}';
const TAGGED = "root.bind(ids.Clock).toConstantValue(1).whenTagged('kind', 'wall');";
const PLAIN = 'root.bind(ids.Clock).toConstantValue(2);';

testRule(noUnresolvedDependency, {
  valid: [
    valid('a global variant that another module imports', 'nest11', unmarked(variants('Time', true) + ELSEWHERE)),
    valid(
      'a variant that an import passes on',
      'nest11',
      unmarked(`${variants('Time, Core')} @Module({ imports: [Time.of()], exports: [Time] }) class Core {}`),
    ),
    valid('a variant beside the plain module', 'nest11', unmarked(variants('Time, Time.of()'))),
    valid(
      'a bundle that a package is given',
      'inversify7',
      unmarked(inversify(`${BUNDLE} ${KIT} Kit.add(time);`)),
      withFiles({}),
    ),
    valid(
      'a bundle among exports that are all loaded',
      'inversify7',
      unmarked(inversify(BUNDLE)),
      withFiles({ 'src/main.ts': `${KIT} import('./subject').then((all) => Kit.add(Object.values(all)));` }),
    ),
    ...HANDED_ON.map((use) => valid(use, 'nest11', unmarked(nest(use)))),
    ...Object.entries({
      'a default export that is handed on': withFiles({
        'src/kit.ts': `${KIT} import all from './ids'; Kit.add(all);`,
      }),
      'a default export under a name': withFiles({
        'src/index.ts': "export { default as ids } from './ids';",
        'src/kit.ts': `${KIT} import { ids } from '.'; Kit.add(ids.Clock);`,
      }),
      'a default export that is loaded later': withFiles({
        'src/kit.ts': `${KIT} import('./ids').then((ids) => Kit.add(ids.default));`,
      }),
      'a file named like a test that production code imports': withFiles({
        'src/ab.test.setup.ts': BINDS,
        'src/main.ts': "import { fill } from './ab.test.setup'; fill(globalThis.root);",
      }),
      'a package with an entry': withMain({}, { 'src/index.ts': "export * from './subject';" }),
      'a package with types': withMain({ types: 'dist/all.d.ts' }),
    }).map(([name, layout]) => valid(name, 'inversify7', unmarked(inversify('')), layout)),
    valid(
      'another tag that gets the plain binding',
      'inversify8',
      unmarked(inversify(TAGGED + PLAIN, "@inject(ids.Clock) @tagged('kind', 'pocket')")),
      withFiles({}),
    ),
  ],
  invalid: [
    invalid('a variant that only another module imports', 'nest11', variants('Time') + ELSEWHERE, ['notCalled']),
    invalid(
      'a variant that an import keeps to itself',
      'nest11',
      `${variants('Time, Core')} @Module({ imports: [Time.of()] }) class Core {}`,
      ['notCalled'],
    ),
    invalid('a global variant that nothing imports', 'nest11', variants('Time', true), ['notCalled']),
    invalid('a bundle that nothing loads', 'inversify7', inversify(BUNDLE), ['unusedSetUp'], withFiles({})),
    invalid(
      'a loaded bundle with only a named binding',
      'inversify7',
      inversify(`${BUNDLE.replace('(1)', "(1).whenNamed('wall')")} root.load(time);`),
      ['noMatch'],
      withFiles({}),
    ),
    ...HARMLESS.map((use) => invalid(use, 'nest11', nest(use), ['notProvided'])),
    ...Object.entries({
      'tokens in a default export': withFiles({}),
      'bound only in a.spec.db.ts': withFiles({ 'src/a.spec.db.ts': BINDS, 'src/a.spec.ts': "import './a.spec.db';" }),
      'an application with the manifest of npm init': withMain({ main: 'index.js' }),
      'an application whose entry only starts it': withMain({}, { 'src/index.ts': "import './subject';" }),
    }).map(([name, layout]) => invalid(name, 'inversify7', inversify(''), ['notProvided'], layout)),
    ...[
      [TAGGED, 'noMatch', "'kind', 'wal'", "'wal'", "'wall'"],
      [TAGGED + PLAIN, 'fallsBack', "'knd', 'wall'", "'knd'", "'kind'"],
    ].map(([setUp, messageId, tag, ...change]) =>
      invalid(
        `the mistyped tag ${tag}`,
        'inversify8',
        inversify(setUp, `@inject(ids.Clock) @tagged(${tag})`),
        [{ messageId, suggests: ['replace', change] }],
        withFiles({}),
      ),
    ),
    invalid(
      'a mistyped name in a library',
      'inversify8',
      inversify("root.bind(ids.Clock).toConstantValue(1).whenNamed('wall');", "@inject(ids.Clock) @named('wal')"),
      [{ messageId: 'noMatch', suggests: ['replace', ["'wal'", "'wall'"]] }],
      withMain({ types: 'dist/all.d.ts' }),
    ),
  ],
});

const CONTROLLER = 'interface Store {} export class Shop { constructor(@service() «store»: Store) {} }';

testRule(requireQualifier, {
  valid: [
    valid('a controller that is made by hand', 'loopback', `${unmarked(CONTROLLER)} new Shop({});`),
    valid(
      'a type-only import with a token',
      'nest11',
      "import type { Store } from 'kit'; @Injectable() class Shop { constructor(@Inject('store') store: Store) {} }",
    ),
    valid(
      'an optional argument of a type that may be an interface',
      'typedi',
      "import type { Store } from 'kit'; @Service() class Shop { constructor(store?: Store) {} }",
    ),
  ],
  invalid: [
    invalid('a controller that only a booter binds', 'loopback', CONTROLLER, ['erased']),
    invalid("a method's parameter", 'loopback', CONTROLLER.replace('constructor', 'list'), ['erased']),
    invalid(
      'a type-only import from a package that is not installed',
      'nest11',
      "import type { Store } from 'kit'; @Injectable() class Shop { constructor(«store»: Store) {} }",
      ['typeOnlyUnknown'],
    ),
  ],
});
