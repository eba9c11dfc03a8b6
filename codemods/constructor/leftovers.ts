// What converted lookups leave without a use.
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { contains } from '../../wiring/source/text';
import type { MemberFacts } from '../../wiring/syntax/facts';
import { occurrencesOf } from '../../wiring/syntax/occurrences';
import type { Move } from './move';
import { commentsAround } from '../print/members';
import { commentsIn } from '../print/trivia';
import { ClassUses } from '../../wiring/analysis/class-uses';

/** The injected container that only these moves' lookups use, where no other class or call knows of it. */
export function unusedContainer(model: Model, wired: WiredClass, moves: Move[]): InjectionPoint | undefined {
  const receivers = moves.flatMap(({ lookups = [] }) => lookups.map(({ lookup }) => lookup.receiver));
  if (
    receivers.length === 0 ||
    model.hierarchy.childrenOf(wired).length > 0 ||
    model.get(ClassUses).of(wired).length > 0
  )
    return undefined;
  const { facts, file } = wired;
  return [...(wired.parameters ?? []), ...wired.members.filter(({ form }) => form === 'field')].find((point) => {
    const { name, parameter, member } = point;
    const used = receivers.filter((receiver) => 'name' in receiver && receiver.name === name);
    const isHidden = parameter && !parameter.isProperty ? true : (parameter ?? member).accessibility === 'private';
    const { leading, trailing } = commentsAround(member);
    const hasComments =
      commentsIn(file, point.start, point.end).length > 0 || (!parameter && leading.length + trailing.length > 0);
    if (used.length === 0 || !isHidden || hasComments || parameter?.isOptional) return false;
    // `this[key]` may read it too.
    if (facts.members.some(({ uses }) => uses.some((use) => use.name === '*'))) return false;
    const removed = [point, ...used];
    return occurrencesOf(file, name, facts.body).every(({ start }) => removed.some((each) => contains(each, start)));
  });
}

/** A start-up hook that did nothing but these lookups. */
export function emptiedHook(model: Model, { facts, file }: WiredClass, moves: Move[]): MemberFacts | undefined {
  const statements = moves.flatMap(({ lookups = [] }) => lookups.flatMap(({ statement }) => statement ?? []));
  if (statements.length === 0) return undefined;
  const hook = facts.members.find(
    ({ kind, body }) =>
      kind === 'method' &&
      body?.statements.length &&
      body.statements.every(({ start }) => statements.some((each) => contains(each, start))),
  );
  if (!hook || hook.decorators.length > 0) return undefined;
  const { leading, trailing } = commentsAround(hook);
  const hasComments = leading.length + trailing.length + commentsIn(file, hook.start, hook.end).length > 0;
  const isCalled = model.project.allFacts().some(({ calls }) => calls.some(({ name }) => name === hook.name));
  // `OnModuleInit` goes with `onModuleInit`. Any other interface may require the method.
  const isPromised = facts.implemented.some(
    (type) =>
      type.kind !== 'reference' ||
      type.name.kind !== 'name' ||
      type.name.name.toLowerCase() !== hook.name.toLowerCase(),
  );
  return hasComments || isCalled || isPromised ? undefined : hook;
}
