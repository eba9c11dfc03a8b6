// What code outside a class does with its members. With no type checker, an object of unknown type may be an instance.
import { instanceBehind, typeBehind } from './receivers';
import { Stubs, isProvidedToken } from './stubs';
import { bindingOf } from '../link/symbols';
import { classOf } from '../link/types';
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import { contains, sameRange } from '../source/text';
import type { Expr, FileFacts, Reference } from '../syntax/facts';
import { accessAt, isVariable, occurrencesOf } from '../syntax/occurrences';
import { classAround, writeAt } from '../syntax/ranges';
import { type Node, accessOn, callOf, enclosing, isType, keyOf, treeOf, unwrapped } from '../syntax/tree';
import { ClassReferences, type Naming } from './class-references';
import { LoadOrder } from './load-order';

export interface OutsideUse {
  file: FileFacts;
  start: number;
  /** `replace`: it is assigned, or named to a function such as `spyOn`. */
  kind: 'call' | 'read' | 'replace';
}

/** In these files: the uses of a member's name that may be on an instance, apart from `this.name` in the class. */
export function* usesIn(
  model: Model,
  wired: WiredClass,
  { name, isPublic }: { name: string; isPublic: boolean },
  files: Iterable<FileFacts>,
): Generator<OutsideUse> {
  for (const file of files) {
    for (const node of occurrencesOf(file, name)) {
      const kind = kindOf(model, wired, file, node, isPublic);
      if (kind) yield { file, start: node.start, kind };
    }
  }
}

function kindOf(
  model: Model,
  wired: WiredClass,
  file: FileFacts,
  node: Node,
  isPublic: boolean,
): OutsideUse['kind'] | undefined {
  const access = accessAt(node);
  const parent = node.parent!;
  if (!access) {
    // `Object.assign(orders, { total: fake })`
    const call =
      isType(parent, 'Property') && parent.key === node && !isVariable(node) ? parent.parent!.parent : undefined;
    if (isType(call, 'CallExpression') && call.arguments[0] !== parent.parent && calleeName(file, call) === 'assign')
      return 'replace';
    if (
      !isType(node, 'Literal', 'TemplateLiteral') ||
      (isType(parent, 'Property', 'MethodDefinition') && parent.key === node)
    )
      return undefined;
    const naming = model
      .get(Stubs)
      .naming(isType(node, 'Literal') ? String(node.value) : '')
      .find((each) => each.file === file && each.start === parent.start);
    if (naming) return isOtherObject(model, wired, naming.target) ? undefined : 'replace';
    return isPublic || isType(parent, 'TSLiteralType') ? 'read' : undefined;
  }
  const isInClass = file === wired.file && contains(wired.facts.body, node.start);
  const object = isType(access, 'MemberExpression') ? access.object : (access.parent!.parent as { init?: Node }).init;
  // Outside any class, as in the wrapper that a decorator makes, `this` may be an instance.
  if (object && isType(unwrapped(object), 'ThisExpression', 'Super'))
    return classAround(file, node) ? undefined : 'read';
  if (isInClass && isType(object, 'Identifier') && object.name === wired.name) return undefined;
  const write = writeAt(file, access);
  const call = callOf(access) && file.calls.find(({ callee }) => sameRange(callee, access));
  const receiver = write?.object ?? (call?.callee.kind === 'member' ? call.callee.object : undefined);
  if (receiver && isOtherObject(model, wired, receiver)) return undefined;
  if (!isPublic && !isInClass && !getsPastCompiler(file, access, object)) return undefined;
  return write ? 'replace' : call ? 'call' : 'read';
}

function calleeName(file: FileFacts, call: Node): string | undefined {
  return file.calls.find((each) => sameRange(each, call))?.name;
}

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
function getsPastCompiler(file: FileFacts, access: Node, object: Node | null | undefined): boolean {
  if (!/\.[cm]?tsx?$/.test(file.path) || (isType(access, 'MemberExpression') && access.computed)) return true;
  if (!isType(object, 'Identifier')) return isType(object, 'TSAsExpression', 'TSTypeAssertion');
  const [declared] = (treeOf(file).variableOf(object)?.identifiers ?? []) as unknown as Node[];
  if (!isType(declared, 'Identifier')) return false;
  const type = declared.typeAnnotation?.typeAnnotation;
  const init = enclosing(declared, 'VariableDeclarator')?.init;
  return type ? isType(type, 'TSAnyKeyword') : !init || isType(init, 'TSAsExpression', 'TSTypeAssertion');
}

/** The files that may hold a real instance. A test that only has the type, or gives the token a double, has none. */
export function filesWithInstances(model: Model, wired: WiredClass): FileFacts[] {
  const namings = model.get(ClassReferences).to(wired.facts.binding!);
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
    const isDoubled = values.some((each) => isProvidedToken(file, each as unknown as Reference));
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
  const onlyAsks = (naming: Naming): boolean => {
    const { file, start } = naming;
    const around = classAround(file, naming);
    const { parameters = [], members = [] } = around ? model.classOf(around) : {};
    const member = accessOn(treeOf(file).at(naming))?.name;
    return (
      [...parameters, ...members].some((point) => contains(point, start)) ||
      // `Orders.name`, or a static field
      (member !== undefined && member !== 'prototype' && !callOf(treeOf(file).at(naming).parent!)) ||
      isProvidedToken(file, naming as unknown as Reference) ||
      file.calls.some(({ name, args }) => args[0]?.start === start && lookups.methods.test(name)) ||
      // `new Logger(Orders)`, in code that only an instance runs
      (around === wired.facts && around.members.some((each) => !each.isStatic && contains(each, start)))
    );
  };
  return model
    .get(ClassReferences)
    .to(wired.facts.binding!)
    .some((naming) => !naming.inType && isLoaded(naming.file) && !onlyAsks(naming));
}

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
