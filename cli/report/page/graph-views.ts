import type { Graph, GraphClass, GraphEdge } from '../page-types';

/** The part of the graph that is on screen. Classes are indexes into the whole graph. */
export interface View {
  classes: number[];
  edges: GraphEdge[];
  /** The class whose neighbours these are. */
  centre?: number;
  /** Its classes stand for packages, modules or folders. */
  isGrouped?: boolean;
  /** What the picture leaves out. */
  note: string;
}

export interface Scope {
  name: string;
  /** The CSS class that marks its classes. */
  mark?: string;
  holds: (graphClass: GraphClass) => boolean;
  holdsEdge?: (edge: GraphEdge) => boolean;
}

export const SCOPES: Scope[] = [
  { name: 'All', holds: () => true },
  { name: 'In a cycle', mark: 'in-cycle', holds: ({ inCycle }) => inCycle, holdsEdge: ({ inCycle }) => inCycle },
  { name: 'To split', mark: 'oversized', holds: ({ oversized }) => oversized },
  { name: 'With kept members', mark: 'has-kept', holds: ({ keptMembers }) => keptMembers.length > 0 },
];

export function tangleScope(id: number): Scope {
  return { name: `Tangle ${id}`, holds: ({ tangle }) => tangle === id, holdsEdge: ({ inCycle }) => inCycle };
}

/** More than this on one side would shrink the names until nobody can read them. The side panel lists them all. */
const MAX_NEIGHBOURS = 14;
/** Laying out more would freeze the page for many seconds. */
const MAX_CLASSES = 1500;

export function scopeView(graph: Graph, { holds, holdsEdge = () => true }: Scope): View {
  const all = [...graph.classes.keys()].filter((index) => holds(graph.classes[index]));
  const classes = all.length > MAX_CLASSES ? byProminence(graph, all).slice(0, MAX_CLASSES) : all;
  const inside = new Set(classes);
  const edges = graph.edges.filter((edge) => inside.has(edge.from) && inside.has(edge.to) && holdsEdge(edge));
  const left = all.length - classes.length;
  return { classes, edges, note: left > 0 ? `${left} classes are not drawn; the search finds them.` : '' };
}

export function neighbourView(graph: Graph, centre: number): View {
  const { dependencies, dependents } = edgesAround(graph, centre);
  const drawn = [...dependencies.slice(0, MAX_NEIGHBOURS), ...dependents.slice(0, MAX_NEIGHBOURS)];
  const inside = new Set([centre, ...drawn.flatMap(({ from, to }) => [from, to])]);
  const all = [...new Set([...dependencies, ...dependents])];
  const left = new Set(all.flatMap(({ from, to }) => [from, to]).filter((index) => !inside.has(index))).size;
  return {
    classes: [...inside],
    edges: all.filter(({ from, to }) => inside.has(from) && inside.has(to)),
    centre,
    note: left > 0 ? `The side panel lists ${left} more.` : '',
  };
}

/** The edge to its base comes first, then those that need attention. */
export function edgesAround(graph: Graph, index: number): { dependencies: GraphEdge[]; dependents: GraphEdge[] } {
  const urgency = ({ inCycle, kept, from, to }: GraphEdge): number =>
    4 * Number(from === index && graph.classes[from].base === to) + 2 * Number(inCycle) + Number(kept);
  const edges = graph.edges.filter(({ from, to }) => from === index || to === index);
  edges.sort((a, b) => urgency(b) - urgency(a));
  return {
    dependencies: edges.filter(({ from }) => from === index),
    dependents: edges.filter(({ to }) => to === index),
  };
}

export function byProminence(graph: Graph, classes: number[]): number[] {
  return classes.toSorted((a, b) => prominence(graph.classes[b]) - prominence(graph.classes[a]));
}

/** How much a class deserves a label, and a place high in a list. */
export function prominence({ inCycle, keptMembers, dependencies }: GraphClass): number {
  return 12 * Number(inCycle) + 6 * Number(keptMembers.length > 0) + dependencies;
}
