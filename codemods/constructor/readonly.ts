import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import type { Expr, MemberFacts, ParameterFacts, WriteFacts } from '../../wiring/syntax/facts';
import { Writes } from '../../wiring/analysis/writes';
import { UnreadFiles } from './unread';

const WIDE_ALREADY = new Set<Expr['kind']>(['call', 'new', 'array', 'object', 'function']);

/** `removed` are writes that the same migration takes away. */
export function mayBeReadonly(
  model: Model,
  owner: WiredClass,
  declaration: MemberFacts | ParameterFacts,
  removed: (write: WriteFacts) => boolean,
  keepsInitializer = true,
): boolean {
  if ('kind' in declaration && declaration.kind !== 'field') return false;
  // With no stated type, `readonly` would narrow a field to the literal that it starts with.
  const value =
    'kind' in declaration && !declaration.type && keepsInitializer ? declaration.initializer?.value : undefined;
  if (value && !value.cast && !WIDE_ALREADY.has((value.kind === 'choice' ? value.options[0] : value).kind))
    return false;
  // An interface that merges with the class must agree on the modifier.
  const merged = owner.facts.binding?.declaredType?.type;
  if (merged?.kind === 'object' && merged.members.some(({ name }) => name === declaration.name)) return false;
  return (
    !model.get(UnreadFiles).mention(owner, declaration.name) &&
    !model.get(Writes).againstReadonly(owner, declaration, removed)
  );
}
