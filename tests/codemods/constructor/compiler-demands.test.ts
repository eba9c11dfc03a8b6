// Migrated code asks no more of SWC, esbuild and Babel than the old code did.
import { expect } from 'vitest';
import { migrates } from '../../harness';

const ALL = ['tsc', 'swc', 'esbuild', 'babel'];
const LOOKUPS = { transforms: ['lookup-to-constructor'] };
const DECLARED = { 'settings.d.ts': 'export interface Settings { region: string }\nexport const enum Level { low }' };
const values = { settings: "{ region: 'eu' }" };

migrates('moves the fields of a hierarchy', {
  on: 'inversify6',
  under: ALL,
  source: `
    @Injectable()
    export class Job {
      @Inject(Db) protected db!: Db;
    }

    @Injectable()
    export class Cleanup extends Job {
      @Inject(Clock) private clock!: Clock;

      run() {
        return [this.db.kind, this.clock.kind];
      }
    }`,
  prints: "['db', 'clock']",
  converts: 'Job.db Cleanup.clock',
});

migrates('gives the parameter for a lookup its token', {
  on: 'nest11',
  under: ALL,
  options: LOOKUPS,
  source: `
    @Injectable()
    export class Invoices {
      constructor(@Inject(ModuleRef) private readonly ref: ModuleRef) {}

      run() {
        return this.ref.get(Db).kind;
      }
    }`,
  prints: "'db'",
  converts: 'Invoices.db',
  contains: '@Inject(Db) private readonly db: Db',
});

migrates('writes down a token that a parameter had from its base', {
  on: 'nest11',
  under: ['tsc', 'esbuild'],
  source: `
    export class Job {
      @Inject(Clock) clock!: Clock;
      constructor(@Inject(Db) readonly db: Db) {}
    }

    @Injectable()
    export class Cleanup extends Job {
      @Inject(Mailer) mailer!: Mailer;
      constructor(db: Db) {
        super(db);
      }
    }`,
  prints: 'db: Db',
  converts: 'Job.clock Cleanup.mailer',
});

const job = (imports, type) => `
  ${imports}

  export abstract class Job {
    @Inject('settings') protected settings!: ${type};
  }`;
const cleanup = (imports = '', typeArguments = '') => `
  import { Job } from './job';
  ${imports}

  @Injectable()
  export class Cleanup extends Job${typeArguments} {
    constructor(@Inject(Db) readonly db: Db) {
      super();
    }
  }`;

for (const [imports, type] of [
  ["import type { Settings } from './settings';", 'Settings'],
  ["import type { Settings } from './settings';", 'null | Settings'],
  ["import type * as settings from './settings';", 'settings.Settings'],
  ['', "import('./settings').Settings"],
])
  migrates(`imports ${type} into a subclass as a type`, {
    on: 'inversify6',
    // Babel's plugin for metadata cannot translate the other two.
    under: type.includes('.') ? 'swc' : ['swc', 'babel'],
    values,
    files: { ...DECLARED, 'job.ts': job(imports, type), 'cleanup.ts': cleanup() },
    prints: "region: 'eu'",
    converts: 'Job.settings',
    check: ({ files }) => expect(files['cleanup.ts']).toMatch(/import type .* from '.\/settings'/),
  });

migrates('marks a plain import that the subclass has used only in other types', {
  on: 'nest11',
  under: 'swc',
  values,
  files: {
    ...DECLARED,
    'job.ts': job("import type { Settings } from './settings';", 'Settings'),
    'cleanup.ts': cleanup("import { Settings } from './settings'; export type All = Settings[];"),
  },
  converts: 'Job.settings',
  lacks: 'import { Settings }',
});

migrates('leaves plain an import that the base class loads for the same type', {
  on: 'nest11',
  under: 'swc',
  values,
  files: {
    'settings.ts': 'export interface Settings { region: string }',
    'job.ts': job("import { Settings } from './settings';", 'Settings'),
    'cleanup.ts': cleanup(),
  },
  converts: 'Job.settings',
  lacks: 'import type',
});

migrates('asks an ES module for no export that is only a type', {
  on: 'nest11',
  under: 'swc',
  type: 'module',
  values,
  files: {
    'job.ts': `
      export interface Settings { region: string }

      export abstract class Job {
        @Inject('settings') protected settings!: Settings;
      }`,
    'cleanup.ts': cleanup().replace('./job', './job.js'),
  },
  converts: 'Job.settings',
  contains: ["import { Job } from './job.js';", "import type { Settings } from './job.js';"],
});

migrates('marks a type argument that is filled in', {
  on: 'nest11',
  under: 'swc',
  values,
  files: {
    ...DECLARED,
    'job.ts': job('', 'T').replace('class Job', 'class Job<T>'),
    'cleanup.ts': cleanup("import { Settings } from './settings';", '<Settings>'),
  },
  converts: 'Job.settings',
  contains: "import type { Settings } from './settings';",
});

migrates("marks a lookup's type", {
  on: 'nest11',
  under: 'swc',
  values,
  options: LOOKUPS,
  files: DECLARED,
  source: `
    import { Settings } from './settings';

    @Injectable()
    export class Invoices {
      private settings!: Settings;

      constructor(private readonly ref: ModuleRef) {}

      onModuleInit() {
        this.settings = this.ref.get('settings');
      }

      run() {
        return this.settings;
      }
    }`,
  converts: 'Invoices.settings',
  contains: "import type { Settings } from './settings';",
});

/** The constructor of `Job` has no decorator until `db` moves into it. */
const undecorated = (imports, type) => ({
  on: 'nest11',
  under: ['tsc', 'swc'],
  source: `
    ${imports}

    export abstract class Job {
      @Inject(Db) db!: Db;
      constructor(readonly given: ${type}) {}
    }

    @Injectable()
    export class Cleanup extends Job {
      constructor() {
        super(null!);
      }
    }`,
});

for (const [imports, type] of [
  ["{ Settings } from './settings'", 'Settings'],
  ["{ Settings } from './settings'", 'Settings | undefined'],
  ["{ Level } from './settings'", 'Level'],
  ["* as settings from './settings'", 'settings.Settings'],
  ["{ Report } from './report'", 'Report'],
])
  migrates(`marks the old parameter ${type} of a constructor that gains its first decorator`, {
    ...undecorated(`import ${imports};`, type),
    build: ['Cleanup'],
    files: { ...DECLARED, 'report.ts': "console.log('loaded');\nexport interface Report {}" },
    converts: 'Job.db',
    contains: `import type ${imports};`,
  });

for (const [what, files] of Object.entries({
  'that is only declared': { 'legacy.d.ts': 'export declare class Legacy {}' },
  'that is exported as a type': { 'legacy.ts': 'class Legacy {}\nexport type { Legacy };' },
}))
  migrates(`does not come to load a class ${what}`, {
    ...undecorated("import { Legacy } from './legacy';", 'Legacy'),
    files,
    keeps: { 'Job.db': 'constructor-shape' },
  });

migrates('does not come to load a cycle for a class that may be null', {
  ...undecorated("import { Audit } from './audit';", 'Audit | null'),
  files: { 'audit.ts': "import { Job } from './app';\nexport class Audit extends Job {}" },
  build: ['Cleanup'],
  keeps: { 'Job.db': 'import-cycle' },
});

migrates('keeps a field that goes by its name under one of two compilers', {
  on: 'midway4',
  under: ['tsc', 'esbuild'],
  manifest: {
    scripts: { build: 'tsc', start: 'tsx main.ts' },
    devDependencies: { typescript: '5.9.3', tsx: '4.20.0' },
  },
  values,
  source: `
    @Provide()
    export class Orders {
      @Inject() db!: Db;
      @Inject('settings') settings!: object;
    }`,
  prints: 'db: Db',
  converts: 'Orders.settings',
  keeps: { 'Orders.db': 'toolchain' },
});

migrates('leaves a bare parameter alone where tsc builds a project that shows only tsx', {
  on: ['nest11', 'inversify7'],
  manifest: { scripts: { start: 'tsx main.ts' }, devDependencies: { tsx: '4.20.0' } },
  source: `
    @Injectable()
    export class Orders {
      @Inject(Clock) clock!: Clock;
      constructor(readonly db: Db) {}
    }`,
  prints: 'db: Db',
  keeps: { 'Orders.clock': 'toolchain' },
});
