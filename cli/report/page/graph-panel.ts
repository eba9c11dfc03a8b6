import type { Graph, GraphClass, GraphEdge } from '../page-types';
import { cycleAround } from './cycles';
import { button, type Child, count, html } from './dom';
import type { GraphGroup } from './graph-groups';
import { markClasses, markWords } from './graph-shapes';
import { byProminence, edgesAround } from './graph-views';
import { showRows } from './links';
import { type Column, List } from './list';

export interface PanelActions {
  choose: (classIndex: number) => void;
  enter: (group: string[]) => void;
}

const PAGE_SIZE = 30;

/** Returns a function that lists the groups and classes of a view or a search, those that need attention first. */
export function listPanel(graph: Graph, actions: PanelActions): (groups: GraphGroup[], classes: number[]) => Child[] {
  const users = graph.classes.map(() => 0);
  for (const { to, members } of graph.edges) if (members.length > 0) users[to]++;
  const groupColumns: Column<GraphGroup>[] = [
    {
      title: 'Name',
      kind: 'name',
      value: ({ name }) => name,
      cell: (group) => entry(group, group.summary.slice(1).join(', '), () => actions.enter(group.path)),
    },
    { title: 'Classes', kind: 'amount', value: ({ size }) => size },
  ];
  const classColumns: Column<number>[] = [
    {
      title: 'Class',
      kind: 'name',
      value: (index) => graph.classes[index].name,
      cell: (index) => {
        const own = graph.classes[index];
        const hasNamesake = graph.classes.some((other) => other !== own && other.name === own.name);
        return entry(own, [...markWords(own), ...(hasNamesake ? [own.file] : [])].join(', '), () =>
          actions.choose(index),
        );
      },
    },
    { title: 'Users', kind: 'amount', value: (index) => users[index] },
  ];
  const groupList = new List({ id: 'areas', at: 'graph', columns: groupColumns, pageSize: PAGE_SIZE }, []);
  const classList = new List({ id: 'classes', at: 'graph', columns: classColumns, pageSize: PAGE_SIZE }, []);
  return (groups, classes) => {
    groupList.show(groups.toSorted((a, b) => b.size - a.size));
    classList.show(byProminence(graph, classes));
    const hasClasses = classes.length > 0 || groups.length === 0;
    return [
      groups.length > 0 && groupList.element,
      hasClasses && html('h3', {}, count(classes.length, 'class', 'classes')),
      hasClasses && classList.element,
    ];
  };
}

export function neighbourPanel(graph: Graph, centre: number, actions: PanelActions): Child[] {
  const graphClass = graph.classes[centre];
  const { name, file, line, keptMembers, base } = graphClass;
  const { dependencies, dependents } = edgesAround(graph, centre);
  const cycle = cycleAround(graph, centre);
  const classList = (title: string, items: [number, string][]): Child[] => {
    const lines = items.map(([index, note]) =>
      html('li', {}, ...entry(graph.classes[index], note, () => actions.choose(index))),
    );
    return items.length > 0
      ? [html('h4', {}, `${title} (${items.length})`), html('ul', { 'aria-label': title }, ...lines)]
      : [];
  };
  const injected = (edges: GraphEdge[], end: 'from' | 'to'): [number, string][] =>
    edges.filter(({ members }) => members.length > 0).map((edge) => [edge[end], edgeWords(edge)]);
  const subclasses = dependents.filter(({ from }) => graph.classes[from].base === centre);
  return [
    html('h3', { tabindex: -1 }, name),
    html('small', { class: 'place' }, `${file}:${line}`),
    html('p', {}, markWords(graphClass).join(', '), keptMembers.length > 0 && `: ${keptMembers.join(', ')}`),
    cycle !== undefined && html('p', { class: 'cycle' }, cycle),
    button({}, () => showRows({ q: file }), "Show this file's rows"),
    ...classList('Extends', base === undefined ? [] : [[base, '']]),
    ...classList('Depends on', injected(dependencies, 'to')),
    ...classList('Used by', injected(dependents, 'from')),
    ...classList(
      'Extended by',
      subclasses.map(({ from }) => [from, '']),
    ),
  ];
}

function edgeWords({ members, inCycle, kept }: GraphEdge): string {
  return [`as ${members.join(', ')}`, inCycle && 'in a cycle', kept && 'kept'].filter(Boolean).join(' · ');
}

function entry(graphClass: GraphClass, note: string, onPress: () => void): Child[] {
  return [
    html(
      'div',
      { class: 'entry' },
      html('span', { class: `swatch ${markClasses(graphClass)}` }),
      button({ class: 'link', title: graphClass.file }, onPress, graphClass.name),
      html('small', {}, note),
    ),
  ];
}
