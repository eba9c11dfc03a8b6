// The files from which a program is started.
import { isObject } from '../../config/json';
import type { Package } from '../../config/packages';
import { ToolConfigs, valuesAt, wordsIn } from '../../config/toolchain/config-data';
import type { Model } from '../../model/model';
import type { CallExpr, FileFacts } from '../../syntax/facts';

export class Entries {
  /** Whether the file makes a container, or takes something out of one, outside any service. */
  readonly startsContainer: (file: FileFacts) => boolean;
  private readonly namedBy: (owner: Package) => Set<string | undefined>;
  private readonly loadingByPath: () => Set<Package | undefined>;

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.startsContainer = memo.perObject(
      (file: FileFacts) =>
        file.calls.some((call) => this.isStart(call)) || model.lookupsIn(file).some(({ owner }) => !owner),
    );
    this.namedBy = memo.perObject((owner: Package) => this.readNamed(owner));
    this.loadingByPath = memo.once(() => {
      const loaders = model.project.allFacts().filter((file) => file.loadsByPath && !model.isTest(file));
      return new Set(loaders.map((file) => model.project.config.packageOf(file.path)));
    });
  }

  /** Whether its package's manifest, scripts or `nest-cli.json` name the file. */
  isNamed(file: FileFacts): boolean {
    const owner = this.model.project.config.packageOf(file.path);
    return owner !== undefined && this.namedBy(owner).has(file.path);
  }

  /** It exports something, and its package imports files by a computed path, as in `import(command)`. */
  mayBePlugIn(file: FileFacts): boolean {
    return (
      file.exports.size > 0 &&
      !file.calls.some((call) => this.isStart(call)) &&
      this.loadingByPath().has(this.model.project.config.packageOf(file.path))
    );
  }

  /** It does more than declare things: it has a call such as `void bootstrap()` at its top level. */
  runsCode({ calls }: FileFacts): boolean {
    return calls.some(({ fn, statement, holder }) => !fn && statement && !holder);
  }

  private isStart({ callee, name }: CallExpr): boolean {
    const dotted = callee.kind === 'member' && callee.object.kind === 'name' ? `${callee.object.name}.${name}` : name;
    return this.model
      .containersInUse()
      .some(
        ({ starts, registering: { creators = {} } }) =>
          starts?.test(dotted) || (Object.hasOwn(creators, name) && this.model.symbols.isForeign(callee)),
      );
  }

  private readNamed(owner: Package): Set<string | undefined> {
    const { resolver, config, root } = this.model.project;
    const { main, bin, scripts } = owner.manifest;
    const nestCli = new ToolConfigs(root, config.files).find(owner.folder, 'nest-cli.json')?.data;
    const projects = isObject(nestCli) ? [nestCli, ...Object.values(nestCli.projects ?? {})] : [];
    const setting = (project: unknown, key: string, absent: string): string =>
      wordsIn(valuesAt(project, key))[0] ?? absent;
    const targets = [
      ...wordsIn([owner.isPublished ? undefined : main, bin]),
      ...wordsIn(scripts).flatMap((line) =>
        line.split(/[\s"'=&|;]+/).filter((word) => /\/\w|\.[cm]?[jt]s$/.test(word)),
      ),
      ...projects.map((each) => `${setting(each, 'sourceRoot', 'src')}/${setting(each, 'entryFile', 'main')}`),
    ];
    return new Set(targets.map((target) => resolver.firstOf(owner, [target])));
  }
}
