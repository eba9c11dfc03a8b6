// A type that comes to stand in a decorated constructor is recorded, which asks more of how it is imported.
import { migrates } from '../../harness';

const BASE = `
  export abstract class Base<T> {
    @Inject('settings') settings!: T;
  }`;
const child = (imports, type) => `
  import { Base } from './base';
  ${imports}

  @Injectable()
  export class Child extends Base<${type}> {
    constructor(@Inject(Db) readonly db: Db) {
      super();
    }
  }`;
const TYPES = `
  export interface Settings {}
  export default interface Defaults {}
  export namespace kinds { export interface Settings {} }
  export const NAME = 'name';`;
const common = { on: 'nest11', values: { settings: '{}' }, compilerOptions: { isolatedModules: true } };

for (const [imports, type, contains] of [
  ["import { Settings } from './types';", 'Settings', "import { type Settings } from './types';"],
  ["import { NAME, Settings } from './types'; console.log(NAME);", 'Settings', '{ NAME, type Settings }'],
  ["import Defaults from './types';", 'Defaults', "import type Defaults from './types';"],
  ["import { kinds } from './types';", 'kinds.Settings', '{ type kinds }'],
])
  migrates(`marks the type in ${imports}`, {
    ...common,
    files: { 'types.ts': TYPES, 'base.ts': BASE, 'child.ts': child(imports, type) },
    converts: 'Base.settings',
    contains,
  });

migrates('marks the type of a parameter whose constructor gains its first decorator', {
  ...common,
  files: { 'types.ts': TYPES },
  source: `
    import { Settings } from './types';

    export abstract class Base {
      @Inject('settings') name!: object;
      constructor(readonly settings: Settings) {}
    }

    @Injectable()
    export class Child extends Base {
      constructor() {
        super({});
      }
    }`,
  converts: 'Base.name',
  contains: '{ type Settings }',
});

migrates('does not load an import cycle for a type argument', {
  ...common,
  files: {
    'base.ts': BASE,
    'child.ts': child("import { User } from './user';", 'User'),
    'user.ts': "import { Child } from './child';\nclass User { static owner = Child.name; }\nexport type { User };",
  },
  build: ['Child'],
  keeps: { 'Base.settings': 'import-cycle' },
});

migrates('does not refer to a type argument that is declared below', {
  ...common,
  files: { 'base.ts': BASE, 'child.ts': `${child('', 'User')}\n  class User {}` },
  keeps: { 'Base.settings': 'constructor-shape' },
});
