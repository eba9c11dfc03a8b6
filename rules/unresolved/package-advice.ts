// How to give a module what a package's module provides.
import { type PackageToken, importText } from '../../wiring/containers/companions';
import { isPackageModule } from '../../wiring/graph/read-packages';
import type { Registration } from '../../wiring/graph/registrations';
import type { Module, Visibility } from '../../wiring/graph/visibility';
import { classKey } from '../../wiring/link/tokens';
import type { ClassFacts } from '../../wiring/syntax/facts';

/** A module that imports one of these. */
export function holderOf({ modules }: Visibility, keys: string[]): ClassFacts | undefined {
  return [...modules.values()].find(({ imports }) =>
    imports.some(({ module }) => module && keys.includes(classKey(module))),
  )?.facts;
}

/** `offered` are the token's registrations, none of which `module` can see. */
export function packageAdvice(
  visibility: Visibility,
  module: Module,
  { supplier, advice }: PackageToken,
  offered: Registration[],
): string {
  if (!supplier) return advice!;
  const { name } = module.facts;
  const written = importText(supplier);
  const holder = holderOf(
    visibility,
    offered.map(({ injector }) => injector.key),
  );
  if (supplier.imported === 'once' && !holder) return `Add ${written} to the imports of the root module`;
  if (supplier.imported !== 'anywhere' && holder) {
    const global = `${supplier.globalOption}: true`;
    // A module that leads to this one cannot be imported by it.
    if (isPackageModule(holder) || visibility.withImporters(classKey(module.facts)).includes(holder))
      return supplier.globalOption
        ? `Give ${supplier.module} the option ${global} in ${holder.name}`
        : `Add ${written} to the imports of ${name} too`;
    const { exports } = visibility.modules.get(classKey(holder))!;
    const steps = [
      !exports.has(`${supplier.package}:${supplier.module}`) && `${supplier.module} to the exports of ${holder.name}`,
      !visibility.receives(classKey(module.facts), classKey(holder)) && `${holder.name} to the imports of ${name}`,
    ];
    return `Add ${steps.filter(Boolean).join(', and ')}`;
  }
  const call = `${supplier.module}.${supplier.method}()`;
  // A list for another connection would not do.
  const takesEntry = supplier.entry?.class && supplier.args === `[${supplier.entry.name}]`;
  const lists = module.imports.flatMap(({ module: each }) =>
    isPackageModule(each) && each.name === call ? [each] : [],
  );
  return takesEntry && lists.length === 1 && lists[0].packaged.call?.args.length === 1
    ? `Add ${supplier.entry!.name} to the list of ${call} in ${name}`
    : `Add ${written} to the imports of ${name}`;
}
