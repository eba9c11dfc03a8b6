import type { Advice, MemberVerdict, Obstacle } from '../../codemods/verdicts/results';
import { groupBy } from '../../wiring/util/collections';
import type { CheckResult, MigrationResult, Repairs, RunResult, Tangle } from '../results';
import { assumptionsOf, causeTitle, keptMessage, memberNames, type SharedCause } from './causes';
import { baseCostText, COST_TITLE, costLead } from './cost';
import { earlyVerdictLists } from './early-verdicts';
import { extractionLines } from './extraction';
import { newMark } from './diff';
import { markdownCode, markdownText } from './escape';
import { packageFinder } from './packages';
import { type SplitLine, splitLines } from './splits';
import {
  ADVICE_TITLES,
  adviceGroupText,
  alsoText,
  blockingLines,
  type Finding,
  findingsOf,
  headline,
  keptGroups,
  nextSteps,
  placeText,
  repairsTitle,
  ruleGroups,
  severityName,
} from './summary';
import { byTangle, moreCuts, shownCuts, tangleTitle } from './tangles';

/** GitHub refuses a longer description or comment. */
const MAX_LENGTH = 65_536;
/** Items in a list: the first of these with which the whole report fits. */
const LIST_LIMITS = [100, 50, 20, 10, 3, 0];
const MAX_CAUSES = 10;

export function renderMarkdown(result: RunResult): string {
  let report = '';
  for (const limit of LIST_LIMITS) {
    report = markdownWith(result, limit);
    if (report.length <= MAX_LENGTH) break;
  }
  return report;
}

function markdownWith(result: RunResult, limit: number): string {
  const isMigration = result.command === 'migrate';
  const errors = list(result.errors, limit, (error) => `${place(error)}: ${markdownText(error.message)}`);
  const blocks = [
    isMigration ? '## Move injected dependencies into constructors' : '## Dependency injection check',
    costLead(result).map(markdownText).join(' '),
    `**${headline(result)}**`,
    ...result.notices.map((notice) => `> ${markdownText(notice)}`),
    ...section('Could not be read, and left alone', [errors]),
    ...(!isMigration && result.repairs ? repairBlocks(result.repairs, limit) : []),
    ...(isMigration ? migrationBlocks(result, limit) : checkBlocks(result, limit)),
    ...section('Next', [list(nextSteps(result), Infinity, markdownText)]),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

function migrationBlocks(result: MigrationResult, limit: number): string[] {
  const groups = keptGroups(result);
  const reasons = groups.map(({ title, reason, members, next }) => [
    `${title} (\`${reason}\`)`,
    members.length,
    markdownText(next),
  ]);
  const changedFiles = list(result.files, limit, (change) => markdownCode(change.file) + newMark(change));
  return [
    extractionLines(result.extraction)
      .map((line) => `- ${markdownText(line)}`)
      .join('\n'),
    packageTable(result, result.members, ['Converted', 'Kept'], ({ status }) => status === 'converted', limit),
    folded(`${result.written ? 'Changed files' : 'Files that would change'} (${result.files.length})`, changedFiles),
    folded(
      `${COST_TITLE} (${result.bases.length})`,
      list(result.bases, limit, (base) => `${markdownCode(base.class)} at ${place(base)}: ${baseCostText(base)}`),
    ),
    ...earlyVerdictLists(result).map(({ title, items }) =>
      folded(
        title,
        list(items, limit, (each) => `${place(each)}: ${markdownText(each.text)}`),
      ),
    ),
    ...section('Kept members', [
      table(['Reason', 'Members', 'What to do'], reasons),
      list(blockingLines(result), Math.min(limit, MAX_CAUSES), causeItem),
      ...groups.map(({ title, members }) => folded(`${title} (${members.length})`, list(members, limit, keptItem))),
    ]),
    ...section('Assumed safe', [list(assumptionsOf(result.members), limit, assumedItem)]),
    ...section(
      'Advice',
      [...groupBy(result.advice, ({ kind }) => kind)].map(([kind, items]) =>
        folded(`${ADVICE_TITLES[kind]} (${items.length})`, list(items, limit, adviceItem)),
      ),
    ),
  ];
}

function causeItem(cause: SharedCause): string {
  const message = markdownText(keptMessage(cause.members[0]) ?? '');
  return `${place(cause)}: **${causeTitle(cause)}** ${message} Keeps ${markdownText(memberNames(cause.members))}.`;
}

function assumedItem({ members, message, cause }: Obstacle & { members: MemberVerdict[] }): string {
  return `${markdownText(memberNames(members))}: ${markdownText(message)}${cause ? ` See ${place(cause)}.` : ''}`;
}

function keptItem(member: MemberVerdict): string {
  const text = keptMessage(member);
  const message = text ? `: ${markdownText(text)}` : '';
  const cause = member.cause ? ` See ${place(member.cause)}.` : '';
  return `${markdownCode(`${member.class}.${member.member}`)} at ${place(member)}${message}${cause}`;
}

function adviceItem(advice: Advice): string {
  const groups = (advice.groups ?? []).map((group) => `\n  - ${markdownText(adviceGroupText(group))}`);
  return `${markdownCode(advice.class)} at ${place(advice)}: ${markdownText(advice.message)}${groups.join('')}`;
}

function splitItems(lines: SplitLine[]): string {
  return lines
    .map(({ text, command }) => `\n  - ${markdownText(text)}${command ? ` ${markdownCode(command)}` : ''}`)
    .join('');
}

function repairBlocks(repairs: Repairs, limit: number): string[] {
  const items = list(repairs.findings, limit, (finding) => `${place(finding)}: ${markdownText(finding.repair)}`);
  return section(repairsTitle(repairs), [items]);
}

function checkBlocks(result: CheckResult, limit: number): string[] {
  const groups = ruleGroups(result);
  const rules = groups.map(({ ruleId, findings, severity, description }) => [
    markdownCode(ruleId),
    findings.length,
    severityName(severity),
    markdownText(description),
  ]);
  return [
    packageTable(result, findingsOf(result), ['Errors', 'Warnings'], ({ severity }) => severity === 2, limit),
    ...section('Findings', [
      table(['Rule', 'Findings', 'Severity', 'What it asks'], rules),
      ...groups.map(({ ruleId, findings }) =>
        folded(
          `${ruleId} (${findings.length})`,
          list(byTangle(result, findings), limit, (finding) => findingItem(finding, limit)),
        ),
      ),
    ]),
  ];
}

function findingItem(finding: Finding & { tangle?: Tangle }, limit: number): string {
  const others = list(finding.others, limit, (other) => `${markdownText(alsoText(other))} ${place(other)}`);
  const { message, split } = finding;
  // The best proposal's command ends the message, and is listed as code with the others.
  const text = split?.proposals.length ? message.slice(0, message.indexOf('. ') + 1) : message;
  const lines = [`${place(finding)}: ${markdownText(text)}`, others, finding.tangle && tangleItem(finding.tangle)];
  return lines.filter(Boolean).join('\n').replaceAll('\n', '\n  ') + splitItems(splitLines(split));
}

function tangleItem(tangle: Tangle): string {
  const cuts = shownCuts(tangle).map(
    (cut) => `${place(cut)}: ${markdownText(cut.text)}${cut.command ? ` ${markdownCode(cut.command)}` : ''}`,
  );
  return [`- ${markdownText(tangleTitle(tangle))}`, ...cuts, ...moreCuts(tangle)].join('\n  - ');
}

/** Two counts for each package. A single package needs no table: the headline has its counts. */
function packageTable<Item extends { file: string }>(
  result: RunResult,
  items: Item[],
  columns: [string, string],
  inFirstColumn: (item: Item) => boolean,
  limit: number,
): string {
  const packageOf = packageFinder(result);
  const packages = [...groupBy(items, ({ file }) => packageOf(file))].sort(([, a], [, b]) => b.length - a.length);
  if (packages.length < 2) return '';
  const rows = packages.slice(0, limit).map(([name, own]) => {
    const first = own.filter(inFirstColumn).length;
    return [markdownCode(name), first, own.length - first];
  });
  if (packages.length > limit) rows.push([`and ${packages.length - limit} more`, '', '']);
  return table(['Package', ...columns], rows);
}

function table(headings: string[], rows: (string | number)[][]): string {
  if (rows.length === 0) return '';
  const alignments = rows[0].map((cell) => (typeof cell === 'number' ? '--:' : '---'));
  // A pipe ends a cell even inside a code span, unless an odd number of backslashes stands before it.
  const cell = (value: string | number): string => String(value).replace(/(?<!\\)((?:\\\\)*)\|/g, '$1\\|');
  return [headings, alignments, ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n');
}

function list<Item>(items: Item[], limit: number, describe: (item: Item) => string): string {
  const lines = items.slice(0, limit).map((item) => `- ${describe(item)}`);
  if (items.length > limit) lines.push(`- and ${items.length - limit} more; \`--format html\` lists all.`);
  return lines.join('\n');
}

/** `summary` is HTML, so it must hold no text from the user's code. */
function folded(summary: string, body: string): string {
  return body && `<details>\n<summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

function section(title: string, blocks: string[]): string[] {
  return blocks.some(Boolean) ? [`### ${title}`, ...blocks] : [];
}

function place(at: Parameters<typeof placeText>[0]): string {
  return markdownCode(placeText(at));
}
