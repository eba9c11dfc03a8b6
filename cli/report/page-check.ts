// The rows of a check's page.
import type { ClassSplit } from '../../rules/rule';
import type { CheckResult } from '../results';
import { type BareRow, type BareSplit, baseName, type Content, type Context } from './page-content';
import { splitLines } from './splits';
import { type Finding, placeText, ruleGroups, severityName, shortRuleName } from './summary';

export function checkContent(result: CheckResult, context: Context): Content {
  const groups = ruleGroups(result);
  const splits: BareSplit[] = [];
  const rows = groups
    .flatMap(({ findings }) => findings)
    .map((finding) => {
      const row = findingRow(finding, context);
      const { split } = finding;
      if (!split) return row;
      splits.push(splitOf(row, split));
      return { ...row, notes: [...splitLines(split), ...row.notes] };
    });
  return {
    measures: ['error', 'warning'],
    groupNoun: 'rule',
    causes: [],
    groups: groups.map(({ ruleId, description, severity }) => ({
      code: shortRuleName(ruleId),
      title: shortRuleName(ruleId),
      help: description,
      status: severityName(severity),
    })),
    rows: [...repairRows(result, context), ...rows],
    splits,
  };
}

function findingRow(finding: Finding, { code }: Context): BareRow {
  const owner = code.classAt(finding);
  const also = finding.others.map((other) => {
    const name = code.classAt(other)?.name;
    return `Also ${name ? `in ${name} ` : ''}at ${placeText(other)}`;
  });
  return {
    status: severityName(finding.severity),
    group: shortRuleName(finding.ruleId),
    file: finding.file,
    otherFiles: finding.others.map(({ file }) => file),
    place: placeText(finding),
    subject: owner?.name ?? baseName(finding.file),
    message: finding.message,
    notes: [...also, ...(finding.suggestions ?? []).map(({ desc }) => `Suggestion: ${desc}`)].map((text) => ({ text })),
    code: code.excerpt(finding),
    owner,
  };
}

function splitOf({ subject: name, file, place, owner }: BareRow, split: ClassSplit): BareSplit {
  const { dependencies, proposals } = split;
  const best = proposals.at(0);
  const others = proposals.length > 1 ? ` It is the first of ${proposals.length} proposals.` : '';
  const summary = best
    ? `${best.into} would take over ${best.loses.join(', ')}.${others}`
    : 'No clean split was found.';
  return { name, file, place, owner, dependencies, loses: best?.loses.length ?? 0, summary, notes: splitLines(split) };
}

/** A repair is often made in another file than its finding, such as the module's, so each changed file has a row. */
function repairRows({ repairs }: CheckResult, { code }: Context): BareRow[] {
  const repaired = (repairs?.findings ?? []).map((finding): BareRow => ({
    status: 'repaired',
    file: finding.file,
    place: placeText(finding),
    subject: baseName(finding.file),
    message: finding.repair,
    notes: [{ text: finding.message }],
    code: code.diff(finding.file, finding.line),
  }));
  const edited = (repairs?.files ?? []).map(({ file }): BareRow => ({
    status: 'edited',
    file,
    place: file,
    subject: baseName(file),
    message: 'A repair changes this file.',
    notes: [],
    code: code.diff(file),
  }));
  return [...repaired, ...edited];
}
