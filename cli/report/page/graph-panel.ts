import type { Graph, GraphEdge } from '../page-types';
import { button, type Child, count, html, number } from './dom';
import { markClasses, markWords } from './graph-shapes';
import { byProminence, edgesAround } from './graph-views';

export interface PanelActions {
  choose: (classIndex: number) => void;
  showRows: (file: string) => void;
}

const MAX_LISTED = 50;

/** The classes of a view or a search, those that need attention first. */
export function classListPanel(graph: Graph, classes: number[], actions: PanelActions): Child[] {
  const items = byProminence(graph, classes)
    .slice(0, MAX_LISTED)
    .map((index) => classItem(graph, index, markWords(graph.classes[index]).join(', '), actions));
  return [
    html('h3', {}, count(classes.length, 'class', 'classes')),
    html('ul', {}, ...items),
    classes.length > MAX_LISTED &&
      html('small', {}, `Search to reach the other ${number(classes.length - MAX_LISTED)}.`),
  ];
}

export function neighbourPanel(graph: Graph, centre: number, actions: PanelActions): Child[] {
  const graphClass = graph.classes[centre];
  const { name, file, line, keptMembers } = graphClass;
  const { dependencies, dependents } = edgesAround(graph, centre);
  const edgeList = (title: string, edges: GraphEdge[], end: 'from' | 'to'): Child[] => [
    html('h4', {}, `${title} (${edges.length})`),
    html('ul', { 'aria-label': title }, ...edges.map((edge) => classItem(graph, edge[end], edgeWords(edge), actions))),
  ];
  return [
    html('h3', { tabindex: -1 }, name),
    html('small', { class: 'place' }, `${file}:${line}`),
    html('p', {}, markWords(graphClass).join(', '), keptMembers.length > 0 && `: ${keptMembers.join(', ')}`),
    button({}, () => actions.showRows(file), "Show this file's rows"),
    ...edgeList('Depends on', dependencies, 'to'),
    ...edgeList('Used by', dependents, 'from'),
  ];
}

function edgeWords({ members, inCycle, kept }: GraphEdge): string {
  return [`as ${members.join(', ')}`, inCycle && 'in a cycle', kept && 'kept'].filter(Boolean).join(' · ');
}

function classItem(graph: Graph, index: number, note: string, actions: PanelActions): HTMLElement {
  const graphClass = graph.classes[index];
  return html(
    'li',
    {},
    html('span', { class: `swatch ${markClasses(graphClass)}` }),
    button({ class: 'link', title: graphClass.file }, () => actions.choose(index), graphClass.name),
    html('small', {}, note),
  );
}
