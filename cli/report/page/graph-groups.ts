// A large graph opens on its packages, and the reader goes down through modules or folders to the classes.
import type { Graph, GraphClass, GraphEdge } from '../page-types';
import { count } from './dom';
import type { Scope, View } from './graph-views';

/** A package, module or folder. It is drawn as a class is, with the marks of those that it holds. */
export interface GraphGroup extends GraphClass {
  size: number;
  summary: string[];
}

interface Grouping {
  graph: { classes: GraphGroup[]; edges: GraphEdge[] };
  view: View;
}

/** Up to this many classes are drawn one by one. */
const MAX_UNGROUPED = 40;
/** The last step of every path: the classes of a folder, apart from those in its subfolders. */
const OWN_CLASSES = '(this folder)';

export function isWithin({ path }: GraphClass, group: string[]): boolean {
  return group.every((step, depth) => step === (depth === path.length ? OWN_CLASSES : path.at(depth)));
}

/** The scope's classes by the first step at which their paths part. Undefined where they are few, or never part. */
export function groupsOf(graph: Graph, { holds, holdsEdge = () => true }: Scope): Grouping | undefined {
  const inside = [...graph.classes.keys()].filter((index) => holds(graph.classes[index]));
  if (inside.length <= MAX_UNGROUPED) return undefined;
  const paths = inside.map((index) => [...graph.classes[index].path, OWN_CLASSES]);
  const depth = paths[0].findIndex((step, at) => paths.some((path) => path[at] !== step));
  if (depth < 0) return undefined;
  const names = [...new Set(paths.map((path) => path[depth]))];
  const groupOf = new Map(inside.map((index, at) => [index, names.indexOf(paths[at][depth])]));
  const classes = names.map((name, group) => {
    const members = inside.filter((index) => groupOf.get(index) === group).map((index) => graph.classes[index]);
    return groupFrom([...paths[0].slice(0, depth), name], members);
  });
  const between = new Map<string, GraphEdge>();
  for (const edge of graph.edges.filter(holdsEdge)) {
    const from = groupOf.get(edge.from);
    const to = groupOf.get(edge.to);
    if (from === undefined || to === undefined || from === to) continue;
    const merged = between.get(`${from} ${to}`) ?? { from, to, members: [], inCycle: false, kept: false };
    merged.members.push(`${graph.classes[edge.from].name} → ${graph.classes[edge.to].name}`);
    merged.inCycle ||= edge.inCycle;
    between.set(`${from} ${to}`, merged);
  }
  const edges = [...between.values()];
  return { graph: { classes, edges }, view: { classes: [...classes.keys()], edges, isGrouped: true, note: '' } };
}

export function groupFrom(path: string[], members: GraphClass[]): GraphGroup {
  const inCycle = members.filter((each) => each.inCycle).length;
  const oversized = members.filter((each) => each.oversized).length;
  const keptMembers = members.flatMap((each) => each.keptMembers);
  const summary = [
    count(members.length, 'class', 'classes'),
    inCycle > 0 && `${inCycle} in a cycle`,
    oversized > 0 && `${oversized} to split`,
    keptMembers.length > 0 && `${keptMembers.length} kept`,
  ].filter((word) => word !== false);
  // Nearly every group holds a class to split, so that mark would say nothing.
  const marks = { inCycle: inCycle > 0, oversized: false, keptMembers };
  return { name: path.at(-1) ?? '', file: '', line: 0, path, dependencies: 0, size: members.length, summary, ...marks };
}

/** The way down to a group, starting with the whole graph. A step that leaves out no class joins the one before. */
export function trailTo(graph: Graph, group: string[]): { name: string; path: string[] }[] {
  const sizeOf = (path: string[]): number => graph.classes.filter((each) => isWithin(each, path)).length;
  const trail = [{ name: 'Everything', path: [] as string[] }];
  for (const [depth, name] of group.entries()) {
    const path = group.slice(0, depth + 1);
    if (sizeOf(path) < sizeOf(trail[trail.length - 1].path)) trail.push({ name, path });
  }
  return trail;
}
