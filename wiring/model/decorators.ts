// Recognises decorators by where they come from.
import path from 'node:path';
import type { Annotation } from './classes';
import type { Written } from '../link/library';
import { cached } from '../util/collections';
import { packageNameOf } from '../config/packages';
import type { HouseDecorator } from '../config/settings';
import { EVERY_VERSION, FAMILIES, familyOfPackage } from '../containers';
import { describeVersion } from '../containers/versions';
import { firstArgument, managed } from '../containers/common';
import type { ClassDecorator, Container, ContainerFamily, PointDecorator } from '../containers/description';
import type { Project } from '../link/project';
import { contains } from '../source/text';
import type { CallExpr, Expr, FileFacts, FunctionFacts, ParameterFacts, TypeFacts } from '../syntax/facts';
import type { Evaluator } from '../link/evaluator';
import { implementationOf } from '../link/library';
import type { External } from '../link/symbols';
import { rootBinding } from '../link/types';
import { type Frame, type FunctionValue, type ResultValue, UNKNOWN, type Value, choiceOf } from '../link/values';
import { treeOf } from '../syntax/tree';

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

/** A call of some package's function that a written decorator comes down to. */
interface Leaf {
  callee: Value;
  args: () => Value[];
  fitsParameter: boolean;
  isForOtherMember?: boolean;
}

const MAX_WRAPPERS = 8;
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
  // What a house decorator makes of its argument is its own affair.
  readHouse: (use) => ({ ...firstArgument(use), by: 'opaque', token: undefined }),
};

const describe = cached((family: ContainerFamily) =>
  cached((version: string): Container => {
    const [major, minor, patch] = version.split(' ').map(Number);
    return describeVersion(family, { major, minor, patch });
  }),
);

export class Decorators {
  private readonly containersIn: (folder: string) => (family: ContainerFamily) => Container;

  constructor(
    private readonly project: Project,
    private readonly values: Evaluator,
  ) {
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
    const fitsParameter = !this.isTypedForMembers(written);
    let hasOthers = false;
    for (const leaf of this.leaves(value, 0)) {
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

  private leaves(value: Value, depth: number): Leaf[] {
    const leaf = (callee: Value, args: () => Value[] = () => []): Leaf[] => [{ callee, args, fitsParameter: true }];
    if (depth > MAX_WRAPPERS) return leaf(UNKNOWN);
    if (value.kind === 'function') return this.forwarded(value, depth);
    if (value.kind === 'choice') return merged(value.options.map((option) => this.leaves(option, depth + 1)));
    if (value.kind !== 'result') return leaf(value);

    const { callee } = value;
    const composer = callee.kind === 'external' ? this.containerOf(callee)?.composer : undefined;
    let leaves = leaf(callee, () => this.values.args(value));
    if (callee.kind === 'declared') leaves = this.inLibrary(value, depth) ?? leaves;
    else if (callee.kind === 'external' && composer?.name === callee.path) {
      leaves = restricted(
        this.values.args(value).flatMap((part) => this.leaves(part, depth + 1)),
        composer.onParameters,
      );
    }
    return restricted(leaves, !isForMembers(value.call.cast, value.call.file) && !passesMemberType(value.frame));
  }

  private inLibrary({ callee, call, frame }: ResultValue, depth: number): Leaf[] | undefined {
    if (callee.kind !== 'declared') return undefined;
    const { file, init, annotation } = callee.binding;
    const code = implementationOf(this.project, file, callee.path);
    const fn = code && this.values.value(code);
    if (fn?.kind !== 'function') return undefined;
    const inner = this.values.enter(fn, call, frame);
    const returned = choiceOf(fn.fn.returns.map((expr) => this.values.value(expr, inner)));
    return restricted(
      this.leaves(returned, depth + 1),
      !isForMembers(init?.kind === 'function' ? init.fn.returnType : annotation, file),
    );
  }

  /** A decorator written as a function: `(target, key, index) => Inject(TOKEN)(target, key, index)`. */
  private forwarded({ fn, frame }: FunctionValue, depth: number): Leaf[] {
    const calls = fn.file.calls.filter((call) => call.fn === fn);
    const [target, key] = fn.parameters;
    const applied = calls.filter(({ args }) => hands(args[0], target));
    const leaves = applied.flatMap((call) => {
      const passesIndex = call.args.length >= 3 || call.args[0].kind === 'spread';
      const decorator = this.values.value(call.callee, frame);
      const inner = this.leaves(decorator, depth + 1);
      if (namesOtherMember(call.args[1], key)) return inner.map((leaf) => ({ ...leaf, isForOtherMember: true }));
      return restricted(inner, passesIndex && !call.branch && !passesMemberType(frame));
    });
    const doesMore =
      leaves.length === 0 || usesPlace(fn, applied.length) || fn.file.writes.some((write) => contains(fn, write.start));
    return doesMore ? [...leaves, { callee: UNKNOWN, args: () => [], fitsParameter: false }] : leaves;
  }

  private isTypedForMembers({ value }: Written): boolean {
    const target = this.values.symbols.of(value.kind === 'call' ? value.callee : value);
    return target.kind === 'binding' && isForMembers(target.binding.annotation, target.binding.file);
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

function hands(argument: Expr | undefined, parameter: ParameterFacts | undefined): boolean {
  const value = argument?.kind === 'spread' ? argument.value : argument;
  return value?.kind === 'name' && value.binding === parameter?.binding;
}

function namesOtherMember(argument: Expr | undefined, key: ParameterFacts | undefined): boolean {
  if (!argument || hands(argument, key)) return false;
  if (argument.kind === 'literal') return argument.value !== undefined && argument.value !== null;
  if (argument.kind === 'call' && argument.name === 'String') return namesOtherMember(argument.args[0], key);
  if (argument.kind === 'call' && argument.name === 'toString' && argument.callee.kind === 'member')
    return namesOtherMember(argument.callee.object, key);
  const alias = argument.kind === 'name' && !argument.binding?.assigned ? argument.binding?.init : undefined;
  return !alias || alias.end > argument.start || namesOtherMember(alias, key);
}

/** Whether a wrapper does more with its target or key than hand them on. For a parameter they are other values. */
function usesPlace({ file, parameters }: FunctionFacts, handedOn: number): boolean {
  const tree = treeOf(file);
  return parameters.slice(0, 2).some(({ nameRange }) => {
    const variable = tree.variableOf(tree.at(nameRange));
    return !variable || variable.references.filter(({ init }) => !init).length > handedOn;
  });
}

function restricted(leaves: Leaf[], fitsParameter: boolean): Leaf[] {
  return fitsParameter ? leaves : leaves.map((leaf) => ({ ...leaf, fitsParameter }));
}

/** A wrapper that chooses between decorators is known only as far as the choices agree. */
function merged([first, ...others]: Leaf[][]): Leaf[] {
  const names = (leaves: Leaf[]): string =>
    leaves.map(({ callee }) => (callee.kind === 'external' ? callee.path : '?')).join();
  const fitsParameter = [first, ...others].flat().every((leaf) => leaf.fitsParameter);
  if (others.some((leaves) => names(leaves) !== names(first)))
    return [{ callee: UNKNOWN, args: () => [], fitsParameter: false }];
  return first.map((leaf) => ({ ...leaf, args: () => [UNKNOWN], fitsParameter }));
}

const FOR_PARAMETERS = /ParameterDecorator|^index|Index$/;

/** Whether a wrapper's declared type admits members only. */
function isForMembers(type: TypeFacts | undefined, file: FileFacts): boolean {
  if (!type) return false;
  const isFactory = type.kind === 'function' && type.returns && !isKeyword(type.returns, 'void');
  const decorator = isFactory ? type.returns! : type;
  if (isKeyword(decorator, 'any')) return false;
  // `ParameterDecorator`, `Function`, `typeof inject`, `(target, key, index) => void` or `(...args) => void`.
  return !treeOf(file)
    .find(decorator, 'Identifier', 'TSTypeQuery', 'RestElement', 'TSRestType')
    .some(
      (node) =>
        node.type !== 'Identifier' ||
        FOR_PARAMETERS.test(node.name) ||
        (node.name === 'Function' && node.start === decorator.start),
    );
}

function isKeyword(type: TypeFacts, name: string): boolean {
  return type.kind === 'keyword' && type.name === name;
}

function passesMemberType(frame: Frame | undefined): boolean {
  for (let each = frame; each; each = each.caller) {
    if (isForMembers(each.fn.returnType, each.fn.file) || (each.call && isForMembers(each.call.cast, each.call.file)))
      return true;
  }
  return false;
}
