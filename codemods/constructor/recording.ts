// With `emitDecoratorMetadata`, a decorated constructor refers to its parameters' classes while its own is defined.
import { LoadOrder } from '../../wiring/analysis/load-order';
import { toolchainOf } from '../../wiring/analysis/toolchain';
import { type ClassShape, recordsTypes } from '../../wiring/containers/shapes';
import { isDeclarationFile } from '../../wiring/link/library';
import { rootBinding } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import type { Binding, Expr } from '../../wiring/syntax/facts';
import { Accesses } from '../print/access';
import { isName } from '../print/portable';
import { isRecordedToday, isUsedAsValue, recordedName, recordedPart } from '../print/recorded-imports';
import { type Blocker, blocked } from '../verdicts/blocker';
import { type Signature, type Slot, isMove } from './slots';

/** Whether the constructor's types are recorded by a compiler that records any. */
export function isDecorated(shape: ClassShape): boolean {
  return recordsTypes({ ...shape, metadata: true });
}

/** A class that the file names only in types so far may not be there yet, or at all. */
export function recordingBlocker(model: Model, signature: Signature, slot: Slot): Blocker | undefined {
  const { owner } = signature;
  const { file, facts } = owner;
  const isRecorded = isDecorated(signature.shape) && toolchainOf(model, file).metadata !== false;
  const name = isRecorded ? newlyRecorded(model, signature, slot) : undefined;
  const binding = name && rootBinding(name);
  if (!binding) return undefined;
  const isClass = model.types.runtimeReference(name).kind === 'class';
  if (!binding.imported) {
    // SWC also refers to the constant in `interface Mode {}; const Mode = Symbol()`.
    const isEarly = (isClass || binding.kind === 'variable') && binding.start > facts.end && !facts.fn;
    const message = `The constructor of ${owner.name} would refer to ${binding.name}, which is declared below it.`;
    return isEarly ? blocked('constructor-shape', message, file, binding) : undefined;
  }
  // Any other import becomes type-only.
  if (!isClass && !isUsedAsValue(binding)) return undefined;
  const order = model.get(LoadOrder);
  const isEsm = model.project.config.isInEsmPackage(file.path);
  const message = `The constructor of ${owner.name} would load an import cycle for ${slot.name}'s type.`;
  // SWC throws on a class that is not there yet, as ES modules do.
  const isReadAlready = !isEsm && order.isLive(file, binding.imported.from) && isRecordedToday(binding);
  if (order.mayBeUndefined(file, name) && !isReadAlready) return blocked('import-cycle', message, file, binding);
  if (!isClass || !mayLackValue(model, binding)) return undefined;
  const advice = 'which may exist only as a type. Import it with `import type`.';
  return blocked(
    'constructor-shape',
    `The constructor of ${owner.name} would load ${binding.name}, ${advice}`,
    file,
    binding,
  );
}

/** It comes from a `.d.ts` of the project with no script beside it, or through `export type`. */
function mayLackValue(model: Model, binding: Binding): boolean {
  if (isUsedAsValue(binding) || isRecordedToday(binding)) return false;
  const { project } = model;
  const { specifier } = binding.imported!.from;
  const module = specifier.startsWith('.') ? project.resolver.resolve(binding.file.path, specifier) : undefined;
  const isOnlyDeclared =
    module !== undefined && isDeclarationFile(module) && !project.facts(module.replace(/\.d\.([cm]?)ts$/, '.$1js'));
  return isOnlyDeclared || model.get(Accesses).mayBeTypeOnly(binding);
}

/** The type of a parameter that was not decorated, a type argument that is filled in, or a lookup's type. */
function newlyRecorded(model: Model, { owner }: Signature, { role, origin, type }: Slot): Expr | undefined {
  const point = isMove(origin) ? origin.point : origin;
  const today = recordedName(point?.type);
  if (role === 'written') return isDecorated(model.hierarchy.shapeOf(owner)) ? undefined : today;
  const part = recordedPart(type);
  if (!isName(part) || part.file !== owner.file || type!.written?.type.kind === 'other') return undefined;
  const isFilledIn = today !== undefined && rootBinding(today) !== part.binding;
  return isFilledIn || !point
    ? { kind: 'name', ...owner.facts.nameRange, name: part.name, binding: part.binding }
    : undefined;
}
