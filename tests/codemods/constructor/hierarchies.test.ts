import { INVERSIFY, MODERN_INVERSIFY, NEST, migrates } from '../../harness';

const INHERITING = ['nest10', 'nest12', 'inversify6', 'typedi', 'loopback'];

migrates('passes a base field through three levels in three files', {
  on: [...INHERITING, 'midway4'],
  files: {
    'base/store.ts': `
      @Injectable()
      export abstract class Store {
        @Inject(Db) protected db!: Db;
      }`,
    'cached-store.ts': `
      import { Store } from './base/store';

      @Injectable()
      export class CachedStore extends Store {
        constructor(@Inject(Clock) readonly clock: Clock) {
          super();
        }
      }`,
    'users/user-store.ts': `
      import { CachedStore } from '../cached-store';

      @Injectable()
      export class UserStore extends CachedStore {
        @Inject(Mailer) mailer!: Mailer;

        constructor(@Inject(Clock) clock: Clock) {
          super(clock);
        }
      }`,
  },
  prints: 'UserStore#',
  converts: 'Store.db UserStore.mailer',
});

migrates('serves children and grandchildren that have no constructor', {
  on: INHERITING,
  source: `
    @Injectable()
    export class Job {
      @Inject('queue') queue!: string;
    }

    @Injectable()
    export class NightlyJob extends Job {}

    @Injectable()
    export class BackupJob extends NightlyJob {}`,
  values: { queue: "'jobs'" },
  prints: "BackupJob#3 {queue: 'jobs'}",
  converts: 'Job.queue',
});

migrates('serves a subclass of a base that has no class decorator', {
  on: INHERITING,
  source: `
    abstract class Handler {
      @Inject(Db) protected db!: Db;
    }

    @Injectable()
    export class Create extends Handler {}

    @Injectable()
    export class Remove extends Handler {
      @Inject(Mailer) protected mailer!: Mailer;
    }`,
  converts: 'Handler.db Remove.mailer',
});

migrates("does not let a base's new token leak onto a bare parameter", {
  on: [...NEST, 'inversify6', 'typedi'],
  source: `
    @Injectable()
    export class Client {
      @Inject('url') url!: string;
    }

    @Injectable()
    export class TimedClient extends Client {
      constructor(readonly clock: Clock) {
        super();
      }
    }`,
  values: { url: "'u'" },
  prints: 'clock: Clock#',
  converts: 'Client.url',
});

migrates("adds a leaf's parameter at an index where the base has a token", {
  on: [...NEST, 'inversify6'],
  source: `
    @Injectable()
    export class Client {
      constructor(@Inject('url') readonly url: string, @Inject('key') readonly key: string) {}
    }

    @Injectable()
    export class LocalClient extends Client {
      @Inject(Db) db!: Db;

      constructor(@Inject('url') url: string, @Inject('key') key: string) {
        super(url + '/local', key);
      }
    }`,
  values: { url: "'u'", key: "'k'" },
  converts: 'LocalClient.db',
});

migrates('gives a token to a by-type field whose subclass fixes the arguments of its base', {
  on: NEST,
  source: `
    @Injectable()
    export class Client {
      constructor(@Inject('url') readonly url: string) {}
    }

    @Injectable()
    export class LocalClient extends Client {
      @Inject() db!: Db;

      constructor() {
        super('local');
      }
    }`,
  values: { url: "'u'" },
  prints: "url: 'local'",
  converts: 'LocalClient.db',
});

migrates("keeps a base's optional member optional in its subclasses", {
  on: [...NEST, 'inversify6', 'loopback'],
  source: `
    @Injectable()
    export class Poller {
      @Optional() @Inject('interval') interval: number = 30;
      @Inject(Clock) clock!: Clock;
    }

    @Injectable()
    export class MailPoller extends Poller {
      @Inject(Mailer) mailer!: Mailer;
    }

    @Injectable()
    export class PlainPoller extends Poller {}`,
  prints: 'interval: 30',
  converts: 'Poller.interval Poller.clock MailPoller.mailer',
});

migrates("fills in a generic base's type arguments", {
  on: ['nest11', 'inversify6'],
  files: {
    'repository.ts': `
      export interface Table<Row, Key = number> {
        rows: Map<Key, Row> | Row[];
      }

      @Injectable()
      export abstract class Repository<Row, Key = number> {
        @Inject('table') protected table!: Table<Row, Key>;
      }`,
    'named.ts': `
      import { Repository } from './repository';

      @Injectable()
      export abstract class Named<T> extends Repository<T[] | undefined> {
        constructor(@Inject(Clock) readonly clock: Clock) {
          super();
        }
      }`,
    'users.ts': `
      import { Named } from './named';

      interface User {
        name: string;
      }

      @Injectable()
      export class Users extends Named<User> {
        @Inject(Db) db!: Db;
      }`,
  },
  values: { table: '{ rows: [] }' },
  converts: 'Repository.table Users.db',
  contains: 'Table<User[] | undefined, number>',
});

migrates('substitutes a union into an array type with parentheses', {
  on: 'inversify6',
  source: `
    @Injectable()
    export abstract class Picker<T> {
      @Inject('choices') protected choices!: T[];
    }

    @Injectable()
    export class Sizes extends Picker<string | number> {
      @Inject(Db) db!: Db;
    }`,
  values: { choices: "['s', 1]" },
  converts: 'Picker.choices Sizes.db',
  contains: '(string | number)[]',
});

migrates('forwards a private base field beside a subclass local of the same name', {
  on: ['nest11', 'inversify6'],
  source: `
    const clock = 'module constant';

    @Injectable()
    export class Base {
      @Inject(Db) private db!: Db;
      @Inject(Clock) private clock!: Clock;
      @Inject(Mailer) private mailer!: Mailer;
    }

    @Injectable()
    export class Child extends Base {
      label: string;
      other = clock;

      constructor(@Inject('name') db: string) {
        super();
        const mailer = db.toUpperCase();
        this.label = mailer + clock;
      }
    }`,
  values: { name: "'child'" },
  prints: "label: 'CHILDmodule constant'",
  converts: 'Base.db Base.clock Base.mailer',
});

migrates('moves a field that base and subclass inject by different tokens', {
  on: [...NEST, 'inversify6'],
  source: `
    @Injectable()
    export class Exporter {
      @Inject('csv') format!: string;
    }

    @Injectable()
    export class JsonExporter extends Exporter {
      @Inject('json') override format!: string;
    }

    @Injectable()
    export class PrettyExporter extends JsonExporter {
      @Inject(Db) db!: Db;
    }`,
  values: { csv: "'csv'", json: "'json'" },
  prints: "JsonExporter#2 {format: 'json'}",
  converts: 'Exporter.format JsonExporter.format PrettyExporter.db',
});

migrates('moves a field that a subclass injects again with a narrower type', {
  on: ['nest11', 'inversify6', 'loopback'],
  source: `
    @Injectable()
    export class Cache {
      size = 1;
    }

    @Injectable()
    export class DiskCache extends Cache {
      path = '/cache';
    }

    @Injectable()
    export class Reader {
      @Inject(Cache) protected cache!: Cache;
    }

    @Injectable()
    export class DiskReader extends Reader {
      @Inject(DiskCache) protected override cache!: DiskCache;

      run() {
        return this.cache.path;
      }
    }`,
  prints: "'/cache'",
  converts: 'Reader.cache DiskReader.cache',
});

migrates("keeps an optional field that falls back to its base's token", {
  on: ['nest10', 'nest11'],
  source: `
    @Injectable()
    export class Exporter {
      @Optional() @Inject('csv') format?: string;
    }

    @Injectable()
    export class JsonExporter extends Exporter {
      @Optional() @Inject('json') override format?: string;
    }`,
  values: { csv: "'csv'" },
  prints: "JsonExporter#2 {format: 'csv'}",
  keeps: { 'Exporter.format': 'redeclared', 'JsonExporter.format': 'redeclared' },
});

migrates("does not share a subclass's transient parameter with its base", {
  on: 'typedi',
  source: `
    @Service({ transient: true })
    export class Draft {}

    @Service()
    export class Editor {
      @Inject() first!: Draft;
    }

    @Service()
    export class SplitEditor extends Editor {
      constructor(readonly second: Draft) {
        super();
      }
    }`,
  converts: 'Editor.first',
});

migrates('keeps a field that a subclass initializes', {
  on: ['nest11', 'typedi'],
  source: `
    @Injectable()
    export class Greeter {
      @Inject('word') word!: string;
    }

    @Injectable()
    export class Shouter extends Greeter {
      override word = 'HEY';
    }`,
  values: { word: "'hello'" },
  prints: "Shouter#2 {word: 'hello'}",
  keeps: { 'Greeter.word': 'redeclared' },
});

migrates('keeps a field that a subclass declares again under useDefineForClassFields', {
  on: 'nest11',
  compilerOptions: { useDefineForClassFields: true },
  source: `
    @Injectable()
    export class Greeter {
      @Inject('word') word!: string;
      @Inject(Db) db!: object;
    }

    @Injectable()
    export class Shouter extends Greeter {
      override word: string = '';
      declare db: Db;
    }`,
  values: { word: "'hello'" },
  converts: 'Greeter.db',
  keeps: { 'Greeter.word': 'redeclared' },
});

migrates('implements an abstract member of its base', {
  on: ['nest11', 'inversify7'],
  compilerOptions: { noImplicitOverride: true },
  source: `
    abstract class Report {
      protected abstract db: Db;

      run() {
        return this.db.kind;
      }
    }

    @Injectable()
    export class Sales extends Report {
      @Inject(Db) protected db!: Db;
    }`,
  converts: 'Sales.db',
});

migrates('leaves a member writable that a subclass assigns later', {
  on: 'nest11',
  files: {
    'base.ts': `
      @Injectable()
      export class Base {
        @Inject(Db) protected db!: Db;
      }`,
    'child.ts': `
      import { Base } from './base';

      @Injectable()
      export class Child extends Base {
        run() {
          return (this.db = { kind: 'db' });
        }
      }`,
  },
  converts: 'Base.db',
  contains: 'protected db: Db',
});

migrates("reuses a subclass's parameter property of the same name only if it is the same object", {
  on: ['nest11', 'inversify6'],
  source: `
    @Injectable()
    export class Base {
      @Inject(Db) protected db!: Db;
    }

    @Injectable()
    export class Child extends Base {
      constructor(@Inject(Db) protected override db: Db) {
        super();
      }
    }`,
  converts: 'Base.db',
});

migrates('keeps a field that overwrites a parameter property with another token', {
  on: ['nest11', 'inversify6'],
  source: `
    @Injectable()
    export class Base {
      @Inject('a') protected value!: string;
    }

    @Injectable()
    export class Child extends Base {
      constructor(@Inject('b') protected override value: string) {
        super();
      }
    }`,
  values: { a: "'a'", b: "'b'" },
  prints: "Child#2 {value: 'a'}",
  keeps: { 'Base.value': 'redeclared' },
});

migrates('forwards past arguments that the subclass leaves to their defaults', {
  on: ['nest11', 'inversify6'],
  source: `
    abstract class Worker {
      @Inject(Db) db!: Db;

      protected constructor(readonly name = 'job', readonly retries = 3) {}
    }

    @Injectable()
    export class Importer extends Worker {
      constructor() {
        super('import');
      }
    }`,
  prints: 'retries: 3',
  converts: 'Worker.db',
});

migrates('extends a class that is built in', {
  on: ['nest11', 'inversify8', 'typedi'],
  source: `
    @Injectable()
    export class Registry extends Map<string, number> {
      @Inject(Db) db!: Db;

      constructor() {
        super([['a', 1]]);
      }

      run() {
        return [this.get('a'), this.db];
      }
    }`,
  converts: 'Registry.db',
});

migrates('keeps the fields of a class that a mixin extends', {
  on: ['nest11', 'inversify6'],
  source: `
    function Stamped<T extends new (...args: any[]) => object>(Base: T) {
      return class extends Base {
        stamp = 1;
      };
    }

    @Injectable()
    export class Entity {
      @Inject(Db) db!: Db;
    }

    @Injectable()
    export class Invoice extends Stamped(Entity) {
      constructor(@Inject(Clock) readonly clock: Clock) {
        super();
      }
    }`,
  keeps: { 'Entity.db': 'mixin' },
});

migrates('keeps a field that a mixin declares', {
  on: 'nest11',
  source: `
    function Audited<T extends new (...args: any[]) => object>(Base: T) {
      class WithAudit extends Base {
        @Inject(Clock) clock!: Clock;
      }
      return WithAudit;
    }

    class Plain {}

    @Injectable()
    export class Invoice extends Audited(Plain) {}`,
  prints: 'clock: Clock#',
  keeps: { 'WithAudit.clock': 'mixin' },
});

migrates('serves a subclass of a class that a function makes', {
  on: 'nest11',
  source: `
    function Crud(table: string) {
      class CrudService {
        @Inject(Db) db!: Db;
        table = table;
      }
      return CrudService;
    }

    @Injectable()
    export class Users extends Crud('users') {
      constructor(readonly mailer: Mailer) {
        super();
      }
    }`,
  prints: 'db: Db#',
  keeps: { 'CrudService.db': 'mixin' },
});

migrates('reaches a subclass through a barrel and a renaming import', {
  on: 'nest11',
  files: {
    'core/base.ts': `
      @Injectable()
      export default class Base {
        @Inject(Db) db!: Db;
      }`,
    'core/index.ts': `export { default as Core } from './base';`,
    'app.ts': `
      import * as core from './core';

      const Parent = core.Core;

      @Injectable()
      export class Child extends Parent {
        constructor(readonly clock: Clock) {
          super();
        }
      }`,
  },
  prints: 'db: Db#',
  converts: 'Base.db',
});

migrates("does not switch on a base's field that a subclass goes without", {
  on: MODERN_INVERSIFY,
  source: `
    @injectable()
    export class Base {
      @inject(Db) db!: Db;
    }

    @injectable()
    export class Child extends Base {}`,
  prints: 'Child#3 {}',
  keeps: { 'Base.db': 'inheritance' },
});

migrates('follows @injectFromBase at each level', {
  on: MODERN_INVERSIFY,
  source: `
    @injectable()
    export class Base {
      @inject(Db) db!: Db;
    }

    @injectable()
    @injectFromBase()
    export class Child extends Base {}

    @injectable()
    @injectFromBase()
    export class Grandchild extends Child {
      @inject(Mailer) mailer!: Mailer;
    }

    @injectable()
    @injectFromBase({ extendConstructorArguments: false })
    export class Sibling extends Base {
      constructor(@inject(Clock) readonly clock: Clock) {
        super();
      }
    }`,
  converts: 'Base.db Grandchild.mailer',
});

migrates('writes a constructor where only properties are taken from the base', {
  on: MODERN_INVERSIFY,
  source: `
    @injectable()
    export class Base {
      @inject(Db) db!: Db;
    }

    @injectable()
    @injectFromBase({ extendConstructorArguments: false, extendProperties: true })
    export class Child extends Base {}`,
  prints: 'Child#3 {db: Db#2}',
  converts: 'Base.db',
});

migrates('follows @injectFromHierarchy, where the farthest ancestor wins', {
  on: MODERN_INVERSIFY,
  source: `
    @injectable()
    abstract class Top {
      @inject(Db) db!: Db;
    }

    @injectable()
    abstract class Middle extends Top {
      @inject(Clock) clock!: Clock;
    }

    @injectable()
    @injectFromHierarchy()
    export class Bottom extends Middle {}`,
  prints: ['clock: Clock#', 'db: Db#'],
  converts: 'Top.db Middle.clock',
});

migrates('adds to a base whose parameter is @unmanaged', {
  on: INVERSIFY,
  source: `
    @injectable()
    abstract class Command {
      constructor(@unmanaged() readonly id: string) {}
    }

    @injectable()
    export class Save extends Command {
      @inject(Db) db!: Db;

      constructor() {
        super('save');
      }
    }`,
  prints: "id: 'save'",
  converts: 'Save.db',
});

migrates('puts an injected parameter where @unmanaged cannot shift it', {
  on: 'inversify6',
  source: `
    @injectable()
    export class Command {
      @inject(Db) db!: Db;

      constructor(@unmanaged() readonly id: string = 'none') {}
    }

    @injectable()
    export class Save extends Command {
      constructor() {
        super('save');
      }
    }`,
  prints: ["id: 'none'", "id: 'save'"],
  converts: 'Command.db',
});

migrates('moves below a base that has plain parameters', {
  on: ['nest11', 'inversify8', 'typedi', 'loopback'],
  source: `
    abstract class Command {
      constructor(readonly id: string) {}
    }

    @Injectable()
    export class Save extends Command {
      @Inject(Db) db!: Db;

      constructor() {
        super('save');
      }
    }`,
  converts: 'Save.db',
});

migrates('moves a field of a base that has plain parameters', {
  on: ['nest11', 'typedi', 'loopback'],
  source: `
    abstract class Command {
      @Inject(Db) db!: Db;

      constructor(readonly id: string) {}
    }

    @Injectable()
    export class Save extends Command {
      constructor(@Inject(Clock) readonly clock: Clock) {
        super('save');
      }
    }`,
  converts: 'Command.db',
});

migrates('keeps a field where a subclass passes on rest arguments', {
  on: 'nest11',
  source: `
    @Injectable()
    export class Base {
      @Inject(Db) db!: Db;
    }

    export class Child extends Base {
      ready: boolean;

      constructor(...args: ConstructorParameters<typeof Base>) {
        super(...args);
        this.ready = true;
      }
    }`,
  keeps: { 'Base.db': 'constructor-shape' },
});

migrates("keeps a field where a type is made of the constructor's parameters", {
  on: ['nest11', 'inversify6'],
  files: {
    'report.ts': `
      @Injectable()
      export class Report {
        @Inject(Mailer) mailer!: Mailer;
      }

      @Injectable()
      export class Invoice {
        @Inject(Mailer) mailer!: Mailer;
      }

      export const none: ConstructorParameters<typeof Report> = [];`,
    'arguments.ts': `
      import * as reports from './report';

      export const none: ConstructorParameters<typeof reports.Invoice> = [];`,
  },
  keeps: { 'Report.mailer': 'constructor-shape', 'Invoice.mailer': 'constructor-shape' },
});

migrates('moves a field where a type picks a parameter that stays in its place', {
  on: 'nest11',
  source: `
    @Injectable()
    export class Report {
      @Inject(Db) db!: Db;

      constructor(@Inject(Db) readonly archive: Db) {}
    }

    // Not ConstructorParameters<typeof Report> as a whole.
    export const archives: ConstructorParameters<typeof Report>[0][] = [];`,
  converts: 'Report.db',
});

migrates('reaches a subclass in another workspace package', {
  on: ['nest11', 'inversify6'],
  manifest: { workspaces: ['packages/*'] },
  links: { '@shop/core': 'packages/core' },
  files: {
    'packages/core/package.json': '{ "name": "@shop/core", "private": true, "main": "src/index" }',
    'packages/core/src/index.ts': `
      export * from './tokens';
      export * from './resource';`,
    'packages/core/src/tokens.ts': `
      export const REGION = 'region';
      export type Region = 'eu' | 'us';`,
    'packages/core/src/resource.ts': `
      import { REGION, Region } from './tokens';

      @Injectable()
      export abstract class Resource {
        @Inject(REGION) region!: Region;
      }`,
    'packages/api/package.json': '{ "name": "@shop/api", "private": true, "dependencies": { "@shop/core": "*" } }',
    'packages/api/src/carts.ts': `
      import { Resource } from '@shop/core';

      @Injectable()
      export class Carts extends Resource {
        @Inject('limit') limit!: number;
      }`,
  },
  values: { region: "'eu'", limit: '5' },
  converts: 'Resource.region Carts.limit',
  lacks: '../core',
});

migrates('keeps a field whose token a local name hides from the subclass', {
  on: 'inversify6',
  source: `
    const KEY = 'a';

    @injectable()
    export class Base {
      @inject(KEY) value!: string;
    }

    export function define() {
      const KEY = 'b';

      @injectable()
      class Child extends Base {
        constructor(@inject(KEY) readonly other: string) {
          super();
        }
      }
      return Child;
    }

    const local = new Container();
    local.bind('a').toConstantValue('a');
    local.bind('b').toConstantValue('b');
    console.log(local.resolve(define()));`,
  values: { a: "'a'" },
  prints: "other: 'b', value: 'a'",
  keeps: { 'Base.value': 'unreachable-name' },
});

migrates("does not let a subclass's type parameter capture the type of a forwarded parameter", {
  on: 'inversify6',
  source: `
    interface Item { id: number }

    @injectable()
    export class Base {
      @inject('item') item!: Item;
    }

    @injectable()
    export class Child<Item = string> extends Base {
      constructor(@inject('extra') readonly extra: Item) {
        super();
      }
    }`,
  values: { item: '{ id: 1 }', extra: "'x'" },
  keeps: { 'Base.item': 'unreachable-name' },
});

migrates('forwards to a base after statements that precede super', {
  on: 'nest11',
  source: `
    @Injectable()
    export class Base {
      @Inject(Db) db!: Db;
    }

    @Injectable()
    export class Child extends Base {
      @Inject(Clock) clock!: Clock;

      constructor() {
        console.log('before super');
        super();
      }
    }`,
  converts: 'Base.db Child.clock',
});

migrates('writes a constructor for a subclass of a base with a protected one', {
  on: 'inversify6',
  source: `
    export abstract class Base {
      protected constructor(@inject('name') readonly name: string) {}
    }

    export abstract class Middle extends Base {
      @inject(Db) db!: Db;
    }

    @injectable()
    export class Leaf extends Middle {
      constructor(@inject('name') name: string) {
        super(name);
      }
    }`,
  values: { name: "'n'" },
  converts: 'Middle.db',
});

migrates("repeats a base's default that names an earlier parameter and a private constant", {
  on: 'nest11',
  files: {
    'base.ts': `
      const SUFFIX = '.log';

      @Injectable()
      export class Base {
        constructor(@Inject('name') readonly name: string, @Optional() @Inject('file') readonly file: string = name + SUFFIX) {}
      }`,
    'child.ts': `
      import { Base } from './base';

      @Injectable()
      export class Child extends Base {
        @Inject(Db) db!: Db;
      }`,
  },
  values: { name: "'n'" },
  prints: "file: 'n.log'",
  converts: 'Child.db',
});

migrates('keeps the members of a class that a JavaScript file extends', {
  on: 'inversify6',
  files: {
    'app.ts': `
      @injectable()
      export class Orders {
        @inject(Db) db!: Db;
      }`,
    'plugin.js':
      "const { Orders } = require('./app');\nexports.Plugin = class extends Orders { constructor() { super(); } };",
    'app.spec.ts': `
      declare function require(name: string): any;
      const container = new Container({ skipBaseClassChecks: true });
      container.bind(Db).toSelf();
      console.log(container.resolve(require('./plugin').Plugin));`,
  },
  keeps: { 'Orders.db': 'unreadable-file' },
});

migrates('moves a field of a class that an interface merges with', {
  on: 'typedi',
  source: `
    export interface Orders { db: Db; extra?: number }

    @Service()
    export class Orders {
      @Inject() db!: Db;
    }`,
  converts: 'Orders.db',
});

migrates('keeps the members of classes that must fit `typeof` their base', {
  on: 'typedi',
  source: `
    @Service()
    export class Base {
      @Inject() db!: Db;
    }

    @Service()
    export class Child extends Base {
      @Inject() clock!: Clock;
    }

    export const kinds: (typeof Base)[] = [Base, Child];
    export function describe(kind: typeof Base) { return kind.name; }
    describe(Child);`,
  keeps: { 'Base.db': 'manual-construction', 'Child.clock': 'manual-construction' },
});

migrates('keeps the members of a class that a mixin from a package extends', {
  on: 'nest11',
  files: {
    'node_modules/mix/package.json': '{ "name": "mix" }',
    'node_modules/mix/index.js': 'exports.Loud = (Base) => class extends Base { constructor() { super(); } };',
    'node_modules/mix/index.d.ts': 'export declare function Loud<T>(Base: T): T;',
    'app.ts': `
      import { Loud } from 'mix';

      @Injectable()
      export class Base {
        @Inject(Db) db!: Db;
      }

      @Injectable()
      export class Child extends Loud(Base) {}`,
  },
  keeps: { 'Base.db': 'mixin' },
});

migrates("keeps the members of a class whose subclass a package's function returns", {
  on: 'nest11',
  files: {
    'node_modules/mix/package.json': '{ "name": "mix" }',
    'node_modules/mix/index.js': 'exports.Loud = (Base) => class extends Base { constructor() { super(); } };',
    'node_modules/mix/index.d.ts':
      'export declare function Loud<T extends new (...args: any[]) => object>(Base: T): T;',
    'app.ts': `
      import { Loud } from 'mix';

      @Injectable()
      export class Base {
        @Inject(Db) db!: Db;
      }
      const LoudBase = Loud(Base);

      @Injectable()
      export class Child extends LoudBase {}`,
  },
  keeps: { 'Base.db': 'mixin' },
});

migrates('moves a field of a class that extends a mixin and has a constructor', {
  on: 'nest11',
  source: `
    function Strategy(name: string) {
      abstract class Named {
        readonly name = name;
        constructor(readonly options: object) {}
      }
      return Named;
    }

    @Injectable()
    export class Jwt extends Strategy('jwt') {
      @Inject(Db) db!: Db;

      constructor() {
        super({ secret: 's' });
      }
    }`,
  converts: 'Jwt.db',
});

migrates("does not take a base's member from a parameter that a descendant never receives", {
  on: 'inversify8',
  source: `
    @injectable()
    abstract class Base {
      @inject('url') url!: string;
    }

    @injectable()
    @injectFromBase()
    export class Child extends Base {
      constructor(@inject('url') readonly mirror: string) {
        super();
      }
    }

    @injectable()
    @injectFromBase({ extendConstructorArguments: false })
    export class Grandchild extends Child {}`,
  values: { url: "'u'" },
  prints: "Grandchild#2 {url: 'u'}",
  keeps: { 'Base.url': 'inheritance' },
});

const CACHE = `
  @Injectable()
  export class Cache extends Map<string, number> {
    @Inject(Db) db!: Db;
  }`;

migrates('keeps the members of a class whose subclass passes arguments to a built-in base', {
  on: ['nest11', 'loopback'],
  source: `${CACHE}

  @Injectable()
  export class Warm extends Cache {
    constructor() {
      super([['a', 1]]);
    }
  }`,
  keeps: { 'Cache.db': 'unreadable-base' },
});

migrates('keeps the members of a class whose test passes arguments to a built-in base', {
  on: 'nest11',
  source: CACHE,
  files: { 'app.spec.ts': "import { Cache } from './app';\nconsole.log(new Cache([['a', 1]]).size);" },
  keeps: { 'Cache.db': 'unreadable-base' },
});

migrates('does not pass up a parameter that the subclass assigns to', {
  on: 'nest11',
  source: `
    abstract class Base {
      @Inject('name') name!: string;
    }

    @Injectable()
    export class Loud extends Base {
      constructor(@Inject('name') name: string) {
        name = name.toUpperCase();
        super();
        console.log(name);
      }
    }`,
  values: { name: "'low'" },
  prints: "name: 'low'",
  converts: 'Base.name',
});
