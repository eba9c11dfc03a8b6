// Who reads a base class's member: which classes of its hierarchy through `this`, and whether any other code may.
import { flattened } from '../../../wiring/analysis/receivers';
import { ownMember } from '../../../wiring/link/types';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { isSourcePath } from '../../../wiring/source/discover';
import { contains } from '../../../wiring/source/text';
import type { FileFacts, TypeFacts } from '../../../wiring/syntax/facts';
import { accessAt, isVariable, occurrencesOf } from '../../../wiring/syntax/occurrences';
import { type Node, enclosing, isType, keyOf, treeOf, unwrapped, wrapped } from '../../../wiring/syntax/tree';
import { type Obstacle, doubt, obstacle } from '../../verdicts/obstacle';
import { classAround, holderOf } from '../../../wiring/analysis/stated-types';
import { isListed, objectOf } from '../../../wiring/analysis/outside-uses';

export interface Readers {
  /** The base's relatives, and itself, that use `this.name`. */
  classes: Set<WiredClass>;
  /** The other code that may need the member where it is. */
  others: Obstacle[];
}

export function readersOf(model: Model, point: InjectionPoint): Readers {
  const family = new Set(model.hierarchy.withRelatives(point.owner));
  const readers: Readers = { classes: new Set(), others: [] };
  for (const file of model.project.allFacts()) {
    for (const node of occurrencesOf(file, point.name)) {
      const access = accessAt(node);
      const object = access && objectOf(access);
      const self = object && isType(unwrapped(object), 'ThisExpression') ? classAround(file, object) : undefined;
      if (self && family.has(model.classOf(self)) && !isAssigned(access!)) {
        readers.classes.add(model.classOf(self));
        continue;
      }
      const isUse = access ? isOnBase(model, point, file, access) : mayName(point, node);
      // `(task as any).store` is how code gets at a protected member.
      const isDoubt = isUse === 'unknown' && (!object || unwrapped(object) === object);
      if (isUse) readers.others.push((isDoubt ? doubt : obstacle)('Other code may use it.', file, node));
    }
  }
  return readers;
}

/** A class that would lose the member must not list its own members, nor promise this one through an interface. */
export function hiddenUses(model: Model, { name }: InjectionPoint, wired: WiredClass): Obstacle[] {
  const { file, facts, isLibrary } = wired;
  const hasIt = (type: TypeFacts): boolean =>
    flattened(model, type).some((part) => part.kind === 'object' && part.members.some((each) => each.name === name));
  if (ownMember(facts, name)?.accessibility !== 'protected' && facts.implemented.some(hasIt))
    return [obstacle(`${wired.name} implements an interface that has it.`, file, facts)];
  return (isLibrary ? [] : treeOf(file).find(facts.body, 'ThisExpression')).flatMap((node) => {
    const self = wrapped(node);
    if (isListed(self)) return obstacle(`${wired.name} reads its members by computed names.`, file, node);
    // `audit(this as any)` lets a protected member pass for a public one.
    const isDisguised = isType(self, 'TSAsExpression', 'TSTypeAssertion') && !isType(self.parent, 'MemberExpression');
    return isDisguised ? doubt(`${wired.name} passes itself on under another type.`, file, node) : [];
  });
}

function isAssigned(access: Node): boolean {
  const target = wrapped(access);
  return isType(target.parent, 'AssignmentExpression') && target.parent.left === target;
}

/** `'name'` may be a key, as in `spyOn(task, 'name')`. Only a public member can fit an interface or an object literal. */
function mayName({ member }: InjectionPoint, node: Node): boolean {
  if (isType(node, 'Literal', 'TemplateLiteral'))
    return !enclosing(node, 'Decorator', 'ImportDeclaration') && !(node.parent && keyOf(node.parent) === 'provide');
  if (isType(node.parent, 'TSQualifiedName')) return node.parent.right === node;
  return (
    member.accessibility !== 'protected' && !isVariable(node) && isType(node.parent, 'TSPropertySignature', 'Property')
  );
}

/** Whether an access may be on an instance of the base. It is `unknown` where the object's type may be `any`. */
function isOnBase(
  model: Model,
  { owner, name, member }: InjectionPoint,
  file: FileFacts,
  access: Node,
): boolean | 'unknown' {
  const expr = isSourcePath(file.path) ? holderOf(file, access) : undefined;
  const instance = expr && model.types.instanceOf(expr);
  if (!instance) return 'unknown';
  const family = model.hierarchy.withRelatives(owner);
  if (instance.kind === 'class') {
    if (family.includes(model.classOf(instance.facts))) return true;
    // In `(Base) => class extends Base {}`, a member that is not declared may be the base's.
    if (expr.kind === 'this') return instance.facts.fn !== undefined && !ownMember(instance.facts, name);
    if (!model.types.memberOf(instance, name)) return true;
  }
  // An interface that extends the base has its protected members too, but only code within the hierarchy sees them.
  const isInside = family.some((each) => each.file === file && contains(each.facts, access.start));
  const isOwn = instance.kind === 'class' || (instance.kind === 'shape' && model.types.memberOf(instance, name));
  const hasBrackets = isType(access, 'MemberExpression') && access.computed;
  return member.accessibility !== 'protected' || hasBrackets || (isInside && !isOwn);
}
