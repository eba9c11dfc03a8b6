import type { Model } from '../../wiring/model';
import type { FileFacts, ImportFacts } from '../../wiring/syntax/facts';

/** Which of the project's modules load which. */
export class LoadOrder {
  private readonly importsOf: (file: FileFacts) => FileFacts[];
  private readonly loadedBy: (file: FileFacts) => Set<FileFacts>;

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.importsOf = memo.perObject((file: FileFacts) =>
      file.imports.flatMap(
        (declaration) => (this.mayLoad(file, declaration) && this.sourceOf(file, declaration)) || [],
      ),
    );
    this.loadedBy = memo.perObject((file: FileFacts) => {
      const loaded = new Set(this.importsOf(file));
      for (const each of loaded) for (const next of this.importsOf(each)) loaded.add(next);
      return loaded;
    });
  }

  /** Whether loading `from` may load `to`. */
  loads(from: FileFacts, to: FileFacts): boolean {
    return this.loadedBy(from).has(to);
  }

  sourceOf(file: FileFacts, { specifier }: Pick<ImportFacts, 'specifier'>): FileFacts | undefined {
    const { project } = this.model;
    const resolved = project.resolver.resolve(file.path, specifier);
    return resolved && project.isSource(resolved) ? project.facts(resolved) : undefined;
  }

  /** Whether the compiler surely keeps this import. */
  isLive(file: FileFacts, declaration: ImportFacts): boolean {
    if (declaration.typeOnly) return false;
    if (declaration.form !== 'import' || this.model.project.config.tsconfigs.forFile(file.path).keepsImports)
      return true;
    return file.references.some(({ binding, inType }) => !inType && binding?.imported?.from === declaration);
  }

  /** Decorator metadata keeps the import of a class that is only named as a type. */
  private mayLoad(file: FileFacts, declaration: ImportFacts): boolean {
    if (declaration.typeOnly) return false;
    if (this.isLive(file, declaration)) return true;
    return declaration.bindings.some((binding) => {
      const target = binding.imported!.typeOnly ? undefined : this.model.symbols.ofBinding(binding);
      return target !== undefined && (target.kind !== 'binding' || target.binding.kind === 'class');
    });
  }
}
