// Runs the refactorings over one model, and gathers what they decide into a plan.
import type { Model } from '../wiring/model/model';
import { positionsIn } from '../wiring/source/text';
import type { FileFacts } from '../wiring/syntax/facts';
import { cached } from '../wiring/util/collections';
import { Draft } from './print/draft';
import { REFACTORINGS } from './refactorings';
import type { Blocker } from './verdicts/blocker';
import type { MemberVerdict, MigrationPlan, Obstacle, Place, PlanOptions } from './verdicts/results';

/** Decides what changes and how, and gives the edits. It writes nothing. */
export function planMigration(model: Model, options: PlanOptions): MigrationPlan {
  const draft = new Draft(model);
  const inScope = (file: string): boolean => model.project.isWritable(file) && options.inScope(file);
  const outcomes = REFACTORINGS.map((refactoring) => refactoring.plan(model, { ...options, inScope }, draft));

  const positions = cached((file: Pick<FileFacts, 'text'>) => positionsIn(file.text));
  function placeOf(file: Pick<FileFacts, 'path' | 'text'>, offset: number): Place {
    return { file: file.path, line: positions(file)(offset).line };
  }
  function obstacleOf({ reason, message, cause }: Blocker): Obstacle {
    return { reason, message, ...(cause && { cause: placeOf(cause.file, cause.start) }) };
  }

  const members = outcomes
    .flatMap(({ verdicts = [] }) => verdicts)
    .map(({ id, owner, name, kind, at, blocker, assumed = [] }): MemberVerdict => {
      const verdict = { id, classId: owner.id, ...placeOf(owner.file, at), class: owner.name, member: name, kind };
      if (blocker)
        return { ...verdict, status: 'kept', ...obstacleOf(blocker), ...(blocker.isDoubt && { isDoubt: true }) };
      return { ...verdict, status: 'converted', ...(assumed.length > 0 && { assumed: assumed.map(obstacleOf) }) };
    });
  return {
    members,
    bases: outcomes
      .flatMap(({ cost }) => cost?.bases ?? [])
      .map(({ owner, ...cost }) => ({
        ...placeOf(owner.file, owner.facts.nameRange.start),
        class: owner.name,
        ...cost,
      })),
    forwardingOnly: outcomes.flatMap(({ cost }) => cost?.forwardingOnly ?? []),
    changes: outcomes.flatMap(({ changes = [] }) => changes),
    files: draft.finish(),
    advice: outcomes
      .flatMap(({ advice = [] }) => advice)
      .map(({ file, start, ...note }) => ({ ...placeOf(file, start), ...note })),
  };
}
