import type { Change, MigrationPlan } from '../../codemods/verdicts/results';
import { Refusal } from '../refusal';
import type { AddedError } from './added-errors';

export type Planner = (rejected: ReadonlyMap<string, string>) => MigrationPlan;
type Judge = (plan: MigrationPlan) => Promise<AddedError[]>;

export interface Verified {
  plan: MigrationPlan;
  /** The changes that were left out, each with its error. */
  rejected: Map<Change, string>;
  notices: string[];
}

/** A planner that also leaves out what an earlier search rejected. */
export function excluding(planner: Planner, rejected: Verified['rejected']): Planner {
  const earlier = Array.from(rejected, ([{ id }, error]) => [id, error] as const);
  return (others) => planner(new Map([...others, ...earlier]));
}

/** A bisection: with the first `good` suspects there is no error, and with the first `bad` there is. */
interface Hunt {
  suspects: Change[];
  concerns: (error: AddedError) => boolean;
  error: AddedError;
  good: number;
  bad: number;
}

/**
 * Leaves out changes until a plan adds no error. A compiler run is slow, so errors in unrelated classes are hunted in
 * the same runs; only an error that no edited region explains needs a bisection of the whole plan. A judge that
 * `mayBeFlaky` is asked once more about each change that it rejects.
 */
export async function withoutFailingChanges(
  planner: Planner,
  judge: Judge,
  { mayBeFlaky = false } = {},
): Promise<Omit<Verified, 'notices'>> {
  const rejected = new Map<Change, string>();
  const planWithout = (others: Change[]): MigrationPlan =>
    planner(new Map([...rejected.keys(), ...others].map((change) => [change.id, rejected.get(change) ?? ''])));
  const doubtful: Change[] = [];
  for (;;) {
    const plan = planWithout([]);
    const errors = await judge(plan);
    if (errors.length === 0) break;
    const rejectedIds = new Set(Array.from(rejected.keys(), ({ id }) => id));
    const changes = plan.changes.filter(({ id }) => !rejectedIds.has(id));
    if (changes.length === 0) throw new Refusal(`--verify: no change explains ${errors[0].description}`);

    // Leaving a change out can bring in another, as a field that stays becomes readonly. Its errors would mislead.
    const known = new Set([...rejectedIds, ...changes.map(({ id }) => id)]);
    const judgeWithout = (leftOut: Change[]): Promise<AddedError[]> => {
      const trial = planWithout(leftOut);
      const newcomers = trial.changes.filter(({ id }) => !known.has(id) && !leftOut.some((it) => it.id === id));
      return newcomers.length > 0 ? judgeWithout([...leftOut, ...newcomers]) : judge(trial);
    };

    let hunts = localHunts(changes, errors);
    const isShared = hunts.length > 1;
    if (hunts.length > 0) {
      const remaining = await judgeWithout(hunts.flatMap(({ suspects }) => suspects));
      hunts = hunts.filter(({ concerns }) => !remaining.some(concerns));
    }
    if (hunts.length === 0) hunts = [newHunt(changes, errors[0], () => true)];
    await bisect(hunts, judgeWithout);
    // Where no trial passed, the judge may have begun to fail whatever it is given.
    const unexplained = mayBeFlaky && hunts[0].good === 0 ? await judgeWithout(changes) : [];
    if (unexplained.length > 0) throw new Refusal(`no change explains this failure: ${unexplained[0].description}`);
    for (const { suspects, bad, error } of hunts) {
      rejected.set(suspects[bad - 1], error.description);
      if (isShared || mayBeFlaky) doubtful.push(suspects[bad - 1]);
    }
  }
  // In a shared run, a change can be blamed for an error that another hunt's suspect caused.
  for (const change of doubtful) {
    rejected.delete(change);
    const error = (await judge(planWithout([]))).at(0);
    if (error) rejected.set(change, error.description);
  }
  return { plan: planWithout([]), rejected };
}

function newHunt(suspects: Change[], error: AddedError, concerns: Hunt['concerns']): Hunt {
  return { suspects, error, concerns, good: 0, bad: suspects.length };
}

/** One for each set of changes that edit the place of an error. No two share a suspect. */
function localHunts(changes: Change[], errors: AddedError[]): Hunt[] {
  const hunts: Hunt[] = [];
  const taken = new Set<Change>();
  for (const error of errors) {
    const suspects = changes.filter((change) => touches(change, error));
    if (suspects.length === 0 || suspects.some((change) => taken.has(change))) continue;
    for (const change of suspects) taken.add(change);
    hunts.push(newHunt(suspects, error, (other) => suspects.some((change) => touches(change, other))));
  }
  return hunts;
}

function touches({ regions }: Change, { file, offset }: AddedError): boolean {
  return offset !== undefined && regions.some((it) => it.file === file && it.start <= offset && offset <= it.end);
}

async function bisect(hunts: Hunt[], errorsWithout: (leftOut: Change[]) => Promise<AddedError[]>): Promise<void> {
  const isOpen = ({ good, bad }: Hunt): boolean => bad - good > 1;
  const middle = ({ good, bad }: Hunt): number => (good + bad) >>> 1;
  while (hunts.some(isOpen)) {
    const errors = await errorsWithout(hunts.flatMap((hunt) => hunt.suspects.slice(middle(hunt))));
    for (const hunt of hunts.filter(isOpen)) {
      const error = errors.find(hunt.concerns);
      if (error) Object.assign(hunt, { error, bad: middle(hunt) });
      else hunt.good = middle(hunt);
    }
  }
}
