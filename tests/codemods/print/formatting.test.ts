// The exact text that a migration leaves. These programs are not run.
import * as prettier from 'prettier';
import { expect, test } from 'vitest';
import { layOut } from '../../harness';
import { dedent } from '../../harness/program';

const HEAD =
  "import { Inject, Injectable, Optional } from '@nestjs/common';\nimport { Clock, Db, Mailer } from './services';\n\n";

function migrated(text, { files, options, head = HEAD } = {}) {
  const workspace = layOut({
    container: 'nest11',
    files: { ...files, 'app.ts': head + text, 'main.ts': '' },
    verbatim: ['app.ts'],
  });
  workspace.apply(workspace.plan(options));
  return workspace.files['app.ts'];
}

function writes(title, before, after, rest) {
  test(title, () => expect(migrated(dedent(before), rest).replace(/^[^]*?\n\n/, '')).toBe(dedent(after)));
  test.for(['\r\n', '\r'])(`${title}, with line ending %j`, (ending) => {
    const saved = (text) => text.replaceAll('\n', ending);
    const head = saved(rest?.head ?? HEAD);
    expect(migrated(saved(dedent(before)), { ...rest, head })).toBe(saved(migrated(dedent(before), rest)));
  });
}

writes(
  'puts the constructor after the fields, without leaving blank lines behind',
  `
  @Injectable()
  export class Orders {
    @Inject(Db)
    private db!: Db;

    private count = 0;

    @Inject(Clock)
    private clock!: Clock;

    list() {}
  }`,
  `
  @Injectable()
  export class Orders {
    private count = 0;

    constructor(
      @Inject(Db) private readonly db: Db,
      @Inject(Clock) private readonly clock: Clock,
    ) {}

    list() {}
  }`,
  { files: { '.prettierrc': '{}' } },
);

writes(
  'takes doc comments and trailing comments along, and leaves a section comment',
  `
  @Injectable()
  export class Orders {
    // ---- State ----

    /**
     * Where orders live.
     */
    @Inject(Db) private db!: Db;
    @Inject(Clock) private clock!: Clock; // UTC
    private count = 0;

    /** Lists them. */
    list() {}
  }`,
  `
  @Injectable()
  export class Orders {
    // ---- State ----

    private count = 0;

    constructor(
      /**
       * Where orders live.
       */
      @Inject(Db) private readonly db: Db,
      @Inject(Clock) private readonly clock: Clock, // UTC
    ) {}

    /** Lists them. */
    list() {}
  }`,
  { files: { '.prettierrc': '{}' } },
);

writes(
  'follows the indentation and the commas of a parameter list that is there',
  `
  @Injectable()
  export class Orders {
      @Inject(Db) private db!: Db;

      constructor(
          private readonly clock: Clock,
      ) { }
  }`,
  `
  @Injectable()
  export class Orders {
      constructor(
          private readonly clock: Clock,
          @Inject(Db) private readonly db: Db,
      ) { }
  }`,
);

writes(
  'follows braces on their own line',
  `
  @Injectable()
  export class Base
  {
      @Inject(Db) protected db!: Db;

      list()
      {
          return [];
      }
  }

  @Injectable()
  export class Child extends Base
  {
      constructor(readonly clock: Clock)
      {
          super();
      }
  }`,
  `
  @Injectable()
  export class Base
  {
      constructor(@Inject(Db) protected readonly db: Db) {}

      list()
      {
          return [];
      }
  }

  @Injectable()
  export class Child extends Base
  {
      constructor(
          @Inject(Clock) readonly clock: Clock,
          @Inject(Db) db: Db
      )
      {
          super(db);
      }
  }`,
);

writes(
  'assigns fields in the body, after super and before the code that is there',
  `
  @Injectable()
  export class Orders extends Error {
    /** Where orders live. */
    @Inject(Db)
    private db!: Db;
    @Optional() @Inject('page') page: number = 10;

    constructor() {
      super('x');
      // Start empty.
      this.name = '';
    }
  }`,
  `
  @Injectable()
  export class Orders extends Error {
    /** Where orders live. */
    private readonly db: Db;
    readonly page: number;

    constructor(@Inject(Db) db: Db, @Optional() @Inject('page') page: number = 10) {
      super('x');
      this.db = db;
      this.page = page;
      // Start empty.
      this.name = '';
    }
  }`,
  { options: { style: 'assign' } },
);

writes(
  'leaves out semicolons where the file does',
  `
  @Injectable()
  export class Orders {
    @Inject(Db) private db!: Db
    count = 0
  }`,
  `
  @Injectable()
  export class Orders {
    private readonly db: Db
    count = 0

    constructor(@Inject(Db) db: Db) {
      this.db = db
    }
  }`,
  { options: { style: 'assign' }, head: HEAD.replaceAll(';', '') },
);

writes(
  'breaks a line at the width that EditorConfig sets',
  '@Injectable()\nexport class Orders {\n\t@Inject(Db) private database!: Db;\n}\n',
  '@Injectable()\nexport class Orders {\n\tconstructor(\n\t\t@Inject(Db) private readonly database: Db\n\t) {}\n}\n',
  { files: { '.editorconfig': 'root = true\n[*.{ts,tsx}]\nindent_style = tab\nmax_line_length = 50\n' } },
);

writes(
  'gives the decorator of a type over several lines a line of its own',
  `
  @Injectable()
  export class Orders {
    @Inject('options') options!: {
      retries: number;
    };
  }`,
  `
  @Injectable()
  export class Orders {
    constructor(
      @Inject('options')
      readonly options: {
        retries: number;
      },
    ) {}
  }`,
  { files: { '.prettierrc': '{}' } },
);

writes(
  'gives each decorator of a long parameter a line of its own',
  `
  @Injectable()
  export class Orders {
    @Optional() @Inject('ORDER_ARCHIVE_DATABASE') private archiveDatabase?: Db;
  }`,
  `
  @Injectable()
  export class Orders {
    constructor(
      @Optional()
      @Inject('ORDER_ARCHIVE_DATABASE')
      private readonly archiveDatabase?: Db,
    ) {}
  }`,
  { files: { '.prettierrc': '{}' } },
);

writes(
  'writes public where the class does',
  `
  @Injectable()
  export class Orders {
    @Inject(Db) public db!: Db;
  }`,
  `
  @Injectable()
  export class Orders {
    constructor(@Inject(Db) public readonly db: Db) {}
  }`,
);

writes(
  'leaves a member that was commented out where it is',
  `
  @Injectable()
  export class Orders {
    // @Inject(Mailer)
    // private mailer!: Mailer;
    // Where orders live;
    // @Optional()
    @Inject(Db) db!: Db;
  }`,
  `
  @Injectable()
  export class Orders {
    // @Inject(Mailer)
    // private mailer!: Mailer;
    constructor(
      // Where orders live;
      // @Optional()
      @Inject(Db) readonly db: Db
    ) {}
  }`,
);

writes(
  'takes a compiler directive along across other comments, and leaves a member in a block comment',
  `
  @Injectable()
  export class Orders {
    /* @Inject(Mailer) private mailer!: Mailer; */
    @Inject(Db) db!: Db;
    // @ts-ignore

    // private old!: Clock;
    @Inject(Clock) private clock!: Clock;
  }`,
  `
  @Injectable()
  export class Orders {
    /* @Inject(Mailer) private mailer!: Mailer; */

    constructor(
      @Inject(Db) readonly db: Db,
      // @ts-ignore
      // private old!: Clock;
      @Inject(Clock) private readonly clock: Clock
    ) {}
  }`,
);

writes(
  'fills lists that hold only a comment',
  `
  @Injectable()
  export class Base {
    @Inject(Db) db!: Db; // the store
    constructor(/* none */) {}
  }

  @Injectable()
  export class Child extends Base {
    constructor() {
      super(
        // none
      );
    }
  }`,
  `
  @Injectable()
  export class Base {
    constructor(
      @Inject(Db) readonly db: Db // the store
      /* none */
    ) {}
  }

  @Injectable()
  export class Child extends Base {
    constructor(@Inject(Db) db: Db) {
      super(
        db
        // none
      );
    }
  }`,
);

writes(
  'restates a union with a line for each part in that form',
  `
  @Injectable()
  export class Base {
    @Inject('mode') mode!:
      | 'fast'
      | 'safe';
  }

  @Injectable()
  export class Child extends Base {
    constructor() {
      super();
    }
  }`,
  `
  @Injectable()
  export class Base {
    constructor(
      @Inject('mode') readonly mode:
        | 'fast'
        | 'safe'
    ) {}
  }

  @Injectable()
  export class Child extends Base {
    constructor(
      @Inject('mode') mode:
        | 'fast'
        | 'safe'
    ) {
      super(mode);
    }
  }`,
);

test('removes a decorator from an import once nothing uses it', () => {
  const head = "import {\n  Inject,\n  Injectable,\n} from '@nestjs/common';\nimport { Db } from './services';\n\n";
  expect(migrated('@Injectable()\nexport class Orders {\n  @Inject() db!: Db;\n}\n', { head })).toBe(
    `${head.replace('  Inject,\n', '')}@Injectable()\nexport class Orders {\n  constructor(readonly db: Db) {}\n}\n`,
  );
});

test('removes an import whose name is left only in a comment', () => {
  const head = "import { Inject, Injectable } from '@nestjs/common';\nimport { Db } from './services';\n\n";
  const text = migrated("@Injectable()\nexport class Orders {\n  // Don't Inject a pool.\n  @Inject() db!: Db;\n}\n", {
    head,
  });
  expect(text).toContain("import { Injectable } from '@nestjs/common';");
  expect(text).toContain("// Don't Inject a pool.");
});

const PROGRAMS = {
  'one short field': '@Injectable() export class A { @Inject(Db) private db!: Db; }',
  'one long field':
    "@Injectable() export class A { @Inject('ORDER_REPOSITORY_TOKEN')\nprivate orderRepositoryForReports!: Db; }",
  'two fields and a method': '@Injectable() export class A { @Inject() db!: Db; @Inject() clock!: Clock;\n\nrun() {} }',
  'a constructor that is there':
    '@Injectable() export class A { @Inject(Db) db!: Db;\n\nconstructor(clock: Clock) { console.log(clock); } }',
  'a default':
    "@Injectable() export class A { @Optional() @Inject('hosts') hosts: string[] = ['a', 'b']; @Inject(Db) db!: Db; }",
  'a long super call': `@Injectable() export class A { ${['primaryDatabase', 'secondaryDatabase', 'archiveDatabase', 'reportingDatabase', 'fallbackDatabase'].map((name) => `@Inject(Db) ${name}!: Db;`).join('')} }

    @Injectable() export class B extends A { constructor() { super(); } }`,
  'an empty subclass':
    '@Injectable() export class A { @Inject(Db) db!: Db; }\n\n@Injectable() export class B extends A { @Inject(Mailer) mailer!: Mailer; }',
};

const CONFIGS = [
  { '.prettierrc': '{ "singleQuote": true }' },
  { '.prettierrc.yaml': 'useTabs: true\nsemi: false\ntrailingComma: es5\nprintWidth: 100\n' },
  { 'prettier.config.js': 'module.exports = { tabWidth: 4, printWidth: 90, trailingComma: "none" };' },
  { '.prettierrc.json': '{ "overrides": [{ "files": "*.ts", "options": { "printWidth": 140 } }] }' },
];

for (const files of CONFIGS) {
  test.for(['property', 'assign'])(
    `leaves nothing for Prettier to do with ${Object.keys(files)}, as %s`,
    async (style) => {
      const filepath = layOut({ container: 'nest11', files }).pathOf('app.ts');
      const config = { ...(await prettier.resolveConfig(filepath)), filepath };
      for (const [name, text] of Object.entries(PROGRAMS)) {
        const before = await prettier.format(HEAD + text, config);
        const after = migrated(before, { files, head: '', options: { style } });
        expect(after, name).not.toBe(before);
        expect.soft(after, name).toBe(await prettier.format(after, config));
      }
    },
  );
}

test.for([
  ['2.8.8', '\n'],
  ['3.6.2', ',\n'],
])('ends a wrapped parameter list as Prettier %s does by default', ([version, ending]) => {
  const files = {
    '.prettierrc': '{}',
    'node_modules/prettier/package.json': JSON.stringify({ name: 'prettier', version }),
  };
  const text = '@Injectable()\nexport class Orders {\n  @Inject() db!: Db;\n  @Inject() clock!: Clock;\n}\n';
  expect(migrated(text, { files })).toContain(`readonly clock: Clock${ending}  ) {}`);
});

const QUEUE = "import { Injectable } from '@nestjs/common';\n\n@Injectable()\nexport class Queue {}\n";
const NOISY = "console.log('loaded');\n";

test.for([
  ['at its place where it only declares a class', QUEUE, NOISY, 'queue root zone'],
  ['at its place where the modules that it passes only declare', QUEUE + NOISY, '', 'base queue zone'],
  ['at its place where an import above has loaded it', QUEUE + NOISY, NOISY, 'base queue zone'],
  ['last where both run code', QUEUE + NOISY, NOISY, 'root zone queue'],
  ['last where it would pass a set-up', QUEUE, "import 'reflect-metadata';\n", 'root zone queue'],
])('puts a new import of a sorted list %s', ([, queue, zone, order]) => {
  const base = order.includes('base') ? 'base' : 'root';
  const files = {
    'queue.ts': queue,
    'zone.ts': `${zone}export const ZONE = 'UTC';\n`,
    [`${base}.ts`]: `import { Inject, Injectable } from '@nestjs/common';\nimport { Queue } from './queue';\n\n@Injectable()\nexport class Base {\n  @Inject() queue!: Queue;\n}\n`,
  };
  const head = `import { Injectable } from '@nestjs/common';\nimport { Base } from './${base}';\nimport { ZONE } from './zone';\n\n`;
  const text =
    '@Injectable()\nexport class Job extends Base {\n  constructor() {\n    super();\n    console.log(ZONE);\n  }\n}\n';
  expect(migrated(text, { files, head }).match(/(?<=from '\.\/)\w+/g)).toEqual(order.split(' '));
});

test.for([
  ['', ''],
  ['// @ts-nocheck\n', '/** A job. */\n'],
  ["// Jobs.\n\n'use strict';\n\n", ''],
])('puts the first import of a file below %j and a blank line after it', ([heading, comment]) => {
  const files = {
    'base.ts': `${HEAD}@Injectable()\nexport abstract class Base {\n  @Inject() db!: Db;\n}\n`,
  };
  const job = `${comment}export class Job extends require('./base').Base {\n  constructor() {\n    super();\n  }\n}\n`;
  expect(migrated(job, { files, head: heading })).toContain(
    `${heading}import { Db } from './services';\n\n${comment}export`,
  );
});

test('keeps sorted names sorted where one takes the place of another', () => {
  const head = "import { Inject, OnModuleInit } from '@nestjs/common';\nimport { Db } from './services';\n\n";
  const text = 'export abstract class Job implements OnModuleInit {\n  @Inject() db!: Db;\n\n  onModuleInit() {}\n}\n';
  expect(migrated(text, { head })).toContain("import { Injectable, OnModuleInit } from '@nestjs/common';");
});
