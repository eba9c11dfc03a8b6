import type { MigrationResult } from '../results';

type Verdicts = Pick<MigrationResult, 'members' | 'pushDowns' | 'unused'>;

/** One line for each member that stays as it is. */
export function keptLines({ members, pushDowns = [], unused = [] }: Verdicts): { file: string; line: string }[] {
  const linesOf = <Verdict extends { file: string; status: string; message?: string }>(
    verdicts: readonly Verdict[],
    subject: (verdict: Verdict) => string,
  ): { file: string; line: string }[] =>
    verdicts
      .filter(({ status }) => status === 'kept')
      .map((each) => ({ file: each.file, line: `kept ${subject(each)}: ${each.message}` }));
  const selected = members.filter(({ reason }) => reason !== 'not-selected');
  return [
    ...linesOf(selected, (each) => `${each.class}.${each.member} (${each.reason})`),
    ...linesOf(pushDowns, (each) => `${each.class}.${each.member} in its base`),
    ...linesOf(unused, (each) => `the unused ${each.class}.${each.member}`),
  ];
}
