// Nest builds a class that has a forward reference apart, and copies its fields into the object that it hands out.
// An arrow function keeps the first object as its `this`, which gets no injected field and shares no later write.
import type { Container } from '../../../wiring/containers/description';
import { Graph } from '../../../wiring/graph/graph';
import type { WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import type { MemberFacts, Use } from '../../../wiring/syntax/facts';
import type { Division } from './division';
import type { ServiceForm } from './form';
import { type Objection, objection } from './objection';
import type { Part } from './parts';

export function copyingObjection(
  model: Model,
  container: Container,
  { owner, moving }: Division,
  form: ServiceForm,
  isInCycle: boolean,
): Objection | undefined {
  const isCopied = model
    .get(Graph)
    .injectionsOf(owner)
    .some(({ request }) => request.forward);
  if (!container.forwardCycles || !(isCopied || isInCycle)) return undefined;
  const isArrow = ({ members: [member] }: Part): boolean => member?.kind === 'field' && member.fn !== undefined;
  const needsRealThis = ({ isPublic, uses }: Part): boolean =>
    (isPublic && form === 'field') || uses.some(({ kind }) => kind === 'write');
  const arrow = moving.find((part) => isArrow(part) && needsRealThis(part));
  if (arrow) {
    const message = `${arrow.name} is an arrow function, whose this is a copy in a class with a forward reference. Make it a method first.`;
    return objection(arrow.name, message, owner.file, arrow.members[0]);
  }
  if (isCopied || survivesCopying(owner)) return undefined;
  const message = `${owner.name} would need a forward reference, which breaks its arrow functions and #private members.`;
  return objection(undefined, message, owner.file, owner.facts);
}

/** The class would work as before if it were given a forward reference. */
export function survivesCopying({ facts, members }: WiredClass): boolean {
  const isInjectedField = (name: string): boolean => members.some((point) => point.name === name && !point.parameter);
  const showsFirstObject = (member: MemberFacts, { kind, name, timing }: Use): boolean => {
    const isAheadOfCopy = member.kind === 'constructor' && timing === 'now';
    return kind === 'escape' || isInjectedField(name) || (kind === 'write' && !isAheadOfCopy);
  };
  return facts.members.every((member) => {
    if (member.isStatic) return true;
    if (member.name.startsWith('#')) return false;
    const isOnPrototype = ['method', 'getter', 'setter'].includes(member.kind);
    return isOnPrototype || !member.uses.some((use) => showsFirstObject(member, use));
  });
}
