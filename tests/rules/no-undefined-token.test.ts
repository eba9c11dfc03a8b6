import { noUndefinedToken } from '../../rules/no-undefined-token';
import { invalid, valid } from './cases';
import { testRule } from './tester';

const NEST = "import { Inject, Injectable, Module, Optional, UseGuards, forwardRef } from '@nestjs/common';\n";
const start = (from: string, name = 'App') =>
  `import { NestFactory } from '@nestjs/core'; import { ${name} } from '${from}'; void NestFactory.create(${name});`;
const app = (imports: string, metadata: string) => `${NEST}${imports} @Module({ ${metadata} }) export class App {}`;

const SWC = { manifest: { scripts: { build: 'nest build -b swc' } } };
const ESM = { manifest: { type: 'module' }, compilerOptions: { module: 'nodenext' } };

/** The subject is a service in a folder whose barrel also exports its token. */
const reader = (parameter: string, from = './index') =>
  `${NEST}import { REGION } from '${from}'; @Injectable() export class Reader { constructor(${parameter} region: string) {} }`;
const barrel = (index: string, more = {}, tokens = "export const REGION = 'region';") => ({
  files: {
    'src/index.ts': index,
    'src/tokens.ts': tokens,
    'src/app.ts': app("import { Reader } from './index';", 'providers: [Reader]'),
    'src/main.ts': start('./app'),
    ...more,
  },
});
const LATE = "export * from './subject'; export * from './tokens';";
const EARLY = "export * from './tokens'; export * from './subject';";
const PRELOADED = { 'src/main.ts': `import './tokens'; ${start('./app')}` };

/** The subject is a module, and `Teams` imports it lazily. */
const players = (entry: string) =>
  `${NEST}import { Teams } from './teams'; @Module({ imports: [${entry}] }) export class Players {}`;
const teams = (more: object) => ({
  files: {
    'src/teams.ts': `${NEST}import { Players } from './subject'; @Module({ imports: [forwardRef(() => Players)] }) export class Teams {}`,
    ...more,
  },
});
const TEAMS_FIRST = { 'src/main.ts': start('./teams', 'Teams') };
const PLAYERS_FIRST = { 'src/main.ts': start('./subject', 'Players') };

/** The subject is a service that `Hen`, which loads first, asks for lazily. */
const egg = (members: string) => `${NEST}import { Hen } from './hen'; @Injectable() export class Egg { ${members} }`;
const hen = (providers = 'Hen, Egg') => ({
  files: {
    'src/hen.ts': `${NEST}import { Egg } from './subject'; @Injectable() export class Hen { @Inject(forwardRef(() => Egg)) egg: object; }`,
    'src/app.ts': app("import { Hen } from './hen'; import { Egg } from './subject';", `providers: [${providers}]`),
    'src/main.ts': start('./app'),
  },
});

/** `Hen`'s file loads the subject, and then starts the container. */
const started = (imports: string, code: string) => ({
  files: {
    'src/hen.ts': `${imports} import { Egg } from './subject'; export class Hen {} ${code}`,
    'src/main.ts': "import './hen'; run();",
  },
});

const says = (messageId: 'undefined' | 'throws', name: string, chain: string, advice: string, container = 'Nest') => ({
  messageId,
  data: { name, container, advice, why: `the imports ${chain} lead back to a file that has not finished loading` },
});
const TO_EGG = 'main.ts -> app.ts -> hen.ts -> subject.ts -> hen.ts';

/** The subject takes what it needs to be declared at all from the barrel. */
const declared = (name: string, head: string, from = './index') =>
  `${NEST}import { ${name} } from '${from}'; @Injectable() ${head} {}`;
const HELPERS = `import './subject'; export function Audited() { return () => {}; }`;
const PARTS = 'export function Audited() { return () => {}; } export class Base {} export enum Level { High }';

testRule(noUndefinedToken, {
  valid: [
    valid(
      'a recorded type under SWC, where a class becomes a var',
      'nest11',
      egg('constructor(@Inject(forwardRef(() => Hen)) hen: Hen) {}'),
      { ...SWC, files: { ...hen().files, '.swcrc': '{ "jsc": { "target": "es5" } }' } },
    ),
    valid(
      'a recorded type under SWC, as a plug-in of Vite',
      'nest11',
      egg('constructor(@Inject(forwardRef(() => Hen)) hen: Hen) {}'),
      {
        ...ESM,
        manifest: { type: 'module', scripts: { build: 'vite build' } },
        files: {
          ...hen().files,
          'vite.config.ts': "import swc from 'unplugin-swc'; export default { plugins: [swc.vite()] };",
        },
      },
    ),
    valid('a plug-in that runs code, and is loaded by a computed path', 'nest11', players('Teams'), {
      manifest: { scripts: { start: 'node dist/main' } },
      ...teams({
        'src/main.ts': `${start('./subject', 'Players')} export const load = (file) => import(file);`,
        'src/plug-in.ts': "import './teams'; import './main'; extend(); export class PlugIn {}",
      }),
    }),
    valid(
      'a decorator that the barrel exports first',
      'nest11',
      declared('Audited', '@Audited() export class Reader'),
      barrel(EARLY, {}, PARTS),
    ),
    valid(
      'a decorator that is hoisted',
      'nest11',
      declared('Audited', '@Audited() export class Reader', './tokens'),
      barrel(EARLY, {}, HELPERS),
    ),
    valid(
      'a member that is read if it is there',
      'nest11',
      declared('Level', '@Optional(Level?.High) export class Reader'),
      barrel(LATE, {}, PARTS),
    ),
    valid('a barrel that exports the token first', 'nest11', reader('@Inject(REGION)'), barrel(EARLY)),
    valid('a token from its own file', 'nest11', reader('@Inject(REGION)', './tokens'), barrel(LATE)),
    valid('a lazy token', 'nest11', reader('@Inject(forwardRef(() => REGION))'), barrel(LATE)),
    valid(
      'a const enum, which tsc inlines',
      'nest11',
      reader('@Inject(REGION.North)'),
      barrel(LATE, {}, "export const enum REGION { North = 'n' }"),
    ),
    valid('ES modules, where a barrel passes on what has loaded', 'nest11', reader('@Inject(REGION)'), {
      ...barrel(LATE, PRELOADED),
      ...ESM,
    }),
    valid('an entry point that loads the other side first', 'nest11', players('Teams'), teams(PLAYERS_FIRST)),
    valid(
      'an order that only a test has',
      'nest11',
      players('Teams'),
      teams({ ...PLAYERS_FIRST, 'src/a.spec.ts': start('./teams', 'Teams') }),
    ),
    valid(
      'an order that only a dead file has',
      'nest11',
      players('Teams'),
      teams({ ...PLAYERS_FIRST, 'src/old.ts': "export * from './teams';" }),
    ),
    valid('no entry point, and an order that works', 'nest11', players('Teams'), teams({})),
    valid(
      'a require() ahead of the imports',
      'nest11',
      players('Teams'),
      teams({ 'src/main.ts': `require('./subject'); ${start('./teams', 'Teams')}` }),
    ),
    valid(
      'a recorded type that is not the token',
      'nest11',
      egg('constructor(@Inject(forwardRef(() => Hen)) hen: Hen) {}'),
      hen(),
    ),
    valid(
      'a hidden type in ES modules',
      'nest11',
      egg('constructor(@Inject(forwardRef(() => Hen)) hen: Readonly<Hen>) {}'),
      { ...hen(), ...ESM },
    ),
    valid('a class that no module lists', 'nest11', egg('constructor(hen: Hen) {}'), hen('Hen')),
    valid(
      'a class that names itself',
      'nest11',
      "@Injectable() class Db { static URL = 'url'; constructor(@Inject(Db.URL) url: string) {} }",
    ),
    valid('a barrel that tsc drops, since it gives only a type', 'nest11', egg('constructor(hen: Hen) {}'), {
      files: {
        ...hen().files,
        'src/hen.ts': `${NEST}import { Shell } from './all'; @Injectable() export class Hen { @Inject('shell') shell: Shell; }`,
        'src/all.ts': "export * from './subject'; export interface Shell {}",
      },
    }),
    valid(
      'a name that Midway falls back on',
      'midway3',
      "import { Inject, Provide } from '@midwayjs/core'; import { Hen } from './hen'; @Provide() export class Egg { @Inject() hen: Hen; }",
      started('', ''),
    ),
    valid(
      'a token that Angular compiles into a factory',
      'angular',
      "@Injectable() class Db { constructor(@Inject(URL) url: string) {} } const URL = 'url';",
    ),
  ],
  invalid: [
    ...[
      declared('Audited', '@«Audited»() export class Reader'),
      declared('Base', 'export class Reader extends «Base»'),
      declared('Level', '@Optional([«Level».High]) export class Reader'),
    ].map((code) =>
      invalid(
        `a class that cannot be declared: ${/«(.*)»/.exec(code)![1]}`,
        'nest11',
        code,
        ['throws'],
        barrel(LATE, {}, PARTS),
      ),
    ),
    invalid(
      'a barrel that is still loading',
      'nest11',
      reader('@Inject(«REGION»)'),
      [
        says(
          'undefined',
          'REGION',
          'main.ts -> app.ts -> src/index.ts -> subject.ts -> src/index.ts',
          'Import it from the file that declares it, tokens.ts',
        ),
      ],
      barrel(LATE),
    ),
    invalid(
      'CommonJS, though the token has loaded',
      'nest11',
      reader('@Inject(«REGION»)'),
      ['undefined'],
      barrel(LATE, PRELOADED),
    ),
    invalid('an optional token', 'nest11', reader('@Optional() @Inject(«REGION»)'), ['undefined'], barrel(LATE)),
    invalid(
      'a table of tokens',
      'nest11',
      reader('@Inject(«REGION.north»)'),
      ['throws'],
      barrel(LATE, {}, "export const REGION = { north: 'n' };"),
    ),
    invalid('ES modules', 'nest11', reader('@Inject(«REGION»)'), ['throws'], { ...barrel(LATE), ...ESM }),
    invalid('a named re-export under SWC', 'nest11', reader('@Inject(«REGION»)'), ['throws'], {
      ...barrel("export * from './subject'; export { REGION } from './tokens';"),
      ...SWC,
    }),
    invalid(
      'a missing forwardRef between modules',
      'nest11',
      players('«Teams»'),
      [says('undefined', 'Teams', 'main.ts -> teams.ts -> subject.ts -> teams.ts', 'Write forwardRef(() => Teams)')],
      teams(TEAMS_FIRST),
    ),
    invalid('a dynamic module', 'nest11', players('«Teams.forRoot»()'), ['throws'], teams(TEAMS_FIRST)),
    invalid(
      'a second entry point',
      'nest11',
      players('«Teams»'),
      ['undefined'],
      teams({ ...PLAYERS_FIRST, 'src/worker.ts': start('./teams', 'Teams') }),
    ),
    invalid('an entry point that a script names', 'nest11', players('«Teams»'), ['undefined'], {
      ...teams({
        ...PLAYERS_FIRST,
        'src/worker.ts': start('./teams', 'Teams'),
        'src/tool.ts': "import './subject'; import './worker';",
      }),
      manifest: { scripts: { work: 'node dist/worker' } },
    }),
    invalid(
      'a root module that is imported on demand',
      'nest11',
      players('«Teams»'),
      ['undefined'],
      teams({
        'src/main.ts':
          "import { NestFactory } from '@nestjs/core'; import('./teams').then(({ Teams }) => NestFactory.create(Teams));",
      }),
    ),
    invalid(
      'a library with one way in',
      'nest11',
      players('«Teams»'),
      ['undefined'],
      teams({ 'src/index.ts': "export * from './teams';" }),
    ),
    invalid(
      "a parameter's type",
      'nest11',
      egg('constructor(hen: «Hen») {}'),
      [says('undefined', 'Hen', TO_EGG, 'Write @Inject(forwardRef(() => Hen))')],
      hen(),
    ),
    invalid('a token that is also the type', 'nest11', egg('@Inject(«Hen») hen: Hen;'), ['undefined'], hen()),
    invalid('a guard', 'nest11', egg('@UseGuards(«Hen») lay() {}'), ['throws'], hen()),
    invalid(
      'a type in its dead zone',
      'nest11',
      egg('constructor(hen: «Hen») {}'),
      [
        says(
          'throws',
          'Hen',
          TO_EGG,
          'Write @Inject(forwardRef(() => Hen)), and give the type as Readonly<Hen>, which the compiler does not record',
        ),
      ],
      { ...hen(), ...ESM },
    ),
    invalid(
      'a recorded type under SWC, despite forwardRef',
      'nest11',
      egg('constructor(@Inject(forwardRef(() => Hen)) hen: «Hen») {}'),
      [says('throws', 'Hen', TO_EGG, 'Give the type as Readonly<Hen>, which the compiler does not record')],
      { ...hen(), ...SWC },
    ),
    invalid(
      'a provider in a constant',
      'nest11',
      "import { Hen } from './hen'; export const Egg = { provide: 'egg', useFactory: (hen) => hen, inject: [«Hen»] };",
      ['undefined'],
      hen(),
    ),
    invalid(
      'a class further down',
      'nest11',
      '@Injectable() class Orders { constructor(mailer: «Mailer») {} } class Mailer {}',
      ['throws'],
    ),
    invalid(
      'a class as a token',
      'inversify7',
      "import { inject, injectable } from 'inversify'; import { Hen } from './hen'; @injectable() export class Egg { @inject(«Hen») hen: object; }",
      [
        says(
          'undefined',
          'Hen',
          'main.ts -> hen.ts -> subject.ts -> hen.ts',
          'Write new LazyServiceIdentifier(() => Hen)',
          'Inversify',
        ),
      ],
      started("import { Container } from 'inversify';", 'new Container().bind(Egg).toSelf();'),
    ),
    invalid(
      "a parameter's type",
      'typedi',
      "import { Service } from 'typedi'; import { Hen } from './hen'; @Service() export class Egg { constructor(hen: «Hen») {} }",
      ['undefined'],
      started("import { Container } from 'typedi';", 'Container.get(Egg);'),
    ),
    invalid(
      "a parameter's type",
      'tsyringe',
      "import { injectable } from 'tsyringe'; import { Hen } from './hen'; @injectable() export class Egg { constructor(hen: «Hen») {} }",
      ['undefined'],
      started("import { container } from 'tsyringe';", 'container.resolve(Egg);'),
    ),
  ],
});
