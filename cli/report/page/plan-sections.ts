// The work that the report proposes: tangles with their cuts, and the ranking of classes to split.
import type { Cut, Graph, PageData, Split, Tangle } from '../page-types';
import { cycleAround, cycleText } from './cycles';
import { type Child, count, html, number } from './dom';
import { classButton, graphButton } from './links';
import { type Column, List } from './list';
import { noteList, noteView, prose } from './text';

const PAGE_SIZE = 5;
const NAMES_SHOWN = 3;
const CUT_KINDS: Record<Cut['kind'], string> = {
  remove: 'Remove',
  extract: 'Extract a service',
  event: 'Use an event',
  redesign: 'Redesign',
};

export function tanglesSection({ tangles, graph }: PageData): HTMLElement | undefined {
  if (tangles.length === 0) return undefined;
  const hasCuts = tangles.some(({ cuts }) => cuts.length > 0);
  const columns: Column<Tangle>[] = [
    { title: 'Tangle', kind: 'name', value: titleOf, cell: (tangle, opener) => [opener(titleOf(tangle))] },
    { title: 'Classes', kind: 'amount', value: ({ names }) => names.length },
    ...(hasCuts ? [{ title: 'Cuts', kind: 'amount', value: ({ cuts }: Tangle) => cuts.length } as const] : []),
    {
      title: 'A cycle in it',
      value: (tangle) => exampleOf(tangle, graph),
      cell: (tangle) => [html('span', { class: 'cycle' }, exampleOf(tangle, graph))],
    },
  ];
  const opens = {
    key: (tangle: Tangle) => `${titleOf(tangle)} ${tangle.cuts.at(0)?.place ?? tangle.id}`,
    details: (tangle: Tangle) => tangleDetails(tangle, graph),
  };
  const list = new List({ id: 'tangles', at: 'tangles', columns, pageSize: PAGE_SIZE, opens }, tangles);
  const remedy = hasCuts ? 'Open one for the cuts that clear it.' : 'di-migrate check lists the cuts that clear each.';
  return section(
    'tangles',
    `Tangles (${number(tangles.length)})`,
    `Classes that all depend on each other. ${remedy}`,
    list,
  );
}

function titleOf({ names }: Tangle): string {
  const more = names.length > NAMES_SHOWN ? ` and ${number(names.length - NAMES_SHOWN)} more` : '';
  return names.slice(0, NAMES_SHOWN).join(', ') + more;
}

function exampleOf({ id }: Tangle, graph: Graph): string {
  const member = id === undefined ? -1 : graph.classes.findIndex(({ tangle }) => tangle === id);
  return cycleAround(graph, member) ?? 'It leads through a factory.';
}

function tangleDetails({ id, names, cuts }: Tangle, graph: Graph): Child[] {
  const clears = cuts.length === 1 ? 'One cut clears it' : `${count(cuts.length, 'cut')} clear it, cheapest first`;
  return [
    names.length > NAMES_SHOWN &&
      html('details', {}, html('summary', {}, `All ${names.length} classes`), names.join(', ')),
    id !== undefined && graphButton({ tangle: String(id) }),
    cuts.length > 0 && html('p', {}, html('b', {}, `${clears}:`)),
    cuts.length > 0 && html('ol', { class: 'cuts' }, ...cuts.map((cut) => cutView(cut, graph))),
  ];
}

function cutView(cut: Cut, graph: Graph): HTMLElement {
  const cycle = cut.edge !== undefined && cycleText(graph, [graph.edges[cut.edge]]);
  return html(
    'li',
    {},
    html('b', {}, `${cut.consumer} → ${cut.dependency} `),
    html('span', { class: `badge cut-${cut.kind}` }, CUT_KINDS[cut.kind]),
    html('small', { class: 'place' }, cut.place),
    !!cycle && html('small', {}, 'Breaks ', html('span', { class: 'cycle' }, cycle)),
    ...noteView(cut),
  );
}

const COULD_MOVE: Column<Split> = { title: 'Could move', kind: 'amount', value: ({ loses }) => loses };
const SPLIT_COLUMNS: Column<Split>[] = [
  {
    title: 'Class',
    kind: 'name',
    value: ({ name }) => name,
    cell: ({ name, place }, opener) => [opener(name), html('small', { class: 'place' }, place)],
  },
  { title: 'Dependencies', kind: 'amount', value: ({ dependencies }) => dependencies },
  COULD_MOVE,
  { title: 'Proposal', value: ({ summary }) => summary, cell: ({ summary }) => prose(summary) },
];

export function splitsSection({ splits, graph }: PageData): HTMLElement | undefined {
  if (splits.length === 0) return undefined;
  const opens = {
    key: ({ name, place }: Split) => `${name} ${place}`,
    details: ({ notes, classIndex }: Split) => [noteList(notes), classButton(graph, classIndex)],
  };
  const proposed = splits.filter(({ loses }) => loses > 0).length;
  const columns = SPLIT_COLUMNS.filter((column) => proposed > 0 || column !== COULD_MOVE);
  const list = new List({ id: 'splits', at: 'splits', columns, pageSize: PAGE_SIZE, opens }, splits);
  const help = `Ranked by their own dependencies.${proposed > 0 ? ` A command is ready for ${number(proposed)} of them.` : ''}`;
  return section('splits', `Classes to split (${number(splits.length)})`, help, list);
}

function section(id: string, title: string, help: string, { element }: { element: HTMLElement }): HTMLElement {
  return html(
    'section',
    { id },
    html('div', { class: 'toolbar' }, html('h2', {}, title), html('small', {}, help)),
    element,
  );
}
