// The methods that stay in the class for its other callers, and only call the new service.
import { LoadOrder } from '../../../wiring/analysis/load-order';
import type { Model } from '../../../wiring/model/model';
import { contains, sameRange } from '../../../wiring/source/text';
import type { FileFacts } from '../../../wiring/syntax/facts';
import { type Node, accessOn, isType, treeOf, wrapped } from '../../../wiring/syntax/tree';
import { firstOf } from '../../../wiring/util/collections';
import { publisherOf } from '../constructor-injection/advice';
import { ClassReferences } from '../../../wiring/analysis/class-references';
import { usesIn } from '../../../wiring/analysis/outside-uses';
import { isLifted, isMissedIfUnbuilt } from '../../constructor/lifetimes';
import { isInert } from '../../constructor/effects';
import { indexesOf } from './callers';
import { Consumptions, newCallsOf } from './consumers';
import type { Division } from './division';
import type { Extraction } from './extraction';
import { type Objection, objection } from './objection';
import { type Part, hasTemplate } from './parts';

/** Any public method may need a delegate, so it must have a form that one can have. */
export function delegateObjection({ owner: { file }, named, staying }: Division): Objection | undefined {
  return firstOf(named, ({ name, members, isPublic }) => {
    const against = (message: string, at: { start: number } = members[0]): Objection =>
      objection(name, message, file, at);
    if (name.startsWith('#'))
      return against(`${name} cannot be called from another class. Give it a name without # first.`);
    const odd = staying
      .flatMap(({ uses }) => uses)
      .find(
        (use) =>
          use.name === name &&
          use.kind !== 'effect' &&
          (use.kind === 'write' || !isType(treeOf(file).at(use), 'MemberExpression')),
      );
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

export function delegatesOf(model: Model, extraction: Extraction): Part[] {
  const { owner, named, switched, staying } = extraction;
  const offered = named.filter(({ isPublic }) => isPublic);
  const others = model
    .get(Consumptions)
    .of(owner)
    .filter((each) => !switched.includes(each));
  const isOpen =
    owner.facts.base !== undefined ||
    owner.facts.implemented.length > 0 ||
    publisherOf(model, owner) !== undefined ||
    hasTemplate(owner) ||
    staying.some(({ looseUse }) => looseUse) ||
    others.some(({ members }) => !members) ||
    isTakenOutWhole(model, extraction);
  if (isOpen || mustAskForService(model, extraction)) return offered;
  const isSwitched = (file: FileFacts, start: number, name: string): boolean =>
    switched.some(
      ({ point, holders }) =>
        point.owner.file === file &&
        point.owner.facts.members.some(({ uses }) =>
          uses.some(
            (use) =>
              use.member === name &&
              use.end < start &&
              holders.some((each) => each.name === use.name) &&
              contains(accessOn(treeOf(file).at(use))!.node, start),
          ),
        ),
    );
  // A test that hands a consumer the class, or an alias of it, calls it in the service's place.
  const isStoodInFor = (name: string): boolean =>
    switched.some(
      ({ point, members }) =>
        members!.includes(name) &&
        model
          .get(ClassReferences)
          .to(point.owner.facts.binding!)
          .some(({ file }) => model.isTest(file) && model.get(LoadOrder).loads(file, owner.file)),
    );
  return offered.filter(
    (part) =>
      isStoodInFor(part.name) ||
      firstOf(usesIn(model, owner, part, model.project.allFacts()), ({ file, start }) =>
        isSwitched(file, start, part.name) ? undefined : true,
      ),
  );
}

/** A lookup or `new` gives an instance to code that does more than take members from it by name. */
function isTakenOutWhole(model: Model, { owner }: Extraction): boolean {
  const isTame = (file: FileFacts, value: Node): boolean => {
    const { parent } = wrapped(value);
    if (isType(parent, 'AwaitExpression')) return isTame(file, parent);
    const holder = isType(parent, 'VariableDeclarator')
      ? parent.id
      : isType(parent, 'AssignmentExpression')
        ? parent.left
        : undefined;
    const variable = holder && treeOf(file).variableOf(holder);
    if (variable)
      return treeOf(file)
        .readsOf(variable)
        .every((read) => accessOn(read) ?? isExpected(read));
    return accessOn(value) !== undefined || isType(parent, 'ExpressionStatement');
  };
  const isExpected = ({ parent }: Node): boolean =>
    isType(parent, 'CallExpression') && isType(parent.callee, 'Identifier') && parent.callee.name === 'expect';
  const { lookups } = model.containerOf(owner) ?? {};
  return model
    .get(ClassReferences)
    .to(owner.facts.binding!)
    .some(({ file, start, inType }) => {
      const call = inType
        ? undefined
        : file.calls.find(({ kind, name, callee, args }) =>
            kind === 'new' ? callee.start === start : args[0]?.start === start && lookups?.methods.test(name),
          );
      const isListedForFactory =
        !inType &&
        !call &&
        file.objects.some(({ entries }) =>
          entries.some(
            ({ key, value }) =>
              key?.kind === 'literal' &&
              ['inject', 'deps', 'useExisting', 'useClass'].includes(String(key.value)) &&
              contains(value, start),
          ),
        );
      return isListedForFactory || (call !== undefined && !isTame(file, treeOf(file).at(call)));
    });
}
