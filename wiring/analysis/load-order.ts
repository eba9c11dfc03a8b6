// Which of the project's modules load which.
import { rootBinding } from '../link/types';
import type { Model } from '../model/model';
import type { Binding, Expr, FileFacts, ImportFacts, TypeFacts } from '../syntax/facts';
import { decoratorsAround, referencesIn } from '../syntax/ranges';
import { reachable } from '../util/collections';

/** The types of a file's decorated members and parameters, which a compiler may record. */
export function decoratedTypes(file: FileFacts): (TypeFacts | undefined)[] {
  return file.classes
    .flatMap(({ members }) => members.filter((member) => decoratorsAround(member).length > 0))
    .flatMap(({ type, fn }) => [type, fn?.returnType, ...(fn?.parameters ?? []).map((each) => each.type)]);
}

export class LoadOrder {
  readonly importsOf: (file: FileFacts) => FileFacts[];
  private readonly loadedBy: (file: FileFacts) => Set<FileFacts>;

  /** The names in the signatures of a file's decorated classes. */
  private readonly recordedIn: (file: FileFacts) => Set<Binding | undefined>;

  private readonly usedAsValues: (file: FileFacts) => Set<ImportFacts>;

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.importsOf = memo.perObject((file: FileFacts) =>
      file.imports.flatMap(
        (declaration) => (this.mayLoad(file, declaration) && this.sourceOf(file, declaration)) || [],
      ),
    );
    this.recordedIn = memo.perObject((file: FileFacts) => {
      const types = decoratedTypes(file);
      return new Set(types.flatMap((type) => (type ? referencesIn(file, type) : [])).map(({ binding }) => binding));
    });
    this.usedAsValues = memo.perObject(({ references }: FileFacts) => {
      const used = new Set<ImportFacts>();
      for (const { binding, inType } of references) if (!inType && binding?.imported) used.add(binding.imported.from);
      return used;
    });
    this.loadedBy = memo.perObject((file: FileFacts) => reachable(this.importsOf(file), this.importsOf));
  }

  /** Whether loading `from` may load `to`. */
  loads(from: FileFacts, to: FileFacts): boolean {
    return this.loadedBy(from).has(to);
  }

  /** The modules that are sure to have run once `file` is past these imports. One that leads back to it may be half done. */
  doneAfter(file: FileFacts, imports: readonly ImportFacts[]): Set<FileFacts> {
    const sources = (from: FileFacts, declarations = from.imports): FileFacts[] =>
      declarations.flatMap((each) => (this.runs(from, each) && this.sourceOf(from, each)) || []);
    const finished = sources(file, [...imports]).filter((source) => source !== file && !this.loads(source, file));
    return reachable(finished, (source) => sources(source));
  }

  /** Whether an imported name may still be undefined while `file` loads, because its module leads back to `file`. */
  mayBeUndefined(file: FileFacts, name: Expr): boolean {
    const imported = rootBinding(name)?.imported;
    const source = imported && this.sourceOf(file, imported.from);
    return source !== undefined && this.loads(source, file);
  }

  sourceOf(file: FileFacts, { specifier }: Pick<ImportFacts, 'specifier'>): FileFacts | undefined {
    const { project } = this.model;
    const resolved = project.resolver.resolve(file.path, specifier);
    return resolved && project.isSource(resolved) ? project.facts(resolved) : undefined;
  }

  /** Whether the compiler surely keeps this import. */
  isLive(file: FileFacts, declaration: ImportFacts): boolean {
    if (declaration.typeOnly) return false;
    if (declaration.form !== 'import' || this.model.project.config.toolchains.forFile(file.path).keepsImports)
      return true;
    return this.usedAsValues(file).has(declaration);
  }

  /** Whether the import surely runs: it is live, or it brings a class that a decorated declaration has for its type. */
  runs(file: FileFacts, declaration: ImportFacts): boolean {
    if (this.isLive(file, declaration)) return true;
    const { metadata, keepsImports } = this.model.project.config.toolchains.forFile(file.path);
    const bringsIt = (type: TypeFacts | undefined): boolean =>
      type?.kind === 'reference' && rootBinding(type.name)?.imported?.from === declaration;
    return (
      metadata === true &&
      keepsImports === false &&
      this.mayLoad(file, declaration) &&
      decoratedTypes(file).some(bringsIt)
    );
  }

  /** Decorator metadata keeps the import of a class that is only named as a type. */
  mayLoad(file: FileFacts, declaration: ImportFacts): boolean {
    if (declaration.typeOnly) return false;
    if (this.isLive(file, declaration)) return true;
    const { keepsImports, metadata } = this.model.project.config.toolchains.forFile(file.path);
    if (keepsImports !== false) return true;
    if (metadata === false) return false;
    const recorded = this.recordedIn(file);
    return declaration.bindings.some((binding) => {
      const target =
        binding.imported!.typeOnly || !recorded.has(binding) ? undefined : this.model.symbols.ofBinding(binding);
      return target !== undefined && (target.kind !== 'binding' || target.binding.kind === 'class');
    });
  }
}
