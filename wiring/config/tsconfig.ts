import path from 'node:path';
import { cached } from '../util/collections';
import { type ConfigFiles, toPosix } from './config-files';
import { globMatcher } from './globs';
import type { Packages } from './packages';
import { MISSING, readTsconfig, strings } from './read-tsconfig';

/** What a tsconfig says. For what becomes of decorators, fields and imports, ask the toolchain: it need not be `tsc`. */
export interface CompilerSettings {
  /** `emitDecoratorMetadata`. Like `defineFields`, it is undefined where the configuration cannot be read whole. */
  metadata: boolean | undefined;
  /** `useDefineForClassFields`. */
  defineFields: boolean | undefined;
  /** Whether `defineFields` follows from what is written, and not from a compiler's default. */
  statesFields: boolean;
  /** The target has class fields, so they are emitted as they are written. */
  hasNativeFields: boolean;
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

const NAMES = ['tsconfig.json', 'tsconfig.build.json', 'tsconfig.app.json', 'tsconfig.base.json'];

/** Finds the `tsconfig.json` that governs a file, through `extends` and `references`. */
export class Tsconfigs {
  constructor(
    private readonly files: ConfigFiles,
    private readonly packages: Packages,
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
    const { files, include = files ? [] : ['.'], exclude = [] } = this.load(config).lists;
    const relative = (file: string): string => toPosix(path.relative(folder, path.resolve(folder, file)));
    const matcher = (patterns: string[]): ((file: string) => boolean) =>
      globMatcher(patterns.map(relative).flatMap((pattern) => (pattern ? [pattern, `${pattern}/**`] : ['**'])));
    const [included, excluded] = [matcher(include), matcher(exclude)];
    const listed = new Set(files?.map(relative));
    return (file) => listed.has(relative(file)) || (included(relative(file)) && !excluded(relative(file)));
  });

  private readonly settings = cached((config: string): CompilerSettings => {
    const { options, complete, aliases } = config ? this.load(config) : MISSING;
    const flag = (name: string): boolean | undefined =>
      typeof options[name] === 'boolean' ? options[name] : undefined;
    const folder = (name: string): string | undefined =>
      strings(options[name]).map((value) => path.resolve(path.dirname(config), toPosix(value)))[0];
    // TypeScript 6 is strict by default, and targets the latest edition.
    const hasNewDefaults = (): boolean =>
      complete && (this.packages.versionOf(path.dirname(config), 'typescript')?.major ?? 0) >= 6;
    const modern = (): boolean =>
      options.target === undefined
        ? /^node(\d|next)/i.test(String(options.module)) || hasNewDefaults()
        : /^es(next|202[2-9]|20[3-9])/i.test(String(options.target));
    const base = folder('baseUrl') ?? aliases?.folder ?? '';
    const resolveTarget = (pattern: string): string =>
      path.resolve(
        base,
        toPosix(pattern).replace('${configDir}', () => path.dirname(config)),
      );
    const marksTypeImports = Boolean(flag('isolatedModules') || flag('verbatimModuleSyntax'));
    return {
      metadata: flag('emitDecoratorMetadata') ?? (complete ? false : undefined),
      defineFields: flag('useDefineForClassFields') ?? (complete ? modern() : undefined),
      hasNativeFields: modern(),
      statesFields: (flag('useDefineForClassFields') ?? options.target) !== undefined,
      parameterDecorators: flag('experimentalDecorators') ?? !complete,
      strictNullChecks: flag('strictNullChecks') ?? flag('strict') ?? hasNewDefaults(),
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
      paths: Object.entries(aliases?.paths ?? {}).map(([pattern, targets]) => [
        pattern,
        strings(targets).map(resolveTarget),
      ]),
      rootDir: folder('rootDir'),
      outDir: folder('outDir'),
    };
  });

  private readonly load = cached((config: string) =>
    readTsconfig(config, this.files, (name) => this.packages.named(name)?.folder),
  );
}
