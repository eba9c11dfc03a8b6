// Recognises decorators by where they come from.
import path from 'node:path';
import type { Annotation } from './classes';
import type { Written } from '../link/library';
import { cached } from '../util/collections';
import { packageNameOf } from '../config/packages';
import type { HouseDecorator } from '../config/settings';
import { EVERY_VERSION, FAMILIES, familyOfPackage } from '../containers';
import { describeVersion } from '../containers/versions';
import { managed } from '../containers/common';
import type { ClassDecorator, Container, ContainerFamily, PointDecorator } from '../containers/description';
import type { Project } from '../link/project';
import type { CallExpr, FileFacts } from '../syntax/facts';
import type { Evaluator } from '../link/evaluator';
import type { External } from '../link/symbols';
import { rootBinding } from '../link/types';
import { Wrappers } from './wrappers';

export interface Recognised<Reader> {
  annotations: (Annotation & { read: Reader })[];
  /** Those that a wrapper applies to another member, as in `Inject(Cache)(target, 'cache')`. */
  forOtherMembers: (Annotation & { read: Reader })[];
  /** Whether part of it is no container's, and so may do anything. */
  hasOthers: boolean;
}

interface Position<Reader> {
  find(container: Container, callee: External): Reader | undefined;
  house: 'injectDecorators' | 'classDecorators';
  readHouse: Reader;
}

const INJECT_FUNCTIONS = new Set(EVERY_VERSION.flatMap(({ injectFunctions = {} }) => Object.keys(injectFunctions)));

const entry = <T>(table: Record<string, T>, name: string): T | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;

export const ON_CLASS: Position<ClassDecorator> = {
  find: (container, { path }) => entry(container.classDecorators, path),
  house: 'classDecorators',
  readHouse: managed,
};

export const ON_POINT: Position<PointDecorator> = {
  find: (container, { module, path }) =>
    entry(container.pointDecorators, path) ?? container.otherPointDecorator?.(module, path),
  house: 'injectDecorators',
  // A decorator that is only listed in the settings may make any token of its argument.
  readHouse: () => ({ by: 'opaque', token: undefined }),
};

const describe = cached((family: ContainerFamily) =>
  cached((version: string): Container => {
    const [major, minor, patch] = version.split(' ').map(Number);
    return describeVersion(family, { major, minor, patch });
  }),
);

export class Decorators {
  private readonly wrappers: Wrappers;
  private readonly containersIn: (folder: string) => (family: ContainerFamily) => Container;

  constructor(
    private readonly project: Project,
    private readonly values: Evaluator,
  ) {
    this.wrappers = new Wrappers(project, values, (callee) => this.containerOf(callee));
    this.containersIn = project.memo.perName((folder) =>
      cached((family: ContainerFamily) => {
        const found = family.packages.map((name) => project.config.packages.versionOf(folder, name)).find(Boolean);
        const { major, minor, patch = Infinity } = found ?? family.assumed;
        return describe(family)(`${major} ${minor} ${patch}`);
      }),
    );
  }

  /** The container, in the version that this file's package uses. */
  containerFor(family: ContainerFamily, file: FileFacts): Container {
    return this.containersIn(this.project.config.packageOf(file.path)?.folder ?? path.dirname(file.path))(family);
  }

  /** The container that an external name belongs to. */
  containerOf({ module, from }: External): Container | undefined {
    const family = familyOfPackage(packageNameOf(module));
    return family && from && this.containerFor(family, from);
  }

  /** The container's function that a call goes to, as `inject(Token)` does. */
  injectFunctionOf({
    callee,
    name,
  }: CallExpr): { container: Container; name: string; read: PointDecorator } | undefined {
    const { symbols } = this.values;
    // A re-export of `inject` keeps the name, so a package's function of another name is not worth resolving.
    const written = (callee.kind === 'name' && callee.binding?.imported?.name) || name;
    const target = INJECT_FUNCTIONS.has(written) || !symbols.isForeign(callee) ? symbols.of(callee) : undefined;
    if (target?.kind !== 'external') return undefined;
    const container = this.containerOf(target);
    const read = entry(container?.injectFunctions ?? {}, target.path);
    return container && read && { container, name: target.path, read };
  }

  recognise<Reader>(written: Written, position: Position<Reader>): Recognised<Reader> {
    const value = this.values.value(written.value);
    const annotations: Recognised<Reader>['annotations'] = [];
    const forOtherMembers: Recognised<Reader>['forOtherMembers'] = [];
    const fitsParameter = !this.wrappers.isTypedForMembers(written);
    let hasOthers = false;
    for (const leaf of this.wrappers.leaves(value)) {
      const { callee } = leaf;
      const container = callee.kind === 'external' ? this.containerOf(callee) : undefined;
      const read = callee.kind === 'external' && container ? position.find(container, callee) : undefined;
      if (callee.kind !== 'external' || !container || !read) hasOthers = true;
      else {
        const isDirect = value.kind === 'result' && value.call === written.value && value.callee === callee;
        hasOthers ||= leaf.isForOtherMember === true;
        (leaf.isForOtherMember ? forOtherMembers : annotations).push({
          written,
          container,
          read,
          isDirect,
          name: callee.path,
          args: leaf.args(),
          fitsParameter: fitsParameter && leaf.fitsParameter,
        });
      }
    }
    const house = this.houseDecorator(written, position);
    if (house && annotations.length === 0) return { annotations: [house], forOtherMembers, hasOthers: false };
    for (const annotation of annotations)
      annotation.fitsParameter = house?.fitsParameter || (annotation.fitsParameter && !hasOthers);
    return { annotations, forOtherMembers, hasOthers };
  }

  private houseDecorator<Reader>(
    written: Written,
    position: Position<Reader>,
  ): (Annotation & { read: Reader }) | undefined {
    const listed = this.project.config.settingsFor(written.file.path)[position.house];
    const callee = written.value.kind === 'call' ? written.value.callee : written.value;
    if (listed.length === 0 || (callee.kind !== 'name' && callee.kind !== 'member')) return undefined;
    const imported = rootBinding(callee)?.imported;
    const name = callee.kind === 'name' && imported && imported.name !== 'default' ? imported.name : callee.name;
    const house = listed.find(
      (each) => each.name === name && (each.from === undefined || each.from === imported?.from.specifier),
    );
    const family = house && this.familyOf(house, written.file);
    if (!family) return undefined;
    const args = written.value.kind === 'call' ? this.values.args({ call: written.value }) : [];
    const container = this.containerFor(family, written.file);
    return {
      written,
      container,
      name,
      args,
      isDirect: false,
      fitsParameter: house.parameters ?? false,
      read: position.readHouse,
    };
  }

  private familyOf({ container }: HouseDecorator, file: FileFacts): ContainerFamily | undefined {
    if (container) return FAMILIES.find(({ id }) => id === container);
    const { packages } = this.project.config;
    const folder = path.dirname(file.path);
    return (
      file.imports.map(({ specifier }) => familyOfPackage(packageNameOf(specifier))).find(Boolean) ??
      FAMILIES.find((family) => family.packages.some((name) => packages.declaredRange(folder, name))) ??
      FAMILIES.find((family) => family.packages.some((name) => packages.installedFolder(folder, name)))
    );
  }
}
