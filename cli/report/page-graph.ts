import { groupBy } from '../../wiring/util/collections';
import type { RunResult } from '../results';
import type { Graph, GraphEdge } from './page-types';

/** The graph with indexes for ids, one edge for each pair of classes, and the run's marks. */
export function pageGraph(result: RunResult): { graph: Graph; indexById: Map<string, number> } {
  const overview = result.graph();
  const indexById = new Map(overview.classes.map(({ id }, index) => [id, index]));
  const kept = result.command === 'migrate' ? result.members.filter(({ status }) => status === 'kept') : [];
  const keptByClass = groupBy(kept, ({ classId }) => classId);
  const classes = overview.classes.map(({ id, name, file, line, dependencies, inCycle }) => ({
    name,
    file,
    line,
    dependencies,
    inCycle,
    oversized: dependencies > result.maxDependencies,
    keptMembers: (keptByClass.get(id) ?? []).map(({ member }) => member),
  }));
  const edges = new Map<string, GraphEdge>();
  for (const link of overview.edges) {
    const from = indexById.get(link.from);
    const to = indexById.get(link.to);
    if (from === undefined || to === undefined) continue;
    const edge = edges.get(`${from} ${to}`) ?? { from, to, members: [], inCycle: false, kept: false };
    edge.members.push(link.member);
    edge.inCycle ||= link.inCycle;
    edge.kept ||= classes[from].keptMembers.includes(link.member);
    edges.set(`${from} ${to}`, edge);
  }
  return { graph: { maxDependencies: result.maxDependencies, classes, edges: [...edges.values()] }, indexById };
}
