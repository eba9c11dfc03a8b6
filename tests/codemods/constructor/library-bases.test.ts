// Classes that extend a class from a package. The package is built here, as its authors' compiler would build it.
import ts from 'typescript';
import { migrates } from '../../harness';

const IMPORTS = {
  nest11: "import { Inject as inject, Injectable as injectable } from '@nestjs/common';",
  inversify6: "import { inject, injectable } from 'inversify';",
};

const WIDGET = `
  export const THEME = 'theme';
  export interface Theme { dark: boolean }

  @injectable()
  export class Widget {
    @inject('locale') protected readonly locale!: string;
    constructor(@inject(THEME) protected readonly theme: Theme) {}
  }

  @injectable()
  export class Panel extends Widget {}

  @injectable()
  export class Plain {
    @inject('locale') protected readonly locale!: string;
  }`;

function library(container, { source = WIDGET, ships = [], target = 'ES2022', edit = (script) => script } = {}) {
  const text = `${IMPORTS[container]}\n${source}`;
  const compilerOptions = { target, module: 'commonjs', experimentalDecorators: true, emitDecoratorMetadata: true };
  const options = { compilerOptions: { ...compilerOptions, useDefineForClassFields: false } };
  return {
    'node_modules/kit/package.json': '{ "name": "kit", "main": "lib/index.js", "types": "lib/index.d.ts" }',
    'node_modules/kit/lib/index.js': edit(ts.transpileModule(text, options).outputText),
    'node_modules/kit/lib/index.d.ts': ts.transpileDeclaration(text, options).outputText,
    ...(ships.includes('sources') && { 'node_modules/kit/src/index.ts': text }),
  };
}

const editor = (base) => `
  import { ${base} } from 'kit';

  @Injectable()
  export class Editor extends ${base} {
    @Inject(Db) db!: Db;
  }`;

const values = { theme: '{ dark: true }', locale: "'en'" };

for (const on of ['nest11', 'inversify6']) {
  migrates("repeats a base's parameters with the tokens of its compiled decorators", {
    on,
    files: { ...library(on), 'app.ts': editor('Widget') },
    values,
    prints: 'dark: true',
    converts: 'Editor.db',
    contains: '(THEME) theme: Theme',
  });

  migrates('looks past a base that has no constructor', {
    on,
    files: { ...library(on), 'app.ts': editor('Panel') },
    values,
    converts: 'Editor.db',
  });
}

const on = 'inversify6';

migrates('reads the sources that a package ships', {
  on,
  files: { ...library(on, { ships: ['sources'] }), 'app.ts': editor('Widget') },
  values,
  converts: 'Editor.db',
});

migrates('extends a base that takes no parameters', {
  on,
  files: { ...library(on), 'app.ts': editor('Plain') },
  values,
  converts: 'Editor.db',
  contains: 'super();',
});

migrates('keeps a field that the library injects too', {
  on,
  files: {
    ...library(on),
    'app.ts': `
      import { Plain } from 'kit';

      @injectable()
      export class Editor extends Plain {
        @inject('dialect') protected override readonly locale!: string;
      }`,
  },
  values: { ...values, dialect: "'en-GB'" },
  prints: 'en-GB',
  keeps: { 'Editor.locale': 'redeclared' },
});

migrates('keeps a field where the token of the base is not exported', {
  on,
  files: {
    ...library(on, { source: WIDGET.replace("export const THEME = 'theme'", "const THEME = ['theme'][0]") }),
    'app.ts': editor('Widget'),
  },
  values,
  keeps: { 'Editor.db': 'unreachable-name' },
});

migrates('keeps a field where the tokens of the base cannot be read', {
  on,
  files: {
    ...library(on, {
      edit: (script) => `new Function('exports', 'require', ${JSON.stringify(script)})(exports, require);`,
    }),
    'app.ts': editor('Widget'),
  },
  values,
  keeps: { 'Editor.db': 'unreadable-base' },
});

migrates('reads decorators under the helper names of a bundler', {
  on,
  files: {
    ...library(on, {
      edit: (script) => script.replaceAll('__decorate', '_ts_decorate').replaceAll('__param', '_ts_param'),
    }),
    'app.ts': editor('Widget'),
  },
  values,
  converts: 'Editor.db',
});

migrates('adds to a constructor that calls its base with fixed arguments', {
  on,
  files: {
    ...library(on),
    'app.ts': `
      import { Widget } from 'kit';

      @injectable()
      export class Editor extends Widget {
        @inject(Db) db!: Db;

        constructor(@inject('locale') locale: string) {
          super({ dark: locale === 'en' });
        }
      }`,
  },
  values,
  converts: 'Editor.db',
});

migrates("keeps a field that a library's method reads for the constructor", {
  on,
  files: {
    ...library(on, {
      source: `
        @injectable()
        export abstract class View {
          protected abstract title(): string;
          protected render(): string { return this.title(); }
        }`,
    }),
    'app.ts': `
      import { View } from 'kit';

      @injectable()
      export class Editor extends View {
        @inject(Db) db!: Db;
        html = this.render();

        protected title() {
          return this.db?.kind ?? 'loading';
        }
      }`,
  },
  prints: 'loading',
  keeps: { 'Editor.db': 'read-before-injection' },
});

migrates('keeps the members of a class that a library builds with new', {
  on,
  files: {
    ...library(on, { source: 'export function mount<T>(view: new () => T): T { return new view(); }' }),
    'app.ts': `
      import { mount } from 'kit';

      @injectable()
      export class Editor {
        @inject(Db) db!: Db;
      }

      console.log(mount(Editor));`,
  },
  keeps: { 'Editor.db': 'manual-construction' },
});

migrates("extends the container's own base classes", {
  on: 'nest11',
  source: `
    import { ConsoleLogger } from '@nestjs/common';
    import { BaseExceptionFilter } from '@nestjs/core';

    @Injectable()
    export class AuditLogger extends ConsoleLogger {
      @Inject(Db) db!: Db;

      constructor() {
        super('audit');
      }

      run() {
        return [this.db, this.context];
      }
    }

    @Injectable()
    export class Filter extends BaseExceptionFilter {
      @Inject(Db) db!: Db;

      run() {
        return [this.db, this.applicationRef, typeof this.httpAdapterHost];
      }
    }`,
  converts: 'AuditLogger.db Filter.db',
});

for (const names of ['Widget', 'Widget, type Theme'])
  migrates(`takes names from the entry of a container's companion package, beside ${names}`, {
    on: 'nest11',
    files: {
      ...Object.fromEntries(
        Object.entries(library('nest11')).map(([file, text]) => [
          file.replace('kit', '@nestjs/kit').replace('index.', 'widget.'),
          text.replace('"kit"', '"@nestjs/kit"'),
        ]),
      ),
      'node_modules/@nestjs/kit/lib/index.js': "Object.assign(exports, require('./widget'));",
      'node_modules/@nestjs/kit/lib/index.d.ts': "export * from './widget';",
    },
    source: `
      import { ${names} } from '@nestjs/kit';

      @Injectable()
      export class Editor extends Widget {
        @Inject(Db) db!: Db;
      }`,
    values: { theme: '{ dark: true }', locale: "'en'" },
    converts: 'Editor.db',
    lacks: ['kit/lib', ' as '],
  });

migrates('does not import a package that only the base class can reach', {
  on: 'nest11',
  files: {
    ...library('nest11', {
      source: `
        import { THEME } from 'themes';
        @injectable()
        export class Widget {
          constructor(@inject(THEME) protected readonly theme: object) {}
        }`,
    }),
    'node_modules/kit/node_modules/themes/package.json': '{ "name": "themes" }',
    'node_modules/kit/node_modules/themes/index.js': "exports.THEME = 'theme';",
    'node_modules/kit/node_modules/themes/index.d.ts': 'export const THEME: string;',
  },
  source: editor('Widget'),
  values: { theme: '{}' },
  keeps: { 'Editor.db': 'unreachable-name' },
});

migrates('does not import a workspace package that the subclass does not depend on', {
  on: 'nest11',
  manifest: { workspaces: ['core', 'themes'] },
  links: { core: 'core', '../core/node_modules/themes': 'themes' },
  files: {
    'themes/package.json': '{ "name": "themes" }',
    'themes/index.ts': "export const THEME = 'theme';",
    'core/package.json': '{ "name": "core", "dependencies": { "themes": "*" } }',
    'core/index.ts': `
      import { THEME } from 'themes';
      export abstract class Widget {
        @Inject(THEME) theme!: object;
      }`,
  },
  source: `
    import { Widget } from 'core';

    @Injectable()
    export class Editor extends Widget {
      constructor(readonly db: Db) {
        super();
      }
    }`,
  values: { theme: '{}' },
  keeps: { 'Widget.theme': 'unreachable-name' },
});

migrates("writes a base's short object type on one line", {
  on: 'nest11',
  files: library('nest11', {
    source: `
      @injectable()
      export class Widget {
        constructor(@inject('theme') protected readonly theme: { dark: boolean; size: number }) {}
      }`,
  }),
  source: editor('Widget'),
  values: { theme: '{}' },
  converts: 'Editor.db',
  contains: 'theme: { dark: boolean; size: number }',
});
