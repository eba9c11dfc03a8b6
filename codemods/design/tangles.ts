// A tangle is a set of classes that all depend on each other. Its plan is a short list of injections to cut.
import { type Node, isClass } from '../../wiring/graph/cycles';
import { Graph } from '../../wiring/graph/graph';
import type { InjectionPoint, WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { positionsIn } from '../../wiring/source/text';
import type { FileFacts } from '../../wiring/syntax/facts';
import { accessOn, callOf, isType, treeOf } from '../../wiring/syntax/tree';
import { cached, groupBy, reachable } from '../../wiring/util/collections';
import { Consumptions } from '../refactorings/extract-service/consumers';
import type { Cut, TanglePlan } from '../verdicts/results';
import { backEdges } from './back-edges';
import { cuttingExtractions } from './cutting-extractions';
import type { Proposal } from './proposal';

/** Judging an extraction searches the project, so the more a tangle exceeds this size, the fewer classes get commands. */
const FULLY_JUDGED = 50;
const MEMBERS_SHOWN = 5;
const COSTS: Record<Cut['kind'], number> = { remove: 1, extract: 4, event: 40, redesign: 60 };
/** What a dependency that is handed on counts as. */
const UNKNOWN_MEMBERS = 20;

interface Edge {
  from: WiredClass;
  to: WiredClass;
  point: InjectionPoint;
  /** False where a factory or an alias lies between them, and may give something else. */
  isDirect: boolean;
}

interface Tangle {
  classes: ReadonlySet<WiredClass>;
  leaving: Map<WiredClass, Edge[]>;
  entering: Map<WiredClass, Edge[]>;
  judged: ReadonlySet<WiredClass>;
}

export class Tangles {
  private readonly tangleOf: (loop: ReadonlySet<Node>) => Tangle;
  private readonly proposalsFor: (owner: WiredClass) => Map<InjectionPoint, Proposal>;
  private readonly planOf: (tangle: Tangle) => TanglePlan;

  constructor(private readonly model: Model) {
    const { memo } = model.project;
    this.tangleOf = memo.perObject((loop: ReadonlySet<Node>) => readTangle(model, loop));
    this.proposalsFor = memo.perObject((owner: WiredClass) => {
      const { classes, entering, leaving, judged } = this.around(owner);
      if (!judged.has(owner)) return new Map<InjectionPoint, Proposal>();
      const pointsIn = (edges: Edge[]): InjectionPoint[] =>
        edges.flatMap(({ point, isDirect }) => (isDirect && !point.owner.isLibrary ? point : []));
      return cuttingExtractions(model, {
        owner,
        tangle: classes,
        entering: pointsIn(entering.get(owner)!),
        leaving: pointsIn(leaving.get(owner)!),
      });
    });
    this.planOf = memo.perObject((tangle: Tangle) => this.plan(tangle));
  }

  /** How to cut an injection that is part of a cycle. */
  cutAt(consumer: WiredClass, point: InjectionPoint): Omit<Cut, 'file' | 'line' | 'column'> {
    const edges = this.around(consumer).leaving.get(consumer)!;
    return this.cutOf(edges.find((edge) => edge.point === point)!);
  }

  /** The same object for every class of a tangle. Its files are absolute. */
  planAround(wired: WiredClass): TanglePlan {
    return this.planOf(this.around(wired));
  }

  private around(wired: WiredClass): Tangle {
    return this.tangleOf(this.model.get(Graph).cycles.around(wired));
  }

  private cutOf({ from, to, point, isDirect }: Edge): Omit<Cut, 'file' | 'line' | 'column'> {
    const { model } = this;
    // Finding the readers of a public field searches the project too.
    const { accessibility = 'public' } = point.parameter ?? point.member;
    const isAffordable = accessibility !== 'public' || this.around(from).judged.has(to);
    const members =
      isDirect && isAffordable && !point.owner.isLibrary ? model.get(Consumptions).at(point).members : undefined;
    const { breakCycle } = model.get(Graph).containerOf(from)!.registering.advice;
    const common = { consumer: from.name, dependency: to.name, members };
    if (!members) return { ...common, kind: 'redesign', advice: breakCycle };
    if (members.length === 0)
      return {
        ...common,
        kind: 'remove',
        advice: `${from.name} never uses ${point.name}. Remove it, unless it is there to have ${to.name} built`,
      };
    const more = members.length > MEMBERS_SHOWN ? ` and ${members.length - MEMBERS_SHOWN} more` : '';
    const uses = `${from.name} uses ${members.slice(0, MEMBERS_SHOWN).join(', ')}${more} of ${to.name}`;
    const extraction = this.proposalsFor(to).get(point) ?? this.proposalsFor(from).get(point);
    if (extraction) {
      const what = extraction.class === to.name ? 'that' : 'the code that does';
      return { ...common, kind: 'extract', extraction, advice: `${uses}. Move ${what} into a new service` };
    }
    if (onlyNotifies(model, point))
      return {
        ...common,
        kind: 'event',
        advice: `${uses}, and takes no result. Let ${to.name} listen for an event instead`,
      };
    return { ...common, kind: 'redesign', advice: `${uses}. ${breakCycle}` };
  }

  private plan({ classes, leaving }: Tangle): TanglePlan {
    const arcs = [...leaving.values()].flat().map((edge) => {
      const cut = this.cutOf(edge);
      const size = (cut.extraction ?? cut).members?.length ?? UNKNOWN_MEMBERS;
      return { ...edge, cut, cost: COSTS[cut.kind] + size * (cut.extraction ? 1 : 10) };
    });
    const positionsOf = cached((file: FileFacts) => positionsIn(file.text));
    // A list of providers is one injection, with an edge to each.
    const chosen = new Map(backEdges<WiredClass, (typeof arcs)[number]>(arcs).map(({ point, cut }) => [point, cut]));
    return {
      classes: [...classes].map(({ name }) => name).sort(),
      cuts: [...chosen].map(([{ owner, nameRange }, cut]) => ({
        file: owner.file.path,
        ...positionsOf(owner.file)(nameRange.start),
        ...cut,
      })),
    };
  }
}

function readTangle(model: Model, loop: ReadonlySet<Node>): Tangle {
  const graph = model.get(Graph);
  // The order must not depend on which file was linted first.
  const classes = [...loop].filter(isClass).sort((a, b) => (a.id < b.id ? -1 : 1));
  const inLoop = (nodes: Node[]): Node[] => nodes.filter((node) => loop.has(node));
  const behindFactory = (node: Node): Node[] => (isClass(node) ? [] : inLoop(graph.cycles.successors(node)));
  const edges = classes.flatMap((from) =>
    graph.injectionsOf(from).flatMap((injection) => {
      const targets = inLoop(graph.cycles.targets(from, injection));
      return [...reachable(targets, behindFactory)]
        .filter(isClass)
        .map((to) => ({ from, to, point: injection.point, isDirect: !injection.request.many && targets.includes(to) }));
    }),
  );
  const entering = groupBy(edges, ({ to }) => to);
  const mostWanted = classes
    .filter(({ isLibrary }) => !isLibrary)
    .sort((a, b) => entering.get(b)!.length - entering.get(a)!.length);
  return {
    classes: new Set(classes),
    leaving: groupBy(edges, ({ from }) => from),
    entering,
    judged: new Set(mostWanted.slice(0, Math.ceil(FULLY_JUDGED ** 2 / classes.length))),
  };
}

/** Each use is a statement such as `this.mailer.send(order)`. One that is awaited relies on the outcome. */
function onlyNotifies(model: Model, point: InjectionPoint): boolean {
  const { file, facts } = point.owner;
  const { holders } = model.get(Consumptions).at(point);
  const uses = facts.members
    .flatMap((member) => member.uses)
    .filter(({ name, member }) => member !== undefined && holders.some((each) => each.name === name));
  return (
    uses.length > 0 &&
    uses.every((use) => {
      const access = accessOn(treeOf(file).at(use));
      return isType(access && callOf(access.node)?.parent, 'ExpressionStatement');
    })
  );
}
