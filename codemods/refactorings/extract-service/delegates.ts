// The methods that stay in the class for its other callers, and only call the new service.
import { ClassReferences, type Naming } from '../../../wiring/analysis/class-references';
import { LoadOrder } from '../../../wiring/analysis/load-order';
import { type OutsideUse, usesIn } from '../../../wiring/analysis/outside-uses';
import type { Model } from '../../../wiring/model/model';
import { contains, sameRange } from '../../../wiring/source/text';
import type { FileFacts, Use } from '../../../wiring/syntax/facts';
import { type Node, accessOn, isType, treeOf, wrapped } from '../../../wiring/syntax/tree';
import { firstOf } from '../../../wiring/util/collections';
import { isInert } from '../../constructor/effects';
import { isLifted, isMissedIfUnbuilt } from '../../constructor/lifetimes';
import { publisherOf } from '../constructor-injection/advice';
import { indexesOf, newCallsOf } from './callers';
import { type Consumption, Consumptions } from './consumers';
import type { Division } from './division';
import type { Extraction } from './extraction';
import { type Objection, objection } from './objection';
import { type Part, accessesIn, hasTemplate } from './parts';

/** Any public method may need a delegate, so it must have a form that one can have. */
export function delegateObjection({ owner: { file }, named, staying }: Division): Objection | undefined {
  return firstOf(named, ({ name, members, isPublic }) => {
    const against = (message: string, at: { start: number } = members[0]): Objection =>
      objection(name, message, file, at);
    if (name.startsWith('#'))
      return against(`${name} cannot be called from another class. Give it a name without # first.`);
    const isPlainRead = (use: Use): boolean => use.kind !== 'write' && isType(treeOf(file).at(use), 'MemberExpression');
    const odd = accessesIn(staying).find((use) => use.name === name && !isPlainRead(use));
    if (odd) return against(`${name} is assigned or destructured by code that stays.`, odd);
    if (!isPublic) return undefined;
    if (members.length > 1)
      return against(`${name} has overloads or a setter, which a delegating method cannot pass on.`);
    const [{ kind, fn, initializer }] = members;
    const isArrow = kind === 'field' && fn!.isArrow && sameRange(fn!, initializer!);
    if (kind !== 'method' && kind !== 'getter' && !isArrow) return against(`${name} is not a plain method.`);
    return fn!.usesArguments || fn!.parameters.some((each) => each.name === 'this')
      ? against(`${name} does not declare its arguments.`)
      : undefined;
  });
}

/** Otherwise the class would lose its scope, or something would no longer be built. */
export function mustAskForService(model: Model, extraction: Extraction): boolean {
  const { owner, container, loses } = extraction;
  const lost = indexesOf(extraction, loses);
  return (
    isLifted(model, container, loses) ||
    isMissedIfUnbuilt(model, container, loses) ||
    // `new Orders(connect())`
    newCallsOf(model, owner).some(({ args }) => args.some((arg, index) => lost.includes(index) && !isInert(model, arg)))
  );
}

/** The moved methods that code outside the class may still call on it. */
export function delegatesOf(model: Model, extraction: Extraction): Part[] {
  const { owner, named, switched } = extraction;
  const offered = named.filter(({ isPublic }) => isPublic);
  if (mayHaveUnseenCallers(model, extraction) || mustAskForService(model, extraction)) return offered;
  return offered.filter((part) => {
    const takers = switched.filter(({ members }) => members!.includes(part.name));
    if (takers.some((consumption) => mayGetClassInTest(model, extraction, consumption))) return true;
    for (const use of usesIn(model, owner, part, model.project.allFacts()))
      if (!switched.some((consumption) => isThrough(consumption, part.name, use))) return true;
    return false;
  });
}

/** A search for a method's name would not find all that calls it, or all that needs it to be there. */
function mayHaveUnseenCallers(model: Model, extraction: Extraction): boolean {
  const { owner, switched, staying } = extraction;
  const isHandedOn = (each: Consumption): boolean => !each.members && !switched.includes(each);
  return (
    owner.facts.base !== undefined ||
    owner.facts.implemented.length > 0 ||
    publisherOf(model, owner) !== undefined ||
    hasTemplate(owner) ||
    staying.some(({ looseUse }) => looseUse) ||
    model.get(Consumptions).of(owner).some(isHandedOn) ||
    model
      .get(ClassReferences)
      .ofClass(owner)
      .some((naming) => givesWholeInstance(model, extraction, naming))
  );
}

/** The use is the `total` of `this.orders.total`, where `orders` holds this consumption. */
function isThrough({ point, holders }: Consumption, method: string, { file, start }: OutsideUse): boolean {
  if (point.owner.file !== file) return false;
  return point.owner.facts.members
    .flatMap(({ uses }) => uses)
    .filter((use) => use.member === method && use.end < start && holders.some(({ name }) => name === use.name))
    .some((use) => contains(accessOn(treeOf(file).at(use))!.node, start));
}

/** A test that hands a consumer the class, or an alias of it, calls it in the service's place. */
function mayGetClassInTest(model: Model, { owner }: Extraction, { point }: Consumption): boolean {
  return model
    .get(ClassReferences)
    .ofClass(point.owner)
    .some(({ file }) => model.isTest(file) && model.get(LoadOrder).loads(file, owner.file));
}

/** `serve(new Orders())`, `serve(app.get(Orders))` or `inject: [Orders]`. */
function givesWholeInstance(model: Model, { owner, container }: Extraction, { file, start, inType }: Naming): boolean {
  if (inType) return false;
  const lookups = model.containerOf(owner)?.lookups.methods;
  const call = file.calls.find(({ kind, name, callee, args }) =>
    kind === 'new' ? callee.start === start : args[0]?.start === start && lookups?.test(name),
  );
  if (call) return !isOnlyUsedByName(file, treeOf(file).at(call));
  const { instanceKeys = [] } = container.extraction!;
  return file.objects
    .flatMap(({ entries }) => entries)
    .some(
      ({ key, value }) => key?.kind === 'literal' && instanceKeys.includes(String(key.value)) && contains(value, start),
    );
}

/** Code only takes members from the value, directly or through a variable, or passes that variable to `expect`. */
function isOnlyUsedByName(file: FileFacts, value: Node): boolean {
  const { parent } = wrapped(value);
  if (isType(parent, 'AwaitExpression')) return isOnlyUsedByName(file, parent);
  const tree = treeOf(file);
  const variable =
    (isType(parent, 'VariableDeclarator') && tree.variableOf(parent.id)) ||
    (isType(parent, 'AssignmentExpression') && tree.variableOf(parent.left));
  if (variable) return tree.readsOf(variable).every((read) => accessOn(read) ?? isExpected(read));
  return accessOn(value) !== undefined || isType(parent, 'ExpressionStatement');
}

function isExpected({ parent }: Node): boolean {
  return isType(parent, 'CallExpression') && isType(parent.callee, 'Identifier') && parent.callee.name === 'expect';
}
