// Services that nothing registers, and who asks for them.
import { Graph, type Injection } from '../../wiring/graph/graph';
import { Registrations } from '../../wiring/graph/registrations';
import type { Token } from '../../wiring/link/tokens';
import type { WiredClass } from '../../wiring/model/classes';
import type { Model } from '../../wiring/model/model';
import { classNamed } from '../print/foreign-names';

export type ConsumerInjection = Injection & { consumer: WiredClass };

/** Whether registering the class is the one way to provide it. With a subclass, that one may be meant. */
export function isUnregisteredService(model: Model, wired: WiredClass): boolean {
  return (
    !wired.facts.isAbstract &&
    !wired.isLibrary &&
    !model.isTest(wired.file) &&
    model.hierarchy.childrenOf(wired).every(({ file }) => model.isTest(file)) &&
    model
      .get(Registrations)
      .ofClass(wired)
      .every(({ origin }) => model.isTest(origin)) &&
    (wired.marking.managed === true || isPlainService(model, wired))
  );
}

/** A class with no marker that is complete once it is built. Not `class Options { url!: string }`, which wants a value. */
function isPlainService(model: Model, { facts, hasForeignDecorator, parameters = [] }: WiredClass): boolean {
  const hasBlankField = facts.members.some(
    ({ kind, initializer, decorators }) => kind === 'field' && !initializer && decorators.length === 0,
  );
  const isMadeByHand = model.project
    .allFacts()
    .filter((file) => !model.isTest(file))
    .flatMap(({ calls }) => calls)
    .some(({ kind, name, callee }) => kind === 'new' && name === facts.name && classNamed(model, callee) === facts);
  return (
    !hasForeignDecorator &&
    !isMadeByHand &&
    !(hasBlankField && !facts.ctor) &&
    parameters.every(({ request }) => request.token !== undefined)
  );
}

/** The injections of a token into production classes that the container builds. */
export function injectionsOf(model: Model, token: Token): ConsumerInjection[] {
  const graph = model.get(Graph);
  const isBuilt = (wired: WiredClass): boolean =>
    graph.buildersOf(wired).length > 0 || graph.containerOf(wired)?.registering.buildsUnregistered === true;
  return model
    .classes()
    .filter((wired) => !model.isTest(wired.file) && isBuilt(wired))
    .flatMap((consumer) => graph.injectionsOf(consumer).map((injection) => ({ ...injection, consumer })))
    .filter(({ request }) => (request.computed ?? request.token)?.key === token.key);
}
