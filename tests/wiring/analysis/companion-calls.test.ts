// A container's companion package may take a class whose constructor must stay without parameters.
import { expect, test } from 'vitest';
import { layOut } from '../../harness';

const AUTH = `
  @Injectable()
  export class Auth {
    @Inject('realm') realm!: string;
  }`;

function verdictOf(spec) {
  const [{ status, reason }] = layOut(spec).plan().members;
  return reason ?? status;
}

const DECLARATIONS = `
  import type { Type } from '@nestjs/common';
  type Plain = new () => object;
  export declare function guard(provider: Plain): void;
  export declare function guards(...providers: Plain[]): void;
  export declare const check: <T extends Plain>(provider: T) => void;
  export declare function provide(provider: Type<object>): void;
  export declare function token(provider: Plain | Function): string;
  export interface Router { use(provider: Plain): void }
  export declare class Server {
    constructor(port: number, provider?: Plain | null);
    static forRoot(options: { auth?: Plain; useClass?: Type<object> }): void;
    use(provider: Plain): void;
    mount(provider: Plain): void;
    mount(provider: new (...args: any[]) => object, injected: true): void;
  }`;

test.for([
  ['kit.guard(Auth)', 'manual-construction'],
  ['kit.guards(Date, Auth)', 'manual-construction'],
  ['kit.check(Auth)', 'manual-construction'],
  ['new kit.Server(80, Auth)', 'manual-construction'],
  ['new kit.Server(80).use(Auth)', 'manual-construction'],
  ['kit.Server.forRoot({ auth: Auth })', 'manual-construction'],
  ['(router: kit.Router) => router.use(Auth)', 'manual-construction'],
  ['kit.provide(Auth)', 'converted'],
  ['kit.token(Auth)', 'converted'],
  ['kit.Server.forRoot({ useClass: Auth })', 'converted'],
  ['new kit.Server(80).mount(Auth, true)', 'converted'],
])('%s gives %s', ([code, expected]) => {
  const files = {
    'node_modules/nestjs-kit/index.d.ts': DECLARATIONS,
    'start.ts': `import * as kit from 'nestjs-kit';\nimport { Auth } from './app';\nvoid (${code});`,
  };
  expect(verdictOf({ container: 'nest11', source: AUTH, files })).toBe(expected);
});

test('knows the auth provider of inversify-express-utils where that is not installed', () => {
  const files = {
    'start.ts': `
      import { InversifyExpressServer as Server } from 'inversify-express-utils';
      import { Auth } from './app';
      new Server(new Container(), null, null, null, Auth);`,
  };
  expect(verdictOf({ container: 'inversify6', source: AUTH, files })).toBe('manual-construction');
});

test.for([
  ['commonjs', 'converted'],
  ['module', 'manual-construction'],
])('a %s project reads the build that it loads, and gives %s', ([type, expected]) => {
  const files = {
    'node_modules/kit/package.json': '{ "exports": { "import": "./esm/index.js", "require": "./cjs/index.js" } }',
    'node_modules/kit/esm/index.js': '',
    'node_modules/kit/esm/index.d.ts': 'export declare function use(provider: new () => object): void;',
    'node_modules/kit/cjs/index.js': '',
    'node_modules/kit/cjs/index.d.ts': 'export declare function use(provider: new (...args: any[]) => object): void;',
  };
  const source = `\n  import { use } from 'kit';${AUTH}\n  use(Auth);`;
  expect(verdictOf({ container: 'nest11', type, source, files })).toBe(expected);
});
