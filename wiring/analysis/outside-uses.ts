// What code outside a class does with its members. With no type checker, an object of unknown type may be an instance.
import { instanceBehind, typeBehind } from './receivers';
import { Stubs, isProvidedToken } from './stubs';
import { bindingOf } from '../link/symbols';
import { classOf } from '../link/types';
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import { contains, sameRange } from '../source/text';
import type { Expr, FileFacts } from '../syntax/facts';
import { accessAt, isVariable, occurrencesOf } from '../syntax/occurrences';
import { classAround, writeAt } from '../syntax/ranges';
import { type Node, accessOn, callOf, enclosing, isType, keyOf, treeOf, unwrapped } from '../syntax/tree';
import { ClassReferences, type Naming } from './class-references';
import { LoadOrder } from './load-order';

export interface OutsideUse {
  file: FileFacts;
  start: number;
  /** `replace`: it is assigned, or named to a function such as `spyOn`. `string`: its name, which may serve as a key. */
  kind: 'call' | 'read' | 'replace' | 'string';
}

interface Member {
  name: string;
  isPublic: boolean;
}

/** In these files: the uses of a member's name that may be on an instance, apart from `this.name` in the class. */
export function* usesIn(
  model: Model,
  wired: WiredClass,
  member: Member,
  files: Iterable<FileFacts>,
): Generator<OutsideUse> {
  for (const file of files) {
    for (const node of occurrencesOf(file, member.name)) {
      const kind = kindOf(model, wired, member, file, node);
      if (kind) yield { file, start: node.start, kind };
    }
  }
}

type Kind = OutsideUse['kind'] | undefined;

function kindOf(model: Model, wired: WiredClass, member: Member, file: FileFacts, node: Node): Kind {
  const access = accessAt(node);
  if (access) return kindOfAccess(model, wired, member, file, access);
  if (isAssignedKey(file, node)) return 'replace';
  const parent = node.parent!;
  const isKey = isType(parent, 'Property', 'MethodDefinition') && parent.key === node;
  if (isKey || !isType(node, 'Literal', 'TemplateLiteral')) return undefined;
  // `spyOn(orders, 'total')`
  const spy = model
    .get(Stubs)
    .naming(member.name)
    .find((each) => each.file === file && each.start === parent.start);
  if (spy) return isOtherObject(model, wired, spy.target) ? undefined : 'replace';
  return member.isPublic || isType(parent, 'TSLiteralType') ? 'string' : undefined;
}

/** `total` in `Object.assign(orders, { total: fake })`. */
function isAssignedKey(file: FileFacts, node: Node): boolean {
  const { parent } = node;
  if (!isType(parent, 'Property') || parent.key !== node || isVariable(node)) return false;
  const object = parent.parent!;
  const call = object.parent;
  if (!isType(call, 'CallExpression') || call.arguments[0] === object) return false;
  return file.calls.find((each) => sameRange(each, call))?.name === 'assign';
}

/** For `orders.total` and `const { total } = orders`. */
function kindOfAccess(model: Model, wired: WiredClass, { isPublic }: Member, file: FileFacts, access: Node): Kind {
  const isInClass = file === wired.file && contains(wired.facts.body, access.start);
  const object = objectOf(access);
  // Outside any class, as in the wrapper that a decorator makes, `this` may be an instance.
  if (object && isType(unwrapped(object), 'ThisExpression', 'Super'))
    return classAround(file, access) ? undefined : 'read';
  const isStatic = isInClass && isType(object, 'Identifier') && object.name === wired.name;
  if (isStatic) return undefined;
  const write = writeAt(file, access);
  const call = callOf(access) && file.calls.find(({ callee }) => sameRange(callee, access));
  const receiver = write?.object ?? (call?.callee.kind === 'member' ? call.callee.object : undefined);
  if (receiver && isOtherObject(model, wired, receiver)) return undefined;
  if (!isPublic && !isInClass && !getsPastCompiler(file, access, object)) return undefined;
  return write ? 'replace' : call ? 'call' : 'read';
}

/** The expression is known not to give an instance of the class. */
function isOtherObject(model: Model, wired: WiredClass, object: Expr): boolean {
  if (object.kind === 'member' && object.name === 'prototype') return false;
  if (model.symbols.isForeign(object)) return true;
  // `Mapper.toDto(order)`
  const holder = object.kind === 'name' ? classOf(model.symbols.of(object)) : undefined;
  if (holder) return !model.hierarchy.withRelatives(wired).includes(model.classOf(holder));
  // `commands.sort()`, for `commands: Command[]`
  if (!wired.facts.base && !object.cast && typeBehind(model, object)?.kind === 'array') return true;
  const instance = instanceBehind(model, { ...object, cast: undefined });
  if (instance?.kind === 'class') return !model.hierarchy.lineage(wired).includes(model.classOf(instance.facts));
  // `this.repository`, whose type is a package's. `any` and `Mocked<Orders>` tell nothing.
  return (
    instance?.kind === 'external' &&
    instance.module !== '' &&
    !/mock|stub/i.test(instance.path) &&
    wired.facts.implemented.length === 0
  );
}

/** A private member is reached by brackets, through a cast, or on a variable that is declared or cast as something else. */
function getsPastCompiler(file: FileFacts, access: Node, object: Node | undefined): boolean {
  if (!/\.[cm]?tsx?$/.test(file.path) || (isType(access, 'MemberExpression') && access.computed)) return true;
  if (!isType(object, 'Identifier')) return isType(object, 'TSAsExpression', 'TSTypeAssertion');
  const declared = treeOf(file).variableOf(object)?.identifiers[0] as Node | undefined;
  if (!isType(declared, 'Identifier')) return false;
  const type = declared.typeAnnotation?.typeAnnotation;
  const init = enclosing(declared, 'VariableDeclarator')?.init;
  return type ? isType(type, 'TSAnyKeyword') : !init || isType(init, 'TSAsExpression', 'TSTypeAssertion');
}

/** The files that may hold a real instance. A test that only has the type, or gives the token a double, has none. */
export function filesWithInstances(model: Model, wired: WiredClass): FileFacts[] {
  const namings = model.get(ClassReferences).ofClass(wired);
  // A decorator of the project's own may be handed an instance.
  const decorating = [wired.facts, ...wired.facts.members]
    .flatMap(({ decorators }) => decorators)
    .flatMap(({ value }) =>
      model.symbols.isForeignDecorator(value)
        ? []
        : (bindingOf(model.symbols.of(value.kind === 'call' ? value.callee : value))?.file ?? []),
    );
  return [...new Set([wired.file, ...decorating, ...namings.map(({ file }) => file)])].filter((file) => {
    if (!model.isTest(file)) return true;
    const values = namings.filter((each) => each.file === file && !each.inType);
    const isDoubled = values.some((each) => isProvidedToken(file, each));
    return isDoubled
      ? values.some((each) => isBuiltAt(treeOf(file).at(each)))
      : values.length > 0 && mayBeBuiltIn(model, file, wired);
  });
}

/** False where the container builds only what is listed, and all that the test loads merely asks for the class. */
export function mayBeBuiltIn(model: Model, test: FileFacts, wired: WiredClass): boolean {
  // A helper serves other tests, and `import()` may bring in any module.
  if (test.exports.size > 0) return true;
  const isLoaded = (file: FileFacts): boolean => file === test || model.get(LoadOrder).loads(test, file);
  const { lookups } = model.containerOf(wired) ?? {};
  if (!lookups?.asParameter.eagerUntil || test.loads.length > 0) return isLoaded(wired.file);
  return model
    .get(ClassReferences)
    .ofClass(wired)
    .some((naming) => !naming.inType && isLoaded(naming.file) && mayRegister(model, wired, naming, lookups.methods));
}

function mayRegister(model: Model, wired: WiredClass, naming: Naming, lookups: RegExp): boolean {
  const { file, start } = naming;
  const node = treeOf(file).at(naming);
  const member = accessOn(node)?.name;
  const isInjected = model.get(ClassReferences).pointsAt(naming).length > 0;
  // `Orders.name`, `Orders.LIMIT`
  const readsStatic = member !== undefined && member !== 'prototype' && !callOf(node.parent!);
  // `module.get(Orders)`
  const isLookedUp = file.calls.some(({ name, args }) => args[0]?.start === start && lookups.test(name));
  // `new Logger(Orders)`, in code that only an instance runs
  const needsInstance =
    classAround(file, naming) === wired.facts &&
    wired.facts.members.some((each) => !each.isStatic && contains(each, start));
  return !(isInjected || readsStatic || isLookedUp || needsInstance || isProvidedToken(file, naming));
}

/** `providers: [Orders]`, `new Orders()` or `Orders.create()`. */
function isBuiltAt({ parent }: Node): boolean {
  return isType(parent, 'ArrayExpression', 'NewExpression', 'MemberExpression');
}

/** `this[key]`, `{ ...this }`, `for (key in this)`, `key in this`, `{ ...rest } = this` and `Object.keys(this)`. */
export function isListed(self: Node): boolean {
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
export function objectOf(access: Node): Node | undefined {
  if (isType(access, 'MemberExpression')) return access.object;
  const declarator = access.parent!.parent;
  return (isType(declarator, 'VariableDeclarator') && declarator.init) || undefined;
}
