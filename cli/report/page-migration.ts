// The rows of a migration's page.
import type { EarlyVerdict, Place } from '../../codemods/verdicts/results';
import type { MigrationResult } from '../results';
import { causeTitle, keptMessage } from './causes';
import { baseCostText, COST_TITLE } from './cost';
import { withCurrentLines } from './current-lines';
import { oneLine } from './escape';
import { extractionLines } from './extraction';
import { type BareRow, type BareSplit, baseName, type Content, type Context } from './page-content';
import type { Group, Status } from './page-types';
import { ADVICE_TITLES, adviceGroupText, blockingLines, keptGroups, placeText } from './summary';

const MAX_CAUSES = 10;

const OTHER_GROUPS: Group[] = [
  { code: 'extraction', title: 'Extraction', help: '', status: 'extracted' },
  { code: 'unused', title: 'Unused dependencies', help: '', status: 'removed' },
  { code: 'push-down', title: 'Members that only subclasses read', help: '', status: 'moved' },
  { code: 'base-cost', title: COST_TITLE, help: '', status: 'advice' },
  ...Object.entries(ADVICE_TITLES).map(([code, title]): Group => ({ code, title, help: '', status: 'advice' })),
];

export function migrationContent(result: MigrationResult, context: Context): Content {
  const { code, graph } = context;
  // Classes and diffs go by the lines before the run. What is left to do is shown at its line now.
  const current = withCurrentLines(result);
  const members = current.members.map((member, index): BareRow => {
    const { status, reason, kind } = member;
    const row = verdictRow(result.members[index], member, status, context);
    if (status === 'kept') graph.marked(row.file, row.owner)?.keptMembers.push(member.member);
    return {
      ...row,
      group: reason,
      message: keptMessage(member) ?? (reason ? '' : `From a ${kind} to the constructor.`),
    };
  });
  const bases = current.bases.map((base, index): BareRow => ({
    ...adviceRow(result.bases[index], base, context),
    group: 'base-cost',
    message: baseCostText(base),
  }));
  const advice = current.advice.map((each, index): BareRow => ({
    ...adviceRow(result.advice[index], each, context),
    group: each.kind,
    message: each.message,
    notes: (each.groups ?? []).map((group) => ({ text: adviceGroupText(group) })),
  }));
  const splits = advice
    .filter(({ group }) => group === 'split-class')
    .map(({ subject: name, file, place, owner, message: summary, notes }): BareSplit => {
      const dependencies = graph.marked(file, owner)?.dependencies ?? 0;
      return { name, file, place, owner, dependencies, loses: 0, summary, notes };
    });
  const kept = keptGroups(current);
  const transformed = [...extractionRows(result, context), ...earlyRows(result, current, context)];
  const converted = members.filter(({ status }) => status === 'converted');
  const rows = [
    ...transformed,
    ...kept.flatMap(({ reason }) => members.filter(({ group }) => group === reason)),
    ...bases,
    ...advice,
    ...converted,
    ...otherEditRows(result, [...transformed.filter(({ status }) => status !== 'stays'), ...converted], code),
  ];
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
      ...OTHER_GROUPS.filter((group) => rows.some((row) => row.group === group.code)),
    ],
    rows,
    splits,
  };
}

/** A member that changes opens on its diff. One that does not opens on its code, and on what stands in the way. */
function verdictRow(before: EarlyVerdict, now: EarlyVerdict, status: Status, { code }: Context): BareRow {
  const { file, cause, assumed = [] } = now;
  const see = (place: Place | undefined): string[] => (place ? [`See ${placeText(place)}`] : []);
  const doubts = assumed.map((doubt) => [`Assumed safe: ${doubt.message}`, ...see(doubt.cause)].join(' '));
  const isLeft = status === 'kept' || status === 'stays';
  return {
    status,
    file,
    place: placeText(now),
    subject: `${now.class}.${now.member}`,
    message: keptMessage(now) ?? '',
    notes: [...see(cause), ...doubts].map((text) => ({ text })),
    code: isLeft
      ? [...code.excerpt(now), ...(cause ? code.excerpt(cause, 'In the way: ') : [])]
      : code.diff(file, before.line),
    owner: code.classOf(before),
  };
}

function earlyRows(result: MigrationResult, current: MigrationResult, context: Context): BareRow[] {
  const rowsOf = (list: 'unused' | 'pushDowns', group: string): BareRow[] =>
    (current[list] ?? []).map((now, index) => ({
      ...verdictRow(result[list]![index], now, now.status === 'kept' ? 'stays' : now.status, context),
      group,
      message: keptMessage(now) ?? ('to' in now ? `Moves to ${now.to.join(', ')}.` : 'Nothing reads it.'),
    }));
  return [...rowsOf('unused', 'unused'), ...rowsOf('pushDowns', 'push-down')];
}

function extractionRows({ extraction }: MigrationResult, context: Context): BareRow[] {
  if (!extraction) return [];
  const { status, createdFile } = extraction;
  const [message, ...notes] = extractionLines(extraction);
  const row = adviceRow(extraction, extraction, context);
  const cause = extraction.cause ? context.code.excerpt(extraction.cause, 'In the way: ') : [];
  return [
    {
      ...row,
      status: status === 'kept' ? 'stays' : status,
      group: 'extraction',
      message,
      notes: notes.map((text) => ({ text })),
      code: [...row.code, ...cause, ...(createdFile ? context.code.diff(createdFile) : [])],
    },
  ];
}

/** It opens on the first change in its class. A place outside the class is a call of it, as in a test. */
function adviceRow(before: Place & { class: string }, now: Place, { code }: Context): BareRow {
  const { file } = before;
  const owner = code.classOf(before);
  const changedAt = owner ? code.changedClasses(file).get(owner) : before.line;
  const diff = changedAt === undefined ? [] : code.diff(file, changedAt);
  return {
    status: 'advice',
    file,
    place: placeText(now),
    subject: before.class,
    message: '',
    notes: [],
    code: diff.length > 0 ? diff : code.excerpt(now),
    owner,
  };
}

/** A class or a file can change without a member of its own moving, and its diff needs a row too. */
function otherEditRows({ files }: MigrationResult, changes: BareRow[], code: Context['code']): BareRow[] {
  const covered = new Set(changes.flatMap(({ file, owner }) => [file, owner]));
  return files.flatMap(({ file, created }): BareRow[] => {
    const common = { status: 'edited', file, notes: [] } satisfies Partial<BareRow>;
    const classes = [...code.changedClasses(file)];
    if (classes.length === 0 && !covered.has(file)) {
      const message = created ? 'A new file.' : 'Its code follows a change in another file.';
      return [{ ...common, place: file, subject: baseName(file), message, code: code.diff(file) }];
    }
    return classes
      .filter(([owner]) => !covered.has(owner))
      .map(([owner, line]) => ({
        ...common,
        place: placeText({ file, line: owner.line }),
        subject: owner.name,
        message: 'It follows a change in another class, or a member becomes readonly.',
        code: code.diff(file, line),
        owner,
      }));
  });
}
