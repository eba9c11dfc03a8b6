// What code outside a class does with its members. With no type checker, an object of unknown type may be an instance.
import { instanceBehind } from '../../../wiring/analysis/receivers';
import { Stubs, isProvidedToken } from '../../../wiring/analysis/stubs';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { contains, sameRange } from '../../../wiring/source/text';
import type { Expr, FileFacts, Reference } from '../../../wiring/syntax/facts';
import { accessAt, isVariable, occurrencesOf } from '../../../wiring/syntax/occurrences';
import { classAround, writeAt } from '../../../wiring/syntax/ranges';
import { type Node, callOf, enclosing, isType, treeOf, unwrapped } from '../../../wiring/syntax/tree';
import { firstOf } from '../../../wiring/util/collections';
import { ClassReferences } from './class-references';
import { type Division, leaving } from './division';
import { type Objection, objection } from './objection';
import type { Part } from './parts';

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
  { name, isPublic }: Pick<Part, 'name' | 'isPublic'>,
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
  if (object && isType(unwrapped(object), 'ThisExpression', 'Super') && classAround(file, node)) return undefined;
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
  return [...new Set([wired.file, ...namings.map(({ file }) => file)])].filter((file) => {
    if (!model.isTest(file)) return true;
    const values = namings.filter((each) => each.file === file && !each.inType);
    const isDoubled = values.some((each) => isProvidedToken(file, each as unknown as Reference));
    return isDoubled ? values.some((each) => isBuiltAt(treeOf(file).at(each))) : values.length > 0;
  });
}

function isBuiltAt({ parent }: Node): boolean {
  return isType(parent, 'ArrayExpression', 'NewExpression', 'MemberExpression');
}

/** Code that would miss a moved member, or no longer replace what the moved code uses. */
export function outsideObjection(model: Model, division: Division): Objection | undefined {
  const { owner, named, moving } = division;
  const files = filesWithInstances(model, owner);
  const gone = leaving(division);
  return firstOf(moving, (part) => {
    if (part.members.length === 0 && !part.point!.parameter!.isProperty) return undefined;
    const staysReadable = !gone.includes(part) || (part.isPublic && named.includes(part));
    const searched = part.isPublic && !staysReadable ? model.project.allFacts() : files;
    // Passed on as a callback, a method that never used `this` would need it to delegate.
    const isLoose = (use: OutsideUse): boolean =>
      use.kind === 'read' &&
      named.includes(part) &&
      part.uses.length === 0 &&
      !model.isTest(use.file) &&
      part.members[0].kind === 'method';
    const use = firstOf(usesIn(model, owner, part, searched), (each) =>
      each.kind === 'replace' || !staysReadable || isLoose(each) ? each : undefined,
    );
    const computed = part.isPublic ? undefined : firstOf(files, (file) => computedWriteIn(model, file));
    const { file, start, kind } = use ?? computed ?? {};
    if (!file) return undefined;
    const what = kind === 'replace' ? 'spies on or replaces' : 'reaches for';
    return objection(
      part.name,
      `${model.isTest(file) ? 'A test' : 'Other code'} ${what} ${part.name}, which would miss the new service.`,
      file,
      { start: start! },
    );
  });
}

/** `(orders as any)[name] = fake` */
function computedWriteIn(model: Model, file: FileFacts): OutsideUse | undefined {
  const write = model.isTest(file) ? file.writes.find(({ name, object }) => name === '*' && object.cast) : undefined;
  return write && { file, start: write.start, kind: 'replace' };
}
