// The page's tangles, tied to its graph so that it can write out their cycles.
import type { Cut } from '../../codemods/verdicts/results';
import { groupBy } from '../../wiring/util/collections';
import type { RunResult } from '../results';
import type { Graph, Tangle } from './page-types';
import { placeText } from './summary';

/** A check's tangles have cuts. A migration plans none, so its page lists those of the graph. */
export function pageTangles(result: RunResult, graph: Graph): Tangle[] {
  const tangles = result.command === 'check' ? plannedTangles(result.tangles ?? [], graph) : graphTangles(graph);
  return tangles.sort((a, b) => b.names.length - a.names.length);
}

function graphTangles({ classes }: Graph): Tangle[] {
  const tangled = classes.filter(({ tangle }) => tangle !== undefined);
  return [...groupBy(tangled, ({ tangle }) => tangle)].map(([id, members]) => ({
    id,
    names: members.map(({ name }) => name).sort(),
    cuts: [],
  }));
}

function plannedTangles(plans: { classes: string[]; cuts: Cut[] }[], { classes, edges }: Graph): Tangle[] {
  const cyclic = [...edges.keys()].filter((index) => edges[index].inCycle);
  const byNames = groupBy(cyclic, (index) => `${classes[edges[index].from].name} ${classes[edges[index].to].name}`);
  // Names repeat across a project. The injection is in the consumer's file, or in that of a base.
  const isIn = (index: number | undefined, file: string): boolean =>
    index !== undefined && (classes[index].file === file || isIn(classes[index].base, file));
  return plans.map((plan) => {
    const cuts = plan.cuts.map(({ consumer, dependency, kind, advice, extraction, ...place }) => ({
      consumer,
      dependency,
      kind,
      place: placeText(place),
      text: `${advice}${extraction ? ':' : '.'}`,
      command: extraction?.command,
      edge: byNames.get(`${consumer} ${dependency}`)?.find((index) => isIn(edges[index].from, place.file)),
    }));
    const [id] = cuts.flatMap(({ edge }) => (edge === undefined ? [] : (classes[edges[edge].from].tangle ?? [])));
    return { id, names: plan.classes, cuts };
  });
}
