// How a file can get at a name from another file.
import path from 'node:path';
import { packageNameOf } from '../../wiring/config/packages';
import { isContainerPackage } from '../../wiring/containers';
import type { Target } from '../../wiring/link/symbols';
import type { Model } from '../../wiring/model/model';
import type { Binding, FileFacts } from '../../wiring/syntax/facts';
import { WHOLE_MODULE } from '../../wiring/syntax/read-modules';
import { type Blocker, blocked } from '../verdicts/blocker';
import { firstOf } from '../../wiring/util/collections';
import { LoadOrder } from '../../wiring/analysis/load-order';
import { toolchainOf } from '../../wiring/analysis/toolchain';
import { type Origin, isSame, isStripped, originOf } from './origins';
import { PackageExports } from './package-exports';
import type { Export, Name } from './portable';
import { RecordedImports, isUsedAsValue } from './recorded-imports';
import { Specifiers, mayImport } from './specifiers';

export type Access =
  /** It is in scope. `makeValue` is an import that must stop being type-only. */
  | { kind: 'present'; text: string; typeOnly: boolean; makeValue?: Binding }
  /** `unexported` must gain an `export`. */
  | { kind: 'import'; specifier: string; imported: string; local: string; typeOnly: boolean; unexported?: Binding };

export class Accesses {
  private readonly order: LoadOrder;
  private readonly hiddenBy: (module: FileFacts) => (name: string) => boolean;
  private readonly found: ((file: FileFacts) => (part: Name | Export) => Access | Blocker)[];

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.order = model.get(LoadOrder);
    this.hiddenBy = memo.perObject((module: FileFacts) => memo.perName((name) => this.searchBarrels(module, name)));
    this.found = [false, true].map((isRecorded) =>
      memo.perObject((file: FileFacts) => memo.perObject((part: Name | Export) => this.find(part, file, isRecorded))),
    );
  }

  /** `isRecorded`: decorator metadata will refer to it at run time, should it be a class. */
  to(part: Name | Export, file: FileFacts, isRecorded: boolean): Access | Blocker {
    return this.found[Number(isRecorded)](file)(part);
  }

  private find(part: Name | Export, file: FileFacts, isRecorded: boolean): Access | Blocker {
    const unreachable = blocked(
      'unreachable-name',
      `A subclass would need ${part.name}, which its file cannot import.`,
      file,
    );
    if (part.kind === 'name' && part.isRelativeImport && path.dirname(part.file.path) !== path.dirname(file.path))
      return unreachable;
    if (
      part.kind === 'name' &&
      (part.file === file || !part.binding) &&
      !(part.isValue && part.binding?.imported?.typeOnly)
    ) {
      const isShadowed = part.file !== file && file.bindings.has(part.name);
      const typeOnly = part.binding?.imported?.typeOnly ?? false;
      return { kind: 'present', text: isShadowed ? `globalThis.${part.name}` : part.name, typeOnly };
    }
    let origin = originOf(this.model, part);
    if (!origin) return unreachable;
    const isClass = origin.target.kind === 'binding' && origin.target.binding.kind === 'class';
    const { metadata } = toolchainOf(this.model, file);
    const loads = part.isValue || (isRecorded && isClass && metadata !== false);
    const changesLoading = blocked(
      'import-cycle',
      `Importing ${part.name} into a subclass's file would change how an import cycle loads.`,
      file,
    );

    const present = this.present(origin, file);
    if (present && !(part.isValue && this.mayBeTypeOnly(present.binding))) {
      const { binding, text } = present;
      const typeOnly = binding.imported?.typeOnly ?? false;
      if (
        binding.imported &&
        loads &&
        (part.isValue || !typeOnly) &&
        !this.isSafe(file, binding.imported.from.specifier, origin, part.file)
      )
        return changesLoading;
      if (loads && this.mayBeTypeOnly(binding)) return unreachable;
      return { kind: 'present', text, typeOnly, makeValue: part.isValue && typeOnly ? binding : undefined };
    }
    if (isStripped(this.model, origin, file)) return unreachable;
    const importable = (each: Origin): string[] =>
      this.specifiers(each, part.file, file, loads).filter((specifier) =>
        mayImport(this.model.project, file, specifier, part.file),
      );
    let specifiers = importable(origin);
    const renamed = specifiers.length === 0 ? this.renamedInEntry(origin, file) : undefined;
    if (renamed) [origin, specifiers] = [renamed, importable(renamed)];
    const safe = specifiers.find((specifier) => !loads || this.isSafe(file, specifier, origin, part.file));
    const specifier = safe ?? (part.isValue ? undefined : specifiers[0]);
    if (specifier === undefined) return specifiers.length > 0 ? changesLoading : unreachable;
    const typeOnly =
      !part.isValue && (safe === undefined || this.importsAsType(part, origin, file, specifier, isRecorded));
    return {
      kind: 'import',
      specifier,
      imported:
        origin.imported === WHOLE_MODULE && this.model.project.config.isEsModule(file.path)
          ? 'default'
          : origin.imported,
      local: part.name,
      typeOnly,
      unexported: origin.unexported,
    };
  }

  /** The name that a workspace package's entry gives it, as in `export { DB as CORE_DB }`. */
  private renamedInEntry({ target, module: source }: Origin, file: FileFacts): Origin | undefined {
    const { project, symbols } = this.model;
    const specifier = source && project.isSource(source.path) && project.config.packageOf(source.path)?.name;
    const module = specifier ? this.fileOf(file, specifier) : undefined;
    if (!specifier || !module || target.kind !== 'binding') return undefined;
    const imported = symbols
      .exportedNames(module)
      ?.find(
        (name) => isSame(symbols.exported(module, name), target) && this.givesAllOf(target, file, specifier, name),
      );
    return imported === undefined ? undefined : { target, module, specifier, imported };
  }

  private present(origin: Origin, file: FileFacts): { binding: Binding; text: string } | undefined {
    const { symbols } = this.model;
    const { target } = origin;
    if (target.kind === 'binding' && target.binding.file === file)
      return { binding: target.binding, text: target.binding.name };
    const names = new Set([origin.imported, 'default', target.kind === 'binding' ? target.binding.name : '']);
    const isWhole = origin.imported === WHOLE_MODULE;
    const mayNameIt = ({ imported }: Binding): boolean => {
      const { name, from } = imported!;
      if (name === '*') return names.has(name) || (isWhole && from.form === 'require');
      // The project's own barrels may rename it. A library is not opened to find that out.
      return names.has(name) || (target.kind === 'binding' && this.order.sourceOf(file, from) !== undefined);
    };
    const imports = file.imports.flatMap(({ bindings }) => bindings);
    const isSameModule = ({ imported }: Binding): boolean =>
      imported!.name === origin.imported &&
      (origin.module
        ? this.offers(file, imported!.from.specifier, origin)
        : imported!.from.specifier === origin.specifier);
    const direct = imports.find(
      (binding) => mayNameIt(binding) && (isSameModule(binding) || isSame(symbols.ofBinding(binding), target)),
    );
    if (direct) return { binding: direct, text: direct.name };
    return firstOf(imports, (binding) => {
      if (isWhole || binding.imported!.name !== '*' || binding.imported!.typeOnly) return undefined;
      return isSame(symbols.member(symbols.ofBinding(binding), origin.imported), target)
        ? { binding, text: `${binding.name}.${origin.imported}` }
        : undefined;
    });
  }

  private offers(file: FileFacts, specifier: string, { imported, target, module: source }: Origin): boolean {
    const { symbols } = this.model;
    const module = symbols.moduleOf(file, specifier);
    if (imported === '*') return isSame(module, target);
    if (isSame(symbols.member(module, imported), target)) return true;
    const entry = source && module.kind === 'external' ? this.fileOf(file, specifier) : undefined;
    return entry !== undefined && isSame(symbols.exported(entry, imported), target);
  }

  /** Also for a container's companion package, which is otherwise known by its name alone. */
  private fileOf(file: FileFacts, specifier: string): FileFacts | undefined {
    const { project, symbols } = this.model;
    const module = symbols.moduleOf(file, specifier);
    if (module.kind === 'module') return module.file;
    const resolved = module.kind === 'external' ? project.resolver.resolve(file.path, specifier) : undefined;
    return resolved === undefined ? undefined : project.facts(resolved);
  }

  private specifiers(origin: Origin, from: FileFacts, file: FileFacts, loads: boolean): string[] {
    const { project } = this.model;
    const offers = (specifier: string): boolean => this.offers(file, specifier, origin);
    const written = file.imports.filter(({ form }) => form === 'import').map(({ specifier }) => specifier);
    const own = origin.specifier?.startsWith('.') ? undefined : origin.specifier;
    // A container is often reached through a framework's re-export, and the file's own way is the right one.
    const isContainer = origin.target.kind === 'external' && isContainerPackage(packageNameOf(origin.target.module));
    const shared = isContainer ? written.filter(offers) : [];
    if (!origin.module) return own === undefined ? shared : [...shared, own];

    const specifiers = this.model.get(Specifiers);
    const ways = specifiers.to(file, origin.module.path, loads);
    const direct = [...ways.own, ...ways.others];
    const asWritten = own !== undefined && project.resolver.resolve(file.path, own) === origin.module.path ? [own] : [];
    const { packageOf } = project.config;
    const owner = packageOf(origin.module.path);
    const passesItOn = (specifier: string): boolean =>
      !origin.unexported && offers(specifier) && this.givesAllOf(origin.target, file, specifier, origin.imported);
    const barrels = (among: string[]): string[] =>
      [...new Set(among)].filter((each) => passesItOn(each) && (!loads || specifiers.canLoad(file, each)));
    const first = [...shared, ...direct.filter((specifier) => written.includes(specifier))];
    if (owner === packageOf(file.path))
      return [...first, ...barrels(written), ...direct, ...(packageOf(from.path) === owner ? asWritten : [])];
    const known = [...first, ...asWritten, ...barrels(written.filter((each) => packageNameOf(each) === owner?.name))];
    // An entry of the package may belong to another build than the file's own imports do.
    if (ways.own.length > 0 || !owner) return [...known, ...direct];
    const entries = new PackageExports(project, owner, file).entries();
    const isSource = project.isSource(origin.module.path);
    return [...known, ...barrels(entries.filter((each) => isSource || each === owner.name)), ...direct];
  }

  /** An import that the file uses only in types may come through a barrel that has no value to give. */
  mayBeTypeOnly(binding: Binding): boolean {
    const { file, imported } = binding;
    return (
      imported !== undefined &&
      !isUsedAsValue(binding) &&
      this.order.sourceOf(file, imported.from)?.bindings.get(imported.name)?.kind !== 'variable' &&
      this.mayHideValue(file, imported.from.specifier, imported.name)
    );
  }

  /** Whether importing from there gives the value too, if there is one. */
  private givesAllOf(target: Target, file: FileFacts, specifier: string, name: string): boolean {
    return (target.kind === 'binding' && target.binding.kind === 'type') || !this.mayHideValue(file, specifier, name);
  }

  /** Whether a barrel, or one behind it, may pass the name on as a type only. */
  private mayHideValue(file: FileFacts, specifier: string, name: string): boolean {
    const entry = this.fileOf(file, specifier);
    return entry !== undefined && this.hiddenBy(entry)(name);
  }

  private searchBarrels(entry: FileFacts, name: string): boolean {
    const seen = new Set<string>();
    const hides = (module: FileFacts | undefined, exported: string): boolean => {
      if (!module || !this.model.symbols.exported(module, exported) || seen.has(`${module.path} ${exported}`))
        return false;
      seen.add(`${module.path} ${exported}`);
      const behind = (from: string, inner: string): boolean =>
        hides(this.order.sourceOf(module, { specifier: from }), inner);
      const value = module.exports.get(exported);
      if (module.typeExports.includes(value ? exported : '*')) return true;
      if (!value) return module.starExports.some((from) => behind(from, exported));
      if (value.kind === 'member' && value.object.kind === 'module') return behind(value.object.specifier, value.name);
      const imported = value.kind === 'name' ? value.binding?.imported : undefined;
      return imported !== undefined && (imported.typeOnly || behind(imported.from.specifier, imported.name));
    };
    return hides(entry, name);
  }

  /**
   * The class that the code comes from is defined before its subclass and has already loaded the name. So the module
   * that it used is safe to import after it, even in a cycle. Any other module must not lead back.
   */
  private isSafe(file: FileFacts, specifier: string, origin: Origin, from: FileFacts): boolean {
    const module = this.order.sourceOf(file, { specifier });
    if (!module || module === from) return true;
    const declarations = file.imports.filter((each) => this.order.sourceOf(file, each) === module);
    const isKnownLoaded =
      module === origin.module || (origin.target.kind === 'binding' && module === origin.target.binding.file);
    const isLive = declarations.some((each) => this.order.isLive(file, each));
    if (!isKnownLoaded && this.order.loads(module, file)) return false;
    if (declarations.every((each) => each.typeOnly) || isLive) return true;
    // An import that the compiler dropped so far would now load the module earlier.
    return !this.order.loads(module, from) && !this.order.loads(module, file);
  }

  private importsAsType(
    part: Name | Export,
    { target }: Origin,
    file: FileFacts,
    specifier: string,
    isRecorded: boolean,
  ): boolean {
    if (part.kind === 'export' || part.binding?.imported?.typeOnly) return true;
    const recorded = this.model.get(RecordedImports);
    if (
      isRecorded &&
      recorded.isErased(part) &&
      recorded.asksMore(file, specifier, part) &&
      !recorded.isAskedByBase(file, specifier, part)
    )
      return true;
    const marksTypes =
      this.model.project.config.tsconfigs.forFile(file.path).marksTypeImports ||
      file.imports.some(({ bindings }) => bindings.some(({ imported }) => imported!.typeOnly));
    return marksTypes && target.kind === 'binding' && target.binding.kind === 'type';
  }
}
