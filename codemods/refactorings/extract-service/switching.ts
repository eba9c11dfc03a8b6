// The consumers that use nothing but moved methods, and so can take the new service in place of the class.
import { type Builder, Builders, areRivals } from '../../../wiring/analysis/builders';
import { ClassUses } from '../../../wiring/analysis/class-uses';
import { readsChangeable } from '../../../wiring/analysis/footprints';
import type { Container } from '../../../wiring/containers/description';
import { Graph } from '../../../wiring/graph/graph';
import { classOf, soleType } from '../../../wiring/link/types';
import type { InjectionPoint, WiredClass } from '../../../wiring/model/classes';
import type { Model } from '../../../wiring/model/model';
import { contains } from '../../../wiring/source/text';
import { hasStartHook, isBuiltOnDemand, isMissedIfUnbuilt, rivalOf } from '../../constructor/lifetimes';
import { UnreadFiles } from '../../constructor/unread';
import { newCallsOf } from './callers';
import { type Consumption, Consumptions } from './consumers';
import type { Division } from './division';
import { canImportBeside } from './naming';
import { PLAIN_FORMS, pointsOf } from './parts';
import { isDoubledOutOfReach } from './test-doubles';

type InScope = (file: string) => boolean;

export function switchedConsumers(
  model: Model,
  container: Container,
  division: Division,
  inScope: InScope,
): Consumption[] {
  const { owner: provider, named } = division;
  const offered = named.filter(({ isPublic }) => isPublic).map(({ name }) => name);
  const candidates = model
    .get(Consumptions)
    .of(provider)
    .filter(({ members }) => members?.length && members.every((name) => offered.includes(name)));
  if (candidates.length === 0) return [];
  const mustBeBuilt = showsIfUnbuilt(model, container, division);
  return candidates.filter(({ point }) => {
    // The consumer's request may be all that has the class built.
    if (mustBeBuilt && isBuiltOnDemand(model, container, point)) return false;
    return (
      asksPlainlyFor(model, provider, point) &&
      canRewrite(model, container, provider, point, inScope) &&
      receivesOnly(model, provider, point) &&
      (point.form !== 'parameter' || canRetypeCallers(model, provider, point.owner, inScope)) &&
      !isDoubledOutOfReach(model, container, provider, point)
    );
  });
}

/** Building the class, or a dependency that only it keeps, does something that would be missed. */
function showsIfUnbuilt(model: Model, container: Container, { owner, moving, staying }: Division): boolean {
  const own = model.get(Builders).of(owner);
  if (own && (own.acts || readsChangeable(own.footprint))) return true;
  const kept = pointsOf(staying).filter((point) => !pointsOf(moving).includes(point));
  const inherited = model
    .get(Graph)
    .dependenciesOf(owner)
    .filter((point) => point.owner !== owner);
  return hasStartHook(model, container, [owner]) || isMissedIfUnbuilt(model, container, [...kept, ...inherited]);
}

/** `orders: Orders` or `@inject(TYPES.Orders) orders: Orders`: one instance, with no name, tag or wrapper. */
function asksPlainlyFor(model: Model, provider: WiredClass, point: InjectionPoint): boolean {
  const { request, type, form, annotations, tokenExpr } = point;
  const { token, many, name, tags, deferred, elsewhere, transformed } = request;
  if (!token || many || name || tags?.length || deferred || elsewhere || transformed) return false;
  const declared = soleType(type);
  const hasItsType = declared
    ? declared.kind === 'reference' && classOf(model.symbols.of(declared.name)) === provider.facts
    : !type;
  const showsToken = token.class === provider.facts || tokenExpr !== undefined;
  return hasItsType && showsToken && PLAIN_FORMS.includes(form) && annotations.every(({ isDirect }) => isDirect);
}

/** The consumer's own declaration is all that decides what it gets, and this run may change it. */
function canRewrite(
  model: Model,
  container: Container,
  provider: WiredClass,
  point: InjectionPoint,
  inScope: InScope,
): boolean {
  const { owner: consumer } = point;
  const graph = model.get(Graph);
  if (consumer === provider || !consumer.facts.binding?.topLevel || !inScope(consumer.file.path)) return false;
  if (!graph.dependenciesOf(consumer).includes(point) || graph.listingArgumentsOf(consumer)) return false;
  if (!canImportBeside(model, consumer.file, provider.file)) return false;
  if (model.hierarchy.childrenOf(consumer).length > 0 || model.get(UnreadFiles).mention(consumer)) return false;
  // With a shorter chain of dependencies, the consumer would be finished sooner.
  return container.resolvesMembers !== 'at-once' || !(rivalOf(model, consumer) ?? waitsForRival(model, point));
}

/** Only this injection may be what has one side effect come after the other. */
function waitsForRival(model: Model, point: InjectionPoint): boolean {
  const builders = model.get(Builders);
  const own = builders.of(point.owner);
  const isRival = (other: Builder): boolean =>
    other.id !== own!.id && (own!.acts || other.acts) && areRivals(own!, other);
  return own !== undefined && builders.behind(point).some(({ builder }) => isRival(builder));
}

/** Outside tests, the token leads to the class itself, and never to a factory, a value or another class. */
function receivesOnly(model: Model, provider: WiredClass, { owner, request }: InjectionPoint): boolean {
  const graph = model.get(Graph);
  const token = request.token!;
  const candidates = graph.candidatesFor(owner, token, request).filter(({ origin }) => !model.isTest(origin));
  return candidates.length > 0
    ? candidates.every(({ kind, target }) => kind === 'class' && target === provider)
    : token.class === provider.facts && graph.isBuilt(provider);
}

/** Only tests call `new Checkout(orders)`, with arguments that can be told apart, and not inside `new Orders(...)`. */
function canRetypeCallers(model: Model, provider: WiredClass, consumer: WiredClass, inScope: InScope): boolean {
  const rewritten = newCallsOf(model, provider);
  return model
    .get(ClassUses)
    .of(consumer)
    .every(({ call, file }) => {
      if (!call || !model.isTest(file) || !inScope(file.path)) return false;
      const isNested = rewritten.some((outer) => outer.file === file && contains(outer, call.start));
      return !isNested && call.args.every(({ kind }) => kind !== 'spread');
    });
}
