import type { WiredClass } from '../wiring/classes';
import type { Model } from '../wiring/model';
import type { MemberFacts, ParameterFacts, WriteFacts } from '../wiring/syntax/facts';
import { Writes, holdersIn } from '../wiring/writes';
import { UnreadFiles } from './signatures/unread';

/** `removed` are writes that the same migration takes away. */
export function mayBeReadonly(
  model: Model,
  owner: WiredClass,
  declaration: MemberFacts | ParameterFacts,
  removed: (write: WriteFacts) => boolean,
): boolean {
  if ('kind' in declaration && declaration.kind !== 'field') return false;
  // An interface that merges with the class must agree on the modifier.
  const merged = owner.facts.binding?.declaredType?.type;
  if (merged?.kind === 'object' && merged.members.some(({ name }) => name === declaration.name)) return false;
  return !model.get(UnreadFiles).mention(owner) && !model.get(Writes).againstReadonly(owner, declaration, removed);
}

/** The members of a class that hold a dependency and lack `readonly`. `gainsToken`: its bare parameters become injected. */
export function mutableHolders(owner: WiredClass, gainsToken: boolean): (MemberFacts | ParameterFacts)[] {
  const { marking, parameters = [] } = owner;
  const takesTypes =
    gainsToken || (!marking.factory && (marking.managed === true || parameters.some(({ injected }) => injected)));
  const injected = parameters.filter(
    ({ injected: hasToken, request }) => !request.unmanaged && (hasToken || takesTypes),
  );
  return holdersIn(owner, injected)
    .map(({ declaration }) => declaration)
    .filter(({ isReadonly }) => !isReadonly);
}
