// Which compilers translate a file, for the build and for the tests, and what they agree on.
import path from 'node:path';
import { cached } from '../../util/collections';
import { isWithin, slashedRelative } from '../../source/paths';
import type { ConfigFiles } from '../config-files';
import type { Packages } from '../packages';
import type { Settings } from '../settings';
import type { Tsconfigs } from '../tsconfig';
import { ASSUMED, type Compiler, type Emit, type Use, compilerFor } from './compilers';
import { ToolConfigs, valuesAt } from './config-data';
import { detect } from './detect';
import { Tools } from './tools';

/** An answer is true or false where it is so under every compiler, and otherwise undefined. */
export interface Toolchain extends Emit {
  compilers: Compiler[];
}

export interface FileToolchain extends Toolchain {
  /** Only the compilers that the file is written for: the build's, or for a test the tests'. Findings go by these. */
  own: Toolchain;
  /** Not among `compilers`: whether one translates the file depends on what its entries load. */
  scripts: Compiler[];
}

export function toolchainFrom(compilers: Compiler[]): Toolchain {
  const agreed = (key: keyof Emit): boolean | undefined =>
    compilers.every((each) => each[key] === compilers[0][key]) ? compilers[0][key] : undefined;
  return {
    compilers,
    metadata: agreed('metadata'),
    defineFields: agreed('defineFields'),
    parameterDecorators: agreed('parameterDecorators'),
    decoratesDefaults: agreed('decoratesDefaults'),
    keepsImports: agreed('keepsImports'),
    loadsRecordedTypes: agreed('loadsRecordedTypes'),
  };
}

interface Context {
  files: ConfigFiles;
  packages: Packages;
  tsconfigs: Tsconfigs;
  settingsFor: (file: string) => Settings;
  isTestFile: (file: string) => boolean;
}

export class Toolchains {
  private readonly configs: ToolConfigs;

  constructor(
    private readonly root: string,
    private readonly context: Context,
  ) {
    this.configs = new ToolConfigs(root, context.files);
  }

  readonly forFile = cached((file: string): FileToolchain => {
    const { tsconfigs, isTestFile } = this.context;
    const isOurs = isWithin(this.root, file) && !file.includes('node_modules', this.root.length);
    const uses = isOurs ? this.usesIn(this.projectOf(path.dirname(file))) : [ASSUMED];
    const compilers = uses.map((use) => compilerFor(use, tsconfigs.forFile(file)));
    const [build, tests, scripts] = ['build', 'tests', 'script'].map((role) =>
      compilers.filter((c) => c.role === role),
    );
    const own = tests.length > 0 && isTestFile(file) ? tests : build;
    return { ...toolchainFrom(own === tests ? own : [...build, ...tests]), own: toolchainFrom(own), scripts };
  });

  /** The folder of the nearest package or Nx project, or else the root. */
  private readonly projectOf = cached((folder: string): string => {
    const has = (name: string): boolean => this.context.files.text(path.join(folder, name)) !== undefined;
    return folder === this.root || has('package.json') || has('project.json')
      ? folder
      : this.projectOf(path.dirname(folder));
  });

  private readonly usesIn = cached((folder: string): Use[] => {
    const { compilers } = this.context.settingsFor(path.join(folder, 'package.json'));
    const found = this.detectedIn(folder);
    const uses = (['build', 'tests'] as const).flatMap(
      (role) =>
        compilers[role]?.map((id): Use => {
          // The tool that runs it may have defaults of its own, as Nest's builder has for SWC.
          const same = found.filter((use) => use.id === id);
          const { stated } = same.find((use) => use.role === role) ?? same[0] ?? this.toolsIn(folder).compiler(id);
          return { id, stated, role, evidence: 'the "compilers" setting' };
        }) ?? found.filter((use) => use.role === role),
    );
    const scripts = compilers.build ? [] : found.filter(({ role }) => role === 'script');
    return [...(uses.some(({ role }) => role === 'build') ? [] : [ASSUMED]), ...uses, ...scripts];
  });

  /** A workspace's root builds and tests the packages that do not do so themselves. */
  private readonly detectedIn = cached((folder: string): Use[] => {
    const found = detect(this.toolsIn(folder), (file) => slashedRelative(this.root, file));
    const keyOf = ({ id, role, stated, entries }: Use): string =>
      JSON.stringify([id, role, Object.entries(stated ?? {}), entries]);
    const own = found.filter((use, index) => found.findIndex((other) => keyOf(other) === keyOf(use)) === index);
    if (folder === this.root) return own;
    const above = this.detectedIn(this.projectOf(path.dirname(folder)));
    const buildsItself = valuesAt(this.toolsIn(folder).section('scripts')?.data, 'build').length > 0;
    const isOpen = (role: Use['role']): boolean =>
      role === 'script' || !(own.some((use) => use.role === role) || (role === 'build' && buildsItself));
    return [...own, ...above.filter(({ role }) => isOpen(role))];
  });

  private toolsIn(folder: string): Tools {
    return new Tools(folder, this.configs, this.context.packages);
  }
}
