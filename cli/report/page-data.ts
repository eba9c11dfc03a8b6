import type { MemberVerdict } from '../../codemods/verdicts/results';
import { groupBy } from '../../wiring/util/collections';
import type { CheckResult, LintMessage, MigrationResult, RunResult } from '../results';
import { causeTitle, keptMessage } from './causes';
import { baseCostText, COST_TITLE, costLead } from './cost';
import { withCurrentLines } from './current-lines';
import { hunksOf } from './diff';
import { oneLine } from './escape';
import { packageFinder } from './packages';
import { pageGraph } from './page-graph';
import type { Graph, Group, Listing, PageData, Row } from './page-types';
import {
  ADVICE_TITLES,
  adviceGroupText,
  alsoText,
  blockingLines,
  headline,
  keptGroups,
  nextSteps,
  placeText,
  ruleGroups,
  severityName,
  shortRuleName,
} from './summary';

type BareRow = Omit<Row, 'package'>;
type Content = Pick<PageData, 'measures' | 'groupNoun' | 'groups' | 'causes' | 'listings'> & { rows: BareRow[] };

const MAX_CAUSES = 10;
const EXCERPT_CONTEXT = 3;
const MAX_LINE_LENGTH = 400;

export function pageData(result: RunResult): PageData {
  const { graph, indexById } = pageGraph(result);
  const content =
    result.command === 'migrate' ? migrationContent(result, graph, indexById) : checkContent(result, graph);
  const unreadable = result.errors.map((error): BareRow => ({
    status: 'unreadable',
    file: error.file,
    place: placeText(error),
    subject: baseName(error.file),
    message: error.message,
    notes: ['The file was left alone.'],
  }));
  const packageOf = packageFinder(result);
  return {
    ...content,
    headline: headline(result),
    notices: [...costLead(result), ...result.notices].map(oneLine),
    nextSteps: nextSteps(withCurrentLines(result)),
    rows: [...unreadable, ...content.rows].map((row) => ({
      ...row,
      message: oneLine(row.message),
      package: packageOf(row.file),
    })),
    graph,
  };
}

function migrationContent(result: MigrationResult, graph: Graph, indexById: Map<string, number>): Content {
  const current = withCurrentLines(result);
  const listingByFile = new Map(result.files.map(({ file }, index) => [file, index]));
  const linesBefore = new Map(result.members.map(({ id, line }) => [id, line]));
  const memberRow = (member: MemberVerdict): BareRow => ({
    status: member.status,
    group: member.reason,
    file: member.file,
    place: placeText(member),
    subject: `${member.class}.${member.member}`,
    message: keptMessage(member) ?? (member.status === 'converted' ? `From a ${member.kind} to the constructor.` : ''),
    notes: [
      ...(member.cause ? [`See ${placeText(member.cause)}`] : []),
      ...(member.assumed ?? []).map(
        ({ message, cause }) => `Assumed safe: ${message}${cause ? ` See ${placeText(cause)}` : ''}`,
      ),
    ],
    listing: member.status === 'converted' ? listingByFile.get(member.file) : undefined,
    markedLine: linesBefore.get(member.id),
    classIndex: indexById.get(member.classId),
  });
  const adviceRows = current.advice.map((advice): BareRow => {
    const classIndex = graph.classes.findIndex(({ file, name }) => file === advice.file && name === advice.class);
    return {
      status: 'advice',
      group: advice.kind,
      file: advice.file,
      place: placeText(advice),
      subject: advice.class,
      message: advice.message,
      notes: (advice.groups ?? []).map(adviceGroupText),
      listing: listingByFile.get(advice.file),
      classIndex: classIndex < 0 ? undefined : classIndex,
    };
  });
  const baseRows = current.bases.map((base): BareRow => ({
    status: 'advice',
    group: 'base-cost',
    file: base.file,
    place: placeText(base),
    subject: base.class,
    message: baseCostText(base),
    notes: [],
    listing: listingByFile.get(base.file),
  }));
  const kept = keptGroups(current);
  const converted = current.members.filter(({ status }) => status === 'converted');
  const adviceKinds = new Set(result.advice.map(({ kind }) => kind));
  return {
    measures: ['converted', 'kept'],
    groupNoun: 'reason',
    causes: blockingLines(current)
      .slice(0, MAX_CAUSES)
      .map((cause) => ({
        place: placeText(cause),
        help: oneLine(`${causeTitle(cause)} ${keptMessage(cause.members[0]) ?? ''}`),
        members: cause.members.length,
      })),
    groups: [
      ...kept.map(({ reason, title, next }): Group => ({ code: reason, title, help: next, status: 'kept' })),
      ...(baseRows.length > 0 ? [{ code: 'base-cost', title: COST_TITLE, help: '', status: 'advice' } as const] : []),
      ...[...adviceKinds].map((code): Group => ({ code, title: ADVICE_TITLES[code], help: '', status: 'advice' })),
    ],
    rows: [
      ...kept.flatMap(({ members }) => members.map(memberRow)),
      ...baseRows,
      ...adviceRows,
      ...converted.map(memberRow),
      ...otherEditRows(result, converted),
    ],
    listings: result.files.map((change) => ({
      kind: 'diff',
      hunks: hunksOf(change).map(({ oldStart, newStart, lines }) => ({ oldStart, newStart, lines: lines.map(shown) })),
    })),
  };
}

/** A file can change without a member of its own moving, and its diff needs a row too. */
function otherEditRows({ files }: MigrationResult, converted: MemberVerdict[]): BareRow[] {
  const covered = new Set(converted.map(({ file }) => file));
  const message = 'A subclass or caller follows a move, or a member becomes readonly.';
  return [...files.entries()]
    .filter(([, { file }]) => !covered.has(file))
    .map(([listing, { file, created }]) => ({
      status: 'edited',
      file,
      place: file,
      subject: baseName(file),
      message: created ? 'A new file.' : message,
      notes: [],
      listing,
    }));
}

function checkContent(result: CheckResult, graph: Graph): Content {
  const groups = ruleGroups(result);
  const linesByFile = new Map(
    result.files
      .filter(({ messages }) => messages.length > 0)
      .map(({ file, text }) => [file, text.split(/\r\n|[\r\n\u2028\u2029]/)]),
  );
  const classesByFile = groupBy([...graph.classes.keys()], (index) => graph.classes[index].file);
  const findings = groups.flatMap((group) => group.findings);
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
    rows: findings.map((finding, listing): BareRow => {
      // A finding does not say which class it is in, so only a file's sole class is a safe guess.
      const classes = classesByFile.get(finding.file) ?? [];
      return {
        status: severityName(finding.severity),
        group: shortRuleName(finding.ruleId),
        file: finding.file,
        place: placeText(finding),
        subject: baseName(finding.file),
        message: finding.message,
        notes: [
          ...finding.others.map((other) => `${alsoText(other)} ${placeText(other)}`),
          ...(finding.suggestions ?? []).map(({ desc }) => `Suggestion: ${desc}`),
        ],
        listing,
        markedLine: finding.line,
        classIndex: classes.length === 1 ? classes[0] : undefined,
      };
    }),
    listings: findings.map((finding) => excerpt(linesByFile.get(finding.file) ?? [], finding)),
  };
}

function excerpt(fileLines: string[], { line }: LintMessage): Listing {
  const start = Math.max(1, line - EXCERPT_CONTEXT);
  const lines = fileLines.slice(start - 1, line + EXCERPT_CONTEXT).map((text) => shown(` ${text}`));
  return { kind: 'excerpt', hunks: [{ oldStart: start, newStart: start, lines }] };
}

/** Generated code can have one huge line, which every excerpt would repeat. */
function shown(line: string): string {
  return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line.replace(/\r$/, '');
}

function baseName(file: string): string {
  return file.slice(file.lastIndexOf('/') + 1);
}
