// Which providers a module can see: its own, and what its imports and the global modules export.
import { append, cached, groupBy, reachable } from '../util/collections';
import { type Token, classKey } from '../link/tokens';
import type { ClassFacts, FileFacts, ObjectExpr } from '../syntax/facts';
import type { ModuleImport, ModulePart } from './read-modules';
import { isPackageModule } from './read-packages';
import type { Registration } from './registration';

/** All the parts of a module merged, so it may see more than any one instance does, and never less. */
export interface Module {
  facts: ClassFacts;
  parts: ModulePart[];
  imports: ModuleImport[];
  exports: Set<string>;
  hasUnknownExport: boolean;
}

/** The modules whose exports arrive through some imports. It searches only as far as a question needs. */
class Reach {
  /** For each module that was found so far, whether its exports are sure to arrive. */
  private readonly found = new Map<string, boolean>();
  private readonly pending: { imported: ModuleImport; isSure: boolean }[];
  private done = 0;
  private metUnknown = false;

  constructor(
    private readonly visibility: Visibility,
    imports: ModuleImport[],
  ) {
    this.pending = imports.map((imported) => ({ imported, isSure: !imported.isConditional }));
  }

  has(key: string): boolean {
    return this.search(() => this.found.has(key));
  }

  surelyHas(key: string): boolean {
    return this.search(() => this.found.get(key) === true);
  }

  /** An import that cannot be told, which may be any module. */
  hasUnknown(): boolean {
    return this.search(() => this.metUnknown);
  }

  private search(isAnswered: () => boolean): boolean {
    const { visibility, found, pending } = this;
    while (!isAnswered() && this.done < pending.length) {
      const { imported, isSure } = pending[this.done++];
      const key = imported.module && classKey(imported.module);
      const module = key === undefined ? undefined : visibility.modules.get(key);
      if (!key || !module) {
        this.metUnknown ||= !imported.isForeign || visibility.hasModuleNamed(imported.name);
        continue;
      }
      const known = found.get(key);
      if (known === true || known === isSure) continue;
      found.set(key, isSure);
      for (const inner of module.imports) {
        const name = isPackageModule(inner.module)
          ? inner.module.packaged.exportedAs
          : inner.module && classKey(inner.module);
        const isNamed = name !== undefined && module.exports.has(name);
        if (isNamed || module.hasUnknownExport)
          pending.push({ imported: inner, isSure: isSure && isNamed && !inner.isConditional });
      }
    }
    return isAnswered();
  }
}

export class Visibility {
  readonly modules: Map<string, Module>;
  /** Whether a package's module is imported anywhere. It may be global. */
  readonly hasForeign: boolean;
  private readonly names: Set<string | undefined>;
  private readonly global: Reach;
  private readonly importers = new Map<string, string[]>();
  private described: Map<FileFacts, [ObjectExpr, Module][]> | undefined;
  private readonly reachOf = cached((key: string): Reach => new Reach(this, this.modules.get(key)?.imports ?? []));

  constructor(parts: ModulePart[]) {
    const groups = groupBy(parts, ({ module }) => classKey(module));
    this.modules = new Map([...groups].map(([key, group]) => [key, merge(group)]));
    for (const [key, { imports }] of this.modules)
      for (const { module } of imports) if (module) append(this.importers, classKey(module), key);
    this.names = new Set(parts.map(({ module }) => module.name));
    const imports = parts.flatMap((part) => part.imports);
    this.hasForeign = imports.some(({ isForeign }) => isForeign);
    const mayBeGlobal = [
      ...parts.filter(({ isGlobal }) => isGlobal !== false).map(({ module }) => module),
      ...imports.flatMap(({ module, isForeign }) => (module && isForeign ? [module] : [])),
    ];
    this.global = new Reach(
      this,
      mayBeGlobal.map((module) => ({ module, isForeign: false, isConditional: true })),
    );
  }

  /** The object literals in a file that describe a module. */
  describedIn(file: FileFacts): Map<ObjectExpr, Module> {
    this.described ??= groupBy(
      [...this.modules.values()].flatMap((module) =>
        module.parts.flatMap(({ object }): [ObjectExpr, Module][] => (object ? [[object, module]] : [])),
      ),
      ([object]) => object.file,
    );
    return new Map(this.described.get(file));
  }

  /** Those of a token's registrations that a module may be given. */
  visibleIn(module: string, token: Token, registrations: Registration[]): Registration[] {
    const own = registrations.filter(({ injector }) => injector.key === module);
    if (own.some(({ conditions }) => conditions !== 'unknown')) return own;
    const arrives = ({ injector: { key } }: Registration): boolean =>
      key !== module && this.mayExport(key, token) && this.receives(module, key);
    return [...own, ...registrations.filter(arrives)];
  }

  /** Whether a registration surely reaches a module, by its own list or by plain imports. */
  isSurelyVisible(module: string, { injector: { key }, token, conditions }: Registration): boolean {
    if (conditions === 'unknown') return false;
    return key === module || (this.reachOf(module).surelyHas(key) && this.modules.get(key)!.exports.has(token!.key));
  }

  mayExport(module: string, token: Token): boolean {
    const found = this.modules.get(module);
    return found !== undefined && (found.hasUnknownExport || found.exports.has(token.key));
  }

  /** Whether the second module's exports may arrive in the first. */
  receives(module: string, from: string): boolean {
    return this.global.has(from) || this.reachOf(module).has(from);
  }

  /** The module, and every one that imports it, directly or not. */
  withImporters(module: string): ClassFacts[] {
    const keys = reachable([module], (key) => this.importers.get(key) ?? []);
    return [...keys].flatMap((key) => this.modules.get(key)?.facts ?? []);
  }

  /** Whether every application that holds the first module holds the second. A global module reaches no further. */
  isLoadedWith(module: string, other: string): boolean {
    const holders = this.withImporters(other);
    return this.withImporters(module).every((each) => this.importers.has(classKey(each)) || holders.includes(each));
  }

  /** The modules that no other imports. */
  roots(): ClassFacts[] {
    return [...this.modules].flatMap(([key, { facts }]) => (this.importers.has(key) ? [] : [facts]));
  }

  /** A global module that exports one of these providers, or passes on the module that does. */
  globalGiving(token: Token, registrations: Registration[]): Module | undefined {
    return [...this.modules.values()].find(({ facts, parts }) => {
      if (!parts.some(({ isGlobal }) => isGlobal)) return false;
      const modules = new Reach(this, [{ module: facts, isForeign: false, isConditional: false }]);
      return registrations.some(({ injector: { key } }) => modules.has(key) && this.mayExport(key, token));
    });
  }

  hasModuleNamed(name: string | undefined): boolean {
    return this.names.has(name);
  }

  hasUnknownImport(module: string): boolean {
    return this.reachOf(module).hasUnknown() || this.global.hasUnknown();
  }
}

function merge(parts: ModulePart[]): Module {
  const exports = parts.flatMap((part) => part.exports);
  return {
    facts: parts[0].module,
    parts,
    imports: parts.flatMap((part) => part.imports),
    exports: new Set(exports.flatMap((token) => token?.key ?? [])),
    hasUnknownExport: exports.includes(undefined),
  };
}
