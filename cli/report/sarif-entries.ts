import { KEPT_REASONS } from '../../codemods/verdicts/reasons';
import type { Advice, MemberVerdict, Place } from '../../codemods/verdicts/results';
import { cached, groupBy } from '../../wiring/util/collections';
import type { CheckResult, LintMessage, MigrationResult } from '../results';
import { docsPath } from './installation';
import { ADVICE_TITLES, findingsOf, keptGroups, severityName, shortRuleName } from './summary';

export type Level = 'note' | 'warning' | 'error';

export interface SarifRule {
  id: string;
  title: string;
  help: string;
  level: Level;
  url?: string;
}

/** What one SARIF result says, before it is put in SARIF's words. */
export interface SarifEntry extends Place {
  ruleId: string;
  level: Level;
  message: string;
  column?: number;
  endLine?: number;
  endColumn?: number;
  cause?: Place;
  /** Tells the entry from others of its rule and file, and survives edits elsewhere in that file. */
  identity: string;
}

export interface SarifContent {
  rules: SarifRule[];
  entries: SarifEntry[];
}

/** Suppressed findings are left out, since GitHub would open an alert for each. */
export function checkContent(result: CheckResult): SarifContent {
  const rules = result.rules.map(({ id, description, url, severity }) => ({
    id,
    title: description,
    help: `${sentence(description)} ${docsPath(`rules/${shortRuleName(id)}.md`)} shows wrong and right code.`,
    level: severityName(severity),
    url: /^https?:\/\//.test(url) ? url : undefined,
  }));
  const texts = new Map(result.files.map(({ file, text }) => [file, text]));
  const linesOf = cached((file: string) => texts.get(file)!.split(/\r\n|[\r\n\u2028\u2029]/));
  // Each place is an alert of its own, as in ESLint.
  const entries = findingsOf(result)
    .flatMap((finding) => [finding, ...finding.others])
    .map((finding) => findingEntry(finding.file, linesOf(finding.file), finding));
  return { rules, entries };
}

function findingEntry(file: string, lines: string[], finding: LintMessage): SarifEntry {
  const { ruleId, message, line, column, endLine, endColumn } = finding;
  const code = lines.slice(line - 1, endLine).join('');
  const identity = `${finding.messageId} ${code.replace(/\s/g, '')}`;
  return { ruleId, level: severityName(finding.severity), message, file, line, column, endLine, endColumn, identity };
}

const MOVABLE: SarifRule = {
  id: 'di-migrate/movable',
  title: 'An injected member can move into the constructor',
  help: 'Run di-migrate without --dry-run to move it.',
  level: 'note',
};

const ADVICE_HELP: Record<Advice['kind'], string> = {
  'split-class': 'Move each group of dependencies that the same methods use into a class of its own.',
  'published-class': 'Subclasses in other packages must pass the new parameters, so release this as a breaking change.',
  'test-placeholder': 'Replace undefined! with the mock that the test needs.',
};

/** What is left to do. A member that has been moved is no longer there to point at. */
export function migrationContent(result: MigrationResult): SarifContent {
  const groups: [SarifRule, (MemberVerdict | Advice)[]][] = [];
  const movable = result.written ? [] : result.members.filter(({ status }) => status === 'converted');
  if (movable.length > 0) groups.push([MOVABLE, movable]);
  for (const { reason, title, next, needsWork, members } of keptGroups(result)) {
    const help = `${next} See ${docsPath('kept-reasons.md')}#${reason}.`;
    groups.push([{ id: `di-migrate/kept/${reason}`, title, help, level: needsWork ? 'warning' : 'note' }, members]);
  }
  for (const [kind, items] of groupBy(result.advice, (advice) => advice.kind)) {
    const id = `di-migrate/advice/${kind}`;
    groups.push([{ id, title: ADVICE_TITLES[kind], help: ADVICE_HELP[kind], level: 'note' }, items]);
  }
  return {
    rules: groups.map(([rule]) => rule),
    entries: groups.flatMap(([rule, items]) => items.map((item) => migrationEntry(rule, item))),
  };
}

function migrationEntry(rule: SarifRule, item: MemberVerdict | Advice): SarifEntry {
  const common = { ruleId: rule.id, level: rule.level, file: item.file, line: item.line };
  if (!('member' in item)) return { ...common, message: item.message, identity: item.class };
  const name = `${item.class}.${item.member}`;
  const message = item.reason
    ? `${name} is kept. ${item.message ?? sentence(KEPT_REASONS[item.reason].title)}`
    : `${name} can move into the constructor.`;
  return { ...common, message, cause: item.cause, identity: name };
}

function sentence(text: string): string {
  return text.endsWith('.') ? text : `${text}.`;
}
