// How a file can get at a name from another file.
import { packageNameOf } from '../../wiring/config/packages';
import { isContainerPackage } from '../../wiring/containers';
import { isDeclarationFile } from '../../wiring/link/library';
import { type Target, exportBehind } from '../../wiring/link/symbols';
import type { Model } from '../../wiring/model';
import type { Binding, FileFacts } from '../../wiring/syntax/facts';
import { WHOLE_MODULE } from '../../wiring/syntax/read-modules';
import { type Blocker, blocked, firstOf } from '../blocker';
import { mentions } from '../text/names';
import { LoadOrder } from './load-order';
import { entryPointsOf } from './package-exports';
import type { Export, Name } from './portable';
import { mayImport, specifiersFor } from './specifiers';

export type Access =
  /** It is in scope. `makeValue` is an import that must stop being type-only. */
  | { kind: 'present'; text: string; typeOnly: boolean; makeValue?: Binding }
  /** `unexported` must gain an `export`. */
  | { kind: 'import'; specifier: string; imported: string; local: string; typeOnly: boolean; unexported?: Binding };

/** Where a name comes from: an export of a module. */
interface Origin {
  target: Target;
  /** The module that the copied code got it from, where that is a file. */
  module: FileFacts | undefined;
  specifier: string | undefined;
  imported: string;
  unexported?: Binding;
}

function isSame(a: Target | undefined, b: Target): boolean {
  if (a?.kind === 'external' && b.kind === 'external') return a.module === b.module && a.path === b.path;
  if (a?.kind === 'binding' && b.kind === 'binding') return a.binding === b.binding;
  if (a?.kind === 'module' && b.kind === 'module') return a.file === b.file;
  return a?.kind === 'expr' && b.kind === 'expr' && a.expr === b.expr;
}

/** With interop helpers, `import * as` gives a copy of a module, which serves only for reading its members. */
function isRequiredWhole(binding: Binding | undefined): boolean {
  if (binding?.imported?.from.form !== 'require') return false;
  const { references, text } = binding.file;
  return references.some((each) => each.binding === binding && text[each.end] !== '.');
}

export class Accesses {
  private readonly order: LoadOrder;

  constructor(private readonly model: Model) {
    this.order = model.get(LoadOrder);
  }

  /** `isRecorded`: decorator metadata will refer to it at run time, should it be a class. */
  to(part: Name | Export, file: FileFacts, isRecorded: boolean): Access | Blocker {
    if (
      part.kind === 'name' &&
      (part.file === file || !part.binding) &&
      !(part.isValue && part.binding?.imported?.typeOnly)
    ) {
      const isShadowed = part.file !== file && file.bindings.has(part.name);
      const typeOnly = part.binding?.imported?.typeOnly ?? false;
      return { kind: 'present', text: isShadowed ? `globalThis.${part.name}` : part.name, typeOnly };
    }
    const unreachable = blocked(
      'unreachable-name',
      `A subclass would need ${part.name}, which its file cannot import.`,
      file,
    );
    const origin = this.originOf(part);
    if (!origin) return unreachable;
    const isClass = origin.target.kind === 'binding' && origin.target.binding.kind === 'class';
    const loads = part.isValue || (isRecorded && isClass);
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
    const specifiers = this.specifiers(origin, part.file, file).filter((specifier) =>
      mayImport(this.model.project, file, specifier, part.file),
    );
    const safe = specifiers.find((specifier) => !loads || this.isSafe(file, specifier, origin, part.file));
    const specifier = safe ?? (part.isValue ? undefined : specifiers[0]);
    if (specifier === undefined) return specifiers.length > 0 ? changesLoading : unreachable;
    const typeOnly = !part.isValue && (safe === undefined || this.prefersTypeImport(part, origin, file));
    return {
      kind: 'import',
      specifier,
      imported: origin.imported === WHOLE_MODULE && this.isEsModule(file) ? 'default' : origin.imported,
      local: part.name,
      typeOnly,
      unexported: origin.unexported,
    };
  }

  private isEsModule({ path }: FileFacts): boolean {
    return path.endsWith('.mts') || (!path.endsWith('.cts') && this.model.project.config.isInEsmPackage(path));
  }

  private originOf(part: Name | Export): Origin | undefined {
    const { symbols, project } = this.model;
    const imported = part.kind === 'name' ? part.binding?.imported : undefined;
    const specifier = part.kind === 'export' ? part.specifier : imported?.from.specifier;
    if (specifier !== undefined) {
      const module = symbols.moduleOf(part.file, specifier);
      const name = imported ? exportBehind(imported, module) : part.name;
      const target = name === '*' ? module : (symbols.member(module, name) ?? { kind: 'unknown' });
      if (module.kind === 'unknown') return undefined;
      if (module.kind === 'external' && part.kind === 'name' && isRequiredWhole(part.binding))
        return { target: module, module: undefined, specifier, imported: WHOLE_MODULE };
      return { target, module: module.kind === 'module' ? module.file : undefined, specifier, imported: name };
    }
    if (part.kind === 'export') {
      const module = project.facts(part.file.path.replace(/\.([cm]?)js$/, '.d.$1ts'));
      const target = module && symbols.exported(module, part.name);
      return target && { target, module, specifier: undefined, imported: part.name };
    }
    const binding = part.binding!;
    if (!binding.topLevel) return undefined;
    const target: Target = { kind: 'binding', binding };
    const name = [...part.file.exports].find(([, expr]) => expr.kind === 'name' && expr.binding === binding)?.[0];
    if (name === undefined && !this.canBeExported(binding)) return undefined;
    return {
      target,
      module: part.file,
      specifier: undefined,
      imported: name ?? binding.name,
      unexported: name === undefined ? binding : undefined,
    };
  }

  /** Two barrels' `export *` must not come to offer the same name. */
  private canBeExported({ file, name, statements }: Binding): boolean {
    if (file.exports.has(WHOLE_MODULE)) return false;
    if (isDeclarationFile(file.path) || !statements?.every(({ start }) => file.text[start] !== '@')) return false;
    return (
      this.model.project.isSource(file.path) && !this.model.project.allFacts().some((other) => other.exports.has(name))
    );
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

  private specifiers(origin: Origin, from: FileFacts, file: FileFacts): string[] {
    const { project } = this.model;
    const offers = (specifier: string): boolean => this.offers(file, specifier, origin);
    const written = file.imports.filter(({ form }) => form === 'import').map(({ specifier }) => specifier);
    const own = origin.specifier?.startsWith('.') ? undefined : origin.specifier;
    // A container is often reached through a framework's re-export, and the file's own way is the right one.
    const isContainer = origin.target.kind === 'external' && isContainerPackage(packageNameOf(origin.target.module));
    const shared = isContainer ? written.filter(offers) : [];
    if (!origin.module) return own === undefined ? shared : [...shared, own];

    const direct = specifiersFor(project, file, origin.module.path);
    const asWritten = own !== undefined && project.resolver.resolve(file.path, own) === origin.module.path ? [own] : [];
    const packageFolder = (each: FileFacts): string | undefined => project.config.packageOf(each.path)?.folder;
    const isForeign = packageFolder(origin.module) !== packageFolder(file);
    const isWritten = (specifier: string): boolean => written.includes(specifier);
    const barrels = origin.unexported
      ? []
      : written.filter((specifier) => offers(specifier) && !this.mayHideValue(file, specifier, origin.imported));
    if (!isForeign)
      return [
        ...shared,
        ...direct.filter(isWritten),
        ...barrels,
        ...direct,
        ...(packageFolder(from) === packageFolder(file) ? asWritten : []),
      ];
    const owner = project.config.packageOf(origin.module.path);
    const entries = [
      ...written.filter((specifier) => packageNameOf(specifier) === owner?.name),
      ...(owner?.name
        ? [owner.name, ...(project.isSource(origin.module.path) ? entryPointsOf(project, owner, file) : [])]
        : []),
    ];
    return [
      ...shared,
      ...direct.filter(isWritten),
      ...asWritten,
      ...(origin.unexported
        ? []
        : entries.filter((specifier) => offers(specifier) && !this.mayHideValue(file, specifier, origin.imported))),
      ...direct,
    ];
  }

  /** An import that the file uses only in types may come through a barrel that has no value to give. */
  private mayBeTypeOnly(binding: Binding): boolean {
    const { file, imported } = binding;
    return (
      imported !== undefined &&
      !file.references.some((reference) => reference.binding === binding && !reference.inType) &&
      !this.order.sourceOf(file, imported.from)?.bindings.get(imported.name)?.init &&
      this.mayHideValue(file, imported.from.specifier, imported.name)
    );
  }

  /** Whether a barrel, or one behind it, may pass the name on as a type only. */
  private mayHideValue(file: FileFacts, specifier: string, name: string): boolean {
    const entry = this.fileOf(file, specifier);
    const modules = new Set(entry ? [entry] : []);
    for (const module of modules) {
      const clauses = module.text.match(/\b(?:export|import)\s+type\s*(?:\*|\{[^}]*\})|[{,]\s*type\s+[\w$]+/g) ?? [];
      if (clauses.some((clause) => clause.endsWith('*') || mentions(clause, name))) return true;
      const inner = module.imports
        .filter(({ form }) => form === 'export')
        .map((each) => this.order.sourceOf(module, each));
      for (const next of inner) if (next && this.model.symbols.exported(next, name)) modules.add(next);
    }
    return false;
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

  private prefersTypeImport(part: Name | Export, { target }: Origin, file: FileFacts): boolean {
    const settings = this.model.project.config.tsconfigs.forFile(file.path);
    const hasValue = target.kind === 'binding' && target.binding.kind !== 'type';
    const wasTypeOnly = part.kind === 'export' || (part.binding?.imported?.typeOnly ?? false);
    const marksTypes = file.imports.some(({ bindings }) => bindings.some(({ imported }) => imported!.typeOnly));
    const isClass = target.kind === 'binding' && target.binding.kind === 'class';
    if (wasTypeOnly && (isClass || marksTypes || settings.marksTypeImports)) return true;
    return target.kind === 'binding' && !hasValue && (settings.marksTypeImports || marksTypes);
  }
}
