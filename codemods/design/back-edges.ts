// A cheap set of edges without which a graph has no cycle. The cheapest set is NP-hard to find.
import { groupBy, reachable } from '../../wiring/util/collections';

export interface Arc<N> {
  from: N;
  to: N;
  cost: number;
}

const PASSES = 8;
/** How many nodes are searched to show that an edge can stay. */
const SEARCH_LIMIT = 100;

/** Lines up the nodes of a strongly connected graph, and gives the edges that point backwards, cheapest first. */
export function backEdges<N, A extends Arc<N>>(arcs: readonly (A & Arc<N>)[]): A[] {
  const sorted = arcs.toSorted((a, b) => a.cost - b.cost);
  const [leaving, entering] = [groupBy(sorted, ({ from }) => from), groupBy(sorted, ({ to }) => to)];
  const nodes = [...reachable([sorted[0].to], (node) => leaving.get(node)!.map(({ to }) => to))];
  const ranks = new Map(nodes.map((node, index) => [node, index]));
  for (let pass = 0; pass < PASSES; pass++) {
    for (const node of nodes) {
      const steps = [
        ...leaving.get(node)!.map(({ to, cost }) => ({ other: to, cost })),
        ...entering.get(node)!.map(({ from, cost }) => ({ other: from, cost: -cost })),
      ].flatMap(({ other, cost }) => (other === node ? [] : { rank: ranks.get(other)!, cost }));
      ranks.set(node, bestRank(ranks.get(node)!, steps));
    }
    nodes.sort((a, b) => ranks.get(a)! - ranks.get(b)!).forEach((node, index) => ranks.set(node, index));
  }
  const cut = new Set(sorted.filter(({ from, to }) => ranks.get(from)! >= ranks.get(to)!));
  const mayCloseCycle = ({ from, to }: A): boolean => {
    const seen = new Set([to]);
    for (const node of seen) {
      if (seen.has(from) || seen.size > SEARCH_LIMIT) return true;
      for (const arc of leaving.get(node)!) if (!cut.has(arc)) seen.add(arc.to);
    }
    return false;
  };
  for (const arc of [...cut].reverse()) if (!mayCloseCycle(arc)) cut.delete(arc);
  return [...cut];
}

/** `steps` say what it costs to move a node past each neighbour. It stays unless another place is cheaper. */
function bestRank(rank: number, steps: { rank: number; cost: number }[]): number {
  steps.sort((a, b) => a.rank - b.rank);
  let best = { rank, cost: steps.reduce((sum, step) => sum + (step.rank < rank ? step.cost : 0), 0) };
  if (best.cost > 0) best = { rank: steps[0].rank - 1, cost: 0 };
  let cost = 0;
  for (const [index, step] of steps.entries()) {
    cost += step.cost;
    const next = steps.at(index + 1)?.rank ?? step.rank + 2;
    if (next > step.rank && cost < best.cost) best = { rank: (step.rank + next) / 2, cost };
  }
  return best.rank;
}
