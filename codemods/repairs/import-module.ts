// Adds one of the project's modules to a list of imports.
import { LoadOrder } from '../../wiring/analysis/load-order';
import type { Container } from '../../wiring/containers/description';
import { Graph } from '../../wiring/graph/graph';
import { isPackageModule } from '../../wiring/graph/read-packages';
import type { Module } from '../../wiring/graph/visibility';
import { classKey, classToken } from '../../wiring/link/tokens';
import type { Model } from '../../wiring/model/model';
import type { Draft } from '../print/draft';
import { classCode, classNamed, mayBeLate } from '../print/foreign-names';
import { deferInPlace, deferred } from '../print/forward-reference';
import { type Destination, addToList, itemsUnder, metadataOf } from './modules';
import type { NotLoaded } from './problem';

export function loadModule(draft: Draft, { container, root, unloaded }: NotLoaded): string | undefined {
  const added = importModule(draft, container, root, { object: metadataOf(root) }, unloaded);
  return added && `Add ${added} to the imports of ${root.facts.name}`;
}

/** Gives the words for what was added, or undefined where it cannot be. */
export function importModule(
  draft: Draft,
  container: Container,
  importer: Module,
  { object: list, entry }: Destination,
  imported: Module,
): string | undefined {
  const { model } = draft;
  const { facts } = imported;
  const code = classCode(facts);
  if (!list || !code || !isImportable(model, container, imported)) return undefined;
  if (!mayBeLate(model, facts, list))
    return addToList(draft, container, list, 'imports', code, entry) ? facts.name : undefined;

  // The module that configures a package cannot wait for its own importer.
  if (isPackageModule(importer.facts)) return undefined;
  // The files now form a cycle. Whichever of them loads first, the other sees it unfinished.
  const order = model.get(LoadOrder);
  for (const other of model.get(Graph).resolver.visibility.modules.values()) {
    const { file } = other.facts;
    if (file === list.file || (file !== facts.file && !order.loads(facts.file, file))) continue;
    for (const item of itemsUnder(metadataOf(other), container.registering.modules!.lists.imports))
      if (classNamed(model, item) === importer.facts && !deferInPlace(draft, container, file, item)) return undefined;
  }
  const isAdded = addToList(draft, container, list, 'imports', deferred(container, list.file, code), entry);
  return isAdded ? `a forward reference to ${facts.name}` : undefined;
}

/** Not where its bare class would be a second instance beside `forRoot()`, nor where it is an application's root. */
function isImportable(model: Model, container: Container, { facts, parts }: Module): boolean {
  const { visibility, unseen } = model.get(Graph).resolver;
  const isRoot = visibility.withImporters(classKey(facts)).length === 1;
  return (
    parts.filter(({ isDetached, origin }) => !isDetached && !model.isTest(origin)).length === 1 &&
    !(isRoot && unseen.isHandedOn(container, classToken(facts)))
  );
}
