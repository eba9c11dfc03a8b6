// Repairs of broken wiring. Each edits a draft and says what it did, or gives undefined where no one repair is evident.
import { Graph } from '../../wiring/graph/graph';
import type { Model } from '../../wiring/model/model';
import { Draft } from '../print/draft';
import type { FileChange } from '../verdicts/results';
import { addBinding } from './add-binding';
import { addEntity } from './add-entity';
import { addProvider } from './add-provider';
import { mendExport } from './foreign-export';
import { importAsValue } from './import-as-value';
import { loadModule } from './import-module';
import { isPlainEntry, moduleAt } from './modules';
import { importPackageModule } from './package-module';
import type { Problem, Unresolved } from './problem';
import { moveService } from './service-in-imports';
import { shareProvider } from './share-provider';
import { defineToken } from './undefined-token';

export interface Repair {
  /** An imperative sentence, such as "Add Prices to the exports of PricesModule." */
  description: string;
  files: FileChange[];
}

export function planRepair(model: Model, problem: Problem): Repair | undefined {
  const draft = new Draft(model);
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

function provide(draft: Draft, problem: Unresolved): string | undefined {
  if (problem.injector.kind !== 'module') return addBinding(draft, problem);
  const { resolver } = draft.model.get(Graph);
  const { container, injector, token } = problem;
  const packaged = resolver.packages.tokenFor(container, token);
  const consumer = moduleAt(draft.model, injector.key);
  if (resolver.offered(problem, packaged ?? token).some(({ isPackaged }) => !isPackaged))
    return shareProvider(draft, problem);
  if (!packaged || !consumer) return addProvider(draft, problem);
  const { supplier } = packaged;
  return supplier?.entry
    ? addEntity(draft, container, consumer, supplier)
    : importPackageModule(draft, problem, consumer, packaged);
}
