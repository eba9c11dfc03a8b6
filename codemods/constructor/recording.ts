// With `emitDecoratorMetadata`, a decorated constructor refers to its parameters' classes while its own is defined.
import { recordsTypes } from '../../wiring/containers/shapes';
import { rootBinding } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import type { Expr } from '../../wiring/syntax/facts';
import { type Blocker, blocked } from '../verdicts/blocker';
import { LoadOrder } from '../../wiring/analysis/load-order';
import { type Signature, type Slot, isMove } from './slots';
import { toolchainOf } from '../../wiring/analysis/toolchain';

/** Whether the constructor gains its first decorator, so that the parameters which it has are recorded too. */
export function startsRecording(model: Model, { owner, shape }: Signature): boolean {
  return recordsTypes(shape) && !recordsTypes(model.hierarchy.shapeOf(owner));
}

/** A class that the file names only in types so far may not be there yet. */
export function recordingBlocker(model: Model, signature: Signature, slot: Slot): Blocker | undefined {
  const { owner } = signature;
  const { file, facts } = owner;
  const name = newlyRecorded(model, signature, slot);
  const binding = name && rootBinding(name);
  if (!binding || model.types.runtimeReference(name).kind !== 'class') return undefined;
  if (!binding.imported) {
    const message = `The constructor of ${owner.name} would refer to ${binding.name}, which is declared below it.`;
    return binding.start > facts.end && !facts.fn ? blocked('constructor-shape', message, file, binding) : undefined;
  }
  const order = model.get(LoadOrder);
  const isEsm = model.project.config.isInEsmPackage(file.path);
  const message = `The constructor of ${owner.name} would load an import cycle for ${slot.name}'s type.`;
  return order.mayBeUndefined(file, name) && (isEsm || !order.isLive(file, binding.imported.from))
    ? blocked('import-cycle', message, file, binding)
    : undefined;
}

/** The type of a parameter that was not decorated, a type argument that is filled in, or a lookup's type. */
function newlyRecorded(model: Model, signature: Signature, { role, origin, type }: Slot): Expr | undefined {
  const { owner } = signature;
  const point = isMove(origin) ? origin.point : origin;
  const today = point?.type?.kind === 'reference' ? point.type.name : undefined;
  if (role === 'written') return startsRecording(model, signature) ? today : undefined;
  const [first] = type?.code ?? [];
  if (
    toolchainOf(model, owner.file).metadata === false ||
    typeof first !== 'object' ||
    first.kind !== 'name' ||
    first.file !== owner.file
  )
    return undefined;
  const isFilledIn = today !== undefined && rootBinding(today) !== first.binding;
  // `Db[]` and `Db['name']` do not record `Db`.
  const isDerived = type?.written?.type.kind === 'array' || type?.written?.type.kind === 'other';
  return (isFilledIn || !point) && !isDerived
    ? { kind: 'name', ...owner.facts.nameRange, name: first.name, binding: first.binding }
    : undefined;
}
