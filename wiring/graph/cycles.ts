// Cycles among dependencies that are sure to be resolved while their consumer is built.
import type { Container } from '../containers/description';
import type { WiredClass } from '../model/classes';
import type { Model } from '../model/model';
import { Loops, cached } from '../util/collections';
import type { Token } from '../link/tokens';
import type { Injection } from './injections';
import { type Qualifiers, matches } from './qualifiers';
import type { Registration } from './registration';
import type { Resolver } from './resolver';
import type { Consumer } from './sites';

/** A class that the container builds, or a factory or alias on the way to one. */
export type Node = WiredClass | Registration;

export const isClass = (node: Node): node is WiredClass => 'facts' in node;

interface Injections {
  containerOf(wired: WiredClass): Container | undefined;
  injectionsOf(wired: WiredClass): Injection[];
  asConsumers(wired: WiredClass): Consumer[];
}

export class Cycles {
  readonly successors = cached((node: Node): Node[] =>
    isClass(node)
      ? this.graph.injectionsOf(node).flatMap((injection) => this.targets(node, injection))
      : (this.counts(node) ? node.sureNeeds : []).flatMap((token) => this.given([node], token, {})),
  );

  private readonly loops = new Loops(this.successors);

  constructor(
    private readonly model: Model,
    private readonly graph: Injections,
    private readonly resolver: Resolver,
    /** Whether a class's injection counts, or a factory's dependencies do. */
    private readonly counts: (node: Node, injection?: Injection) => boolean = () => true,
  ) {}

  /** What an injection is sure to be given. */
  targets(consumer: WiredClass, injection: Injection): Node[] {
    const { request } = injection;
    if (request.deferred || request.elsewhere || !request.token || !this.counts(consumer, injection)) return [];
    return this.given(this.graph.asConsumers(consumer), request.token, request);
  }

  /** The node, and all that lie on a cycle with it. They share the one set. */
  around(node: Node): ReadonlySet<Node> {
    return this.loops.around(node);
  }

  isInCycle(consumer: WiredClass, injection: Injection): boolean {
    return this.next(consumer, injection) !== undefined;
  }

  /**
   * The shortest cycle that leaves the consumer by this injection, with the consumer at both ends. The search gives up
   * after `limit` classes, so that asking for each member of a very long cycle stays linear.
   */
  through(consumer: WiredClass, injection: Injection, limit = Infinity): Node[] | undefined {
    const next = this.next(consumer, injection);
    const path = next && this.loops.path(next, consumer, limit);
    return path && [consumer, ...path];
  }

  private next(consumer: WiredClass, injection: Injection): Node | undefined {
    return this.targets(consumer, injection).find((target) => this.loops.areJoined(consumer, target));
  }

  private given(consumers: Consumer[], token: Token, request: Qualifiers): Node[] {
    const [first = [], ...others] = consumers.map((consumer) => {
      const candidates = this.resolver.candidates(consumer, token, request);
      const isSure = ({ when }: Registration): boolean => matches(this.model, when, request) === true;
      if (!request.many) {
        const nodes = new Set(candidates.map(nodeOf));
        return nodes.size === 1 && candidates.some(isSure) ? [...nodes] : [];
      }
      return candidates.filter((each) => isSure(each) && each.injector.key === consumer.injector.key).map(nodeOf);
    });
    return first.filter((node): node is Node => node !== undefined && others.every((nodes) => nodes.includes(node)));
  }
}

function nodeOf(registration: Registration): Node | undefined {
  return registration.kind === 'class' ? registration.target : registration;
}

/** Whether a node needs its dependency finished first. Where one does not, the container may get through a cycle. */
export function waitsFor(graph: Injections, node: Node, injection: Injection | undefined): boolean {
  const container = isClass(node) ? graph.containerOf(node) : node.container;
  if (!container?.memberCycles) return true;
  if (!isClass(node)) return !node.hasForwardNeed;
  if (!container.forwardCycles) return injection!.point.form === 'parameter';
  // A forward reference lets its class be handed out unfinished, whichever dependency it stands on.
  return !graph.injectionsOf(node).some(({ request }) => request.forward);
}

/** Whether a cycle fails in spite of a forward reference. `path` has its first class at both ends. */
export function defeatsForward(graph: Injections, path: Node[]): boolean {
  const [first, second] = path;
  if (!isClass(first) || !isClass(second)) return false;
  const forwardCycles = graph.containerOf(first)?.forwardCycles;
  if (!forwardCycles) return false;
  if (first === second) return true;
  const { scope } = first.marking;
  const areScoped = (scope === 'request' || scope === 'transient') && second.marking.scope === scope;
  return (
    forwardCycles === 'both-sides-if-scoped' && path.length === 3 && areScoped && waitsFor(graph, first, undefined)
  );
}
