import { migrates } from '../../harness';

const tsed = (title, main, verdicts) =>
  migrates(title, { on: 'tsed', type: 'module', files: { 'main.ts': main }, ...verdicts });

const orders = (options, start) => `
  @Injectable(${options})
  class Orders {
    @Inject('url') url!: string;
  }

  export async function main() {
    ${start}
    return inject(Orders).url;
  }`;
const [REGISTER, LOAD] = ["injectable('url').value('db://');", 'await injector().load();'];

tsed('moves a field whose token is registered ahead of the start', orders('', REGISTER + LOAD), {
  converts: 'Orders.url',
});

tsed('keeps a field whose token is registered after the start', orders('', LOAD + REGISTER), {
  keeps: { 'Orders.url': 'no-constructor-form' },
});

tsed('keeps a field where the provider lists the arguments', orders('{ deps: [Db] }', REGISTER + LOAD), {
  keeps: { 'Orders.url': 'manual-construction' },
});

migrates('keeps a field of a class that another container builds', {
  on: 'tsed',
  source: `
    import { singleton } from 'tsyringe';

    @singleton()
    export class Server {
      @Inject(Db) db!: Db;
    }`,
  files: {
    'node_modules/tsyringe/package.json': '{ "name": "tsyringe", "version": "4.10.0" }',
    'node_modules/tsyringe/index.js': 'exports.singleton = () => () => {};',
    'node_modules/tsyringe/index.d.ts': 'export function singleton(): ClassDecorator;',
  },
  keeps: { 'Server.db': 'manual-construction' },
});

for (const listing of ['Object.keys(this)', '{ ...this }', 'JSON.stringify(this)'])
  migrates(`keeps a field of a class that gives ${listing}`, {
    on: 'tsed',
    source: `
      @Injectable()
      export class Features {
        @Inject(Db) db!: Db;
        beta = true;
        run(): unknown {
          return ${listing};
        }
      }`,
    keeps: { 'Features.db': 'no-constructor-form' },
  });

migrates('keeps a field whose dependency reads a variable that changes before its first use', {
  on: 'tsed',
  source: `
    let mode = 'off';

    @Injectable()
    class Flag {
      readonly value = mode;
    }

    @Injectable()
    export class Orders {
      @Inject() flag!: Flag;

      run() {
        mode = 'on';
        return this.flag.value;
      }
    }`,
  keeps: { 'Orders.flag': 'construction-order' },
});
