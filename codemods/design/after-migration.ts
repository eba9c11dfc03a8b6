// Splits for the classes that a migration leaves oversized. They are run on the migrated code, so they are judged on it.
import type { Model } from '../../wiring/model/model';
import { EditedSources } from '../print/edited-sources';
import type { Advice, MigrationPlan } from '../verdicts/results';
import { Splits, sameClass } from './splits';

export function adviceWithSplits(model: Model, { advice, files }: MigrationPlan): Advice[] {
  const splits = model.get(Splits);
  const classOf = ({ file, class: name }: Advice): ReturnType<typeof sameClass> =>
    sameClass(model, { file: { path: file }, name });
  // Reading the migrated project is dear, and moving a field does not change which methods use it.
  const hopeful = advice.filter((each) => {
    const wired = each.kind === 'split-class' && classOf(each);
    return wired && splits.mayHaveAny(wired);
  });
  if (hopeful.length === 0) return advice;
  const sources = new EditedSources(model.project);
  const restore = sources.checkpoint();
  try {
    sources.apply(files);
    return advice.map((each) => (hopeful.includes(each) ? { ...each, ...splits.of(classOf(each)!) } : each));
  } finally {
    restore();
  }
}
