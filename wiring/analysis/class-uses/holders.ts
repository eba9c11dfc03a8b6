// Follows a class through the variables, members and collections that it is put into.
import { ownMember } from '../../link/types';
import type { Model } from '../../model/model';
import { type Range, contains } from '../../source/text';
import type { ClassFacts, Expr, FileFacts, TypeFacts } from '../../syntax/facts';
import { classAround, writeAt } from '../../syntax/ranges';
import { hasWord, mayMention } from '../../syntax/source-text';
import { type Node, enclosing, isType, keyOf, treeOf, unwrapped } from '../../syntax/tree';
import { membersNamed } from '../callees';
import { classNamedBy, instanceBehind } from '../receivers';
import { Writes } from '../writes';
import { type ConstructorTypes, isString } from './constructor-types';
import { ANY, type Path, RESULT, type Step, binds, ends, gives, inItem, nodeAt, under, within } from './steps';

/** A public member is looked for by its name, which is only worth it for a rare one. */
const MAX_FILES = 40;

/** Many classes end up in the same member, and each search for its name reads the whole project. */
class FilesByWord {
  readonly mentioning: (word: string) => FileFacts[];

  constructor({ project }: Model) {
    this.mentioning = project.memo.perName((word) => project.allFacts().filter((file) => mayMention(file, word)));
  }
}

export class Holders {
  constructor(
    private readonly model: Model,
    private readonly types: ConstructorTypes,
  ) {}

  /** The value is bound or assigned to a name, a pattern or a member. */
  target(file: FileFacts, at: Range, path: Path): Step[] {
    const node = unwrapped(nodeAt(file, at));
    const into = (part: Node | null, inner: Path | undefined): Step[] => (part ? binds(file, part, inner) : []);
    switch (node.type) {
      case 'Identifier':
        return this.variable(file, node, path);
      case 'AssignmentPattern':
        return into(node.left, path);
      case 'RestElement':
        return into(node.argument, path);
      case 'ObjectPattern':
        return node.properties.flatMap((each) =>
          each.type === 'Property' ? into(each.value, within(path, keyOf(each) ?? ANY)) : into(each, path),
        );
      case 'ArrayPattern':
        return node.elements.flatMap((each, index) => {
          if (each?.type === 'RestElement') return into(each, under(ANY, inItem(path)));
          // `[first] = map` takes an entry.
          return into(each, within(path, ANY) ? within(path, String(index)) : inItem(path));
        });
      default: {
        const write = writeAt(file, node);
        return write
          ? [{ kind: 'store', file, holder: write.object, path: [write.name, ...path] }]
          : ends('escapes', file, node);
      }
    }
  }

  private variable(file: FileFacts, node: Node & { name: string }, path: Path): Step[] {
    const binding = file.bindings.get(node.name);
    if (binding?.start === node.start) return [{ kind: 'variable', origin: binding, path }];
    const tree = treeOf(file);
    const variable = tree.variableOf(node);
    const declared = variable?.identifiers[0] as Node | undefined;
    if (!variable || !declared) return ends('escapes', file, node);
    if (binding?.start === declared.start) return [{ kind: 'variable', origin: binding, path }];
    const steps = tree.readsOf(variable).flatMap((at): Step[] => {
      if (isType(at.parent, 'TSTypeReference', 'TSTypePredicate', 'TSClassImplements', 'TSInterfaceHeritage'))
        return [];
      return [{ kind: isType(at.parent, 'TSTypeQuery', 'TSQualifiedName') ? 'type' : 'value', file, at, path }];
    });
    // `constructor(private kind: Kind)`
    const parameter = isType(declared.parent, 'AssignmentPattern') ? declared.parent : declared;
    if (isType(parameter.parent, 'TSParameterProperty'))
      steps.push({ kind: 'member', owner: classAround(file, declared)!, name: node.name, path });
    // `namespace jobs { export const all = [Job]; }`
    const statement = isType(declared.parent, 'VariableDeclarator') ? declared.parent.parent : declared.parent;
    // The parameters of an exported function are not exported with it.
    const isParameter = isType(statement, 'FunctionDeclaration', 'TSDeclareFunction') && statement.id !== declared;
    const isExported = !isParameter && isType(statement?.parent, 'ExportNamedDeclaration');
    const namespace = isExported && enclosing(declared, 'TSModuleDeclaration');
    return namespace ? [...steps, { kind: 'target', file, at: namespace.id, path: [node.name, ...path] }] : steps;
  }

  /** `holder.key = Job`, `holder.push(Job)`. Others may know the object by another name, unless its holder made it. */
  store(file: FileFacts, holder: Expr, path: Path): Step[] {
    const { model } = this;
    const owner = this.ownerOf(holder);
    if (owner)
      return path[0] === ANY
        ? ends('escapes', file, holder)
        : [{ kind: 'member', owner, name: path[0], path: path.slice(1) }];
    const target = model.symbols.of(holder);
    if (target.kind === 'binding' && target.binding.kind === 'variable') {
      const { annotation, init, assigned = [], start, name, file: home } = target.binding;
      return [
        ...this.added([annotation], [...(init ? [init] : []), ...assigned], path, file, holder),
        { kind: 'target', file: home, at: { start, end: start + name.length }, path },
      ];
    }
    const declaring = holder.kind === 'member' ? this.ownerOf(holder.object) : undefined;
    if (!declaring || holder.kind !== 'member') return ends('escapes', file, holder);
    const { name } = holder;
    const members = membersNamed(model, declaring, name);
    const writes = model.get(Writes).to(model.classOf(declaring), members[0] ?? { name });
    const values = [...members.map(({ initializer }) => initializer), ...writes.map(({ value }) => value)].flatMap(
      (each) => each?.value ?? [],
    );
    const stated = members.map(({ type }) => type);
    return [...this.added(stated, values, path, file, holder), { kind: 'member', owner: declaring, name, path }];
  }

  /**
   * Checks the collection that the class is added to. `values` are all that its holder is ever set to: unless each is
   * made on the spot, as `[]` and `new Map()` are, other code may know it by another name.
   */
  private added(stated: (TypeFacts | undefined)[], values: Expr[], path: Path, file: FileFacts, at: Range): Step[] {
    const contentsOf = (value: Expr): unknown[] | undefined => {
      if (value.kind === 'new') return this.model.symbols.of(value.callee).kind === 'external' ? value.args : undefined;
      return value.kind === 'array' ? value.items : value.kind === 'object' ? value.entries : undefined;
    };
    if (values.length === 0 || !values.every(contentsOf)) return ends('escapes', file, at);
    const types = [
      ...stated,
      ...values.flatMap((value) => value.cast ?? ('typeArgs' in value ? value.typeArgs : [])),
    ].filter(Boolean);
    // In `const all = [Idle]`, the compiler infers `typeof Idle` for every item.
    if (types.length === 0 && values.some((value) => contentsOf(value)!.length > 0)) return ends('fitted', file, at);
    return [path, path.slice(1)].flatMap((inner) => this.types.check(types, inner, file, at));
  }

  /** Every read of a member that holds the class, in any class that shares the member. */
  member(owner: ClassFacts, name: string, path: Path): Step[] {
    const { project, hierarchy } = this.model;
    const family = hierarchy.sharingMembers(owner);
    const declared = family.flatMap(
      (facts) => facts.members.find((each) => each.name === name) ?? ownMember(facts, name) ?? [],
    );
    const at = declared.find(({ start }) => contains(owner, start))?.nameRange ?? owner.nameRange;
    // `this.label = typeof context === 'string' ? context : context.name`
    if (declared.length > 0 && declared.every(({ type }) => isString(type))) return [];
    const isHidden =
      name.startsWith('#') ||
      (declared.length > 0 && declared.every(({ accessibility = 'public' }) => accessibility !== 'public'));
    // A cast or brackets reach a hidden member from outside too, as in `maker['kind']`.
    const mayRead = (file: FileFacts): boolean => !isHidden || family.some((facts) => hasWord(file, facts.name));
    const readers = this.model.get(FilesByWord).mentioning(name).filter(mayRead);
    const files = [...new Set([...(isHidden ? family.map(({ file }) => file) : []), ...readers])];
    // A base class that cannot be read may read the member too.
    const isReadUnseen =
      (!hierarchy.isFullyKnown(this.model.classOf(owner)) && !this.model.containerOf(this.model.classOf(owner))) ||
      family.some((facts) => !project.isSource(facts.file.path) && ownMember(facts, name));
    if (name === ANY) return ends('escapes', owner.file, at);

    const isCommon = files.length > MAX_FILES;
    const homes = [...new Set(family.map(({ file }) => file))].filter((file) => project.isSource(file.path));
    const check = (types: (TypeFacts | undefined)[], inner: Path | undefined): Step[] =>
      inner ? this.types.check(types, inner, owner.file, at) : [];
    const stated = declared.map(({ type }) => type);
    const returned = declared.map((each) => ('fn' in each ? each.fn?.returnType : undefined));
    const interfaces = family.flatMap(({ implemented }) => implemented);
    // A subclass's `kind = Job` has to fit the `typeof Idle` that its base infers.
    const isInferred = declared.length > 1 && ![...stated, ...returned].some(Boolean);
    const setters = membersNamed(this.model, owner, name).filter(({ kind, body }) => kind === 'setter' && body);
    return [
      ...setters.flatMap(({ fn }) => fn!.parameters.flatMap(({ nameRange }) => binds(fn!.file, nameRange, path))),
      ...check(stated, path),
      ...check(interfaces, [name, ...path]),
      ...check(returned, within(path, RESULT)),
      ...(isInferred ? ends('fitted', owner.file, at) : []),
      // What can be seen is followed beside a doubt, since the user may override that.
      ...(isReadUnseen ? ends('escapes', owner.file, at) : []),
      ...(isCommon ? ends('lost', owner.file, at) : []),
      ...(isCommon ? homes : files).flatMap((file) => this.readsOf(file, name, family, path)),
    ];
  }

  private readsOf(file: FileFacts, name: string, family: ClassFacts[], path: Path): Step[] {
    const tree = treeOf(file);
    return tree.find(tree.program, 'MemberExpression', 'ObjectPattern').flatMap((node): Step[] => {
      if (node.type === 'ObjectPattern')
        return node.properties.flatMap((each) =>
          each.type === 'Property' && keyOf(each) === name ? binds(file, each.value, path) : [],
        );
      const key = keyOf(node) ?? ANY;
      const self = isType(unwrapped(node.object), 'ThisExpression') && classAround(file, node);
      return (self ? family.includes(self) && (key === name || key === ANY) : key === name)
        ? gives(file, node, path)
        : [];
    });
  }

  /** The class that an expression is, or is an instance of. */
  private ownerOf(expr: Expr): ClassFacts | undefined {
    if (expr.kind === 'this') return expr.owner;
    const instance = instanceBehind(this.model, expr);
    return instance?.kind === 'class' ? instance.facts : classNamedBy(this.model, expr);
  }
}
