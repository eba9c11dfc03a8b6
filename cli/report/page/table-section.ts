import type { PageData, Row } from '../page-types';
import { button, count, html, number } from './dom';
import { listingView, revealMarkedLine } from './listing';
import { badge, STATUS_NAMES, statusesOf } from './statuses';

/** An empty string lets every row through. */
export interface Filter {
  query: string;
  status: string;
  group: string;
  package: string;
}

interface TableSection {
  element: HTMLElement;
  /** Replaces the filter and takes the reader to the table. */
  showOnly: (filter: Partial<Filter>) => void;
  focusSearch: () => void;
}

const PAGE_SIZE = 100;

export function tableSection(data: PageData, showClass: (classIndex: number) => void): TableSection {
  const controls = filterControls(data);
  const body = html('tbody');
  const tally = html('span', { class: 'tally', role: 'status' });
  let matches: Row[] = [];
  let shown = 0;

  const appendPage = (): HTMLElement[] => {
    const lines = matches.slice(shown, shown + PAGE_SIZE).map((row) => rowView(row, data, showClass));
    body.append(...lines);
    shown += lines.length;
    more.hidden = shown >= matches.length;
    more.textContent = `Show more (${number(matches.length - shown)} left)`;
    return lines;
  };
  const more = button({ class: 'more' }, () => appendPage()[0]?.querySelector('button')?.focus());
  const refresh = (): void => {
    const { query, status, group, package: packageName } = controls;
    matches = matching(data.rows, {
      query: query.value,
      status: status.value,
      group: group.value,
      package: packageName.value,
    });
    tally.textContent = `${number(matches.length)} of ${count(data.rows.length, 'row')}`;
    shown = 0;
    body.replaceChildren();
    appendPage();
    if (matches.length === 0)
      body.append(html('tr', {}, html('td', { colspan: 3, class: 'empty' }, 'Nothing to show.')));
  };
  const showOnly = (filter: Partial<Filter>): void => {
    for (const [name, control] of Object.entries(controls)) control.value = filter[name as keyof Filter] ?? '';
    refresh();
    controls.query.focus({ preventScroll: true });
    element.scrollIntoView();
  };

  const clear = button({}, () => showOnly({}), 'Clear');
  const toolbar = html(
    'div',
    { class: 'toolbar' },
    html('h2', {}, 'Details'),
    ...Object.values(controls),
    clear,
    tally,
  );
  toolbar.addEventListener('input', refresh);
  const headings = ['Status', 'Where', 'What'].map((heading) => html('th', { scope: 'col' }, heading));
  const table = html('table', { class: 'rows' }, html('thead', {}, html('tr', {}, ...headings)), body);
  const element = html('section', { id: 'details' }, toolbar, html('div', { class: 'card' }, table), more);
  refresh();
  return { element, showOnly, focusSearch: () => controls.query.focus() };
}

function filterControls(data: PageData): Record<keyof Filter, HTMLInputElement | HTMLSelectElement> {
  const statuses = statusesOf(data).map((status) => [status, STATUS_NAMES[status]]);
  const groups = data.groups.map(({ code, title }) => [code, title]);
  const packages = [...new Set(data.rows.map((row) => row.package))].sort().map((name) => [name, name]);
  return {
    query: html('input', { type: 'search', placeholder: 'Search (press /)', 'aria-label': 'Search' }),
    status: choice('status', statuses),
    group: choice(data.groupNoun, groups),
    package: choice('package', packages),
  };
}

function choice(noun: string, options: string[][]): HTMLSelectElement {
  const items = [['', `Any ${noun}`], ...options].map(([value, label]) => html('option', { value }, label));
  return html('select', { 'aria-label': `Filter by ${noun}` }, ...items);
}

function matching(rows: Row[], filter: Filter): Row[] {
  const words = filter.query.toLowerCase().split(/\s+/);
  return rows.filter((row) => {
    if ((['status', 'group', 'package'] as const).some((key) => filter[key] && row[key] !== filter[key])) return false;
    const text = [row.subject, row.place, row.group, row.message, ...row.notes].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

function rowView(row: Row, data: PageData, showClass: (classIndex: number) => void): HTMLElement {
  let details: HTMLElement | undefined;
  const toggle = (): void => {
    details ??= detailsView(row, data, showClass);
    const opening = !details.isConnected;
    opener.setAttribute('aria-expanded', String(opening));
    if (opening) {
      line.after(details);
      revealMarkedLine(details);
    } else details.remove();
  };
  const opener = button({ class: 'link opener', 'aria-expanded': 'false' }, toggle, row.subject);
  const line = html(
    'tr',
    { class: 'row' },
    html('td', {}, badge(row.status)),
    html('th', { scope: 'row' }, opener, html('small', { class: 'place' }, row.place)),
    html('td', {}, row.group !== undefined && html('code', { class: 'group' }, row.group), ' ', row.message),
  );
  return line;
}

function detailsView(row: Row, data: PageData, showClass: (classIndex: number) => void): HTMLElement {
  const group = data.groups.find(({ code }) => code === row.group);
  const { classIndex, listing } = row;
  const cell = html(
    'td',
    { colspan: 3 },
    !!group?.help && html('p', {}, html('b', {}, `${group.title}. `), group.help),
    row.notes.length > 0 && html('ul', {}, ...row.notes.map((note) => html('li', {}, note))),
    listing !== undefined && listingView(data.listings[listing], row.markedLine),
    classIndex !== undefined && button({}, () => showClass(classIndex), 'Show in the graph'),
  );
  return html('tr', { class: 'row-details' }, cell);
}
