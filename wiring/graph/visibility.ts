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

interface Reach {
  /** For each module whose exports arrive, whether they are sure to. */
  modules: Map<string, boolean>;
  /** An import that cannot be told, which may be any module. */
  hasUnknown: boolean;
}

export class Visibility {
  readonly modules: Map<string, Module>;
  /** Whether a package's module is imported anywhere. It may be global. */
  readonly hasForeign: boolean;
  private readonly names: Set<string | undefined>;
  private readonly global: Reach;
  private readonly importers = new Map<string, string[]>();
  private described: Map<FileFacts, [ObjectExpr, Module][]> | undefined;
  private readonly reachOf = cached((key: string) => this.reach(this.modules.get(key)?.imports ?? []));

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
    this.global = this.reach(mayBeGlobal.map((module) => ({ module, isForeign: false, isConditional: true })));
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
      key !== module && this.receives(module, key) && this.mayExport(key, token);
    return [...own, ...registrations.filter(arrives)];
  }

  /** Whether a registration surely reaches a module, by its own list or by plain imports. */
  isSurelyVisible(module: string, { injector: { key }, token, conditions }: Registration): boolean {
    if (conditions === 'unknown') return false;
    return (
      key === module ||
      (this.reachOf(module).modules.get(key) === true && this.modules.get(key)!.exports.has(token!.key))
    );
  }

  mayExport(module: string, token: Token): boolean {
    const found = this.modules.get(module);
    return found !== undefined && (found.hasUnknownExport || found.exports.has(token.key));
  }

  /** Whether the second module's exports may arrive in the first. */
  receives(module: string, from: string): boolean {
    return this.reachOf(module).modules.has(from) || this.global.modules.has(from);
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
      const { modules } = this.reach([{ module: facts, isForeign: false, isConditional: false }]);
      return registrations.some(({ injector: { key } }) => modules.has(key) && this.mayExport(key, token));
    });
  }

  hasModuleNamed(name: string | undefined): boolean {
    return this.names.has(name);
  }

  hasUnknownImport(module: string): boolean {
    return this.reachOf(module).hasUnknown || this.global.hasUnknown;
  }

  private reach(imports: ModuleImport[]): Reach {
    const reach: Reach = { modules: new Map(), hasUnknown: false };
    const pending = imports.map((imported) => ({ imported, isSure: !imported.isConditional }));
    for (const { imported, isSure } of pending) {
      const key = imported.module && classKey(imported.module);
      const module = key === undefined ? undefined : this.modules.get(key);
      if (!key || !module) {
        reach.hasUnknown ||= !imported.isForeign || this.names.has(imported.name);
        continue;
      }
      const known = reach.modules.get(key);
      if (known === true || known === isSure) continue;
      reach.modules.set(key, isSure);
      for (const inner of module.imports) {
        const name = isPackageModule(inner.module)
          ? inner.module.packaged.exportedAs
          : inner.module && classKey(inner.module);
        const isNamed = name !== undefined && module.exports.has(name);
        if (isNamed || module.hasUnknownExport)
          pending.push({ imported: inner, isSure: isSure && isNamed && !inner.isConditional });
      }
    }
    return reach;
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
