// What the compiler records for a parameter hangs on how its type is written, and on how its file imports it.
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { RuntimeType } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import { isBlocker } from '../verdicts/blocker';
import { Accesses } from '../print/access';
import type { Move } from './move';
import { type Slot, isMove } from './slots';

/** Undefined for a lookup, which has no recorded type today. */
export function recordedToday({ types, project }: Model, origin: Move | InjectionPoint): RuntimeType | undefined {
  const point = isMove(origin) ? origin.point : origin;
  if (!point) return undefined;
  const { isLibrary, file } = point.owner;
  return types.runtimeType(point.type, isLibrary || project.config.tsconfigs.forFile(file.path).strictNullChecks);
}

/** Whether the type recorded for a slot of this class may differ from its origin's. */
export function isRetyped(model: Model, wired: WiredClass, slot: Slot, isTrailing: boolean): boolean {
  const { origin, role } = slot;
  const today = recordedToday(model, origin);
  const isLoosened = !isTrailing && gainsUndefined(slot);
  if (role !== 'passed') return isLoosened && today?.kind !== 'erased';

  const point = isMove(origin) ? origin.point : origin;
  const { strictNullChecks } = model.project.config.tsconfigs.forFile(wired.file.path);
  const erased = today?.kind === 'erased' ? today.what : undefined;
  // A declaration file shows `x?: T` as `x?: T | undefined`, so it does not tell which was compiled.
  if (erased === 'union')
    return (origin.owner.isLibrary && slot.isOmissible) || (!strictNullChecks && mayBeClass(model, point!));
  // A type that is inferred from a default, or filled in for a type parameter, may be a class.
  if (erased !== undefined && erased !== 'type-only import') {
    const isSupplied = !point!.type || erased === 'type parameter';
    return isSupplied && !(isLoosened && strictNullChecks) && mayRecordClass(model, wired, slot);
  }
  const isErased = isLoosened || (point?.type?.kind === 'union' && strictNullChecks) || isTypeOnly(model, wired, slot);
  return isErased !== (erased !== undefined);
}

/** `Array`, `Function` and `Date` count, since a container asks for them as for any class. */
function mayRecordClass(model: Model, wired: WiredClass, slot: Slot): boolean {
  const type = slot.type?.written?.type;
  if (type && ['function', 'constructor', 'other'].includes(type.kind)) return true;
  const recorded = model.types.runtimeType(
    type,
    model.project.config.tsconfigs.forFile(wired.file.path).strictNullChecks,
  );
  return recorded.kind === 'erased' ? recorded.what === 'array' : !isTypeOnly(model, wired, slot);
}

function mayBeClass({ types }: Model, { type }: InjectionPoint): boolean {
  return types.runtimeType(type, false).kind !== 'erased';
}

/** Ahead of a required parameter, `x?: T` has to be written as `x: T | undefined`. */
function gainsUndefined({ origin, role, isOmissible }: Slot): boolean {
  if (role === 'passed') return isOmissible;
  if (!isMove(origin)) return origin.parameter!.isOptional;
  const { field, delivery } = origin;
  return field?.isOptional || (isOmissible && !(delivery === 'property' && field?.initializer));
}

function isTypeOnly(model: Model, { file }: WiredClass, { type }: Slot): boolean {
  const name = type?.code.find((part) => typeof part !== 'string');
  const access = name && model.get(Accesses).to(name, file, true);
  return access !== undefined && !isBlocker(access) && access.typeOnly;
}
