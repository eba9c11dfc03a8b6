import type { PageData, Status } from '../page-types';
import { button, type Child, html, number } from './dom';
import { countWith, STATUS_NAMES, statusesOf } from './statuses';
import type { Filter } from './table-section';

type ShowOnly = (filter: Partial<Filter>) => void;

export function summarySection(data: PageData, showOnly: ShowOnly): HTMLElement {
  const tiles = statusesOf(data).map((status) =>
    button(
      { class: `tile ${status}` },
      () => showOnly({ status }),
      `${STATUS_NAMES[status]} `,
      html('b', {}, number(countWith(data.rows, status))),
    ),
  );
  return html(
    'section',
    { id: 'summary' },
    html('h1', {}, data.headline),
    ...data.notices.map((notice) => html('p', { class: 'notice' }, notice)),
    html('ul', { class: 'steps' }, ...data.nextSteps.map((step) => html('li', {}, step))),
    html('div', { class: 'tiles' }, ...tiles),
    html(
      'div',
      { class: 'breakdowns' },
      groupCard(data, showOnly),
      causeCard(data, showOnly),
      packageCard(data, showOnly),
    ),
  );
}

function groupCard({ groups, rows, groupNoun }: PageData, showOnly: ShowOnly): Child {
  const sizes = groups.map(({ code }) => rows.filter(({ group }) => group === code).length);
  const lines = groups.map(({ code, title, help, status }, index) =>
    html(
      'tr',
      {},
      html(
        'th',
        { scope: 'row' },
        button({ class: 'link' }, () => showOnly({ group: code }), title),
        html('small', {}, help),
      ),
      html('td', { class: 'amount' }, number(sizes[index])),
      bar([[status, sizes[index]]], Math.max(...sizes)),
    ),
  );
  return card(`By ${groupNoun}`, ['Count'], lines);
}

function causeCard({ causes }: PageData, showOnly: ShowOnly): Child {
  const lines = causes.map(({ place, help, members }) =>
    html(
      'tr',
      {},
      html(
        'th',
        { scope: 'row' },
        button({ class: 'link' }, () => showOnly({ status: 'kept', query: place }), place),
        html('small', {}, help),
      ),
      html('td', { class: 'amount' }, number(members)),
      bar([['kept', members]], causes[0].members),
    ),
  );
  return card('By blocking line', ['Kept'], lines);
}

function packageCard({ rows, measures }: PageData, showOnly: ShowOnly): Child {
  const packages = [...new Set(rows.map((row) => row.package))]
    .map((name) => {
      const own = rows.filter((row) => row.package === name);
      const parts = measures.map((status): [Status, number] => [status, countWith(own, status)]);
      return { name, parts, total: parts[0][1] + parts[1][1] };
    })
    .sort((a, b) => b.total - a.total);
  const lines = packages.map(({ name, parts }) =>
    html(
      'tr',
      {},
      html(
        'th',
        { scope: 'row' },
        button({ class: 'link' }, () => showOnly({ package: name }), name),
      ),
      ...parts.map(([, amount]) => html('td', { class: 'amount' }, number(amount))),
      bar(parts, packages[0].total),
    ),
  );
  const columns = measures.map((status) => STATUS_NAMES[status]);
  return card('By package', columns, lines);
}

function card(title: string, columns: string[], lines: HTMLElement[]): Child {
  const headings = html(
    'tr',
    {},
    html('th', { scope: 'col' }, html('h2', {}, title)),
    ...columns.map((column) => html('th', { scope: 'col', class: 'amount' }, column)),
    html('td'),
  );
  const table = html('table', {}, html('thead', {}, headings), html('tbody', {}, ...lines));
  return lines.length > 0 && html('div', { class: 'card' }, table);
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
