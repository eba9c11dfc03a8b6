// The wiring as plain data, for reports.
import { Graph } from './graph';
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import { type Position, positionsIn } from '../source/text';
import type { FileFacts } from '../syntax/facts';
import { cached } from '../util/collections';

export interface GraphOverview {
  classes: {
    id: string;
    name: string;
    file: string;
    line: number;
    /** Its own dependencies, over every injection style. */
    dependencies: number;
    inCycle: boolean;
    /** The id of the nearest ancestor among these classes. */
    base?: string;
    /** The first module that lists it. */
    module?: string;
  }[];
  /** A class that is built has an edge for each dependency that it inherits, too. */
  edges: { from: string; to: string; member: string; inCycle: boolean }[];
}

/** Where a class is in its file, decorators included. `line` is that of its name. */
export interface ClassSpan {
  id: string;
  name: string;
  line: number;
  start: Position;
  end: Position;
}

/** The production classes that take part in injection, with their bases, and the dependencies between them. */
export function graphOverview(model: Model): GraphOverview {
  const graph = model.get(Graph);
  const { hierarchy } = model;
  const consumers = model
    .classes()
    .filter((wired) => !model.isTest(wired.file) && (graph.isBuilt(wired) || wired.container));
  const shown = new Set(consumers);
  const inCycle = new Set<WiredClass>();
  const edges = consumers.flatMap((wired) =>
    graph.injectionsOf(wired).flatMap((injection) => {
      const { point, request } = injection;
      const isBuilt = graph.isBuilt(wired);
      if (!isBuilt && point.owner !== wired) return [];
      const given = request.token ? graph.candidatesFor(wired, request.token, request) : [];
      const targets = [...new Set(given.flatMap(({ target }) => (target && !target.isLibrary ? [target] : [])))];
      const loop = isBuilt && graph.cycles.isInCycle(wired, injection) ? graph.cycles.around(wired) : undefined;
      if (loop) inCycle.add(wired);
      return targets.map((target) => {
        shown.add(target);
        // Of a list of providers, only some may lead back.
        return { from: wired.id, to: target.id, member: point.name, inCycle: loop?.has(target) ?? false };
      });
    }),
  );
  for (const wired of shown) for (const base of hierarchy.ancestors(wired)) if (!base.isLibrary) shown.add(base);
  const positionsOf = cached((file: FileFacts) => positionsIn(file.text));
  const { modules } = graph.resolver.visibility;
  const classes = [...shown].map((wired) => ({
    id: wired.id,
    name: wired.name,
    file: wired.file.path,
    line: positionsOf(wired.file)(wired.facts.nameRange.start).line,
    dependencies: graph.dependenciesOf(wired).filter(({ owner }) => owner === wired).length,
    inCycle: inCycle.has(wired),
    base: hierarchy.ancestors(wired).find((base) => shown.has(base))?.id,
    module: graph.buildersOf(wired).flatMap(({ injector }) => modules.get(injector.key)?.facts.name ?? [])[0],
  }));
  return { classes, edges };
}

/** Every class of a file, wired or not. An outer class comes before those inside it. */
export function classSpans(model: Model, file: FileFacts): ClassSpan[] {
  const positionAt = positionsIn(file.text);
  return file.classes
    .toSorted((a, b) => a.start - b.start)
    .map((facts) => ({
      id: model.classOf(facts).id,
      name: facts.name,
      line: positionAt(facts.nameRange.start).line,
      start: positionAt(Math.min(facts.start, ...facts.decorators.map(({ start }) => start))),
      end: positionAt(facts.end),
    }));
}
