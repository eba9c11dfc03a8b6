// Everything that one file registers with one container.
import { packageNameOf } from '../config/packages';
import { familyOfPackage } from '../containers';
import type { Container, ContainerFamily } from '../containers/description';
import { itemsOf } from '../link/lists';
import type { Value } from '../link/values';
import type { Model } from '../model/model';
import type { Expr, FileFacts, ImportFacts, ObjectExpr } from '../syntax/facts';
import { valueUnder } from '../syntax/objects';
import { GLOBAL_INJECTOR, UNKNOWN_INJECTOR } from './injectors';
import { CallReader, type CallReading } from './read-calls';
import { type ModulePart, ModuleReader } from './read-modules';
import { type Registration, register } from './registration';
import { plainSite } from './sites';

export interface FileReading extends CallReading {
  parts: ModulePart[];
  /** Provider objects, read where they are written. A module's list may or may not be seen to hold them. */
  loose: Registration[];
}

/** What a file's calls register. */
export function readCalls(model: Model, family: ContainerFamily, file: FileFacts): FileReading | undefined {
  if (belongsToAnother(family, file)) return undefined;
  return { ...new CallReader(model, model.decorators.containerFor(family, file), file).reading, parts: [], loose: [] };
}

/** What a file's decorators and provider objects register. */
export function readDeclarations(model: Model, family: ContainerFamily, file: FileFacts): FileReading {
  const container = model.decorators.containerFor(family, file);
  const { registering } = container;
  const reading: FileReading = { registrations: [], loads: [], removals: [], followed: [], parts: [], loose: [] };
  const modules = registering.modules && new ModuleReader(model, container, file);
  for (const facts of file.classes) {
    if (facts.decorators.length === 0 && !(modules && facts.base)) continue;
    const wired = model.classOf(facts);
    if (modules && model.containerOf(wired)?.id === family.id) modules.readClass(wired);
    if (facts.decorators.length === 0 || wired.container?.id !== family.id) continue;
    for (const provision of registering.ofClass?.(model, wired) ?? []) {
      const range = { file, start: wired.marks[0].written.start, end: facts.nameRange.end };
      const site = { ...plainSite(container, range, GLOBAL_INJECTOR), isDeclared: true };
      reading.registrations.push(...register(model, provision, site));
    }
  }
  if (registering.objectKeys && file.objects.length > 0 && !belongsToAnother(family, file)) {
    for (const expr of file.objects) {
      if (modules && valueUnder(expr, registering.modules!.dynamicKey)) modules.readDetached(expr);
      (modules ? reading.loose : reading.registrations).push(...readObject(model, container, expr));
    }
  }
  modules?.readDetachedCalls();
  reading.parts = modules?.parts ?? [];
  return reading;
}

/** Containers share method names and keys, so a file that imports only another container is not read for this one. */
function belongsToAnother(family: ContainerFamily, file: FileFacts): boolean {
  const imported = file.imports.flatMap(({ specifier }) => familyOfPackage(packageNameOf(specifier)) ?? []);
  // A framework may share it under a path of its own, such as `framework/shared/inversify`.
  const namesIt = (each: ImportFacts | Expr): boolean =>
    'specifier' in each && each.specifier.includes(family.packages[0]);
  return imported.length > 0 && !imported.includes(family) && ![...file.imports, ...file.loads].some(namesIt);
}

function readObject(model: Model, container: Container, expr: ObjectExpr): Registration[] {
  const { objectKeys, provider } = container.registering;
  const object = (): Value => ({ kind: 'object', expr, frame: undefined });
  const items = valueUnder(expr, objectKeys!.provider) ? [object()] : [];
  for (const key of objectKeys!.lists) {
    if (!valueUnder(expr, key)) continue;
    // Provider objects are read where they are written, unless a function's arguments complete them.
    const listed = itemsOf(model.values, model.values.member(object(), key));
    items.push(...listed.filter((item) => item.kind !== 'object' || item.frame));
  }
  const site = plainSite(container, expr, UNKNOWN_INJECTOR);
  return items.flatMap((item) =>
    register(model, provider!(model, item), { ...site, conditions: 'unknown', isLoose: true }),
  );
}
