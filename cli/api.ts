import { oneOf } from './refusal';
import { type Format, FORMATS, renderReport as render } from './report';
import type { RunResult } from './results';

export type { KeptReason } from '../codemods/verdicts/reasons';
export type {
  Advice,
  BaseCost,
  ExtractionVerdict,
  MemberVerdict,
  Obstacle,
  Place,
  Proposal,
  PushDown,
  UnusedDependency,
  Splitting,
} from '../codemods/verdicts/results';
export type { TransformName } from '../codemods/refactorings';
export type { ClassSplit } from '../rules/rule';
export { ConfigError } from '../wiring/config/errors';
export type { GraphOverview } from '../wiring/graph/overview';
export { runChecks } from './check';
export type { Explanation } from './explanation';
export { applyMigration, planMigration, recoverMigration } from './migrate';
export type { ApplyOptions, CheckOptions, MigrateOptions, Progress, RunOptions } from './options';
export { Refusal } from './refusal';
export type { Format } from './report';
export type { CheckedFile, CheckReport, ExplanationReport, MigrationReport, ReportedMember } from './report/json';
export type {
  BaselineOutcome,
  CheckResult,
  LintMessage,
  MigrationResult,
  Recommendation,
  RepairedFinding,
  Repairs,
  RunResult,
} from './results';

/** The report that the command would print. `color` matters to `text` only. */
export function renderReport(result: RunResult, format: Format = 'text', options: { color?: boolean } = {}): string {
  return render(result, oneOf('format', format, FORMATS), { color: options.color ?? false });
}
