import type { WiredClass } from '../wiring/classes';
import type { Model } from '../wiring/model';
import type { MemberFacts, ParameterFacts, WriteFacts } from '../wiring/syntax/facts';
import { Writes, holdersIn } from '../wiring/writes';
import { unreadableBlocker } from './signatures/class-checks';

/** `removed` are writes that the same migration takes away. */
export function mayBeReadonly(
  model: Model,
  owner: WiredClass,
  declaration: MemberFacts | ParameterFacts,
  removed: (write: WriteFacts) => boolean,
): boolean {
  if ('kind' in declaration && declaration.kind !== 'field') return false;
  return !unreadableBlocker(model, owner) && !model.get(Writes).againstReadonly(owner, declaration, removed);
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
