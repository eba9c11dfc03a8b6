// Where a member's dependency is built after its owner, the move swaps the two.
import type { WiredClass } from '../../../wiring/model/classes';
import { Construction } from '../../../wiring/analysis/construction';
import type { Request } from '../../../wiring/containers/requests';
import { Graph } from '../../../wiring/graph/graph';
import { type Registration, Registrations } from '../../../wiring/graph/registrations';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import { type Blocker, blocked } from '../../verdicts/blocker';
import { firstOf } from '../../../wiring/util/collections';
import { Reach } from '../../../wiring/analysis/reach';
import { Footprints, clash } from '../../../wiring/analysis/footprints';
import { hasEffects } from '../../constructor/effects';
import type { Move } from '../../constructor/move';

export function orderBlocker(model: Model, move: Move): Blocker | undefined {
  const { container, owner, request, point } = move;
  if (container.memberTiming === 'before-owner' || request.deferred || !point) return undefined;
  if (container.memberTiming === 'on-read')
    return effectsBlocker(model, move, 'on first use') ?? laterStateBlocker(model, move);
  const consumers = model.hierarchy.withDescendants(owner);
  const noisy = consumers.find((each) => hasEffects(model, each));
  return (
    (noisy && effectsBlocker(model, move, `after ${noisy.name}, whose constructor has side effects too`)) ??
    firstOf(consumers, (consumer) => sharedStateBlocker(model, move, consumer))
  );
}

function effectsBlocker(model: Model, move: Move, today: string): Blocker | undefined {
  const second = model.get(Reach).firstBuiltFor(move, (each) => hasEffects(model, each));
  if (!second) return undefined;
  const [effect] = model.get(Construction).traceOf(second).effects;
  return blocked(
    'construction-order',
    `The constructor of ${second.name} has side effects. It runs ${today}, and would run first.`,
    effect.member.owner.file,
    effect.use,
  );
}

/** A dependency that is built on first use may read a variable that is only set after its consumer is built. */
function laterStateBlocker(model: Model, move: Move): Blocker | undefined {
  const footprints = model.get(Footprints);
  const reader = model.get(Reach).firstBuiltFor(move, (each) => footprints.isRewritten(footprints.ofClass(each)));
  if (!reader) return undefined;
  const message = `${reader.name} is built on first use and would be built at once. It reads state that other code changes.`;
  return blocked('construction-order', message, reader.file, reader.facts.ctor ?? reader.facts);
}

/** The consumer's constructor may set a variable that the dependency's constructor reads, or the other way round. */
function sharedStateBlocker(model: Model, move: Move, consumer: WiredClass): Blocker | undefined {
  const footprints = model.get(Footprints);
  const own = footprints.ofClass(consumer);
  const isNoisy = hasEffects(model, consumer);
  if (own.touches.size === 0 && !isNoisy) return undefined;
  const built = [...model.get(Reach).builtFor(move)];
  const rival = built.find((each) => each !== consumer && clash(own, footprints.ofClass(each)));
  if (rival) {
    const message = `The constructors of ${consumer.name} and ${rival.name} share state that one of them changes, and would swap.`;
    return blocked('construction-order', message, rival.file, rival.facts.ctor ?? rival.facts);
  }
  return firstOf(providersOf(model, move.request, built), (registration) => {
    const { file, start, kind, value } = registration;
    const at = (message: string): Blocker => blocked('construction-order', message, file, registration);
    if (footprints.codeOf(consumer).some((code) => code.owner.file === file && contains(code, start)))
      return at(`${consumer.name} registers a provider for it while it is built, which is too late for a parameter.`);
    const factory = kind === 'factory' && value?.kind === 'function' ? footprints.ofFactory(value.fn) : undefined;
    return factory && (clash(own, factory) || (isNoisy && factory.changes.size > 0))
      ? at(
          `A factory runs for it after the constructor of ${consumer.name} and would run first, which a side effect could show.`,
        )
      : undefined;
  });
}

/** The registrations that resolving a request may use, given the classes that it builds. */
export function providersOf(model: Model, request: Request, built: WiredClass[]): Set<Registration> {
  const injections = built.flatMap((each) => model.get(Graph).injectionsOf(each));
  return model.get(Registrations).usedFor([request, ...injections.map((each) => each.request)]);
}
