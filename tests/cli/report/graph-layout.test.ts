import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Graph } from '../../../cli/report/page-types';
import { groupsOf, isWithin } from '../../../cli/report/page/graph-groups';
import { layOut } from '../../../cli/report/page/graph-layout';
import { neighbourView, SCOPES, scopeView } from '../../../cli/report/page/graph-views';

const [ALL] = SCOPES;

function graphOf(size: number, pairs: [number, number][] = []): Graph {
  const plain = {
    file: 'a.ts',
    path: ['shop'],
    line: 1,
    dependencies: 0,
    inCycle: false,
    oversized: false,
    keptMembers: [],
  };
  return {
    classes: Array.from({ length: size }, (_, index) => ({ ...plain, name: `Service${index}` })),
    edges: pairs.map(([from, to]) => ({ from, to, members: ['member'], inCycle: false, kept: false })),
  };
}

it('places every class and edge of any graph, with its loops and cycles', () => {
  const graphs = fc.integer({ min: 1, max: 45 }).chain((size) => {
    const index = fc.nat(size - 1);
    const pairs = fc.uniqueArray(fc.tuple(index, index), { selector: String, maxLength: 2 * size, size: 'max' });
    return pairs.map((edges) => graphOf(size, edges));
  });
  fc.assert(
    fc.property(graphs, (graph) => {
      for (const view of [scopeView(graph, ALL), neighbourView(graph, 0)]) {
        const { classes, edges } = layOut(graph, view);
        const points = [...classes, ...edges.flatMap((edge) => edge.points)];
        expect([classes.length, edges.length]).toEqual([view.classes.length, view.edges.length]);
        expect(points.filter(({ x, y }) => !Number.isFinite(x + y))).toEqual([]);
        expect(edges.filter((edge) => edge.points.length < 2)).toEqual([]);
      }
    }),
    { numRuns: 60, seed: 1 },
  );
});

it('turns to dots where boxes would be too small to read', () => {
  const shapeOf = (graph: Graph): string => layOut(graph, scopeView(graph, ALL)).shape;
  expect([shapeOf(graphOf(10)), shapeOf(graphOf(35))]).toEqual(['boxes', 'dots']);
});

it('draws the marked classes of a huge graph, and says how many it leaves out', () => {
  const graph = graphOf(2000);
  graph.classes[1999].inCycle = true;
  const { classes, note } = scopeView(graph, ALL);
  expect(classes).toHaveLength(1500);
  expect(classes).toContain(1999);
  expect(note).toContain('500 classes are not drawn');
});

it('reaches every class once by going down through the groups', () => {
  const paths = fc.array(fc.array(fc.constantFrom('a', 'b'), { minLength: 1, maxLength: 4 }), {
    minLength: 100,
    maxLength: 300,
  });
  fc.assert(
    fc.property(paths, (all) => {
      const graph = graphOf(all.length);
      for (const [index, path] of all.entries()) graph.classes[index].path = path;
      const below = (group: string[]): number[] => {
        const scope = { ...ALL, holds: (each: Graph['classes'][number]) => isWithin(each, group) };
        return (
          groupsOf(graph, scope)?.graph.classes.flatMap(({ path }) => below(path)) ?? scopeView(graph, scope).classes
        );
      };
      expect(below([]).sort((a, b) => a - b)).toEqual([...all.keys()]);
    }),
    { numRuns: 30, seed: 1 },
  );
});
