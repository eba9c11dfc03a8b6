// No module lists a service: the module that it belongs to gains it as a provider.
import path from 'node:path';
import type { Container } from '../../wiring/containers/description';
import { Graph } from '../../wiring/graph/graph';
import type { Module } from '../../wiring/graph/visibility';
import { classToken } from '../../wiring/link/tokens';
import type { Model } from '../../wiring/model/model';
import { ancestorsOf } from '../../wiring/source/paths';
import type { ClassFacts } from '../../wiring/syntax/facts';
import type { Draft } from '../print/draft';
import { classCode, mayBeLate } from '../print/foreign-names';
import { addToList, metadataOf, moduleAt } from './modules';
import type { Unresolved } from './problem';
import { injectionsOf, isUnregisteredService } from './unregistered';

export function addProvider(draft: Draft, { container, token, injector }: Unresolved): string | undefined {
  const { model } = draft;
  if (!token.class) return undefined;
  const owner = ownerOf(model, token.class, injector.key);
  return owner && listProvider(draft, container, owner, token.class)
    ? `Add ${token.label} to the providers of ${owner.facts.name}`
    : undefined;
}

export function listProvider(draft: Draft, container: Container, module: Module, service: ClassFacts): boolean {
  const { model } = draft;
  const metadata = metadataOf(module);
  return (
    metadata !== undefined &&
    isUnregisteredService(model, model.classOf(service)) &&
    !mayBeLate(model, service, metadata) &&
    addToList(draft, container, metadata, 'providers', classCode(service))
  );
}

function ownerOf(model: Model, service: ClassFacts, asking: string): Module | undefined {
  const graph = model.get(Graph);
  const { visibility } = graph.resolver;
  const token = classToken(service);
  const modules = [...visibility.modules.values()].filter((each) => metadataOf(each) && !model.isTest(each.facts.file));
  const keys = injectionsOf(model, token).flatMap(({ consumer }) => graph.asConsumers(consumer));
  const needing = [...new Set([asking, ...keys.map(({ injector }) => injector.key)])].map((key) =>
    moduleAt(model, key),
  );
  const inFolder = (folder: string): Module[] =>
    modules.filter(({ facts }) => path.dirname(facts.file.path) === folder);
  const nearest =
    ancestorsOf(path.dirname(service.file.path))
      .map(inFolder)
      .find(({ length }) => length > 0) ?? [];
  const roots = visibility.roots();
  return [
    // The first of these that names one module decides. The module that exports it:
    modules.filter(({ exports }) => exports.has(token.key)),
    // The one beside its file, unless that is the root, which is beside everything:
    nearest.length === 1 && !roots.includes(nearest[0].facts) ? nearest : [],
    // The only one that needs it, or else the nearest that does:
    needing,
    nearest.filter((each) => needing.includes(each)),
  ].find(({ length }) => length === 1)?.[0];
}
