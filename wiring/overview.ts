import type { WiredClass } from './classes';
import type { Request } from './containers/description';
import { Graph } from './graph/graph';
import type { Token } from './link/tokens';
import type { Model } from './model';
import { positionsIn } from './source/text';

/** The dependency graph as plain data, for reports. */
export interface GraphOverview {
  classes: {
    id: string;
    name: string;
    file: string;
    line: number;
    /** Its own dependencies, over every injection style. */
    dependencies: number;
    inCycle: boolean;
  }[];
  edges: { from: string; to: string; member: string; inCycle: boolean }[];
}

/** The production classes that a container builds, and the dependencies that lead from one to another. */
export function graphOverview(model: Model): GraphOverview {
  const graph = model.get(Graph);
  const built = model.classes().filter((wired) => !model.isTest(wired.file) && graph.isBuilt(wired));
  const shown = new Set(built);
  const edges = built.flatMap((wired) =>
    graph.injectionsOf(wired).flatMap((injection) => {
      const { point, request } = injection;
      const targets = request.token ? classesBehind(graph, wired, request.token, request) : [];
      const inCycle = graph.cycles.isInCycle(wired, injection);
      return targets.map((target) => {
        shown.add(target);
        return { from: wired.id, to: target.id, member: point.name, inCycle };
      });
    }),
  );
  const inCycle = new Set(edges.filter((edge) => edge.inCycle).map(({ from }) => from));
  const classes = [...shown].map((wired) => ({
    id: wired.id,
    name: wired.name,
    file: wired.file.path,
    line: positionsIn(wired.file.text)(wired.facts.nameRange.start).line,
    dependencies: graph.dependenciesOf(wired).filter(({ owner }) => owner === wired).length,
    inCycle: inCycle.has(wired.id),
  }));
  return { classes, edges };
}

/** The project's classes that may arrive for a token, through aliases too. */
function classesBehind(graph: Graph, consumer: WiredClass, token: Token, request: Request): WiredClass[] {
  const { resolver } = graph;
  const reached = new Set(graph.askersFor(consumer).flatMap((asker) => resolver.candidates(asker, token, request)));
  for (const each of reached) {
    if (each.kind !== 'alias') continue;
    for (const next of each.needs.flatMap((need) => resolver.candidates(each, need, {}))) reached.add(next);
  }
  const targets = new Set([...reached].flatMap(({ target }) => target ?? []));
  return [...targets].filter(({ isLibrary }) => !isLibrary);
}
