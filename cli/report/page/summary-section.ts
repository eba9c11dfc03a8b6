import type { PageData, Status } from '../page-types';
import { button, type Child, html, number } from './dom';
import { showRows } from './links';
import { type Column, List } from './list';
import { countWith, STATUS_NAMES, statusesOf } from './statuses';
import { prose } from './text';

/** One line of a card. `amounts` has an entry for each of the card's columns. */
interface Line {
  title: string;
  help?: string;
  filter: Parameters<typeof showRows>[0];
  amounts: [Status, number][];
}

const LINES_SHOWN = 6;
const CAUSES_SHOWN = 3;

export function summarySection(data: PageData): HTMLElement {
  const tiles = statusesOf(data).map((status) =>
    button(
      { class: `tile ${status}` },
      () => showRows({ status }),
      `${STATUS_NAMES[status]} `,
      html('b', {}, number(countWith(data.rows, status))),
    ),
  );
  return html(
    'section',
    { id: 'summary' },
    html('h1', {}, data.headline),
    ...data.notices.map((notice) => html('p', { class: 'notice' }, ...prose(notice))),
    html('ul', { class: 'steps' }, ...data.nextSteps.map((step) => html('li', {}, ...prose(step)))),
    html('div', { class: 'totals' }, ...tiles),
    html('div', { class: 'breakdowns' }, groupCard(data), packageCard(data), causeCard(data)),
  );
}

function groupCard({ groups, rows, groupNoun }: PageData): Child {
  const lines = groups.map(({ code, title, help, status }): Line => ({
    title,
    help,
    filter: { group: code },
    amounts: [[status, rows.filter(({ group }) => group === code).length]],
  }));
  return card('groups', `By ${groupNoun}`, ['Count'], lines);
}

function causeCard({ causes }: PageData): Child {
  const lines = causes.map(({ place, help, members }): Line => ({
    title: place,
    help,
    filter: { status: 'kept', q: place },
    amounts: [['kept', members]],
  }));
  return card('causes', 'By blocking line', ['Kept'], lines);
}

function packageCard({ packages, rows, measures }: PageData): Child {
  const lines = packages.map((name): Line => {
    const own = rows.filter((row) => row.packages.includes(name));
    const amounts = measures.map((status): [Status, number] => [status, countWith(own, status)]);
    return { title: name, filter: { package: name }, amounts };
  });
  lines.sort((a, b) => totalOf(b) - totalOf(a));
  const columns = measures.map((status) => STATUS_NAMES[status]);
  return card('packages', 'By package', columns, lines);
}

function totalOf({ amounts }: Line): number {
  return amounts.reduce((sum, [, amount]) => sum + amount, 0);
}

function card(id: string, heading: string, amountTitles: string[], lines: Line[]): Child {
  if (lines.length === 0) return false;
  const columns: Column<Line>[] = [
    {
      title: heading,
      kind: 'name',
      value: ({ title }) => title,
      cell: ({ title, help = '', filter }) => [
        button({ class: 'link' }, () => showRows(filter), title),
        html('small', {}, ...prose(help)),
      ],
    },
    ...amountTitles.map((title, index): Column<Line> => ({
      title,
      kind: 'amount',
      value: ({ amounts }) => amounts[index][1],
    })),
  ];
  // Each status has its own scale, or a thousand pieces of advice would flatten the bars of the kept members.
  const barOf = ({ amounts }: Line): HTMLElement =>
    bar(amounts, Math.max(...lines.filter((line) => line.amounts[0][0] === amounts[0][0]).map(totalOf)));
  return new List(
    { id, at: 'summary', columns, pageSize: id === 'causes' ? CAUSES_SHOWN : LINES_SHOWN, bar: barOf },
    lines,
  ).element;
}

function bar(parts: [Status, number][], fullLength: number): HTMLElement {
  const segments = parts
    .filter(([, amount]) => amount > 0)
    .map(([status, amount]) => {
      const segment = html('span', { class: status });
      segment.style.width = `${(100 * amount) / fullLength}%`;
      return segment;
    });
  return html('td', { class: 'bar', 'aria-hidden': 'true' }, html('div', {}, ...segments));
}
