// SWC, oxc and Babel see one file at a time, and cannot tell an interface from a class. So they keep and load a plain
// import that types a decorated parameter, although it may lead to a `.d.ts`, a missing export or a cycle.
import { LoadOrder, decoratedTypes } from '../../wiring/analysis/load-order';
import { isDeclarationFile } from '../../wiring/link/library';
import { isNullish, rootBinding } from '../../wiring/link/types';
import type { Model } from '../../wiring/model/model';
import type { Binding, Expr, FileFacts, TypeFacts } from '../../wiring/syntax/facts';
import type { Export, Name, TypeCode } from './portable';

/** The name that a decorated declaration of this type refers to at run time: `Db` for `Db<T>` and `Db | null`. */
export function recordedName(type: TypeFacts | undefined): Expr | undefined {
  const [only, ...others] = type?.kind === 'union' ? type.parts.filter((part) => !isNullish(part)) : [type];
  return only?.kind === 'reference' && others.length === 0 ? only.name : undefined;
}

/** The same for code that is yet to be written. */
export function recordedPart(type: TypeCode | undefined): Name | Export | undefined {
  const isRecorded = type && (!type.written || type.written.type.kind === 'other' || recordedName(type.written.type));
  return isRecorded ? type.code.find((part) => typeof part !== 'string') : undefined;
}

function hasNoValue({ kind, members }: Binding): boolean {
  return kind === 'type' || (kind === 'namespace' && [...(members?.values() ?? [])].every(hasNoValue));
}

export function isUsedAsValue(binding: Binding): boolean {
  return binding.file.references.some((reference) => reference.binding === binding && !reference.inType);
}

/** Whether a decorated declaration of its file has this name for its type today. */
export function isRecordedToday(binding: Binding): boolean {
  return decoratedTypes(binding.file)
    .map(recordedName)
    .some((name) => name && rootBinding(name) === binding);
}

export class RecordedImports {
  constructor(private readonly model: Model) {}

  /** Whether tsc surely does not refer to it, as it is an interface, an alias or an enum. */
  isErased(part: Name): boolean {
    const name: Expr = { kind: 'name', start: 0, end: 0, name: part.name, binding: part.binding };
    const whole: Expr = part.member ? { kind: 'member', start: 0, end: 0, object: name, name: part.member } : name;
    return this.isOnlyType(part) || this.model.types.runtimeReference(whole).kind === 'erased';
  }

  isOnlyType({ binding }: Name): boolean {
    const { symbols } = this.model;
    const target = binding && symbols.open(symbols.ofBinding(binding));
    return target?.kind === 'binding' && hasNoValue(target.binding);
  }

  /** Whether `file` would newly load a module, or ask one for an export that it lacks, by a plain import of the name. */
  asksMore(file: FileFacts, specifier: string, part: Name): boolean {
    const { config } = this.model.project;
    const checksExports = config.isEsModule(file.path) || config.tsconfigs.forFile(file.path).emitsImports;
    const isLoaded = file.imports.some(
      (each) => each.specifier === specifier && this.model.get(LoadOrder).isLive(file, each),
    );
    return !isLoaded || (checksExports && this.isOnlyType(part));
  }

  /** Whether the base class's file records the name by a plain import of the same module, so the subclass may too. */
  isAskedByBase(file: FileFacts, specifier: string, { binding, file: base }: Name): boolean {
    const { resolver, config } = this.model.project;
    return (
      binding?.imported?.typeOnly === false &&
      !isDeclarationFile(base.path) &&
      config.packageOf(base.path) === config.packageOf(file.path) &&
      resolver.resolve(base.path, binding.imported.from.specifier) === resolver.resolve(file.path, specifier) &&
      isRecordedToday(binding)
    );
  }
}
