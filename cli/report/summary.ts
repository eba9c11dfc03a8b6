import { KEPT_REASONS, type KeptReason } from '../../codemods/verdicts/reasons';
import type { Advice, MemberVerdict } from '../../codemods/verdicts/results';
import { groupBy } from '../../wiring/util/collections';
import type { CheckedMessage, CheckResult, MigrationResult, Pushable, Repairs, RunResult } from '../results';
import { isMendedInPlace, type SharedCause, sharedCauses } from './causes';
import { printable } from './escape';
import { docsPath } from './installation';

export const ADVICE_TITLES: Record<Advice['kind'], string> = {
  'split-class': 'Classes to split',
  'published-class': 'Published classes whose subclasses need new parameters',
  'test-placeholder': 'Tests that now pass a placeholder',
};

/** Members kept for these reasons are as the user wants them. */
const HARMLESS_REASONS: ReadonlySet<KeptReason> = new Set([
  'not-selected',
  'forwarding',
  'no-constructor-form',
  'optional-setter',
  'runtime-key',
]);

export interface KeptGroup {
  reason: KeptReason;
  title: string;
  next: string;
  needsWork: boolean;
  members: MemberVerdict[];
}

type Placed = CheckedMessage & { file: string };

/** `others` are the further places at which the same fault shows. */
export type Finding = Placed & { others: Placed[] };

export interface RuleGroup {
  ruleId: string;
  description: string;
  severity: 1 | 2;
  findings: Finding[];
}

export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount} ${amount === 1 ? singular : plural}`;
}

export function placeText({ file, line, column }: { file: string; line?: number; column?: number }): string {
  if (line === undefined) return file;
  return column === undefined ? `${file}:${line}` : `${file}:${line}:${column}`;
}

export function convertedMembers(result: MigrationResult): MemberVerdict[] {
  return result.members.filter((member) => member.status === 'converted');
}

/** Reasons that need work come first, the commonest on top. */
export function keptGroups(result: MigrationResult): KeptGroup[] {
  const kept = result.members.filter((member) => member.status === 'kept');
  return [...groupBy(kept, (member) => member.reason)]
    .flatMap(([reason, members]) =>
      reason ? [{ reason, ...KEPT_REASONS[reason], needsWork: !HARMLESS_REASONS.has(reason), members }] : [],
    )
    .sort((a, b) => Number(b.needsWork) - Number(a.needsWork) || b.members.length - a.members.length);
}

/** The lines that keep several members which need work, biggest first. */
export function blockingLines({ members }: MigrationResult): SharedCause[] {
  return sharedCauses(members).filter(({ reason }) => !HARMLESS_REASONS.has(reason));
}

/** One for each fault, and those that predict a failure first. */
export function findingsOf(result: CheckResult): Finding[] {
  const placed = result.files.flatMap(({ file, messages }) => messages.map((message) => ({ ...message, file })));
  const faults = groupBy(placed, (each) =>
    each.failure?.cause === undefined ? each : `${each.ruleId} ${each.severity} ${each.failure.cause}`,
  );
  return [...faults.values()].map(([first, ...others]) => ({ ...first, others })).sort(failuresFirst);
}

function failuresFirst(a: CheckedMessage, b: CheckedMessage): number {
  return Number(b.failure !== undefined) - Number(a.failure !== undefined);
}

/** Says who else has a fault, ahead of the place. */
export function alsoText({ failure }: CheckedMessage): string {
  return failure?.consumer ? `Also in ${failure.consumer} at` : 'Also at';
}

/** Rules that predict a failure come first, then errors, the commonest on top. */
export function ruleGroups(result: CheckResult): RuleGroup[] {
  return [...groupBy(findingsOf(result), (finding) => finding.ruleId)]
    .map(([ruleId, findings]): RuleGroup => {
      const description = result.rules.find((rule) => rule.id === ruleId)?.description ?? '';
      return { ruleId, description, severity: findings.some(({ severity }) => severity === 2) ? 2 : 1, findings };
    })
    .sort(
      (a, b) =>
        failuresFirst(a.findings[0], b.findings[0]) || b.severity - a.severity || b.findings.length - a.findings.length,
    );
}

export function severityName(severity: 1 | 2): 'warning' | 'error' {
  return severity === 2 ? 'error' : 'warning';
}

export function shortRuleName(ruleId: string): string {
  return ruleId.slice(ruleId.lastIndexOf('/') + 1);
}

/** The run in a sentence or two. It holds no text from the user's code. */
export function headline(result: RunResult): string {
  const outcome =
    result.command === 'migrate'
      ? migrationHeadline(result)
      : repairsHeadline(result) + checkHeadline(result) + baselineHeadline(result);
  const unreadable = new Set(result.errors.map(({ file }) => file)).size;
  return unreadable === 0 ? outcome : `${outcome} ${count(unreadable, 'file')} could not be read.`;
}

function migrationHeadline(result: MigrationResult): string {
  const { members, files, madeReadonly, written } = result;
  if (result.extraction?.status === 'kept') return 'Nothing extracted, and no file changed.';
  if (members.length === 0 && files.length === 0 && !result.unused) return 'Nothing to migrate: 0 converted, 0 kept.';
  const converted = convertedMembers(result).length;
  const counts = result.extraction
    ? [`${count(result.extraction.members.length, 'method')} extracted`]
    : [`${converted} converted`, `${members.length - converted} kept`];
  if (madeReadonly > 0) counts.push(`${madeReadonly} made readonly`);
  const pushed = result.pushDowns?.filter(({ status }) => status === 'moved').length;
  if (pushed) counts.push(`${pushed} pushed down`);
  if (result.unused) {
    const removed = result.unused.filter(({ status }) => status === 'removed').length;
    // The counts of a migration that was not asked for say nothing.
    if (members.every(({ reason }) => reason === 'not-selected')) counts.splice(0, 2);
    counts.push(`${removed} of ${count(result.unused.length, 'unused dependency', 'unused dependencies')} removed`);
  }
  const changed = count(files.length, 'file');
  return written
    ? `${counts.join(', ')}. ${changed} changed.`
    : `Dry run: ${counts.join(', ')}. ${changed} would change.`;
}

export function repairsTitle({ written, findings }: Repairs): string {
  return `${written ? 'Repaired' : 'Would repair'} (${findings.length})`;
}

function repairsHeadline({ repairs }: CheckResult): string {
  if (!repairs) return '';
  if (repairs.findings.length === 0) return 'Nothing was repaired. ';
  const counts = `${count(repairs.findings.length, 'repair')} in ${count(repairs.files.length, 'file')}`;
  return repairs.written ? `${counts}. Now: ` : `Dry run: ${counts}. Afterwards: `;
}

function checkHeadline(result: CheckResult): string {
  const findings = findingsOf(result);
  const checked = count(result.files.length, 'file');
  if (findings.length === 0) return `No ${result.baseline ? 'new ' : ''}problems in ${checked}.`;
  const errors = findings.filter(({ severity }) => severity === 2).length;
  const affected = result.files.filter(({ messages }) => messages.length > 0).length;
  const places = findings.flatMap(({ others }) => others).length + findings.length;
  const spread = places > findings.length ? `, at ${places} places` : '';
  return `${result.baseline ? 'New or worse: ' : ''}${count(errors, 'error')} and ${count(findings.length - errors, 'warning')}${spread} in ${affected} of ${checked}.`;
}

function baselineHeadline({ baseline }: CheckResult): string {
  if (!baseline) return '';
  const known = count(baseline.known, 'finding');
  return baseline.written ? ` Recorded ${known} in the baseline.` : ` The baseline holds back ${known}.`;
}

/** What to do after this run, most pressing first. */
export function nextSteps(result: RunResult): string[] {
  const steps = result.command === 'migrate' ? migrationSteps(result) : checkSteps(result);
  return result.errors.length > 0 ? ['Mend the files that could not be read, then run again.', ...steps] : steps;
}

function writingSteps({ files, written }: Pick<MigrationResult, 'files' | 'written'>): string[] {
  if (files.length === 0) return [];
  return [
    written
      ? 'Review the changes with git diff, then run your build and tests.'
      : 'Run again without --dry-run to write the changes.',
  ];
}

function pushDownStep({ members, doubts }: Pushable): string {
  const sure = members > 0 ? [count(members, 'forwarded member')] : [];
  const doubted = members > 0 ? `${doubts} more` : count(doubts, 'forwarded member');
  const unsure = doubts > 0 ? [`${doubted} if you can rule out the doubts that it lists`] : [];
  return `Add push-down-dependency to the transforms to give fields only to the subclasses that read them. It moves ${[...sure, ...unsure].join(', and ')}.`;
}

function migrationSteps(result: MigrationResult): string[] {
  const steps = writingSteps(result);
  const biggest = blockingLines(result).find(isMendedInPlace);
  if (biggest)
    steps.push(`Change ${printable(placeText(biggest))} to free up to ${biggest.members.length} kept members.`);
  if (result.pushable) steps.push(pushDownStep(result.pushable));
  if (keptGroups(result).some((group) => group.needsWork)) {
    steps.push(`Work through the kept members: ${docsPath('kept-reasons.md')} has a section for each reason.`);
  }
  if (steps.length === 0 && result.notices.length === 0 && !result.extraction)
    steps.push('Run npx di-migrate check to find broken wiring.');
  return steps;
}

const REPAIRED_RULES = ['no-unresolved-dependency', 'no-undefined-token', 'valid-module-metadata'];
const MANY_FINDINGS = 20;
const MOVING_RULES = ['no-field-injection', 'no-setter-injection'];

/** These rules ask the migration's planner, so a finding says whether a migration would mend it. */
function isMigratable({ ruleId, messageId, fix }: Finding): boolean {
  const rule = shortRuleName(ruleId);
  return rule === 'prefer-readonly' ? fix !== undefined : MOVING_RULES.includes(rule) && messageId !== 'needsHand';
}

function checkSteps(result: CheckResult): string[] {
  const findings = findingsOf(result);
  const migratable = findings.filter(isMigratable).length;
  const steps = result.repairs ? writingSteps(result.repairs) : [];
  if (result.baseline?.written)
    steps.push(`Commit ${printable(result.baseline.file)}, and run the same check in CI without --update-baseline.`);
  if (!result.repairs && findings.some(({ ruleId }) => REPAIRED_RULES.includes(shortRuleName(ruleId)))) {
    steps.push('Run again with --fix: it repairs the wiring where one repair is evident.');
  }
  if (migratable > 0) {
    steps.push(`Run npx di-migrate --dry-run: it may mend ${migratable} of these for you.`);
  }
  if (!result.baseline && findings.length >= MANY_FINDINGS)
    steps.push('To have CI fail only on what is new, add --baseline di-baseline.json --update-baseline once.');
  if (findings.length > migratable) steps.push(`Each rule has a page with examples in ${docsPath('rules')}.`);
  return steps;
}

export function adviceGroupText(group: NonNullable<Advice['groups']>[number]): string {
  const users = group.methods.length > 0 ? `used by ${group.methods.join(', ')}` : 'used by no method';
  return `${group.dependencies.join(', ')}: ${users}`;
}
