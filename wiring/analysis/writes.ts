// Who assigns to a member, anywhere in the project.
import { type InjectionPoint, type WiredClass, isEffective } from '../model/classes';
import { groupBy } from '../util/collections';
import { ownMember } from '../link/types';
import { optionsOf } from '../link/values';
import type { Model } from '../model/model';
import { isSourcePath } from '../source/discover';
import { contains } from '../source/text';
import type { ClassFacts, FileFacts, MemberFacts, ParameterFacts, TypeFacts, WriteFacts } from '../syntax/facts';
import { isCommonJsExports } from '../syntax/read-modules';
import { type Node, isType, keyOf, treeOf, unwrapped } from '../syntax/tree';

/** A field or parameter property that holds a dependency. */
export interface Holder {
  owner: WiredClass;
  declaration: MemberFacts | ParameterFacts;
  point: InjectionPoint;
}

export class Writes {
  private readonly named: (name: string) => WriteFacts[];
  /** Writes with a computed key, by the class of the object. */
  private readonly computed: () => Map<ClassFacts | undefined, { write: WriteFacts }[]>;

  constructor(private readonly model: Model) {
    const { project, types } = model;
    // A constant key names its member as well as a dot does.
    const spelled = (write: WriteFacts): WriteFacts[] =>
      optionsOf(model.values.value(write.key!)).flatMap((key) =>
        key.kind === 'literal' ? [{ ...write, name: String(key.value) }] : [],
      );
    this.named = project.indexByName(({ writes }) => [...writes, ...writes.filter(({ key }) => key).flatMap(spelled)]);
    const computedIn = project.memo.perObject(({ writes }: FileFacts) =>
      writes
        .filter(({ name }) => name === '*')
        .map((write) => {
          const { object } = write;
          const instance = types.instanceOf(object.kind === 'this' ? { ...object, cast: undefined } : object);
          return { write, facts: instance?.kind === 'class' ? instance.facts : undefined };
        }),
    );
    const all = project.gather(computedIn);
    this.computed = project.memo.once(() => groupBy(all(), ({ facts }) => facts));
  }

  /**
   * The writes that may be to this member of an instance of this class, casts included. `matters` is asked
   * first, since telling what a write can reach may take a parse of its file.
   */
  to(
    owner: WiredClass,
    { name, accessibility }: Pick<MemberFacts, 'name' | 'accessibility'>,
    matters: (write: WriteFacts) => boolean = () => true,
  ): WriteFacts[] {
    const named = this.named(name).filter(({ file }) => file === owner.file || !name.startsWith('#'));
    const computed = this.model.hierarchy
      .withDescendants(owner)
      .flatMap(({ facts }) => this.computed().get(facts) ?? []);
    return [
      ...named.filter((write) => matters(write) && this.mayReach(write, owner, accessibility)),
      ...computed.map(({ write }) => write).filter(matters),
    ];
  }

  /** The writes to a member of this name of an object that is known by an interface, which any class may fit. */
  throughInterfaces(name: string): WriteFacts[] {
    return this.named(name).filter(({ object }) => this.model.types.instanceOf(object)?.kind === 'shape');
  }

  /** The first write that `readonly` would turn into a compiler error. */
  againstReadonly(
    owner: WiredClass,
    declaration: MemberFacts | ParameterFacts,
    ignore?: (write: WriteFacts) => boolean,
  ): WriteFacts | undefined {
    return this.to(owner, declaration, (write) => {
      const { object, fn, name } = write;
      if (ignore?.(write)) return false;
      if (object.cast && this.model.types.instance(object.cast)?.kind !== 'class') return false;
      if (declaration.accessibility === 'protected' && !this.seesProtected(write, owner)) return false;
      const inOwnConstructor = object.kind === 'this' && fn !== undefined && fn === owner.facts.ctor?.fn;
      return !inOwnConstructor || name === '*';
    }).at(0);
  }

  /** Whether the object's class, `facts`, says that it can be an instance of `owner`. */
  isOnRelative({ object }: WriteFacts, owner: WiredClass, facts: ClassFacts): boolean {
    const { ancestors } = this.model.hierarchy;
    const written = this.model.classOf(facts);
    return (
      written === owner ||
      ancestors(written).includes(owner) ||
      (object.kind !== 'this' && ancestors(owner).includes(written))
    );
  }

  /** Whether the compiler lets this write reach a protected member. If not, it is a write to some other object. */
  private seesProtected({ file, start, hasBrackets, fn }: WriteFacts, owner: WiredClass): boolean {
    if (hasBrackets || isMixin(fn?.member?.owner)) return true;
    return this.model.hierarchy
      .withDescendants(owner)
      .some((each) => each.file === file && contains(each.facts, start));
  }

  private mayReach(write: WriteFacts, owner: WiredClass, accessibility: MemberFacts['accessibility']): boolean {
    const { object, file } = write;
    if (object.kind === 'this' && object.isStatic) return false;
    const instance = this.model.types.instanceOf(
      object.cast && !this.model.types.instance(object.cast) ? { ...object, cast: undefined } : object,
    );
    if (instance?.kind === 'class') {
      if (this.isOnRelative(write, owner, instance.facts)) return true;
      if (accessibility === 'private') return false;
      return object.kind === 'this'
        ? isMixin(instance.facts) && !ownMember(instance.facts, write.name)
        : mayBeNarrowed(write);
    }
    const isOwnShape = instance?.kind === 'shape' && !mayInherit(instance.type, write.name);
    if (isOwnShape && !object.cast && !mayBeNarrowed(write)) return false;
    // No compiler checks what JavaScript or a template writes.
    if (!isSourcePath(file.path)) return !isCommonJsExports(object);
    // From outside its class, a private member is written only through a cast or brackets.
    const isInside = file === owner.file && write.start > owner.facts.start && write.end < owner.facts.end;
    return accessibility !== 'private' || isInside || object.cast !== undefined || write.hasBrackets;
  }
}

/** As in `(Base) => class extends Base {}`. */
function isMixin(facts: ClassFacts | undefined): boolean {
  return facts?.base?.kind === 'name' && facts.base.binding?.kind === 'parameter';
}

/** An interface may have a member from a class that it extends. */
function mayInherit(type: TypeFacts, name: string): boolean {
  const names = type.kind === 'object' ? type.members.map((member) => member.name) : [];
  return names.includes('') && !names.includes(name);
}

/** After `x instanceof A`, or a call of a guard, the object has another type than its declared one. */
function mayBeNarrowed({ file, fn, object, start }: WriteFacts): boolean {
  const tree = treeOf(file);
  const written = pathOf(tree.at(object));
  return tree
    .find({ start: fn?.start ?? 0, end: start }, 'BinaryExpression', 'CallExpression')
    .flatMap((test): Node[] =>
      test.type === 'CallExpression' ? test.arguments : test.operator === 'instanceof' ? [test.left] : [],
    )
    .some((tested) => written !== undefined && pathOf(tested) === written);
}

/** `this.a.b` for `(this.a as T)!.b`. Only such chains of names are narrowed. */
function pathOf(wrapper: Node): string | undefined {
  const node = unwrapped(wrapper);
  if (!isType(node, 'MemberExpression'))
    return isType(node, 'Identifier') ? node.name : isType(node, 'ThisExpression') ? 'this' : undefined;
  const object = pathOf(node.object);
  return object && `${object}.${keyOf(node) ?? '*'}`;
}

/** The members of a class that hold its dependencies, given the constructor parameters that are injected. */
export function holdersIn(owner: WiredClass, injectedParameters: InjectionPoint[]): Holder[] {
  const { facts, file } = owner;
  const holders: Holder[] = owner.members
    .filter((point) => (point.form === 'field' || point.form === 'function') && isEffective(point))
    .map((point) => ({ owner, declaration: point.member, point }));
  const writes =
    injectedParameters.length > 0
      ? file.writes.filter(({ fn, object }) => fn === facts.ctor?.fn && object.kind === 'this')
      : [];
  for (const point of injectedParameters) {
    const parameter = point.parameter!;
    if (parameter.isProperty) holders.push({ owner, declaration: parameter, point });
    for (const { name, value } of writes) {
      const source = value?.value.kind === 'choice' ? value.value.options[0] : value?.value;
      if (source?.kind !== 'name' || source.binding !== parameter.binding) continue;
      const field = facts.members.find((member) => member.kind === 'field' && !member.isStatic && member.name === name);
      if (field && !holders.some(({ declaration }) => declaration === field))
        holders.push({ owner, declaration: field, point });
    }
  }
  return holders;
}
