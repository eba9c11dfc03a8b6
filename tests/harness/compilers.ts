// The compilers that translate one file at a time, and what a project that uses each of them looks like.
import { createRequire } from 'node:module';
import path from 'node:path';
import { parse } from 'jsonc-parser';
import { familyOf, installFolder } from './containers';
import { isSource } from './sources';

export const COMPILER_PACKAGES = {
  '@swc/core': '1.16.31',
  esbuild: '0.28.2',
  '@babel/core': '7.29.21',
  '@babel/plugin-proposal-decorators': '7.29.17',
  '@babel/plugin-transform-class-properties': '7.29.17',
  '@babel/plugin-transform-modules-commonjs': '7.29.17',
  '@babel/preset-typescript': '7.29.17',
  'babel-plugin-transform-typescript-metadata': '0.4.0',
};

const HOME = installFolder('compilers');
const load = createRequire(path.join(HOME, 'index.js'));
const installed = (prefix) =>
  Object.fromEntries(Object.entries(COMPILER_PACKAGES).filter(([name]) => prefix.test(name)));

const swcrc = ({ options, isModule }) => ({
  module: { type: isModule ? 'es6' : 'commonjs' },
  jsc: {
    target: 'es2022',
    keepClassNames: true,
    parser: { syntax: 'typescript', decorators: true },
    transform: {
      legacyDecorator: true,
      decoratorMetadata: options.emitDecoratorMetadata,
      useDefineForClassFields: options.useDefineForClassFields,
      verbatimModuleSyntax: options.verbatimModuleSyntax,
    },
  },
});

const babelrc = ({ isModule }) => ({
  presets: ['@babel/preset-typescript'],
  plugins: [
    'babel-plugin-transform-typescript-metadata',
    ['@babel/plugin-proposal-decorators', { legacy: true }],
    ['@babel/plugin-transform-class-properties', { loose: true }],
    ...(isModule ? [] : ['@babel/plugin-transform-modules-commonjs']),
  ],
});

/** `config` names the compiler's own file and gives its usual content. A test's project may bring another. */
const COMPILERS = {
  swc: {
    manifest: { scripts: { build: 'swc . -d dist' }, devDependencies: { '@swc/cli': '0.7.8', ...installed(/swc/) } },
    config: ['.swcrc', swcrc],
    translate: (text, filename, config) =>
      load('@swc/core').transformSync(text, { ...config, filename, swcrc: false }).code,
  },
  esbuild: {
    manifest: { scripts: { start: 'tsx main.ts' }, devDependencies: { tsx: '4.20.0' } },
    translate: (text, filename, _, { options, isModule }) =>
      load('esbuild').transformSync(text, {
        loader: filename.endsWith('x') ? 'tsx' : 'ts',
        format: isModule ? 'esm' : 'cjs',
        platform: 'node',
        target: 'es2022',
        keepNames: true,
        tsconfigRaw: { compilerOptions: options },
      }).code,
  },
  babel: {
    manifest: {
      scripts: { build: 'babel . -d dist --extensions .ts' },
      devDependencies: { '@babel/cli': '7.28.0', ...installed(/babel/) },
    },
    config: ['.babelrc', babelrc],
    translate: (text, filename, config) =>
      load('@babel/core').transformSync(text, { ...config, filename, cwd: HOME, babelrc: false, configFile: false })
        .code,
  },
};

/** What a compiler's users have in their package.json, and the files beside it. With `alsoTsc`, tsc builds the project too. */
export function setUpFor({ compiler, alsoTsc, type }, options) {
  const { manifest, config: [name, usual] = [] } = COMPILERS[compiler] ?? {};
  const both = {
    scripts: { ...manifest?.scripts, 'build:tsc': 'tsc' },
    devDependencies: { ...manifest?.devDependencies, typescript: '5.9.3' },
  };
  return {
    manifest: alsoTsc ? both : manifest,
    files: name ? { [name]: JSON.stringify(usual({ options, isModule: type === 'module' })) } : {},
  };
}

/**
 * The compilers under which a migration must hold although the project shows no sign of them. In these containers a
 * parameter needs a recorded type where a field does not, so a project has to show that it uses esbuild.
 */
export const unannouncedCompilers = (container) =>
  ['typedi', 'midway'].includes(familyOf(container)) ? ['swc'] : ['swc', 'esbuild'];

/** The JavaScript of each source, by its path. */
export function translate(compiler, files) {
  const { config: [name, usual] = [], translate: one } = COMPILERS[compiler];
  const options = parse(files['tsconfig.json']).compilerOptions;
  const { type } = JSON.parse(files['package.json']);
  return Object.fromEntries(
    Object.keys(files)
      .filter(isSource)
      .map((file) => {
        const project = { options, isModule: file.endsWith('.mts') || (type === 'module' && !file.endsWith('.cts')) };
        const config = name in files ? JSON.parse(files[name]) : usual?.(project);
        return [file.replace(/tsx?$/, 'js'), one(files[file], file, config, project)];
      }),
  );
}
