// Which compiler each bundler, loader and test runner uses, going by its configuration in one folder.
import path from 'node:path';
import { ancestorsOf } from '../../source/paths';
import { isObject, keyOf } from '../json';
import { type Packages, packageNameOf } from '../packages';
import { SWC_ALONE, babel, deno, readsTypeScript, swc } from './compiler-options';
import type { CompilerId, Setup } from './compilers';
import { type ToolConfig, type ToolConfigs, UNKNOWN, partsOf, valuesAt, wordsIn } from './config-data';

const TSC: Setup = { id: 'tsc' };
const ESBUILD: Setup = { id: 'esbuild' };

/** Loaders and plugins that need no configuration of their own, by their package. */
const PLAIN = new Map<string, Setup>([
  ...[
    'ts-node',
    'ts-node-dev',
    'ts-node-esm',
    'ts-mocha',
    'ts-jest',
    'ts-loader',
    'jest-preset-angular',
    '@rollup/plugin-typescript',
    'rollup-plugin-typescript2',
    '@anatine/esbuild-decorators',
    'esbuild-plugin-tsc',
    '@analogjs/vite-plugin-angular',
  ].map((name) => [name, TSC] as const),
  ...['tsx', 'esno', 'esbuild-register', 'esbuild-loader', 'esbuild-jest', 'rollup-plugin-esbuild'].map(
    (name) => [name, ESBUILD] as const,
  ),
  ...['@swc-node/register', '@swc-node/jest', 'rollup-plugin-swc3'].map((name) => [name, { id: 'swc' }] as const),
]);

export class Tools {
  constructor(
    readonly folder: string,
    private readonly configs: ToolConfigs,
    private readonly packages: Packages,
  ) {}

  config(...names: string[]): ToolConfig | undefined {
    return this.configs.find(this.folder, ...names);
  }

  /** A tool's section of `package.json`. */
  section(key: string): ToolConfig | undefined {
    const owner = this.packages.holding(this.folder);
    const data = owner?.folder === this.folder ? owner.manifest[key] : undefined;
    return data === undefined ? undefined : { file: path.join(this.folder, 'package.json'), data };
  }

  swcrc(): ToolConfig | undefined {
    return this.nearest('.swcrc');
  }

  babelrc(): ToolConfig | undefined {
    return this.section('babel') ?? this.nearest('.babelrc', '.babelrc.*', 'babel.config.*');
  }

  /** A compiler that is run directly. */
  compiler(id: CompilerId): Setup {
    if (id === 'babel') return babel(this.babelrc()?.data);
    if (id === 'deno') return deno(this.nearest('deno.json', 'deno.jsonc')?.data);
    const swcrc = id === 'swc' && this.swcrc();
    return swcrc ? swc(SWC_ALONE, swcrc.data) : { id };
  }

  /** The compiler behind a loader or plugin, such as `ts-node/register`. `options` are those that it is given. */
  loader(specifier: string, options?: unknown): Setup | undefined {
    const name = packageNameOf(specifier);
    switch (name) {
      case '@swc/jest':
      case '@swc/register':
      case 'swc-loader':
        return valuesAt(options, 'jsc').length > 0
          ? swc(SWC_ALONE, name === '@swc/jest' ? undefined : this.swcrc()?.data, options)
          : this.compiler('swc');
      case 'unplugin-swc':
      case '@rollup/plugin-swc':
        // They take the decorators' options from the tsconfig, and only in some versions that of fields.
        return swc({ defineFields: undefined }, this.swcrc()?.data, options);
      case 'babel-jest':
      case 'babel-loader':
      case 'babel-node':
      case '@babel/register':
      case '@rollup/plugin-babel': {
        const data = [this.babelrc()?.data, options];
        return readsTypeScript(data) ? babel(data) : undefined;
      }
      default:
        return PLAIN.get(name);
    }
  }

  /** The compilers that a configuration names. Others get only JavaScript from `tsc` where they share a chain. */
  loadersIn(data: unknown): Setup[] {
    const found = wordsIn(data).flatMap((word) => this.loader(word, optionsOf(data, word)) ?? []);
    return found.includes(TSC) ? [TSC] : found;
  }

  nest(flag: string | undefined): Setup[] {
    const options = this.config('nest-cli.json', '.nestcli.json', 'nest.json')?.data;
    const builder = flag ?? valuesAt(options, 'builder');
    if (!wordsIn(builder).includes('swc')) return [TSC];
    const swcrc = this.config(...wordsIn(valuesAt(builder, 'swcrcPath')), '.swcrc');
    return [swc({ metadata: true, defineFields: false, parameterDecorators: true, keepsImports: false }, swcrc?.data)];
  }

  /** Whichever compiler it uses, a name that is read too early may be undefined, in its runner and in its bundles. */
  vite(config: ToolConfig | undefined): Setup[] {
    return this.viteCompilers(config).map(({ id, stated }) => ({ id, stated: { ...stated, emitsVars: true } }));
  }

  private viteCompilers(config: ToolConfig | undefined): Setup[] {
    const plugins = valuesAt(config?.data, 'plugins');
    const named = this.loadersIn(plugins).filter(({ id }) => id !== 'babel');
    if (named.length > 0) return named;
    if (valuesAt(plugins, 'tsCompiler').includes('swc')) return [swc({ metadata: true, defineFields: undefined })];
    const id = (this.packages.versionOf(this.folder, 'vite')?.major ?? 0) >= 8 ? 'oxc' : 'esbuild';
    // A plugin that we cannot see, or that wraps SWC, may record the types.
    const isHidden = config?.data === UNKNOWN || wordsIn(plugins).some((word) => word.includes('swc'));
    return [isHidden ? { id, stated: { metadata: undefined } } : { id }];
  }

  jest(config: ToolConfig | undefined): Setup[] {
    const data = config?.data;
    const transforms = valuesAt(data, 'transform').flatMap((each) => (isObject(each) ? Object.entries(each) : []));
    const named = transforms
      .filter(([pattern]) => mayTakeTypeScript(pattern))
      .flatMap(([, transform]) => this.loadersIn(transform));
    if (named.length > 0) return named;
    // `preset: 'ts-jest'`, or `...createDefaultPreset()` from that package.
    const preset = wordsIn(data).some((word) => PLAIN.get(packageNameOf(word)) === TSC);
    return preset ? [TSC] : this.loadersIn('babel-jest');
  }

  mocha(file: string | undefined): Setup[] {
    const config = this.config(file ?? '.mocharc.*', '.mocharc.jsonc') ?? this.section('mocha');
    const lines = this.configs.yamlWords(this.folder, file ?? '.mocharc.yml', '.mocharc.yaml');
    // `'node-option': ['import=tsx']`
    return this.loadersIn([...wordsIn(config?.data), ...lines].map((word) => word.split('=').at(-1)));
  }

  /** It hands decorators to SWC where the tsconfig asks for types and SWC is there. */
  tsup(): Setup[] {
    const named = this.loadersIn(valuesAt(this.config('tsup.config.*')?.data, 'esbuildPlugins'));
    if (named.length > 0) return named;
    const hasSwc =
      this.packages.declaredRange(this.folder, '@swc/core') ?? this.packages.installedFolder(this.folder, '@swc/core');
    return [hasSwc ? swc({ defineFields: undefined }) : ESBUILD];
  }

  /** A script that hands TypeScript to esbuild's API. */
  buildScript(file: string): Setup[] {
    const calls = this.configs.callsTo(file, 'esbuild');
    if (!wordsIn(valuesAt(calls, 'entryPoints')).some(isTypeScript)) return [];
    const named = this.loadersIn(valuesAt(calls, 'plugins'));
    return named.length > 0 ? named : [ESBUILD];
  }

  /** The compiler of an Nx target that builds. */
  executor(name: string, options: unknown): Setup[] {
    const kind = name.split(':')[1];
    if (kind === 'swc' || valuesAt(options, 'compiler').includes('swc')) return [this.compiler('swc')];
    if (valuesAt(options, 'compiler').includes('babel')) return [this.compiler('babel')];
    if (name.endsWith('/vite:build')) return this.vite(this.config('vite.config.*'));
    // Its own configuration file may add a plugin for decorators.
    const isConfigured = valuesAt(options, 'esbuildConfig').length > 0;
    if (kind === 'esbuild') return [isConfigured ? { id: 'esbuild', stated: { metadata: undefined } } : ESBUILD];
    return kind === 'tsc' || kind === 'webpack' || name.includes('angular') ? [TSC] : [];
  }

  private nearest(...names: string[]): ToolConfig | undefined {
    for (const folder of ancestorsOf(this.folder)) {
      const found = this.configs.find(folder, ...names);
      if (found || folder === this.configs.root) return found;
    }
    return undefined;
  }
}

export function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file);
}

/** What stands beside a name: `['@swc/jest', options]`, `swc.vite(options)` or `{ loader, options }`. */
function optionsOf(data: unknown, name: string): unknown {
  const holder = partsOf(data).find((part) => (Array.isArray(part) ? part[0] : keyOf(part, 'loader')) === name);
  return Array.isArray(holder) ? holder[1] : keyOf(holder, 'options');
}

/** The keys of Jest's `transform` are patterns for paths. */
function mayTakeTypeScript(pattern: string): boolean {
  try {
    return pattern.startsWith('...') || new RegExp(pattern).test('/src/file.ts');
  } catch {
    return true;
  }
}
