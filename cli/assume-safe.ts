// Checks the names given to `--assume-safe` against the members of a plan.
import { namesOf } from '../codemods/verdicts/assumptions';
import type { EarlyVerdict, MigrationPlan } from '../codemods/verdicts/results';
import { nearMiss } from '../wiring/util/spelling';
import { Refusal } from './refusal';

const namesIn = (members: EarlyVerdict[]): Set<string> =>
  new Set(members.flatMap((verdict) => namesOf(verdict.class, verdict.member)));

export function requireMembers(names: readonly string[], { members, pushDowns, unused }: MigrationPlan): void {
  const known = namesIn([...members, ...pushDowns, ...unused]);
  const unknown = names.find((name) => !known.has(name));
  if (unknown === undefined) return;
  const meant = nearMiss(unknown, known);
  const hint = meant
    ? `did you mean ${meant}?`
    : 'write Class or Class.member, with the class that declares the member';
  throw new Refusal(`--assume-safe: ${unknown} matches no injected member under the given paths; ${hint}`);
}

export function needlessAssumptionNotices(
  names: readonly string[],
  { members, pushDowns, unused }: MigrationPlan,
): string[] {
  const used = namesIn([...members, ...pushDowns, ...unused].filter(({ assumed }) => assumed));
  const needless = names.filter((name) => !used.has(name));
  if (needless.length === 0) return [];
  return [`--assume-safe changed nothing for ${needless.join(', ')}: it overrides only what is marked as a doubt.`];
}
