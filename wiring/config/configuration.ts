import path from 'node:path';
import { cached } from '../util/collections';
import { slashedRelative } from '../source/paths';
import { ConfigFiles } from './config-files';
import { globMatcher } from './globs';
import { type Package, Packages } from './packages';
import { type KnownContainers, SETTINGS_KEY, type Settings, readSettings } from './settings';
import { Toolchains } from './toolchain/toolchains';
import { Tsconfigs } from './tsconfig';

const TEST_FILE = /(^|\/)(__tests__|__mocks__|tests?|e2e)\/|[.-](spec|test|e2e)\.[cm]?[jt]sx?$/;
/** `a.spec.db.ts` and `a_test.ts`, but also `ab.test.service.ts`. */
const TEST_LIKE_FILE = /(\.(spec|test|e2e)[.-][\w.-]+|_(spec|test))\.[cm]?[jt]sx?$/;

export interface ConfigOptions {
  /** Laid over the settings in `package.json`. */
  settings?: unknown;
  /** What the container names in the settings are checked against. */
  containers?: KnownContainers;
}

/** Everything that a project's configuration files say. Built anew when one of them changes. */
export class Configuration {
  readonly files: ConfigFiles;
  readonly packages: Packages;
  readonly tsconfigs: Tsconfigs;
  readonly toolchains: Toolchains;
  /** The root's settings. */
  readonly settings: Settings;

  constructor(
    private readonly root: string,
    manifests: readonly string[],
    private readonly options: ConfigOptions,
    onRead: (file: string) => void,
  ) {
    this.files = new ConfigFiles(onRead);
    this.packages = new Packages(this.files, manifests);
    this.tsconfigs = new Tsconfigs(this.files, this.packages);
    this.toolchains = new Toolchains(root, this);
    this.settings = this.settingsIn(root);
    for (const { folder } of this.packages.all) this.settingsIn(folder);
  }

  readonly packageOf = cached((file: string): Package | undefined => this.packages.holding(path.dirname(file)));

  isInEsmPackage(file: string): boolean {
    return this.packageOf(file)?.manifest.type === 'module';
  }

  isEsModule(file: string): boolean {
    return file.endsWith('.mts') || (!file.endsWith('.cts') && this.isInEsmPackage(file));
  }

  /** The folder of the nearest `project.json`. Such projects reach each other by their aliases alone. */
  readonly nxProjectOf = cached((file: string): string | undefined => {
    const folder = path.dirname(file);
    if (!folder.startsWith(this.root) || folder === this.root) return undefined;
    return this.files.text(path.join(folder, 'project.json')) === undefined ? this.nxProjectOf(folder) : folder;
  });

  /** The root's settings, with those of the file's own package laid over them. */
  readonly settingsFor = cached((file: string): Settings => {
    const folder = this.packageOf(file)?.folder;
    return folder?.startsWith(this.root) && !file.includes('node_modules', this.root.length)
      ? this.settingsIn(folder)
      : this.settings;
  });

  readonly isTestFile = cached((file: string): boolean => {
    const { testFiles } = this.settingsFor(file);
    const own = this.packageOf(file)?.folder;
    // A package may itself lie in a folder called `test`.
    const inPackage = slashedRelative(own?.startsWith(this.root) ? own : this.root, file);
    if (!testFiles) return TEST_FILE.test(inPackage);
    return [inPackage, slashedRelative(this.root, file)].some(this.matcher(testFiles));
  });

  /** Whether it is named like a test, though not so clearly that the name decides. */
  readonly mayBeTestFile = cached(
    (file: string): boolean => !this.settingsFor(file).testFiles && TEST_LIKE_FILE.test(path.basename(file)),
  );

  private readonly matcher = cached(globMatcher);

  private readonly settingsIn = cached((folder: string): Settings => {
    const file = path.join(folder, 'package.json');
    const { settings, containers } = this.options;
    const own = readSettings(
      this.files.json(file)?.[SETTINGS_KEY],
      file,
      folder === this.root ? undefined : this.settings,
      containers,
    );
    return settings === undefined ? own : readSettings(settings, 'ESLint settings', own, containers);
  });
}
