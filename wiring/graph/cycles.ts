// Cycles among dependencies that are sure to be resolved while their consumer is built.
import type { Container } from '../containers/description';
import type { WiredClass } from '../model/classes';
import { Loops, cached } from '../util/collections';
import type { Token } from '../link/tokens';
import type { Injection } from './injections';
import type { Registration } from './registration';
import type { Consumer, Qualifiers, Resolver } from './resolver';

/** A class that the container builds, or a factory or alias on the way to one. */
export type Node = WiredClass | Registration;

export const isClass = (node: Node): node is WiredClass => 'facts' in node;

export class Cycles {
  private readonly successors = cached((node: Node): Node[] =>
    isClass(node)
      ? this.graph.injectionsOf(node).flatMap((injection) => this.targets(node, injection))
      : node.sureNeeds.flatMap((token) => this.given([node], token, {})),
  );

  private readonly loops = new Loops(this.successors);

  constructor(
    private readonly graph: {
      injectionsOf(wired: WiredClass): Injection[];
      asConsumers(wired: WiredClass): Consumer[];
    },
    private readonly resolver: Resolver,
    /** Which injections count. */
    private readonly counts: (consumer: WiredClass, injection: Injection) => boolean = () => true,
  ) {}

  /** What an injection is sure to be given. */
  private targets(consumer: WiredClass, injection: Injection): Node[] {
    const { request } = injection;
    if (request.deferred || request.elsewhere || !request.token || !this.counts(consumer, injection)) return [];
    return this.given(this.graph.asConsumers(consumer), request.token, request);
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
      const isSure = ({ when }: Registration): boolean => this.resolver.matches(when, request) === true;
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

/** Whether the container may pass an unfinished object here, and so get through a cycle. */
export function opensCycle(container: Container | undefined, { point, request }: Injection): boolean {
  if (!container?.memberCycles) return false;
  return container.cyclesNeedForward ? request.forward === true : point.form !== 'parameter';
}
