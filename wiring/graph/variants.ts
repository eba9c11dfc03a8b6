// `imports: [Mail]` where the provider comes only with `Mail.forRoot()`. `Visibility` treats the two as one module.
import { classKey, classToken } from '../link/tokens';
import type { Model } from '../model/model';
import { contains } from '../source/text';
import type { CallExpr, MemberFacts } from '../syntax/facts';
import { Graph } from './graph';
import type { ModulePart } from './read-modules';
import type { Registration } from './registration';

/** The static method that adds a provider to its module, where the consumer's module sees only the plain class. */
export function skippedVariant(model: Model, consumer: Registration, given: Registration): MemberFacts | undefined {
  const { visibility, unseen } = model.get(Graph).resolver;
  const [here, there] = [consumer.injector.key, given.injector.key];
  const { parts = [] } = visibility.modules.get(there) ?? {};
  const method = parts.filter(({ registrations }) => registrations.includes(given)).map(methodOf)[0];
  if (!method || here === there || visibility.hasUnknownImport(here)) return undefined;

  const imports = [...visibility.modules]
    .filter(
      ([key]) =>
        key === here || (visibility.receives(here, key) && visibility.mayExport(key, classToken(method.owner))),
    )
    .flatMap(([, module]) => module.imports)
    .filter(({ module }) => module && classKey(module) === there);
  if (!imports.every(({ isBare }) => isBare)) return undefined;
  if (parts.every(({ isGlobal }) => isGlobal === false)) return method;

  // One call anywhere is enough for a global module.
  const { owner, name } = method;
  const mayCallIt = (call: CallExpr): boolean => {
    const receiver = call.name === name && call.callee.kind === 'member' && model.values.value(call.callee.object);
    return receiver && receiver.kind !== 'external' && (receiver.kind !== 'class' || receiver.facts === owner);
  };
  const mayBeCalled =
    unseen.isInLibrary(owner.file) ||
    model.hierarchy.childrenOf(model.classOf(owner)).length > 0 ||
    parts.some((part) => part.registrations.includes(given) && !part.isDetached) ||
    unseen.files.some(({ calls }) => calls.some(mayCallIt)) ||
    unseen.isHandedOn(consumer.container, classToken(owner));
  return mayBeCalled ? undefined : method;
}

function methodOf({ module, object }: ModulePart): MemberFacts | undefined {
  return object?.file === module.file
    ? module.members.find((member) => member.isStatic && member.kind === 'method' && contains(member, object.start))
    : undefined;
}
