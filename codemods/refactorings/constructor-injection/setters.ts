import { type InjectionPoint, type WiredClass, isEffective } from '../../../wiring/model/classes';
import { Construction, type Trace } from '../../../wiring/analysis/construction';
import type { Container } from '../../../wiring/containers/description';
import { ownMember } from '../../../wiring/link/types';
import type { Model } from '../../../wiring/model/model';
import { mayWrapSetter } from '../../../wiring/analysis/own-decorators';
import { contains } from '../../../wiring/source/text';
import type { Expr, MemberFacts } from '../../../wiring/syntax/facts';
import { Writes } from '../../../wiring/analysis/writes';
import { type Blocker, blocked, isBlocker } from '../../verdicts/blocker';
import { firstOf } from '../../../wiring/util/collections';
import { memberOrder } from '../../../wiring/analysis/builders';
import { Stubs } from '../../../wiring/analysis/stubs';
import { occurrencesOf, shapeOf } from '../../../wiring/syntax/occurrences';
import { type Node, isType, treeOf } from '../../../wiring/syntax/tree';
import { hasWord } from '../../../wiring/syntax/source-text';
import { type Move, subjectOf } from '../../constructor/move';
import { timingBlocker } from './timing';

/** The decorator of a pair of accessors stands on whichever comes first. */
export function setterOf({ owner, name }: InjectionPoint): MemberFacts | undefined {
  return owner.facts.members.find((member) => member.kind === 'setter' && member.name === name && !member.isStatic);
}

/** A setter that is injected ahead of a field does not see the field's value today. */
export function earlierSetterBlocker(model: Model, point: InjectionPoint, container: Container): Blocker | undefined {
  if (container.forms.setter !== 'works') return undefined;
  return firstOf(model.hierarchy.withDescendants(point.owner), (built) => {
    const members = memberOrder(model, built, container);
    return firstOf(members.slice(0, members.indexOf(point)), (earlier) => {
      const setter = earlier.form === 'setter' ? setterOf(earlier) : undefined;
      const trace = setter && model.get(Construction).traceCall(built, setter);
      if (!trace?.writes.has(point.name) && !trace?.reads.get(point.name)?.some(({ use }) => use.tolerant))
        return undefined;
      return blocked(
        'read-before-injection',
        `The setter ${earlier.name} is injected first and uses it while it is undefined.`,
        earlier.owner.file,
        earlier.nameRange,
      );
    });
  });
}

/** A setter that only stores its value gives way to a parameter. Any other stays, and the constructor calls it. */
export function setterMove(model: Model, move: Move, point: InjectionPoint): Move | Blocker {
  const field = backingField(model, point);
  const onlyStores =
    field !== undefined && !timingBlocker(model, point.owner, field.name, move.container, move.request);
  if (onlyStores && !isNeeded(model, point)) {
    const tree = treeOf(point.owner.file);
    const isSameType = field.type && point.type && shapeOf(tree.at(field.type)) === shapeOf(tree.at(point.type));
    const delivery = isSameType && !field.isOptional && !field.name.startsWith('#') ? 'property' : 'assign';
    return { ...move, field, target: field.name, delivery, obsoleteSetter: point.member };
  }
  const requires = orderOfCall(model, point);
  return isBlocker(requires) ? requires : { ...move, field: undefined, delivery: 'setter', onlyStores, requires };
}

/** `_db` for `set db(db) { this._db = db; }`, where it has no initializer and no related class declares either name. */
export function backingField(model: Model, { owner, member, name }: InjectionPoint): MemberFacts | undefined {
  const { facts, file } = owner;
  const write = file.writes.find(({ fn }) => fn === member.fn);
  const value = write?.value?.value;
  if (member.body?.statements.length !== 1 || write?.statement?.start !== member.body.statements[0].start)
    return undefined;
  if (
    write.object.kind !== 'this' ||
    value?.kind !== 'name' ||
    value.cast ||
    value.binding !== member.fn?.parameters[0].binding
  )
    return undefined;

  const relatives = model.hierarchy.relatives(owner);
  const field = facts.members.find((other) => other.name === write.name && other.kind === 'field' && !other.isStatic);
  const isShared =
    relatives.some((other) => ownMember(other.facts, name) ?? ownMember(other.facts, write.name)) ||
    owner.members.some((other) => other.member !== member && other.member.uses.some((use) => use.name === write.name));
  return isShared || field?.initializer || field?.decorators.length ? undefined : field;
}

function isNeeded(model: Model, { owner, member, name }: InjectionPoint): boolean {
  const { facts, file } = owner;
  const isPublic = (member.accessibility ?? 'public') === 'public';
  const writes = model.get(Writes);
  return (
    facts.members.some((other) => other !== member && other.name === name) ||
    (isPublic && facts.implemented.some((type) => mayDeclare(model, type, name))) ||
    writes.to(owner, member).length > 0 ||
    (isPublic && writes.throughInterfaces(name).length > 0) ||
    isAssignedInBulk(model, owner, name) ||
    model.get(Stubs).naming(name).length > 0 ||
    isNamedByType(model, owner, name) ||
    mayWrapSetter(model, member) ||
    file.comments.some(({ start }) => contains(member, start) && start > member.nameRange.start)
  );
}

/** As in `Pick<Orders, 'db'>` or `Orders['db']`. */
function isNamedByType({ project }: Model, owner: WiredClass, name: string): boolean {
  const isLiteralType = ({ parent }: Node): boolean => isType(parent, 'TSLiteralType');
  return project.allFacts().some((file) => hasWord(file, owner.name) && occurrencesOf(file, name).some(isLiteralType));
}

/** As in `Object.assign(orders, overrides)`. */
function isAssignedInBulk({ project, types, hierarchy }: Model, owner: WiredClass, name: string): boolean {
  const family = hierarchy.withDescendants(owner);
  const mayHoldIt = (target: Expr, source: Expr): boolean => {
    const keys = source.kind === 'object' ? source.entries.map(({ key }) => key) : [undefined];
    if (keys.some((key) => key?.kind === 'literal' && key.value === name)) return true;
    const instance = keys.every((key) => key?.kind === 'literal') ? undefined : types.instanceOf(target);
    return instance?.kind === 'class' && family.some(({ facts }) => facts === instance.facts);
  };
  return project
    .allFacts()
    .some(({ calls }) =>
      calls.some(
        ({ name: called, args }) => called === 'assign' && args.slice(1).some((source) => mayHoldIt(args[0], source)),
      ),
    );
}

function mayDeclare(model: Model, type: WiredClass['facts']['implemented'][number], name: string): boolean {
  const instance = model.types.instance(type);
  const isClosed =
    instance?.kind === 'shape' &&
    instance.type.kind === 'object' &&
    instance.type.members.every((member) => member.name !== '');
  return !isClosed || model.types.memberOf(instance, name) !== undefined;
}

function overlap(a: Trace, b: Trace): boolean {
  const touches = ({ reads, writes }: Trace, name: string): boolean =>
    [name, '*'].some((key) => reads.has(key) || writes.has(key));
  const disturbs = (writer: Trace, other: Trace): boolean =>
    [...writer.writes.keys()].some((name) => name === '*' || touches(other, name));
  // A call on a member, such as `this.items.push(x)`, may change it.
  const sharesState = [...a.reads].some(
    ([name, steps]) =>
      b.reads.has(name) && [...steps, ...b.reads.get(name)!].some(({ use }) => !use.tolerant && use.kind === 'read'),
  );
  return disturbs(a, b) || disturbs(b, a) || sharesState || (a.effects.length > 0 && b.effects.length > 0);
}

/** The setter runs after every constructor today, and would run at the end of its own class's. Gives the moves it needs. */
function orderOfCall(model: Model, point: InjectionPoint): string[] | Blocker {
  const { hierarchy } = model;
  const { owner } = point;
  const member = setterOf(point)!;
  const construction = model.get(Construction);
  const descendants = hierarchy.descendants(owner);
  const requires = new Set<string>();
  const late = (what: string): Blocker =>
    blocked('construction-order', `The setter would run earlier than it does today, and ${what}.`);
  const blocker = firstOf([owner, ...descendants], (built) => {
    const call = construction.traceCall(built, member);
    const chain = hierarchy.lineage(built);
    for (const below of chain.slice(0, chain.indexOf(owner))) {
      const code = below.facts.members.filter(
        (each) => !each.isStatic && (each.kind === 'constructor' || each.initializer),
      );
      const initializes = [...code.map(({ name }) => name), ...(below.parameters ?? []).map(({ name }) => name)];
      const clashes = initializes.some((name) => call.reads.has(name) || call.writes.has(name));
      if (
        clashes ||
        code.some((each) => !(each.initializer && each.fn) && overlap(call, construction.traceCall(built, each)))
      ) {
        return late(`the construction of ${below.name} touches the same state`);
      }
    }
    for (const other of chain.flatMap(({ members }) => members)) {
      if (other === point || other.parameter || other.form === 'function' || !isEffective(other)) continue;
      const isSetter = other.form === 'setter';
      if (
        isSetter
          ? !overlap(call, construction.traceCall(built, setterOf(other) ?? other.member))
          : !call.reads.has(other.name) && !call.writes.has(other.name) && !call.reads.has('*')
      )
        continue;
      // Within a class, members are injected in the order of their declarations, and setters keep that order.
      if (other.owner !== owner || (!isSetter && (other.start > point.start || call.writes.has(other.name))))
        return late(`it depends on when ${other.name} is injected`);
      if (other.start < point.start) requires.add(subjectOf(other).id);
    }
    return undefined;
  });
  if (owner.facts.ctor?.fn?.returns.length)
    return blocked('constructor-shape', 'The constructor returns early, so it may not reach the call of the setter.');
  return blocker ?? [...requires];
}
