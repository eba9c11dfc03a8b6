// Who reads a base class's member: which classes of its hierarchy through `this`, and whether any other code may.
import { flattened } from '../../../wiring/analysis/receivers';
import { ownMember } from '../../../wiring/link/types';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { isSourcePath } from '../../../wiring/source/discover';
import { contains } from '../../../wiring/source/text';
import type { ClassFacts, Expr, FileFacts, TypeFacts } from '../../../wiring/syntax/facts';
import { accessAt, isVariable, occurrencesOf } from '../../../wiring/syntax/occurrences';
import { type Node, enclosing, isType, keyOf, treeOf, unwrapped, wrapped } from '../../../wiring/syntax/tree';
import { firstOf } from '../../../wiring/util/collections';
import { type Obstacle, obstacle } from './obstacle';

export interface Readers {
  /** The base's relatives, and itself, that use `this.name`. */
  classes: Set<WiredClass>;
  /** The first other code that may need the member where it is. */
  other: Obstacle | undefined;
}

export function readersOf(model: Model, point: InjectionPoint): Readers {
  const family = new Set(model.hierarchy.withRelatives(point.owner));
  const readers: Readers = { classes: new Set(), other: undefined };
  for (const file of model.project.allFacts()) {
    for (const node of occurrencesOf(file, point.name)) {
      const access = accessAt(node);
      const object = access && objectOf(access);
      const self = object && isType(unwrapped(object), 'ThisExpression') ? classAround(file, object) : undefined;
      if (self && family.has(model.classOf(self)) && !isAssigned(access!)) readers.classes.add(model.classOf(self));
      else if (access ? mayBeOn(model, point, file, object) : mayName(point, node))
        readers.other ??= obstacle('Other code may use it.', file, node);
    }
  }
  return readers;
}

/** A class that would lose the member must not list its own members, nor promise this one through an interface. */
export function hiddenUse(model: Model, { name }: InjectionPoint, wired: WiredClass): Obstacle | undefined {
  const { file, facts, isLibrary } = wired;
  const hasIt = (type: TypeFacts): boolean =>
    flattened(model, type).some((part) => part.kind === 'object' && part.members.some((each) => each.name === name));
  if (ownMember(facts, name)?.accessibility !== 'protected' && facts.implemented.some(hasIt))
    return obstacle(`${wired.name} implements an interface that has it.`, file, facts);
  return firstOf(isLibrary ? [] : treeOf(file).find(facts.body, 'ThisExpression'), (node) =>
    isListed(wrapped(node)) ? obstacle(`${wired.name} reads its members by computed names.`, file, node) : undefined,
  );
}

/** `this[key]`, `{ ...this }`, `for (key in this)`, `key in this`, `{ ...rest } = this` and `Object.keys(this)`. */
function isListed(self: Node): boolean {
  const { parent } = self;
  if (isType(parent, 'MemberExpression')) return parent.object === self && keyOf(parent) === undefined;
  if (isType(parent, 'BinaryExpression')) return parent.operator === 'in';
  if (isType(parent, 'VariableDeclarator'))
    return !isType(parent.id, 'ObjectPattern') || parent.id.properties.some((each) => keyOf(each) === undefined);
  if (!isType(parent, 'CallExpression')) return isType(parent, 'SpreadElement', 'ForInStatement');
  const holder = isType(parent.callee, 'MemberExpression') ? parent.callee.object : undefined;
  return isType(holder, 'Identifier') && ['Object', 'Reflect', 'JSON'].includes(holder.name);
}

/** `x` in `x.name` and in `const { name } = x`. */
function objectOf(access: Node): Node | undefined {
  if (isType(access, 'MemberExpression')) return access.object;
  const declarator = access.parent!.parent;
  return (isType(declarator, 'VariableDeclarator') && declarator.init) || undefined;
}

function isAssigned(access: Node): boolean {
  const target = wrapped(access);
  return isType(target.parent, 'AssignmentExpression') && target.parent.left === target;
}

/** The class whose instance a `this` is. */
function classAround(file: FileFacts, self: Node): ClassFacts | undefined {
  const scope = enclosing(self, 'FunctionDeclaration', 'FunctionExpression', 'PropertyDefinition', 'StaticBlock');
  const member = isType(scope, 'FunctionExpression') ? scope.parent : scope;
  if (!isType(member, 'MethodDefinition', 'PropertyDefinition') || member.static) return undefined;
  return file.classes.find(({ body }) => body.start === member.parent!.start);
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

/** Whether the object may be an instance of the base. One with no stated type may be `any`. */
function mayBeOn(model: Model, { owner, name, member }: InjectionPoint, file: FileFacts, object?: Node): boolean {
  const expr = object && isSourcePath(file.path) ? exprOf(file, object) : undefined;
  const instance = expr && model.types.instanceOf(expr);
  if (!object || !instance) return true;
  if (instance.kind === 'class') {
    if (model.hierarchy.withRelatives(owner).includes(model.classOf(instance.facts))) return true;
    // In `(Base) => class extends Base {}`, a member that is not declared may be the base's.
    if (expr.kind === 'this') return instance.facts.fn !== undefined && !ownMember(instance.facts, name);
    if (!model.types.memberOf(instance, name)) return true;
  }
  // An interface that extends the base has its protected members too, but only code within the hierarchy sees them.
  const isInside = model.hierarchy
    .withRelatives(owner)
    .some((each) => each.file === file && contains(each.facts, object.start));
  const isOwn = instance.kind === 'class' || (instance.kind === 'shape' && model.types.memberOf(instance, name));
  const hasBrackets = isType(object.parent, 'MemberExpression') && object.parent.computed;
  return member.accessibility !== 'protected' || hasBrackets || (isInside && !isOwn);
}

/** `this`, a variable that is declared with a named type, or a chain of members from one of them. */
function exprOf(file: FileFacts, node: Node): Expr | undefined {
  const at = { start: node.start, end: node.end };
  if (isType(node, 'ThisExpression'))
    return { ...at, kind: 'this', owner: classAround(file, node), isStatic: false, isSuper: false };
  if (isType(node, 'MemberExpression')) {
    const [object, name] = [exprOf(file, node.object), keyOf(node)];
    return object && name !== undefined ? { ...at, kind: 'member', object, name } : undefined;
  }
  const declared = treeOf(file).variableOf(node)?.identifiers[0]?.typeAnnotation?.typeAnnotation as Node | undefined;
  if (!isType(declared, 'TSTypeReference') || !isType(declared.typeName, 'Identifier')) return undefined;
  const { name } = declared.typeName;
  const binding = file.bindings.get(name);
  if (!binding || treeOf(file).variableOf(declared.typeName)?.scope.type !== 'module') return undefined;
  return {
    ...at,
    kind: 'opaque',
    cast: { ...at, kind: 'reference', name: { ...at, kind: 'name', name, binding }, args: [] },
  };
}
