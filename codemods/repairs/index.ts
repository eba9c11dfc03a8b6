// Repairs of broken wiring. Each edits a draft and says what it did, or gives undefined where no one repair is evident.
import { Graph } from '../../wiring/graph/graph';
import type { Model } from '../../wiring/model/model';
import { Draft } from '../print/draft';
import type { FileChange } from '../verdicts/results';
import { addBinding } from './add-binding';
import { addEntity } from './add-entity';
import { addMarker, registerByMarker } from './add-marker';
import { addProvider } from './add-provider';
import { mendExport } from './foreign-export';
import { importAsValue } from './import-as-value';
import { loadModule } from './import-module';
import { isPlainEntry, moduleAt } from './modules';
import { importPackageModule } from './package-module';
import type { Problem, Unresolved } from './problem';
import { moveService } from './service-in-imports';
import { shareProvider } from './share-provider';
import { completeTest } from './testing-module';
import { defineToken } from './undefined-token';

export interface Repair {
  /** An imperative sentence, such as "Add Prices to the exports of PricesModule." */
  description: string;
  files: FileChange[];
}

export function planRepair(model: Model, problem: Problem): Repair | undefined {
  const draft = new Draft(model, { groupsImports: true });
  const description = repair(draft, problem);
  const files = description === undefined ? [] : draft.finish();
  const isPossible = files.length > 0 && files.every(({ file }) => model.project.isWritable(file));
  return isPossible ? { description: `${description}.`, files } : undefined;
}

function repair(draft: Draft, problem: Problem): string | undefined {
  if ('entry' in problem && !isPlainEntry(draft.model, problem)) return undefined;
  switch (problem.kind) {
    case 'unresolved':
      return provide(draft, problem);
    case 'unmarked':
      return addMarker(draft, problem);
    case 'not-in-test':
      return completeTest(draft, problem);
    case 'service-in-imports':
      return moveService(draft, problem);
    case 'foreign-export':
      return mendExport(draft, problem);
    case 'not-loaded':
      return loadModule(draft, problem);
    case 'undefined':
      return defineToken(draft, problem);
    case 'type-only-import':
      return importAsValue(draft, problem);
  }
}

/** Which repair fits depends on the kind of container, and on who could provide the token. */
function provide(draft: Draft, problem: Unresolved): string | undefined {
  if (problem.container.spelling.markerRegisters) return registerByMarker(draft, problem);
  if (problem.injector.kind !== 'module') return addBinding(draft, problem);
  const { resolver } = draft.model.get(Graph);
  const { container, injector, token } = problem;
  const packaged = resolver.packages.tokenFor(container, token);
  const consumer = moduleAt(draft.model, injector.key);
  if (resolver.offered(problem, packaged ?? token).some(({ isPackaged }) => !isPackaged))
    return shareProvider(draft, problem);
  if (!packaged || !consumer) return addProvider(draft, problem);
  return packaged.supplier?.entry
    ? addEntity(draft, problem, consumer, packaged.supplier)
    : importPackageModule(draft, problem, consumer, packaged);
}
