import path from 'node:path';
import type { KeptReason } from '../../codemods/verdicts/reasons';
import type {
  Advice,
  BaseCost,
  ExtractionVerdict,
  MemberVerdict,
  Obstacle,
  Place,
  PushDown,
  UnusedDependency,
} from '../../codemods/verdicts/results';
import type { ClassSplit } from '../../rules/rule';
import type { Explanation } from '../explanation';
import type {
  CheckResult,
  LintMessage,
  MigrationResult,
  Pushable,
  Recommendation,
  RepairedFinding,
  RunResult,
  Tangle,
} from '../results';
import { sharedCauses } from './causes';
import { printableJson } from './escape';
import { convertedMembers, findingsOf, keptGroups } from './summary';
import { byTangle } from './tangles';

/** What `di-migrate --format json` prints. Files are relative to the current folder; lines are those before the run. */
export interface MigrationReport {
  /** Raised when a field is removed or changes its meaning, not when one is added. */
  version: 1;
  dryRun: boolean;
  summary: MigrationSummary;
  members: ReportedMember[];
  /** The lines that keep several members, biggest first, where there are any. */
  causes?: (Place & { reason: KeptReason; members: number })[];
  /** In a dry run, the files that would change. */
  changedFiles: string[];
  /** Those of them that are new, where there are any. */
  createdFiles?: string[];
  advice: Advice[];
  /** The base classes whose subclasses must forward, the dearest first, where there are any. */
  bases?: BaseCost[];
  recommendation?: Recommendation;
  pushable?: Pushable;
  extraction?: ExtractionVerdict;
  pushDowns?: PushDown[];
  unused?: UnusedDependency[];
  /** Files that could not be read, and were left alone. */
  errors: { file: string; message: string; line?: number; column?: number }[];
  notices: string[];
}

export interface MigrationSummary {
  converted: number;
  kept: number;
  keptByReason: Partial<Record<KeptReason, number>>;
  /** Members that became `readonly` without moving. */
  madeReadonly: number;
  changedFiles: number;
  /** Classes that change only to pass parameters to `super`, where there are any. */
  forwardingOnly?: number;
}

export interface ReportedMember extends Place {
  class: string;
  member: string;
  kind: 'field' | 'setter' | 'lookup';
  status: 'converted' | 'kept';
  /** Present on every kept member. */
  reason?: KeptReason;
  message?: string;
  /** The code that stands in the way, where that is elsewhere. */
  cause?: Place;
  /** On a kept member: `--assume-safe` would override this obstacle. */
  isDoubt?: true;
  /** On a converted member: the doubts that `--assume-safe` overrode. */
  assumed?: Obstacle[];
}

/** What `di-migrate check --format json` prints: ESLint's own result format. */
export type CheckReport = CheckedFile[];

export interface CheckedFile {
  /** Absolute. */
  filePath: string;
  messages: (LintMessage | FatalMessage)[];
  suppressedMessages: (LintMessage & { suppressions: { kind: 'directive'; justification: string }[] })[];
  errorCount: number;
  fatalErrorCount: number;
  warningCount: number;
  fixableErrorCount: number;
  fixableWarningCount: number;
  /** The file's text, where it has findings. */
  source?: string;
  /** With `--fix`: the file's new text, where it has one. */
  output?: string;
  /** With `--fix`: the findings in this file that were repaired, perhaps in another. ESLint has no such field. */
  repaired?: Omit<RepairedFinding, 'file'>[];
  /** The tangles whose first finding is in this file. ESLint has no such field. */
  tangles?: Tangle[];
  /** Each class that `max-dependencies` reports, with how to split it. ESLint has no such field. */
  splits?: (ClassSplit & { line: number })[];
  usedDeprecatedRules: [];
}

/** What `di-migrate check --explain <Class> --format json` prints. Files are relative to the current folder. */
export interface ExplanationReport extends Explanation, Pick<MigrationReport, 'version' | 'errors'> {}

/** Says why a file could not be read. */
export interface FatalMessage {
  ruleId: null;
  fatal: true;
  severity: 2;
  message: string;
  line: number;
  column: number;
}

export function renderJson(result: RunResult): string {
  if (result.command === 'check' && result.explanation)
    return printableJson({ version: 1, ...result.explanation, errors: result.errors } satisfies ExplanationReport, 2);
  return result.command === 'migrate'
    ? printableJson(migrationReport(result), 2)
    : printableJson(checkReport(result), 0);
}

export function migrationReport(result: MigrationResult): MigrationReport {
  const converted = convertedMembers(result).length;
  const createdFiles = result.files.filter(({ created }) => created).map(({ file }) => file);
  const causes = sharedCauses(result.members).map((cause) => ({ ...cause, members: cause.members.length }));
  return {
    version: 1,
    dryRun: !result.written,
    summary: {
      converted,
      kept: result.members.length - converted,
      keptByReason: Object.fromEntries(keptGroups(result).map(({ reason, members }) => [reason, members.length])),
      madeReadonly: result.madeReadonly,
      changedFiles: result.files.length,
      ...(result.forwardingOnly > 0 && { forwardingOnly: result.forwardingOnly }),
    },
    members: result.members.map(reportedMember),
    ...(causes.length > 0 && { causes }),
    changedFiles: result.files.map(({ file }) => file),
    ...(createdFiles.length > 0 && { createdFiles }),
    advice: result.advice,
    ...(result.bases.length > 0 && { bases: result.bases }),
    ...(result.recommendation && { recommendation: result.recommendation }),
    ...(result.pushable && { pushable: result.pushable }),
    ...(result.extraction && { extraction: result.extraction }),
    ...(result.pushDowns && { pushDowns: result.pushDowns }),
    ...(result.unused && { unused: result.unused }),
    errors: result.errors,
    notices: result.notices,
  };
}

function reportedMember(verdict: MemberVerdict): ReportedMember {
  const { file, line, member, kind, status, reason, message, cause, isDoubt, assumed } = verdict;
  return { file, line, class: verdict.class, member, kind, status, reason, message, cause, isDoubt, assumed };
}

export function checkReport(result: CheckResult): CheckReport {
  const files = new Map<string, CheckedFile>();
  const entryFor = (file: string): CheckedFile => {
    const entry = files.get(file) ?? cleanFile(path.resolve(result.cwd, file));
    files.set(file, entry);
    return entry;
  };
  for (const { file, text, messages, suppressedMessages } of result.files) {
    const entry = entryFor(file);
    for (const { failure: _, subject: _subject, measure: _measure, split, ...message } of messages) {
      addMessage(entry, message);
      if (split) (entry.splits ??= []).push({ ...split, line: message.line });
    }
    entry.suppressedMessages = suppressedMessages.map((message) => ({
      suppressions: [{ kind: 'directive', justification: '' }],
      ...message,
    }));
    if (messages.length > 0) entry.source = text;
  }
  for (const { file, tangle } of byTangle(result, findingsOf(result)))
    if (tangle) (entryFor(file).tangles ??= []).push(tangle);
  for (const { file, after } of result.repairs?.files ?? []) entryFor(file).output = after;
  for (const { file, ...finding } of result.repairs?.findings ?? []) (entryFor(file).repaired ??= []).push(finding);
  for (const { file, message, line = 1, column = 1 } of result.errors) {
    addMessage(entryFor(file), { ruleId: null, fatal: true, severity: 2, message, line, column });
  }
  return [...files.values()];
}

function cleanFile(filePath: string): CheckedFile {
  return {
    filePath,
    messages: [],
    suppressedMessages: [],
    errorCount: 0,
    fatalErrorCount: 0,
    warningCount: 0,
    fixableErrorCount: 0,
    fixableWarningCount: 0,
    usedDeprecatedRules: [],
  };
}

function addMessage(entry: CheckedFile, message: LintMessage | FatalMessage): void {
  const isError = message.severity === 2;
  entry.messages.push(message);
  entry[isError ? 'errorCount' : 'warningCount'] += 1;
  if (message.ruleId === null) entry.fatalErrorCount += 1;
  else if (message.fix) entry[isError ? 'fixableErrorCount' : 'fixableWarningCount'] += 1;
}
