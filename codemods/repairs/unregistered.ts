// Services that nothing registers, and who asks for them.
import { Graph, type Injection } from '../../wiring/graph/graph';
import { Registrations } from '../../wiring/graph/registrations';
import type { Token } from '../../wiring/link/tokens';
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';

/** Whether registering the class is the one way to provide it. With a subclass, that one may be meant. */
export function isUnregisteredService(model: Model, wired: WiredClass): boolean {
  return (
    wired.marking.managed === true &&
    !wired.facts.isAbstract &&
    !wired.isLibrary &&
    !model.isTest(wired.file) &&
    model.hierarchy.childrenOf(wired).every(({ file }) => model.isTest(file)) &&
    model
      .get(Registrations)
      .ofClass(wired)
      .every(({ origin }) => model.isTest(origin))
  );
}

/** The injections of a token into production classes that are registered. */
export function injectionsOf(model: Model, token: Token): (Injection & { consumer: WiredClass })[] {
  const graph = model.get(Graph);
  return model
    .classes()
    .filter((wired) => !model.isTest(wired.file) && graph.buildersOf(wired).length > 0)
    .flatMap((consumer) => graph.injectionsOf(consumer).map((injection) => ({ ...injection, consumer })))
    .filter(({ request }) => request.token?.key === token.key);
}
