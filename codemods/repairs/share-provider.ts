// Another module owns the provider: it exports it, and the module that lacks it imports the owner.
import path from 'node:path';
import type { Container } from '../../wiring/containers/description';
import { Graph } from '../../wiring/graph/graph';
import type { Registration } from '../../wiring/graph/registrations';
import type { Module } from '../../wiring/graph/visibility';
import { classKey } from '../../wiring/link/tokens';
import { sameRange } from '../../wiring/source/text';
import { valueUnder } from '../../wiring/syntax/objects';
import type { Draft } from '../print/draft';
import { type Code, codeOf } from '../print/portable';
import { removeFromArray } from '../print/literals';
import { classCode } from '../print/foreign-names';
import { importModule } from './import-module';
import { type Destination, addToList, importsHolderOf, metadataOf, moduleAt } from './modules';
import type { Unresolved } from './problem';

/** The import goes into the module's own decorator, unless a destination is given. An `entry` there is taken out. */
export function shareProvider(draft: Draft, problem: Unresolved, destination?: Destination): string | undefined {
  const { model } = draft;
  const { container, injector, token } = problem;
  const { resolver } = model.get(Graph);
  const { visibility } = resolver;
  const consumer = moduleAt(model, injector.key);
  if (!consumer) return undefined;
  const offered = resolver.offered(problem, token).filter((each) => each.injector.kind === 'module');
  const isReceived = (each: Registration): boolean => visibility.receives(injector.key, each.injector.key);
  const isExported = (each: Registration): boolean => visibility.mayExport(each.injector.key, token);
  const isBeside = (each: Registration): boolean =>
    token.file !== undefined && path.dirname(each.file.path) === path.dirname(token.file.path);
  const isInArm = (each: Registration): boolean =>
    consumer.imports.some(
      ({ module, isConditional }) => isConditional && module && classKey(module) === each.injector.key,
    );
  // In `imports: [useSql ? SqlModule : MemoryModule]`, one of the two may export it already.
  const listed = offered.some((each) => isReceived(each) && isExported(each))
    ? offered.filter((each) => isInArm(each) && !isExported(each))
    : offered;
  // Of several modules that list it, the owner is the one that is shared already, or else the one beside its file.
  const [registration, ...rivals] = [isReceived, isExported, isBeside].reduce(
    (left, test) => (left.some(test) ? left.filter(test) : left),
    listed,
  );
  if (!registration || rivals.length > 0) return undefined;

  const owner = moduleAt(model, registration.injector.key);
  if (!owner || consumer === owner) return undefined;
  const steps: string[] = [];
  if (!isExported(registration)) {
    if (!exportProvider(draft, container, owner, registration)) return undefined;
    steps.push(`${token.label} to the exports of ${owner.facts.name}`);
  }
  if (!isReceived(registration)) {
    // Importing the class would not bring what only `forRoot()` provides.
    const isInBareModule = partOf(owner, registration)?.object === metadataOf(owner);
    const added =
      isInBareModule &&
      importModule(draft, container, consumer, destination ?? { object: importsHolderOf(consumer) }, owner);
    if (!added) return undefined;
    steps.push(`${added} to the imports of ${consumer.facts.name}`);
  } else if (destination?.entry && !removeFromArray(draft.editorOf(destination.object!.file), destination.entry))
    return undefined;
  return steps.length > 0 ? `Add ${steps.join(', and ')}` : undefined;
}

function partOf({ parts }: Module, registration: Registration): Module['parts'][number] | undefined {
  return parts.find(({ registrations }) => registrations.includes(registration));
}

/** The export goes beside the provider, since another variant of the module may lack it. */
export function exportProvider(draft: Draft, container: Container, owner: Module, registration: Registration): boolean {
  return addToList(draft, container, partOf(owner, registration)?.object, 'exports', tokenCode(registration));
}

function tokenCode(registration: Registration): Code | undefined {
  const { container, file, token } = registration;
  if (token?.class) return classCode(token.class);
  const object = file.objects.find((each) => sameRange(each, registration));
  const written = valueUnder(object, container.registering.objectKeys!.provider);
  if (written) return codeOf(file, written);
  // `providers: [dbProvider]`: a provider object may be exported as it is.
  return file.references.some((each) => sameRange(each, registration)) ? codeOf(file, registration) : undefined;
}
