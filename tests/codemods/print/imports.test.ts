// A subclass in another file needs the tokens, types and decorators of the parameters that it passes on.
import { expect, test } from 'vitest';
import { layOut, migrates } from '../../harness';

const TOKENS = `
  export const TYPES = { Settings: 'settings' };
  export interface Settings {
    debug: boolean;
  }`;

const base = (imports, field = '@Inject(TYPES.Settings) settings!: Settings;') => `
  ${imports}

  @Injectable()
  export abstract class Base {
    ${field}
  }`;

const child = (imports) => `
  ${imports}

  @Injectable()
  export class Child extends Base {
    constructor(@Inject('name') readonly name: string) {
      super();
    }
  }`;

const imports = (title, { files, ...rest }) =>
  migrates(title, {
    on: 'inversify6',
    files: {
      'core/tokens.ts': TOKENS,
      'core/base.ts': base("import { type Settings, TYPES } from './tokens';"),
      'features/a/child.ts': child("import { Base } from '../../core/base';"),
      ...files,
    },
    values: { settings: '{ debug: true }', name: "'child'" },
    converts: 'Base.settings',
    ...rest,
  });

imports('imports by a path that is relative to the subclass', { contains: "from '../../core/tokens';" });

imports('writes the extension and marks types in an ES module', {
  type: 'module',
  compilerOptions: { verbatimModuleSyntax: true },
  files: {
    'core/base.ts': base("import { TYPES } from './tokens.js';\n  import type { Settings } from './tokens.js';"),
    'features/a/child.ts': child("import { Base } from '../../core/base.js';"),
  },
  contains: "from '../../core/tokens.js';",
});

imports('marks an interface as a type under isolatedModules', { compilerOptions: { isolatedModules: true } });

imports("uses the package's import map where the subclass does", {
  manifest: { imports: { '#core/*': './core/*.js' } },
  files: { 'features/a/child.ts': child("import { Base } from '#core/base';") },
  contains: "from '#core/tokens';",
});

imports('uses the tsconfig alias where the subclass does', {
  compilerOptions: { paths: { '@core/*': ['./core/*'] } },
  links: { '@core': 'core' },
  files: { 'features/a/child.ts': child("import { Base } from '@core/base';") },
  contains: "from '@core/tokens';",
});

const ALIASED = {
  manifest: { imports: { '#core': './core/index.js' } },
  compilerOptions: { paths: { '#core': ['./core/index.ts'] } },
};

imports('writes the extension in an ES module that imports only an alias', {
  ...ALIASED,
  type: 'module',
  files: {
    'core/index.ts': "export * from './base.js';",
    'core/base.ts': base("import { type Settings, TYPES } from './tokens.js';"),
    'features/a/child.ts': child("import { Base } from '#core';"),
  },
  contains: "from '../../core/tokens.js';",
});

const NX = { 'core/project.json': '{}', 'features/a/child.ts': child("import { Base } from '#core';") };

imports('does not reach past the entry of another Nx project', {
  ...ALIASED,
  files: { ...NX, 'core/index.ts': "export * from './base';" },
  converts: '',
  keeps: { 'Base.settings': 'unreachable-name' },
});

imports('imports from the entry of another Nx project', {
  ...ALIASED,
  files: { ...NX, 'core/index.ts': "export * from './base';\nexport * from './tokens';" },
  lacks: '../../core',
});

imports('extends the import of a barrel that has the names', {
  files: {
    'core/index.ts': "export * from './base';\nexport * from './tokens';",
    'features/a/child.ts': child("import { Base } from '../../core';"),
  },
  lacks: '../../core/tokens',
});

imports('does not take a value from a barrel that exports only its type', {
  files: {
    'core/index.ts': "export * from './base';\nexport type { Settings, TYPES } from './tokens';",
    'features/a/child.ts': child("import { Base } from '../../core';"),
  },
});

imports('does not take a value from `export type *`', {
  files: {
    'core/index.ts': "export * from './base';\nexport type * from './tokens';",
    'features/a/child.ts': child("import { Base } from '../../core';"),
  },
});

imports('uses the names under which the subclass imports them already', {
  files: {
    'features/a/child.ts': child(
      "import { Base } from '../../core/base';\n  import { Settings as S, TYPES as T } from '../../core/tokens';\n  export const all: [S?, object?] = [undefined, T];",
    ),
  },
  contains: '@inject(T.Settings) settings: S',
});

imports('imports a value again where the subclass has it from a barrel of types', {
  files: {
    'core/index.ts': "export type { TYPES } from './tokens';",
    'features/a/child.ts': child(
      "import { Base } from '../../core/base';\n  import { TYPES } from '../../core';\n  export type Keys = typeof TYPES;",
    ),
  },
  contains: '@inject(BaseTYPES.Settings) settings',
});

imports('uses a name that a barrel gave it', {
  files: {
    'core/index.ts': "export { TYPES as KEYS } from './tokens';",
    'features/a/child.ts': child(
      "import { Base } from '../../core/base';\n  import { KEYS } from '../../core';\n  export const all = [KEYS];",
    ),
  },
  contains: '@inject(KEYS.Settings) settings',
});

test.for([
  ['utf8', undefined],
  ['latin1', 'unreachable-name'],
])('a token with an accent in a %s file gives the reason %s', ([encoding, reason]) => {
  const files = {
    'base.ts': base('', "@Inject('café') place!: string;"),
    'child.ts': child("import { Base } from './base';"),
  };
  const workspace = layOut({ container: 'nest11', files });
  workspace.write({ 'base.ts': Buffer.from(workspace.files['base.ts'], encoding) });
  expect(workspace.plan().members.map((member) => member.reason)).toEqual([reason]);
});

imports('turns a type-only import into one that has the value', {
  files: {
    'features/a/child.ts': child(
      "import { Base } from '../../core/base';\n  import type { Settings, TYPES } from '../../core/tokens';\n  export type All = [Settings, typeof TYPES];",
    ),
  },
});

imports('renames what would clash with a name of the subclass', {
  files: {
    'features/a/child.ts': child(
      "import { Base } from '../../core/base';\n  export const TYPES = { Settings: 'name' };\n  export type Settings = number;",
    ),
  },
  prints: 'debug: true',
});

imports('does not hide a global that the subclass uses', {
  files: {
    'core/tokens.ts': 'export class Map { debug = true }',
    'core/base.ts': base("import { Map } from './tokens';", '@Inject(Map) settings!: Map;'),
    'features/a/child.ts': child("import { Base } from '../../core/base';\n  console.log(new Map([[1, 2]]).size);"),
  },
});

imports('follows a namespace import', {
  files: {
    'core/base.ts': base(
      "import * as tokens from './tokens';",
      '@Inject(tokens.TYPES.Settings) settings!: tokens.Settings;',
    ),
  },
});

imports('follows a default import', {
  files: {
    'core/tokens.ts': "export default { Settings: 'settings' };",
    'core/base.ts': base("import TYPES from './tokens';", '@Inject(TYPES.Settings) settings!: object;'),
  },
});

imports('follows an import-equals', {
  files: {
    'core/base.ts': base("import tokens = require('./tokens');", '@Inject(tokens.TYPES.Settings) settings!: object;'),
  },
});

imports('moves the path of an inline import type', {
  files: { 'core/base.ts': base('', "@Inject('settings') settings!: import('./tokens').Settings;") },
});

imports('keeps a member whose type names a whole module by a relative path', {
  files: { 'core/base.ts': base('', "@Inject('settings') settings!: Partial<typeof import('./tokens')>;") },
  converts: '',
  keeps: { 'Base.settings': 'unreachable-name' },
});

imports('leaves the import of a type that follows a token with slashes in it', {
  files: { 'core/base.ts': base("import type { Settings } from './tokens';", "@Inject('a//b') settings!: Settings;") },
  values: { 'a//b': '{ debug: true }', name: "'child'" },
});

imports('imports a symbol and an interface of the same name once', {
  compilerOptions: { isolatedModules: true },
  files: {
    'core/tokens.ts': "export const Settings = 'settings';\nexport interface Settings { debug: boolean }",
    'core/base.ts': base("import { Settings } from './tokens';", '@Inject(Settings) settings!: Settings;'),
  },
});

imports('imports an enum and a namespace that the base declares', {
  files: {
    'core/base.ts': base(
      "export enum Keys { Settings = 'settings' }\n  export namespace Config { export interface Shape { debug: boolean } }",
      "@Inject(Keys.Settings) settings!: Pick<Config.Shape, 'debug'>;",
    ),
  },
});

imports("keeps a member whose token the base's file does not export", {
  converts: '',
  keeps: { 'Base.settings': 'unreachable-name' },
  files: { 'core/base.ts': base(TOKENS.replaceAll('export ', '').trim()) },
});

imports('keeps a member whose token is a private static', {
  files: {
    'core/base.ts': base('', "private static readonly KEY = 'settings';\n    @Inject(Base.KEY) settings!: object;"),
  },
  converts: '',
  keeps: { 'Base.settings': 'unreachable-name' },
});

imports('copies a token that is computed in place', {
  files: { 'core/base.ts': base('', "@Inject(`set${'tings'}`) settings!: object;") },
});

imports('imports the decorators that the subclass lacks', {
  verbatim: ['features/a/child.ts'],
  files: {
    'core/base.ts': base('', "@inject('other') @named('x') @optional() settings?: object;"),
    'features/a/child.ts': `
      import * as di from 'inversify';
      import { Base } from '../../core/base';

      @di.injectable()
      export class Child extends Base {
        constructor(@di.inject('name') readonly name: string) {
          super();
        }
      }`,
  },
});

imports('drops the import of a decorator that is no longer written', {
  on: 'typedi',
  files: { 'core/base.ts': base('', '@Inject() settings!: Db;') },
});

migrates('does not import a class in a way that closes a cycle of modules', {
  on: ['nest11', 'inversify6'],
  files: {
    'base.ts': `
      import type { Registry } from './registry';

      @Injectable()
      export abstract class Base {
        @Inject('registry') registry!: Registry;
      }`,
    'child.ts': child("import { Base } from './base';"),
    'registry.ts': `
      import { Child } from './child';

      export class Registry {
        static known = [Child.name];
      }`,
  },
  build: ['Child'],
  values: { registry: '{}', name: "'child'" },
  converts: 'Base.registry',
});

migrates('imports a lazy token through a cycle of modules', {
  on: 'inversify6',
  files: {
    'tokens.ts': `
      import { Child } from './child';

      export const KEY = 'key';
      export const describe = () => Child.name;`,
    'base.ts': `
      import { KEY } from './tokens';

      @Injectable()
      export abstract class Base {
        @Inject(new LazyServiceIdentifier(() => KEY)) key!: string;
      }`,
    'child.ts': child("import { Base } from './base';"),
  },
  values: { key: "'k'", name: "'child'" },
  converts: 'Base.key',
});

migrates('does not load a module for its side effects that was only a type before', {
  on: 'inversify6',
  files: {
    'driver.ts': "console.log('driver loaded');\nclass Driver {}\nexport { Driver };",
    'base.ts': `
      import type { Driver } from './driver';

      @Injectable()
      export abstract class Base {
        @Inject('driver') driver!: Driver;
      }`,
    'child.ts': child("import { Base } from './base';"),
  },
  values: { driver: '{}', name: "'child'" },
  converts: 'Base.driver',
});

migrates('does not change the order in which modules load', {
  on: 'inversify6',
  files: {
    'features/child.ts': child("import './setup';\n  import { Base } from '../base';"),
    'features/setup.ts': "console.log('setup');\nexport {};",
    'a-tokens.ts': "console.log('tokens');\nexport const KEY = 'key';",
    'base.ts': base("import { KEY } from './a-tokens';", '@Inject(KEY) key!: string;'),
  },
  values: { key: "'k'", name: "'child'" },
  converts: 'Base.key',
});

migrates('marks a type that joins an import which stops being type-only', {
  on: 'nest11',
  compilerOptions: { isolatedModules: true },
  files: {
    'log.ts': `
      @Injectable()
      export class Log {}

      export interface Config {}`,
    'base.ts': `
      import { Log, type Config } from './log';

      export abstract class Base {
        @Inject(Log) log!: Log;
        @Inject('config') config!: Config;
      }`,
    'users.ts': `
      import { Base } from './base';
      import type { Log } from './log';

      @Injectable()
      export class Users extends Base {
        constructor() {
          super();
        }

        run(): Log {
          return this.log;
        }
      }`,
  },
  values: { config: '{}' },
  converts: 'Base.log Base.config',
  contains: "import { type Config, Log } from './log';",
});

migrates("keeps a member whose typeof a subclass's parameter would capture", {
  on: 'inversify6',
  source: `
    const defaults = { port: 80 };

    @Injectable()
    abstract class Base {
      @Inject('settings') settings!: typeof defaults;
    }

    @Injectable()
    export class Server extends Base {
      constructor(@Inject(Db) readonly defaults: Db) {
        super();
      }
    }`,
  values: { settings: '{ port: 1 }' },
  keeps: { 'Base.settings': 'unreachable-name' },
});

for (const entry of [{ main: 'index.js' }, { exports: { '.': './index.js' } }]) {
  migrates(`invents no path into a workspace package with ${Object.keys(entry)}`, {
    on: 'inversify6',
    manifest: { workspaces: ['core'] },
    links: { '@shop/core': 'core' },
    compilerOptions: { paths: { '@shop/core': ['./core/index.ts'] } },
    files: {
      'core/package.json': JSON.stringify({ name: '@shop/core', ...entry }),
      'core/index.ts': "export { Base } from './base';",
      'core/tokens.ts': TOKENS,
      'core/base.ts': base("import { type Settings, TYPES } from './tokens';"),
      'child.ts': child("import { Base } from '@shop/core';"),
    },
    build: ['Child'],
    values: { settings: '{ debug: true }', name: "'child'" },
    keeps: { 'Base.settings': 'unreachable-name' },
  });
}

const ENTRIES = {
  'marks as a type': "export { TYPES } from './tokens';\nexport type { Settings } from './tokens';",
  renames: "export { TYPES as CORE_TYPES, type Settings as CoreSettings } from './tokens';",
};

for (const [what, entry] of Object.entries(ENTRIES)) {
  migrates(`imports what a workspace package's entry ${what}`, {
    on: 'inversify6',
    manifest: { workspaces: ['core'] },
    links: { '@shop/core': 'core' },
    files: {
      'core/package.json': JSON.stringify({ name: '@shop/core', exports: './index.js' }),
      'core/index.ts': `export { Base } from './base';\n${entry}`,
      'core/tokens.ts': TOKENS,
      'core/base.ts': base("import { type Settings, TYPES } from './tokens';"),
      'child.ts': child("import { Base } from '@shop/core';"),
    },
    build: ['Child'],
    values: { settings: '{ debug: true }', name: "'child'" },
    converts: 'Base.settings',
  });
}

migrates("imports from a subpath that a workspace package's exports list", {
  on: 'inversify6',
  manifest: { workspaces: ['core'] },
  links: { '@shop/core': 'core' },
  files: {
    'core/package.json': JSON.stringify({
      name: '@shop/core',
      exports: { '.': './index.js', './keys': './tokens.js' },
    }),
    'core/index.ts': "export { Base } from './base';",
    'core/tokens.ts': TOKENS,
    'core/base.ts': base("import { type Settings, TYPES } from './tokens';"),
    'child.ts': child("import { Base } from '@shop/core';"),
  },
  build: ['Child'],
  values: { settings: '{ debug: true }', name: "'child'" },
  converts: 'Base.settings',
  contains: "from '@shop/core/keys'",
});
