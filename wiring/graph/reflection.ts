// The two ways in which a computed registration gets hold of a token that nobody names.
import type { Model } from '../model/model';
import type { Binding, FileFacts } from '../syntax/facts';
import type { Registration } from './registration';

export class Reflection {
  /** The project's modules that a file imports as a namespace and uses whole, or loads with a call. */
  private readonly walkedIn: (file: FileFacts) => FileFacts[];
  private readonly importedBy: (file: FileFacts) => Set<FileFacts>;

  constructor(private readonly model: Model) {
    const { symbols, project } = model;
    const { memo } = project;
    const importedNames = (file: FileFacts): Binding[] =>
      file.imports.flatMap(({ specifier, bindings }) =>
        project.isSource(project.resolver.resolve(file.path, specifier) ?? '') ? bindings : [],
      );
    this.walkedIn = memo.perObject((file: FileFacts) =>
      [...file.bindings.values()]
        .filter((binding) => binding.imported?.name === '*' && isUsedWhole(binding))
        .map(symbols.ofBinding)
        .concat(file.loads.map((each) => symbols.of(each)))
        .flatMap((target) => (target.kind === 'module' ? [target.file] : [])),
    );
    this.importedBy = memo.perObject((file: FileFacts) => {
      const origins = importedNames(file).map(symbols.ofBinding);
      return new Set(
        origins.flatMap((each) =>
          each.kind === 'binding' ? each.binding.file : each.kind === 'module' ? each.file : [],
        ),
      );
    });
  }

  /** Whether code next to one of the registrations loads files by a computed path, and so may find any class. */
  loadsAnything(files: FileFacts[], computed: Registration[]): boolean {
    const places = new Set(computed.flatMap(({ file, origin }) => [file, origin]));
    const areLinked = (a: FileFacts, b: FileFacts): boolean =>
      a === b || this.importedBy(a).has(b) || this.importedBy(b).has(a);
    return files.some((file) => file.loadsByPath && [...places].some((place) => areLinked(file, place)));
  }

  /** Whether any file walks the exports of a module that exports one of these names. */
  walksOver(files: FileFacts[], names: Iterable<Binding>): boolean {
    const modules = files.flatMap(this.walkedIn);
    return [...names].some(({ name }) => modules.some((module) => this.model.symbols.exported(module, name)));
  }
}

function isUsedWhole(binding: Binding): boolean {
  return binding.file.references.some((each) => each.binding === binding && !each.inType && each.member === undefined);
}
