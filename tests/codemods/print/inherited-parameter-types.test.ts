// A subclass that gets a constructor restates the types of its base, which may be inferred or generic.
import { migrates } from '../../harness';

const DECLARATIONS = `
  export enum Level { Info, Debug }
  export const MINUTE = 60_000;
  export const MODE = 'fast' as const;
  export const DEFAULTS = { retry: { times: 3 } };
  export const NAMES: string[] = [];
  export class Limits { static readonly MAX = 5; }
  export namespace Keys { export const PREFIX = 'k'; }
  export class Box<T> { constructor(readonly item: T) {} }
  export class Bag<T = string> { items: T[] = []; }`;

const program = (value, parameter) => ({
  'shared.ts': DECLARATIONS,
  'base.ts': `
    import { ${DECLARATIONS.match(/(?<=^ {2}export \w+ )\w+/gm)} } from './shared';

    @Injectable()
    export class Base {
      constructor(${parameter} = ${value}) {}
    }`,
  'orders.ts': `
    import { Base } from './base';

    @Injectable()
    export class Orders extends Base {
      @Inject(Db) db!: Db;
    }`,
});
const INJECTED = "@Optional() @Inject('setting') readonly setting";

const RESTATED = {
  'Level.Info': 'Level',
  MINUTE: 'number',
  '5 * MINUTE': 'number',
  '-1': 'number',
  'MINUTE + 1': 'number',
  '`${MINUTE} ms`': 'string',
  "'a' as const": "'a'",
  MODE: 'typeof MODE',
  NAMES: 'typeof NAMES',
  'DEFAULTS.retry.times': 'typeof DEFAULTS.retry.times',
  'Limits.MAX': 'number',
  'Keys.PREFIX': 'string',
  'new Map<string, Level>()': 'Map<string, Level>',
  'new Bag()': 'Bag',
  "Number('1')": 'number',
  'new Map()': "Base['setting']",
  'new Box(1)': "Base['setting']",
  '2n * 3n': "Base['setting']",
  '[1] as const': "Base['setting']",
};

for (const [value, type] of Object.entries(RESTATED)) {
  migrates(`restates the default ${value} as ${type}`, {
    on: 'nest11',
    files: program(value, INJECTED),
    build: ['Base', 'Orders'],
    converts: 'Orders.db',
    contains: `setting: ${type} | undefined`,
  });
}

migrates('keeps a member where nothing names the type that would have to be restated', {
  on: 'nest11',
  files: program('new Map()', INJECTED.replace('readonly ', '')),
  build: ['Base', 'Orders'],
  keeps: { 'Orders.db': 'unreachable-name' },
});

for (const style of ['property', 'assign']) {
  migrates(`types the parameters of members with inferred types, in the ${style} style`, {
    on: ['nest11', 'inversify6'],
    source: `
      const make = <T>() => ({ items: [] as T[] });

      @Injectable()
      export class Base<T> {
        @Optional() @Inject('ttl') private ttl = 60 * 1000;
        @Optional() @Inject('made') private made = make<T>();
        @Optional() @Inject('names') protected names = ['a'];
      }

      @Injectable()
      export class Orders extends Base<string> {
        @Inject(Db) db!: Db;
      }`,
    options: { style },
    converts: 'Base.ttl Base.made Base.names Orders.db',
    contains: ["made?: Base<T>['made']", "Base<string>['made']", "Base<string>['names']", ' = 60 * 1000,'],
  });
}

const RECORDED = {
  'a built-in class': 'export class Base { constructor(readonly since = new Date(0)) {} }',
  'a class in a namespace': `
    export namespace Lib { export class Client {} }
    export class Base { constructor(readonly client = new Lib.Client()) {} }`,
  'an array': `
    const NONE: string[] = [];
    export class Base { constructor(readonly names = NONE) {} }`,
  'a type argument': `
    class Holder<T> { constructor(readonly item?: T) {} }
    export class Base extends Holder<string[]> {}`,
};

for (const [what, base] of Object.entries(RECORDED)) {
  migrates(`does not have the container ask for ${what} that a restated type would record`, {
    on: 'typedi',
    source: `
      ${base}

      @Injectable()
      export class Orders extends Base {
        @Inject(Db) db!: Db;
      }`,
    build: ['Orders'],
    keeps: { 'Orders.db': 'inheritance' },
  });
}

migrates("does not let a generic function's own parameter capture a type argument", {
  on: 'nest11',
  source: `
    abstract class Mapper<T> {
      @Inject('map') map!: <U>(item: T, change: (item: T) => U) => U;
    }

    @Injectable()
    export class Names<U extends string> extends Mapper<U> {
      @Inject() db!: Db;
    }`,
  values: { map: '1' },
  converts: 'Mapper.map Names.db',
  contains: '<InnerU>(item: U, change: (item: U) => InnerU) => InnerU',
});
