// Dependencies whose constructors have side effects are built as often, and in the same order, as before.
import { MODERN_INVERSIFY, migrates } from '../../harness';

const logging = (name, options = '') => `
    @Injectable(${options})
    export class ${name} {
      constructor() {
        console.log('${name} built');
      }
    }
`;
const TRANSIENT = { nest: '{ scope: Scope.TRANSIENT }', typedi: '{ transient: true }' };

const overriding = (options) => `${logging('Socket', options)}
    @Injectable()
    export class Client {
      @Inject(Socket) link!: unknown;
    }

    @Injectable()
    export class OfflineClient extends Client {
      @Inject(Db) override link!: unknown;
    }`;
const BUILD = ['Socket', 'Client', 'OfflineClient'];
const mainOf = (imports) => `
  import { ${imports} } from './app';
  export async function main() {
    @Module({ providers: [${imports}, Db] })
    class App {}
    await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });
  }`;

migrates('keeps a member that is injected again, where the transient that loses is built too', {
  on: ['nest10', 'nest11'],
  source: overriding(TRANSIENT.nest),
  files: { 'main.ts': mainOf(BUILD.join(', ')) },
  keeps: { 'Client.link': 'redeclared', 'OfflineClient.link': 'redeclared' },
});

migrates('moves it where the one that loses is never resolved', {
  on: 'nest12',
  source: overriding(TRANSIENT.nest),
  files: { 'main.ts': mainOf(BUILD.join(', ')) },
  converts: 'Client.link OfflineClient.link',
});

migrates('moves it where the one that loses is built at start-up anyway', {
  on: 'nest11',
  source: overriding(''),
  converts: 'Client.link OfflineClient.link',
});

migrates("keeps a member whose parameter would take the place of a base's dropped transient", {
  on: 'nest12',
  source: `${logging('Socket', TRANSIENT.nest)}
    @Injectable()
    export class Client {
      constructor(@Inject(Socket) readonly link: unknown) {}
    }

    @Injectable()
    export class OfflineClient extends Client {
      @Inject(Db) db!: Db;

      constructor() {
        super('none');
      }
    }`,
  files: { 'main.ts': mainOf(BUILD.join(', ')) },
  keeps: { 'OfflineClient.db': 'construction-order' },
});

migrates('keeps the order in which two instances of one transient are made', {
  on: 'typedi',
  source: `
    let next = 0;

    @Injectable(${TRANSIENT.typedi})
    export class Port {
      number = ++next;
    }

    @Injectable()
    export class Server {
      @Inject(Port) admin!: Port;
      @Inject(Port) set port(value: Port) { console.log('listening on', value.number); }
      @Inject(Port) spare!: Port;
    }`,
  options: { transforms: ['field-to-constructor'] },
  converts: 'Server.admin',
  keeps: { 'Server.port': 'not-selected', 'Server.spare': 'construction-order' },
});

migrates('does not count what a class does not inherit as built', {
  on: MODERN_INVERSIFY,
  source: `${logging('Cache')}${logging('Queue')}
    @Injectable()
    export class Reader {
      @Inject(Cache) cache!: Cache;
    }

    @Injectable()
    export class Worker extends Reader {
      @Inject(Queue) queue!: Queue;
      @Inject(Reader) reader!: Reader;
    }`,
  converts: 'Worker.queue Worker.reader',
  keeps: { 'Reader.cache': 'inheritance' },
});

migrates('keeps the order for a subclass that inherits the new constructor', {
  on: MODERN_INVERSIFY,
  source: `${logging('Cache')}${logging('Queue')}
    @Injectable()
    export class Job {
      @Inject('name') set input(value: unknown) { console.log(typeof value); }
      @Inject(Cache) cache!: Cache;
    }

    @Injectable()
    @injectFromBase()
    export class QueuedJob extends Job {
      @Inject(Queue) override set input(value: unknown) { console.log(typeof value); }
    }`,
  values: { name: "'job'" },
  options: { transforms: ['field-to-constructor'] },
  keeps: { 'Job.input': 'not-selected', 'Job.cache': 'construction-order', 'QueuedJob.input': 'not-selected' },
});

const preparing = (reads, prepares, shared = '') => `
    ${shared}
    @Injectable()
    export class Pool {
      url: unknown;

      constructor(@Inject('options') options: { url?: string }) {
        ${reads};
      }
    }

    @Injectable()
    export class App {
      @Inject(Pool) pool!: Pool;
      url: unknown;

      constructor(@Inject('options') options: { url?: string }) {
        ${prepares};
      }
    }`;
const SETTINGS = "const settings = { url: 'default' };";
const SHARED_STATE = {
  'a shared object': ['this.url = settings.url', "settings.url = 'prod'", SETTINGS],
  'a shared object, the other way round': ["settings.url = 'prod'", 'this.url = settings.url', SETTINGS],
  'a variable behind two functions': [
    'this.url = read()',
    'configure()',
    "let url = 'default'; const read = () => url; function configure() { url = 'prod'; }",
  ],
  'a static member': ['this.url = Config.url', "Config.url = 'prod'", "class Config { static url = 'default'; }"],
  'an injected object': ['this.url = options.url', "options.url = 'prod'"],
  'the environment': [
    'this.url = process.env.POOL_URL; ',
    "process.env.POOL_URL = 'prod'",
    'declare const process: any; delete process.env.POOL_URL;',
  ],
};

for (const [what, [reads, prepares, shared]] of Object.entries(SHARED_STATE)) {
  migrates(`keeps a field where one constructor changes what the other reads: ${what}`, {
    on: ['inversify7', 'typedi'],
    source: preparing(reads, prepares, shared),
    values: { options: '{}' },
    keeps: { 'App.pool': 'construction-order' },
  });
}

migrates('moves it where they touch different things', {
  on: ['inversify7', 'typedi'],
  source: preparing('this.url = settings.url', 'started.push(1)', `${SETTINGS} const started: number[] = [];`),
  values: { options: '{}' },
  converts: 'App.pool',
});

migrates('keeps a field whose provider the constructor registers', {
  on: 'typedi',
  source: `
    @Injectable()
    export class App {
      @Inject('url') url!: string;

      constructor() {
        Container.set('url', 'db://');
      }
    }`,
  keeps: { 'App.url': 'construction-order' },
});

migrates('keeps a field whose factory has side effects, as the constructor does', {
  on: MODERN_INVERSIFY,
  source: `
    @Injectable()
    export class App {
      @Inject('db') db!: string;
      @Inject('name') name!: string;

      constructor() {
        console.log('start');
      }
    }`,
  files: {
    'main.ts': `
      import { App } from './app';
      export function main() {
        const container = new Container();
        container.bind(App).toSelf();
        container.bind('name').toDynamicValue(() => 'app');
        container.bind('db').toDynamicValue(() => {
          console.log('connect');
          return 'db';
        });
        return container.get(App);
      }`,
  },
  converts: 'App.name',
  keeps: { 'App.db': 'construction-order' },
});

migrates('keeps the order of a dependency that prepares state and one that reads it', {
  on: ['inversify6', 'inversify7'],
  source: `
    const settings = { url: 'default' };

    @Injectable()
    export class Loader {
      constructor() {
        settings.url = 'prod';
      }
    }

    @Injectable()
    export class Pool {
      url = settings.url;
    }

    @Injectable()
    export class App {
      @Optional() @Inject(Loader) loader?: Loader;
      @Inject(Pool) pool!: Pool;
    }`,
  prints: "url: 'prod'",
  converts: 'App.loader App.pool',
  contains: 'loader: Loader | undefined',
});

/** The setter stays, so `spare` would be resolved ahead of it. */
const swapping = (first, second) => ({
  on: MODERN_INVERSIFY,
  source: `
    @Injectable()
    export class Server {
      @Inject('first') set port(value: unknown) { console.log('listening on', value); }
      @Inject('second') spare!: unknown;
    }`,
  files: {
    'main.ts': `
      import 'reflect-metadata';
      import { Server } from './app';

      let next = 0;
      const settings = { port: 80 };

      @Injectable()
      class Probe {
        port = settings.port;
      }

      @Injectable()
      class Relay {
        constructor(@Inject('inner') readonly inner: number) {}
      }

      export function main() {
        const container = new Container();
        container.bind('first').${first};
        container.bind('second').${second};
        container.bind('inner').toDynamicValue(() => ++next);
        container.bind(Server).toSelf();
        return container.get(Server);
      }`,
  },
  options: { transforms: ['field-to-constructor'] },
});
const COUNTING = 'toDynamicValue(() => ++next)';

for (const [what, providers] of Object.entries({
  'two factories count': [COUNTING, COUNTING],
  'a factory prepares what a constructor reads': ['toDynamicValue(() => (settings.port = 443))', 'to(Probe)'],
  'one factory lies behind a class': [COUNTING, 'to(Relay)'],
  'one factory lies behind an alias': [COUNTING, "toService('inner')"],
})) {
  migrates(`keeps the order where ${what}`, {
    ...swapping(...providers),
    keeps: { 'Server.port': 'not-selected', 'Server.spare': 'construction-order' },
  });
}

migrates('swaps factories that touch different things', {
  ...swapping(COUNTING, 'toDynamicValue(() => settings.port)'),
  converts: 'Server.spare',
  keeps: { 'Server.port': 'not-selected' },
});

const jobs = (setter) => ({
  on: 'typedi',
  source: `${logging('Cache')}${logging('Queue')}
    @Injectable()
    export class Job {
      seen: unknown[] = [];
      @Inject(Cache) set cache(value: unknown) { ${setter}; }
    }

    @Injectable()
    export class Import extends Job {
      @Inject(Queue) set queue(value: unknown) { this.seen = [value]; }
    }

    @Injectable()
    export class Report extends Job {
      @Inject(Import) source!: unknown;
    }`,
  options: { transforms: ['field-to-constructor'] },
});
const UNSELECTED = { 'Job.cache': 'not-selected', 'Import.queue': 'not-selected' };

migrates("knows that a dependency's inherited members are built ahead of its own", {
  ...jobs('this.seen = [value]'),
  converts: 'Report.source',
  keeps: UNSELECTED,
});

migrates('keeps a dependency with a side effect behind a setter that has one too', {
  ...jobs('console.log(typeof value)'),
  keeps: { ...UNSELECTED, 'Report.source': 'construction-order' },
});

migrates("minds a parameter whose token a subclass's subclass loses", {
  on: 'typedi',
  source: `
    @Service() class First { constructor() { console.log('first'); } }
    @Service() class Second { constructor() { console.log('second'); } }

    @Service()
    class Base {
      @Inject(() => First) first!: any;
      @Inject() second!: Second;
      constructor(@Inject(() => First) readonly early: any) {}
    }

    @Service() class Middle extends Base {}
    @Service() export class Leaf extends Middle {}`,
  keeps: { 'Base.first': 'inheritance', 'Base.second': 'inheritance' },
});

migrates("resolves a parent's members ahead of a grandparent's that it does not pass on", {
  on: MODERN_INVERSIFY,
  source: `${logging('Near')}${logging('Far')}
    @Injectable()
    abstract class Top {
      @Inject(Far) far!: unknown;
    }

    @Injectable()
    abstract class Middle extends Top {
      @Inject(Near) near!: unknown;
      @Inject(Far) other!: unknown;
    }

    @injectFromHierarchy()
    @Injectable()
    export class Leaf extends Middle {}`,
  files: {
    'main.ts': `
      import { Far, Leaf, Near } from './app';
      export function main() {
        const container = new Container({ defaultScope: 'Singleton' });
        container.bind(Near).toSelf();
        container.bind(Far).toSelf();
        container.bind(Leaf).toSelf();
        return container.get(Leaf);
      }`,
  },
  converts: 'Middle.near Middle.other Top.far',
});
