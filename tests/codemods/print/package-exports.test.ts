// A subclass in another workspace package imports a token by a path that Node resolves to the built file.
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { layOut } from '../../harness';

function migrate({ exports, built = 'dist', tokens = 'tokens', compilerOptions, files }) {
  const workspace = layOut({
    container: 'nest11',
    manifest: { workspaces: ['core'] },
    links: { '@shop/core': 'core' },
    compilerOptions,
    files: {
      'core/package.json': JSON.stringify({ name: '@shop/core', exports: { '.': `./${built}/index.js`, ...exports } }),
      'core/src/index.ts': "export { Base } from './base';",
      [`core/src/${tokens}.ts`]: "export const URL_KEY = 'url';",
      [`core/${built}/${tokens}.js`]: '',
      'core/src/base.ts': `
        import { URL_KEY } from './${tokens}';

        export abstract class Base {
          @Inject(URL_KEY) url!: string;
        }`,
      'child.ts': `
        import { Base } from '@shop/core';

        @Injectable()
        export class Child extends Base {
          constructor(@Inject('name') readonly name: string) {
            super();
          }
        }`,
      ...files,
    },
  });
  const plan = workspace.plan();
  workspace.apply(plan);
  const specifier = /URL_KEY \} from '(.*)'/.exec(workspace.files['child.ts'])?.[1];
  const loaded = specifier && workspace.relative(createRequire(workspace.pathOf('child.js')).resolve(specifier));
  return { specifier, loaded, reason: plan.members[0].reason };
}

test.for([
  ['tokens', { exports: { './*': './dist/*.js' } }],
  ['tokens.js', { exports: { './*.js': './dist/*.js' } }],
  ['tokens.js', { exports: { './*': './dist/*' } }],
  ['tokens', { exports: { './*': { types: './dist/*.d.ts', default: './dist/*.js' } } }],
  ['src/tokens', { exports: { './*': './dist/*.js' }, built: 'dist/src' }],
  ['tokens', { exports: { './*': './dist/src/*.js' }, built: 'dist/src' }],
  ['keys/db', { exports: { './keys/*': './dist/tokens/*.js' }, tokens: 'tokens/db' }],
  ['tokens/index', { exports: { './*': './dist/*.js' }, tokens: 'tokens/index' }],
  ['tokens', { exports: { './*': './dist/*/index.js' }, tokens: 'tokens/index' }],
  ['dist/tokens.js', { exports: { './*': './*' } }],
  ['tokens', { exports: { './src/*': './src/*.ts', './*': './dist/*.js' } }],
  ['tokens', { exports: { './tokens': { import: './esm/tokens.js', require: './dist/tokens.js' } } }],
])('imports from %s with %j', ([subpath, layout]) => {
  const { built = 'dist', tokens = 'tokens' } = layout;
  expect(migrate(layout)).toEqual({ specifier: `@shop/core/${subpath}`, loaded: `core/${built}/${tokens}.js` });
});

test.for([
  ['a pattern hides it', { exports: { './*': './dist/*.js', './internal/*': null }, tokens: 'internal/tokens' }],
  ['an entry hides it', { exports: { './*': './dist/*.js', './tokens': null } }],
  ['only its source is exported', { exports: { './src/*': './src/*.ts' } }],
  ['only an ES module may import it', { exports: { './tokens': { import: './dist/tokens.js' } } }],
  ['only its types are exported', { exports: { './tokens': { types: './dist/tokens.d.ts' } } }],
  ['Node loads another file', { exports: { './tokens': { browser: './dist/tokens.js', default: './dist/base.js' } } }],
  ['it would come from a second build', { exports: { './*': './dist/esm/*.js' }, built: 'dist/cjs' }],
  [
    'it is stripped from the declarations',
    {
      exports: { './*': './dist/*.js' },
      compilerOptions: { stripInternal: true },
      files: { 'core/src/tokens.ts': "/** @internal */\nexport const URL_KEY = 'url';" },
    },
  ],
  [
    'the compiler does not read exports',
    { exports: { './tokens': './dist/tokens.js' }, compilerOptions: { module: 'commonjs', moduleResolution: 'node' } },
  ],
])('keeps the member where %s', ([, layout]) => {
  expect(migrate(layout)).toEqual({ reason: 'unreachable-name' });
});
