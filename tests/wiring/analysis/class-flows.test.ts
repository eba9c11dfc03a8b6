// A class reaches a `new`, or a constructor type, without being named there.
import { expect } from 'vitest';
import { migrates } from '../../harness';

function withJob(title, { before = '', decorator = '', body = '', after = '', files }, verdict) {
  const source = `
    ${before}
    ${decorator}
    @Injectable()
    export class Job {
      @Inject(Clock) clock!: Clock;
      ${body}
    }
    ${after}`;
  migrates(title, { on: 'inversify6', source, files, build: ['Job'], ...verdict });
}
const keeps = (title, parts, reason = 'manual-construction') =>
  withJob(`keeps the members of a class ${title}`, parts, { keeps: { 'Job.clock': reason } });
const escapes = (title, parts) => keeps(title, parts, 'escapes');
const converts = (title, parts) => withJob(`converts a class ${title}`, parts, { converts: 'Job.clock' });

const REGISTRY = 'const kinds: any[] = []; export const buildAll = () => kinds.map((Kind) => new Kind());';

keeps('that copies itself through a variable', {
  body: 'copy() { const Kind = this.constructor as any; return new Kind(); }',
});
keeps('that a function copies', {
  body: 'copy() { return blank(this); }',
  after: 'function blank(value: any) { return new value.constructor(); }',
});
keeps('that a decorator lists', {
  before: `${REGISTRY} function Listed(target: any) { kinds.push(target); }`,
  decorator: '@Listed',
});
keeps('that a decorator factory lists in another file', {
  before: `import { kinds } from './kinds'; const Listed = (name: string) => (target: any) => { kinds[name] = target; };`,
  decorator: "@Listed('job')",
  files: {
    'kinds.ts':
      'export const kinds: Record<string, any> = {}; export const build = (name: string) => new kinds[name]();',
  },
});
keeps("that a method's decorator lists", {
  before: `${REGISTRY} function Handler(target: any, _name: string) { kinds.push(target.constructor); }`,
  body: '@Handler handle() {}',
});
keeps('that a static list holds', {
  after: 'class Kinds { static all: any[] = []; } Kinds.all.push(Job); export const build = () => new Kinds.all[0]();',
});
keeps("that a subclass's field gives to its base", {
  after: `abstract class Maker { abstract kind: any; make() { return new this.kind(); } }
    class JobMaker extends Maker { kind = Job; }`,
});
keeps("that a subclass's method gives to its base", {
  after: `abstract class Maker { abstract kind(): any; make() { return new (this.kind())(); } }
    class JobMaker extends Maker { kind() { return Job; } }`,
});
keeps('that a setter builds', {
  after: 'class Maker { set kind(Kind: any) { new Kind(); } } export const build = () => { new Maker().kind = Job; };',
});
keeps('that changes its place in a list', {
  after: 'export function build() { const kinds: any[] = [null, Job]; kinds.shift(); return new kinds[0](); }',
});
keeps('that Object.defineProperty gives back', {
  after: "export function build() { const Kind: any = Object.defineProperty(Job, 'tag', {}); return new Kind(); }",
});
keeps('that another file takes from a private member', {
  after: 'export class Maker { private kind: any = Job; }',
  files: { 'build.ts': "import { Maker } from './app'; export const build = () => new (new Maker()['kind'])();" },
});
keeps("that a static method's override builds", {
  after: `class Maker { static take(_kind: any) {} static run() { this.take(Job); } }
    class Eager extends Maker { static take(Kind: any) { new Kind(); } }`,
});
keeps('that a list gives to a named callback', {
  after: 'const make = (Kind: any) => new Kind(); export const buildAll = () => [Job].map(make);',
});
escapes("that a table's rows give to a callback", {
  after: `const each = <T>(rows: T[]) => (_title: string, run: (row: T) => void) => rows.forEach(run);
    each([{ Kind: Job }])('builds', ({ Kind }) => new Kind());`,
});
keeps('whose type is built', { after: 'export function build(Kind: typeof Job) { return new Kind(); }' });

const FIXED = 'function use(kind: new () => object) { return kind; }';
for (const after of [
  `${FIXED} [Job].forEach(use);`,
  `${FIXED} [Job].forEach((kind) => use(kind));`,
  `${FIXED} for (const kind of [Job]) use(kind);`,
  `${FIXED} const options = { kind: Job }; use(options.kind);`,
  'const CORE = [Job]; const all = [...CORE]; function use(kinds: (new () => object)[]) {} use(all);',
  'function use(name: string, ...kinds: (new () => object)[]) {} use("a", Object, Job);',
  'interface Base { get<T>(kind: new () => T): T } interface Locator extends Base {} export const find = (from: Locator) => from.get(Job);',
  'type Find = <T>(kind: new () => T) => T; export const find = (from: Find) => from(Job);',
  'class Locator { get(kind: { new (): object }) {} } const app = { locator: new Locator() }; app.locator.get(Job);',
  'class Feature { constructor(kind: new () => object) {} } class Jobs extends Feature { constructor() { super(Job); } }',
  'class Feature { constructor(kind: new () => object) {} } class Jobs extends Feature {} new Jobs(Job);',
  'abstract class Feature { abstract kind: new () => object; } class Jobs extends Feature { kind = Job; }',
  'interface Feature { kinds(): (new () => object)[] } class Jobs implements Feature { kinds() { return [Job]; } }',
  'class Feature { kind?: new () => object; choose() { this.kind = Job; } }',
  'let kind: new () => object; kind = Job;',
  'class Idle {} let kind = Idle; kind = Job;',
  'export const kinds = [Job] as (new () => object)[];',
  'export const table = <Record<string, new () => object>>{ job: Job };',
  'const ALL = [Job]; export const kinds = ALL as (new () => object)[];',
  'const kinds: any[] = []; kinds.splice(0, 0, Job); export const build = () => new kinds[0]();',
  'class Kinds { static all: any[] = []; } Kinds.all.splice(0, 0, Job); export const build = () => new Kinds.all[0]();',
])
  keeps(`in ${after}`, { after });

keeps("that a decorator's type fixes", {
  before: 'const Named = (_name: string) => <T extends new () => object>(_target: T) => {};',
  decorator: "@Named('job')",
});
keeps("that a static method's type fixes", {
  body: 'static id<T>(this: new () => T) { return this.name; }',
  after: 'Job.id();',
});
for (const after of [
  'type Args<T extends new (...args: any) => any> = ConstructorParameters<T>; const args: Args<typeof Job> = [];',
  'type Made<T> = T extends new () => infer Instance ? Instance : never; export const id = (job: Job): Made<typeof Job> => job;',
  'type Made = typeof Job extends new () => infer Instance ? Instance : never; export const id = (job: Job): Made => job;',
  'type Args = typeof Job extends { new (...args: infer Given): Job } ? Given : never; export const args: Args = [];',
])
  keeps(`in ${after}`, { after }, 'constructor-shape');

converts('whose instance type is inferred from any constructor', {
  after:
    'type Made = typeof Job extends new (...args: any[]) => infer Instance ? Instance : never; export const id = (job: Job): Made => job;',
});
converts('that a decorator only lists', {
  before: 'const kinds: any[] = []; function Listed(target: any) { kinds.push(target); }',
  decorator: '@Listed',
});
converts('beside a list of other classes that are built', {
  after: `${REGISTRY} function Listed(target: any) { kinds.push(target); } @Listed class Other {}`,
});
converts('whose lists and types take any parameters', {
  after: `type Kind = new (...args: any[]) => object; const ALL = [Job]; function use(kind: Kind) {} ALL.forEach(use);
    type Made<T> = T extends new (...args: any[]) => infer Instance ? Instance : never; export type Same = Made<typeof Job>;`,
});

converts('that is cast to a type that takes any parameters, or by way of unknown', {
  after:
    'export const kinds = [[Job] as (new (...args: any[]) => object)[], [Job] as unknown as (new () => object)[]];',
});

const ROUTES = `const routes: any[] = []; class Body {}
  const Post = (options: { body: any }) => (target: any, _name: string) => { routes.push({ controller: target.constructor, options }); };`;
const ROUTE = '@Post({ body: Body }) create() {}';
converts('that shares a record with a class that is built', {
  before: ROUTES,
  body: ROUTE,
  after: 'export const parse = () => routes.map((route) => new route.options.body());',
});
keeps('that is built out of a record', {
  before: ROUTES,
  body: ROUTE,
  after: 'export const build = () => routes.map(({ controller }) => new controller());',
});
keeps('that is built out of a table of records', {
  after: 'const table: any = { job: { kind: Job } }; export const build = (name: string) => new table[name].kind();',
});
keeps('that a spread puts into a record', {
  after:
    'const given: any = { kind: Job }; const options = { kind: Object, ...given }; export const build = () => new options.kind();',
});

const METADATA = `const Uses = (kind: any) => (target: any) => (Reflect as any).defineMetadata('uses', kind, target);
  export const helperOf = (owner: any) => new ((Reflect as any).getMetadata('uses', owner))();`;
converts('whose metadata holds a class that is built', {
  before: `${METADATA} class Helper {}`,
  decorator: '@Uses(Helper)',
  after: 'helperOf(Job);',
});
escapes("that is built out of another's metadata", { before: METADATA, after: '@Uses(Job) class Owner {}' });

migrates('follows a class through a destructuring assignment', {
  on: 'nest11',
  files: {
    'report.ts': `
      @Injectable()
      export class Report {
        @Inject() db!: Db;
      }`,
    'tool.ts': `
      @Injectable()
      export class Tool {
        async run() {
          let Made;
          ({ Report: Made } = await import('./report.js'));
          return new Made();
        }
      }`,
  },
  keeps: { 'Report.db': 'manual-construction' },
});

const BUILD = 'const build = (Kind: any) => new Kind();';

for (const after of [
  `class Wall { addLayer(name: string) {} } class Board { addLayer(kind: new () => object) {} } function plugin(config: { init(context: { board: Board }): void }) {}
  plugin({ init(context) { context.board.addLayer(Job); } });`,
  'export function run() { try { throw Job; } catch (Kind) { return new (Kind as any)(); } }',
  'export const run = (visit: (kind: any) => void) => visit(Job);',
  'export function add(kinds: any[]) { kinds.push(Job); }',
  'const kinds: any[] = []; const shared = { kinds }; shared.kinds.push(Job); export const run = () => new kinds[0]();',
  'function build(_kind: unknown) { return new arguments[0](); } export const run = () => build(Job);',
  'export const Bound = Job.bind(null);',
  'export function Special(this: Job) { Job.call(this); }',
  '(globalThis as any).Kind = Job;',
  'let nest: any = Job; for (let i = 0; i < 3; i++) nest = { nest }; export const all = nest;',
])
  escapes(`in ${after}`, { after });

for (const after of [
  `${BUILD} const a = (kind: any) => build(kind); const b = (kind: any) => a(kind); export const run = () => b(Job);`,
  `${BUILD} const jobs: any = {}; Object.assign(jobs, { job: Job }); export const run = () => build(jobs.job);`,
  `${BUILD} function* all() { yield Job; } export const run = () => [...all()].map(build);`,
  'export function run() { if (Date.now()) { var Kind: any = Job; } return new Kind(); }',
  `${BUILD} namespace kinds { export const all = [Job]; } export const run = () => kinds.all.map(build);`,
  'const kinds = new Map<any, string>(); kinds.set(Job, "job"); export const run = () => [...kinds].map(([Kind]) => new Kind());',
  'const maker = { kind: Job as any, make() { return new this.kind(); } }; export const run = () => maker.make();',
  'class Registry { get(Kind: any) { return new Kind(); } } export const run = (registry: any) => registry.get(Job);',
  `export const run = (bind: any) => { bind(Job).toConstructor(Job); };`,
  'export const run = () => new (Job.prototype.constructor as any)();',
  'export const run = async () => Promise.resolve(Job).then((Kind) => new Kind());',
  'class Maker { make(Kind: any) {} } class Eager extends Maker { make(Kind: any) { new Kind(); } } export const run = (maker: Maker) => maker.make(Job);',
  'function make<Args extends any[]>(kind: new (...args: Args) => object, ...args: Args) {} make(Job);',
  `import { Container } from 'inversify'; class Maker { make(Kind: any) { return new Kind(); } } export const run = (from: Container) => from.get(Maker).make(Job);`,
  `import { Container } from 'inversify'; export const run = (to: Container) => to.bind('kinds').toConstantValue([Job]);`,
])
  keeps(`in ${after}`, { after });

for (const after of [
  'const labels = new Map<unknown, string>(); labels.set(Job, "job"); export const label = labels.get(Job);',
  'function nameOf(kind: Function) { return `${kind.name}`; } export const names = Object.values({ Job }).map(nameOf);',
  `import { interfaces } from 'inversify'; export const run = (find: (id: interfaces.ServiceIdentifier<Job>) => Job) => find(Job);`,
  `import { interfaces } from 'inversify'; function setUp(register: (tools: { bind: interfaces.Bind }) => void) {} setUp(({ bind }) => bind('job').to(Job));`,
  `export const run = (bind: any, unbind: any) => { bind(Job).toSelf(); bind('job').toService(Job); unbind(Job); };`,
  `class Log { label: string; constructor(of: { name: string } | string) { this.label = typeof of === 'string' ? of : of.name; }
    write(to: any) { to(this.label); } } export const log = new Log(Job);`,
  'class Settings { get(key: string) { return (globalThis as any).read(key); } } export const run = (from: any) => from.get(Job);',
  'export type Made = InstanceType<typeof Job>; export const isJob = (value: object) => value.constructor === Job;',
])
  converts(`in ${after}`, { after });

keeps('that is built out of its whole module', {
  files: {
    'all.ts':
      "import * as all from './app';\nexport const run = () => Object.values<any>(all).map((Kind) => new Kind());",
  },
});
keeps('that is built out of a default export', {
  after: 'export default [Job];',
  files: { 'all.ts': "import kinds from './app';\nexport const run = () => new kinds[0]();" },
});
keeps(
  'that a subclass may extend',
  {
    after:
      'const Base: any = Date.now() ? Job : Object; export class Special extends Base { constructor() { super(); } }',
  },
  'mixin',
);
keeps('that builds itself through new.target', { body: 'constructor() { if (!Date.now()) new new.target(); }' });
keeps("that a decorator builds from a member's recorded type", {
  after: `function Made(target: any, key: string) { target[key] = new ((Reflect as any).getMetadata('design:type', target, key))(); }
    class Owner { @Made job!: Job; }`,
});
keeps(
  'whose parameters a type reads through an alias',
  { after: 'type Kind = typeof Job; export const args: ConstructorParameters<Kind> = [];' },
  'constructor-shape',
);

withJob(
  'points at the place where a class escapes',
  { files: { 'run.ts': "import { Job } from './app';\n\nexport const run = (visit: any) => visit(Job);" } },
  {
    keeps: { 'Job.clock': 'escapes' },
    check: ({ plan, files }) => {
      const { file, line } = plan.members[0].cause;
      expect(file).toMatch(/run\.ts$/);
      expect(files['run.ts'].split('\n')[line - 1]).toContain('visit(Job)');
    },
  },
);

migrates('keeps the members of a class that a decorator of Nest stores as metadata', {
  on: 'nest11',
  source: `
    import { Reflector } from '@nestjs/core';

    @Injectable()
    export class Job {
      @Inject(Clock) clock!: Clock;
    }
    const Runs = Reflector.createDecorator<any>();
    @Runs(Job)
    class Schedule {}`,
  keeps: { 'Job.clock': 'manual-construction' },
});

const UTILITIES = {
  'node_modules/kit/package.json': '{ "name": "kit" }',
  'node_modules/kit/index.js': `exports.first = (all) => all[0]; exports.add = (all, one) => void all.push(one);
    exports.isObject = (value) => typeof value === 'object';`,
  'node_modules/kit/index.d.ts': `export declare function first<T>(all: T[]): T; export declare function add<T>(all: T[], one: T): void;
    export declare function isObject(value: unknown): value is object;
    export interface Constructor<T, Args extends any[] = any[]> { new (...args: Args): T }`,
};
const withKit = (after, body = '') => ({ before: "import * as kit from 'kit';", after, body, files: UTILITIES });

converts("that a package's type guard looks at", withKit('export const isObject = kit.isObject(Job);'));
converts("that a package's generic function stores", withKit('kit.add([], Job);'));
converts('whose constructor type takes anything by default', withKit('export const kind: kit.Constructor<Job> = Job;'));
keeps('whose constructor type is given its parameters', withKit('export const kind: kit.Constructor<Job, []> = Job;'));
keeps("that a package's generic function returns", withKit('export const run = () => new (kit.first<any>([Job]))();'));
escapes(
  "with an optional parameter, that a package's generic function stores",
  withKit('kit.add([], Job);', 'constructor(@Inject(Db) readonly db?: Db) {}'),
);
