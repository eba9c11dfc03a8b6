import { styleText } from 'node:util';
import type { Advice, MemberVerdict } from '../../codemods/verdicts/results';
import { groupBy } from '../../wiring/util/collections';
import type { CheckResult, MigrationResult, RunResult, Tangle } from '../results';
import { assumptionsOf, causeTitle, keptMessage, memberNames, type SharedCause, sharedCauses } from './causes';
import { baseCostText, COST_TITLE, costLead } from './cost';
import { earlyVerdictLists } from './early-verdicts';
import { type ChangedFile, newMark, unifiedDiff } from './diff';
import { explanationBlocks } from './explanation';
import { extractionLines } from './extraction';
import { oneLine, printable } from './escape';
import { type SplitLine, splitLines } from './splits';
import {
  ADVICE_TITLES,
  adviceGroupText,
  alsoText,
  headline,
  type KeptGroup,
  keptGroups,
  nextSteps,
  placeText,
  repairsTitle,
  type RuleGroup,
  ruleGroups,
  severityName,
} from './summary';
import { byTangle, moreCuts, shownCuts, tangleTitle } from './tangles';

type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan';
type Paint = (style: Style, text: string) => string;
/** Lines that stand together. A blank line separates blocks, and an empty block is left out. */
type Block = string[];

const LONG_LIST = 30;
const SHORT_LIST = 5;

export function renderText(result: RunResult, color: boolean): string {
  const paint: Paint = (style, text) => (color ? styleText(style, text, { validateStream: false }) : text);
  const remarks = [errorBlock(result, paint), result.notices.map((notice) => paint('yellow', oneLine(notice)))];
  if (result.command === 'check' && result.explanation)
    return joined([...explanationBlocks(result.explanation, (text) => paint('bold', text)), ...remarks]);
  const { details, tally } = result.command === 'migrate' ? migrationBlocks(result, paint) : checkBlocks(result, paint);
  return joined([
    ...details,
    ...remarks,
    costLead(result).map((line) => paint('yellow', oneLine(line))),
    [paint('bold', headline(result)), ...tally],
    titled(paint('bold', 'Next:'), nextSteps(result).map(indent)),
  ]);
}

function joined(blocks: Block[]): string {
  const shown = blocks.filter((block) => block.length > 0);
  return `${shown.map((block) => block.join('\n')).join('\n\n')}\n`;
}

function migrationBlocks(result: MigrationResult, paint: Paint): { details: Block[]; tally: Block } {
  const groups = keptGroups(result);
  const advice = groupBy(result.advice, ({ kind }) => kind);
  return {
    details: [
      result.written ? changedFilesBlock(result, paint) : result.files.flatMap((file) => diffLines(file, paint)),
      ...groups.map((group) => keptBlock(group, paint)),
      assumedBlock(result, paint),
      ...[...advice].map(([kind, items]) => adviceBlock(kind, items, paint)),
      extractionLines(result.extraction).map(oneLine),
      ...earlyVerdictBlocks(result, paint),
      costBlock(result, paint),
    ],
    tally: tallyLines(groups.map(({ members, reason, title }) => [members.length, reason, paint('dim', title)])),
  };
}

function changedFilesBlock(result: Pick<MigrationResult, 'files'>, paint: Paint): Block {
  const files = shortened(
    result.files,
    LONG_LIST,
    (change) => [indent(printable(change.file) + newMark(change))],
    paint,
  );
  return titled(paint('green', `Changed files (${result.files.length})`), files);
}

function diffLines(change: ChangedFile, paint: Paint): string[] {
  const styles: Partial<Record<string, Style>> = { '+': 'green', '-': 'red', '@': 'cyan' };
  return unifiedDiff(change).map((line, index) => {
    // A CRLF file's diff applies only with its carriage returns, and at the end of a line they hide nothing.
    const ending = line.endsWith('\r') ? '\r' : '';
    const text = printable(line.slice(0, line.length - ending.length));
    const style = index < 2 ? 'bold' : styles[line.charAt(0)];
    return (style ? paint(style, text) : text) + ending;
  });
}

function keptBlock({ reason, title, next, needsWork, members }: KeptGroup, paint: Paint): Block {
  const describe = (member: MemberVerdict): string[] => {
    const lines = [indent(`${place(member, paint)}  ${printable(`${member.class}.${member.member}`)}`)];
    // A command's output keeps its lines.
    const text = keptMessage(member);
    const message = text && (reason === 'verify-failed' ? text.split('\n') : [text]);
    if (message) lines.push(...message.map((line) => indent(indent(oneLine(line)))));
    if (member.cause) lines.push(indent(indent(`See ${place(member.cause, paint)}`)));
    return lines;
  };
  const describeShared = (cause: SharedCause): string[] => [
    indent(`${place(cause, paint)}  ${paint('bold', causeTitle(cause))}`),
    indent(indent(oneLine(keptMessage(cause.members[0]) ?? ''))),
    indent(indent(printable(memberNames(cause.members)))),
  ];
  const shared = needsWork ? sharedCauses(members) : [];
  const grouped = new Set(shared.flatMap((cause) => cause.members));
  const single = members.filter((member) => !grouped.has(member));
  return [
    `${paint(needsWork ? 'yellow' : 'bold', `Kept: ${title} (${members.length})`)}  ${paint('dim', reason)}`,
    indent(paint('dim', next)),
    ...shortened(shared, LONG_LIST, describeShared, paint),
    ...shortened(single, needsWork ? LONG_LIST : SHORT_LIST, describe, paint),
  ];
}

function assumedBlock(result: MigrationResult, paint: Paint): Block {
  const lines = assumptionsOf(result.members).flatMap(({ members, message, cause }) => [
    indent(printable(memberNames(members))),
    indent(indent(oneLine(message))),
    ...(cause ? [indent(indent(`See ${place(cause, paint)}`))] : []),
  ]);
  return titled(paint('yellow', 'Assumed safe, and moved in spite of a doubt'), lines);
}

function adviceBlock(kind: Advice['kind'], items: Advice[], paint: Paint): Block {
  const describe = (advice: Advice): string[] => [
    indent(`${place(advice, paint)}  ${printable(advice.class)}`),
    indent(indent(oneLine(advice.message))),
    ...(advice.groups ?? []).map((group) => indent(indent(paint('dim', `* ${printable(adviceGroupText(group))}`)))),
  ];
  return [
    paint('bold', `Advice: ${ADVICE_TITLES[kind]} (${items.length})`),
    ...shortened(items, LONG_LIST, describe, paint),
  ];
}

function earlyVerdictBlocks(result: MigrationResult, paint: Paint): Block[] {
  return earlyVerdictLists(result).map(({ title, items }) =>
    titled(
      paint('bold', `${title} (${items.length})`),
      shortened(items, LONG_LIST, (each) => [indent(`${place(each, paint)}  ${oneLine(each.text)}`)], paint),
    ),
  );
}

function costBlock({ bases }: MigrationResult, paint: Paint): Block {
  const lines = shortened(
    bases,
    LONG_LIST,
    (base) => [indent(`${place(base, paint)}  ${printable(base.class)}`), indent(indent(baseCostText(base)))],
    paint,
  );
  return titled(paint('bold', `${COST_TITLE} (${bases.length})`), lines);
}

function checkBlocks(result: CheckResult, paint: Paint): { details: Block[]; tally: Block } {
  const groups = ruleGroups(result);
  return {
    details: [...repairBlocks(result, paint), ...groups.map((group) => ruleBlock(result, group, paint))],
    tally: tallyLines(groups.map((group) => [group.findings.length, group.ruleId, severityLabel(group, paint)])),
  };
}

function repairBlocks({ repairs }: CheckResult, paint: Paint): Block[] {
  if (!repairs) return [];
  const { written, files, findings } = repairs;
  const lines = findings.map((finding) => indent(`${place(finding, paint)}  ${oneLine(finding.repair)}`));
  return [
    written ? changedFilesBlock(repairs, paint) : files.flatMap((file) => diffLines(file, paint)),
    titled(paint('green', repairsTitle(repairs)), lines),
  ];
}

/** Never shortened: the log of a failed CI job has to hold every finding. */
function ruleBlock(result: CheckResult, group: RuleGroup, paint: Paint): Block {
  return [
    `${severityLabel(group, paint)} ${paint('bold', `${group.ruleId} (${group.findings.length})`)}`,
    ...byTangle(result, group.findings).flatMap((finding) => [
      indent(`${place(finding, paint)}  ${oneLine(finding.message)}`),
      ...finding.others.map((other) => indent(indent(`${printable(alsoText(other))} ${place(other, paint)}`))),
      ...(finding.tangle ? tangleLines(finding.tangle, paint).map(indent).map(indent) : []),
      ...splitLines(finding.split, 1).flatMap(splitText),
    ]),
  ];
}

function tangleLines(tangle: Tangle, paint: Paint): string[] {
  const cuts = shownCuts(tangle).flatMap((cut) => [
    `${place(cut, paint)}  ${oneLine(cut.text)}`,
    ...(cut.command ? [indent(paint('green', printable(cut.command)))] : []),
  ]);
  return [paint('bold', oneLine(tangleTitle(tangle))), ...[...cuts, ...moreCuts(tangle)].map(indent)];
}

function splitText({ text, command }: SplitLine): string[] {
  return [indent(indent(oneLine(command ? `${text} ${command}` : text)))];
}

function severityLabel({ severity }: RuleGroup, paint: Paint): string {
  return paint(severity === 2 ? 'red' : 'yellow', severityName(severity));
}

function errorBlock({ errors }: RunResult, paint: Paint): Block {
  const lines = errors.map((error) => indent(`${place(error, paint)}  ${oneLine(error.message)}`));
  return titled(paint('red', 'Could not be read, and left alone'), lines);
}

function tallyLines(rows: [amount: number, name: string, note: string][]): Block {
  const amountWidth = Math.max(...rows.map(([amount]) => String(amount).length));
  const nameWidth = Math.max(...rows.map(([, name]) => name.length));
  return rows.map(([amount, name, note]) =>
    indent(`${String(amount).padStart(amountWidth)}  ${name.padEnd(nameWidth)}  ${note}`),
  );
}

function shortened<Item>(items: Item[], limit: number, describe: (item: Item) => string[], paint: Paint): string[] {
  const lines = items.slice(0, limit).flatMap(describe);
  if (items.length <= limit) return lines;
  return [...lines, indent(paint('dim', `... and ${items.length - limit} more; --format html or json lists all.`))];
}

function place(at: Parameters<typeof placeText>[0], paint: Paint): string {
  return paint('cyan', printable(placeText(at)));
}

function titled(title: string, lines: string[]): Block {
  return lines.length > 0 ? [title, ...lines] : [];
}

function indent(line: string): string {
  return `  ${line}`;
}
