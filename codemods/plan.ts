// Runs the refactorings over one model, and gathers what they decide into a plan.
import type { Model } from '../wiring/model/model';
import { positionsIn } from '../wiring/source/text';
import type { FileFacts } from '../wiring/syntax/facts';
import { cached } from '../wiring/util/collections';
import { Draft } from './print/draft';
import { EditedSources } from './print/edited-sources';
import { REFACTORINGS } from './refactorings';
import type { Judged, Refactoring } from './refactorings/refactoring';
import { BadRequest } from './verdicts/bad-request';
import type { Blocker } from './verdicts/blocker';
import type {
  EarlyVerdict,
  ExtractionVerdict,
  MemberVerdict,
  MigrationPlan,
  Obstacle,
  Place,
  PlanOptions,
  PushDown,
  UnusedDependency,
} from './verdicts/results';

/** Decides what changes and how, and gives the edits. It writes nothing. */
export function planMigration(model: Model, options: PlanOptions): MigrationPlan {
  const isAsked = ({ transforms }: Refactoring): boolean => options.transforms.some((name) => name in transforms);
  const alone = REFACTORINGS.find((each) => each.runsAlone && isAsked(each));
  if (alone && REFACTORINGS.some((each) => each !== alone && isAsked(each)))
    throw new BadRequest(`${Object.keys(alone.transforms)[0]} does not go with other transforms; run it on its own`);
  if (alone) return planWith([alone], model, options);
  const stages = [
    ...REFACTORINGS.filter((each) => each.prepares && isAsked(each)).map((each) => [each]),
    REFACTORINGS.filter(({ prepares, runsAlone }) => !prepares && !runsAlone),
  ];
  const sources = new EditedSources(model.project);
  const restore = sources.checkpoint();
  try {
    const plans = stages.map((stage, index) => {
      const plan = planWith(stage, model, options, sources);
      const changes = plan.changes.map(({ regions, ...change }) => ({
        ...change,
        regions: regions.map(({ file, start, end }) => ({
          file,
          start: sources.originalOffset(file, start),
          end: sources.originalOffset(file, end),
        })),
      }));
      if (index < stages.length - 1) sources.apply(plan.files);
      return { ...plan, changes };
    });
    const last = plans.at(-1)!;
    const isStacked = plans.slice(0, -1).some(({ files }) => files.length > 0);
    if (isStacked) sources.apply(last.files);
    return {
      ...last,
      pushDowns: plans.flatMap(({ pushDowns }) => pushDowns),
      unused: plans.flatMap(({ unused }) => unused),
      changes: plans.flatMap(({ changes }) => changes),
      files: isStacked ? sources.changes() : last.files,
    };
  } finally {
    restore();
  }
}

/** `edited` holds the edits that the model has already taken in. Lines are those before them. */
function planWith(
  refactorings: Refactoring[],
  model: Model,
  options: PlanOptions,
  edited?: EditedSources,
): MigrationPlan {
  const draft = new Draft(model);
  const inScope = (file: string): boolean => model.project.isWritable(file) && options.inScope(file);
  const outcomes = refactorings.map((refactoring) => refactoring.plan(model, { ...options, inScope }, draft));

  const positions = cached((file: Pick<FileFacts, 'text'>) => positionsIn(file.text));
  function placeOf(file: Pick<FileFacts, 'path' | 'text'>, offset: number): Place {
    const { line } = edited?.has(file.path) ? edited.originalPosition(file.path, offset) : positions(file)(offset);
    return { file: file.path, line };
  }
  function placed({ message, cause }: Omit<Blocker, 'reason'>): Omit<Obstacle, 'reason'> {
    return { message, ...(cause && { cause: placeOf(cause.file, cause.start) }) };
  }
  const obstacleOf = (blocker: Blocker): Obstacle => ({ reason: blocker.reason, ...placed(blocker) });
  const earlyVerdict = ({ owner, name, at, blocker, assumed }: Judged): EarlyVerdict => ({
    ...placeOf(owner.file, at),
    class: owner.name,
    member: name,
    ...(blocker && placed(blocker)),
    ...(blocker?.isDoubt && { isDoubt: true }),
    ...(assumed.length > 0 && { assumed: assumed.map(placed) }),
  });

  const members = outcomes
    .flatMap(({ verdicts = [] }) => verdicts)
    .map(({ id, owner, name, kind, at, blocker, assumed = [] }): MemberVerdict => {
      const verdict = { id, classId: owner.id, ...placeOf(owner.file, at), class: owner.name, member: name, kind };
      if (blocker)
        return { ...verdict, status: 'kept', ...obstacleOf(blocker), ...(blocker.isDoubt && { isDoubt: true }) };
      return { ...verdict, status: 'converted', ...(assumed.length > 0 && { assumed: assumed.map(obstacleOf) }) };
    });
  const [extraction] = outcomes
    .flatMap((outcome) => outcome.extraction ?? [])
    .map(({ file, at, objection, done, ...request }): ExtractionVerdict => ({
      ...placeOf(file, at),
      ...request,
      status: objection ? 'kept' : 'extracted',
      ...done,
      ...(objection && { message: objection.message, member: objection.member }),
      ...(objection?.cause && { cause: placeOf(objection.cause.file, objection.cause.start) }),
    }));
  return {
    ...(extraction && { extraction }),
    members,
    pushDowns: outcomes
      .flatMap(({ pushDowns = [] }) => pushDowns)
      .map((each): PushDown => ({ ...earlyVerdict(each), to: each.to, status: each.blocker ? 'kept' : 'moved' })),
    unused: outcomes
      .flatMap(({ removals = [] }) => removals)
      .map((each): UnusedDependency => ({ ...earlyVerdict(each), status: each.blocker ? 'kept' : 'removed' })),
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
