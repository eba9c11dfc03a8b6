// Finds the options under which a migration is worth its diff.
import type { MigrationPlan } from '../codemods/verdicts/results';
import type { Pushable, Recommendation } from './results';

/** Fewer classes than this that only forward are quickly reviewed. */
const WORTH_A_LIMIT = 10;

/** Likewise for parameters that are taken only to be passed on. */
const MANY_PARAMETERS = 100;

const convertedIn = ({ members }: MigrationPlan): number =>
  members.filter(({ status }) => status === 'converted').length;

/**
 * Where more classes would only forward than members are converted, gives the highest limit that ends that, and
 * leaves tests no more new arguments for bases than that. Subclasses with members of their own are not among those
 * classes, so where forwarded parameters outnumber the members, the limit brings them down to half as many.
 * Each limit is first estimated from `plan`; the figures of the one that is given come from planning with it.
 */
export function recommendLimit(
  plan: MigrationPlan,
  planWith: (maxForwarding: number) => MigrationPlan,
): Recommendation | undefined {
  const converted = convertedIn(plan);
  const costs = plan.bases.flatMap(({ members }) => members.map(({ subclasses }) => subclasses));
  const forwardedUnder = (limit: number): number => costs.reduce((sum, cost) => sum + (cost <= limit ? cost : 0), 0);
  const hasIdleClasses = plan.forwardingOnly.length >= WORTH_A_LIMIT && plan.forwardingOnly.length > converted;
  if (!hasIdleClasses && forwardedUnder(Infinity) <= Math.max(converted, MANY_PARAMETERS)) return undefined;
  for (const limit of [...new Set([...costs, 0])].sort((a, b) => b - a)) {
    const left = converted - costs.filter((cost) => cost > limit).length;
    if (plan.forwardingOnly.filter((lowest) => lowest <= limit).length > left) continue;
    if (!hasIdleClasses && forwardedUnder(limit) > left / 2) continue;
    const testArguments = plan.bases.reduce(
      (sum, { members, testCalls }) => sum + testCalls * members.filter(({ subclasses }) => subclasses <= limit).length,
      0,
    );
    if (testArguments > left) continue;
    const capped = planWith(limit);
    const figures = { converted: convertedIn(capped), forwardingOnly: capped.forwardingOnly.length };
    if (figures.forwardingOnly <= figures.converted)
      return { maxForwarding: limit, ...figures, changedFiles: capped.files.length };
  }
  return undefined;
}

/** Where a base is wide, counts the members that `push-down-dependency` would take out of the forwarding. */
export function recommendPushDown(plan: MigrationPlan, planPushDown: () => MigrationPlan): Pushable | undefined {
  if (plan.bases.every(({ subclasses }) => subclasses < WORTH_A_LIMIT)) return undefined;
  const forwarded = planPushDown().pushDowns.filter(({ file, class: owner, member }) =>
    plan.bases.some(
      (base) => base.file === file && base.class === owner && base.members.some(({ name }) => name === member),
    ),
  );
  const members = forwarded.filter(({ status }) => status === 'moved').length;
  const doubts = forwarded.filter(({ isDoubt }) => isDoubt).length;
  return members + doubts > 0 ? { members, doubts } : undefined;
}
