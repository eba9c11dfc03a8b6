import type { Graph, GraphEdge } from '../page-types';

/** The shortest cycle that starts with one of these edges, which leave the same class, as `A → B → A`. */
export function cycleText({ classes, edges }: Graph, first: GraphEdge[]): string | undefined {
  const start = first.at(0)?.from;
  const cyclic = edges.filter(({ inCycle }) => inCycle);
  const paths = new Map(first.filter(({ inCycle }) => inCycle).map(({ from, to }) => [to, [from, to]]));
  for (const [end, path] of paths) {
    if (end === start) return path.map((index) => classes[index].name).join(' → ');
    for (const { from, to } of cyclic) if (from === end && !paths.has(to)) paths.set(to, [...path, to]);
  }
  return undefined;
}

export function cycleAround(graph: Graph, classIndex: number): string | undefined {
  const leaving = graph.edges.filter(({ from }) => from === classIndex);
  return cycleText(graph, leaving);
}
