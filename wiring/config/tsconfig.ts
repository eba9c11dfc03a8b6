import path from 'node:path';
import { cached } from '../util/collections';
import { ancestorsOf } from '../source/paths';
import { type ConfigFiles, toPosix } from './config-files';
import { globMatcher } from './globs';
import { type JsonObject, isObject } from './json';

export interface CompilerSettings {
  /** `emitDecoratorMetadata`. Like `defineFields`, it is undefined where the configuration cannot be read whole. */
  metadata: boolean | undefined;
  /** `useDefineForClassFields`. */
  defineFields: boolean | undefined;
  /** Standard decorators cannot stand on parameters. */
  parameterDecorators: boolean;
  strictNullChecks: boolean;
  /** Types must be imported as types, at least in decorated signatures. */
  marksTypeImports: boolean;
  /** An interface in a decorated signature is a compile error unless it is imported as a type. */
  refusesRecordedTypes: boolean;
  /** Unused imports are emitted too. */
  keepsImports: boolean;
  /** Module resolution follows a package's `exports`. */
  readsExports: boolean;
  /** Imports stay imports in any package, as for a bundler. */
  emitsImports: boolean;
  stripInternal: boolean;
  erasableSyntaxOnly: boolean;
  noImplicitOverride: boolean;
  exactOptionalProperties: boolean;
  /** Folders and targets are absolute. */
  baseUrl: string | undefined;
  paths: [pattern: string, targets: string[]][];
  rootDir: string | undefined;
  outDir: string | undefined;
}

interface Tsconfig {
  options: JsonObject;
  pathsBase: string | undefined;
  complete: boolean;
  lists: Partial<Record<'files' | 'include' | 'exclude', string[]>>;
  references: string[];
}

const NAMES = ['tsconfig.json', 'tsconfig.build.json', 'tsconfig.app.json', 'tsconfig.base.json'];
const MISSING: Tsconfig = { options: {}, pathsBase: undefined, complete: false, lists: {}, references: [] };

const strings = (value: unknown): string[] => [value].flat().filter((item) => typeof item === 'string');

/** Finds the `tsconfig.json` that governs a file, through `extends` and `references`. */
export class Tsconfigs {
  private readonly loading = new Set<string>();

  constructor(
    private readonly files: ConfigFiles,
    private readonly findPackage: (name: string) => string | undefined,
  ) {}

  readonly forFile = cached((file: string): CompilerSettings => {
    const nearest = this.nearest(path.dirname(file));
    if (!nearest) return this.settings('');
    const { references } = this.load(nearest);
    const owner = references.length > 0 && [nearest, ...references].find((config) => this.includes(config)(file));
    return this.settings(owner || nearest);
  });

  private readonly nearest = cached((folder: string): string | undefined => {
    const own = NAMES.map((name) => path.join(folder, name)).find((file) => this.files.text(file) !== undefined);
    return own ?? (folder === path.dirname(folder) ? undefined : this.nearest(path.dirname(folder)));
  });

  private readonly includes = cached((config: string): ((file: string) => boolean) => {
    const folder = path.dirname(config);
    const { files, include = files ? [] : [folder], exclude = [] } = this.load(config).lists;
    const relative = (file: string): string => toPosix(path.relative(folder, file));
    const matcher = (patterns: string[]): ((file: string) => boolean) =>
      globMatcher(patterns.map(relative).flatMap((pattern) => (pattern ? [pattern, `${pattern}/**`] : ['**'])));
    const [included, excluded] = [matcher(include), matcher(exclude)];
    return (file) => files?.includes(file) || (included(relative(file)) && !excluded(relative(file)));
  });

  private readonly settings = cached((config: string): CompilerSettings => {
    const { options, complete, pathsBase } = config ? this.load(config) : MISSING;
    const flag = (name: string): boolean | undefined =>
      typeof options[name] === 'boolean' ? options[name] : undefined;
    const folder = (name: string): string | undefined =>
      strings(options[name])[0]?.replace(/^.*\$\{configDir\}/, () => path.dirname(config));
    const target = strings(options.target)[0] ?? strings(options.module)[0]?.replace(/^node(?=\d|next).*/i, 'esnext');
    const modern =
      /^es(next|202[2-9]|20[3-9])/i.test(target ?? '') &&
      (options.target !== undefined || /^node/i.test(String(options.module)));
    const base = folder('baseUrl') ?? pathsBase ?? '';
    const resolveTarget = (pattern: string): string =>
      path.resolve(
        base,
        toPosix(pattern).replace('${configDir}', () => path.dirname(config)),
      );
    const marksTypeImports = Boolean(flag('isolatedModules') || flag('verbatimModuleSyntax'));
    return {
      metadata: flag('emitDecoratorMetadata') ?? (complete ? false : undefined),
      defineFields: flag('useDefineForClassFields') ?? (complete ? modern : undefined),
      parameterDecorators: flag('experimentalDecorators') ?? !complete,
      strictNullChecks: flag('strictNullChecks') ?? flag('strict') ?? false,
      marksTypeImports,
      refusesRecordedTypes: marksTypeImports && !/^(commonjs|amd|umd|system)$/i.test(String(options.module)),
      keepsImports: flag('verbatimModuleSyntax') ?? false,
      readsExports: !/^(node|node10|classic|commonjs)$/i.test(String(options.moduleResolution ?? options.module)),
      emitsImports: /^(es|preserve)/i.test(String(options.module)),
      stripInternal: flag('stripInternal') ?? false,
      erasableSyntaxOnly: flag('erasableSyntaxOnly') ?? false,
      noImplicitOverride: flag('noImplicitOverride') ?? false,
      exactOptionalProperties: flag('exactOptionalPropertyTypes') ?? false,
      baseUrl: folder('baseUrl'),
      paths: Object.entries(isObject(options.paths) ? options.paths : {}).map(([pattern, targets]) => [
        pattern,
        strings(targets).map(resolveTarget),
      ]),
      rootDir: folder('rootDir'),
      outDir: folder('outDir'),
    };
  });

  private readonly load = cached((file: string): Tsconfig => {
    const json = this.loading.has(file) ? undefined : this.files.json(file);
    if (!json) return MISSING;
    const folder = path.dirname(file);
    const absolute = (relative: string): string => path.resolve(folder, toPosix(relative));
    this.loading.add(file);
    const bases = strings(json.extends).map((name) => this.load(this.locate(toPosix(name), folder) ?? ''));
    this.loading.delete(file);

    const own = { ...(isObject(json.compilerOptions) ? json.compilerOptions : {}) };
    for (const name of ['baseUrl', 'rootDir', 'outDir'])
      if (typeof own[name] === 'string') own[name] = absolute(own[name]);
    const lists = Object.assign({}, ...bases.map((base) => base.lists)) as Tsconfig['lists'];
    for (const name of ['files', 'include', 'exclude'] as const)
      if (json[name]) lists[name] = strings(json[name]).map(absolute);
    const references = [json.references].flat().flatMap((entry) => (isObject(entry) ? strings(entry.path) : []));
    return {
      options: Object.assign({}, ...bases.map((base) => base.options), own) as JsonObject,
      pathsBase: own.paths ? folder : bases.findLast((base) => base.pathsBase)?.pathsBase,
      complete: bases.every((base) => base.complete),
      lists,
      references: references
        .map(absolute)
        .map((entry) => (entry.endsWith('.json') ? entry : path.join(entry, NAMES[0]))),
    };
  });

  private locate(name: string, folder: string): string | undefined {
    const places: string[] = [];
    if (name.startsWith('.') || path.isAbsolute(name)) places.push(path.resolve(folder, name));
    else {
      for (const above of ancestorsOf(folder)) places.push(path.join(above, 'node_modules', name));
      const [, packageName, rest] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(name) ?? [];
      const workspace = packageName && this.findPackage(packageName);
      if (workspace) places.push(workspace + rest);
    }
    return places
      .flatMap((place) => [`${place}.json`, path.join(place, NAMES[0]), place])
      .find((file) => file.endsWith('.json') && !/\.json[\\/]/.test(file) && this.files.text(file) !== undefined);
  }
}
