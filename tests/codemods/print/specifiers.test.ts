// A new import is written as the project writes others like it, and leads to the same build.
import { expect, test } from 'vitest';
import { layOut } from '../../harness';

const base = (tokens) => `
  import { URL_KEY } from '${tokens}';

  export abstract class Base {
    @Inject(URL_KEY) url!: string;
  }`;

const child = (imports) => `
  ${imports}

  @Injectable()
  export class Child extends Base {
    constructor(@Inject('name') readonly name: string) {
      super();
    }
  }`;

const TOKENS = "export const URL_KEY = 'url';\nexport type Url = string;";

/** The specifier that the token gets in the file `at`, or else the reason for keeping the member. */
function specifierIn(at, spec) {
  const workspace = layOut({ container: 'nest11', build: [], ...spec });
  const plan = workspace.plan();
  workspace.apply(plan);
  return /URL_KEY.* from '(.*)'/.exec(workspace.files[at])?.[1] ?? plan.members[0].reason;
}

const fromKit = (imports, files = {}, manifest = {}) =>
  specifierIn('child.ts', {
    manifest: { workspaces: ['kit'] },
    links: { '@shop/kit': 'kit' },
    files: {
      'kit/package.json': JSON.stringify({ name: '@shop/kit', ...manifest }),
      'kit/tsconfig.json': '{ "extends": "../tsconfig.json", "compilerOptions": { "outDir": "lib" } }',
      'kit/vendor/ioc.d.ts': 'export declare const ioc: object;',
      'kit/src/index.ts': "export { Base } from './ui/base';",
      'kit/src/keys/tokens.ts': TOKENS,
      'kit/src/ui/base.ts': base('../keys/tokens'),
      'child.ts': child(imports),
      ...files,
    },
  });

const BUILT_BASE = "import { Base } from '@shop/kit/lib/ui/base';";
const BY_NAME = "import { Base } from '@shop/kit';";

test.for([
  ['a folder that is not built', `import { ioc } from '@shop/kit/vendor/ioc'; void ioc; ${BUILT_BASE}`],
  ['a type from its sources', `import { Url } from '@shop/kit/src/keys/tokens'; export let url: Url; ${BUILT_BASE}`],
])('imports from the build of another package, though the file also imports %s', ([, imports]) => {
  expect(fromKit(imports)).toBe('@shop/kit/lib/keys/tokens');
});

test('follows a relative import into the build of another package', () => {
  expect(fromKit("import { Base } from './kit/lib/ui/base';")).toBe('./kit/lib/keys/tokens');
});

test("stays with the build of its neighbours, where the package's entry is another", () => {
  const files = { 'kit/src/index.ts': "export * from './keys/tokens';" };
  const specifier = fromKit("import { Base } from '@shop/kit/src/ui/base';", files, { main: 'lib/index.js' });
  expect(specifier).toBe('@shop/kit/src/keys/tokens');
});

test.for([
  ['other.ts', '@shop/kit/lib/keys/tokens'],
  ['other.spec.ts', 'unreachable-name'],
])('with a deep import in %s alone, gives %s', ([other, expected]) => {
  expect(fromKit(BY_NAME, { [other]: `${BUILT_BASE} void Base;` }, { main: 'lib/index' })).toBe(expected);
});

test('does not import a package by its name where it states no entry', () => {
  const files = {
    'kit/src/index.ts': "export * from './keys/tokens';",
    'local.ts': "export { Base } from '@shop/kit/lib/ui/base';",
  };
  expect(fromKit("import { Base } from './local';", files)).toBe('@shop/kit/lib/keys/tokens');
});

test.for([
  ['@shop/kit/ui/base', '@shop/kit/keys/tokens'],
  ['@shop/kit', 'unreachable-name'],
])('with an alias that the exports forbid, and a base from %s, gives %s', ([from, expected]) => {
  const compilerOptions = { experimentalDecorators: true, paths: { '@shop/kit/*': ['./kit/src/*'] } };
  const files = { 'tsconfig.json': JSON.stringify({ compilerOptions }) };
  expect(fromKit(`import { Base } from '${from}';`, files, { exports: './lib/index.js' })).toBe(expected);
});

const inOnePackage = (compilerOptions, tokens, files = {}) =>
  specifierIn('src/sales/pdf/child.ts', {
    compilerOptions,
    files: {
      'src/shared/tokens.ts': TOKENS,
      'src/sales/base.ts': base(tokens),
      'src/sales/pdf/child.ts': child("import { Base } from '../base';"),
      ...files,
    },
  });

test.for([
  ['src/shared/tokens', { baseUrl: '.' }],
  ['~/shared/tokens', { paths: { '~/*': ['./src/*'] } }],
])('writes %s as other files do', ([specifier, compilerOptions]) => {
  expect(inOnePackage(compilerOptions, specifier)).toBe(specifier);
});

test('loads no value from the baseUrl where only types come from there', () => {
  const files = {
    'src/shared/zone.ts': 'export type Zone = string;',
    'src/sales/pdf/child.ts': child("import type { Zone } from 'src/shared/zone'; import { Base } from '../base';"),
  };
  expect(inOnePackage({ baseUrl: '.' }, '../shared/tokens', files)).toBe('../../shared/tokens');
});

test('follows imports from the baseUrl that only recorded types keep', () => {
  const consumer = (name) => `
    import { Zone } from 'src/shared/zone';
    @Injectable() export class ${name} { constructor(readonly zone: Zone) {} }`;
  const files = {
    'src/shared/zone.ts': 'export class Zone {}',
    'src/time/clock.ts': consumer('Clock'),
    'src/time/calendar.ts': consumer('Calendar'),
  };
  const options = { baseUrl: '.', emitDecoratorMetadata: true };
  expect(inOnePackage(options, '../shared/tokens', files)).toBe('src/shared/tokens');
});

test.for([
  ['src/sales/child.ts', '../keys/tokens'],
  ['src/sales/jobs/nightly/steps/child.ts', 'src/keys/tokens'],
])('imports the target in %s as other files do from that distance', ([at, specifier]) => {
  const user = (from) => `import { URL_KEY } from '${from}';\nexport const key = URL_KEY;`;
  const files = {
    'src/keys/tokens.ts': TOKENS,
    'src/sales/a.ts': user('../keys/tokens'),
    'src/sales/b.ts': user('../keys/tokens'),
    'src/ui/deep/down/base.ts': base('src/keys/tokens'),
    [at]: child("import { Base } from 'src/ui/deep/down/base';"),
  };
  expect(specifierIn(at, { compilerOptions: { paths: { 'src/*': ['./src/*'] } }, files })).toBe(specifier);
});
