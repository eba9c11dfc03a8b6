// Which module should import a package's module: the one that lacks its provider, or one that passes such providers on.
import path from 'node:path';
import type { Supplier } from '../../wiring/containers/companions';
import { Graph } from '../../wiring/graph/graph';
import { isPackageModule } from '../../wiring/graph/read-packages';
import type { Module } from '../../wiring/graph/visibility';
import { classKey } from '../../wiring/link/tokens';
import type { Model } from '../../wiring/model/model';
import { ancestorsOf } from '../../wiring/source/paths';

export function homeOf(model: Model, consumer: Module, supplier: Supplier): Module {
  const { visibility } = model.get(Graph).resolver;
  const exportedAs = `${supplier.package}:${supplier.module}`;
  const importsOf = ({ imports }: Module): string[] =>
    imports.flatMap(({ module }) =>
      isPackageModule(module) && module.packaged.exportedAs === exportedAs ? [module.name] : [],
    );
  const callsIn = (module: Module): number =>
    importsOf(module).filter((name) => name === `${supplier.module}.${supplier.method}()`).length;
  const modules = [...visibility.modules.values()];
  const passing = modules.filter(
    (each) =>
      each.exports.has(exportedAs) &&
      (each === consumer || visibility.receives(classKey(consumer.facts), classKey(each.facts))),
  );
  const entityFile = supplier.entry?.class?.file.path;
  const entityFolders = entityFile ? ancestorsOf(path.dirname(entityFile)) : [];
  const isAroundEntity = ({ facts }: Module): boolean => entityFolders.includes(path.dirname(facts.file.path));
  const registering = modules.filter((each) => callsIn(each) > 0);

  const choices = [
    // It has `exports: [BullModule]`, and imports none.
    passing.filter((each) => importsOf(each).length === 0),
    // The entity lies in its folder.
    isAroundEntity(consumer) ? [] : passing.filter(isAroundEntity),
    // It registers all of the project's queues.
    passing.filter((each) => registering.length === 1 && callsIn(each) > 1),
  ];
  return choices.find(({ length }) => length === 1)?.[0] ?? consumer;
}
