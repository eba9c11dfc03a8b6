// Repairs of broken wiring. Each edits a draft and says what it did, or gives undefined where no one repair is evident.
import type { Model } from '../../wiring/model/model';
import { Draft } from '../print/draft';
import type { FileChange } from '../verdicts/results';
import { addBinding } from './add-binding';
import { addProvider } from './add-provider';
import { mendExport } from './foreign-export';
import { importAsValue } from './import-as-value';
import { isPlainEntry } from './modules';
import type { Problem } from './problem';
import { moveService } from './service-in-imports';
import { shareProvider } from './share-provider';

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
      if (problem.injector.kind !== 'module') return addBinding(draft, problem);
      return shareProvider(draft, problem) ?? addProvider(draft, problem);
    case 'service-in-imports':
      return moveService(draft, problem);
    case 'foreign-export':
      return mendExport(draft, problem);
    case 'type-only-import':
      return importAsValue(draft, problem);
  }
}
