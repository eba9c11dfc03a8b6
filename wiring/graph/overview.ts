import { Graph } from './graph';
import type { Model } from '../model/model';
import { positionsIn } from '../source/text';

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
      const given = request.token ? graph.candidatesFor(wired, request.token, request) : [];
      const targets = [...new Set(given.flatMap(({ target }) => (target && !target.isLibrary ? [target] : [])))];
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
