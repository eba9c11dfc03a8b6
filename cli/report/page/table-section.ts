import type { PageData, Row } from '../page-types';
import { go, param, watch } from './address';
import { button, type Child, count, html, number } from './dom';
import { classButton, showRows } from './links';
import { type Column, List } from './list';
import { listingView } from './listing';
import { badge, STATUS_NAMES, statusesOf } from './statuses';
import { noteList, prose } from './text';

const PAGE_SIZE = 100;

const COLUMNS: Column<Row>[] = [
  { title: 'Status', kind: 'status', value: ({ status }) => status, cell: ({ status }) => [badge(status)] },
  {
    title: 'Where',
    kind: 'name',
    value: ({ subject, place }) => `${subject} ${place}`,
    cell: ({ subject, place }, opener) => [opener(subject), html('small', { class: 'place' }, place)],
  },
  {
    title: 'What',
    value: ({ group = '', message }) => `${group} ${message}`,
    cell: ({ group, message }) => [
      group !== undefined && html('code', { class: 'group' }, group),
      ' ',
      ...prose(message),
    ],
  },
];

export function tableSection(data: PageData): HTMLElement {
  const controls = filterControls(data);
  const tally = html('span', { class: 'tally', role: 'status' });
  const opens = {
    key: ({ status, group, subject, place }: Row) => `${group ?? status} ${subject} ${place}`,
    details: (row: Row) => detailsOf(row, data),
  };
  const list = new List({ id: 'rows', at: 'details', columns: COLUMNS, pageSize: PAGE_SIZE, opens }, []);
  watch(Object.keys(controls), () => {
    for (const [key, control] of Object.entries(controls)) if (control.value !== param(key)) control.value = param(key);
    const matches = matching(data.rows);
    tally.textContent = `${number(matches.length)} of ${count(data.rows.length, 'row')}`;
    list.show(matches);
  });
  for (const [key, control] of Object.entries(controls)) {
    control.addEventListener('input', () => {
      const amends = key === 'q' && param(key) !== '' && control.value !== '';
      go({ [key]: control.value, 'rows.open': '', at: 'details' }, { amends });
    });
  }
  const toolbar = html(
    'div',
    { class: 'toolbar' },
    html('h2', {}, 'Details'),
    ...Object.values(controls),
    button({}, () => showRows({}), 'Clear'),
    tally,
  );
  return html('section', { id: 'details' }, toolbar, list.element);
}

/** By their keys in the address. */
function filterControls(data: PageData): Record<string, HTMLInputElement | HTMLSelectElement> {
  const statuses = statusesOf(data).map((status) => [status, STATUS_NAMES[status]]);
  const groups = data.groups.map(({ code, title }) => [code, title]);
  const packages = data.packages.map((name) => [name, name]);
  return {
    q: html('input', { type: 'search', placeholder: 'Search (press /)', 'aria-label': 'Search' }),
    status: choice('status', statuses),
    group: choice(data.groupNoun, groups),
    package: choice('package', packages),
  };
}

function choice(noun: string, options: string[][]): HTMLSelectElement {
  const items = [['', `Any ${noun}`], ...options].map(([value, label]) => html('option', { value }, label));
  return html('select', { 'aria-label': `Filter by ${noun}` }, ...items);
}

/** A row about what was searched for comes before those that only mention it. */
function matching(rows: Row[]): Row[] {
  const [query, status, group, packageName] = ['q', 'status', 'group', 'package'].map(param);
  const words = query.toLowerCase().split(/\s+/);
  const holdsWords = (...parts: (string | undefined)[]): boolean => {
    const text = parts.join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  };
  const matches = rows.filter(
    (row) =>
      (!status || row.status === status) &&
      (!group || row.group === group) &&
      (!packageName || row.packages.includes(packageName)) &&
      holdsWords(row.subject, row.place, row.group, row.message, ...row.packages, ...row.notes.map(({ text }) => text)),
  );
  return [...new Set([...matches.filter(({ subject }) => holdsWords(subject)), ...matches])];
}

function detailsOf(row: Row, data: PageData): Child[] {
  const group = data.groups.find(({ code }) => code === row.group);
  return [
    !!group?.help && html('p', {}, html('b', {}, `${group.title}. `), ...prose(group.help)),
    noteList(row.notes),
    ...row.code.map((code) => listingView(data.listings[code.listing], code)),
    classButton(data.graph, row.classIndex),
  ];
}
