// The types that depend on a constructor's parameters, so that code would stop compiling if there were more.
import { bindingOf, globalName } from '../../link/symbols';
import { classOf } from '../../link/types';
import type { WiredClass } from '../../model/classes';
import type { Model } from '../../model/model';
import type { Range } from '../../source/text';
import type { Binding, FileFacts, TypeFacts } from '../../syntax/facts';
import { takesAnything } from '../../syntax/read-types';
import { type Node, isType, treeOf } from '../../syntax/tree';
import { ANY, type Path, RESULT, type Step, binds, ends, gives, nodeAt, within } from './steps';

const suffixes = (path: Path): Path[] => [...path.map((_, index) => path.slice(index)), []];

/** What is declared as a string does not hold a class. */
export const isString = (type: TypeFacts | undefined): boolean => type?.kind === 'keyword' && type.name === 'string';

export class ConstructorTypes {
  /** New parameters go after these. */
  private readonly required: number;
  /** There are others, which a new parameter would push to another index. */
  readonly hasTrailing: boolean;

  constructor(
    private readonly model: Model,
    private readonly wired: WiredClass,
  ) {
    const { parameters = [] } = model.hierarchy.lineage(wired).find((each) => each.parameters) ?? {};
    this.required = parameters.filter(
      ({ parameter, request }) => !parameter!.isOptional && !parameter!.initializer && !request.unmanaged,
    ).length;
    this.hasTrailing = parameters.length > this.required;
  }

  /** The value at this place, with the class at `path`, has to fit these types. */
  check(types: (TypeFacts | undefined)[], path: Path, file: FileFacts, at: Range): Step[] {
    const found = types.flatMap((type) => this.at(type, path));
    const fixed = found.filter((type) => this.isFixed(type));
    // The type is the line to change, unless it is a package's.
    const own = fixed.flatMap((type) =>
      'file' in type && this.model.project.isSource(type.file.path) ? ends('typed', type.file, type) : [],
    );
    if (fixed.length > 0) return own.length > 0 ? own : ends('fitted', file, at);
    return found.some((type) => this.isUnknown(type)) ? ends('escapes', file, at) : [];
  }

  /** Whether a package's parameter is declared to take any constructor, as `Type<T>` is. */
  takesAny(type: TypeFacts | undefined, path: Path): boolean {
    const found = this.at(type, path);
    const isOpen = (each: TypeFacts): boolean =>
      each.kind === 'reference' ? !this.isUnknown(each) : each.kind === 'constructor';
    return found.some(isOpen) && !found.some((each) => this.isFixed(each));
  }

  /** Whether a parameter's type in some overload fixes the class's parameters, and in none takes any class. */
  areAllFixed(types: (TypeFacts | undefined)[], path: Path): boolean {
    const takesAnyClass = (type: TypeFacts): boolean => !this.isFixed(type) && !this.isUnknown(type);
    const found = types.flatMap((type) => this.at(type, path));
    return found.some((type) => this.isFixed(type)) && !found.some(takesAnyClass);
  }

  /** Follows `typeof Job` outwards, to the values that are declared with it. */
  follow(file: FileFacts, at: Range, path: Path): Step[] {
    const tree = treeOf(file);
    const node = nodeAt(file, at);
    const parent = node.parent!;
    const outwards = (outer: Node, inner: Path | undefined): Step[] =>
      inner ? [{ kind: 'type', file, at: outer, path: inner }] : [];
    const derived = ends('derived', file, node);
    switch (parent.type) {
      case 'TSQualifiedName':
        return outwards(parent, within(path, parent.right.name));
      case 'TSIndexedAccessType':
        return parent.objectType === node ? outwards(parent, within(path, ANY)) : [];
      case 'TSTypeQuery':
      case 'TSTypeReference':
      case 'TSUnionType':
      case 'TSIntersectionType':
      case 'TSTypeAnnotation':
        return outwards(parent, path);
      case 'TSArrayType':
        return outwards(parent, [ANY, ...path]);
      case 'TSTypeOperator':
        return parent.operator === 'keyof' ? [] : outwards(parent, path);
      case 'TSAsExpression':
      case 'TSTypeAssertion':
        return gives(file, parent, path);
      case 'Identifier':
        return binds(file, parent, path);
      case 'TSConditionalType':
        return tree
          .find(parent.extendsType, 'TSConstructorType', 'TSConstructSignatureDeclaration')
          .every(isVariadic) && parent.checkType === node
          ? []
          : derived;
      case 'TSTypeAliasDeclaration':
        return this.usesOfAlias(file, parent.id, path);
      case 'TSTypeParameterInstantiation': {
        const generic = parent.parent!;
        const name =
          isType(generic, 'TSTypeReference') && isType(generic.typeName, 'Identifier') ? generic.typeName : undefined;
        if (name?.name === 'InstanceType') return [];
        if (name?.name === 'ConstructorParameters') return this.picksRequired(generic.parent!) ? [] : derived;
        if (this.readsParameters(name && file.bindings.get(name.name))) return derived;
        return isType(generic, 'TSTypeReference')
          ? [...outwards(generic, path), ...outwards(generic, [ANY, ...path])]
          : ends('escapes', file, node);
      }
      default:
        return isType(parent, 'ExportSpecifier') ? [] : ends('escapes', file, node);
    }
  }

  private usesOfAlias(file: FileFacts, id: Node & { name: string }, path: Path): Step[] {
    const { symbols, project } = this.model;
    const alias = file.bindings.get(id.name);
    if (alias?.start !== id.start) return ends('escapes', file, id);
    const isIt = (binding: Binding | undefined): boolean =>
      (binding?.imported?.name ?? binding?.name) === alias.name && bindingOf(symbols.ofBinding(binding!)) === alias;
    return project
      .allFacts()
      .flatMap((each) =>
        each.references
          .filter(({ binding }) => isIt(binding))
          .map((at): Step => ({ kind: 'type', file: each, at, path })),
      );
  }

  /** `ConstructorParameters<typeof Job>[0]` picks a parameter that stays in its place. */
  private picksRequired(node: Node): boolean {
    const index =
      isType(node, 'TSIndexedAccessType') && isType(node.indexType, 'TSLiteralType')
        ? node.indexType.literal
        : undefined;
    return isType(index, 'Literal') && Number(index.value) < this.required;
  }

  /** `type Args<T> = ConstructorParameters<T>`, `type Made<T extends new () => object> = ...` */
  private readsParameters(generic: Binding | undefined): boolean {
    const declared = generic && bindingOf(this.model.symbols.ofBinding(generic))?.declaredType;
    const types = [declared?.type, ...(declared?.parameters ?? []).map(({ declaredType }) => declaredType?.type)];
    return types.some((type) => this.at(type, []).some((each) => this.isFixed(each)));
  }

  /** Whether the class would no longer fit the type with more parameters: `new () => Job`, `typeof Other`. */
  private isFixed(type: TypeFacts): boolean {
    if (type.kind === 'constructor') return !type.variadic || type.fixed > this.required;
    if (type.kind !== 'query')
      return type.kind === 'reference' && 'name' in type.name && type.name.name === 'ConstructorParameters';
    const named = classOf(this.model.symbols.of(type.name));
    return named !== undefined && named !== this.wired.facts;
  }

  /** A type from a package that is not installed. A container's types take any class. */
  private isUnknown(type: TypeFacts): boolean {
    const target = type.kind === 'reference' ? this.model.symbols.of(type.name) : undefined;
    return target?.kind === 'external'
      ? target.module !== '' && !this.model.decorators.containerOf(target)
      : target !== undefined;
  }

  /** The parts of a type that may stand for what lies at `path`. Below a generic or mapped type, the path is only a hint. */
  private at(type: TypeFacts | undefined, path: Path, seen = new Map<TypeFacts, Set<number>>()): TypeFacts[] {
    if (!type || seen.get(type)?.has(path.length)) return [];
    seen.set(type, (seen.get(type) ?? new Set<number>()).add(path.length));
    const inner = (part: TypeFacts | undefined, rest: Path | undefined): TypeFacts[] =>
      rest ? this.at(part, rest, seen) : [];
    const loosely = (parts: TypeFacts[]): TypeFacts[] =>
      parts.flatMap((part) => suffixes(path).flatMap((rest) => inner(part, rest)));
    switch (type.kind) {
      case 'constructor':
      case 'query':
        return path.length === 0 ? [type] : [];
      case 'reference': {
        const target = this.model.symbols.of(type.name);
        if (target.kind === 'binding') {
          const { type: aliased, parameters = [] } = target.binding.declaredType ?? {};
          // `Constructor<Job, [string]>`, where the parameters default to `any[]`.
          const listsParameters = type.args.some(
            (arg, index) => parameters[index]?.declaredType?.fallback && !takesAnything(arg),
          );
          const found = [...inner(aliased, path), ...loosely(type.args)];
          const file = type.name.kind === 'name' ? type.name.binding?.file : undefined;
          const written = file && { file, start: type.start, end: type.end };
          return found.map((each) =>
            listsParameters && each.kind === 'constructor' ? { ...each, ...written, variadic: false } : each,
          );
        }
        const global = globalName(target);
        const counts = !global || global === 'ConstructorParameters' || (global === 'Function' && path.length === 0);
        return [...(counts ? [type] : []), ...(global ? loosely(type.args) : [])];
      }
      case 'array':
        return inner(type.element, within(path, ANY));
      case 'function':
        return inner(type.returns, within(path, RESULT));
      case 'object':
        return type.members.flatMap(({ name, type: member }) => inner(member, name ? within(path, name) : path));
      case 'union': {
        // One open alternative is enough: `string | Type<T> | (new () => T)`.
        const found = type.parts.flatMap((part) => inner(part, path));
        const open = found.filter((each) => each.kind === 'constructor' && !this.isFixed(each));
        return open.length > 0 ? open : found;
      }
      case 'intersection':
      case 'other':
        return loosely(type.parts);
      default:
        return [];
    }
  }
}

function isVariadic({ params }: { params: Node[] }): boolean {
  const type = isType(params[0], 'RestElement') ? params[0].typeAnnotation?.typeAnnotation : undefined;
  return isType(
    isType(type, 'TSArrayType') ? type.elementType : type,
    'TSAnyKeyword',
    'TSNeverKeyword',
    'TSUnknownKeyword',
  );
}
