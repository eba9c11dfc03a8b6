// Runs the rules without ESLint, and gives what ESLint would.
import type { TanglePlan } from '../codemods/verdicts/results';
import { append, cached } from '../wiring/util/collections';
import type { Settings } from '../wiring/config/settings';
import type { Model } from '../wiring/model/model';
import { ruleUrl } from '../wiring/source/installation';
import { type Position, type Range, contains, positionsIn } from '../wiring/source/text';
import type { FileFacts } from '../wiring/syntax/facts';
import { quote } from '../wiring/syntax/source-text';
import { limitTrees } from '../wiring/syntax/tree';
import { DEFAULT_MAX, maxDependencies } from './max-dependencies';
import {
  type ClassSplit,
  type Finding,
  type Message,
  type Preset,
  type Replacement,
  type Rule,
  idOf,
  mergeEdits,
  runRule,
} from './rule';
import { Directives } from './standalone/directives';
import { type RuleSetting, readRuleSetting, ruleSettings } from './standalone/rule-settings';

export type { Preset };

/** One message of ESLint's JSON format. */
export interface LintMessage {
  ruleId: string;
  severity: 1 | 2;
  message: string;
  messageId: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  fix?: Replacement;
  suggestions?: { messageId: string; desc: string; fix: Replacement }[];
  /** On a suppressed message: the comments that silence it. */
  suppressions?: { kind: 'directive'; justification: string }[];
}

export interface CheckedMessage extends LintMessage {
  /** Present where it predicts a failure. Messages of one rule with the same `cause` are one fault. */
  failure?: { cause?: string; consumer?: string };
  /** On a finding of `max-dependencies`. */
  split?: ClassSplit;
  /** What it is about, such as `Orders.mailer`, in words that outlast edits elsewhere. */
  subject?: string;
  measure?: number;
}

export interface CheckedFile {
  file: string;
  text: string;
  messages: CheckedMessage[];
  suppressedMessages: LintMessage[];
}

export interface Tangle extends TanglePlan {
  /** Where it is reported. */
  findings: { ruleId: string; file: string; line: number; column: number }[];
}

export interface CheckedFiles {
  /** Present where a cycle is reported with a plan. */
  tangles?: Tangle[];
  /** Every file that could be read, clean ones too. */
  files: CheckedFile[];
  /** The rules that ran. `url` is the rule's page, from the package's root. */
  rules: { id: string; description: string; url: string; severity: 1 | 2 }[];
}

/** Takes real absolute paths. Throws a `ConfigError` where the `rules` setting is wrong. */
export function checkFiles(model: Model, files: string[], preset: Preset): CheckedFiles {
  const { project } = model;
  const settingsOf = cached((settings: Settings) => ruleSettings(settings, preset));
  const ran = new Map([...settingsOf(project.settings)].map(([rule, { severity }]) => [rule, severity]));
  const plans = new Map<TanglePlan, Tangle['findings']>();
  const checked = files.flatMap((name) => {
    limitTrees();
    const file = project.facts(name);
    return file ? [checkFile(model, file, settingsOf(project.config.settingsFor(name)), ran, plans)] : [];
  });
  const rules = [...ran].flatMap(([rule, severity]) =>
    severity === 0 ? [] : [{ id: idOf(rule), description: rule.description, url: ruleUrl(rule.name), severity }],
  );
  const tangles = [...plans].map(([plan, findings]) => ({ ...plan, findings }));
  return { files: checked, rules, ...(tangles.length > 0 && { tangles }) };
}

/** The limit of `max-dependencies`, which a migration's advice follows too. */
export function configuredMax(settings: Settings): number {
  return Number(ruleSettings(settings, 'recommended').get(maxDependencies)?.options?.max ?? DEFAULT_MAX);
}

/** Notes in `ran` the rules that only this file's package or comments turn on, and in `plans` where each tangle is reported. */
function checkFile(
  model: Model,
  file: FileFacts,
  settings: Map<Rule, RuleSetting>,
  ran: Map<Rule, RuleSetting['severity']>,
  plans: Map<TanglePlan, Tangle['findings']>,
): CheckedFile {
  let positions: ((offset: number) => Position) | undefined;
  const positionAt = (offset: number): Position => (positions ??= positionsIn(file.text))(offset);
  const directives = new Directives(file, positionAt);
  const all: CheckedMessage[] = [];
  for (const [rule, configured] of settings) {
    const ruleId = idOf(rule);
    const inline = directives.settings.has(ruleId) ? readRuleSetting(rule, directives.settings.get(ruleId)) : undefined;
    const { severity, options } = typeof inline === 'object' ? { ...configured, ...inline } : configured;
    if (severity === 0) continue;
    if (!ran.get(rule)) ran.set(rule, severity);
    for (const finding of runRule(rule, model, file, options)) {
      const suppressions = directives
        .silencing(ruleId, finding.start)
        .map((justification) => ({ kind: 'directive' as const, justification }));
      if (finding.tangle && suppressions.length === 0)
        append(plans, finding.tangle(), { ruleId, file: file.path, ...positionAt(finding.start) });
      all.push({
        ruleId,
        severity,
        ...describe(rule, finding, file.text, positionAt),
        ...(suppressions.length > 0 ? { suppressions } : failureOf(rule, finding, file)),
        ...(suppressions.length === 0 && finding.split && { split: finding.split }),
        ...(suppressions.length === 0 && { subject: subjectOf(finding, file), measure: finding.measure }),
      });
    }
  }
  all.sort((a, b) => a.line - b.line || a.column - b.column);
  return {
    file: file.path,
    text: file.text,
    messages: all.filter((message) => !message.suppressions),
    suppressedMessages: all.filter((message) => message.suppressions),
  };
}

function failureOf(rule: Rule, finding: Finding, file: FileFacts): Pick<CheckedMessage, 'failure'> {
  if (!rule.wiring || finding.predictsFailure === false) return {};
  const consumer = file.classes.findLast((facts) => contains(facts, finding.start))?.name;
  return { failure: { cause: finding.cause, consumer } };
}

/** The class and its member or parameter, or else the top-level name. In code or a list, also what is asked for there. */
function subjectOf({ start, data = {} }: Finding, file: FileFacts): string {
  const holds = (range: Range): boolean => contains(range, start);
  const owner = file.classes.findLast((facts) => holds(facts) || facts.decorators.some(holds));
  const member = owner?.members.find(holds);
  const parameter = member?.kind === 'constructor' ? member.fn?.parameters.find(holds) : undefined;
  const outer = owner ?? [...file.bindings.values()].find(({ statements }) => statements?.some(holds));
  const inner = parameter ?? member;
  // A formatter may change spaces and quotes.
  const plain = (text: string | number): string => String(text).replace(/[\s'"`]/g, '');
  const place = [outer?.name, inner && (inner.name || plain(quote(file, inner.nameRange)))].filter(Boolean).join('.');
  const isDeclaration = parameter ?? (member && !(member.body && holds(member.body)));
  const asked = isDeclaration ? undefined : (data.token ?? data.service ?? data.key ?? data.name);
  return asked === undefined || asked === outer?.name || asked === inner?.name
    ? place
    : `${place} ${plain(asked)}`.trim();
}

function describe(
  rule: Rule,
  finding: Finding,
  text: string,
  positionAt: (offset: number) => Position,
): Omit<LintMessage, 'ruleId' | 'severity'> {
  const { line: endLine, column: endColumn } = positionAt(finding.end);
  const suggestions = finding.suggestions?.map((suggestion) => ({
    messageId: suggestion.messageId,
    desc: wording(rule, suggestion),
    // Only the JSON report shows a suggestion's edits, and printing a move is costly.
    get fix(): Replacement {
      return mergeEdits(text, suggestion.edits);
    },
  }));
  return {
    message: wording(rule, finding),
    ...positionAt(finding.start),
    messageId: finding.messageId,
    endLine,
    endColumn,
    ...(finding.fix && { fix: mergeEdits(text, finding.fix) }),
    ...(suggestions?.length && { suggestions }),
  };
}

function wording(rule: Rule, { messageId, data = {} }: Message<string>): string {
  return rule.messages[messageId].replace(/\{\{\s*(\w+)\s*\}\}/g, (whole, key: string) => String(data[key] ?? whole));
}
