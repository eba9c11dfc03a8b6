// Recognises `Registry.getInstance()` and `Registry.instance`, whatever the member is called.
import { classNamedBy } from '../../wiring/analysis/receivers';
import type { Model } from '../../wiring/model/model';
import type { ClassFacts, Expr, MemberFacts } from '../../wiring/syntax/facts';
import { ADDING_METHODS } from '../../wiring/syntax/read-calls';
import { Collaborators } from './collaborators';
import { type Named, foreignName } from './packages';

const ACCESSOR_NAME = /^(get)?(instance|singleton)$/i;

export function singletonBehind(model: Model, expr: Expr, user: ClassFacts): Named | undefined {
  const access = expr.kind === 'call' ? expr.callee : expr;
  if (access.kind !== 'member' || access.object.kind !== 'name' || !access.object.binding?.topLevel) return undefined;
  if (model.symbols.isForeign(access.object)) {
    const named = expr.kind === 'call' && access.name === 'getInstance' ? foreignName(model, access.object) : undefined;
    return named?.name.endsWith('Logger') ? undefined : named;
  }
  const facts = classNamedBy(model, access.object);
  const accessor = facts?.members.find(({ isStatic, name }) => isStatic && name === access.name);
  if (!facts || !accessor || facts === user || !givesStoredInstance(model, accessor)) return undefined;
  const collaborators = model.get(Collaborators);
  if (collaborators.isLogger(facts)) return undefined;
  const members = collaborators.membersOf(facts);
  // `Money.zero()` is shared too, but nothing can change it.
  const matters =
    (ACCESSOR_NAME.test(accessor.name) && members.some(({ kind }) => kind === 'method')) ||
    members.some(changesState) ||
    collaborators.talksOutside(facts);
  return matters ? { name: facts.name } : undefined;
}

function changesState({ kind, uses }: MemberFacts): boolean {
  return kind === 'method' && uses.some((use) => use.kind === 'write' || ADDING_METHODS.has(use.member ?? ''));
}

/** Whether the class keeps an instance of itself, in a static field or a variable, and this member gives it out. */
function givesStoredInstance(model: Model, { owner, fn, initializer }: MemberFacts): boolean {
  const made = owner.file.calls.filter(
    ({ kind, callee }) =>
      kind === 'new' && (callee.kind === 'this' ? callee.owner : classNamedBy(model, callee)) === owner,
  );
  if (!fn) return made.some((call) => call === initializer?.value);
  // `return (Registry.instance ??= new Registry())` is opaque.
  const isStored = (value: Expr): boolean =>
    value.kind === 'member'
      ? made.some(({ holder }) => holder?.name === value.name) || made.some((call) => call.fn === fn)
      : value.kind === 'name'
        ? value.binding?.topLevel === true && made.some((call) => call.fn === fn || call.holder?.name === value.name)
        : value.kind === 'choice'
          ? isStored(value.options[0])
          : value.kind === 'opaque' && made.some((call) => call.fn === fn);
  return fn.returns.some(isStored);
}
